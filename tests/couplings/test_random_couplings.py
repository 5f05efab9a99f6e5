"""Each way agrees with plain Python functions, on seeded random sequences of two to four."""

import re
from random import Random

import pytest

import fnc
from fnc.commands.main import main
from fnc.couplings import WAYS
from tests.couplings.random_couplings import RandomCoupling, random_term, term_text
from tests.helpers import SCALE, placed, printed


def size(term):
    return 1 + sum(map(size, term[1:])) if isinstance(term, tuple) else 0


def answers(random, couplings):
    found = {}
    for source in (random_term(random, depth=depth) for depth in (1, 2, 2, 3, 3, 3)):
        term = source
        for coupling in couplings:
            term, number = coupling.value_of(term)
            if size(term) > 20_000:
                break
        else:
            found[term_text(source)] = {"&s": term_text(term), "&n": str(number)}
    assert found
    return found


def assert_gives(evaluator, expected):
    for source, attributes in expected.items():
        result = evaluator.evaluate(source)
        assert (printed(result), result.messages) == (attributes, []), (evaluator, source)


@pytest.mark.parametrize("seed", range(6, 6 + 2 * SCALE))
def test_the_four_ways_agree(seed):
    random = Random(seed)
    couplings = [RandomCoupling(random) for _ in range(2 + seed % 3)]
    first, *others = [coupling.text() for coupling in couplings]
    expected = answers(random, couplings)
    for way in WAYS:
        assert_gives(fnc.loads(first, then=others, coupling=way), expected)


@pytest.mark.parametrize("seed", range(2 * SCALE))
def test_a_composed_file_stands_alone(seed, tmp_path):
    random = Random(1000 + seed)
    couplings = [RandomCoupling(random) for _ in range(2)]
    paths = [tmp_path / f"{name}.ag" for name in "ab"]
    for path, coupling in zip(paths, couplings, strict=True):
        path.write_text(coupling.text())
    assert main(["compose", *map(str, paths), "-o", str(tmp_path / "c.ag")]) == 0
    for path in paths:
        path.unlink()
    composed = fnc.load(tmp_path / "c.ag")
    assert composed.warnings == []
    assert_gives(composed, answers(random, couplings))


@pytest.mark.parametrize("seed", range(2 * SCALE))
def test_visits_up_and_down_agree_when_the_last_grammar_is_evaluated_by_need(seed):
    random = Random(2000 + seed)
    couplings = [RandomCoupling(random) for _ in range(2)]
    first, second = [coupling.text() for coupling in couplings]
    expected = answers(random, couplings)
    for way in ("static", "dynamic"):
        assert_gives(fnc.loads(first, "ern", then=second, coupling=way), expected)


@pytest.mark.parametrize("seed", range(3 * SCALE))
def test_dynamic_tells_apart_the_places_of_a_shared_subtree(seed):
    random = Random(3000 + seed)
    couplings = [RandomCoupling(random, shares=True) for _ in range(2 + seed % 3)]
    first, *others = [coupling.text() for coupling in couplings]
    assert_gives(fnc.loads(first, then=others, coupling="dynamic"), answers(random, couplings))


def with_messages(random, text, label):
    """About a third of its sums also give a warning, at their production's node."""
    lines = ["(defun noisy (index text a b) (put-error index text 'warning) (sum a b))"]
    for number, line in enumerate(text.splitlines()):
        if head := re.match(r"\w+: (<\w>)", line):
            left = head[1]
        elif line.startswith("  &") and random.random() < 0.3:
            line = line.replace("(sum ", f'(noisy source-index({left}) "{label}{number}" ', 1)
        lines.append(line)
    return "\n".join(lines)


@pytest.mark.parametrize("seed", range(2 * SCALE))
def test_each_way_gives_the_messages_that_trees_does(seed):
    random = Random(4000 + seed)
    first, *others = [
        with_messages(random, RandomCoupling(random).text(), label)
        for label in "abc"[: 2 + seed % 4 // 3]
    ]
    method = ("auto", "ern")[seed % 2]
    sources = [term_text(random_term(random)) for _ in range(6)]
    found = {}
    for way in WAYS:
        evaluator = fnc.loads(first, method, then=others, coupling=way)
        found[way] = [sorted(placed(evaluator.evaluate(source))) for source in sources]
    assert any(found["trees"])
    for way in WAYS:
        assert found[way] == found["trees"], way
