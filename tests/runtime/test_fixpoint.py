"""Circular attributes: what is iterated, what is kept, and what is reported."""

import sys
from collections import Counter

import pytest

import fnc
from fnc_runtime.context import deep
from fnc_runtime.methods.fixpoint import CHANGE_LIMIT
from tests.helpers import CASES, EXAMPLES, placed, printed
from tests.riis_helpers import tau_grammar


def equations(rules, header="", **starts):
    """An evaluator of `go`, whose root has these rules. `!a` stands for `&a(<S>)`."""
    declarations = "".join(f"circular &{name} from {start};\n" for name, start in starts.items())
    for name in "abcd":
        rules = rules.replace(f"!{name}", f"&{name}(<S>)")
    return fnc.loads(f"{header}\n$\n{declarations}$\n<S> = go ;\n{rules}", "auto", 0)


def in_both_orders(evaluator):
    roots = evaluator.root_attributes
    first, second = (evaluator.evaluate("go", attributes=order) for order in (roots, roots[::-1]))
    assert (printed(first), placed(first)) == (printed(second), placed(second))
    return printed(first), [message.text for message in first.messages]


def test_an_undeclared_attribute_on_a_declared_cycle_gets_its_final_value():
    evaluator = equations("!a = (min 5 !b)\n!b = (1+ !a)\n!c = (* 10 !b)", a=0)
    assert in_both_orders(evaluator) == ({"&a": "5", "&b": "6", "&c": "60"}, [])


def test_an_undeclared_cycle_is_undefined_and_so_is_what_needs_it():
    evaluator = equations("!a = (max !a !b)\n!b = !c\n!c = (1+ !b)\n!d = 1", a=0)
    values, [message] = in_both_orders(evaluator)
    assert values == {"&a": "undefined", "&b": "undefined", "&c": "undefined", "&d": "1"}
    assert message.startswith("circular attribute: &b(<S>) needs itself")


def test_only_the_last_rounds_messages_are_reported():
    rules = """
        !a = (progn (put-error 1 (catenate "a sees " !b)) (if (zerop !b) !c) (min 3 (1+ !b)))
        !b = !a
        !c = (put-error 1 "needed in the first round only")"""
    result = equations(rules, a=0).evaluate("go", attributes=["&b"])
    assert (dict(result), placed(result)) == ({"&b": 3}, [(1, 1, "a sees 3")])


def test_a_failure_on_a_value_that_is_not_final_is_forgotten():
    evaluator = equations("!a = (max 2 !b)\n!b = (quotient 4 !c)\n!c = (max 1 !a)", a=0, b=0)
    assert in_both_orders(evaluator) == ({"&a": "2", "&b": "2", "&c": "2"}, [])
    evaluator = equations("!a = (max 2 !b)\n!b = (quotient 4 !a)", a=0, b=0)
    assert in_both_orders(evaluator) == ({"&a": "2", "&b": "2"}, [])


def test_a_failure_that_lasts_is_reported_and_the_cycle_has_no_value():
    evaluator = equations("!a = (1+ !b)\n!b = (if (< !a 3) !a (car 1))\n!c = 1", a=0, b=0)
    values, [message] = in_both_orders(evaluator)
    assert values == {"&c": "1"}
    assert message.startswith("1 is not a list, in the rule for &b(<S>)")


def test_equations_with_two_solutions_get_the_same_one_from_either_end():
    values, messages = in_both_orders(equations("!a = (not !b)\n!b = (not !a)", a="nil", b="nil"))
    assert (sorted(values.values()), messages) == (["nil", "t"], [])


def test_what_does_not_settle_is_named_at_the_bound():
    rules = f"!a = (1+ !b)\n!b = !a\n!c = (min {CHANGE_LIMIT - 1} (1+ !c))"
    values, [message] = in_both_orders(equations(rules, a=0, c=0))
    assert values == {"&c": str(CHANGE_LIMIT - 1)}
    assert message.startswith(f"&a does not settle: its value has changed {CHANGE_LIMIT:,} times")


