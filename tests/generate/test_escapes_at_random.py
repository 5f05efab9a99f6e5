"""Throws, catches and late closures mean the same under every method, level and coupling."""

import re
from random import Random

import pytest

import fnc
from fnc.couplings import WAYS
from tests import reference
from tests.couplings.random_couplings import RandomCoupling, random_term, term_text
from tests.helpers import EVERY_VARIANT, SCALE, printed
from tests.random_escapes import assert_agrees, copying_coupling, with_escapes
from tests.random_grammars import random_grammar
from tests.riis_helpers import classes_of
from tests.sparse_grammars import sparse_grammar


def escaping_grammar(seed):
    """Every other one is not strongly non-circular, so that its evaluators mark their values."""
    random = Random(9000 + seed)
    while True:
        plain = sparse_grammar(random, recursive=True) if seed % 2 else random_grammar(random)
        classes = classes_of(with_escapes(random, plain).text())
        if classes.verdict.well_defined and classes.selector.strongly_non_circular != seed % 2:
            return plain, classes, [plain.sentence(random, depth=4) for _ in range(10)]


@pytest.mark.parametrize("seed", range(3 * SCALE))
def test_each_method_agrees_with_the_reference(seed):
    grammar, classes, sentences = escaping_grammar(seed)
    applies = {"fnc": classes.selector.strongly_non_circular, "passes": classes.passes.enough}
    for variant in EVERY_VARIANT:
        if applies.get(variant["method"], True):
            triples = reference.selector(grammar) if variant["method"] == "fnc" else ()
            assert_agrees(fnc.loads(grammar.text(), **variant), grammar, sentences, triples)


@pytest.mark.parametrize("seed", range(3 * SCALE))
def test_each_way_does_when_the_grammar_follows_a_coupling_that_copies(seed):
    grammar, classes, sentences = escaping_grammar(seed)
    method = "ern" if seed % 4 == 2 else "auto"
    by_fnc = method == "auto" and classes.selector.strongly_non_circular
    for way in WAYS:
        sequence = fnc.loads(copying_coupling(grammar), method, then=grammar.text(), coupling=way)
        sentences = [(placed_by_make(tree), text) for tree, text in sentences]
        assert_agrees(sequence, grammar, sentences, reference.selector(grammar) if by_fnc else ())


def placed_by_make(tree):
    """A literal of a made node has that node's place."""
    for position, son in tree.sons.items():
        if not isinstance(son, tuple):
            placed_by_make(son)
        elif tree.production.symbols[position] != "%N":
            tree.sons[position] = (son[0], tree.index)
    return tree


def throwing(text):
    """Below the root, each number &n is thrown to the rule that asks for it."""
    lines = []
    for line in text.splitlines():
        target, sign, rule = line.partition(") = ")
        rule = re.sub(r"&n\(<[TL]>'*\)", r"(catch 'n \g<0>)", rule)
        thrown = re.match(r"  &n\(<[TL]>", target)
        lines.append(target + sign + (f"(throw 'n {rule})" if thrown else rule))
    return "\n".join(lines)


@pytest.mark.parametrize("seed", range(2 * SCALE))
def test_a_coupling_s_own_rules_may_throw_to_each_other(seed):
    random = Random(9500 + seed)
    first, second = RandomCoupling(random), RandomCoupling(random)
    terms = [random_term(random) for _ in range(6)]
    for way in WAYS:
        texts = [throwing(coupling.text()) for coupling in (first, second)]
        assert "(throw 'n" in texts[0]
        sequence = fnc.loads(texts[0], then=texts[1], coupling=way)
        for term in terms:
            tree, number = second.value_of(first.value_of(term)[0])
            result = sequence.evaluate(term_text(term))
            assert printed(result) == {"&s": term_text(tree), "&n": str(number)}, (way, term)
