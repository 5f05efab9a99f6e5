"""The scanner: the longest match wins, then a literal, then the earlier pattern."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import accumulate
from typing import Any

from fnc_runtime import core
from fnc_runtime.syntax.automaton import Automaton
from fnc_runtime.syntax.tables import BLANK, END, STRAY

# The kinds, texts and source indexes of some tokens. The last batch ends with END.
Batch = tuple[Sequence[int], list[str], Sequence[int]]

BATCH_SIZE = 2048


class _Kinds(dict[str, int]):
    """The kind of each token's text, worked out when it is first met."""

    def __init__(self, description: dict[str, Any]) -> None:
        super().__init__(description["literals"])
        self._match: Any = re.compile(description["master"]).match
        self._group_kinds: list[int] = description["group_kinds"]
        self._in_any_case = description["literals"] if description["ignore_case"] else {}

    def __missing__(self, text: str) -> int:
        kind: int = self._group_kinds[self._match(text).lastindex]
        if self._in_any_case:
            kind = self._in_any_case.get(text.lower(), kind)
        self[text] = kind
        return kind


class Scanner:
    def __init__(self, description: dict[str, Any]) -> None:
        self._description = description
        self._literals: dict[str, int] = description["literals"]
        self._ignore_case: bool = description["ignore_case"]

    def batches(self, text: str) -> Iterator[Batch]:
        if core.is_compiled() and self._description["automaton"]:
            yield from self.by_automaton(text)
        elif self._description["master"]:
            yield from self.by_master_pattern(text)
        else:
            yield from self.by_each_pattern(text)
        yield [END], [""], [len(text) + 1]

    def by_automaton(self, text: str) -> Iterator[Batch]:
        start = 0
        while start < len(text):
            batch, start = self._automaton.scan(text, start, BATCH_SIZE)
            yield batch

    @cached_property
    def _automaton(self) -> Automaton:
        return Automaton(self._description)

    def by_master_pattern(self, text: str) -> Iterator[Batch]:
        """With one alternation, ordered so that its first match is the longest."""
        splitter = re.compile(self._description["splitter"])
        count = max(BATCH_SIZE, len(text) // 128)  # each batch copies the rest of the text
        index = 1
        kinds = _Kinds(self._description)
        while text:
            parts = splitter.split(text, count)
            text = parts.pop()
            for columns in range(splitter.groups + 1, 3, -1):  # a pattern's own groups
                del parts[columns - 1 :: columns]
            del parts[::3]  # leaves each token, with the blanks before it
            indexes = list(accumulate(map(len, parts), initial=index))
            index, texts = indexes[-1], parts[1::2]
            yield list(map(kinds.__getitem__, texts)), texts, indexes[1::2]

    def by_each_pattern(self, text: str) -> Iterator[Batch]:
        """For any patterns, by trying them all at each place."""
        patterns = [(kind, re.compile(p).match) for kind, p in self._description["patterns"]]
        start = 0
        while start < len(text):
            kinds: list[int] = []
            texts, indexes = [], []
            while start < len(text) and len(kinds) < BATCH_SIZE:
                best, end = STRAY, start
                for kind, match in patterns:
                    found = match(text, start)
                    if found and found.end() > end:
                        best, end = kind, found.end()
                if end == start:
                    best, end = BLANK if text[start].isspace() else STRAY, start + 1
                kinds.append(best)
                texts.append(text[start:end])
                indexes.append(start + 1)
                start = end
            yield self._with_literals(texts, kinds), texts, indexes

    def _with_literals(self, texts: list[str], kinds: Iterable[int]) -> list[int]:
        spellings = map(str.lower, texts) if self._ignore_case else texts
        return list(map(self._literals.get, spellings, kinds))
