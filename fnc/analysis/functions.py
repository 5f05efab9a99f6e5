"""What a grammar's Lisp does with functions: which it keeps, and what their calls may lead to."""

from collections import defaultdict
from collections.abc import Iterator

from fnc.analysis.graphs import find_cycle
from fnc.lisp import core
from fnc.lisp.core import Expr, Variable
from fnc.lisp.program import LispProgram
from fnc_runtime.lisp import CALLERS


def keeps_functions(program: LispProgram) -> bool:
    """Tells whether a function may become a value that outlives the call which it is given to."""
    parameters = {function.name: code.required for function, code in program.functions}
    given: dict[Variable | None, list[Expr]] = defaultdict(list)
    for code in _all_code(program):
        for value, receiver in _handed_on(code, parameters):
            given[receiver].append(value)
    kept = given.pop(None, [])
    for value in kept:  # a parameter that is kept keeps whatever it was given
        if isinstance(value, core.Local):
            kept += given.pop(value.variable, [])
    return any(map(_is_function, kept))


def may_recurse(program: LispProgram) -> bool:
    """Tells whether a function may lead to a call of itself, in a program that keeps none."""
    calls = {
        function.name: [
            part.name
            for part in core.walk(code)
            if isinstance(part, core.Name) and part.space == "function"
        ]
        for function, code in program.functions
    }
    computed = any(
        isinstance(part, core.Apply) and not _is_function(_called(part))
        for code in _all_code(program)
        for part in core.walk(code)
        if core.builtin_called(part) in CALLERS
    )
    return computed or find_cycle(calls) is not None


def read_unset(program: LispProgram) -> list[str]:
    """Gives the globals that the header doesn't surely set before anything reads them."""
    uncalled = {function.name: code for function, code in program.functions}
    read, assigned = set(), set()
    for _, form in program.initial_forms:
        for step in form.parts if isinstance(form, core.Progn) else [form]:
            pending = [step]
            for part in (part for code in pending for part in core.walk(code)):
                match part:
                    case core.Name("global", name):
                        read.add(name)
                    case core.Name("function", name) if name in uncalled:
                        pending.append(uncalled.pop(name))
                    case core.Name("builtin", name) if name in CALLERS:  # it may be given a symbol
                        pending += uncalled.values()
                        uncalled.clear()
            match step:
                case core.Assign(core.Name(_, name)) if name not in read:
                    assigned.add(name)
    return [name for name in program.definitions.globals if name not in assigned]


def _all_code(program: LispProgram) -> Iterator[Expr]:
    for _, function in program.functions:
        yield from core.parts_of(function)
    yield from (expr for _, expr in program.initial_forms)
    yield from program.bodies.values()
    yield from program.circular_starts.values()


def _is_function(expr: Expr) -> bool:
    if isinstance(expr, core.Name):
        return expr.space in ("function", "builtin")
    return isinstance(expr, core.Lambda)


def _called(call: core.Apply) -> Expr:
    """Gives the function that a call such as `mapcar` calls before it returns."""
    return call.arguments[CALLERS[core.builtin_called(call) or ""]]


def _handed_on(
    code: Expr, parameters: dict[str, list[Variable]]
) -> Iterator[tuple[Expr, Variable | None]]:
    """Gives each function and variable that isn't just called, with the parameter that gets it."""
    pending: list[tuple[Expr, Variable | None, bool]] = [(code, None, False)]
    for expr, receiver, is_called in pending:
        if not is_called and (isinstance(expr, core.Local) or _is_function(expr)):
            yield expr, receiver
        called_at_once: list[Expr] = []
        receivers: dict[Expr, Variable] = {}
        if isinstance(expr, core.Apply):
            called_at_once = [expr.function]
            match expr.function:
                case core.Name("builtin", name) if name in CALLERS:
                    called_at_once.append(_called(expr))
                case core.Name("support", "try-call"):
                    called_at_once = expr.arguments
                case core.Name("function", name) if not expr.keywords:
                    receivers = dict(zip(expr.arguments, parameters.get(name, ()), strict=False))
        for part in core.parts_of(expr):
            pending.append((part, receivers.get(part), part in called_at_once))
