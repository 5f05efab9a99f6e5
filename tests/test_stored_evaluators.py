"""Evaluators that users generated earlier keep running. Never regenerate the files in stored/."""

import json
import shutil
from pathlib import Path

import pytest

import fnc
from fnc_runtime.couplings.linker import link_files
from fnc_runtime.loading.program import FORMAT, load_program
from tests.helpers import CASES, EXAMPLES, command, placed, printed

pytestmark = pytest.mark.core

STORED = sorted((Path(__file__).parent / "stored").glob("format-*/*.hy"))
FORMAT_1 = Path(__file__).parent / "stored" / "format-1"
STACK = EXAMPLES / "stack"
STAGES = ["desugar", "fold", "emit"]
IN_ORDER = {"&z": "(root (more a (more b (done))))"}


def loaded(text):
    return fnc.Evaluator(load_program(text, "stored.hy"))


@pytest.mark.parametrize("path", STORED, ids=lambda path: f"{path.parent.name}-{path.stem}")
def test_a_stored_evaluator_of_the_expressions_grammar_runs_and_recovers(path):
    result = loaded(path.read_text()).evaluate("let a = 6 in a * (z + 4 end + q")
    assert result["&val"] == 42
    assert [(line, column) for line, column, _ in placed(result)] == [(1, 25), (1, 31)]


@pytest.mark.parametrize("path", STORED, ids=lambda path: f"{path.parent.name}-{path.stem}")
def test_it_gives_the_value_of_a_source_that_is_long_enough_to_need_no_tree(path):
    assert loaded(path.read_text()).evaluate("let a = 6 in a * z end + " * 40 + "x")["&val"] == 721


@pytest.mark.parametrize(
    "path",
    sorted([*FORMAT_1.glob("cases/*"), *FORMAT_1.glob("transformed/*")]),
    ids=lambda path: path.name,
)
def test_a_stored_case_or_transformed_grammar_gives_the_case_s_answers(path):
    evaluator = fnc.load(path) if path.suffix == ".ag" else loaded(path.read_text())
    answers = json.loads((CASES / f"{path.name.partition('.')[0]}.json").read_text())
    for run in answers["runs"]:
        assert printed(evaluator.evaluate(run["source"])) == run["attributes"]


@pytest.mark.parametrize("way", ["composed", "static", "dynamic"])
def test_a_stored_sequence_runs_by_its_own_run_eval(way, tmp_path):
    folder = shutil.copytree(FORMAT_1 / way, tmp_path / way)
    done = command(folder / "run_eval.hy", STACK / "source.txt", module="hy")
    assert (done.stdout, done.stderr) == ((STACK / "expected.txt").read_text(), "")


@pytest.mark.parametrize("way", ["composed", "static"])
def test_two_stored_reversals_leave_a_list_in_order(way):
    evaluator = loaded((FORMAT_1 / way / "reverse-reverse.hy").read_text())
    assert printed(evaluator.evaluate("a b")) == IN_ORDER


def test_a_stored_composition_is_still_a_grammar():
    evaluator = fnc.load(FORMAT_1 / "composed" / "reverse-reverse.ag")
    assert printed(evaluator.evaluate("a b")) == IN_ORDER


@pytest.mark.parametrize("old", range(1, 8), ids=lambda old: f"{old:03b}")
def test_stored_dynamic_parts_link_with_new_ones_in_any_mixture(old):
    first, *others = [
        FORMAT_1 / "dynamic" / f"{name}.hy" if old >> place & 1 else STACK / f"{name}.ag"
        for place, name in enumerate(STAGES)
    ]
    result = fnc.load(first, then=others).evaluate_file(STACK / "source.txt")
    assert f"&code = {printed(result)['&code']}\n" == (STACK / "expected.txt").read_text()


def test_a_stored_dynamic_part_is_traced_as_a_new_one_is():
    old, new = FORMAT_1 / "dynamic" / "reverse.hy", CASES / "reverse.ag"
    linked = [link_files(old, old), fnc.load(old, then=new), fnc.load(new, then=old)]
    expected = fnc.load(new, then=new, coupling="dynamic").evaluate("a b", trace=True).trace
    assert [each.evaluate("a b", trace=True).trace for each in linked] == [expected] * 3


def test_the_current_format_is_among_them():
    assert f"format-{FORMAT}" in {path.parent.name for path in STORED}


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda text: text.replace('"format": 1', '"format": 99'), "later version"),
        (lambda text: text[:-200], "damaged"),
        (lambda text: text.replace("(import", "(import (", 1), "can't be compiled"),
        (lambda text: "(print 1)", "not an evaluator"),
    ],
)
def test_a_later_or_damaged_evaluator_is_refused_in_words(change, words):
    with pytest.raises(fnc.InputError, match=words):
        loaded(change(STORED[0].read_text()))
