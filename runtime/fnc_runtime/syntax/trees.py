"""Looking at trees of either shape: the report's cells, or the compiled evaluator's arrays."""

from collections.abc import Iterator
from typing import Any

from fnc_runtime.data.cells import Cons, elements, from_items, to_text
from fnc_runtime.support import Marker

# Past this depth sons are no longer indented, or a long list would print as a square of blanks.
_DEEPEST_INDENT = 40


def field(node: Any, index: int) -> Any:
    """Gives an item of a node of either shape: 0 is its production, and 1 its source index."""
    if not isinstance(node, Cons):
        return node[index]
    for _ in range(index):
        node = node.cdr
    return node.car


def source_index(tree: Any, owner: int) -> int:
    """Tells where the son in the field `owner` of a node begins, or for 0 the node itself.

    A negative `owner` is minus a field that holds the answer itself.
    """
    son = field(tree, owner) if owner > 0 else tree
    index: int = field(son, -owner if owner < 0 else 1)
    return index


def _is_nonterminal(cell: Cons) -> bool:
    return cell.cdr.cdr is not None


def nodes_of(root: Any, layouts: list[dict[str, Any]] | None, linked: bool) -> Iterator[Any]:
    """Gives every non-terminal node of a tree."""
    pending = [root]
    while pending:
        node = pending.pop()
        yield node
        if layouts is None:
            pending += [son for son in elements(node)[3:] if _is_nonterminal(son)]
        elif node[0]:
            first = 4 if linked else 2
            fields = node[first : first + len(layouts[node[0] - 1].get("fields", ()))]
            pending += [son for son in fields if isinstance(son, (list, tuple))]


def stored_count(node: Any, layouts: list[dict[str, Any]] | None) -> int:
    """Tells how many attribute values a node holds."""
    if layouts is None:
        values = [couple.cdr for couple in elements(field(node, 2))]
    else:
        slots = layouts[node[0] - 1].get("slots", 0) if node[0] else 0
        values = node[len(node) - slots :]
    return sum(not isinstance(_shown(value), Marker) for value in values)


def _shown(stored: Any) -> Any:
    return stored.shown() if isinstance(stored, Marker) else stored


def tree_text(root: Cons) -> str:
    """Gives a tree of cells, laid out as in the report's appendix."""
    lines: list[str] = []
    pending = [(root, 0, 0)]  # a node, its depth, and how many fathers end with it
    while pending:
        node, depth, closing = pending.pop()
        indent = "  " * min(depth, _DEEPEST_INDENT)
        if not _is_nonterminal(node):
            lines.append(indent + to_text(node) + ")" * closing)
            continue
        production, index, couples, *sons = elements(node)
        # A shared definition is stored under a number. It belongs to a son, and isn't shown.
        named = [c for c in elements(couples) if not isinstance(c.car, int)]
        shown = from_items([Cons(couple.car, _shown(couple.cdr)) for couple in named])
        ending = "" if sons else ")" * (closing + 1)
        lines.append(f"{indent}({production} {index} {to_text(shown)}{ending}")
        for place, son in enumerate(reversed(sons)):
            pending.append((son, depth + 1, 0 if place else closing + 1))
    return "\n".join(lines)
