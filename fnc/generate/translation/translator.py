"""Core expressions to Hy forms, for one top-level function."""

from dataclasses import dataclass, field
from typing import Any

from fnc.faults import Place
from fnc.forms import Form, Marked, call, has_statements, vector
from fnc.generate.output.hy_forms import (
    assigned_by,
    conditional,
    hy_tuple,
    joined,
    operands,
    sequence,
    setv,
    spliced,
)
from fnc.generate.output.literals import atom_literal, string_literal
from fnc.generate.output.marks import (
    AFRESH,
    PROBE,
    Attempted,
    Interned,
    Located,
    Raw,
    Site,
    Tupled,
    Unguarded,
)
from fnc.generate.output.module import Module
from fnc.generate.output.names import Names, python_name
from fnc.generate.translation.direct_calls import listed_at_once, more_direct
from fnc.generate.translation.loops import LoopWriter
from fnc.generate.translation.open_coding import (
    TEXT_FUNCTIONS,
    fetched_item,
    is_predicate,
    is_string,
    is_variable,
    open_search,
    open_test,
    open_value,
    stored_item,
)
from fnc.generate.translation.python_calls import (
    calls_python,
    guarded,
    guarded_unless_plain,
    needs_guard,
)
from fnc.generate.translation.truth import has_plain_truth
from fnc.lisp import core
from fnc.lisp.core import Expr, Variable
from fnc.lisp.data import HIDDEN
from fnc_runtime.data.cells import Cons, Symbol


@dataclass
class _Frame:
    """A Python function being written."""

    own: set[Variable] = field(default_factory=set)
    nonlocals: dict[str, None] = field(default_factory=dict)
    globals: dict[str, None] = field(default_factory=dict)