def test_tables_records_and_nan_settle_when_their_contents_do():
    rules = """
        !a = (table-put !a (min 2 (table-count !a)) (list 'x))
        !b = (make-box (list (min 3 (1+ (car (box-item !b))))))
        !c = (progn !c (* 1.0 math.nan))"""
    header = "(import math) (defrecord box item)"
    result = equations(rules, header, a="(table)", b="(make-box '(0))", c=0).evaluate("go")
    assert result.messages == []
    assert [key for key, _ in result["&a"].items()] == [0, 1, 2]
    assert [fnc.to_text(value) for _, value in result["&b"].items()] == ["(3)"]


def test_only_the_cycle_is_evaluated_again():
    source = "a = b;\nwhile x { x = y; y = z; }\nreturn a;"
    trace = fnc.load(CASES / "liveness.ag").evaluate(source, trace=True).trace
    counts = Counter((step.occurrence, step.line, step.column) for step in trace)
    assert {line for (_, line, _), count in counts.items() if count > 1} == {2}


def test_a_long_chain_of_circular_instances_is_not_taken_for_an_endless_recursion(monkeypatch):
    """Each token costs 40 calls, and the usual limit grants it 16."""
    monkeypatch.setattr(deep, "BASE_DEPTH", sys.getrecursionlimit())
    declarations = "".join(f"circular &{a}{j} from 0;\n" for a in "xy" for j in range(1, 5))
    grammar = tau_grammar(4, "(1+ {})", "1").replace("$\n$", f"$\n{declarations}$")
    assert fnc.loads(grammar).evaluate("A" * 3000)["&z"] == 8 * 3000


def test_an_endless_recursion_in_a_cycle_is_entered_once(monkeypatch, capsys):
    monkeypatch.setattr(deep, "BASE_DEPTH", sys.getrecursionlimit())
    rules = '!a = (list !b (princ "a") (endless))\n!b = (list !a (princ "b") (endless))\n!c = 1'
    evaluator = equations(rules, "(defun endless () (1+ (endless)))", a=0, b=0)
    result = evaluator.evaluate("go", attributes=["&a", "&c"])
    assert (dict(result), capsys.readouterr().out) == ({"&c": 1}, "b")
    assert [message.text[:17] for message in result.messages] == ["endless recursion"]


@pytest.mark.parametrize("level", [0, 2])
@pytest.mark.parametrize("name", ["liveness", "first_follow"])
def test_an_example_gives_what_was_worked_out_for_it(name, level):
    folder = EXAMPLES / name
    result = fnc.load(folder / f"{name}.ag", optimize=level).evaluate_file(folder / "source.txt")
    lines = [f"{attribute} = {value}" for attribute, value in printed(result).items()]
    assert (lines, result.messages) == ((folder / "expected.txt").read_text().splitlines(), [])


def test_first_and_follow_go_through_left_recursion_and_nullable_chains():
    evaluator = fnc.load(EXAMPLES / "first_follow" / "first_follow.ag")
    result = evaluator.evaluate("Z -> d | X Y Z ; Y -> | c ; X -> Y | a | W ;")
    assert printed(result) == {
        "&nullable": "(X Y)",
        "&first": '((X "a" "c") (Y "c") (Z "a" "c" "d"))',
        "&follow": '((X "a" "c" "d") (Y "a" "c" "d") (Z "$"))',
    }
    assert placed(result) == [(1, 42, "W has no rule")]


def test_an_inherited_attribute_of_a_son_that_is_never_visited_has_a_slot_of_its_own():
    grammar = """$\nh#&i(<A>, <B>);\n$
top: <S> = <A> ;
  &a(<S>) = 5
  &i(<A>) = (1+ &a(<S>))
  &b(<S>) = (list &a(<S>) &i(<A>))
<A> = <B> ;
<B> = x ;
"""
    result = fnc.loads(grammar, method="fixpoint", optimize=2).evaluate("x")
    assert fnc.to_python(dict(result)) == {"&a": 5, "&b": [5, 6]}
