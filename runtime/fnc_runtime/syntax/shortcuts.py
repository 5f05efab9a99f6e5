"""Takes the reductions that build no node out of the parser's tables (Pager's construction).

After a non-terminal, a chain of simple productions leads through several states. They are merged
into one, which does for each token what the end of its chain would do.
"""

from collections.abc import Container

from fnc_runtime.syntax.tables import Tables

_GROWTH = 3  # the table may become this many times as large; what is left is reduced as usual


def without_simple_reductions(tables: Tables, simple: Container[int]) -> list[int]:
    """`tables.actions`, with rows added. Each old state keeps its number and its meaning."""
    actions, width = list(tables.actions), tables.width
    merged: dict[tuple[int, ...], int] = {}
    exits = {  # for each old state, the left sides of the simple productions that it reduces
        state: sorted(
            {tables.left_sides[-a] for a in set(actions[state : state + width]) if -a in simple}
        )
        for state in range(0, len(actions), width)
    }
    shortcuts: dict[int, int] = {}
    below = 0
    while below < len(actions):
        for cell in range(below + tables.first_nonterminal, below + width):
            if not actions[cell] or not exits[actions[cell]]:
                continue
            chain = [actions[cell]]
            for state in chain:
                chain += [s for left in exits[state] if (s := actions[below + left]) not in chain]
            key = (*chain, *[actions[below + left] for state in chain for left in exits[state]])
            if key not in merged and len(actions) < _GROWTH * len(tables.actions):
                row = _merged_row(tables, simple, actions[below : below + width], chain)
                merged[key] = len(actions) if row else chain[0]
                actions += row
            shortcuts[cell] = merged.get(key, chain[0])
        below += width
    for cell, state in shortcuts.items():
        actions[cell] = state
    return actions


def _merged_row(
    tables: Tables, simple: Container[int], below: list[int], chain: list[int]
) -> list[int]:
    """Empty if the states disagree on where a non-terminal leads, or form a circle."""
    actions = tables.actions
    row = actions[chain[0] : chain[0] + tables.width]
    for column in range(tables.first_nonterminal):
        for _ in chain:
            if -row[column] not in simple:
                break
            row[column] = actions[below[tables.left_sides[-row[column]]] + column]
        else:
            return []
    for column in range(tables.first_nonterminal, tables.width):
        targets = {actions[state + column] for state in chain} - {0}
        if len(targets) > 1:
            return []
        row[column] = max(targets, default=0)
    return row
