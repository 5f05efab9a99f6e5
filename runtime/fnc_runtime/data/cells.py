"""Lisp data, and its printed form: conses and symbols. `nil` is None and `t` is True."""

import os
from collections.abc import Iterable, Iterator
from threading import Lock
from typing import Any
from weakref import WeakValueDictionary

from fnc_runtime.data.atoms import atom_text, symbol_text
from fnc_runtime.data.pickling import fill_introduced, introduction


class LispError(Exception):
    """Is raised by a failure in a rule or a header function.

    It is worded for the grammar's author.
    """


class Cons:
    """Is a mutable pair. Iterating over it gives the elements of the list that it starts."""

    __slots__ = ("car", "cdr")

    def __init__(self, car: Any, cdr: Any) -> None:
        self.car = car
        self.cdr = cdr

    def __iter__(self) -> Iterator[Any]:
        return iter(elements(self))

    def __repr__(self) -> str:
        return to_text(self)

    def __reduce__(self) -> tuple[Any, ...]:
        # Flat, since `pickle` would recurse once for each cell.
        cells, atoms, links = [self], [], []
        numbers = {self: 0}
        for cell in cells:
            for part in (cell.car, cell.cdr):
                if not isinstance(part, Cons):
                    atoms.append(part)
                elif numbers.setdefault(part, len(cells)) == len(cells):
                    cells.append(part)
                links.append(numbers[part] if isinstance(part, Cons) else -1)
        return Cons, (None, None), (introduction(atoms), links, atoms)

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        links, atoms = state[-2], iter(state[-1])
        cells = [self, *[cons(None, None) for _ in range(len(links) // 2 - 1)]]
        parts = [next(atoms) if link < 0 else cells[link] for link in links]
        for cell, head, tail in zip(cells, parts[::2], parts[1::2], strict=True):
            cell.car, cell.cdr = head, tail
        if len(state) > 2:  # format 1 has no introduction
            fill_introduced(state[0])


class Node(Cons):
    """Is the first cell of a tree's node, with the fields that ERN and subtree freeing add."""

    __slots__ = ("evaluated", "father", "position")

    def __init__(self, car: Any, cdr: Any) -> None:
        self.car = car
        self.cdr = cdr
        self.father: Any = None
        self.position = 0
        self.evaluated = 0


class Symbol:
    """Is a name that compares by identity. Make one with `intern`."""

    __slots__ = ("__weakref__", "lower_case", "name")

    def __init__(self, name: str) -> None:
        self.name = name
        self.lower_case: str | None = None  # kept, with its hash, once `string-downcase` has asked

    def __str__(self) -> str:
        return self.name

    def __repr__(self) -> str:
        return to_text(self)

    def __reduce__(self) -> tuple[Any, ...]:
        return (intern if _obarray.get(self.name) is self else Symbol), (self.name,)


# Weak, so that a long-lived process doesn't keep every word of every source.
_obarray: "WeakValueDictionary[str, Symbol]" = WeakValueDictionary()
_obarray_lock = Lock()


def _renew_lock() -> None:
    global _obarray_lock
    _obarray_lock = Lock()


if hasattr(os, "register_at_fork"):  # another thread may have held it
    os.register_at_fork(after_in_child=_renew_lock)


def intern(name: str) -> Any:
    """Gives the one symbol of that name. `nil` is None and `t` is True."""
    if name == "nil":
        return None
    if name == "t":
        return True
    with _obarray_lock:
        symbol = _obarray.get(name)
        if symbol is None:
            symbol = _obarray[name] = Symbol(name)
    return symbol


class SymbolCache(dict[str, Any]):
    """Gives `intern(name)` for `cache[name]`, at the price of a dictionary look-up."""

    def __missing__(self, name: str) -> Any:
        symbol = self[name] = intern(name)
        return symbol


def cons(head: Any, tail: Any) -> Cons:
    """Gives a new pair."""
    cell = Cons.__new__(Cons)  # quicker than a call of the class, most of all when compiled
    cell.car = head
    cell.cdr = tail
    return cell


def from_items(items: Iterable[Any], tail: Any = None) -> Any:
    """Gives the Lisp list of these items, ending in `tail`."""
    listed = items if type(items) is list else list(items)
    for position in range(len(listed) - 1, -1, -1):
        tail = cons(listed[position], tail)
    return tail


def as_list(items: Any) -> Any:
    """Gives a Python list or tuple as a Lisp list, and any other value as it is."""
    if isinstance(items, Cons) or not isinstance(items, (list, tuple)):
        return items
    return from_items(items)


def elements(items: Any) -> list[Any]:
    """Gives the elements of a list, Lisp's or Python's, in a new Python list."""
    if not isinstance(items, Cons) and isinstance(items, (list, tuple)):
        return list(items)
    found = []
    while isinstance(items, Cons):
        cell = items
        found.append(cell.car)
        items = cell.cdr
    check_end(items)
    return found


def check_end(rest: Any) -> None:
    """Takes what a walk down a list stopped at, and raises `LispError` unless it is nil."""
    if rest is not None and rest is not False:
        raise wrong_type(rest, "a list")


def wrong_type(value: Any, wanted: str) -> LispError:
    """Gives the error that says that a value is not what was wanted, such as "a list"."""
    return LispError(f"{to_text(value, limit=60)} is not {wanted}")


def to_text(value: Any, escape: bool = True, limit: int | None = None) -> str:
    """Gives the value as `prin1` prints it, or as `princ` does without `escape`.

    Any depth is printed. A cell met again inside itself is printed as `...`.
    """
    pieces: list[str] = []
    open_lists: list[list[Cons]] = []  # for each one, the cells passed so far
    on_path: set[Cons] = set()
    while limit is None or len(pieces) <= limit:
        if isinstance(value, Cons) and value not in on_path:
            pieces.append("(")
            open_lists.append([value])
            on_path.add(value)
            value = value.car
            continue
        pieces.append(_leaf_text(value, escape))
        while open_lists:
            rest = open_lists[-1][-1].cdr
            if isinstance(rest, Cons) and rest not in on_path:
                pieces.append(" ")
                open_lists[-1].append(rest)
                on_path.add(rest)
                value = rest.car
                break
            ends_well = rest is None or rest is False
            pieces.append(")" if ends_well else f" . {_leaf_text(rest, escape)})")
            on_path.difference_update(open_lists.pop())
        else:
            break
    text = "".join(pieces)
    return text if limit is None or len(text) <= limit else text[:limit] + "..."


def _leaf_text(value: Any, escape: bool) -> str:
    if isinstance(value, Symbol):
        return symbol_text(value.name) if escape else value.name
    return "..." if isinstance(value, Cons) else atom_text(value, escape)
