"""What is written in place, what is held, and that neither can be told."""

import pytest

import fnc
from fnc.analysis.classes import Classes
from tests.helpers import CASES, checked, placed
from tests.transform.helpers import is_in_normal_form, productions, transformed


def normal(rules, header=""):
    text = transformed(f"{header}\n$\n$\n<S> = go ;\n{rules}", "normal")
    assert is_in_normal_form(checked(text).grammar)
    return text


def value(text, name="&b"):
    return fnc.loads(text, method="ern").evaluate("go", attributes=name)


def test_a_small_definition_is_written_in_place():
    text = normal("&a(<S>) = (+ 1 2)\n&b(<S>) = (* &a(<S>) &a(<S>))")
    assert productions(text) == ["<S> = go ; &a(<S>) = (+ 1 2) &b(<S>) = (* (+ 1 2) (+ 1 2))"]
    assert "%" not in text


def test_a_definition_with_an_effect_is_evaluated_once():
    text = normal("&a(<S>) = (setq n (1+ n))\n&b(<S>) = (list &a(<S>) &a(<S>) n)", "(setq n 0)")
    assert fnc.to_text(value(text)["&b"]) == "(1 1 1)"


def test_a_list_stays_one_list():
    assert value(normal("&a(<S>) = (list 1)\n&b(<S>) = (eq &a(<S>) &a(<S>))"))["&b"] is True


def test_a_definition_that_is_not_asked_for_is_not_evaluated():
    result = value(normal("&a(<S>) =\n&b(<S>) = (if t 7 &a(<S>))"))
    assert (result["&b"], result.messages) == (7, [])


def test_a_local_variable_does_not_capture_a_global_of_the_definition():
    text = normal("&a(<S>) = n\n&b(<S>) = (let ((n 2)) (+ n &a(<S>)))", "(setq n 10)")
    assert value(text)["&b"] == 12


def test_a_macro_still_gets_an_occurrence():
    header = "(defmacro is-sum (form) (if (and (consp form) (eq (car form) '+)) 1 `(* 0 ,form)))"
    assert value(normal("&a(<S>) = (+ 1 2)\n&b(<S>) = (is-sum &a(<S>))", header))["&b"] == 0


def test_a_synchronization_attribute_is_still_evaluated_first():
    text = normal('&a(<S>) = (put-error 1 "first")\n&b(<S>) after &a(<S>) = (error-count)')
    result = value(text)
    assert (result["&b"], placed(result)) == (1, [(1, 1, "first")])


def test_a_chain_of_doublings_grows_in_proportion():
    rules = [f"&a{k + 1}(<S>) = (+ &a{k}(<S>) &a{k}(<S>))" for k in range(40)]
    text = normal("\n".join(["&a0(<S>) = 1", *rules]))
    assert len(text) < 10 * len("".join(rules))
    assert value(text, "&a40")["&a40"] == 2**40


def test_a_cycle_within_a_production_is_still_iterated():
    grammar = "$\ncircular &n from 0;\n$\n<S> = go ;\n&n(<S>) = (min 5 (1+ &n(<S>)))"
    text = transformed(grammar, "normal")
    assert is_in_normal_form(checked(text).grammar)
    assert fnc.loads(text, method="auto").evaluate("go")["&n"] == 5


def test_a_holder_stands_before_the_first_son_that_needs_it():
    grammar = """$\n$
<S> = <X> <X> ;
   &a(<S>) = (list &o(<X>))
   &i(<X>) = 1
   &i(<X>') = &a(<S>)
   &b(<S>) = &o(<X>')
<X> = x ;
   &o(<X>) = &i(<X>)
"""
    result = checked(transformed(grammar, "normal"))
    assert str(result.grammar.productions[0]) == "<S> = <X> <hold-1> <X> ;"
    assert Classes(result.selector, result.verdict).first_going_back is None


@pytest.mark.parametrize("name", ["binaire", "block", "expressions"])
def test_a_grammar_in_normal_form_keeps_its_productions_and_rules(name):
    def rules(grammar):
        return [(str(p), {r.target: r.uses for r in p.rules}) for p in grammar.productions]

    original = checked((CASES / f"{name}.ag").read_text()).grammar
    result = checked(transformed(original.sources[0].text, "normal")).grammar
    assert (rules(result), result.refinement) == (rules(original), None)
