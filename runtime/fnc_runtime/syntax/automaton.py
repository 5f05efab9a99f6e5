# cython: boundscheck=False, wraparound=False, initializedcheck=False
"""The table-driven scanner. It is quick only when compiled, but takes linear time on any text."""

from array import array
from bisect import bisect_right
from typing import Any

from fnc_runtime.sources.messages import InputError
from fnc_runtime.syntax import tables

GOES_ON, HOPELESS = -1, -2  # a state accepts nothing, and a later one may, or none can

_CACHED_CODES = 0x3000  # characters below this have their class in an array
_LONGEST_SHARED = 24
_LAST_SLOT = 2**13 - 1
_CHECKPOINT_MASK = 63  # a checkpoint is an offset that has these bits
_ZERO = array("q", [0])


class Automaton:
    """Holds a table of `moves`, in which a state is the offset of its row. All texts share it.

    A row ends with its own number. `verdicts` has, for that number, the rank of the pattern that
    the state accepts, or else GOES_ON or HOPELESS. Of two patterns that tie, the lower rank wins.
    """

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
        for number, groups in enumerate(description["states"]):
            row = [0] * (self.width - 1) + [number]
            for group in groups:
                for column in group[1:]:
                    row[column] = group[0] * self.width
            moves += row
        ranks = description["accepted"]
        if (  # a `Reader` checks no index
            min(*moves, *self.bound_classes) < 0
            or len(ranks) * self.width != len(moves)
            or len(ranks) < 2
            or max(ranks) >= len(scanner["patterns"])
            or max(m for k, m in enumerate(moves, 1) if k % self.width) >= len(moves)
        ):
            raise InputError("error: this evaluator's scanner is damaged; construct it again")
        self.classes = array("i", classes)
        self.moves = array("i", moves)
        self.verdicts = array("i", [HOPELESS, *ranks[1:]])
        self.recent = [""] * (_LAST_SLOT + 1)
        self.recent_hashes = array("i", [0]) * (_LAST_SLOT + 1)
        patterns = scanner["patterns"]
        self.kinds = array("i", [pattern[0] for pattern in patterns])
        self.ignored = array("i", [_is_ignored(scanner, classes, code) for code in range(33)])
        # A literal's text is known beforehand, so it isn't cut from the source.
        literals = {} if scanner["ignore_case"] else scanner["literals"]
        spellings = {kind: text for text, kind in literals.items()}
        self.spellings: list[Any] = [spellings.get(pattern[0]) for pattern in patterns]

    def rare_class(self, code: int) -> int:
        """Gives the column of a character that is too high for the array of classes."""
        return self.bound_classes[bisect_right(self.bounds, code) - 1]

    def cut(self, text: str, start: int, end: int, mixed: int) -> str:
        """Gives a token's text. Most short ones recur, and sharing them makes the tree smaller."""
        if end - start > _LONGEST_SHARED:
            return text[start:end]
        slot = mixed & _LAST_SLOT
        if self.recent_hashes[slot] != mixed:  # it is remembered only if it comes again
            self.recent_hashes[slot] = mixed
            return text[start:end]
        known = self.recent[slot]
        if len(known) != end - start or not text.startswith(known, start, end):
            known = self.recent[slot] = text[start:end]
        return known


def _is_ignored(scanner: dict[str, Any], classes: list[int], code: int) -> bool:
    """Tells whether a character can be passed over with no look at what follows it.

    That is white space with which only a run of white space can begin, as in `%skip /[ \\t]+/`.
    """
    if not chr(code).isspace():
        return False
    states, accepted = scanner["automaton"]["states"], scanner["automaton"]["accepted"]

    def moves(state: int) -> dict[int, int]:
        return {column: target for target, *columns in states[state] for column in columns}

    firsts = moves(1)
    if classes[code] not in firsts:
        return True
    # Whatever goes on with the run must begin just such a run, and so be skipped anyway.
    run = [firsts[classes[code]]]
    for state in run:
        is_blank = accepted[state] >= 0 and scanner["patterns"][accepted[state]][0] == tables.BLANK
        onward = moves(state)
        if not is_blank or onward.keys() != moves(run[0]).keys() or onward.keys() - firsts.keys():
            return False
        run += {*onward.values(), *[firsts[column] for column in onward]}.difference(run)
    return True


