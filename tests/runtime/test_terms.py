"""Trees that are given, not parsed: texts in both notations, tuples and Lark's trees."""

import lark
import pytest

import fnc
from tests.helpers import MAIN_VARIANTS, placed, variant_id

SUMS = """
$
$
top: <S> = <E> ;
  &scale(<E>) = 1
  &v(<S>) = &v(<E>)
add: <E> = <E> + <T> ;
  &v(<E>) = (+ &v(<E>') &v(<T>))
term: <E> = <T> ;
number: <T> = %N ;
  &v(<T>) = (progn (when (eq ptext(%N) '/0) (put-error source-index(%N) "zero"))
                   (* &scale(<T>) (to-number ptext(%N))))
tenfold: <T> = [ <E> ] ;
  &scale(<E>) = (* 10 &scale(<T>))
$
$
%N = /[0-9]+/ ;
"""
LARK_SUMS = """
top: e
e: e "+" t -> add
 | t -> term
t: N -> number
 | "[" e "]" -> tenfold
N: /[0-9]+/
%ignore /\\s+/
"""


@pytest.mark.parametrize("variant", MAIN_VARIANTS, ids=variant_id)
def test_every_kind_of_input_gives_the_same_value(variant):
    evaluator = fnc.loads(SUMS, **variant)
    results = [
        evaluator.evaluate("1 + [2]"),
        evaluator.evaluate("(top (add (term (number 1)) (tenfold (term (number 2)))))", term=True),
        evaluator.evaluate("top(add(term(number(1)), tenfold(term(number(2)))))", term=True),
        evaluator.evaluate(
            ("top", ("add", ("term", ("number", 1)), ["tenfold", ["term", ["number", "2"]]]))
        ),
        evaluator.evaluate(lark.Lark(LARK_SUMS, start="top", parser="lalr").parse("1 + [2]")),
    ]
    assert [(result["&v"], result.messages) for result in results] == [(21, [])] * 5


@pytest.mark.parametrize("variant", MAIN_VARIANTS, ids=variant_id)
def test_a_term_s_first_son_has_a_place_of_its_own(variant):
    result = fnc.loads(SUMS, **variant).evaluate("(top (term (number 0)))", term=True)
    assert placed(result) == [(1, 20, "zero")]


def test_a_message_about_a_lark_tree_points_into_its_text():
    tree = lark.Lark(LARK_SUMS, start="top", parser="lalr").parse("1 +\n  [0]")
    assert placed(fnc.loads(SUMS).evaluate(tree)) == [(2, 4, "zero")]


@pytest.mark.parametrize(
    ("term", "column", "words"),
    [
        ("(top (term (numbr 1)))", 12, ["numbr", "did you mean number"]),
        ("(top (add (term (number 1))))", 6, ["add", "2"]),
        ("(top (number 1))", 6, ["<E>", "<T>"]),
        ("(term (number 1))", 1, ["<S>", "<E>"]),
        ("(top (term (number (number 1))))", 20, ["%N"]),
        ("(top (term (number 1))", 1, ["never closed"]),
        ("top(term(number(1))) x", 22, ["has ended"]),
        ("", 1, ["empty"]),
    ],
)
def test_a_wrong_name_arity_or_sort_is_placed(term, column, words):
    result = fnc.loads(SUMS).evaluate(term, term=True)
    [(_, found_column, text)] = placed(result)
    assert (found_column, [word for word in words if word not in text]) == (column, [])
    assert dict(result) == {}


def test_a_term_may_be_of_any_depth():
    size = 50_000
    term = "(top " + "(add " * size + "(term (number 1))" + " (number 1))" * size + ")"
    assert fnc.loads(SUMS).evaluate(term, term=True)["&v"] == size + 1


@pytest.mark.parametrize("method", ["fnc", "ern"])
def test_the_trace_lists_the_rules_as_they_finish(method):
    steps = fnc.loads(SUMS, method, 0).evaluate("7", trace=True).trace
    assert [(step.occurrence, step.value) for step in steps] == [
        ("&scale(<E>)", "1"),
        ("&v(<T>)", "7"),
        ("&v(<S>)", "7"),
    ]
