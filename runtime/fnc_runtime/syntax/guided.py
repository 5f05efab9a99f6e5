# cython: wraparound=False
"""The ordinary tokens of a `%contextual` text, scanned quickly. `contextual.py` reads the rest."""

from collections.abc import Callable
from typing import Any

from fnc_runtime.syntax import tables
from fnc_runtime.syntax.automaton import Reader
from fnc_runtime.syntax.trial import Stacks


class Guide:
    """Scans with a trial stack. `choose` gives the reader for a stack, or None if it has none.

    `words` are the kinds of the literals that must not end in the middle of a word.
    """

    def __init__(
        self, stacks: Stacks, choose: Callable[[int], Reader | None], words: frozenset[int]
    ) -> None:
        self.readers: dict[int, Any] = {}  # what `choose` has given
        self.stacks = stacks
        self.choose = choose
        self.words = words
        self.outcomes: dict[int, int] = {}  # of `stacks.after`, under a key that is quicker
        self.width = stacks.tables.width

    def scan(self, offset: int, stack: int, batch: tuple[Any, ...], count: int) -> tuple[int, int]:
        """Lengthens a batch to `count` tokens, and gives the offset and the stack after them.

        It stops before the end of the text, and before any token that needs a second look.
        """
        kinds, texts, starts = batch
        blank, first_terminal = tables.BLANK, tables.FIRST_TERMINAL
        while len(texts) < count:
            reader = self.readers.get(stack)
            if reader is None:
                reader = self.readers[stack] = self.choose(stack)
                if reader is None:
                    break
            text, kind, start, end = reader.text, blank, offset, offset
            while kind == blank and end < len(text):
                start = end
                end = reader.longest(start)
                char = text[start]
                if reader.rank >= 0:
                    kind = reader.automaton.kinds[reader.rank]
                elif char.isspace():
                    end = start + 1
                else:
                    break
            if kind < first_terminal:
                break
            if end < len(text) and kind in self.words:
                char = text[end]
                if char.isalnum() or char == "_" or ord(char) > 127:
                    break
            following = self.outcomes.get(stack * self.width + kind)
            if following is None:
                following = self.stacks.after(stack, kind)
                self.outcomes[stack * self.width + kind] = following
            if following < 0:
                break
            kinds.append(kind)
            texts.append(reader.spelling(start, end))
            starts.append(start + 1)
            offset, stack = end, following
        self.readers.pop(stack, None)  # a second look may show that another one fits it better
        return offset, stack
