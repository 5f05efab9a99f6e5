"""Lists of mutable cells, and equality. Nothing here recurses.

A function that only reads a list takes a Python list or tuple too.

A local named `cell` is typed in lists.pxd, which makes its fields quick in the compiled core.
"""

import operator
from collections.abc import Callable
from typing import Any

from fnc_runtime.context.deep import call_python, call_repeatable
from fnc_runtime.data.cells import (
    Cons,
    LispError,
    Symbol,
    as_list,
    check_end,
    cons,
    elements,
    from_items,
    wrong_type,
)

_ABSENT = object()


def ncons(head: Any) -> Any:
    """Gives a list of one element."""
    return cons(head, None)


def xcons(tail: Any, head: Any) -> Any:
    """Gives a new pair, as `cons` does of its arguments in the other order."""
    return cons(head, tail)


def make_list(*items: Any) -> Any:
    """Gives the list of its arguments."""
    result = None
    for index in range(len(items) - 1, -1, -1):
        result = cons(items[index], result)
    return result


def list_few(a: Any, b: Any, c: Any = _ABSENT, d: Any = _ABSENT, e: Any = _ABSENT) -> Any:
    """Does as `list` on two to five values. Compiled, it needs no tuple of them."""
    rest = None if e is _ABSENT else cons(e, None)
    rest = None if d is _ABSENT else cons(d, rest)
    rest = None if c is _ABSENT else cons(c, rest)
    return cons(a, cons(b, rest))


def list_star(first: Any, *rest: Any) -> Any:
    """Gives the list of its arguments, whose tail is the last one."""
    items = [first, *rest]
    return from_items(items[:-1], items[-1])


def to_list(iterable: Any) -> Any:
    """Gives the Lisp list of the items of any Python iterable."""
    if isinstance(iterable, (Cons, list, tuple, str)):
        return from_items(iterable)
    return None if null(iterable) else from_items(call_python(list, iterable))


def python_list(*items: Any) -> list[Any]:
    """Gives a new Python list of its arguments."""
    return list(items)


def python_dict(*keys_and_values: Any) -> dict[Any, Any]:
    """Gives a new Python dictionary. Its arguments are keys and values in turn."""
    if len(keys_and_values) % 2:
        raise LispError("python-dict takes keys and values in pairs")
    return dict(zip(keys_and_values[::2], keys_and_values[1::2], strict=True))


def car(value: Any) -> Any:
    """Gives a list's first element, or nil for nil."""
    if isinstance(value, Cons):
        cell = value
        return cell.car
    if value is not None and isinstance(value, (list, tuple)):
        return value[0] if value else None
    check_end(value)
    return None


def cdr(value: Any) -> Any:
    """Gives a list without its first element, or nil for nil."""
    if isinstance(value, Cons):
        cell = value
        return cell.cdr
    if value is not None and isinstance(value, (list, tuple)):
        return from_items(value[1:])
    check_end(value)
    return None


def cadr(cell: Any) -> Any:
    """Gives a list's second element."""
    return car(cdr(cell))


def cddr(cell: Any) -> Any:
    """Gives a list without its first two elements."""
    return cdr(cdr(cell))


def caddr(cell: Any) -> Any:
    """Gives a list's third element."""
    return car(cdr(cdr(cell)))


def rplaca(cell: Any, value: Any) -> Any:
    """Replaces a cell's car, and gives the cell."""
    if not isinstance(cell, Cons):
        raise wrong_type(cell, "a cons")
    cell.car = value
    return cell


def rplacd(cell: Any, value: Any) -> Any:
    """Replaces a cell's cdr, and gives the cell."""
    if not isinstance(cell, Cons):
        raise wrong_type(cell, "a cons")
    cell.cdr = value
    return cell


def append(*lists: Any) -> Any:
    """Gives the lists joined. All but the last are copied."""
    result = as_list(lists[-1]) if lists else None
    for index in range(len(lists) - 2, -1, -1):
        result = from_items(elements(lists[index]), result)
    return result


