"""At -O2, calls that get to the same value with fewer steps and fewer cells in between."""

from dataclasses import replace

from fnc.forms import Form, call
from fnc.generate.output.module import Module
from fnc.generate.translation.open_coding import OPERATORS
from fnc.generate.translation.python_calls import needs_guard
from fnc.lisp import core
from fnc.lisp.core import Expr
from fnc.lisp.expander import builtin_arity
from fnc_runtime import compiled_core
from fnc_runtime.lisp import BUILTINS

_OPERATOR_FUNCTIONS = {"+": "sum-of", "*": "product-of", "-": "difference-of"}
_INDIRECT = ("apply", "make-span", "mapcar", "elements")
_AS_PYTHON_LIST = {"flatten": "atoms-of", "reverse": "elements-reversed"}


def as_function(expr: core.Apply, module: Module) -> Form | None:
    """Gives a form for a call's function, if the parser may as well call that itself; or None."""
    name = core.builtin_called(expr)
    if name in OPERATORS and len(expr.arguments) == 2:
        return module.support(_OPERATOR_FUNCTIONS[OPERATORS[name]])
    if name:  # any other is better open-coded
        return module.top_level("builtin", name) if _is_compiled(name) else None
    match expr:
        case core.Apply(core.Name("support", name)) if name in _AS_PYTHON_LIST.values():
            return module.support(name)
        case core.Apply(core.Field(core.Name("import", imported), member), _, _, ()):
            if not needs_guard(expr, module.program.definitions):
                return call(".", module.top_level("import", imported), member)
    return None


def more_direct(expr: core.Apply) -> core.Apply:
    """Gives a call that does the same with less work, such as no list that is only to be copied."""
    if not isinstance(expr.function, core.Name) or expr.function.name not in _INDIRECT:
        return expr
    match expr:
        case core.Apply(
            core.Name("builtin", "apply"), [core.Name("builtin", "python-list"), items]
        ):
            return more_direct(core.support("elements", items, place=expr.place))
        case core.Apply(core.Name("support", "make-span"), ends):
            return core.builtin("cons", *ends)
        case core.Apply(core.Name("builtin", "mapcar"), [core.Name("builtin", name), _, _]) if (
            _is_compiled(name)
        ):
            return replace(expr, function=core.Name("support", "paired"))
        case core.Apply(core.Name("builtin", "mapcar"), [function, *_]) if _is_ours(function):
            return replace(expr, function=core.Name("support", "mapped"))
        case core.Apply(core.Name("support", "elements"), [items]):
            if (name := core.builtin_called(items) or "") in _AS_PYTHON_LIST:
                assert isinstance(items, core.Apply)
                return replace(items, function=core.Name("support", _AS_PYTHON_LIST[name]))
    return expr


def _is_compiled(builtin: str) -> bool:
    """Tells whether a built-in function is the core's, and takes no more than a few arguments."""
    is_in_core = BUILTINS[builtin].function.__module__ in compiled_core.MODULES
    return is_in_core and builtin_arity(builtin)[1] is not None


def _is_ours(function: Expr) -> bool:
    """Tells whether an expression is a function that a rule can call just as it is."""
    is_named = isinstance(function, core.Name) and function.space in ("function", "builtin")
    return is_named or isinstance(function, core.Lambda)


def listed_at_once(expr: core.Let) -> core.Let:
    """Gives a `let` like this one. In a `dolist`, it lets `more_direct` see the list's source."""
    match expr:
        case core.Let([(subject, items)], core.Loop(over=(item, core.Apply() as listing)) as loop):
            match listing:
                case core.Apply(core.Name("support", "elements"), [core.Local(read)]):
                    if read is subject and core.builtin_called(items) in _AS_PYTHON_LIST:
                        loop = replace(loop, over=(item, core.Local(subject)))
                        return core.Let([(subject, replace(listing, arguments=[items]))], loop)
    return expr
