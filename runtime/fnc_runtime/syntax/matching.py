"""The longest match at one place, among only some of a scanner's patterns."""

import re
from array import array
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import Any

from fnc_runtime.sources.lazy import lazy_property
from fnc_runtime.syntax.automaton import GOES_ON, HOPELESS, Reader
from fnc_runtime.syntax.scanner import Scanner
from fnc_runtime.syntax.tables import BLANK

NO_MATCH = -1  # in place of a kind


class Selection:
    """Holds what it takes to match only the patterns of some kinds of token."""

    def __init__(self, ranks: frozenset[int], verdicts: Any, significant: str) -> None:
        self.ranks = ranks
        self.verdicts = verdicts
        # Passes at once over white space that none of the patterns can begin with.
        self.blanks: Any = re.compile(rf"[^\S{re.escape(significant)}]*").match


class Patterns:
    """Takes a scanner and its description, and makes the selections, which all texts share."""

    def __init__(self, scanner: Scanner, description: dict[str, Any]) -> None:
        self.scanner = scanner
        self.description = description
        self.kinds: list[int] = [kind for kind, _ in description["patterns"]]
        self._selections: dict[frozenset[int], Selection] = {}

    def of(self, kinds: frozenset[int]) -> Selection:
        """Gives the selection of the patterns of these kinds."""
        selection = self._selections.get(kinds)
        if selection is None:
            ranks = frozenset(rank for rank, kind in enumerate(self.kinds) if kind in kinds)
            starts = self.description.get("blank_starts", ())
            significant = "".join(blanks for rank, blanks in starts if rank in ranks)
            selection = Selection(ranks, self._verdicts(ranks), significant)
            self._selections[kinds] = selection
        return selection

    def _verdicts(self, ranks: frozenset[int]) -> Any:
        if not self.description["automaton"]:
            return None
        wanted = sum(1 << rank for rank in ranks)
        verdicts = array("i")
        for accepted, ahead in zip(self._accepted, self._ahead, strict=True):
            otherwise = GOES_ON if ahead & wanted else HOPELESS
            verdicts.append(min(ranks.intersection(accepted), default=otherwise))
        return verdicts

    @lazy_property
    def _accepted(self) -> list[list[int]]:
        """Gives, for each state, the ranks of all the patterns that end there."""
        automaton = self.description["automaton"]
        accepted = [[rank] if rank >= 0 else [] for rank in automaton["accepted"]]
        for state, *ranks in automaton.get("ties", ()):
            accepted[state] = ranks
        return accepted

    @lazy_property
    def _ahead(self) -> list[int]:
        """Gives, for each state, a bit for each pattern that ends there or further on."""
        ahead = [sum(1 << rank for rank in ranks) for ranks in self._accepted]
        sources: list[list[int]] = [[] for _ in ahead]
        for state, groups in enumerate(self.description["automaton"]["states"]):
            for target, *_ in groups:
                sources[target].append(state)
        pending = list(range(len(ahead)))
        while pending:
            target = pending.pop()
            for state in sources[target]:
                if ahead[target] & ~ahead[state]:
                    ahead[state] |= ahead[target]
                    pending.append(state)
        return ahead


class Matcher:
    """Matches selections of the patterns in one text."""

    def __init__(self, patterns: Patterns, text: str) -> None:
        self.patterns = patterns
        self.text = text
        self._irregular = patterns.scanner.with_last_starts(text)
        self._readers: dict[Selection, Reader] = {}

    def reader(self, selection: Selection) -> Reader:
        """Gives what runs the automaton for a selection, which must have verdicts."""
        if selection not in self._readers:
            automaton = self.patterns.scanner.automaton
            self._readers[selection] = Reader(automaton, self.text, selection.verdicts)
        return self._readers[selection]

    def is_regular(self, selection: Selection) -> bool:
        """Tells whether the automaton alone matches all of a selection's patterns."""
        others = (rank for rank, _, _ in self._irregular)
        return selection.verdicts is not None and selection.ranks.isdisjoint(others)

    def longest(self, selection: Selection, start: int) -> tuple[int, int]:
        """Gives the kind and the end of the best match at an offset. The kind may be NO_MATCH."""
        rank, end = -1, start
        if selection.verdicts is not None:
            reader = self.reader(selection)
            end = reader.longest(start)
            rank = reader.rank
        for other, match, last_start in self._irregular:
            found = other in selection.ranks and start <= last_start and match(self.text, start)
            if found and (found.end() > end or (found.end() == end and other < rank)):
                rank, end = other, found.end()
        return self.patterns.kinds[rank] if rank >= 0 else NO_MATCH, end

    def comments(self, tokens: Iterable[tuple[int, int]]) -> dict[int, list[str]]:
        """Takes the span of each token that has text, and of END, in order.

        It gives the comments before each token that has some, by the token's source index.
        """
        found = {}
        for (_, gap), (index, _) in pairwise([(1, 1), *tokens]):
            if comments := list(self._skipped(gap - 1, index - 1)):
                found[index] = comments
        return found

    def _skipped(self, offset: int, limit: int) -> Iterator[str]:
        skips = self.patterns.of(frozenset([BLANK]))
        while (offset := skips.blanks(self.text, offset).end()) < limit:
            end = max(self.longest(skips, offset)[1], offset + 1)
            if not self.text[offset:end].isspace():
                yield self.text[offset:end]
            offset = end
