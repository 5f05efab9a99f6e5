"""Persistent maps, whose keys compare as `equal` does.

A table is a trie on the hashes of its keys. A leaf is a small dictionary, and any other node a list
of 32. Both are Python's own, so the cycle collector sees all that a table holds.
"""

from typing import Any

from fnc_runtime.data.cells import Cons, Symbol, from_items, to_text, wrong_type
from fnc_runtime.data.pickling import Holder, reduced, restore
from fnc_runtime.lisp.records import Record

_LEAF_SIZE = 24  # up to this size, copying a dictionary is quicker than sharing a trie
_BITS = 5  # of the hash, for each level
_MASK = 31
_LAST_SHIFT = 60  # below this level the hashes are all alike, and a leaf just grows
_NO_ENTRIES: dict[Any, Any] = {}


class Table:
    """Is an immutable map. `table-put` gives a new one that shares the old one's structure."""

    __slots__ = ("count", "root")

    def __init__(self) -> None:
        self.root: Any = _NO_ENTRIES  # a leaf maps the hashable form of each key to (key, value)
        self.count = 0

    @property
    def entries(self) -> dict[Any, tuple[Any, Any]]:
        """Gives (key, value) under a hashable form of each key, in no order."""
        found, nodes = {}, [self.root]
        for node in nodes:
            if type(node) is dict:
                found.update(node)
            else:
                nodes += node
        return found

    def items(self) -> list[tuple[Any, Any]]:
        """Gives the keys with their values, in the order of the printed keys."""
        entries = list(self.entries.values())
        if len(entries) > 1:
            entries.sort(key=lambda entry: to_text(entry[0]))
        return entries

    def __repr__(self) -> str:
        return f"#<table {self.count}>"

    def contents(self) -> list[Any]:
        """Gives the keys and the values in turn, for `pickle`."""
        return [part for entry in self.entries.values() for part in entry]

    def fill(self, contents: list[Any]) -> None:
        """Gives a table that `pickle` has just made its contents."""
        whole = _rebuilt(list(zip(contents[::2], contents[1::2], strict=True)))
        self.root, self.count = whole.root, whole.count

    def __reduce__(self) -> tuple[Any, ...]:
        return reduced(self, table, ())

    def __setstate__(self, state: Any) -> None:
        restore(self, state)


Holder.register(Table)


def _rebuilt(items: list[tuple[Any, Any]]) -> Table:
    """Pickles of format 1 call it by this name."""
    result = table()
    for key, value in items:
        result = table_put(result, key, value)
    return result


def table() -> Table:
    """Gives an empty table."""
    return Table()


def table_put(old: Any, key: Any, value: Any) -> Table:
    """Gives a table like the old one, in which the key has this value."""
    if type(old) is not Table:
        raise wrong_type(old, "a table")
    earlier, new = old, Table.__new__(Table)
    new.count = earlier.count
    hashable = stand_in(key)
    new.root = _with_entry(new, earlier.root, hashable, (key, value), 0)
    return new


def _with_entry(counted: Table, node: Any, hashable: Any, entry: Any, shift: int) -> Any:
    """Gives a copy of the node that has the entry, and counts the key if it is a new one."""
    if type(node) is dict:
        leaf = node
        if len(leaf) < _LEAF_SIZE or shift > _LAST_SHIFT or hashable in leaf:
            counted.count += hashable not in leaf
            leaf = leaf.copy()
            leaf[hashable] = entry
            return leaf
        branches: list[Any] = [{} for _ in range(_MASK + 1)]
        for other in leaf:
            branches[(hash(other) >> shift) & _MASK][other] = leaf[other]
    else:
        branches = list(node)
    place = (hash(hashable) >> shift) & _MASK
    branches[place] = _with_entry(counted, branches[place], hashable, entry, shift + _BITS)
    return branches


def table_get(within: Any, key: Any, default: Any = None) -> Any:
    """Gives a key's value in a table, or the default."""
    if type(within) is not Table:
        raise wrong_type(within, "a table")
    searched = within
    node = searched.root
    hashable = key if type(key) is Symbol else stand_in(key)
    if type(node) is list:
        code = hash(hashable)
        while type(node) is list:
            branches = node
            node = branches[code & _MASK]
            code >>= _BITS
    leaf = node
    entry = leaf.get(hashable)
    return default if entry is None else entry[1]


def table_keys(within: Any) -> Any:
    """Gives the list of a table's keys, in the order in which they print."""
    if type(within) is not Table:
        raise wrong_type(within, "a table")
    return from_items([key for key, _ in within.items()])


def table_count(within: Any) -> int:
    """Gives the number of a table's keys."""
    if type(within) is not Table:
        raise wrong_type(within, "a table")
    return within.count


def stand_in(key: Any) -> Any:
    """A flat stand-in that tells 1 from 1.0 and from `t`, and compares lists by content."""
    kind = type(key)
    if kind is Symbol or kind is str or kind is int or isinstance(key, Record):
        return key
    flat: list[Any] = []
    pending = [key]
    while pending:
        part = pending.pop()
        if isinstance(part, Cons):
            flat.append(Cons)
            pending += [part.cdr, part.car]
        else:
            flat.append(None if part is None or part is False else (type(part), part))
    return tuple(flat)
