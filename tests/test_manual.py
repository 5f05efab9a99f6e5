"""Runs what the manual shows, and compares the output.

README.md and docs/tutorial.md are run, and so is any page of docs/ that holds this line:

    <!-- Run by tests/test_manual.py -->

A page is followed from top to bottom, in a scratch folder that holds a copy of lisp_examples/.
The words after a block's opening fence say what is done with it:

    console          Each `$ command` is run by the shell, with `python`, `fnc` and `hy` at hand.
                     The lines below it are its output and its messages, in which `...` stands for
                     any text, or, alone on a line, for any lines. The command must fail if those
                     lines show `error:`, and succeed if not. `$ cd DIR`, alone, lasts.
    ag file=NAME     The block is saved as that file. So is a block in any other language.
    diff file=NAME   The file is edited: `-` lines go, `+` lines come, and lines that start with
                     a space tell where. A line `@@` parts two edits.
    ag               An excerpt: it must stand in some .ag file of the folder, `*` comments and
                     white space aside.
    pycon            Run as a doctest.
    sh               Not run, so it holds only what a test must not run: `pip install`,
                     `git clone`, `cd`, `scripts/...`, `.ci/run`, and anything with `--watch`.
    LANGUAGE sketch  Left alone, like a block in any language not named above.
"""

import re

import pytest

from tests.helpers import ROOT
from tests.manual import Reader, matches, patched

MARK = "<!-- Run by tests/test_manual.py -->"
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
RUN_PAGES = [
    page
    for page in PAGES
    if page.name in ("README.md", "tutorial.md") or MARK in page.read_text("utf-8")
]


@pytest.mark.parametrize("page", RUN_PAGES, ids=lambda page: page.name)
def test_a_page_does_what_it_shows(page, tmp_path):
    Reader(tmp_path).follow(page.read_text("utf-8"), page.name)


def test_files_edits_and_folders_last_from_block_to_block(tmp_path):
    reader = Reader(tmp_path)
    reader.follow(
        "```text file=a/b.txt\none\ntwo\n```\n"
        "- an item\n\n  ```diff file=a/b.txt\n   one\n  -two\n  +three\n  ```\n"
        "```console\n$ cd a\n$ cp b.txt \\\n  c.txt\n$ cat c.txt\none\nthree\n```\n"
    )
    assert (reader.home / "a" / "c.txt").read_text() == "one\nthree\n"


@pytest.mark.parametrize(
    ("block", "complaint"),
    [
        ("console\n$ echo 1\n2", "printed:\n    1"),
        ("console\n$ echo 1 >&2", "printed:\n    1"),
        ("console\n$ false", "status 1"),
        ("console\n$ echo error: x\nerror: x", "status 0"),
        ("console\n$ pip install hy", "belongs in a sh block"),
        ("sh\nfnc run g.ag source.txt", "this could be run"),
        ("ag\n<N> = <L> , <L> ;", "in no grammar"),
        ("pycon\n>>> 1 + 1\n3", "Failed example"),
    ],
)
def test_a_page_that_is_wrong_is_told_where(block, complaint, tmp_path):
    with pytest.raises(AssertionError, match=f"(?s)^page:2: .*{re.escape(complaint)}"):
        Reader(tmp_path).follow(f"Text.\n```{block}\n```\n")


def test_three_dots_stand_for_text_or_for_lines():
    assert matches("a ... d\n...\nz\n", "a b c d  \nx\ny\nz\n\n")
    assert matches("...\nz\n", "z\n")
    assert not matches("a ... d\n", "a b\nc d\n")
    assert not matches("...\nz\n", "z\ny\n")


def test_an_edit_must_name_one_place():
    assert patched("a\nb\nab\n", "-a\n+c\n@@\n ab\n+d\n") == "c\nb\nab\nd\n"
    with pytest.raises(AssertionError, match="just once"):
        patched("a\nb\na\n", " a\n+c\n")
