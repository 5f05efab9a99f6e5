# cython: wraparound=False, initializedcheck=False
"""The LR driver, which builds the tree as it reduces."""

from collections.abc import Sequence
from typing import Any

from fnc_runtime.cells import Node, SymbolCache, cons
from fnc_runtime.core import packed
from fnc_runtime.support import SKIPPED_PRODUCTION, UNSET
from fnc_runtime.syntax.shortcuts import without_simple_reductions
from fnc_runtime.syntax.tables import BLANK, SETTLE, Tables

# How a production's node is built.
SAME = 0  # no node: one of the sons stands for its father
CELLS = 1  # (production source-index attributes son ...)
NODES = 2  # the same, starting with a Node
LINKED_NODES = 3  # the same, and each son knows its father and its position
LEAF = 4  # (production, source index, the first symbol's node or text)
ONE = 5  # (production, source index, field)
TWO = 6
THREE = 7
FIELDS = 8  # a tuple of any size, or a list if it has slots
LINKED_FIELDS = 9  # [production, source index, father, context, field ..., slot ...]

FATHER, CONTEXT = 2, 3


class Plan:
    """What to do when a production is reduced."""

    def __init__(self, tables: Tables, number: int, how: int, fields: list[int]) -> None:
        self.number = number
        self.size = tables.sizes[number]
        self.left = tables.left_sides[number]
        self.drop = self.size - 1
        self.how = how
        self.fields = fields  # offset k in the right side for a son or a text, ~k for an index
        self.first, self.second, self.third = [*fields, 0, 0, 0][:3]
        self.slots: list[Any] = []
        self.links: list[tuple[int, int]] = []  # each son's offset, and its context


def cell_plans(tables: Tables, counted: bool = False, linked: bool = False) -> list[Plan]:
    """Plans for the report's trees, whose nodes may count evaluations and know their fathers."""
    how = LINKED_NODES if linked else NODES if counted else CELLS
    return [
        Plan(tables, number, SAME if number in tables.simple else how, [])
        for number in range(len(tables.sizes))
    ]


def compact_plans(tables: Tables, layouts: list[dict[str, Any]], linked: bool) -> list[Plan]:
    """Plans for the compiled evaluator's trees, which hold only what the rules read."""
    plans = []
    # A skipped part may stand for any non-terminal, and be given its inherited attributes.
    skipped: dict[str, Any] = {"slots": max(layout.get("slots", 0) for layout in layouts)}
    for number, layout in enumerate([skipped, *layouts]):
        fields, slots = layout.get("fields", []), layout.get("slots", 0)
        how = LINKED_FIELDS if linked else FIELDS
        if "same" in layout:
            how, fields = SAME, [layout["same"]]
        elif how == FIELDS and not slots and 1 <= len(fields) <= 3 and min(fields) >= 0:
            how = LEAF if fields == [0] else LEAF + len(fields)
        plan = Plan(tables, number, how, fields)
        plan.slots = [UNSET] * slots
        plan.links = [(offset, context) for offset, context in layout.get("sons", [])]
        plans.append(plan)
    return plans


def driver_actions(tables: Tables, plans: list[Plan]) -> Sequence[int]:
    """The table for a `Parser` with these plans."""
    simple = {plan.number for plan in plans if plan.how == SAME and plan.size == 1}
    actions: Sequence[int] = packed(without_simple_reductions(tables, simple))
    return actions


def read_tokens(tables: Tables, plans: list[Plan]) -> Sequence[int]:
    """For each column, whether any node takes that token's text or place. Few take a comma's."""
    read = [plans[SKIPPED_PRODUCTION].how < LEAF] * tables.width
    for number, symbols in tables.right_sides().items():
        for field in (0, *plans[number].fields) if symbols else ():
            read[symbols[field if field >= 0 else ~field]] = True
    flags: Sequence[int] = packed(read)
    return flags


