"""Evaluation during the parse gives what the papers' code does, whatever goes wrong."""

from random import Random

import pytest

import fnc
from fnc_runtime.syntax import early
from tests import reference
from tests.generate.one_pass_grammars import one_pass_grammar
from tests.helpers import SCALE, faults, needed_no_tree


@pytest.fixture(autouse=True)
def _however_short_the_source(monkeypatch):
    monkeypatch.setattr(early, "SHORTEST_SOURCE", 0)


def grammars(random, count, places):
    while count:
        grammar = one_pass_grammar(random, places)
        if all(message.severity == "warning" for message in faults(grammar.text())):
            count -= 1
            yield grammar


def outcome(result):
    return dict(result), [message[:4] for message in result.messages]


def spoiled(random, text):
    words = text.split() or [""]
    words[random.randrange(len(words))] = random.choice(["", "?", *words])
    return " ".join(words)


@pytest.mark.parametrize("seed", range(SCALE))
def test_the_values_and_the_messages_are_the_interpreter_s(seed):
    random, spared = Random(seed), 0
    for grammar in grammars(random, 12, places=False):
        evaluator, triples = fnc.loads(grammar.text(), method="fnc"), reference.selector(grammar)
        for tree, text in (grammar.sentence(random, depth) for depth in range(6)):
            expected, result = reference.Reference(tree, triples), evaluator.evaluate(text)
            assert dict(result) == expected.root_attributes(grammar), (grammar.text(), text)
            assert {(m.column, m.text) for m in result.messages} == expected.messages
            spared += needed_no_tree(result)
    assert spared >= 6


@pytest.mark.parametrize("method", ["fnc", "ern"])
@pytest.mark.parametrize("seed", range(SCALE))
def test_the_levels_agree_on_faulty_sources_and_failing_rules(seed, method):
    random, failures = Random(100 + seed), 0
    for grammar in grammars(random, 5, places=True):
        plain, quick = (fnc.loads(grammar.text(), method=method, optimize=n) for n in (0, 2))
        sound = [grammar.sentence(random, depth % 5)[1] for depth in range(15)]
        for text in [*sound, *(spoiled(random, text) for text in sound)]:
            expected = outcome(plain.evaluate(text))
            assert outcome(quick.evaluate(text)) == expected, (grammar.text(), text)
            failures += not expected[0]
    assert failures or seed  # the usual seed, at least, must meet a failing rule
