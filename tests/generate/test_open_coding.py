"""What -O2 writes in line must give what the library's functions give."""

import pytest

import fnc
from tests.helpers import LEVELS, lisp_grammar, printed

HEADER = "(defrecord box content) (defun text-p (str) (stringp str))"
FORMS = {
    "(catenate)": '""',
    "(catenate 7)": '"7"',
    r'(catenate "a\\" "\"b" 1.5 "c" "" nil t ' + "'(d 2) -3)": r'"a\\\"b1.5cnilt(d 2)-3"',
    '(list (text-p "a") (text-p \'a) (text-p nil))': "(t nil nil)",
    "(let ((a (make-box 1))) (list (table-get (table-put (table) a 2) a)"
    " (table-get (table-put (table) a 2) (make-box 1))))": "(2 nil)",
    "(table-get (table-put (table) 1 'one) t 'none)": "none",
    "(list (catenate 1 2 3 4 5 6 7) (catenate 1 2 3 4 5 6 7 256))": '("1234567" "1234567256")',
    "(list (list 1 nil) (list nil 2 nil) (list 1 2 3 4 5) (list 1 2 3 4 5 6))": (
        "((1 nil) (nil 2 nil) (1 2 3 4 5) (1 2 3 4 5 6))"
    ),
    "(list (cadar '((1 2))) (cdddr '(1)) (cadddr '(1 2 3 4)))": "(2 nil 4)",
    "(let (r) (dolist (x (flatten '((1 . 2) nil ((3)) . 4)) r) (push x r)))": "(4 3 2 1)",
    "(let (r) (dolist (x (reverse '(1 2 3)) r) (push x r)))": "(1 2 3)",
    "(list (mapcar #'cons '(1 2 3) '(a b)) (mapcar #'+ '(1) '(3 4)))": "(((1 . a) (2 . b)) (4))",
    "(let ((d (python-dict 1 2)) (l (python-list 7 8))) (list (.pop d 1) (.pop l) (.count l 7)))": (
        "(2 8 1)"
    ),
    "(list (or (< 2 1) (eq 'a 'a)) (and 0 (< 1 2)) (or (< 2 1) 0))": "(t t 0)",
    '(list (to-number "999999999999999999") (to-number "9999999999999999999") (to-number "٣"))': (
        "(999999999999999999 9999999999999999999 3)"
    ),
    "(list (string-downcase 'Ab) (string-downcase 'Ab) (to-string 'Ab))": '("ab" "ab" "Ab")',
}


@pytest.mark.parametrize("level", LEVELS)
def test_text_and_table_functions_at_each_level(tmp_path, level):
    path = tmp_path / "g.ag"
    path.write_text(lisp_grammar(FORMS, HEADER))
    result = fnc.load(path, optimize=level).evaluate("go")
    assert list(printed(result).values()) == list(FORMS.values())


INLINED = """
(import builtins)
(defvar log nil)
(defun note (x) (push x log) x)
(defun pair (a b) (cons a b))
(defun bump (n) (setq n (1+ n)) n)
(defun twice (x) (let ((y x)) (list y x)))
(defun second (a b) b)
(defun scaled (x &optional (by 10)) (* x by))
(defun keep (x) (let ((old x)) (setq x 0) (pair old x)))
(defun shared () '(1))
(defun store (d k v) (.__setitem__ d k v))
"""
CALLS = {
    "(list (scaled 2) (scaled 2 3) (keep 4) (eq (shared) (shared)))": "(20 6 (4 . 0) t)",
    "(let ((n 1)) (second (setq n 2) (pair n (setq n 3))))": "(2 . 3)",
    "(pair (pair 1 2) (pair 3 (pair 4 nil)))": "((1 . 2) 3 4)",
    "(let ((n 1) (y 5)) (list (bump n) n (twice (twice y)) y))": "(2 1 ((5 5) (5 5)) 5)",
    "(progn (list (note 1) (second (note 2) (note 3)) (or (note 4) (note 5))) log)": "(4 3 2 1)",
    "(let ((s (catenate 12)) (u (catenate 3))) (setq u 45) (list (substr s 2) (substr u 2)))": (
        '("2" "5")'
    ),
    "(let ((d (builtins.dict))) (list (store d 1 2) (.get d 1)))": "(nil 2)",
}


@pytest.mark.parametrize("level", LEVELS)
def test_a_function_written_in_its_rule_behaves_as_a_call(level):
    result = fnc.loads(lisp_grammar(CALLS, INLINED), optimize=level).evaluate("go")
    assert list(printed(result).values()) == list(CALLS.values())


@pytest.mark.parametrize("level", LEVELS)
def test_string_operations_on_strings_and_on_other_values(level):
    header = """(defun cut (s n) (list (substr s 2 n) (substr s 2) (stringlength s)
                                       (string-search "c" s)))"""
    forms = ['(cut "abcd" 2)', "(cut 'abcd 0)", "(cut 1234 9)", '(cut "ab" -1)']
    result = fnc.loads(lisp_grammar(forms, header), optimize=level).evaluate("go")
    wanted = ['("bc" "bcd" 4 3)', '("" "bcd" 4 3)', '("234" "234" 4 nil)']
    assert list(printed(result).values()) == wanted
    assert result.messages[0].text.startswith("-1 is not a number of characters, in cut")
