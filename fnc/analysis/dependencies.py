"""A production's dependencies as Riis has them: each output needs inputs alone.

A rule that uses another output of its production is read as if that one were written in place.
"""

from collections.abc import Iterator
from typing import NamedTuple

from fnc.analysis.graph_sets import son_symbols
from fnc.analysis.graphs import Graph, find_cycle, rule_graph, search
from fnc.analysis.selector import Path
from fnc.grammar.derivations import reachable
from fnc.grammar.model import Grammar, Occurrence, Production


class Dependency(NamedTuple):
    production: Production
    user: Occurrence
    needed: Occurrence

    @property
    def goes_back(self) -> bool:
        """Whether a son needs itself or a right brother, which one pass can't give it."""
        return 0 < self.user.position <= self.needed.position


class Dependencies:
    """Of the productions that occur in some tree."""

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        met = reachable(grammar, [grammar.start])
        self.symbols = [symbol for symbol in grammar.productions_of if symbol in met]
        self.productions = [p for p in grammar.productions if p.left in met]
        # A closure takes few rounds if it meets the productions in the order that it goes.
        below = {
            s: [t for p in grammar.productions_of[s] for t in son_symbols(p)] for s in self.symbols
        }
        downward = dict.fromkeys([grammar.start, *search(below, grammar.start)])
        self.top_down = [p for symbol in downward for p in grammar.productions_of[symbol]]
        self.bottom_up = [
            p for symbol in reversed(downward) for p in grammar.productions_of[symbol]
        ]
        self.rules = {p: rule_graph(grammar, p) for p in self.productions}
        self.inputs = {p: self._inputs(graph) for p, graph in self.rules.items()}
        cycles = (Path(p, cycle) for p, g in self.rules.items() if (cycle := find_cycle(g)))
        self.local_cycle = next(cycles, None)  # among the rules of one production

    def _inputs(self, rules: Graph) -> dict[Occurrence, list[Occurrence]]:
        is_output = self.grammar.is_output
        return {
            output: [needed for needed in search(rules, output) if not is_output(needed)]
            for output in rules
            if is_output(output)
        }

    def of(self, production: Production) -> Iterator[Dependency]:
        for user, inputs in self.inputs[production].items():
            for needed in inputs:
                yield Dependency(production, user, needed)

    def __iter__(self) -> Iterator[Dependency]:
        for production in self.productions:
            yield from self.of(production)