class Translator:
    """Translates the expressions of the top-level function with that name, and then defines it."""

    def __init__(self, module: Module, name: str) -> None:
        self.module = module
        self.name = name
        self.names = Names(module.names)
        self.loops = LoopWriter(self)
        self._frames = [_Frame()]
        self._sites: list[Site] = []
        self._constants: list[Form] = []
        self._strings: set[str] = set()
        self._aliases: dict[Variable, str] = {}  # those that only give another a second name

    def define(self, parameters: list[Form], body: list[Form]) -> Form:
        """Gives the top-level function. Its body must have been translated by this translator."""
        body = [*self._declarations(self._frames[0]), *body]
        if not self.module.compiled:
            function = call("defun", self.name, call(*parameters), *body)
            return Marked(function, AFRESH) if self._constants else function
        function = call("defn", self.name, vector(*parameters), *body)
        if self._constants:
            self.module.forms.append(Marked(setv(*self._constants), AFRESH))
        return function

    def define_lambda(self, code: core.Lambda, site: Site) -> Form:
        """Gives a function of the header, whole."""
        self._sites.append(site)
        parameters, prelude = self._parameters(code)
        body = [*prelude, *spliced(self.value(code.body))]
        return Marked(self.define(parameters, body), site)

    def variable(self, variable: Variable) -> str:
        """Gives a variable's name in Hy."""
        if variable in self._aliases:
            return self._aliases[variable]
        # The number of a gensym depends on the rest of the header: leave it out.
        return self.names.of(
            variable, "temporary" if variable.name.startswith(HIDDEN) else variable.name
        )

    def bound(self, variable: Variable) -> str:
        """Gives a variable's name, where the Python function being written binds it."""
        self._frames[-1].own.add(variable)
        return self.variable(variable)

    def value(self, expr: Expr) -> Form:
        """Gives a form with the expression's value."""
        match expr:
            case Raw(form):
                return form
            case core.Constant(value):
                return self._constant(value)
            case core.Local(variable):
                return self.variable(variable)
            case core.Name(space, name):
                return self.module.top_level(space, name)
            case core.Apply():
                return self._marked(self._apply(expr), expr.place)
            case core.Field(target, name, place):
                return self._marked(call(".", self.value(target), name), place)
            case core.SetField(target, name, value):
                return self._set_field(target, name, value)
            case core.Assign():
                return self._assign(expr, "setx")
            case core.Progn(parts):
                return sequence([*map(self.effect, parts[:-1]), self.value(parts[-1])])
            case core.Cond(clauses, otherwise):
                pairs = [(self.test(test), self.value(body)) for test, body in clauses]
                return conditional(pairs, self.value(otherwise))
            case core.And() | core.Or() if self.module.compiled and is_predicate(expr):
                return call("if", self.test(expr), "True", "None")
            case core.And(parts):
                tests = [self.test(part) for part in parts[:-1]]
                return call("if", joined("and", tests), self.value(parts[-1]), "None")
            case core.Or(parts):
                return self._or(parts)
            case core.Let():
                return self._let(expr)
            case core.Lambda():
                return self._lambda(expr)
            case core.Loop():
                return self.loops.loop(expr)
            case core.Jump():
                return self.loops.jump(expr)
            case core.Attempt():
                return self.loops.attempt(expr)
            case core.Catch():
                return self.loops.catch(expr)
            case Interned(body):
                return call("get", self.module.own_name("symbols"), self.value(body))
            case Located(body, site):
                self._sites.append(site)
                form = self.value(body)
                return Marked(form, self._sites.pop())
            case Unguarded(body):
                return self.value(body)
            case Attempted():
                return self._attempt(expr)
        raise AssertionError(f"no translation for {expr}")

    def effect(self, expr: Expr) -> Form:
        """Gives a form with the expression's effects, whose value nothing will read."""
        match expr:
            case core.Assign():
                return self._assign(expr, "setv")
            case core.Progn(parts):
                return sequence([self.effect(part) for part in parts])
            case core.Cond([(test, body)], core.Constant(None)):
                return call("when", self.test(test), *spliced(self.effect(body)))
            case core.Cond(clauses, otherwise):
                pairs = [(self.test(test), self.effect(body)) for test, body in clauses]
                return conditional(pairs, self.effect(otherwise))
            case core.Let() if not self._needs_own_frame(expr):
                expr = listed_at_once(expr) if self.module.compiled else expr
                return self.binding(self._bound_pairs(expr.bindings), self.effect(expr.body))
        return self.value(expr)

    def test(self, expr: Expr) -> Form:
        """Gives a form that is true in Python when the expression is true in Lisp."""
        match expr:
            case core.Constant(value):
                return str(None is not value is not False)
            case core.And(parts) | core.Or(parts):
                return call("and" if isinstance(expr, core.And) else "or", *map(self.test, parts))
            case core.Apply(core.Name("builtin", "not" | "null"), [argument]):
                return call("not", self.test(argument))
            case core.Apply(core.Name("support", "is-record"), [value, record]):
                return call("is", call("type", self.value(value)), self.value(record))
            case core.Apply(core.Name("builtin", name), arguments, place) if self.module.compiled:
                held, forms = self._in_order(self._as_given_to(name, arguments))
                form = open_test(name, arguments, forms, self.module)
                form = form or open_search(name, forms, self._strings)
                form = form or self._truth(expr, self._builtin_call(name, forms))
                return self._marked(self.binding(held, form), place)
            case core.Let() if self.module.compiled and not self._needs_own_frame(expr):
                return self.binding(self._bound_pairs(expr.bindings), self.test(expr.body))
            case Located(body, site) if site.kind == "header":  # a rule's value may be traced
                self._sites.append(site)
                form = self.test(body)
                return Marked(form, self._sites.pop())
        return self._truth(expr, self.value(expr))

    def _truth(self, expr: Expr, form: Form) -> Form:
        if has_plain_truth(expr, self.module):
            return form
        if not self.module.compiled:
            return call("true?", form)
        # Python has one quick jump for None, which it doesn't use in a chain of comparisons.
        name = form if isinstance(form, str) else assigned_by(form)
        if name is None:
            return call("is-not", "None", form, "False")
        return call("and", call("is-not", form, "None"), call("is-not", name, "False"))

    def binding(self, pairs: list[tuple[Form, Form]], body: Form) -> Form:
        """Names are unique in a function, so `let` is only for the reader."""
        flat = [form for pair in pairs for form in pair]
        if not flat:
            return body
        if self.module.compiled:
            return sequence([setv(*flat), body])
        return call("let", vector(*flat, paired=True), *spliced(body))

    def _marked(self, form: Form, place: Place | None) -> Form:
        """In a header function, note the line of each call that is on a line of its own."""
        if place and self._sites and self._sites[-1].kind == "header":
            site = self._sites[-1]
            if place.source is site.place.source and place.line != site.place.line:
                return Marked(form, site._replace(place=place))
        return form

    def _constant(self, value: Any) -> Form:
        if isinstance(value, Symbol):
            return self.module.symbol(value)
        if not isinstance(value, Cons):
            return atom_literal(value)
        if not self.module.compiled:
            self._constants.append(self._construction(value))
            return call("constant", self._constants[-1])
        name = f"_constant_{len(self._constants) // 2}_{python_name(self.name)}"
        self._constants += [name, self._construction(value)]
        return name

    def _construction(self, value: Any) -> Form:
        items = []
        while isinstance(value, Cons):
            items.append(self._construction(value.car))
            value = value.cdr
        if not items:
            return self._constant(value)
        if value is None:
            return self.module.call("list", *items)
        return self.module.call("list*", *items, self._constant(value))

    def _in_order(self, exprs: list[Expr]) -> tuple[list[tuple[Form, Form]], list[Form]]:
        """Hy runs an argument's statements before the earlier arguments: so hold those first."""
        forms = [self.value(expr) for expr in exprs]
        last = max((k for k, form in enumerate(forms) if has_statements(form)), default=0)
        held: list[tuple[Form, Form]] = []
        for index in range(last):
            if not _is_steady(exprs[index]):
                held.append((self.names.fresh("argument"), forms[index]))
                forms[index] = held[-1][0]
        return held, forms

    def _apply(self, expr: core.Apply) -> Form:
        expr = more_direct(expr) if self.module.compiled else expr
        name = core.builtin_called(expr)
        is_open_method = self.module.compiled and isinstance(expr.function, core.Field)
        if is_open_method and (parts := stored_item(expr)):
            container, key, item = map(self.value, parts)
            return sequence([setv(call("get", container, key), item), "None"])
        if is_open_method and (parts := fetched_item(expr)):
            held, forms = self._in_order(parts)
            return self.binding(held, call("get", *forms))
        if isinstance(expr.function, Tupled):
            held, forms = self._in_order(expr.arguments)
            return self.binding(held, hy_tuple(*forms))
        if name is None:
            if calls_python(expr) and needs_guard(expr, self.module.program.definitions):
                if self.module.compiled and (choice := guarded_unless_plain(expr)):
                    return self.value(choice)
                expr = guarded(expr)
            held, (function, *forms) = self._in_order([expr.function, *expr.arguments])
            split = len(forms) - len(expr.keywords)
            named = [
                f
                for key, form in zip(expr.keywords, forms[split:], strict=True)
                for f in (f":{key}", form)
            ]
            return self.binding(held, call(function, *forms[:split], *named))
        if name == "to-string" and isinstance(expr.arguments[0], Interned):
            text = self.value(expr.arguments[0].body)
            self._strings.update([text] if isinstance(text, str) else [])
            return text
        if name == "to-string" and is_string(expr.arguments[0]) and self.module.compiled:
            return self.value(expr.arguments[0])
        if name in ("not", "null") and self.module.compiled:
            return call("if", self.test(expr.arguments[0]), "None", "True")
        held, forms = self._in_order(self._as_given_to(name, expr.arguments))
        if self.module.compiled and (test := open_test(name, expr.arguments, forms, self.module)):
            return self.binding(held, call("if", test, "True", "None"))
        return self.binding(held, self._builtin_call(name, forms))

    def _as_given_to(self, builtin: str, arguments: list[Expr]) -> list[Expr]:
        texts = builtin in TEXT_FUNCTIONS
        return [a.body if texts and isinstance(a, Interned) else a for a in arguments]

    def _builtin_call(self, name: str, forms: list[Form]) -> Form:
        opened = (
            open_value(name, forms, self.module, self._strings) if self.module.compiled else None
        )
        return opened or self.module.call(name, *forms)

    def _set_field(self, target: Expr, name: str, value: Expr) -> Form:
        record, stored = self.names.fresh("record"), self.names.fresh("value")
        store = call("setattr", record, string_literal(name), stored)
        pairs: list[tuple[Form, Form]] = [(record, self.value(target)), (stored, self.value(value))]
        return self.binding(pairs, sequence([store, stored]))

    def _assign(self, expr: core.Assign, operator: str) -> Form:
        frame = self._frames[-1]
        if isinstance(expr.target, core.Name):
            name = self.module.top_level("global", expr.target.name)
            frame.globals[name] = None
        else:
            name = self.variable(expr.target.variable)
            if len(self._frames) > 1 and expr.target.variable not in frame.own:
                frame.nonlocals[name] = None
        form = self.value(expr.value)
        if not has_statements(form):
            return call(operator, name, form)
        # Hy would keep partial results in the variable itself, while its old value is still read.
        held = self.names.fresh("value")
        return self.binding([(held, form)], call(operator, name, held))

    def _or(self, parts: list[Expr]) -> Form:
        *firsts, last = parts
        forms = [self.value(part) for part in firsts]
        # Hy loses the value of a form with statements, both at the head of an `or` and in `setx`.
        if not any(map(has_statements, forms)) and all(
            has_plain_truth(part, self.module) for part in firsts
        ):
            return call("or", *forms, *operands(self.value(last), "or"))
        clauses: list[tuple[Form, Form]] = []
        for part, form in zip(firsts, forms, strict=True):
            if isinstance(part, (core.Local, core.Constant)):
                clauses.append((self.test(part), form))
                continue
            found = self.names.fresh("found")
            if has_statements(form):
                test = sequence([setv(found, form), self._truth(part, found)])
            else:
                test = self._truth(part, call("setx", found, form))
            clauses.append((test, found))
        return conditional(clauses, self.value(last))

    def _needs_own_frame(self, expr: core.Let) -> bool:
        """In a Python loop, closures made in different turns would share one variable."""
        return self.loops.inside_loop and any(variable.captured for variable, _ in expr.bindings)

    def _attempt(self, expr: Attempted) -> Form:
        name, form = self.module.own_name, self.value(expr.body)
        failed = call(name("failed"), name("error"))
        handler = call("except", vector(name("error"), name("Failure")), failed)
        return call("try", Marked(form, PROBE) if expr.counted else form, handler)

    def _let(self, expr: core.Let) -> Form:
        expr = listed_at_once(expr) if self.module.compiled else expr
        if not self._needs_own_frame(expr):
            return self.binding(self._bound_pairs(expr.bindings), self.value(expr.body))
        return call(self._lambda(core.Lambda([], [], None, expr)))

    def _bound_pairs(self, bindings: list[tuple[Variable, Expr]]) -> list[tuple[Form, Form]]:
        pairs: list[tuple[Form, Form]] = []
        for variable, expr in bindings:
            form = self.value(expr)
            self._aliases.pop(variable, None)
            is_plain = self.module.compiled and not (variable.assigned or variable.captured)
            if is_plain and is_variable(form) and (_is_steady(expr) or form in self._strings):
                self._aliases[variable] = str(form)
                continue
            pairs.append((self.bound(variable), form))
            if is_string(expr) and not variable.assigned:
                self._strings.add(self.variable(variable))
        return pairs

    def _lambda(self, code: core.Lambda) -> Form:
        self._frames.append(_Frame())
        with self.loops.in_new_function():
            parameters, prelude = self._parameters(code)
            body = spliced(self.value(code.body))
        return call(
            "fn", vector(*parameters), *self._declarations(self._frames.pop()), *prelude, *body
        )

    def _parameters(self, code: core.Lambda) -> tuple[list[Form], list[Form]]:
        """A parameter list, and the forms that give the parameters their Lisp values."""
        parameters: list[Form] = [self.bound(variable) for variable in code.required]
        prelude: list[Form] = []
        for variable, default in code.optional:
            name = self.bound(variable)
            if isinstance(default, core.Constant):
                parameters.append(vector(name, self.value(default)))
                continue
            parameters.append(vector(name, self.module.support("UNSET")))
            filled = self.effect(core.Assign(core.Local(variable), default))
            prelude.append(call("when", call("is", name, "UNSET"), filled))
        if code.rest:
            name = self.bound(code.rest)
            parameters.append(f"#* {name}")
            prelude.append(call("setv", name, call(self.module.support("from-items"), name)))
        return parameters, prelude

    def _declarations(self, frame: _Frame) -> list[Form]:
        kinds = (("global", frame.globals), ("nonlocal", frame.nonlocals))
        return [call(kind, *names) for kind, names in kinds if names]


def _is_steady(expr: Expr) -> bool:
    """Whether it has the same value, and no effect, whenever it is evaluated."""
    if isinstance(expr, core.Local):
        return not expr.variable.assigned
    if isinstance(expr, core.Name):
        return expr.space != "global"
    return isinstance(expr, (core.Constant, Raw, Interned))
