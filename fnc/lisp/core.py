"""The core language: what is left of the Lisp once macros and derived forms are gone.

Every name has been resolved, and a variable is an object, so no later step deals with scope.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any

from fnc.faults import Place
from fnc.grammar.model import Occurrence


@dataclass(eq=False)
class Variable:
    name: str
    assigned: bool = False
    captured: bool = False  # by a lambda inside its scope


class Label:
    """The identity of a loop, for the jumps that leave or restart it."""


@dataclass(eq=False)
class Expr:
    pass


@dataclass(eq=False)
class Constant(Expr):
    value: Any


@dataclass(eq=False)
class Local(Expr):
    variable: Variable


@dataclass(eq=False)
class Name(Expr):
    """Something at top level."""

    space: str  # "global", "function", "builtin", "support", "import", "record" or "attribute"
    name: str


@dataclass(eq=False)
class Use(Expr):
    occurrence: Occurrence


@dataclass(eq=False)
class Predefined(Expr):
    attribute: str
    position: int


@dataclass(eq=False)
class Field(Expr):
    target: Expr
    name: str
    place: Place | None = None


@dataclass(eq=False)
class Assign(Expr):
    target: Local | Name
    value: Expr


@dataclass(eq=False)
class SetField(Expr):
    target: Expr
    name: str
    value: Expr


@dataclass(eq=False)
class Progn(Expr):
    parts: list[Expr]


@dataclass(eq=False)
class And(Expr):
    parts: list[Expr]


@dataclass(eq=False)
class Or(Expr):
    parts: list[Expr]


@dataclass(eq=False)
class Cond(Expr):
    clauses: list[tuple[Expr, Expr]]
    otherwise: Expr


@dataclass(eq=False)
class Let(Expr):
    bindings: list[tuple[Variable, Expr]]
    body: Expr


@dataclass(eq=False)
class Lambda(Expr):
    required: list[Variable]
    optional: list[tuple[Variable, Expr]]
    rest: Variable | None
    body: Expr


@dataclass(eq=False)
class Apply(Expr):
    """A call. The last arguments are named by `keywords`."""

    function: Expr
    arguments: list[Expr]
    place: Place | None = None
    keywords: tuple[str, ...] = ()


@dataclass(eq=False)
class Loop(Expr):
    """Segments run in order, once or until a jump; a `go` names a segment. Its value is nil.

    With `over`, they run once for each item of a Python iterable.
    """

    label: Label
    segments: list[Expr]
    repeats: bool = False
    over: tuple[Variable, Expr] | None = None
    result: Expr | None = None  # the value when `over` runs out


@dataclass(eq=False)
class Jump(Expr):
    label: Label
    segment: int | None  # None leaves the loop
    value: Expr


@dataclass(eq=False)
class Catch(Expr):
    tag: Expr
    body: Expr


@dataclass(eq=False)
class Attempt(Catch):
    """Gives its body's value; or, if that fails, what the function in `tag` makes of the error."""


@dataclass(eq=False)
class Wrapper(Expr):
    """A base for the nodes that a generator adds around an expression."""

    body: Expr


_LEAVES = frozenset([Name, Local, Use, Constant, Predefined])  # the commonest, so tested first


def nil() -> Expr:
    return Constant(None)


def progn(parts: list[Expr]) -> Expr:
    return nil() if not parts else parts[0] if len(parts) == 1 else Progn(parts)


def builtin(name: str, *arguments: Expr, place: Place | None = None) -> Apply:
    return Apply(Name("builtin", name), list(arguments), place)


def support(name: str, *arguments: Expr, place: Place | None = None) -> Apply:
    return Apply(Name("support", name), list(arguments), place)


def builtin_called(expr: Expr) -> str | None:
    """The built-in function that an expression calls, if it is such a call."""
    if isinstance(expr, Apply) and isinstance(expr.function, Name):
        return expr.function.name if expr.function.space == "builtin" else None
    return None


def rebuilt(expr: Expr, change: Callable[[Expr], Expr]) -> Expr:
    """The expression with each part changed, in the order in which the parts are evaluated."""
    if type(expr) in _LEAVES:
        return expr
    match expr:
        case Apply():
            function = change(expr.function)
            arguments = [change(part) for part in expr.arguments]
            return Apply(function, arguments, expr.place, expr.keywords)
        case Field(target, name, place):
            return Field(change(target), name, place)
        case Progn(parts) | And(parts) | Or(parts):
            return type(expr)([change(part) for part in parts])
        case Cond(clauses, otherwise):
            return Cond([(change(test), change(body)) for test, body in clauses], change(otherwise))
        case Let(bindings, body):
            return Let([(variable, change(value)) for variable, value in bindings], change(body))
        case Lambda(required, optional, rest, body):
            defaults = [(variable, change(value)) for variable, value in optional]
            return Lambda(required, defaults, rest, change(body))
        case Loop(label, segments, repeats, over, result):
            items = over and (over[0], change(over[1]))
            changed = [change(segment) for segment in segments]
            return Loop(label, changed, repeats, items, result and change(result))
        case SetField(target, name, value):
            return SetField(change(target), name, change(value))
        case Assign(_, value) | Jump(_, _, value):
            return replace(expr, value=change(value))
        case Catch(tag, body):
            return type(expr)(change(tag), change(body))
        case Wrapper(body):
            return replace(expr, body=change(body))
    return expr


def parts_of(expr: Expr) -> list[Expr]:
    if type(expr) in _LEAVES:
        return []
    match expr:  # the commonest, for which nothing need be rebuilt
        case Apply():
            return [expr.function, *expr.arguments]
        case Field():
            return [expr.target]
        case Cond():
            return [*(part for clause in expr.clauses for part in clause), expr.otherwise]
        case Wrapper():
            return [expr.body]
    found: list[Expr] = []

    def note(part: Expr) -> Expr:
        found.append(part)
        return part

    rebuilt(expr, note)
    return found


def walk(expr: Expr) -> Iterator[Expr]:
    """The expression and all that is in it."""
    pending = [expr]
    while pending:
        part = pending.pop()
        yield part
        if type(part) not in _LEAVES:
            pending += reversed(parts_of(part))


def substituted(expr: Expr, replacement: Callable[[Use | Predefined], Expr]) -> Expr:
    """The expression with each occurrence replaced."""

    def change(part: Expr) -> Expr:
        return replacement(part) if isinstance(part, (Use, Predefined)) else rebuilt(part, change)

    return change(expr)
