"""Lay basic blocks out as Python's `if` and `while`, whatever the jumps between them.

A jump sets `at` to its target. A block is written where the last jump to it has been written,
under `if at == ...` when control may also get there bound for another block. Each strongly
connected set of blocks becomes a `while True`. Code from structured statements needs few such
tests, and the assignments to `at` that no test reads are left out.
"""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

# Python refuses 100 levels of indentation, and 20 nested loops.
DEEPEST_INDENT = 40
DEEPEST_LOOP = 14


class Line(NamedTuple):
    text: str
    source_line: int = 0
    indent: int = 0


@dataclass
class Block:
    """Runs its lines, then goes to its only target, or to the one that `choice` numbers."""

    lines: list[Line] = field(default_factory=list)
    targets: list[int] = field(default_factory=list)
    choice: Line = field(default=Line(""))


# For each block, the number of jumps to it that control may have taken to get here.
Pending = Counter[int]


class _Region:
    """A routine, or the body of a loop, cut into parts: single blocks and inner loops."""

    def __init__(
        self, blocks: dict[int, Block], members: set[int], heads: set[int], depth: int
    ) -> None:
        self.heads = heads
        self.depth = depth
        self.exits: Pending = Counter()
        edges = {
            member: [to for to in blocks[member].targets if to in members and to not in heads]
            for member in sorted(members)
        }
        self.part = _strong_components(edges)
        self.looping = {member for member in members if member in edges[member]}
        # For each part, the jumps into it from the other parts.
        self.entries: dict[frozenset[int], Pending] = {p: Counter() for p in self.part.values()}
        for member, targets in edges.items():
            for target in targets:
                if member not in self.part[target]:
                    self.entries[self.part[target]][target] += 1

    def is_left_by(self, target: int) -> bool:
        return target in self.heads or target not in self.part

    def ready(self, pending: Pending) -> list[int]:
        """The entries of the first part to which no jump remains to be written."""
        for target in sorted(pending):
            if self.is_left_by(target):
                return [target]
            entries = self.entries[self.part[target]]
            if entries <= pending:
                return sorted(entries)
        return []


def lay_out(blocks: dict[int, Block], entries: list[int], indent: int) -> list[Line]:
    """With several entries, the caller must have set `at` to one of them."""
    writer = _Writer(blocks)
    region = _Region(blocks, set(blocks), set(), 0)
    for entry in entries:
        region.entries[region.part[entry]][entry] += 1
    writer.sequence(region, Counter(entries), indent)
    for target, index in writer.jumps:
        if target not in writer.tested:
            writer.lines[index] = writer.lines[index]._replace(text="pass")
    return _without_needless_pass(writer.lines)


class _Writer:
    def __init__(self, blocks: dict[int, Block]) -> None:
        self.blocks = blocks
        self.lines: list[Line] = []
        self.jumps: list[tuple[int, int]] = []
        self.tested: set[int] = set()

    def write(self, text: str, indent: int, source_line: int = 0) -> None:
        self.lines.append(Line(text, source_line, indent))

    def guard(self, targets: list[int], among: Iterable[int], indent: int) -> None:
        self.tested.update(targets, among)
        test = f"== {targets[0]}" if len(targets) == 1 else f"in {set(targets)}"
        self.write(f"if at {test}:", indent)

    def sequence(self, region: _Region, pending: Pending, indent: int) -> Pending:
        """Write all that `pending` alone leads to, and give the jumps that remain."""
        while entries := region.ready(pending):
            taken = Counter({entry: pending.pop(entry) for entry in entries})
            if not pending:
                pending = self.part(region, taken, indent)
                continue
            self.guard(entries, pending, indent)
            write = self.sequence if indent < DEEPEST_INDENT else self.part
            pending.update(write(region, taken, indent + 1))
        return pending

    def part(self, region: _Region, taken: Pending, indent: int) -> Pending:
        first = min(taken)
        if first in region.heads:
            self.write("continue", indent)
        elif first not in region.part:
            region.exits.update(taken)
            self.write("break", indent)
        elif len(region.part[first]) > 1 or first in region.looping:
            return self.loop(region, set(region.part[first]), set(taken), indent)
        else:
            return self.block(region, first, indent)
        return Counter()

    def loop(self, outer: _Region, members: set[int], heads: set[int], indent: int) -> Pending:
        if outer.depth == DEEPEST_LOOP:
            heads = members  # every jump starts this loop again, so it has no inner ones
        region = _Region(self.blocks, members, heads, outer.depth + 1)
        self.write("while True:", indent)
        pending: Pending = Counter()
        for head in sorted(heads):
            if len(heads) > 1:
                self.guard([head], pending, indent + 1)
            pending.update(self.block(region, head, indent + 1 + (len(heads) > 1)))
            if len(heads) > 1:
                self.tested.update(pending)
        self.sequence(region, pending, indent + 1)
        return region.exits

    def block(self, region: _Region, start: int, indent: int) -> Pending:
        block = self.blocks[start]
        self.lines += [line._replace(indent=indent + line.indent) for line in block.lines]
        choice, targets = block.choice, block.targets
        if len(targets) < 2:
            return self.jump(targets[0], indent) if targets else Counter()
        if len(targets) == 2:
            self.write(f"if {choice.text}:", indent, choice.source_line)
            pending = self.arm(region, targets[1], indent + 1)
            self.write("else:", indent)
            return pending + self.arm(region, targets[0], indent + 1)
        self.write(f"arm = {choice.text}", indent, choice.source_line)
        return self.arms(region, list(enumerate(targets)), indent)

    def arms(self, region: _Region, arms: list[tuple[int, int]], indent: int) -> Pending:
        if len(arms) == 1:
            return self.arm(region, arms[0][1], indent)
        middle = len(arms) // 2
        self.write(f"if arm < {arms[middle][0]}:", indent)
        pending = self.arms(region, arms[:middle], indent + 1)
        self.write("else:", indent)
        return pending + self.arms(region, arms[middle:], indent + 1)

    def arm(self, region: _Region, target: int, indent: int) -> Pending:
        pending = self.jump(target, indent)
        return self.sequence(region, pending, indent) if indent < DEEPEST_INDENT else pending

    def jump(self, target: int, indent: int) -> Pending:
        self.jumps.append((target, len(self.lines)))
        self.write(f"at = {target}", indent)
        return Counter([target])


def _without_needless_pass(lines: list[Line]) -> list[Line]:
    kept: list[Line] = []
    for line, following in zip(lines, [*lines[1:], Line("", indent=-1)], strict=True):
        alone = following.indent < line.indent and (not kept or kept[-1].indent < line.indent)
        if line.text != "pass" or alone:
            kept.append(line)
    return kept


def _strong_components(edges: dict[int, list[int]]) -> dict[int, frozenset[int]]:
    """Kosaraju's algorithm, without recursion."""
    finished: list[int] = []
    seen: set[int] = set()
    path = [(-1, iter(edges))]
    while path:
        node = next((to for to in path[-1][1] if to not in seen), None)
        if node is None:
            finished.append(path.pop()[0])
        else:
            seen.add(node)
            path.append((node, iter(edges[node])))
    sources: dict[int, list[int]] = {node: [] for node in edges}
    for node, targets in edges.items():
        for target in targets:
            sources[target].append(node)
    components: dict[int, frozenset[int]] = {}
    for root in reversed(finished[:-1]):
        if root in seen:
            seen.remove(root)
            members = [root]
            for member in members:
                fresh = seen.intersection(sources[member])
                seen -= fresh
                members += fresh
            components.update(dict.fromkeys(members, frozenset(members)))
    return components
