"""The argument selector and the test of strong non-circularity: II.3 of the report."""

from typing import NamedTuple

from fnc.analysis.graphs import Graph, find_cycle, path_to, rule_graph, search
from fnc.grammar.model import Grammar, Occurrence, Production


class Path(NamedTuple):
    """Occurrences of one production, each of which needs the next."""

    production: Production
    occurrences: list[Occurrence]


class Selector:
    """The least closed selector: what inherited attributes each synthesized one may need."""

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        # For (non-terminal, synthesized, inherited): the path that first showed the need.
        self.reasons: dict[tuple[str, str, str], Path] = {}
        self._arguments: dict[tuple[str, str], tuple[str, ...]] = {}
        self._rule_graphs: dict[Production, Graph] = {}
        self._close()
        self._graphs = {production: self._graph(production) for production in grammar.productions}
        self.cycles = [
            Path(production, cycle)
            for production in grammar.productions
            if (cycle := find_cycle(self.graph(production)))
        ]

    @property
    def strongly_non_circular(self) -> bool:
        return not self.cycles

    def arguments(self, symbol: str, attribute: str) -> tuple[str, ...]:
        """In order of declaration."""
        return self._arguments.get((symbol, attribute), ())

    def graph(self, production: Production) -> Graph:
        """The rules' dependencies, with those that the selector gives each son."""
        return self._graphs[production]

    def _graph(self, production: Production) -> Graph:
        if production not in self._rule_graphs:
            self._rule_graphs[production] = rule_graph(self.grammar, production)
        graph = dict(self._rule_graphs[production])
        for position in production.sons:
            son = production.symbols[position]
            for attribute in self.grammar.synthesized(son):
                needed = [Occurrence(name, position) for name in self.arguments(son, attribute)]
                graph[Occurrence(attribute, position)] = needed
        return graph

    def as_dict(self) -> dict[str, dict[str, list[str]]]:
        return {
            symbol: {a: list(self.arguments(symbol, a)) for a in self.grammar.synthesized(symbol)}
            for symbol in self.grammar.productions_of
        }

    def _close(self) -> None:
        users: dict[str, list[Production]] = {}
        for production in self.grammar.productions:
            for position in production.sons:
                users.setdefault(production.symbols[position], []).append(production)
        pending = dict.fromkeys(self.grammar.productions)
        while pending:
            production = pending.popitem()[0]
            if self._add_needs(production):
                pending.update(dict.fromkeys(users.get(production.left, [])))

    def _add_needs(self, production: Production) -> bool:
        left = production.left
        inherited = self.grammar.inherited(left)
        known = len(self.reasons)
        graph = self._graph(production) if inherited else {}
        for attribute in self.grammar.synthesized(left) if inherited else ():
            start = Occurrence(attribute, 0)
            before = search(graph, start)
            for name in inherited:
                if (name, 0) in before and (left, attribute, name) not in self.reasons:
                    path = path_to(Occurrence(name, 0), start, before)
                    self.reasons[left, attribute, name] = Path(production, path)
            needed = (name for name in inherited if (left, attribute, name) in self.reasons)
            self._arguments[left, attribute] = tuple(needed)
        return len(self.reasons) > known
