"""Random `::=` grammars give what a plain interpreter of the notation does."""

import random

import pytest

import fnc
from fnc.grammar.writer import grammar_text
from tests.helpers import EVERY_VARIANT, SCALE, checked
from tests.lowering.random_notation import RandomGrammar


def shared(value, numbers):
    """A number that is the same for equal values. Written out, they may be exponentially long."""
    if not isinstance(value, list):
        return value
    if id(value) not in numbers:
        parts = tuple(shared(part, numbers) for part in value)
        numbers[id(value)] = value, numbers.setdefault(parts, f"list {len(numbers)}")
    return numbers[id(value)][1]


@pytest.mark.parametrize("seed", range(6 * SCALE))
def test_values_checks_and_collections_are_those_of_the_interpreter(seed):
    grammar = RandomGrammar(random.Random(seed))
    text, variant = grammar.text(), EVERY_VARIANT[seed * 4 % len(EVERY_VARIANT)]
    expands = seed % 4 == 3
    evaluator = fnc.loads(grammar_text(checked(text).grammar) if expands else text, **variant)
    assert [m.text for m in evaluator.warnings if "conflict on" in m.text] == []
    for count in range(12):
        tree, seen, numbers = grammar.tree(), [], {}
        source = tree.term() if count % 3 == 2 and not expands else " ".join(tree.words())
        result = evaluator.evaluate(source, variables={"seen": seen})
        assert result.messages == []
        expected = {name: tree.attribute(name) for name in ("&v", "&c", "&n")}
        found = result.to_python()
        assert list(found) == list(expected)
        assert shared([*found.values()], numbers) == shared([*expected.values()], numbers)
        checks = [[shared(x, numbers) for x in y] for y in (fnc.to_python(seen), tree.checked())]
        if variant["method"] in ("visits", "passes"):  # whose effects follow the plan
            checks = [sorted(each) for each in checks]
        assert checks[0] == checks[1]
