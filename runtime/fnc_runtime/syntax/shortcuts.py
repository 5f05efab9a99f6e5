"""The tables that the driver follows: the grammar's, less the steps that a tree doesn't need."""

from collections.abc import Container, Sequence
from typing import Any, NamedTuple

from fnc_runtime.compiled_core import packed
from fnc_runtime.syntax.reductions import CALL, LEAF, NOTHING, SAME, TOKEN, Call, Reduction
from fnc_runtime.syntax.tables import FIRST_TERMINAL, SETTLE, Tables

_GROWTH = 3  # the table may become this many times as large; what is left is reduced as usual
_WORK = 1_000_000  # entries read, for the same end: a chain of n productions costs n ** 4


class Steps(NamedTuple):
    """Holds the tables that a `Parser` follows."""

    actions: Sequence[int]
    keeps: Sequence[int]
    noting_indexes: bool = True
    openings: Sequence[int] = packed([0])
    definitions: list[Any] = []  # noqa: RUF012 (it is never changed)
    conversions: Sequence[int] = packed([0])


def every_step(tables: Tables) -> Steps:
    """Gives the grammar's own steps, under which each token is put on the stack."""
    return Steps(packed(tables.actions), packed([TOKEN]) * len(tables.actions))


def fewest_steps(tables: Tables, reductions: list[Reduction], with_ends: bool) -> Steps:
    """Gives steps that build the same tree sooner, whose ends may have to be noted.

    They serve only for a text with no error, since recovery needs to see each token on the stack.
    """
    keeps_all = with_ends or reductions[0].how < LEAF
    row = [TOKEN] * tables.width if keeps_all else _kept_tokens(tables, reductions, [0])
    actions, keeps, _ = _shortened(tables, reductions, row)
    return Steps(packed(actions), packed(keeps))


def early_steps(tables: Tables, reductions: list[Reduction], early: dict[str, Any]) -> Steps:
    """Gives the fewest steps for reductions that evaluate the rules, as `early` describes them."""
    row = [TOKEN] * tables.width if early["places"] else _kept_tokens(tables, reductions, [])
    for kind in early["texts"]:
        row[kind] = TOKEN
    actions, keeps, origins = _shortened(tables, reductions, row)
    definitions: list[Any] = [None]
    openings = [0] * len(actions)
    for definition in early["definitions"]:
        for state, *kinds in definition["cells"]:
            for kind in kinds:
                openings[state * tables.width + kind] = len(definitions)
        definitions.append(Call(definition["function"], definition["arguments"]))
    openings[len(tables.actions) :] = [openings[origin] for origin in origins]
    definitions = definitions if early["definitions"] else []
    conversions = [0] * tables.width if early["conversions"] else [0]
    for kind, function in early["conversions"]:
        conversions[kind] = function
    return Steps(
        packed(actions),
        packed(keeps),
        early["places"],
        packed(openings),
        definitions,
        packed(conversions),
    )


def _shortened(
    tables: Tables, reductions: list[Reduction], kept: list[int]
) -> tuple[list[int], list[int], list[int]]:
    """Takes a row of `keeps`. It gives `actions`, `keeps`, and where each added cell came from."""
    simple = {
        reduction.number
        for reduction in reductions
        if reduction.how == SAME and reduction.size == 1
    }
    actions, origins = _without_simple_reductions(tables, simple)
    keeps = kept * (len(actions) // tables.width)
    _fuse_leaves(tables, reductions, actions, keeps)
    return actions, keeps, origins


def _kept_tokens(tables: Tables, reductions: list[Reduction], always: list[int]) -> list[int]:
    """Gives a row of `keeps`. A token is dropped, as most commas are, if no reduction takes it.

    Every reduction takes the symbols at the offsets in `always`.
    """
    keeps = [NOTHING] * tables.width
    for number, symbols in tables.right_sides().items():
        for field in (*always, *reductions[number].fields) if symbols else ():
            keeps[symbols[field if field >= 0 else ~field]] = TOKEN
    return keeps


def _fuse_leaves(
    tables: Tables, reductions: list[Reduction], actions: list[int], keeps: list[int]
) -> None:
    """Where a token can only be a whole production, shift and reduce in one step."""
    terminals = tables.first_nonterminal
    leaves = {
        state: reduction
        for state in range(0, len(tables.actions), tables.width)
        if (reduction := reductions[-actions[state + SETTLE]]).size == 1
        and reduction.how in (LEAF, CALL, SAME)
    }
    is_safe: dict[tuple[int, int], bool] = {}
    for below in range(0, len(actions), tables.width) if leaves else ():
        for cell in range(below + FIRST_TERMINAL, below + terminals):
            if (shifted := actions[cell]) in leaves:
                reduced = actions[below + leaves[shifted].left]
                if (shifted, reduced) not in is_safe:  # %nonassoc may have forbidden a token
                    is_safe[shifted, reduced] = all(
                        actions[shifted + k] for k in range(terminals) if actions[reduced + k]
                    )
                if is_safe[shifted, reduced]:
                    actions[cell] = reduced
                    if leaves[shifted].how != SAME:
                        keeps[cell] = leaves[shifted].number


def _without_simple_reductions(
    tables: Tables, simple: Container[int]
) -> tuple[list[int], list[int]]:
    """Gives `tables.actions` with rows added, as in Pager's construction, and their cells' origins.

    After a non-terminal, a chain of simple productions leads through several states. They are
    merged into one, which does for each token what the end of its chain would do.
    """
    actions, width = list(tables.actions), tables.width
    merged: dict[tuple[int, ...], int] = {}
    exits = {  # for each old state, the left sides of the simple productions that it reduces
        state: sorted(
            {tables.left_sides[-a] for a in set(actions[state : state + width]) if -a in simple}
        )
        for state in range(0, len(actions), width)
    }
    shortcuts: dict[int, int] = {}
    origins: list[int] = []
    below = work = 0
    while below < len(actions) and work < _WORK:
        for cell in range(below + tables.first_nonterminal, below + width):
            if not actions[cell] or not exits[actions[cell]] or work >= _WORK:
                continue
            chain = [actions[cell]]
            for state in chain:
                chain += [s for left in exits[state] if (s := actions[below + left]) not in chain]
            key = (*chain, *[actions[below + left] for state in chain for left in exits[state]])
            work += len(key)
            if key not in merged and len(actions) < _GROWTH * len(tables.actions):
                work += len(chain) * width
                row = _merged_row(tables, simple, actions[below : below + width], chain)
                merged[key] = len(actions) if row else chain[0]
                actions += [actions[origin] for origin in row]
                origins += row
            shortcuts[cell] = merged.get(key, chain[0])
        below += width
    for cell, state in shortcuts.items():
        actions[cell] = state
    return actions, origins


def _merged_row(
    tables: Tables, simple: Container[int], below: list[int], chain: list[int]
) -> list[int]:
    """Gives, for each column, the cell whose action the merged state takes.

    It gives none if the states disagree on where a non-terminal leads, or form a circle.
    """
    actions = tables.actions
    row = list(range(chain[0], chain[0] + tables.width))
    for column in range(tables.first_nonterminal):
        for _ in chain:
            if (production := -actions[row[column]]) not in simple:
                break
            row[column] = below[tables.left_sides[production]] + column
        else:
            return []
    for column in range(tables.first_nonterminal, tables.width):
        cells = {actions[s + column]: s + column for s in chain if actions[s + column]}
        if len(cells) > 1:
            return []
        row[column] = max(cells.values(), default=row[column])
    return row
