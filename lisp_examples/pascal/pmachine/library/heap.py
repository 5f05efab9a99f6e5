"""`new` and `dispose`."""

from typing import NoReturn

from ..errors import RunError
from ..program import NIL, WORD
from .memory import MIB, Memory
from .references import References

FIRST_ARENA = MIB // 4


class Heap:
    """Hands out addresses in rising order, and goes back for freed ones when the arena runs out.

    An address is thus reused as late as possible, and until then a dangling pointer is known.
    """

    def __init__(self, memory: Memory, references: References) -> None:
        self.memory = memory
        self.references = references
        self.sizes: dict[int, int] = {}  # of the live variables, by address
        self.tags: dict[int, tuple[int, ...]] = {}  # the variants that new was given
        self.start = self.next = self.gap_end = len(memory.cells)
        self.ceiling = memory.globals + memory.limits.heap
        self.gaps: list[tuple[int, int]] = []

    def new(self, size: int, tags: tuple[int, ...] = ()) -> int:
        # The spare word gives empty records addresses of their own.
        room = size + WORD
        if self.next + room > self.gap_end:
            self._find_gap(room)
        address = self.next
        self.next += room
        self.sizes[address] = size
        if tags:
            self.tags[address] = tags
        return address

    def dispose(self, address: int, tags: tuple[int, ...] = ()) -> None:
        if address == NIL:
            raise RunError("dispose is given a nil pointer")
        if address not in self.sizes:
            raise RunError("dispose is given a pointer whose variable is already disposed of")
        if self.tags.pop(address, ()) != tags:
            raise RunError("dispose does not name the same variants as new did")
        size = self.sizes.pop(address)
        if holder := self.references.holder(address, size):
            raise RunError(f"dispose removes a variable that {holder} refers to")
        self.memory.clear(address, size)

    def bad_pointer(self, address: int) -> NoReturn:
        if address == NIL:
            raise RunError("a nil pointer is followed")
        raise RunError("a pointer is used after its variable was disposed of")

    def whole_variable(self, address: int) -> int:
        if address in self.tags:
            raise RunError("a record that new made for given variants is used as a whole")
        return address

    def _find_gap(self, room: int) -> None:
        if not self._take_gap(room):
            self._sweep(room)
            if not self._take_gap(room):
                self._exhausted()

    def _take_gap(self, room: int) -> bool:
        while self.gaps:
            self.next, self.gap_end = self.gaps.pop()
            if self.next + room <= self.gap_end:
                return True
        return False

    def _sweep(self, room: int) -> None:
        """List the free gaps, growing the arena so that sweeps stay rare."""
        gaps, free = [], self.start
        for address in sorted(self.sizes):
            if address - free >= room:
                gaps.append((free, address))
            free = address + self.sizes[address] + WORD
        cells = self.memory.cells
        usable = sum(end - start for start, end in gaps) + len(cells) - free
        arena = len(cells) - self.start
        end = len(cells)
        if usable < max(arena // 2, room):
            end = max(end, min(end + max(arena, room, FIRST_ARENA), self.ceiling))
        if usable + end - len(cells) < arena // 64:
            self._exhausted()  # it would spend its time sweeping
        cells += [self.memory.blank] * (end - len(cells))
        self.gaps = [(free, end), *reversed(gaps)]

    def _exhausted(self) -> NoReturn:
        limit = self.memory.limits.heap / MIB
        raise RunError(f"the heap is full: the limit is {limit:g} MiB (see --heap)")
