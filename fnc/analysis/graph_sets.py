"""The closure that gives each non-terminal a set of graphs: SYM, CON and LR-SYM are all made so."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from itertools import product
from typing import Generic, TypeVar

from fnc.analysis.budget import Budget, OutOfWork
from fnc.grammar.model import Production

G = TypeVar("G", bound=Hashable)


class GraphSets(Generic[G]):
    """A graph that another `covers` is dropped.

    If the budget ran out, `complete` is false, and the sets hold some of the graphs.
    """

    def __init__(
        self, symbols: Sequence[str], covers: Callable[[G, G], bool], budget: Budget
    ) -> None:
        self.of: dict[str, list[G]] = {symbol: [] for symbol in symbols}
        self.complete = False
        self.covers = covers
        self.budget = budget
        self._dropped: set[tuple[str, G]] = set()
        self._tried: set[tuple[Hashable, tuple[G, ...]]] = set()

    def add(self, symbol: str, graph: G) -> bool:
        """Whether the graph is news."""
        known = self.of[symbol]
        self.budget.spend(len(known))
        if any(self.covers(old, graph) for old in known):
            return False
        self._dropped.update((symbol, old) for old in known if self.covers(graph, old))
        self.of[symbol] = [*(old for old in known if (symbol, old) not in self._dropped), graph]
        return True

    def choices(self, symbols: Sequence[str]) -> Iterator[tuple[G, ...]]:
        """Each way to pick one graph for each of these symbols."""
        for choice in product(*(self.of[symbol] for symbol in symbols)):
            self.budget.spend(1 + len(symbols))
            if self._dropped.isdisjoint(zip(symbols, choice, strict=True)):
                yield choice

    def is_untried(self, step: Hashable, choice: tuple[G, ...]) -> bool:
        untried = (step, choice) not in self._tried
        self._tried.add((step, choice))
        return untried

    def close(self, one_round: Callable[[], Iterator[tuple[str, G]]]) -> None:
        """Add the graphs that each round finds, until one finds nothing new."""
        try:
            while sum(self.add(symbol, graph) for symbol, graph in one_round()):
                pass
        except OutOfWork:
            return
        self.complete = True

    def from_sons(
        self, productions: Sequence[Production], derive: Callable[[Production, tuple[G, ...]], G]
    ) -> Iterator[tuple[str, G]]:
        """One round of a closure that goes up the tree."""
        for production in productions:
            for sons in self.choices(son_symbols(production)):
                if self.is_untried(production, sons):
                    yield production.left, derive(production, sons)


def son_symbols(production: Production) -> list[str]:
    return [production.symbols[k] for k in production.sons]
