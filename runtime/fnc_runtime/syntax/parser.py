# cython: wraparound=False, initializedcheck=False
"""The LR driver. As it reduces, it builds the tree, or evaluates the rules and builds none."""

from collections.abc import Sequence
from typing import Any

from fnc_runtime.compiled_core import packed
from fnc_runtime.data.cells import Node, Symbol, SymbolCache, cons
from fnc_runtime.support import SKIPPED_PRODUCTION
from fnc_runtime.syntax.reductions import (
    CALL,
    CELLS,
    EMPTY_CALL,
    LEAF,
    LINKED_FIELDS,
    LINKED_NODES,
    ONE,
    SAME,
    THREE,
    TWO,
    Call,
    Reduction,
)
from fnc_runtime.syntax.shortcuts import Steps
from fnc_runtime.syntax.tables import BLANK, SETTLE

_LONGEST_REMEMBERED = 32  # characters of a converted text
_MOST_REMEMBERED = 4096


class Parser:
    """Is one parse in progress.

    Its stack is four lists side by side, in which the entries above `top` are stale: each entry has
    a value, a source index, an end, and in `states` the state below it. `actions[state + kind]` is
    the next state if it is positive, and minus a production if it is negative. `keeps[state +
    kind]` says what a shift saves of its token: nothing, its text, or a whole leaf node.

    If the reductions are calls, a value is a symbol's synthesized attributes. A fifth list then
    has the inherited ones, for the non-terminals that begin just after each entry.
    """

    def __init__(self, reductions: list[Reduction], steps: Steps) -> None:
        self.actions, self.keeps = steps.actions, steps.keeps
        self.noting_indexes = steps.noting_indexes
        self.noting_ends = False
        self.reductions = reductions
        self.symbols = SymbolCache() if reductions[SKIPPED_PRODUCTION].how < LEAF else None
        self.top = 0
        self.state = 0
        self.stored_states = packed([0])
        self.states = self.stored_states  # compiled, a view of that array
        self.values: list[Any] = [None]
        self.indexes: list[int] = [1]
        self.ends: list[int] = [0]  # 0 for an entry that has no text
        self.node_ends: dict[int, list[int]] | None = None  # if set, the ends are noted there too
        self.inherited: list[Any] = [None]
        self.functions: list[Any] = []  # those that the calls name
        self.parts = [self.values, self.indexes, self.ends, self.inherited]
        # `definitions[openings[state + kind]]` gives the inherited attributes, if any are needed.
        self.openings, self.definitions = steps.openings, steps.definitions
        # `functions[conversions[kind]]` turns a token's text into its value, if anything does.
        self.conversions = steps.conversions
        self.converted_texts: dict[int, dict[str, Any]] = {}
        # For error recovery: the stack entries that hold damaged text, with their marks.
        self.damage: list[tuple[int, int]] = [(-1, 0)]
        self.damaged_nodes: dict[int, tuple[Any, int]] = {}

    def feed(
        self, token_kinds: Sequence[int], texts: list[str], token_starts: Sequence[int]
    ) -> bool:
        """Parses a batch of tokens, and tells whether it got through them with no syntax error."""
        kinds, starts = packed(token_kinds), packed(token_starts)
        top = self.top
        self.make_room(top + len(texts))
        actions, keeps, reductions, symbols = (
            self.actions,
            self.keeps,
            self.reductions,
            self.symbols,
        )
        states, values, indexes = self.states, self.values, self.indexes
        state, noting_ends, noting_indexes = self.state, self.noting_ends, self.noting_indexes
        inherits, converts = bool(self.definitions), len(self.conversions) > 1
        damaged = self.damage[len(self.damage) - 1][0]
        for position in range(len(texts)):
            kind = kinds[position]
            action = actions[state + kind]
            while action < 0:
                reduction = reductions[-action]
                how = reduction.how
                top -= reduction.drop
                if how == CALL:
                    values[top] = self.called(reduction.call, top)
                elif how == TWO:
                    values[top] = (
                        reduction.number,
                        indexes[top],
                        values[top + reduction.first],
                        values[top + reduction.second],
                    )
                elif how == ONE:
                    values[top] = (reduction.number, indexes[top], values[top + reduction.first])
                elif how == LEAF:
                    values[top] = (reduction.number, indexes[top], values[top])
                elif how == THREE:
                    values[top] = (
                        reduction.number,
                        indexes[top],
                        values[top + reduction.first],
                        values[top + reduction.second],
                        values[top + reduction.third],
                    )
                elif how == SAME:
                    values[top] = values[top + reduction.first]
                else:
                    if not reduction.size:
                        self.make_room(top + len(texts))
                        states = self.states
                        states[top], indexes[top] = state, starts[position]
                        if inherits:
                            self.hand_down(state + kind, top - 1)
                    values[top] = self.build(reduction, top)
                if noting_ends:
                    self.note_ends(reduction, top, 0)
                if top <= damaged:
                    damaged = self.mark(top, 0)
                state = actions[states[top] + reduction.left]
                action = actions[state + kind]
            if action:
                if inherits:
                    self.hand_down(state + kind, top)
                top += 1
                states[top] = state
                kept = keeps[state + kind]
                state = action
                if kept:
                    text = texts[position]
                    if noting_indexes:
                        indexes[top] = starts[position]
                    if noting_ends:
                        self.ends[top] = starts[position] + len(text) if text else 0
                    if converts and self.conversions[kind]:
                        text = self.converted(self.conversions[kind], text)
                    if kept > 0:
                        reduction = reductions[kept]
                        if reduction.how == LEAF:
                            values[top] = (reduction.number, indexes[top], text)
                        else:
                            values[top] = text
                            values[top] = self.called(reduction.call, top)
                        if noting_ends:
                            self.note_ends(reduction, top, 0)
                    elif symbols is None:
                        values[top] = text
                    else:
                        values[top] = cons(symbols[text], cons(indexes[top], None))
            elif kind != BLANK and kind != SETTLE:
                return False
        self.top, self.state = top, state
        return True

    def make_room(self, top: int) -> None:
        """Lengthens the stack so that it has an entry at `top`."""
        if top >= len(self.values):
            more = top + 1
            self.stored_states = self.stored_states + packed([0]) * more
            self.states = self.stored_states
            self.values += [None] * more
            self.indexes += [0] * more
            self.ends += [0] * more
            self.inherited += [None] * more

    def called(self, call: Call, top: int) -> Any:
        """Gives the value of a call whose offsets count from the entry at `top`."""
        function, parts = self.functions[call.number], self.parts
        if call.count == 0:
            return function()
        part = parts[call.first_part]
        first = part[top + call.first]
        if call.count == 1:
            return first if function is None else function(first)
        part = parts[call.second_part]
        second = part[top + call.second]
        if call.count == 2:
            return function(first, second)
        if call.count == 3:
            part = parts[call.third_part]
            return function(first, second, part[top + call.third])
        arguments = []
        for kind, offset in call.arguments:
            part = parts[kind]
            arguments.append(part[top + offset])
        return function(*arguments)

    def converted(self, function: int, text: str) -> Any:
        """Gives a function's value for a token's text. Short texts recur, as keys and names do."""
        if len(text) > _LONGEST_REMEMBERED:
            return self.functions[function](text)
        known = self.converted_texts.get(function)
        if known is None:
            known = self.converted_texts[function] = {}
        value = known.get(text)
        if value is None:
            value = self.functions[function](text)
            kind = type(value)  # any other value may be changed, or told from its like by `eq`
            if len(known) < _MOST_REMEMBERED and (kind is str or kind is int or kind is Symbol):
                known[text] = value
        return value

    def hand_down(self, cell: int, top: int) -> None:
        """Gives the entry at `top` the inherited attributes of what the table's cell begins."""
        opening = self.openings[cell]
        if opening:
            self.inherited[top] = self.called(self.definitions[opening], top)

    def build(self, reduction: Reduction, top: int) -> Any:
        """Gives the node for the entries from `top` on, in whatever shape the reduction has."""
        if reduction.how < LEAF:
            return self.build_cells(reduction, top)
        if reduction.how == EMPTY_CALL:
            return self.called(reduction.call, top)
        return self.build_fields(reduction, top, self.indexes[top])

    def build_cells(self, reduction: Reduction, top: int) -> Any:
        """Gives the node for the entries from `top` on, as the report's cells."""
        values = self.values
        sons = None
        for offset in range(reduction.size - 1, -1, -1):
            sons = cons(values[top + offset], sons)
        rest = cons(self.indexes[top], cons(None, sons))
        if reduction.how == CELLS:
            return cons(reduction.number, rest)
        node = Node(reduction.number, rest)
        if reduction.how == LINKED_NODES:
            for offset in range(reduction.size):
                son = values[top + offset]
                if type(son) is Node:
                    son.father = node
                    son.position = offset + 1
        return node

    def build_fields(self, reduction: Reduction, top: int, index: int) -> Any:
        """Gives the node for the entries from `top` on, as a compact one that begins at `index`."""
        values, indexes = self.values, self.indexes
        node = reduction.blank[:]  # a list that grows would be left with room to spare
        node[1], position = index, 2
        if reduction.how == LINKED_FIELDS:
            position = 4
            for offset, context in reduction.links:
                son = values[top + offset]
                son[2], son[3] = node, context  # FATHER and CONTEXT
        for offset in reduction.fields:
            node[position] = values[top + offset] if offset >= 0 else indexes[top + ~offset]
            position += 1
        return tuple(node) if position == len(node) and reduction.how != LINKED_FIELDS else node

    def note_ends(self, reduction: Reduction, top: int, end: int) -> None:
        """Notes where the new node at `top` and its sons end: at `end`, or with its last token."""
        ends, indexes = self.ends, self.indexes
        if not end:
            for son in range(top, top + reduction.size):
                end = max(end, ends[son])
        if reduction.how != SAME and self.node_ends is not None:
            noted = [end or indexes[top]]
            for son in range(top, top + reduction.size):
                noted.append(ends[son] or indexes[son])
            self.node_ends[id(self.values[top])] = noted
        ends[top] = end

    def mark(self, top: int, marks: int) -> int:
        """Gives the entry at `top` these marks of damage, and those of the entries it replaced."""
        while self.damage[len(self.damage) - 1][0] >= top:
            marks |= self.damage.pop()[1]
        self.damage.append((top, marks))
        self.damaged_nodes[id(self.values[top])] = (self.values[top], marks)
        return top

    def push(self, text: str, index: int, end: int = 0) -> None:
        """Puts a token on the stack. With `reduce`, this builds a tree that needs no parsing."""
        value = text if self.symbols is None else cons(self.symbols[text], cons(index, None))
        self.top += 1
        self.make_room(self.top)
        self.values[self.top] = value
        self.indexes[self.top], self.ends[self.top] = index, end

    def reduce(self, production: int, index: int, end: int = 0) -> None:
        """Replaces the top entries by a node of the production, which begins at the index."""
        reduction = self.reductions[production]
        self.top = top = self.top + 1 - reduction.size
        self.make_room(top)
        if reduction.how >= LEAF:  # before the first son's index goes: in a term it is its own
            self.values[top] = self.build_fields(reduction, top, index)
        self.indexes[top] = index
        if reduction.how == SAME:
            self.values[top] = self.values[top + reduction.first]
        elif reduction.how < LEAF:
            self.values[top] = self.build_cells(reduction, top)
        if self.noting_ends:
            self.note_ends(reduction, top, end)

    def skip(self, popped: int, nonterminal: int, index: int, end: int) -> None:
        """Replaces `popped` entries by a node of the non-terminal that stands for skipped text."""
        self.top -= popped
        below = self.states[self.top + 1] if popped else self.state
        end = end or max(self.ends[self.top + 1 : self.top + 1 + popped], default=0)
        self.reduce(SKIPPED_PRODUCTION, self.indexes[self.top + 1] if popped else index, end)
        self.states[self.top] = below
        self.state = self.actions[below + nonterminal]

    def tree(self) -> Any:
        """Gives the tree, once END has been fed."""
        return self.values[1]
