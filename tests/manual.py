"""Reads a Markdown page and does what it shows. The convention is stated in test_manual.py."""

import os
import re
import shlex
import shutil
import subprocess
import sys
import textwrap
from typing import NamedTuple

from tests.helpers import EXAMPLES

_FENCE = re.compile(r"^( *)(```+)([^`\n]*)\n(.*?)^\1\2 *$", re.MULTILINE | re.DOTALL)
_NOT_RUN = re.compile(r"\b(?:pipx? install|uv |git clone|cd |scripts/\w)|--watch|\.ci/run")
_PROGRAMS = {"python": "", "fnc": "-m fnc", "hy": "-m hy", "pygmentize": "-m pygments"}


class Block(NamedTuple):
    line: int
    language: str
    file: str | None
    sketch: bool
    text: str


def blocks(page):
    for fence in _FENCE.finditer(page):
        language, *words = fence[3].split() or [""]
        file = next((word[5:] for word in words if word.startswith("file=")), None)
        text = re.sub(rf"(?m)^{fence[1]}", "", fence[4])
        yield Block(page.count("\n", 0, fence.start()) + 1, language, file, "sketch" in words, text)


def matches(shown, output):
    """Blanks at the end of a line or of the output don't count, and `...` stands for anything."""
    pattern = "".join(
        r"(?:.*\n)*" if line.strip() == "..." else re.escape(line).replace(r"\.\.\.", ".*") + "\n"
        for line in _lines(shown)
    )
    return re.fullmatch(pattern, "".join(line + "\n" for line in _lines(output))) is not None


def _lines(text):
    return [line.rstrip() for line in text.rstrip().splitlines()]


def patched(text, diff):
    for hunk in filter(str.strip, re.split(r"(?m)^@@.*\n", diff)):
        lines = hunk.splitlines()
        assert all(line[:1] in ("", " ", "+", "-") for line in lines), f"not a diff:\n{hunk}"
        old, new = ("".join(f"\n{s[1:]}" for s in lines if s[:1] != sign) + "\n" for sign in "+-")
        assert f"\n{text}".count(old) == 1, f"these lines aren't in the file just once:{old}"
        text = f"\n{text}".replace(old, new)[1:]
    return text


class Reader:
    """Someone who follows a page from top to bottom, in a scratch folder."""

    def __init__(self, scratch):
        self.home = self.folder = scratch / "home"
        leftovers = shutil.ignore_patterns("__pycache__", "run_eval.hy")
        shutil.copytree(EXAMPLES, self.home / EXAMPLES.name, ignore=leftovers)
        programs = scratch / "bin"
        programs.mkdir()
        for name, arguments in _PROGRAMS.items():
            script = f'#!/bin/sh\nexec {shlex.quote(sys.executable)} {arguments} "$@"\n'
            (programs / name).write_text(script)
            (programs / name).chmod(0o755)
        self.environment = {
            **os.environ,
            "PATH": f"{programs}{os.pathsep}{os.environ['PATH']}",
            "PYTHONUNBUFFERED": "1",  # so that messages and results come in a terminal's order
            "PYTHONUTF8": "1",
        }

    def follow(self, page, name="page"):
        for block in blocks(page):
            try:
                self._take(block)
            except AssertionError as failure:
                raise AssertionError(f"{name}:{block.line}: {failure}") from None

    def _take(self, block):
        if block.sketch:
            return
        if block.file:
            path = self.folder / block.file
            path.parent.mkdir(parents=True, exist_ok=True)
            is_edit = block.language == "diff"
            text = patched(path.read_text("utf-8"), block.text) if is_edit else block.text
            path.write_text(text, "utf-8")
        elif block.language == "console":
            before, *steps = re.split(r"(?m)^\$ ((?:.*\\\n)*.*)\n", block.text)
            assert not before, "a console block starts with a $ command"
            for command, shown in zip(steps[::2], steps[1::2], strict=True):
                self._command(command, shown)
        elif block.language == "pycon":
            examples = self.home / ".examples"
            examples.write_text(block.text, "utf-8")
            self._command(f"python -m doctest -o ELLIPSIS {shlex.quote(str(examples))}", "")
        elif block.language == "ag":
            grammars = (_code(path.read_text("utf-8")) for path in self.home.rglob("*.ag"))
            excerpt = _code(block.text)
            assert any(excerpt in grammar for grammar in grammars), "this is in no grammar"
        elif block.language in ("sh", "bash", "shell"):
            for line in _lines(block.text):
                assert _NOT_RUN.search(line) or line[:1] in "#", f"this could be run: {line}"

    def _command(self, command, shown):
        if move := re.fullmatch(r"cd (\S+)\s*(#.*)?", command):
            self.folder = self.folder / move[1]
            assert self.folder.is_dir(), f"there is no folder {move[1]}"
            return
        assert not _NOT_RUN.search(command), f"this belongs in a sh block: {command}"
        done = subprocess.run(
            command,
            shell=True,
            cwd=self.folder,
            env=self.environment,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            timeout=300,
        )
        report = f"$ {command}\nshown:\n{_indented(shown)}printed:\n{_indented(done.stdout)}"
        assert matches(shown, done.stdout), report
        assert bool(done.returncode) == ("error:" in shown), f"status {done.returncode}: {report}"


def _code(grammar):
    """The words of a grammar, without its `*` comments."""
    return " ".join(re.sub(r"(?m)^\*.*", "", grammar).split())


def _indented(text):
    return textwrap.indent(text, "    ")