def nconc(*lists: Any) -> Any:
    """Gives the lists joined, by changing the end of each."""
    result = lists[-1] if lists else None
    for index in range(len(lists) - 2, -1, -1):
        if not null(lists[index]):
            last(lists[index]).cdr = result
            result = lists[index]
    return result


def reverse(items: Any) -> Any:
    """Gives a reversed copy of a list."""
    items = as_list(items)
    result = None
    while isinstance(items, Cons):
        cell = items
        result = cons(cell.car, result)
        items = cell.cdr
    check_end(items)
    return result


def elements_reversed(items: Any) -> list[Any]:
    """Gives what `reverse` does, as a Python list."""
    found = elements(items)
    found.reverse()
    return found


def paired(function: Callable[[Any, Any], Any], firsts: Any, seconds: Any) -> Any:
    """Does as `mapcar` on two lists, for a function that never leads back to the rules."""
    return from_items(list(map(function, elements(firsts), elements(seconds))))


def nreverse(items: Any) -> Any:
    """Reverses a list by changing its cells, and gives its new start."""
    result = None
    while isinstance(items, Cons):
        cell = items
        items = cell.cdr
        cell.cdr = result
        result = cell
    check_end(items)
    return result


def length(items: Any) -> int:
    """Gives the number of a list's elements."""
    if isinstance(items, (list, tuple)):
        return len(items)
    count = 0
    while isinstance(items, Cons):
        cell = items
        count += 1
        items = cell.cdr
    check_end(items)
    return count


def flatten(tree: Any) -> Any:
    """Gives a new list of the atoms of a tree, from left to right, except nil."""
    return from_items(atoms_of(tree))


def atoms_of(tree: Any) -> list[Any]:
    """Gives what `flatten` does, as a Python list."""
    atoms: list[Any] = []
    pending = [tree]
    while pending:
        part = pending.pop()
        while part is not None and part is not False:
            if isinstance(part, Cons):
                cell = part
                first, part = cell.car, cell.cdr
            else:
                first, part = part, None
            if isinstance(first, Cons):
                pending.append(part)
                part = first
            elif first is not None and first is not False:
                atoms.append(first)
    return atoms


def last(items: Any) -> Any:
    """Gives a list's last cell."""
    items = as_list(items)
    while isinstance(cdr(items), Cons):
        items = items.cdr
    return items or None


def nthcdr(count: Any, items: Any) -> Any:
    """Gives a list without that many first elements."""
    items = as_list(items)
    if type(count) is not int or count < 0:
        raise wrong_type(count, "a position in a list")
    while count and not null(items):
        items = cdr(items)
        count -= 1
    return items


def nth(count: Any, items: Any) -> Any:
    """Gives a list's element at a position, counted from 0, or nil past its end."""
    if isinstance(items, (list, tuple)) and type(count) is int and count >= 0:
        return items[count] if count < len(items) else None
    return car(nthcdr(count, items))


def member(item: Any, items: Any) -> Any:
    """Gives a list from its first element that is `equal` to the item, or nil."""
    items = as_list(items)
    while isinstance(items, Cons):
        if equal(item, items.car):
            return items
        items = items.cdr
    check_end(items)
    return None


def memq(item: Any, items: Any) -> Any:
    """Gives a list from its first element that is `eq` to the item, or nil."""
    items = as_list(items)
    by_identity = type(item) is Symbol
    while isinstance(items, Cons):
        cell = items
        if cell.car is item or (not by_identity and eq(item, cell.car)):
            return cell
        items = cell.cdr
    check_end(items)
    return None


def assoc(key: Any, pairs: Any) -> Any:
    """Gives the first pair whose car is `equal` to the key, or nil."""
    pairs = as_list(pairs)
    while isinstance(pairs, Cons):
        pair = pairs.car
        if not null(pair) and equal(key, car(pair)):
            return pair
        pairs = pairs.cdr
    check_end(pairs)
    return None


