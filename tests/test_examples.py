"""Each folder of lisp_examples/ translates its source to its expected text."""

import json
import os
import shutil
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fnc
from tests.helpers import EXAMPLES

JSON = EXAMPLES / "json" / "json.ag"
FOLDERS = [
    expected.parent
    for expected in sorted(EXAMPLES.glob("*/expected.txt"))
    if (expected.parent / f"{expected.parent.name}.ag").exists()
]
VALUES = st.recursive(
    st.none()
    | st.booleans()
    | st.integers()
    | st.floats(allow_nan=False, allow_infinity=False)
    | st.text(),
    lambda inner: st.lists(inner) | st.dictionaries(st.text(), inner),
    max_leaves=12,
)


@pytest.mark.core
@pytest.mark.parametrize("level", ["-O0", "-O2"])
@pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: folder.name)
def test_an_example_gives_its_expected_text(cli, folder, level):
    done = cli("run", folder / f"{folder.name}.ag", folder / "source.txt", level)
    assert (done.stdout, done.stderr) == ((folder / "expected.txt").read_text("utf-8"), "")


@pytest.fixture(scope="module")
def json_value():
    evaluator = fnc.load(JSON)

    def value(text):
        result = evaluator.evaluate(text)
        return repr(result["&value"]) if result.ok else None

    return value


@pytest.mark.core
@given(VALUES, st.booleans(), st.sampled_from([None, 0, "\t"]))
def test_json_reads_what_python_writes(json_value, value, ascii_only, indent):
    assert json_value(json.dumps(value, ensure_ascii=ascii_only, indent=indent)) == repr(value)


@pytest.mark.parametrize(
    "text",
    [
        r'"\ud834\udd1e \ud834 \udd1e \/ \\u0041"',
        "[-0, -0.0, 1E2, 1e-2, 1e400]",
        '{"a": 1, "a": 2}',
    ],
)
def test_json_s_corners_are_read_as_python_reads_them(json_value, text):
    assert json_value(text) == repr(json.loads(text))


@pytest.mark.parametrize(
    "text", ["[1,]", "01", "1.", ".5", "+1", "NaN", "'a'", '"\t"', r'"\x"', "{a: 1}", "[1] 2", ""]
)
def test_what_rfc_8259_forbids_is_an_error(json_value, text):
    assert json_value(text) is None


@pytest.mark.skipif(not shutil.which("npm"), reason="npm's files serve as JSON written by others")
def test_json_agrees_with_python_on_the_files_of_npm(json_value):
    files = sorted(Path(os.path.realpath(shutil.which("npm"))).parents[1].rglob("*.json"))
    if not files:
        pytest.skip("this npm is a wrapper, with no files beside it")
    for path in files[:300]:
        text = path.read_text("utf-8-sig")
        try:
            wanted = repr(json.loads(text))
        except ValueError:
            wanted = None
        assert json_value(text) == wanted, path
