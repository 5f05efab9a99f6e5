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
}


@pytest.mark.parametrize("level", LEVELS)
def test_text_and_table_functions_at_each_level(tmp_path, level):
    path = tmp_path / "g.ag"
    path.write_text(lisp_grammar(FORMS, HEADER))
    result = fnc.load(path, optimize=level).evaluate("go")
    assert list(printed(result).values()) == list(FORMS.values())
