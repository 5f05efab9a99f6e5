"""The scanner: the longest match wins, then a literal, then the earlier pattern."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from itertools import accumulate
from typing import Any

from fnc_runtime import compiled_core
from fnc_runtime.sources.lazy import lazy_property
from fnc_runtime.syntax.automaton import Automaton, Reader
from fnc_runtime.syntax.nested import NestedComment
from fnc_runtime.syntax.pieces import Pieces, folding
from fnc_runtime.syntax.tables import BLANK, END, STRAY

# The kinds, texts and source indexes of some tokens. The last batch ends with END.
Batch = tuple[Sequence[int], list[str], Sequence[int]]

BATCH_SIZE = 2048


class Scanner:
    """Takes a scanner's description, and cuts texts into tokens in the quickest of three ways."""

    def __init__(self, description: dict[str, Any]) -> None:
        self._description = description
        self._literals: dict[str, int] = description["literals"]

    def batches(self, text: str, start: int = 0) -> Iterator[Batch]:
        """Gives the tokens of a text from an offset on, some thousands at a time, and then END."""
        last: Any = None
        for batch in self._plainest_way(text, start) if start else self._quickest_way(text):
            if last:
                yield last
            last = batch
        last = last or ([], [], [])
        kinds, texts, indexes = last
        kinds.append(END)  # a batch of its own would slow a short text down by a tenth
        texts.append("")
        indexes.append(len(text) + 1)
        yield last

    @lazy_property
    def _quickest_way(self) -> Callable[[str], Iterator[Batch]]:
        if self._description["master"] and not compiled_core.is_compiled():
            return self.by_master_pattern
        return self._plainest_way

    @property
    def _plainest_way(self) -> Callable[..., Iterator[Batch]]:
        return self.by_automaton if self._description["automaton"] else self.by_each_pattern

    def by_automaton(self, text: str, start: int = 0) -> Iterator[Batch]:
        """Scans by the table, from an offset on."""
        irregular, reader = (
            self._irregular and self.with_last_starts(text),
            Reader(self.automaton, text),
        )
        while start < len(text):
            batch, start = reader.scan(start, BATCH_SIZE, irregular)
            yield batch

    @lazy_property
    def _irregular(self) -> list[Any]:
        """Gives the patterns that no automaton is sure to match as `re` does, with their ranks."""
        return [(rank, self._matcher(rank)) for rank in self._description["irregular"]]

    def _matcher(self, rank: int) -> Callable[[str, int], re.Match[str] | None]:
        kind, pattern = self._description["patterns"][rank]
        for nested, opening, closing in self._description.get("nested", ()):
            if nested == rank:
                comment = NestedComment(opening, closing)
                return comment.closed if kind == BLANK else comment.unclosed
        return re.compile(pattern).match

    def with_last_starts(self, text: str) -> list[Any]:
        """Gives each irregular pattern's rank, its `match`, and the last offset worth trying.

        A pattern that must end in `*/`, say, is not tried past the last `*/` of the text.
        """
        endings = dict(self._description.get("endings", ()))
        return [(rank, match, text.rfind(endings.get(rank, ""))) for rank, match in self._irregular]

    @lazy_property
    def automaton(self) -> Automaton:
        """Gives the automaton, if the description has one."""
        return Automaton(self._description)

    def by_master_pattern(self, text: str) -> Iterator[Batch]:
        """Scans with one alternation, which needs patterns that have a suitable order."""
        if any(char in text for char in self._description.get("beyond_master", "")):
            yield from self.by_automaton(text)
            return
        token = cache(self.pieces.token)
        index = 1
        for batch in self.pieces.batches(text):
            kinds, texts, lengths = zip(*map(token, batch), strict=True)
            *indexes, index = accumulate(lengths, initial=index)
            yield list(kinds), list(texts), indexes
        yield from self.by_automaton(text, index - 1) if index <= len(text) else ()

    @lazy_property
    def pieces(self) -> Pieces:
        """Gives what `by_master_pattern` cuts the text with."""
        return Pieces(self._description)

    def by_each_pattern(self, text: str, start: int = 0) -> Iterator[Batch]:
        """Scans with any patterns, by trying them all at each place."""
        last_starts = {rank: last for rank, _, last in self.with_last_starts(text)}
        patterns = [
            (kind, self._matcher(rank), last_starts.get(rank, len(text)))
            for rank, (kind, _) in enumerate(self._description["patterns"])
        ]
        while start < len(text):
            kinds: list[int] = []
            texts, indexes = [], []
            while start < len(text) and len(kinds) < BATCH_SIZE:
                best, end = STRAY, start
                for kind, match, last_start in patterns:
                    found = start <= last_start and match(text, start)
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
        spellings = map(folding(self._description), texts)
        return list(map(self._literals.get, spellings, kinds))
