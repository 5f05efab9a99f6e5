# cython: wraparound=False, initializedcheck=False
"""The table-driven scanner. It is quick only when compiled, so only the compiled core uses it."""

import re
from array import array
from bisect import bisect_right
from typing import Any

from fnc_runtime.syntax import tables

_CACHED_CODES = 0x3000  # characters below this have their class in an array


class Automaton:
    """A state is the offset of its row in `moves`. The row ends with the rank that it accepts."""

    def __init__(self, scanner: dict[str, Any]) -> None:
        description = scanner["automaton"]
        self.bounds: list[int] = description["bounds"]
        self.bound_classes: list[int] = description["classes"]
        self.width = max(self.bound_classes) + 2
        classes: list[int] = []
        ends = [*self.bounds[1:], _CACHED_CODES]
        for end, character_class in zip(ends, self.bound_classes, strict=True):
            classes += [character_class] * (min(end, _CACHED_CODES) - len(classes))
        moves: list[int] = []
        for groups, accepted in zip(description["states"], description["accepted"], strict=True):
            row = [0] * (self.width - 1) + [accepted]
            for group in groups:
                for column in group[1:]:
                    row[column] = group[0] * self.width
            moves += row
        self.classes = array("i", classes)
        self.moves = array("i", moves)
        patterns = scanner["patterns"]
        self.kinds = array("i", [pattern[0] for pattern in patterns])
        # A literal's text is known beforehand, so it isn't cut from the source.
        literals = {} if scanner["ignore_case"] else scanner["literals"]
        spellings = {kind: text for text, kind in literals.items()}
        self.spellings: list[Any] = [spellings.get(pattern[0]) for pattern in patterns]
        # What no automaton is sure to match as `re` does is left to `re`.
        self.irregular: list[Any] = []
        for rank in scanner["irregular"]:
            self.irregular.append((rank, re.compile(patterns[rank][1]).match))

    def scan(self, text: str, start: int, count: int) -> tuple[Any, int]:
        """Up to `count` tokens from the offset on, and the offset after them."""
        stored_kinds = array("q", [0]) * count
        kinds = stored_kinds  # compiled, a view of that array
        texts: list[str] = []
        indexes: list[int] = []
        classes = self.classes
        moves = self.moves
        width = self.width
        cached = len(classes)
        length = len(text)
        blank, stray = tables.BLANK, tables.STRAY
        while start < length and len(texts) < count:
            state = width
            rank = -1
            end = start
            for offset in range(start, length):
                code = ord(text[offset])
                if code < cached:
                    state = moves[state + classes[code]]
                else:
                    state = moves[state + self.rare_class(code)]
                if state == 0:
                    break
                if moves[state + width - 1] >= 0:
                    rank = moves[state + width - 1]
                    end = offset + 1
            if self.irregular:
                rank, end = self.with_irregular(text, start, rank, end)
            spelling = None
            if rank >= 0:
                kind, spelling = self.kinds[rank], self.spellings[rank]
            else:
                char = text[start]
                kind = blank if char.isspace() else stray
                end = start + 1
            if kind != blank:
                kinds[len(texts)] = kind
                texts.append(text[start:end] if spelling is None else spelling)
                indexes.append(start + 1)
            start = end
        return (stored_kinds[: len(texts)], texts, indexes), start

    def rare_class(self, code: int) -> int:
        return self.bound_classes[bisect_right(self.bounds, code) - 1]

    def with_irregular(self, text: str, start: int, rank: int, end: int) -> tuple[int, int]:
        for other, match in self.irregular:
            found = match(text, start)
            if found and (found.end() > end or (found.end() == end and other < rank)):
                rank, end = other, found.end()
        return rank, end
