"""Inferred declarations and Lorho's default rules (IV.2), and the reports that show them."""

import re

import pytest

import fnc
from tests.helpers import CASES, EXAMPLES, checked, printed

DEFAULTS = """
$
g#&env(<A>, <B>);
h#&left(<A>, <B>);
m#&count(<T>, <A>, <B>);
s#&v(<T>, <A>, <B>);
g#&env(<T>);
h#&left(<T>);
$
<S> = <T> ;
  &env(<T>) = 1
  &left(<T>) = 2
  &h.count(<T>) = 3
  &out(<S>) = (list &v(<T>) &s.count(<T>))
<T> = <A> <Bare> x <B> <Bare> ;
<A> = a ;
  &v(<A>) = 'a
<B> = b ;
  &v(<B>) = (list &env(<B>) &left(<B>) &h.count(<B>))
<Bare> = ;
"""


def generated_rules(number):
    production = checked(DEFAULTS).grammar.productions[number - 1]
    shown = production.occurrence_text
    return {shown(rule.target): shown(rule.uses[0]) for rule in production.rules if rule.generated}


def test_the_defaults_pass_over_terminals_and_bare_non_terminals():
    assert generated_rules(2) == {
        "&env(<A>)": "&env(<T>)",
        "&env(<B>)": "&env(<T>)",
        "&left(<A>)": "&left(<T>)",
        "&left(<B>)": "&left(<A>)",
        "&h.count(<A>)": "&h.count(<T>)",
        "&h.count(<B>)": "&s.count(<A>)",
        "&s.count(<T>)": "&s.count(<B>)",
        "&v(<T>)": "&v(<B>)",
    }


def test_a_mixt_attribute_crosses_a_production_with_no_sons():
    assert generated_rules(3) == {"&s.count(<A>)": "&h.count(<A>)"}
    assert printed(fnc.loads(DEFAULTS).evaluate("a x b")) == {"&out": "((1 2 3) 3)"}


def test_the_appendix_grammar_needs_neither_its_declarations_nor_its_copy_rules():
    text = re.sub(r"(?m)^[sh]#.*", "", (CASES / "binaire.ag").read_text())
    text = re.sub(r"(?m)^ +(&[sv])\(<.>\) = \1\(<.>\)$", "", text)
    assert checked(text).selector.as_dict()["<L>"] == {"&v": ["&s"], "&d": []}


@pytest.mark.parametrize("name", ["block", "expressions", "json"])
def test_the_expanded_grammar_stands_alone_and_translates_alike(cli, name):
    expanded = cli("check", EXAMPLES / name / f"{name}.ag", "--expand").stdout
    grammar = checked(expanded).grammar
    assert [r for p in grammar.productions for r in p.rules if r.generated] == []
    original = checked((EXAMPLES / name / f"{name}.ag").read_text()).grammar
    made = sum(rule.generated for p in original.productions for rule in p.rules)
    assert len(re.findall(r"(?m)^ +&.*; generated", expanded)) == made > 0
    result = fnc.loads(expanded).evaluate_file(EXAMPLES / name / "source.txt")
    shown = "".join(f"{key} = {value}\n" for key, value in printed(result).items())
    assert shown == (EXAMPLES / name / "expected.txt").read_text("utf-8")


def test_declarations_cross_a_production_whose_copy_changes_the_name():
    grammar = checked(
        """$\ns#&v(<S>); s#&n(<S>);\n$
        <S> = <A> ; &v(<S>) = &w(<A>)
        <A> = <B> ;
        <B> = b ; &w(<B>) = 1 &n(<B>) = 2"""
    ).grammar
    assert grammar.attributes_of("<A>") == ("&n", "&w")
