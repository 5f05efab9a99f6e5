# cython: boundscheck=False, wraparound=False, initializedcheck=False
"""Finds the line of a place in a text. Rules may ask that at each node, so it is compiled."""

from fnc_runtime.compiled_core import packed


class Lines:
    """Takes a text, and knows the offset at which each of its lines starts."""

    def __init__(self, text: str) -> None:
        starts = [0]
        start = text.find("\n") + 1
        while start:
            starts.append(start)
            start = text.find("\n", start) + 1
        self.starts = packed(starts)
        self.length = len(text)

    def locate(self, index: int) -> tuple[int, int]:
        """Gives the line and the column of an index. One outside the text is at its nearest end."""
        offset = 0 if index < 1 else self.length if index > self.length else index - 1
        low, high = 0, len(self.starts)
        while high - low > 1:
            middle = (low + high) // 2
            if self.starts[middle] <= offset:
                low = middle
            else:
                high = middle
        return low + 1, offset - self.starts[low] + 1

    def start_of(self, line: int) -> int:
        """Gives the offset of a line's start. A line outside the text counts as its nearest."""
        position = min(max(line, 1), len(self.starts)) - 1
        start: int = self.starts[position]
        return start
