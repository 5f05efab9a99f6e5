"""`end-index(X)` is the index just after X's last token, under every method, level and coupling."""

from random import Random

import lark
import pytest

import fnc
from fnc.couplings import WAYS
from fnc.transform.transformations import GOALS, transform
from tests.couplings.grammars import outcomes, sums, words
from tests.helpers import (
    CASES,
    EVERY_VARIANT,
    FNC_VARIANTS,
    ROOT,
    SCALE,
    checked,
    faults,
    lisp_grammar,
    printed,
    variant_id,
)
from tests.random_grammars import random_grammar
from tests.reference import Reference

GRAMMAR = """$
$
top: <S> = <E> <Sign> ;
  &v(<S>) = (list end-index(<S>) end-index(<E>) end-index(<Sign>) &v(<E>))
sum: <E> = <E> + <P> ;
  &v(<E>) = (list end-index(<E>') end-index(+) end-index(<P>) &v(<P>))
<E> = <P> ;
group: <P> = ( <E> ) ;
name: <P> = %ID <Sign> ;
  &v(<P>) = (list end-index(%ID) end-index(<P>))
none: <Sign> = ;
bang: <Sign> = !! ;
$
)
$
%ID = /[a-z]+/ ;
%skip /#.*/ ;
%right !! ;
"""
ANSWERS = {
    " abc  # and so on": "(5 5 18 (5 5))",  # an empty son doesn't lengthen its father
    "( a ) + ( bc !! ) ": "(18 18 19 (6 8 18 (13 16)))",  # parentheses count, where they stand
    "(a) !!": "(7 4 7 (3 3))",
}


def value(evaluator, source, **options):
    return printed(evaluator.evaluate(source, **options))["&v"]


@pytest.mark.parametrize("variant", EVERY_VARIANT + FNC_VARIANTS[:9], ids=variant_id)
def test_it_is_the_same_under_every_variant(variant):
    evaluator = fnc.loads(GRAMMAR, **variant)
    assert {source: value(evaluator, source) for source in ANSWERS} == ANSWERS


@pytest.mark.parametrize("goal", GOALS)
def test_a_transformed_grammar_keeps_it(goal):
    evaluator = fnc.loads(transform(checked(GRAMMAR), goal).text)
    assert {source: value(evaluator, source) for source in ANSWERS} == ANSWERS


@pytest.mark.parametrize("level", [0, 2])
def test_a_token_that_recovery_inserts_has_no_text_and_one_that_it_replaces_has_the_old(level):
    evaluator = fnc.loads(GRAMMAR, optimize=level)
    assert value(evaluator, "(abc  ") == "(5 5 7 (5 5))"
    assert value(evaluator, "abc ????? d") == "(12 12 12 (4 10 12 (12 12)))"


def test_skipped_text_ends_with_its_last_token():
    text = "$\n$\n<S> = a <X> stop ;\n &v(<S>) = end-index(<X>)\n<X> = x y z ;\n$\nstop"
    assert value(fnc.loads(text), "a x x x x x   stop") == "12"


@pytest.mark.parametrize("level", [0, 2])
def test_in_a_term_a_node_ends_with_its_parenthesis(level):
    evaluator = fnc.loads(GRAMMAR, optimize=level)
    term = '(top (name "ab" none) (bang))'
    assert value(evaluator, term, term=True) == "(30 22 29 (16 22))"


def test_in_a_lark_tree_it_is_lark_s_end():
    text = "$\n$\nleaf: <T> = %W ;\n &v(<T>) = (list end-index(%W) end-index(<T>))"
    parser = lark.Lark('leaf: /[a-z]+/ "!"', start="leaf", propagate_positions=True)
    assert value(fnc.loads(text + "\n$\n$\n%abstract ;"), parser.parse("abc!")) == "(4 5)"


def test_a_made_node_ends_where_its_rule_s_production_does_and_a_token_where_it_did():
    first = words().replace("<L> = %W <L>", "<L> = + %W <L>")
    second = sums("(list end-index(<E>) end-index(%W))").replace(
        "(list &out(<E>')", "(list end-index(+) end-index(<E>'') &out(<E>')"
    )
    assert outcomes("+ ab  + c ", first, second) == (
        {"&out": "(10 10 (10 5) (10 11 (10 10) 0))"},
        [],
    )


def test_it_passes_through_a_grammar_that_does_not_read_it():
    last = (CASES / "reverse.ag").read_text().replace("ptext(%D)", "end-index(%D)")
    middle = (CASES / "reverse.ag").read_text()
    expected = {"&z": "(root (more 7 (more 3 (done))))"}
    assert outcomes("ab cde", middle, middle, last) == (expected, [])


def test_a_stored_dynamic_part_tells_a_new_one_where_its_tokens_end(tmp_path):
    old = ROOT / "tests" / "stored" / "format-1" / "dynamic" / "reverse.hy"
    new = tmp_path / "ends.ag"
    new.write_text((CASES / "reverse.ag").read_text().replace("ptext(%D)", "end-index(%D)"))
    for trace in (False, True):
        result = fnc.load(old, then=[old, new]).evaluate("ab cde", trace=trace)
        assert printed(result) == {"&z": "(root (more 7 (more 3 (done))))"}


@pytest.mark.parametrize("way", WAYS)
def test_a_coupling_may_read_it_itself(way):
    first = words("(make add (make word end-index(%W)) &t(<L>'))")
    assert outcomes("ab", first, sums(), ways=[way]) == ({"&out": "((/3 1) 0)"}, [])


@pytest.mark.parametrize("seed", range(2 * SCALE))
def test_random_grammars_that_read_it_agree_with_the_reference(seed):
    random = Random(9900 + seed)
    grammar = random_grammar(random, messages=False)
    for production in grammar.productions:
        for target, rule in production.rules.items():
            if rule != grammar.default(production, target) and "after" not in str(rule):
                end = ("end", random.randrange(len(production.symbols)))
                production.rules[target] = ("mix", end, rule)
    sentences = [grammar.sentence(random) for _ in range(6)]
    for variant in (each for each in EVERY_VARIANT if each["method"] != "passes"):
        evaluator = fnc.loads(grammar.text(), **variant)
        for tree, text in sentences:
            assert dict(evaluator.evaluate(text)) == Reference(tree).root_attributes(grammar)


def test_a_grammar_that_used_the_name_for_something_else_keeps_its_meaning():
    forms = ["(let ((end-index(seven))) end-index)", "(end-index 1)", "'(end-index(x))"]
    text = lisp_grammar(forms, "(defun seven () 7) (defun end-index (n) (1+ n))")
    result = fnc.loads(text + "  &end-index(<S>) = end-index(go)").evaluate("go")
    assert list(printed(result).values()) == ["7", "2", "(end-index (x))", "3"]


def test_no_rule_defines_it():
    [message] = faults(lisp_grammar(["1"]) + "  end-index(<S>) = 1")
    assert message.text == "end-index is predefined: no rule defines it"