def assq(key: Any, pairs: Any) -> Any:
    """Gives the first pair whose car is `eq` to the key, or nil."""
    while isinstance(pairs, Cons):
        cell = pairs
        if isinstance(cell.car, Cons):
            couple = cell.car
            if couple.car is key or (type(key) is not Symbol and eq(key, couple.car)):
                return couple
        elif not null(cell.car) and eq(key, car(cell.car)):
            return cell.car
        pairs = cell.cdr
    if pairs is not None:
        if isinstance(pairs, (list, tuple)):
            return assq(key, from_items(pairs))
        check_end(pairs)
    return None


def delete(item: Any, items: Any, count: Any = None) -> Any:
    """Cuts the elements that are `equal` to the item out of a list, at most `count` of them."""
    return _splice_out(equal, item, items, count)


def delq(item: Any, items: Any, count: Any = None) -> Any:
    """Does as `delete`, by `eq`."""
    return _splice_out(eq, item, items, count)


def _splice_out(same: Callable[[Any, Any], Any], item: Any, items: Any, count: Any) -> Any:
    head = cons(None, items)
    previous = head
    removed = 0
    while removed != count and not null(previous.cdr):
        if same(item, car(previous.cdr)):
            previous.cdr = previous.cdr.cdr
            removed += 1
        else:
            previous = previous.cdr
    return head.cdr


def subst(new: Any, old: Any, tree: Any) -> Any:
    """Gives a copy of a tree, with `new` for each part that is `equal` to `old`."""

    def copied(part: Any) -> Any:
        if equal(part, old):
            return new
        if isinstance(part, Cons):
            part = cons(part.car, part.cdr)
            unfinished.append(part)
        return part

    unfinished: list[Cons] = []
    result = copied(tree)
    while unfinished:
        cell = unfinished.pop()
        cell.car, cell.cdr = copied(cell.car), copied(cell.cdr)
    return result


def null(value: Any) -> Any:
    """Tells whether a value is nil, as Python's None and False are."""
    return True if value is None or value is False else None


def atom(value: Any) -> Any:
    """Tells whether a value is no cons."""
    return None if isinstance(value, Cons) else True


def consp(value: Any) -> Any:
    """Tells whether a value is a cons."""
    return True if isinstance(value, Cons) else None


def listp(value: Any) -> Any:
    """Tells whether a value is a cons or nil."""
    return True if isinstance(value, Cons) else null(value)


def eq(left: Any, right: Any) -> Any:
    """Tells whether two values are one.

    Numbers and strings, whose identity Python leaves open, go by value.
    """
    if left is right:
        return True
    kind = type(left)
    if kind is int or kind is str or kind is float:
        return True if type(right) is kind and left == right else None
    return null(right) if left is None or left is False else None


def equal(left: Any, right: Any) -> Any:
    """Tells whether two values have the same shape, and atoms of the same type and value."""
    if not isinstance(left, Cons):
        return _equal_atoms(left, right)
    pending = [left, right]
    while pending:
        right = pending.pop()
        left = pending.pop()
        while left is not right and isinstance(left, Cons) and isinstance(right, Cons):
            cell, other = left, right
            if isinstance(cell.car, Cons):
                pending.append(cell.car)
                pending.append(other.car)
            elif not _equal_atoms(cell.car, other.car):
                return None
            left, right = cell.cdr, other.cdr
        if not _equal_atoms(left, right):
            return None
    return True


def _equal_atoms(left: Any, right: Any) -> Any:
    if left is right:
        return True
    kind = type(left)
    if kind is type(right):
        if kind is str or kind is int or kind is float or kind is Symbol:
            return True if left == right else None
        return True if call_repeatable(operator.eq, left, right) else None
    return null(right) if left is None or left is False else None
