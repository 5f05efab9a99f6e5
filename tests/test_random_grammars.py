"""Every variant agrees with the reference interpreter, on seeded random grammars."""

from random import Random

import pytest

import fnc
from tests import reference
from tests.helpers import ERN_VARIANTS, FNC_VARIANTS, SCALE, checked
from tests.random_grammars import Tree, random_grammar, term_of
from tests.reference import Reference

ALONE = [{"method": "fnc", "optimize": 0, option: True} for option in ("elide", "free_subtrees")]


def warnings_of(result):
    return {(m.column, m.text) for m in result.messages if m.severity == "warning"}


@pytest.mark.parametrize("seed", range(4 * SCALE))
def test_a_strongly_non_circular_grammar_means_the_same_under_every_variant(seed):
    random = Random(seed)
    grammar = random_grammar(random)
    sentences = [grammar.sentence(random, depth=3) for _ in range(6)]
    for variant in FNC_VARIANTS + ALONE + ERN_VARIANTS:
        evaluator = fnc.loads(grammar.text(), **variant)
        triples = reference.selector(grammar) if variant["method"] == "fnc" else ()
        for tree, text in sentences:
            expected = Reference(tree, triples)
            result = evaluator.evaluate(text)
            assert dict(result) == expected.root_attributes(grammar), (variant, text)
            assert warnings_of(result) == expected.messages, (variant, text)
            assert len(result.messages) == len(expected.messages)


@pytest.mark.parametrize("seed", range(8 * SCALE))
def test_ern_finds_just_the_cycles_that_an_evaluation_enters(seed):
    random = Random(1000 + seed)
    grammar = random_grammar(random, circular=True)
    sentences = [grammar.sentence(random) for _ in range(8)]
    for variant in ERN_VARIANTS:
        evaluator = fnc.loads(grammar.text(), **variant)
        for tree, text in sentences:
            expected = Reference(tree)
            values = expected.root_attributes(grammar)
            result = evaluator.evaluate(text)
            assert dict(result) == values, (variant, text)
            assert warnings_of(result) == expected.messages
            errors = {m.text.split(":")[0] for m in result.messages if m.severity == "error"}
            whole = len(values) == len(evaluator.root_attributes)
            assert errors == (set() if whole else {"circular attribute"})


@pytest.mark.parametrize("seed", range(3 * SCALE))
def test_a_term_means_what_its_text_does(seed):
    random = Random(2000 + seed)
    grammar = random_grammar(random, messages=False)
    trees = [grammar.sentence(random)[0] for _ in range(5)]
    for variant in FNC_VARIANTS[-3:] + ERN_VARIANTS:
        evaluator = fnc.loads(grammar.text(), **variant)
        for tree in trees:
            assert dict(evaluator.evaluate(term_of(tree))) == Reference(tree).root_attributes(
                grammar
            )


def test_the_selector_and_both_circularity_tests_agree_with_the_reference():
    verdicts = set()
    for seed in range(120 * SCALE):
        random = Random(3000 + seed)
        grammar = random_grammar(random, circular=True)
        found = checked(grammar.text())
        assert set(found.selector.reasons) == reference.selector(grammar)
        assert found.selector.strongly_non_circular == reference.is_strongly_non_circular(grammar)
        sentences = [grammar.sentence(random, depth) for depth in (1, 2, 3) for _ in range(10)]
        circular = [len(text.split()) for tree, text in sentences if Reference(tree).has_cycle()]
        if circular:
            assert found.verdict.well_defined is False
            assert found.verdict.witness.length <= min(circular)
        if found.verdict.witness:
            assert Reference(_as_tree(grammar, found.verdict.witness)).has_cycle()
        verdicts.add(found.verdict.well_defined)
    assert verdicts == {True, False}


def _as_tree(grammar, derivation):
    sons = zip(derivation.production.sons, derivation.sons, strict=True)
    production = grammar.productions[derivation.production.number - 1]
    return Tree(production, 1, {position: _as_tree(grammar, son) for position, son in sons})
