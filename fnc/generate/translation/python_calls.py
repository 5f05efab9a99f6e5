"""Which calls leave the grammar's Lisp for Python, and must be guarded on their way."""

from dataclasses import replace

from fnc.generate.output.marks import Raw, Unguarded
from fnc.lisp import core
from fnc.lisp.core import Expr
from fnc.lisp.definitions import Definitions

# These neither recurse nor call back, so they are spared the guard, which costs more than they do.
_SHALLOW_METHODS = frozenset(
    """append insert setdefault __getitem__ __setitem__ add group startswith endswith lower upper
    strip lstrip rstrip replace split isalpha isdigit isalnum isspace""".split()
)
_SHALLOW_BUILTINS = frozenset("len int float bool ord chr abs round divmod isinstance id".split())
# These are as shallow for Python's own data, but other objects often have methods of such names.
_METHODS_OF = {
    "Text": "count encode find removeprefix removesuffix".split(),
    "Dictionary": "__contains__ get pop".split(),
}
_PLACE_NODE = ("fnc_runtime.couplings.trees", "place_node")  # called for each node of a coupling
_COPIABLE = (core.Local, core.Name, core.Apply, Raw)
_CONTAINERS = frozenset("list dict set tuple".split())  # shallow when they are made empty


def calls_python(call: core.Apply) -> bool:
    """Tells whether the function called is a method or something imported."""
    function = call.function
    return isinstance(function, core.Field) or (
        isinstance(function, core.Name) and function.space == "import"
    )


def needs_guard(call: core.Apply, definitions: Definitions) -> bool:
    """Tells whether a call of Python might recurse through C."""
    module, name = None, ""
    match call.function:
        case core.Field(core.Name("import", imported), name):
            entry = definitions.imported(imported)
            module = entry.module if entry and not entry.member else None
        case core.Field(_, name):
            pass
        case core.Name(_, imported) if entry := definitions.imported(imported):
            module, name = entry.module, entry.member or ""
    if (module, name) == _PLACE_NODE:
        return False
    if module == "builtins":
        return name not in _SHALLOW_BUILTINS and (name not in _CONTAINERS or bool(call.arguments))
    return module is not None or name not in _SHALLOW_METHODS


def guarded_unless_plain(call: core.Apply) -> Expr | None:
    """Gives a method's call that is guarded only for another object than a string or a dictionary.

    It gives None unless the method is one of theirs, and the operands can be written twice.
    """
    if not isinstance(call.function, core.Field):
        return None
    owner, name = call.function.target, call.function.name
    kind = next((kind for kind, names in _METHODS_OF.items() if name in names), None)
    if not kind or not isinstance(owner, core.Local) or any(map(_is_bulky, call.arguments)):
        return None
    is_plain = core.support("is-record", owner, core.Name("support", kind))
    direct = replace(call, function=Unguarded(call.function))
    return core.Cond([(is_plain, direct)], guarded(call))


def _is_bulky(expr: Expr) -> bool:
    parts = list(core.walk(expr))
    return len(parts) > 4 or any(type(part) not in _COPIABLE for part in parts)


def guarded(call: core.Apply) -> core.Apply:
    """Gives the call by way of `call-python`. A function that it passes gets its depth back."""

    def passed(argument: Expr) -> Expr:
        if isinstance(argument, core.Name) and argument.space == "function":
            return core.support("called-back", argument)
        is_new = isinstance(argument, core.Lambda)
        return core.support("with-room", argument) if is_new else argument

    arguments = [call.function, *map(passed, call.arguments)]
    return core.Apply(core.Name("support", "call-python"), arguments, call.place, call.keywords)
