"""From rules to procedures. The methods differ only in the few choices that `Builder` takes."""

from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from functools import partial

from fnc.analysis.graphs import needed_first, search
from fnc.analysis.selector import Selector
from fnc.generate.engine.procedures import Do, Go, Parameter, Procedure, Procedures, Storage, Visit
from fnc.generate.engine.sharing import Fetch, Sharing, costs_nothing, occurrences_in, share
from fnc.generate.output.marks import Located
from fnc.grammar.model import Grammar, Occurrence, Production
from fnc.lisp import core
from fnc.lisp.core import Expr


@dataclass
class Builder:
    """Takes the right side of each rule, and `build` gives the procedures that compute `results`.

    With a selector, inherited attributes are passed as arguments; without, they are found by need.
    With `promises` too, each argument is computed only when it is read.
    """

    grammar: Grammar
    rules: dict[Production, dict[Occurrence, Located]]
    inherited: Collection[str]
    results: list[str]
    selector: Selector | None
    storage: Storage  # of a value that may be asked for twice
    # Non-terminals whose nodes may stand for each other are one family, and must take the same
    # arguments. Those that are not listed form one too.
    families: Mapping[str, str] = field(default_factory=dict)
    # What is asked for by more than the rules, and so must be stored.
    asked_again: Collection[tuple[Production, Occurrence]] = ()
    all_attributes: bool = False  # whether any node may be asked for any; only without a selector
    promises: bool = False

    def build(self) -> Procedures:
        """Gives the evaluator. Call it once."""
        grammar, family = self.grammar, self.families.get
        self._built = Procedures(grammar)
        self._needs: dict[tuple[str | None, str], set[str]] = {}
        for symbol, attribute, needed in self.selector.reasons if self.selector else ():
            self._needs.setdefault((family(symbol), attribute), set()).add(needed)
        self._visited = {(family(grammar.start), name) for name in self.results}
        for production, rules in self.rules.items():
            for used in (used for rule in rules.values() for used in occurrences_in(rule)):
                if used not in rules:
                    self._visited.add((family(production.symbols[used.position]), used.attribute))
        for name in grammar.attributes if self.all_attributes else ():
            carriers = grammar.attributes[name].carriers
            self._visited.update((family(symbol), name) for symbol in carriers)
            visit = Visit((name,), name in self.inherited)
            self._built.attributes[name] = core.Apply(Go(visit, 0), [])
        for production in self.rules:
            self._add_procedures(production)
        for name in self.results:
            visit = self._visit(grammar.start, name)
            absent: list[Expr] = [Parameter() for _ in visit.parameters]
            self._built.roots[name] = core.Apply(Go(visit, 0), absent)
        return self._built

    def _visit(self, symbol: str, attribute: str) -> Visit:
        needed = self._needs.get((self.families.get(symbol), attribute), ())
        parameters = tuple(name for name in self.grammar.attributes if name in needed)
        return Visit((attribute,), attribute in self.inherited, parameters)

    def _is_clause(self, production: Production, target: Occurrence) -> bool:
        """Tells whether a visit from another production may ask for this occurrence."""
        if target not in self.rules[production] or (self.selector and target.position):
            return False
        family = self.families.get(production.symbols[target.position])
        return (family, target.attribute) in self._visited

    def _sharing(self, production: Production) -> Sharing:
        rules = self.rules[production]
        if self.storage is Storage.SOLVED:  # only the solver can tell when a value is final
            return Sharing(dict(rules), list(rules))
        entries: dict[Occurrence, Expr] = dict(rules)  # by need, rules may form a circle
        order = list(dict.fromkeys(o for t in rules for o in (t, *occurrences_in(rules[t]))))
        if self.selector:
            entries = {t: rule for t, rule in rules.items() if self._is_clause(production, t)}
            entries.update((target, rules[target]) for target in self._promised(production))
            order = needed_first(self.selector.graph(production))[::-1]
        return share(entries, order, partial(self._definition, production))

    def _add_procedures(self, production: Production) -> None:
        sharing, promised = self._sharing(production), self._promised(production)
        for target, body in sharing.bodies.items():
            procedure = Procedure(production, target, production.occurrence_text(target), (), body)
            procedure.counted = target in self.rules[production]
            asked_again = self.all_attributes or (production, target) in self.asked_again
            if target in sharing.slots or asked_again or promised[target] > 1:
                procedure.storage = self.storage
            if self._is_clause(production, target):
                visit = self._visit(production.symbols[target.position], target.attribute)
                self._built.clauses.setdefault(visit, {})[production, target.position] = procedure
                procedure.parameters = visit.parameters
            elif self.selector:
                needed = search(self.selector.graph(production), target)
                given = self.grammar.inherited(production.left)
                procedure.parameters = tuple(name for name in given if (name, 0) in needed)
            self._built.by_target[production, target] = procedure
        for target in sharing.bodies:
            procedure = self._built.by_target[production, target]
            procedure.body = self._with_calls(procedure, procedure.body)

    def _definition(self, production: Production, occurrence: Occurrence) -> Expr:
        """Gives what computes an occurrence, in terms of the production's other occurrences."""
        if rule := self.rules[production].get(occurrence):
            return rule.body if costs_nothing(rule.body) else rule  # what can't fail needs no site
        attribute, position = occurrence
        if self.selector and not position:
            return Parameter(attribute, is_promise=self.promises)
        visit = self._visit(symbol := production.symbols[position], attribute)
        needed = self.selector.arguments(symbol, attribute) if self.selector else ()
        arguments: list[Expr] = [
            self._argument(production, Occurrence(name, position))
            if name in needed
            else Parameter()
            for name in visit.parameters
        ]
        return core.Apply(Go(visit, position), arguments)

    def _argument(self, production: Production, inherited: Occurrence) -> Expr:
        """Gives what is passed for a son's attribute. A copy passes the original's promise on."""
        if not self.promises:
            return core.Use(inherited)
        while inherited.position:
            match self.rules[production][inherited].body:
                case core.Use(source) if source.attribute in self.inherited:
                    inherited = source
                case _:
                    return Fetch(inherited, is_promised=True)
        return Parameter(inherited.attribute)

    def _promised(self, production: Production) -> Counter[Occurrence]:
        """Counts the promises that a node of the production may make of each occurrence."""
        if not (self.selector and self.promises):
            return Counter()
        used = {o: None for rule in self.rules[production].values() for o in occurrences_in(rule)}
        arguments = [
            self._argument(production, Occurrence(name, position))
            for attribute, position in used
            if position
            for name in self.selector.arguments(production.symbols[position], attribute)
        ]
        return Counter(each.occurrence for each in arguments if isinstance(each, Fetch))

    def _with_calls(self, caller: Procedure, expr: Expr) -> Expr:
        if not isinstance(expr, (Fetch, core.Use)):
            return core.rebuilt(expr, partial(self._with_calls, caller))
        called = self._built.by_target.get((caller.production, expr.occurrence))
        if called is None:
            return self._definition(caller.production, expr.occurrence)
        given = [Parameter(y if y in caller.parameters else "") for y in called.parameters]
        is_promised = isinstance(expr, Fetch) and expr.is_promised
        return core.Apply(Do(called, is_promised), list(given))
