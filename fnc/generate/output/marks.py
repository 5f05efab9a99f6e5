"""The core expressions that only generators make, and the marks that they leave on forms."""

from dataclasses import dataclass
from typing import NamedTuple

from fnc.faults import Place
from fnc.forms import Form
from fnc.lisp import core
from fnc.lisp.core import Expr


class Site(NamedTuple):
    """Tells where a piece of generated code came from, for messages about its failures."""

    kind: str  # "rule" or "header"
    subject: str
    place: Place
    position: int = 0  # of the symbol whose attribute a rule defines
    # Once the layout is known: the field of `tree` that holds that symbol's node, or minus the one
    # that holds its source index.
    owner: int = 0


PROBE = "probe"  # marks a form whose evaluation `--stats` counts
AFRESH = "afresh"  # marks a top-level form that makes something which a run may change


@dataclass(eq=False)
class Raw(Expr):
    """Holds Hy that has no effect and a value that doesn't change, such as a son of `tree`."""

    form: Form


@dataclass(eq=False)
class Interned(core.Wrapper):
    """Stands for the symbol whose name is the body's value."""


@dataclass(eq=False)
class Unguarded(core.Wrapper):
    """Is a method that is known to need no guard when it is called."""


@dataclass(eq=False)
class Tupled(Expr):
    """Makes a Python tuple of its arguments. It is the function of an `Apply`."""


@dataclass(eq=False)
class Located(core.Wrapper):
    """Has the site noted for its body's code."""

    site: Site


@dataclass(eq=False)
class Attempted(core.Wrapper):
    """Has the body's value or, if the body fails, what the ledger's `failed` makes of that."""

    counted: bool = False  # whether `--stats` counts it as a rule


def invoke(function: Form, *arguments: Expr) -> Expr:
    """Gives a call of the function that a Hy form names."""
    return core.Apply(Raw(function), list(arguments))