class Reader:
    """Runs an automaton on one text. With `verdicts` of its own, it matches only some patterns."""

    def __init__(self, automaton: Automaton, text: str, verdicts: Any = None) -> None:
        self.automaton = automaton
        self.text = text
        self.rank = -1  # of the last match
        self.mixed = 0  # a hash of the characters that it read
        if verdicts is None:
            self.verdicts = self.automaton.verdicts
        elif len(verdicts) == len(self.automaton.verdicts) and verdicts[0] == HOPELESS:
            self.verdicts = verdicts
        else:
            raise ValueError("these verdicts are not this automaton's")
        # The states from which no token ended, at some offsets. Otherwise a string or a comment
        # that is never closed would be read to its end again from each opener inside it.
        self.dead_ends: set[int] = set()

    def longest(self, start: int) -> int:
        """Gives the end of the longest match at an offset, and sets `rank`, to -1 for none."""
        automaton, text = self.automaton, self.text
        width, cached = automaton.width, len(automaton.classes)
        state, rank, end, mixed = width, -1, start, 0
        checkpoint = (start | _CHECKPOINT_MASK) + _CHECKPOINT_MASK + 1
        passed: Any = None  # the checkpoints of a long token, with the state at each
        for offset in range(max(start, 0), len(text)):
            code = ord(text[offset])
            column = automaton.classes[code] if code < cached else automaton.rare_class(code)
            state = automaton.moves[state + column]
            if state == 0:
                break
            mixed = (mixed * 31 + code) & 0xFFFFFF
            verdict = self.verdicts[automaton.moves[state + width - 1]]
            end = offset + 1 if verdict >= 0 else end  # no branch, which C would often mispredict
            rank = verdict if verdict >= 0 else rank
            if verdict < -1:  # HOPELESS, which as a name would be looked up each time
                break
            if offset == checkpoint:
                checkpoint += _CHECKPOINT_MASK + 1
                passed = passed or []
                passed.append(offset * len(automaton.moves) + state)
                if passed[len(passed) - 1] in self.dead_ends:
                    break
        if passed is not None:
            self.dead_ends.update([key for key in passed if key >= end * len(automaton.moves)])
        self.rank, self.mixed = rank, mixed
        return end

    def spelling(self, start: int, end: int) -> Any:
        """Gives the text of the last match, which had these offsets."""
        literal = self.automaton.spellings[self.rank] if self.rank >= 0 else None
        if literal is not None:
            return literal
        return self.automaton.cut(self.text, start, end, self.mixed)

    def scan(self, start: int, count: int, irregular: list[Any]) -> tuple[Any, int]:
        """Gives a batch of up to `count` tokens from the offset on, and the offset after them.

        `irregular` has the patterns that are left to `re`.
        """
        automaton, text = self.automaton, self.text
        length = len(text)
        count = min(count, length - start)
        stored_kinds, stored_indexes = _ZERO * count, _ZERO * count
        kinds, indexes = stored_kinds, stored_indexes  # compiled, views of those arrays
        texts: list[str] = []
        blank, stray = tables.BLANK, tables.STRAY
        is_regular = not irregular
        while start < length and len(texts) < count:
            code = ord(text[start])
            if code <= 32 and automaton.ignored[code] and is_regular:
                start += 1
                continue
            end = self.longest(start)
            if irregular:
                end = self.with_irregular(irregular, start, end)
            if self.rank >= 0:
                kind = automaton.kinds[self.rank]
            else:
                char = text[start]
                kind = blank if char.isspace() else stray
                end = start + 1
            if kind != blank:
                kinds[len(texts)], indexes[len(texts)] = kind, start + 1
                texts.append(self.spelling(start, end))
            start = end
        return (stored_kinds[: len(texts)], texts, stored_indexes[: len(texts)]), start

    def with_irregular(self, irregular: list[Any], start: int, end: int) -> int:
        """Does as `longest`, which has given this end, once `re` has tried its patterns too."""
        for other, match, last_start in irregular:
            found = start <= last_start and match(self.text, start)
            if found and (found.end() > end or (found.end() == end and other < self.rank)):
                self.rank, end = other, found.end()
        return end
