"""Texts, places in them, and messages with a caret."""

import re
from collections.abc import Iterable
from typing import Any, NamedTuple
from unicodedata import combining, east_asian_width

from fnc_runtime.sources.lazy import lazy_property
from fnc_runtime.sources.lines import Lines

_SHOWN_WIDTH = 120


Where = int | tuple[int, int]  # a source index; or a span, as its index and the one just after it


class _Fields(NamedTuple):
    line: int
    column: int
    severity: str
    text: str
    file: str
    source_line: str = ""
    notes: tuple[str, ...] = ()


class Message(_Fields):
    """Is an error or a warning, at a line and a column that count from 1. `str` displays it.

    One that was filed on a span has `end_line` and `end_column`, just after its last character.
    They are not among the fields of the tuple, which callers may unpack.
    """

    end_line: int | None = None
    end_column: int | None = None

    def __str__(self) -> str:
        heading = f"{visible(self.file)}:{self.line}:{self.column}: {self.labelled_text()}"
        shown, margin = excerpt(self.source_line, self.column)
        picture = [shown, margin + self.marker()] if shown.strip() else []
        return "\n".join([heading, *("    " + line for line in picture), *self.indented_notes()])

    def _replace(self, /, **changes: Any) -> "Message":
        changed = super()._replace(**changes)
        vars(changed).update(vars(self))
        return changed

    def marker(self) -> str:
        """Gives a caret, or a row of them as wide as the part of the span that is shown."""
        if self.end_column is None:
            return "^"
        end = self.end_column - 1 if self.end_line == self.line else len(self.source_line)
        end = min(end, _first_shown(self.column) + _SHOWN_WIDTH)
        under = margin_under(visible(self.source_line[self.column - 1 : end]))
        return under.replace(" ", "^").rstrip() or "^"

    def labelled_text(self) -> str:
        """Gives the severity and the text, safe for a terminal. Further lines are indented."""
        return f"{self.severity}: " + "\n  ".join(map(visible, self.text.split("\n")))

    def indented_notes(self) -> list[str]:
        """Gives the notes as the lines that are shown below the message."""
        return ["  " + visible(line) for note in self.notes for line in note.split("\n")]


class Source:
    """Is a named text. An index into it counts characters from 1, as `source-index` does."""

    fault: tuple[int, str] | None = None  # why it is not to be parsed, with the index of the cause

    def __init__(self, name: str, text: str, doubts: Iterable[tuple[int, str]] = ()) -> None:
        self.name = name
        self.text = text
        self.doubts = tuple(doubts)  # warnings about how the file was read, each with its index

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_lines"}

    @lazy_property
    def lines(self) -> list[str]:
        """Gives the lines, without their ends."""
        return self.text.replace("\r\n", "\n").split("\n")

    @lazy_property
    def _lines(self) -> Lines:
        return Lines(self.text)

    def line_of(self, index: int) -> int:
        """Gives the number of the line that an index is on."""
        return self._lines.locate(index)[0]

    def locate(self, index: int) -> tuple[int, int]:
        """Gives the line and the column of an index. One outside the text is at its nearest end."""
        return self._lines.locate(index)

    def index(self, line: int, column: int) -> int:
        """Gives the index of a line and a column. One outside the text is at its nearest end."""
        if line > len(self.lines):
            return len(self.text) + 1
        if line < 1:
            return 1
        return self._lines.start_of(line) + min(max(column, 1), len(self.lines[line - 1]) + 1)

    def message(self, index: Where, severity: str, text: str, notes: Iterable[str] = ()) -> Message:
        """Gives a message at an index, or on a span."""
        line, column = self.locate(index if isinstance(index, int) else index[0])
        shown = self.lines[line - 1]
        message = Message(line, column, severity, text, self.name, shown, tuple(notes))
        if not isinstance(index, int):
            message.end_line, message.end_column = self.locate(index[1])
        return message


class FncError(Exception):
    """Is the base of the errors that FNC/ERN raises. Its text is fit to show to a user."""

    exit_status = 1


class InputError(FncError):
    """Is raised for wrong usage, or for a file that can't be read."""

    exit_status = 2


def excerpt(line: str, column: int) -> tuple[str, str]:
    """Gives the part of a line to show, and the blank margin that leads to the column below it."""
    start = _first_shown(column)
    opening = "..." if start else ""
    closing = "..." if len(line) > start + _SHOWN_WIDTH else ""
    shown = opening + visible(line[start : start + _SHOWN_WIDTH]) + closing
    return shown, margin_under(opening + visible(line[start : column - 1]))


def _first_shown(column: int) -> int:
    return 0 if column <= _SHOWN_WIDTH - 10 else column - _SHOWN_WIDTH // 2


def visible(text: str) -> str:
    """Gives the text without the control characters that a terminal would obey."""
    return re.sub(r"[\x00-\x08\x0a-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]", "\ufffd", text)


def margin_under(text: str) -> str:
    """Gives white space that is as wide as the text on a terminal."""
    return "".join(
        "\t" if char == "\t" else "" if combining(char) else " " * _width(char) for char in text
    )


def _width(char: str) -> int:
    return 2 if east_asian_width(char) in "WF" else 1


def in_words(items: Iterable[str], conjunction: str = "and") -> str:
    """Joins one or more items as in "a, b and c"."""
    *others, last = items
    return f"{', '.join(others)} {conjunction} {last}" if others else last


def counted(number: int, noun: str) -> str:
    """Gives a number and its noun, as in "1 argument" or "2 arguments"."""
    return f"{number} {noun}" + ("" if number == 1 else "s")


def closest(name: str, candidates: Iterable[str]) -> str | None:
    """Gives the candidate that `name` is most likely a misspelling of, or None."""
    from difflib import SequenceMatcher

    def likeness(candidate: str) -> float:
        written, meant = (text.strip('&<>%"').lower() for text in (name, candidate))
        if sorted(written) == sorted(meant) or meant in (f"h.{written}", f"s.{written}"):
            return 0.95
        return SequenceMatcher(None, written, meant).ratio()

    best = max(sorted(set(candidates) - {name}), key=likeness, default=None)
    return best if best is not None and likeness(best) >= 0.66 else None


def suggestion(name: str, candidates: Iterable[str]) -> str:
    """Gives "; did you mean ...?" to end a message about an unknown name, or ""."""
    meant = closest(name, candidates)
    return f"; did you mean {meant}?" if meant else ""
