"""Functions that call functions, and non-local exits.

Callbacks are made from plain loops: recursion through `map` or `sorted` would use the C stack.
"""

from collections.abc import Callable, Sequence
from functools import cache, partial
from types import FunctionType
from typing import Any

from fnc_runtime.context.deep import call_lisp, call_python
from fnc_runtime.context.run import Run, acts_on_the_run
from fnc_runtime.data.cells import (
    Cons,
    LispError,
    Symbol,
    as_list,
    check_end,
    elements,
    from_items,
    to_text,
    wrong_type,
)
from fnc_runtime.lisp.lists import nconc

GENERATED_MODULE = "fnc_runtime.generated"  # the `__name__` under which an evaluator's code runs
_LIBRARY = ["data.cells", "lisp"]
_LIBRARY += [f"lisp.{name}" for name in "control lists nodes numbers state tables text".split()]
_OUR_MODULES = {GENERATED_MODULE, *(f"fnc_runtime.{name}" for name in _LIBRARY)}
_MOST_WRITTEN_OUT = 30  # Python compiles a longer call as one with a star


# Failures that take seconds and much memory each.
EXHAUSTION = (RecursionError, MemoryError)


class Unanswerable(LispError):
    """Is raised by the evaluator, not by a rule, for an instance that can have no value."""


class Throw(LispError):
    """Is a `throw` on its way to a `catch`, and an error if it finds none."""

    def __init__(self, tag: Any, value: Any) -> None:
        self.tag = tag
        self.value = value

    def __str__(self) -> str:
        return f"no catch for the tag {to_text(self.tag, limit=60)}"


class Jump(LispError):
    """Is a `go` or a `return` that leaves a lambda or an inner loop."""

    def __init__(self, loop: object, segment: int | None, value: Any) -> None:
        self.loop = loop
        self.segment = segment
        self.value = value

    def __str__(self) -> str:
        return "go or return after its prog has ended"


def try_call(body: Callable[[], Any], *handlers: Any) -> Any:
    """Gives the body's value, or if it fails, that of the first handler whose classes fit.

    Each handler is a list of classes, and then a function of the exception. With no class it takes
    any failure of the rule's own, but not an exit, nor the end of the depth or the memory.
    """
    try:
        return body()
    except (Throw, Jump, Unanswerable):
        raise
    except Exception as error:
        for classes, handler in zip(handlers[::2], handlers[1::2], strict=True):
            if isinstance(error, tuple(classes)) if classes else not isinstance(error, EXHAUSTION):
                return handler(error)
        raise


def throw(tag: Any, value: Any) -> Any:
    """Ends the innermost `catch` of that tag, with this value."""
    raise Throw(tag, value)


def _function_of(run: Run, designator: Any) -> Callable[..., Any]:
    """Gives the function itself, or the one that a symbol names, ready to be called by a rule."""
    if type(designator) is FunctionType and designator.__module__ == GENERATED_MODULE:
        return designator  # the commonest, so first
    function = run.functions(designator.name) if type(designator) is Symbol else designator
    if getattr(function, "__module__", None) in _OUR_MODULES and callable(function):
        return function  # type: ignore[no-any-return]
    if not callable(function):
        raise wrong_type(designator, "a function")
    return partial(call_python, function)


function_of = acts_on_the_run(_function_of)


@cache
def spreader(count: int) -> Callable[[Any, Sequence[Any]], Any]:
    """Gives a function that calls another on a sequence of that many arguments.

    Python goes through C for `function(*arguments)`, but not for a call that is written out.
    """
    if count > _MOST_WRITTEN_OUT:
        return lambda function, arguments: call_lisp(function, *arguments)
    written = ", ".join(f"arguments[{k}]" for k in range(count))
    return eval(f"lambda function, arguments: function({written})")  # type: ignore[no-any-return]


@acts_on_the_run
def funcall(run: Run, function: Any, *arguments: Any) -> Any:
    """Calls a function, or the one that a symbol names, on the arguments."""
    return spreader(len(arguments))(_function_of(run, function), arguments)


@acts_on_the_run
def apply(run: Run, function: Any, first: Any, *rest: Any) -> Any:
    """Calls a function as `funcall` does. The last argument is a list of further ones."""
    *arguments, spread = first, *rest
    arguments += elements(spread)
    count = min(len(arguments), _MOST_WRITTEN_OUT + 1)
    return spreader(count)(_function_of(run, function), arguments)


def _results(function: Callable[..., Any], items: Any, others: tuple[Any, ...]) -> list[Any]:
    results = []
    if len(others) == 1:
        firsts, seconds = elements(items), elements(others[0])
        for first, second in zip(firsts, seconds):  # noqa: B905 (a keyword makes it slow)
            results.append(function(first, second))
        return results
    if others:
        spread = spreader(1 + len(others))
        for row in zip(elements(items), *[elements(other) for other in others], strict=False):
            results.append(spread(function, row))
        return results
    items = as_list(items)
    while isinstance(items, Cons):
        results.append(function(items.car))
        items = items.cdr
    check_end(items)
    return results


def mapped(function: Callable[..., Any], items: Any, *others: Any) -> Any:
    """Does as `mapcar`, for a function that is known to be the grammar's or the library's."""
    return from_items(_results(function, items, others))


@acts_on_the_run
def mapcar(run: Run, function: Any, items: Any, *others: Any) -> Any:
    """Gives the list of the function's values on the elements of the lists, taken in step."""
    return from_items(_results(_function_of(run, function), items, others))


@acts_on_the_run
def mapc(run: Run, function: Any, items: Any, *others: Any) -> Any:
    """Calls the function as `mapcar` does, and gives the first list."""
    _results(_function_of(run, function), items, others)
    return items


@acts_on_the_run
def mapcan(run: Run, function: Any, items: Any, *others: Any) -> Any:
    """Calls the function as `mapcar` does, and joins its values with `nconc`."""
    return nconc(*_results(_function_of(run, function), items, others))


@acts_on_the_run
def sort(run: Run, items: Any, predicate: Any) -> Any:
    """Gives a sorted copy of a list. Elements that neither precedes keep their order."""
    precedes = _function_of(run, predicate)
    runs = [[item] for item in elements(items)]
    while len(runs) > 1:
        odd_one = runs[-1:] if len(runs) % 2 else []
        runs = [_merge(runs[i], runs[i + 1], precedes) for i in range(0, len(runs) - 1, 2)]
        runs += odd_one
    return from_items(runs[0]) if runs else None


def _merge(left: list[Any], right: list[Any], precedes: Callable[..., Any]) -> list[Any]:
    merged = []
    i = j = 0
    while i < len(left) and j < len(right):
        if None is not precedes(right[j], left[i]) is not False:
            merged.append(right[j])
            j += 1
        else:
            merged.append(left[i])
            i += 1
    return merged + left[i:] + right[j:]
