"""At -O2, a small header function is written in the code that calls it."""

from collections import Counter

from fnc.generate.output.marks import Located, Site
from fnc.lisp import core
from fnc.lisp.core import Expr, Variable
from fnc.lisp.program import LispProgram
from fnc_runtime.data.cells import Cons

# In core nodes. Hy is slow to compile what is copied, so copies are kept few or small.
_TINY = 14  # a function that costs hardly more than its call
_SMALL = 24
_GROWTH = 60  # all the copies of a small one


class Inliner:
    """Chooses the header functions that are small enough to be copied into these bodies."""

    def __init__(self, program: LispProgram, bodies: list[Expr]) -> None:
        calls = Counter(_called(e) for body in bodies for e in core.walk(body))
        self._chosen = {
            function.name: (code, Site("header", function.name, function.place))
            for function, code in program.functions
            if _is_worth_it(code, calls[function.name])
        }
        self._open: list[str] = []  # the functions that are being copied

    def throughout(self, expr: Expr) -> Expr:
        """Gives the expression with each call of a chosen function expanded."""
        return self.expanded(core.rebuilt(expr, self.throughout))

    def expanded(self, expr: Expr) -> Expr:
        """Gives a call of a chosen function as a `let`, and anything else as it is."""
        name = _called(expr)
        if name not in self._chosen or name in self._open or len(self._open) > 1:
            return expr
        assert isinstance(expr, core.Apply)
        code, site = self._chosen[name]
        # Each copy has variables of its own: one call may be an argument of another.
        copies: dict[Variable, Variable] = {}

        def own(variable: Variable) -> Variable:
            return copies.setdefault(variable, Variable(variable.name, variable.assigned))

        def copied(part: Expr) -> Expr:
            match part:
                case core.Local(variable):
                    return core.Local(own(variable))
                case core.Assign(core.Local(variable), value):
                    return core.Assign(core.Local(own(variable)), copied(value))
                case core.Let(bindings, body):
                    return core.Let(
                        [(own(v), copied(value)) for v, value in bindings], copied(body)
                    )
            return self.expanded(core.rebuilt(part, copied))

        variables = [*code.required, *(variable for variable, _ in code.optional)]
        defaults = [default for _, default in code.optional]
        values = [*expr.arguments, *defaults[len(expr.arguments) - len(code.required) :]]
        self._open.append(name)
        body = Located(copied(code.body), site)
        self._open.pop()
        return core.Let(list(zip(map(own, variables), values, strict=True)), body)


def _called(expr: Expr) -> str:
    if type(expr) is core.Apply and type(expr.function) is core.Name and not expr.keywords:
        return expr.function.name if expr.function.space == "function" else ""
    return ""


def _is_worth_it(code: core.Lambda, calls: int) -> bool:
    if code.rest or not all(_is_atom(default) for _, default in code.optional):
        return False
    most = max(_TINY, min(_SMALL, _GROWTH // calls)) if calls else _TINY
    for count, part in enumerate(core.walk(code.body), 1):
        # A quoted list must stay one object.
        is_quoted_list = isinstance(part, core.Constant) and not _is_atom(part)
        if count > most or is_quoted_list or isinstance(part, (core.Lambda, core.Loop, core.Catch)):
            return False
    return True


def _is_atom(expr: Expr) -> bool:
    return isinstance(expr, core.Constant) and not isinstance(expr.value, Cons)
