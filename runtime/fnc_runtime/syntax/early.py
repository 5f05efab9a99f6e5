"""Evaluation during the parse, with no tree.

The constructor allows it where nothing outside can tell: the rules change nothing that outlasts
them, and each is sure to be needed. So the attempt can be dropped at any point. That is done at a
syntax error, at any failure, and where the order of the messages might differ. The source is then
read into a tree, and evaluated by need as if nothing had been tried.
"""

import re
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from fnc_runtime.context.run import Run, start_of
from fnc_runtime.data.cells import Cons, Symbol
from fnc_runtime.lisp.records import Record
from fnc_runtime.lisp.tables import Table
from fnc_runtime.sources.messages import Where
from fnc_runtime.syntax.parser import Parser

# Characters. A shorter source has little to gain, and is spared the checks.
SHORTEST_SOURCE = 500

# The kinds of data that a grammar's rules may change in place.
CELLS, CONTAINERS = "cells", "containers"  # conses and records; Python's own

_ATOMS = frozenset([type(None), bool, int, float, complex, str, bytes, range, Symbol, re.Pattern])


class Computed(NamedTuple):
    """Stands in place of a tree, and holds the root's attributes: one, or a tuple of several."""

    values: Any


class NeedsTree(Exception):
    """Is raised when only evaluation by need can tell what a source gives."""


class _HeldMessages:
    """Serves as the run's ledger, so that nothing is filed before the attempt has succeeded."""

    def __init__(self) -> None:
        self.held: dict[tuple[Callable[..., None], Where, str, str], None] = {}

    def hold(self, report: Callable[..., None], place: Where, severity: str, text: str) -> None:
        self.held[report, place, severity, text] = None


def computed(run: Run, parser: Parser, parse: Callable[[], bool]) -> Computed | None:
    """Calls `parse`, which feeds the parser. It gives the values, or None after a syntax error.

    It raises `NeedsTree` if a rule fails, and leaves the run as it was.
    """
    run.ledger = messages = _HeldMessages()
    try:
        if not parse():
            return None
    except Exception:
        raise NeedsTree from None
    finally:
        run.ledger = None
    # Messages are sorted by their places, so only those at one place show the order of the rules.
    # A failure under `errset` is held at 0.
    starts = {start_of(place) for _, place, _, _ in messages.held}
    if len(starts) < len(messages.held) or 0 in starts:
        raise NeedsTree
    for report, *message in messages.held:
        report(*message)
    return Computed(parser.tree())


def is_inert(values: Iterable[Any], changed: Iterable[str], most: int) -> bool:
    """Tells whether these values are plain data, with no part of a kind that the rules change.

    Another object might do anything when a rule uses it. More than `most` parts are not looked at.
    """
    pending, seen = list(values), set()
    for value in pending:
        kind = type(value)
        if kind in _ATOMS or id(value) in seen:
            continue
        seen.add(id(value))
        if kind is Cons and CELLS not in changed:
            pending += (value.car, value.cdr)
        elif kind is Table or (isinstance(value, Record) and CELLS not in changed):
            pending += value.contents()
        elif kind is slice:
            pending += (value.start, value.stop, value.step)
        elif kind in (tuple, frozenset) or (
            kind in (list, set, dict) and CONTAINERS not in changed
        ):
            if len(value) > most:
                return False
            pending += [*value, *value.values()] if kind is dict else value
        else:
            return False
        if len(pending) > most:
            return False
    return True
