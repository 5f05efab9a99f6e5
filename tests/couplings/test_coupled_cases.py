"""The coupling cases and the example give their answers under each way."""

import json
import pickle

import pytest

import fnc
from fnc.couplings import WAYS
from tests.helpers import CASES, EXAMPLES, placed, printed

RUNS = [
    (path.with_suffix(".ag"), run)
    for path in sorted(CASES.glob("*.json"))
    for run in json.loads(path.read_text())["runs"]
    if run.get("then")
]
STACK = EXAMPLES / "stack"
REVERSE = CASES / "reverse.ag"


@pytest.fixture(scope="module", params=WAYS)
def compiler(request):
    following = [STACK / "fold.ag", STACK / "emit.ag"]
    return fnc.load(STACK / "desugar.ag", then=following, coupling=request.param)


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize(("grammar", "run"), RUNS)
def test_each_run_gives_its_answer(grammar, run, way):
    sequence = fnc.load(grammar, then=[CASES / name for name in run["then"]], coupling=way)
    result = sequence.evaluate(run["source"])
    assert (printed(result), result.messages) == (run["attributes"], [])


def test_the_example_gives_its_code(compiler):
    result = compiler.evaluate_file(STACK / "source.txt")
    assert f"&code = {printed(result)['&code']}\n" == (STACK / "expected.txt").read_text()
    assert (compiler.warnings, result.messages) == ([], [])


def test_the_last_grammar_s_message_points_at_the_token_in_the_source(compiler):
    result = compiler.evaluate("x := 1\nif x then print x + y end\nif 0 then print z end\n w += 2")
    assert placed(result) == [(2, 21, "y has no value"), (4, 2, "w has no value")]


def test_a_syntax_error_is_reported_once(compiler):
    result = compiler.evaluate("x := 1 print x + * 2")
    assert [(line, column) for line, column, _ in placed(result)] == [(1, 18)]


@pytest.mark.parametrize("way", WAYS)
def test_only_trees_builds_a_node_of_an_intermediate_grammar(way):
    result = fnc.load(REVERSE, then=[REVERSE] * 2, coupling=way).evaluate("a b c", stats=True)
    # The result has a root, three items and an end.
    assert result.stats["made"] == (15 if way == "trees" else 5)


@pytest.mark.parametrize("way", WAYS)
def test_a_list_of_100_000_items_goes_through_four_grammars(way):
    words = ["".join("abcdefghij"[int(digit)] for digit in str(n)) for n in range(100_000)]
    result = fnc.load(REVERSE, then=[REVERSE] * 3, coupling=way).evaluate(" ".join(words))
    expected = f"(root {''.join(f'(more {word} ' for word in words)}(done){')' * len(words)})"
    assert printed(result) == {"&z": expected}


@pytest.mark.parametrize("way", WAYS)
def test_a_sequence_reads_terms_and_survives_pickling(way):
    sequence = pickle.loads(pickle.dumps(fnc.load(REVERSE, then=REVERSE, coupling=way)))
    term = "(root (more a (more b (done))))"
    assert printed(sequence.evaluate(term, term=True)) == {"&z": term}


def test_the_default_is_the_composition():
    assert fnc.load(REVERSE, then=REVERSE).coupling == "composed"


def test_a_composition_is_run_by_fnc_where_that_evaluates_no_more():
    [program] = fnc.load(REVERSE, then=REVERSE, coupling="composed").programs
    assert program.description["method"] == "fnc"