class Parser:
    """One parse in progress. Entries above `top` in the three stacks are stale."""

    def __init__(self, actions: Sequence[int], plans: list[Plan], read: Sequence[int]) -> None:
        self.actions = packed(actions)
        self.read = packed(read)
        self.plans = plans
        self.symbols = SymbolCache() if plans[SKIPPED_PRODUCTION].how < LEAF else None
        self.top = 0
        self.stored_states = packed([0])
        self.states = self.stored_states  # compiled, a view of that array
        self.values: list[Any] = [None]
        self.indexes: list[int] = [1]
        # For error recovery: the stack entries that hold damaged text, with their marks.
        self.damage: list[tuple[int, int]] = [(-1, 0)]
        self.damaged_nodes: dict[int, tuple[Any, int]] = {}

    def feed(
        self, token_kinds: Sequence[int], texts: list[str], token_starts: Sequence[int]
    ) -> bool:
        """Parse these tokens. False on a syntax error."""
        kinds, starts = packed(token_kinds), packed(token_starts)
        top = self.top
        self.make_room(top + len(texts))
        actions, plans, read, symbols = self.actions, self.plans, self.read, self.symbols
        states, values, indexes = self.states, self.values, self.indexes
        state = states[top]  # kept here until the next shift
        damaged = self.damage[len(self.damage) - 1][0]
        for position in range(len(texts)):
            kind = kinds[position]
            action = actions[state + kind]
            while action < 0:
                plan = plans[-action]
                how = plan.how
                top -= plan.drop
                if how == LEAF:
                    values[top] = (plan.number, indexes[top], values[top])
                elif how == TWO:
                    values[top] = (
                        plan.number,
                        indexes[top],
                        values[top + plan.first],
                        values[top + plan.second],
                    )
                elif how == ONE:
                    values[top] = (plan.number, indexes[top], values[top + plan.first])
                elif how == THREE:
                    values[top] = (
                        plan.number,
                        indexes[top],
                        values[top + plan.first],
                        values[top + plan.second],
                        values[top + plan.third],
                    )
                elif how == SAME:
                    values[top] = values[top + plan.first]
                else:
                    if not plan.size:
                        states[top - 1] = state
                        self.make_room(top + len(texts))
                        states = self.states
                        indexes[top] = starts[position]
                    values[top] = self.build(plan, top)
                if top <= damaged:
                    damaged = self.mark(top, 0)
                state = actions[states[top - 1] + plan.left]
                action = actions[state + kind]
            if action:
                states[top] = state
                top += 1
                state = action
                if read[kind]:
                    indexes[top] = starts[position]
                    if symbols is None:
                        values[top] = texts[position]
                    else:
                        values[top] = cons(symbols[texts[position]], cons(indexes[top], None))
            elif kind != BLANK and kind != SETTLE:
                return False
        self.top = top
        states[top] = state
        return True

    def make_room(self, top: int) -> None:
        if top >= len(self.values):
            more = top + 1
            self.stored_states = self.stored_states + packed([0]) * more
            self.states = self.stored_states
            self.values += [None] * more
            self.indexes += [0] * more

    def build(self, plan: Plan, top: int) -> Any:
        return self.build_cells(plan, top) if plan.how < LEAF else self.build_fields(plan, top)

    def build_cells(self, plan: Plan, top: int) -> Any:
        values = self.values
        sons = None
        for offset in range(plan.size - 1, -1, -1):
            sons = cons(values[top + offset], sons)
        rest = cons(self.indexes[top], cons(None, sons))
        if plan.how == CELLS:
            return cons(plan.number, rest)
        node = Node(plan.number, rest)
        if plan.how == LINKED_NODES:
            for offset in range(plan.size):
                son = values[top + offset]
                if type(son) is Node:
                    son.father = node
                    son.position = offset + 1
        return node

    def build_fields(self, plan: Plan, top: int) -> Any:
        values, indexes = self.values, self.indexes
        node: list[Any] = [plan.number, indexes[top]]
        if plan.how == LINKED_FIELDS:
            node += (None, 0)
            for offset, context in plan.links:
                values[top + offset][FATHER] = node
                values[top + offset][CONTEXT] = context
        for offset in plan.fields:
            node.append(values[top + offset] if offset >= 0 else indexes[top + ~offset])
        if plan.how != LINKED_FIELDS and not plan.slots:
            return tuple(node)
        node += plan.slots
        return node

    def mark(self, top: int, marks: int) -> int:
        """Give the entry at `top` these marks, and those of the entries that it replaced."""
        while self.damage[len(self.damage) - 1][0] >= top:
            marks |= self.damage.pop()[1]
        self.damage.append((top, marks))
        self.damaged_nodes[id(self.values[top])] = (self.values[top], marks)
        return top

    def push(self, value: Any, index: int) -> None:
        """With `reduce`, builds a tree that needs no parsing."""
        self.top += 1
        self.make_room(self.top)
        self.values[self.top] = value
        self.indexes[self.top] = index

    def reduce(self, production: int, index: int) -> None:
        """Replace the top entries by a node that begins at the index."""
        plan = self.plans[production]
        self.top = top = self.top + 1 - plan.size
        self.make_room(top)
        self.indexes[top] = index
        same = plan.how == SAME
        self.values[top] = self.values[top + plan.first] if same else self.build(plan, top)

    def skip(self, popped: int, nonterminal: int, index: int) -> None:
        """Replace the top entries by a node that stands for skipped text."""
        self.top -= popped
        self.reduce(SKIPPED_PRODUCTION, self.indexes[self.top + 1] if popped else index)
        self.states[self.top] = self.actions[self.states[self.top - 1] + nonterminal]

    def tree(self) -> Any:
        """The result, once END has been fed."""
        return self.values[1]
