"""Knuth's exact circularity test, as in 3.1 and 3.2 of Riis's thesis.

For each non-terminal it finds the ways in which one subtree can make synthesized attributes
need inherited ones: Riis's SYM graphs. A graph that another covers is dropped, since any
cycle through it passes through the other too.
"""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from fnc.analysis.graphs import find_cycle, rule_graph, search
from fnc.analysis.selector import Selector
from fnc.grammar.derivations import (
    Derivation,
    derive,
    reachable,
    shortest_contexts,
    shortest_trees,
    whole_tree,
)
from fnc.grammar.model import Occurrence, Production

WORK_LIMIT = 500_000  # occurrences visited and graphs compared

Needs = frozenset[tuple[str, str]]  # pairs of a synthesized and an inherited attribute


class Verdict(NamedTuple):
    well_defined: bool | None  # None: the limit was reached first
    witness: Derivation | None = None  # a whole tree with a cycle
    is_shortest: bool = False


class _OutOfWork(Exception):
    pass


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
    return Verdict(False, refinement.witness, is_shortest)


class _Search:
    """With `by_length`, a graph covers another only if its subtree is no longer."""

    def __init__(
        self, selector: Selector, by_length: bool, witness: Derivation | None = None
    ) -> None:
        self.grammar = grammar = selector.grammar
        self.by_length = by_length
        self.witness = witness
        self.work = 0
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
        except _OutOfWork:
            return False
        return True

    def _spend(self, work: int) -> None:
        self.work += work
        if self.work > WORK_LIMIT:
            raise _OutOfWork

    def _new_choices(
        self, production: Production
    ) -> Iterator[tuple[tuple[Needs, Derivation], ...]]:
        options = [list(self.graphs[production.symbols[k]].items()) for k in production.sons]
        for sons in product(*options):
            self._spend(1)
            key = (
                production.number,
                *(part for needs, tree in sons for part in (needs, tree.length)),
            )
            if key not in self.tried:
                self.tried.add(key)
                yield sons

    def _combine(self, production: Production, sons: tuple[tuple[Needs, Derivation], ...]) -> bool:
        graph = rule_graph(self.grammar, production)
        for position, (needs, _) in zip(production.sons, sons, strict=True):
            for synthesized, inherited in needs:
                node = Occurrence(synthesized, position)
                graph[node] = (*graph[node], Occurrence(inherited, position))
        self._spend(len(graph) + 5)
        tree = derive(production, tuple(son for _, son in sons))
        if (
            self.witness
            and tree.length + self.contexts[production.left].length >= self.witness.length
        ):
            return False
        if production in self.suspects and find_cycle(graph):
            self.witness = whole_tree(tree, self.trees, self.contexts)
            return False
        found = frozenset(
            (attribute, needed.attribute)
            for attribute in self.grammar.synthesized(production.left)
            for needed in search(graph, Occurrence(attribute, 0))
            if needed.position == 0 and not self.grammar.is_synthesized(needed.attribute)
        )
        return self._add(production.left, found, tree)

    def _add(self, symbol: str, needs: Needs, tree: Derivation) -> bool:
        def covers(wide: Needs, short: Derivation, narrow: Needs, long: Derivation) -> bool:
            return wide >= narrow and (not self.by_length or short.length <= long.length)

        known = self.graphs[symbol]
        self._spend(len(known) // 4)
        if any(covers(*old, needs, tree) for old in known.items()):
            return False
        kept = {n: t for n, t in known.items() if not covers(needs, tree, n, t)}
        self.graphs[symbol] = {**kept, needs: tree}
        return True
