"""What the driver does for each production: the shapes of the nodes, or the rules to call."""

from typing import Any

from fnc_runtime.support import UNSET
from fnc_runtime.syntax.tables import Tables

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
CALL = 10  # no node: the production's rules are evaluated at once
EMPTY_CALL = 11  # the same, for a production with no symbols

# What a call can be given of an entry of the stack.
VALUE, INDEX, END_INDEX, INHERITED = range(4)

FATHER, CONTEXT = 2, 3

# What a shift keeps of its token. A positive number is a production: the token becomes its node.
NOTHING = 0
TOKEN = -1


class Call:
    """Tells the driver how to call the function with this number, while it parses.

    Each argument is a part of an entry of the stack, with that entry's offset. The first three
    also have fields of their own, which the compiled core reads faster.
    """

    def __init__(self, number: int, arguments: list[list[int]]) -> None:
        self.number = number
        self.arguments = arguments
        self.count = len(arguments)
        padded = [*arguments, [0, 0], [0, 0], [0, 0]]
        self.first_part, self.first = padded[0]
        self.second_part, self.second = padded[1]
        self.third_part, self.third = padded[2]


class Reduction:
    """Tells the driver how to build one production's node."""

    def __init__(self, tables: Tables, number: int, how: int, fields: list[int]) -> None:
        self.number = number
        self.size = tables.sizes[number]
        self.left = tables.left_sides[number]
        self.drop = self.size - 1
        self.how = how
        self.fields = fields  # offset k in the right side for a son or a text, ~k for an index
        self.first, self.second, self.third = [*fields, 0, 0, 0][:3]
        self.blank: list[Any] = []  # a compact node, with all but its index and its fields
        self.links: list[tuple[int, int]] = []  # each son's offset, and its context
        self.call: Any = None


def cell_reductions(tables: Tables, counted: bool = False, linked: bool = False) -> list[Reduction]:
    """Gives those of the report's trees, whose nodes may count evaluations and know a father."""
    how = LINKED_NODES if linked else NODES if counted else CELLS
    return [
        Reduction(tables, number, SAME if number in tables.simple else how, [])
        for number in range(len(tables.sizes))
    ]


def compact_reductions(
    tables: Tables, layouts: list[dict[str, Any]], linked: bool
) -> list[Reduction]:
    """Reductions for the compiled evaluator's trees, which hold only what the rules read."""
    reductions = []
    # A skipped part may stand for any non-terminal, and be given its inherited attributes.
    skipped: dict[str, Any] = {"slots": max(layout.get("slots", 0) for layout in layouts)}
    for number, layout in enumerate([skipped, *layouts]):
        fields, slots = layout.get("fields", []), layout.get("slots", 0)
        how = LINKED_FIELDS if linked else FIELDS
        if "same" in layout:
            how, fields = SAME, [layout["same"]]
        elif how == FIELDS and not slots and tables.sizes[number] and len(fields) <= 3:
            if fields in ([], [0]):
                how = LEAF
            elif min(fields) >= 0:
                how = LEAF + len(fields)
        reduction = Reduction(tables, number, how, fields)
        reduction.blank = [number, 0, *[None, 0] * linked, *[None] * len(fields), *[UNSET] * slots]
        reduction.links = [(offset, context) for offset, context in layout.get("sons", [])]
        reductions.append(reduction)
    return reductions


def early_reductions(tables: Tables, early: dict[str, Any]) -> list[Reduction]:
    """Gives the reductions that build no tree, but leave each symbol's attributes on the stack."""
    reductions = [Reduction(tables, 0, EMPTY_CALL, [])]
    for number, step in enumerate(early["reductions"], 1):
        if "same" in step:
            reductions.append(Reduction(tables, number, SAME, [step["same"]]))
            continue
        texts = [offset for part, offset in step["arguments"] if part == VALUE]
        reduction = Reduction(tables, number, CALL if tables.sizes[number] else EMPTY_CALL, texts)
        reduction.call = Call(step["function"], step["arguments"])
        reductions.append(reduction)
    return reductions
