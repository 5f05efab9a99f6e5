"""Evaluators that users generated earlier keep running. Never regenerate the files in stored/."""

from pathlib import Path

import pytest

import fnc
from fnc_runtime.program import FORMAT, load_program
from tests.helpers import placed

pytestmark = pytest.mark.core

STORED = sorted((Path(__file__).parent / "stored").glob("format-*/*.hy"))


def loaded(text):
    return fnc.Evaluator(load_program(text, "stored.hy"))


@pytest.mark.parametrize("path", STORED, ids=lambda path: f"{path.parent.name}-{path.stem}")
def test_a_stored_evaluator_of_the_expressions_grammar_runs_and_recovers(path):
    result = loaded(path.read_text()).evaluate("let a = 6 in a * (z + 4 end + q")
    assert result["&val"] == 42
    assert [(line, column) for line, column, _ in placed(result)] == [(1, 25), (1, 31)]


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
