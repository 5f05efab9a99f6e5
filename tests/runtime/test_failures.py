"""A failing rule names its line, its attribute and the place in the source."""

import pytest

import fnc
from tests.helpers import MAIN_VARIANTS, lisp_grammar, placed, variant_id

every_variant = pytest.mark.parametrize("variant", MAIN_VARIANTS, ids=variant_id)

GRAMMAR = """\
(defun half (n)
  (quotient 100 n))
$
$
<S> = <X> <X> ;
  &sum(<S>) = (+ &v(<X>) &v(<X>'))
  &count(<S>) = 2
  &scale(<X>) = 1
  &scale(<X>') = (if (eq &word(<X>) 'bad) (car 7) 1)
<X> = %N ;
  &v(<X>) = (* &scale(<X>) (half (to-number ptext(%N))))
  &word(<X>) = nil
<X> = %W ;
  &v(<X>) = (if (eq ptext(%W) 'bad) 0 (+ 1 ptext(%W)))
  &word(<X>) = ptext(%W)
$
$
%N = /[0-9]+/ ;
%W = /[a-z]+/ ;
"""
CYCLE = """\
$
$
<S> = a <X> ;
  &down(<X>) = (1+ &up(<X>))
  &v(<S>) = &up(<X>)
<X> = x ;
  &up(<X>) = (1+ &down(<X>))
"""


@every_variant
def test_a_failure_in_a_header_function_names_it_and_the_rule(variant):
    result = fnc.loads(GRAMMAR, **variant).evaluate("5\n  0")
    text = (
        "division by zero, in half at grammar.ag:2, called by the rule for &v(<X>) at grammar.ag:11"
    )
    assert placed(result) == [(2, 3, text)]
    assert dict(result) == {"&count": 2}


@every_variant
def test_a_wrong_type_is_worded_in_lisp(variant):
    result = fnc.loads(GRAMMAR, **variant).evaluate("5 abc")
    text = "+ can't be applied to an integer and a symbol, in the rule for &v(<X>) at grammar.ag:14"
    assert placed(result) == [(1, 3, text)]


@every_variant
def test_a_failing_inherited_rule_is_placed_at_the_son(variant):
    result = fnc.loads(GRAMMAR, **variant).evaluate("bad 5")
    assert placed(result) == [
        (1, 5, "7 is not a list, in the rule for &scale(<X>') at grammar.ag:9")
    ]


def test_asking_for_a_failed_attribute_tells_why():
    with pytest.raises(KeyError, match="division by zero"):
        fnc.loads(GRAMMAR).evaluate("0 0")["&sum"]


def test_debug_raises_the_failure():
    with pytest.raises(TypeError):
        fnc.loads(GRAMMAR).evaluate("5 abc", debug=True)


@pytest.mark.parametrize("body", ["(1+ (forever n))", "(mapcar #'forever (list n))"])
def test_endless_recursion_gets_a_short_message(body):
    grammar = lisp_grammar(["(forever 1)"], f"(defun forever (n) {body})")
    [message] = fnc.loads(grammar).evaluate("go").messages
    assert message.text.startswith("endless recursion")
    assert "in forever at grammar.ag:1" in message.text
    assert len(str(message)) < 300


def test_a_failing_header_form_is_named():
    [message] = fnc.loads(lisp_grammar(["1"], "\n(defvar x (car 1))")).evaluate("go").messages
    assert message.text.startswith("1 is not a list")
    assert "grammar.ag:2" in message.text


def test_a_module_that_cannot_be_imported_is_named():
    [message] = fnc.loads(lisp_grammar(["1"], "(import no_such)")).evaluate("go").messages
    assert "no_such" in message.text
    assert "grammar.ag:1" in message.text


@pytest.mark.parametrize("level", [0, 1, 2])
def test_a_cycle_at_run_time_is_shown_instance_by_instance(level):
    [message] = fnc.loads(CYCLE, "ern", level).evaluate("a\n x").messages
    assert (message.line, message.column, message.severity) == (2, 2, "error")
    assert message.notes == (
        "&down(<X>) at 2:2, by the rule at grammar.ag:4, needs",
        "&up(<X>) at 2:2, by the rule at grammar.ag:7, needs",
        "&down(<X>) at 2:2 again",
    )


def test_loops_nested_past_python_s_limit_are_refused_at_their_rule():
    form = "(dolist (x '(1)) " * 25 + "x" + ")" * 25
    with pytest.raises(fnc.FncError, match=r"^grammar.ag:6:1: error: &a1\(<S>\) has too many"):
        fnc.loads(lisp_grammar(["1", form]))


@every_variant
def test_a_failure_for_a_son_is_placed_at_its_opening_parenthesis(variant):
    grammar = """$\ng#&e(<E>);\n$
<S> = go <E> ;
  &e(<E>) = (quotient 1 0)
  &v(<S>) = &v(<E>)
<E> = ( <E> ) ;
<E> = x ;
  &v(<E>) = &e(<E>)
"""
    [message] = fnc.loads(grammar, **variant).evaluate("go ((x))").messages
    assert message[:2] == (1, 4)


def test_a_global_that_is_read_too_soon_has_no_value_from_an_earlier_source():
    header = "(defvar soon nil) (defun peek () late) (defvar seen (if soon (peek))) (defvar late 1)"
    evaluator = fnc.loads(lisp_grammar(["late"], header))
    assert evaluator.evaluate("go")["&a0"] == 1
    [message] = evaluator.evaluate("go", variables={"soon": True}).messages
    assert message.text.startswith("the variable late has no value yet")
