"""What a faulty form is told, and where."""

import pytest

from tests.helpers import faults, lisp_grammar
from tests.lisp.engines import outcomes

HEADER = """(defun pair (a &optional b) (cons a b)) (defrecord box content) (defvar total)
(defmacro forever () '(forever)) (defmacro broken () (car 1)) (import math)"""


# The form, the text at which the caret stands, and part of the message.
@pytest.mark.parametrize(
    ("form", "at", "text"),
    [
        ("(lenght nil)", "lenght", "unknown function lenght; did you mean length?"),
        ("(1+ totl)", "totl", "unbound variable totl; did you mean total?"),
        ("(mapcar car nil)", "car nil", "#'car"),
        ("(mapcar 'kar nil)", "kar", "unknown function kar"),
        ("(let ((f #'car)) (f 1))", "f 1", "(funcall f ...)"),
        ("(/ 6 3)", "/", "division is written //"),
        ("(/= 6 3)", "/", "/= is read as ="),
        ("(mod 6 3)", "mod", "unknown function mod; this Lisp has remainder"),
        ("(cond (else 1))", "else", "unbound variable else; write t"),
        ("(os.getcwd)", "os", "is (import os) missing"),
        ("(list (pair))", "(pair)", "pair takes 1 to 2 arguments, not 0"),
        ("(make-box 1 2)", "(make", "make-box takes 1 argument, not 2"),
        ("(max)", "(max", "max takes at least 1 argument, not 0"),
        ("(setq fresh 1)", "fresh", "unbound variable fresh"),
        ("(setq math 1)", "math", "math is imported"),
        ("(let (x 1) x)", "1", "expected the name of a variable"),
        ("(lambda (a a) a)", "a) a", "two parameters named a"),
        ("(progn (return 1))", "(return", "return stands only inside"),
        ("(prog () again (go agian))", "(go", "did you mean again?"),
        ("(catch 'out valeu)", "valeu", "unbound variable valeu"),
        ("(list 1, 2)", ",", "a comma stands only inside a backquote"),
        ("(1 2)", "1", "expected the name of a function"),
        ("(defun f ())", "(defun", "only at the top level of the header"),
        ("(broken)", "(broken", "the macro broken failed: 1 is not a list"),
        ("#'when", "when", "when is not a function"),
    ],
)
def test_a_faulty_form_gets_one_message_at_its_place(form, at, text):
    (message,) = faults(lisp_grammar([form], HEADER))
    assert text in message.text
    assert (message.line, message.column) == (6, len("  &a0(<S>) = ") + form.index(at) + 1)


def test_a_macro_that_never_ends_is_stopped():
    (message,) = faults(lisp_grammar(["(forever)"], HEADER))
    assert "the expansion of the macro forever never ends" in message.text


def test_what_only_a_run_can_find_is_told_in_the_words_of_lisp():
    expected = {
        "(funcall #'pair)": "error: pair was given too few arguments",
        "(mapcar (lambda (a) a) '(1) '(2))": "error: a lambda was given too many arguments",
        "(code-char -1)": "error: -1 is not the code of a character",
    }
    assert outcomes("-O2", list(expected), HEADER) == expected
