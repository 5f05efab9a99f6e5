"""Knuth's exact circularity test, as in 3.1 and 3.2 of Riis's thesis.

For each non-terminal it finds the ways in which one subtree can make synthesized attributes
need inherited ones: Riis's SYM graphs. A graph that another covers is dropped, since any
cycle through it passes through the other too.
"""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from fnc.analysis.budget import Budget, OutOfWork
from fnc.analysis.graphs import find_cycle, rule_graph
from fnc.analysis.selector import Path, Selector
from fnc.analysis.symbol_graphs import Needs, composite, projection
from fnc.grammar.derivations import (
    Derivation,
    derive,
    reachable,
    shortest_contexts,
    shortest_trees,
    whole_tree,
)
from fnc.grammar.model import Production

WORK_LIMIT = 500_000  # occurrences visited and graphs compared


class Verdict(NamedTuple):
    well_defined: bool | None  # None: the limit was reached first
    witness: Derivation | None = None  # a whole tree with a cycle
    is_shortest: bool = False
    cycle: Path | None = None  # the witness's, where it passes through its highest production


def exact_test(selector: Selector) -> Verdict:
    """Whether no tree has a cycle; if one has, the one with the shortest text."""
    if selector.strongly_non_circular:
        return Verdict(True)
    decision = _Search(selector, by_length=False)
    finished = decision.run()
    if decision.witness is None:
        return Verdict(True if finished else None)
    refinement = _Search(selector, by_length=True, witness=decision.witness)
    is_shortest = refinement.run()
    return Verdict(False, refinement.witness, is_shortest, refinement.cycle or decision.cycle)


class _Search:
    """With `by_length`, a graph covers another only if its subtree is no longer."""

    def __init__(
        self, selector: Selector, by_length: bool, witness: Derivation | None = None
    ) -> None:
        self.grammar = grammar = selector.grammar
        self.by_length = by_length
        self.witness = witness
        self.budget = Budget(WORK_LIMIT)
        self.cycle: Path | None = None
        self.trees = shortest_trees(grammar)
        self.contexts = shortest_contexts(grammar, self.trees)
        # A real cycle shows in the strong test too, so only what lies below those matters.
        suspects = [cycle.production for cycle in selector.cycles]
        below = reachable(grammar, [symbol for p in suspects for symbol in p.right])
        self.suspects = set(suspects)
        self.productions = [
            p
            for p in grammar.productions
            if p.left in self.contexts and (p.left in below or p in self.suspects)
        ]
        self.graphs: dict[str, dict[Needs, Derivation]] = {s: {} for s in grammar.productions_of}
        self.tried: set[tuple[object, ...]] = set()

    def run(self) -> bool:
        """False if the limit was reached."""
        try:
            changed = True
            while changed:
                changed = False
                for production in self.productions:
                    for sons in self._new_choices(production):
                        changed |= self._combine(production, sons)
                        if self.witness and not self.by_length:
                            return True
        except OutOfWork:
            return False
        return True

    def _new_choices(
        self, production: Production
    ) -> Iterator[tuple[tuple[Needs, Derivation], ...]]:
        options = [list(self.graphs[production.symbols[k]].items()) for k in production.sons]
        for sons in product(*options):
            self.budget.spend(1)
            key = (
                production.number,
                *(part for needs, tree in sons for part in (needs, tree.length)),
            )
            if key not in self.tried:
                self.tried.add(key)
                yield sons

    def _combine(self, production: Production, sons: tuple[tuple[Needs, Derivation], ...]) -> bool:
        parts = zip(production.sons, (needs for needs, _ in sons), strict=True)
        graph = composite(rule_graph(self.grammar, production), parts)
        self.budget.spend(len(graph) + 5)
        tree = derive(production, tuple(son for _, son in sons))
        if (
            self.witness
            and tree.length + self.contexts[production.left].length >= self.witness.length
        ):
            return False
        if production in self.suspects and (cycle := find_cycle(graph)):
            self.witness = whole_tree(tree, self.trees, self.contexts)
            self.cycle = Path(production, cycle)
            return False
        left = production.left
        found = projection(graph, 0, self.grammar.synthesized(left), self.grammar.inherited(left))
        return self._add(left, found, tree)

    def _add(self, symbol: str, needs: Needs, tree: Derivation) -> bool:
        def covers(wide: Needs, short: Derivation, narrow: Needs, long: Derivation) -> bool:
            return wide >= narrow and (not self.by_length or short.length <= long.length)

        known = self.graphs[symbol]
        self.budget.spend(len(known) // 4)
        if any(covers(*old, needs, tree) for old in known.items()):
            return False
        kept = {n: t for n, t in known.items() if not covers(needs, tree, n, t)}
        self.graphs[symbol] = {**kept, needs: tree}
        return True
