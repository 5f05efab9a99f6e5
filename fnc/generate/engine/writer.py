"""From procedures to Hy: a function for each procedure, and a table for each visit."""

from functools import partial

from fnc.forms import Commented, Form, Marked, call
from fnc.generate.engine.layout import Layout
from fnc.generate.engine.procedures import (
    Do,
    Go,
    Home,
    OfLedger,
    Parameter,
    Procedure,
    Procedures,
    Storage,
    Visit,
)
from fnc.generate.output.hy_forms import setv, undoing
from fnc.generate.output.marks import PROBE, Located, Raw, invoke
from fnc.generate.translation.all_attributes import KeptFailures, write_all_attributes
from fnc.generate.translation.inlining import Inliner
from fnc.generate.translation.roots import write_roots
from fnc.generate.translation.solver_calls import solved
from fnc.generate.translation.translator import Translator
from fnc.grammar.model import Production
from fnc.lisp import core
from fnc.lisp.core import Expr

_OF_LEDGER = ("open", "close", "known", "held", "failed", "together", "part", "or-zero")


def write_evaluator(layout: Layout, evaluator: Procedures) -> None:
    """Adds all that the results need to the layout's module, and the functions of the root."""
    module, starts = layout.module, [*evaluator.roots.values(), *evaluator.attributes.values()]
    writer = ProcedureWriter(layout, evaluator, starts)
    if module.options.keeps_everything:
        layout.keep_all_sons()
    writer.write()
    write_roots(module, lambda name: writer.form(evaluator.roots[name]))
    write_all_attributes(module, lambda name: writer.form(evaluator.attributes[name]))


