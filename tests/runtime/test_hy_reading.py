"""The quick reader gives the forms and the places that Hy's own gives."""

from random import Random

import hy
import pytest
from hy.errors import HyLanguageError
from hy.models import Sequence

from fnc_runtime.hy_reading import read_forms
from tests.helpers import ROOT, SCALE

PIECES = [
    *["#[json[\n[1,\n 2]]json]", "#[json[\n\n]json]"],
    *"()()()[]{}''  \n\n\t",
    *["#(", "#*", "~", "`", "; c (\n", '"', '"a\\"b"', '"a\nb"', '"é;("', 'f"{x}"', 'b"x"', "\xa0"],
    *[
        "a",
        "&h-x",
        "a.b",
        ".c",
        "a..b",
        ":key",
        "1",
        "-2.5",
        "1e999",
        "1+",
        "-",
        "a#b",
        "NaN",
        "\r",
    ],
]


def described(model):
    span = (model.start_line, model.start_column, model.end_line, model.end_column)
    inside = [*map(described, model)] if isinstance(model, Sequence) else repr(model)
    return type(model), span, inside


def outcome(read, text):
    try:
        return [described(form) for form in read(text)]
    except HyLanguageError as error:
        return type(error)


@pytest.mark.parametrize("name", ["fnc-O0.hy", "ern-O2.hy"])
def test_an_evaluator_is_read_as_hy_reads_it(name):
    for part in (ROOT / "tests/stored/format-1" / name).read_text("utf-8").split("\n\n"):
        assert outcome(read_forms, part) == outcome(hy.read_many, part)


def test_any_text_is_read_or_refused_as_hy_does():
    random = Random(1)
    read = 0
    for _ in range(2000 * SCALE):
        text = "".join(random.choices(PIECES, k=random.randint(1, 6)))
        expected = outcome(hy.read_many, text)
        assert outcome(read_forms, text) == expected, text
        read += isinstance(expected, list)
    assert read > 200
