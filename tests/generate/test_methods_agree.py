"""Riis's evaluators agree with the reference interpreter, on seeded random grammars."""

from random import Random

import pytest

import fnc
from tests.helpers import SCALE, printed
from tests.random_grammars import random_grammar, term_of
from tests.reference import Reference
from tests.riis_helpers import FIXPOINT_VARIANTS, RIIS_VARIANTS, classes_of, distinct
from tests.sparse_grammars import sparse_grammar


def evaluators(grammar):
    """Of each method that applies to a well-defined grammar."""
    has_passes = classes_of(grammar.text()).passes.enough
    for variant in distinct(RIIS_VARIANTS):
        if has_passes or variant["method"] != "passes":
            yield variant, fnc.loads(grammar.text(), **variant)


def check_values_and_messages(grammar, sentences):
    for variant, evaluator in evaluators(grammar):
        for tree, text in sentences:
            expected = Reference(tree)
            result = evaluator.evaluate(text)
            assert dict(result) == expected.root_attributes(grammar), (variant, text)
            found = [(message.column, message.text) for message in result.messages]
            assert sorted(found) == sorted(expected.messages), (variant, text)


@pytest.mark.parametrize("seed", range(3 * SCALE))
def test_an_ordered_grammar_gives_the_values_and_the_messages_of_evaluation_by_need(seed):
    random = Random(4000 + seed)
    grammar = random_grammar(random)
    check_values_and_messages(grammar, [grammar.sentence(random, depth=3) for _ in range(8)])


@pytest.mark.parametrize("seed", range(3 * SCALE))
def test_so_does_any_well_defined_grammar(seed):
    """Every other one is not strongly non-circular."""
    random = Random(5000 + seed)
    while True:
        grammar = sparse_grammar(random, recursive=True)
        classes = classes_of(grammar.text())
        strong = classes.selector.strongly_non_circular
        if classes.verdict.well_defined and not classes.one_visit and strong == seed % 2:
            break
    check_values_and_messages(grammar, [grammar.sentence(random, depth=5) for _ in range(20)])


@pytest.mark.parametrize("seed", range(SCALE))
def test_a_term_means_what_its_text_does(seed):
    random = Random(6000 + seed)
    grammar = random_grammar(random, messages=False)
    trees = [grammar.sentence(random)[0] for _ in range(5)]
    for _, evaluator in evaluators(grammar):
        for tree in trees:
            expected = Reference(tree).root_attributes(grammar)
            assert dict(evaluator.evaluate(term_of(tree))) == expected


@pytest.mark.parametrize("seed", range(3 * SCALE))
def test_fixpoint_leaves_undefined_just_what_needs_an_undeclared_cycle(seed):
    random = Random(7000 + seed)
    grammar = random_grammar(random, circular=True)
    sentences = [grammar.sentence(random) for _ in range(8)]
    for variant in distinct(FIXPOINT_VARIANTS):
        evaluator = fnc.loads(grammar.text(), **variant)
        for tree, text in sentences:
            expected = Reference(tree)
            values = expected.root_attributes(grammar)
            result = evaluator.evaluate(text)
            roots = evaluator.root_attributes
            assert printed(result) == {name: str(values.get(name, "undefined")) for name in roots}
            warnings = {(m.column, m.text) for m in result.messages if m.severity == "warning"}
            assert warnings == expected.messages
            assert result.ok == (len(values) == len(roots))


@pytest.mark.parametrize("seed", range(2 * SCALE))
def test_a_damaged_source_gives_what_it_gives_under_ern(seed):
    random = Random(8000 + seed)
    grammar = random_grammar(random)
    texts = []
    for _ in range(15):
        words = grammar.sentence(random)[1].split()
        place = random.randrange(len(words))
        words[place : place + random.randint(0, 3)] = random.choices(words, k=random.randint(0, 4))
        texts.append(" ".join(words))
    ern = fnc.loads(grammar.text(), "ern")
    expected = [(dict(result), result.messages) for result in map(ern.evaluate, texts)]
    assert any(message.severity == "error" for _, messages in expected for message in messages)
    for variant, evaluator in evaluators(grammar):
        found = [(dict(result), result.messages) for result in map(evaluator.evaluate, texts)]
        assert found == expected, variant
