"""The LR driver of -O2 where the core is not compiled. It builds the trees that `Parser` does.

Python pays for each step, so this one reads pieces with no batch of tokens in between, and a
state is its own row of the table.
"""

from collections.abc import Iterator
from typing import Any

from fnc_runtime.syntax.parser import Parser
from fnc_runtime.syntax.pieces import Pieces, Token
from fnc_runtime.syntax.plans import LEAF, ONE, SAME, THREE, TOKEN, TWO, Plan
from fnc_runtime.syntax.shortcuts import Steps
from fnc_runtime.syntax.tables import BLANK, END, Tables

# For a terminal a row has what a shift keeps and the next row, or else one of these.
_REDUCE, _IGNORE, _REFUSE = TOKEN - 1, TOKEN - 2, TOKEN - 3


def first_row(tables: Tables, plans: list[Plan], steps: Steps) -> list[Any]:
    """The initial state, which leads to all the others."""
    width = tables.width
    rows: list[list[Any]] = [[] for _ in range(0, len(steps.actions), width)]
    others = {0: (_REFUSE, None), **{-plan.number: (_REDUCE, plan) for plan in plans[1:]}}
    for number, row in enumerate(rows):
        gotos = number * width + tables.first_nonterminal
        for cell in range(number * width, gotos):
            action = steps.actions[cell]
            row.append((steps.keeps[cell], rows[action // width]) if action > 0 else others[action])
        row += [rows[state // width] for state in steps.actions[gotos : (number + 1) * width]]
        row[BLANK] = (_IGNORE, None)
    return rows[0]


class PieceParser:
    """One parse in progress."""

    def __init__(self, pieces: Pieces, row: list[Any], builder: Parser) -> None:
        self.pieces = pieces
        self.row = row
        self.builder = builder  # has the stacks, and builds the rarer nodes
        self.index = 1
        self.tokens: dict[str | None, Token] = {None: (END, "", 0)}

    def batches(self, text: str) -> Iterator[tuple[list[Any]]]:
        for batch in self.pieces.batches(text):
            yield (batch,)
        yield ([None],)

    def feed(self, batch: list[Any]) -> bool:
        """False on a syntax error."""
        builder, tokens, row, index = self.builder, self.tokens, self.row, self.index
        top = builder.top
        builder.make_room(top + len(batch))
        rows, values, indexes = builder.stored_states, builder.values, builder.indexes
        for piece in batch:
            try:
                kind, text, length = tokens[piece]
            except KeyError:
                kind, text, length = tokens[piece] = self.pieces.token(piece)
            step, target = row[kind]
            while step == _REDUCE:
                how = target.how
                top -= target.drop
                if how == TWO:
                    first, second = values[top + target.first], values[top + target.second]
                    values[top] = (target.number, indexes[top], first, second)
                elif how == THREE:
                    first, second = values[top + target.first], values[top + target.second]
                    third = values[top + target.third]
                    values[top] = (target.number, indexes[top], first, second, third)
                elif how == SAME:
                    values[top] = values[top + target.first]
                elif how in (LEAF, ONE):
                    values[top] = (target.number, indexes[top], values[top + target.first])
                else:
                    if not target.size:
                        builder.make_room(top + len(batch))
                        rows = builder.stored_states
                        rows[top], indexes[top] = row, index
                    values[top] = builder.build(target, top)
                row = rows[top][target.left]
                step, target = row[kind]
            if step >= TOKEN:
                top += 1
                rows[top] = row
                row = target
                if step:
                    indexes[top] = index
                    values[top] = text if step == TOKEN else (step, index, text)
            elif step == _REFUSE:
                return False
            index += length
        builder.top, self.row, self.index = top, row, index
        return True

    def tree(self) -> Any:
        return self.builder.tree()