class ProcedureWriter:
    """Writes the procedures that `starts` lead to. The layout says how nodes are reached.

    Two evaluators can stand in one file if the tables of one have a `prefix`.
    """

    def __init__(
        self, layout: Layout, evaluator: Procedures, starts: list[Expr], prefix: str = ""
    ) -> None:
        self.layout = layout
        self.module = module = layout.module
        self.visits, procedures = evaluator.reached(starts)
        self._prefix = prefix
        marks = any(procedure.storage is Storage.MARKED for procedure in procedures)
        self._failures = KeptFailures(module) if marks and module.options.keeps_everything else None
        if any(isinstance(part, OfLedger) for start in starts for part in core.walk(start)):
            self._write_ledger()
        self._inliner = Inliner(module.program, [procedure.body for procedure in procedures])
        self._functions = {each: module.names.fresh(prefix + _name(each)) for each in procedures}
        # Visits that differ only in their parameters come to different productions: one table does.
        self._tables: dict[tuple[str, bool], dict[Home, str]] = {}
        for visit in self.visits:
            table = self._tables.setdefault((self.table_name(visit), visit.up), {})
            for home, procedure in evaluator.clauses.get(visit, {}).items():
                table[home] = self._functions[procedure]
        layout.link({home for (_, up), table in self._tables.items() if up for home in table})
        for procedure in procedures:
            self._parameters(procedure)
            if procedure.storage is not Storage.NONE:
                layout.add_slot_for(procedure)
        self._bodies = {each: self._lowered(each.production, each.body) for each in procedures}

    def table_name(self, visit: Visit) -> str:
        """Gives the name of the table that holds a visit's procedures."""
        wanted = f"{self._prefix}visit-{'up' if visit.up else 'down'}-{str(visit)[1:]}"
        return self.module.names.of((self._prefix, visit.path, visit.up), wanted)

    def form(self, expr: Expr, production: Production | None = None) -> Form:
        """Gives the Hy of one of the starts. Its `tree` is the production's node, or the root."""
        lowered = self._lowered(production or self.module.grammar.productions[0], expr)
        return Translator(self.module, "start").value(lowered)

    def function_name(self, procedure: Procedure) -> str:
        """Gives the name of the function that a procedure is written as."""
        return self._functions[procedure]

    def write(self) -> None:
        """Adds the functions, then the tables, to the module."""
        for procedure in self._functions:
            self._write_procedure(procedure)
        for (name, up), functions in self._tables.items():
            self.module.forms.append(setv(name, self.layout.table(functions, up)))

    def _write_ledger(self) -> None:
        module = self.module
        module.own_name("error")  # now, so that no local variable takes the name
        module.write_import("methods.ledger", "Failure", "Ledger")
        ledger = module.with_methods("ledger", call(module.own_name("Ledger")), *_OF_LEDGER)
        comment = "A rule's failure and messages stay with its value, until a result needs it."
        module.forms.append(Commented(comment, ledger))

    def _parameters(self, procedure: Procedure) -> list[Form]:
        return ["tree", *map(self.module.own_name, procedure.parameters)]

    def _lowered(self, production: Production, expr: Expr) -> Expr:
        """Gives the expression with nothing left in it that the translator doesn't know."""
        match expr := core.rebuilt(expr, partial(self._lowered, production)):
            case Parameter(name, is_promise=True):
                promise, support = self.module.own_name(name), self.module.support
                value = call("get", promise, "0")
                parts = call("is", value, support("UNSET")), call(support("kept-promise"), promise)
                return invoke("if", *map(Raw, [*parts, value]))
            case core.Apply(Do(procedure, is_promised=True), arguments):
                first = [self.module.support("UNSET"), self._functions[procedure], "tree"]
                return core.builtin("python-list", *map(Raw, first), *arguments)
            case Parameter(name):
                return Raw(self.module.own_name(name) if name else self.layout.unread_argument)
            case OfLedger(method):
                return Raw(self.module.own_name(method))
            case core.Apply(Do(procedure), arguments):
                return invoke(self._functions[procedure], Raw("tree"), *arguments)
            case core.Apply(Go(visit) as go, arguments):
                return self.layout.going(production, go, self.table_name(visit), arguments)
            case core.Predefined():
                return self.layout.predefined(production, expr)
            case Located():
                return self.layout.placed(production, expr)
        return self._inliner.expanded(expr)

    def _write_procedure(self, procedure: Procedure) -> None:
        translator = Translator(self.module, self._functions[procedure])
        value = translator.value(self._bodies[procedure])
        body = [Marked(value, PROBE) if procedure.counted else value]
        if procedure.storage is Storage.SOLVED:  # the solver calls the rule, so that stands apart
            rule = translator.name = self.module.names.fresh(f"{translator.name}-rule")
            self.module.forms.append(translator.define(["tree"], body))
            translator, body = Translator(self.module, self._functions[procedure]), [rule]
        if procedure.storage is not Storage.NONE:
            body = self._stored(procedure, *body)
        function = translator.define(self._parameters(procedure), body)
        comment = f"{procedure.subject} in {procedure.production}"
        self.module.forms.append(Commented(comment, function))

    def _stored(self, procedure: Procedure, value: Form) -> list[Form]:
        """Gives the code that looks for a stored value, and else computes and stores it."""
        support = self.module.support
        look, container, key = self.layout.slot(procedure)
        slot, unset = call("get", container, key), call("is", "valeur", support("UNSET"))
        if procedure.storage is Storage.SOLVED:
            attribute, position = procedure.target
            carrier = self.layout.node(procedure.production, position)
            need = solved(self.module, attribute, [container, key, value, "tree"], carrier)
            return [
                *look,
                call("if", call("isinstance", "valeur", support("Marker")), need, "valeur"),
            ]
        compute = [setv("valeur", value), setv(slot, "valeur")]
        if procedure.storage is Storage.MARKED:
            busy = call("is", "valeur", support("BUSY"))
            look = [*look, call("when", busy, call(support("circularity")))]
            if failures := self._failures:
                look += [call("when", failures.is_failure("valeur"), failures.raised("valeur"))]
                computed = failures.keeping(compute[0], partial(setv, slot))
            else:  # a mark that outlasted a `throw` or a failure would look like a cycle
                computed = undoing(compute[0], setv(slot, support("UNSET")))
            compute[:1] = [setv(slot, support("BUSY")), computed]
        return [*look, call("when", unset, *compute), "valeur"]


def _name(procedure: Procedure) -> str:
    attribute, position = procedure.target
    son = f"-of-son-{position}" if position else ""
    return f"{attribute}{son}-in-{procedure.production.name or procedure.production.number}"
