"""Whether some code keeps to itself, so that to run it early, or in vain, can't be noticed.

Such code computes on plain data, and may file messages. It may also change data in place; whoever
runs it early must then see that no two rules can reach the same data. What isn't known to be
harmless counts as an effect.
"""

from dataclasses import dataclass, field

from fnc.lisp import core
from fnc.lisp.core import Expr
from fnc.lisp.program import LispProgram
from fnc_runtime.data.cells import Cons
from fnc_runtime.lisp import BUILTINS, CALLERS
from fnc_runtime.syntax.early import CELLS, CONTAINERS

_CHANGING_CELLS = frozenset("rplaca rplacd nreverse nconc delete delq mapcan".split())
_HELD_OR_RAISED = frozenset("put-error error throw".split())
_SUPPORT = frozenset(
    """elements empty-definition is-record make-node python-class report-failure times-range
    try-call""".split()
)
# The methods of Python's own data and of regular expressions. None gives an iterator, which is
# changed by being read.
_READING_METHODS = frozenset(
    """__contains__ __getitem__ __len__ capitalize casefold center copy count decode encode end
    endswith find findall fromhex fromisoformat fromkeys fullmatch get group groupdict groups index
    isalnum isalpha isascii isdecimal isdigit isidentifier islower isnumeric isspace isupper items
    join keys ljust lower lstrip match partition removeprefix removesuffix replace rfind rjust
    rpartition rsplit rstrip search span split splitlines start startswith strip sub title
    translate union upper values zfill""".split()
)
_CHANGING_METHODS = frozenset(
    """__delitem__ __setitem__ add append clear discard extend insert pop remove reverse setdefault
    sort update""".split()
)
# For each module, the members that only compute. None stands for all of them.
_PURE_MEMBERS = {
    "ast": ["literal_eval"],
    "builtins": """abs all any bool bytes chr complex dict divmod float frozenset id int isinstance
        len list max min ord pow range round set slice sorted str sum tuple""".split(),
    "datetime": "date datetime time timedelta timezone".split(),
    "fractions": ["Fraction"],
    "json": ["loads"],
    "math": None,
    "re": "compile escape findall fullmatch match search split sub".split(),
    "unicodedata": None,
}


@dataclass
class Confinement:
    """Holds what some code depends on. It keeps to itself if these globals are plain data."""

    globals: set[str] = field(default_factory=set)
    changes: set[str] = field(default_factory=set)  # the kinds of data that it changes in place


def confinement(bodies: list[Expr], program: LispProgram) -> Confinement | None:
    """Looks at these expressions and all that they call. It gives None if they have an effect."""
    found, has_quoted_list = Confinement(), False
    uncalled = {function.name: code for function, code in program.functions}
    pending = list(bodies)
    for expr in pending:
        if member := _imported_member(expr, program):
            members = _PURE_MEMBERS.get(member[0], [])
            if member[1].startswith("_") or (members is not None and member[1] not in members):
                return None
            continue
        if _has_effect(expr):
            return None
        match expr:
            case core.Name("function", name) if name in uncalled:
                pending.append(uncalled.pop(name))
            case core.Name("global", name):
                found.globals.add(name)
            case core.Name("builtin", name) if name in _CHANGING_CELLS:
                found.changes.add(CELLS)
            case core.SetField():
                found.changes.add(CELLS)
            case core.Field(_, name) if name in _CHANGING_METHODS:
                found.changes.add(CONTAINERS)
            case core.Constant(Cons()):
                has_quoted_list = True
        is_caller = core.builtin_called(expr) in CALLERS
        pending += core.parts_of(expr)[is_caller:]
        if core.builtin_called(expr) == "mapcan":
            found.changes.add(CELLS)
    return None if has_quoted_list and CELLS in found.changes else found


def _imported_member(expr: Expr, program: LispProgram) -> tuple[str, str] | None:
    """Gives the module and the name of what the expression stands for, if that is imported."""
    match expr:
        case core.Name("import", name):
            entry = program.definitions.imported(name)
            return (entry.module, entry.member or "_") if entry else None
        case core.Field(core.Name("import", name), member):
            entry = program.definitions.imported(name)
            return (entry.module, member) if entry and not entry.member else None
    return None


def _has_effect(expr: Expr) -> bool:
    """Tells whether the expression itself, apart from its parts, may have one."""
    match expr:
        case core.Apply(core.Name("builtin", name), arguments) if name in CALLERS:
            called = arguments[CALLERS[name]]  # a symbol might name any function
            is_global = isinstance(called, core.Name) and called.space == "global"
            return is_global or not isinstance(called, (core.Name, core.Lambda))
        case core.Name("builtin", name):
            is_known = name in _CHANGING_CELLS or name in _HELD_OR_RAISED
            return name in CALLERS or (BUILTINS[name].has_effect and not is_known)
        case core.Name("support", name):
            return name not in _SUPPORT
        case core.Field(_, name):
            is_slot = name.startswith("r_")
            return not (is_slot or name in _READING_METHODS or name in _CHANGING_METHODS)
        case core.Assign(core.Name()):
            return True
    return False
