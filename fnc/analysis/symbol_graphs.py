"""SYM and CON graphs: 3.1 of Riis's thesis.

A SYM graph tells what one subtree makes its root's synthesized attributes need. A CON graph
tells what the rest of one tree makes the inherited ones need. Whatever grows with the arcs can be
decided on the largest graphs alone, and there are far fewer of those.
"""

import operator
from collections.abc import Iterable, Iterator, Sequence
from itertools import product

from fnc.analysis.budget import Budget
from fnc.analysis.dependencies import Dependencies
from fnc.analysis.graph_sets import GraphSets
from fnc.analysis.graphs import Graph, search
from fnc.grammar.model import Occurrence, Production

WORK_LIMIT = 2_000_000  # for each kind of graph: occurrences visited and graphs compared

Needs = frozenset[tuple[str, str]]  # pairs of an attribute and one that it needs
MEANING = "meaning"  # in a CON graph, it needs whatever the root's attributes do


def composite(rules: Graph, parts: Iterable[tuple[int, Needs]]) -> Graph:
    """A production's rules, with a graph laid over the symbol at each of some positions."""
    graph = dict(rules)
    for position, needs in parts:
        for user, needed in sorted(needs):
            node = Occurrence(user, position)
            graph[node] = (*graph.get(node, ()), Occurrence(needed, position))
    return graph


def projection(graph: Graph, position: int, users: Iterable[str], needed: Sequence[str]) -> Needs:
    """The paths between two groups of attributes of the symbol at a position."""
    return frozenset(
        (user, name)
        for user in users
        for name, at in search(graph, Occurrence(user, position))
        if at == position and name in needed
    )


def sym_graph(dependencies: Dependencies, production: Production, sons: Sequence[Needs]) -> Needs:
    grammar, left = dependencies.grammar, production.left
    graph = composite(dependencies.rules[production], zip(production.sons, sons, strict=True))
    return projection(graph, 0, grammar.synthesized(left), grammar.inherited(left))


def sym_graphs(
    dependencies: Dependencies, symbols: Sequence[str], largest: bool = True
) -> GraphSets[Needs]:
    """For these symbols, which must include all that they derive."""
    sets = _empty_sets(symbols, largest)
    productions = [p for p in dependencies.bottom_up if p.left in sets.of]

    def derive(production: Production, sons: tuple[Needs, ...]) -> Needs:
        sets.budget.spend(search_cost(dependencies, production))
        return sym_graph(dependencies, production, sons)

    sets.close(lambda: sets.from_sons(productions, derive))
    return sets


def con_graphs(
    dependencies: Dependencies, sym: GraphSets[Needs], largest: bool = True
) -> GraphSets[Needs]:
    """The largest ones also tell which attributes `MEANING` needs."""
    grammar = dependencies.grammar
    sets = _empty_sets(dependencies.symbols, largest)
    roots = grammar.synthesized(grammar.start) if largest else []
    sets.add(grammar.start, frozenset((MEANING, name) for name in roots))

    def one_round() -> Iterator[tuple[str, Needs]]:
        for production in dependencies.top_down:
            for position in production.sons:
                brothers = [k for k in production.sons if k != position]
                for choice in surroundings(production, brothers, sym, sets):
                    if sets.is_untried((production, position), choice):
                        sets.budget.spend(search_cost(dependencies, production))
                        parts = zip((0, *brothers), choice, strict=True)
                        graph = composite(dependencies.rules[production], parts)
                        son = production.symbols[position]
                        graph[Occurrence(MEANING, position)] = graph.get(Occurrence(MEANING, 0), ())
                        users = [MEANING, *grammar.inherited(son)]
                        yield son, projection(graph, position, users, grammar.synthesized(son))

    sets.close(one_round)
    sets.complete &= sym.complete
    return sets


def surroundings(
    production: Production, sons: Sequence[int], sym: GraphSets[Needs], con: GraphSets[Needs]
) -> Iterator[tuple[Needs, ...]]:
    """Each choice of a CON graph for the father, and a SYM graph for each of these sons."""
    for choice in product(con.of[production.left], *(sym.of[production.symbols[k]] for k in sons)):
        con.budget.spend(len(choice))
        yield choice


def search_cost(dependencies: Dependencies, production: Production) -> int:
    """About the steps of a search from each attribute of one symbol."""
    occurrences = len(dependencies.rules[production])
    return 20 + occurrences * (2 + occurrences // (4 + 4 * len(production.sons)))


def _empty_sets(symbols: Sequence[str], largest: bool) -> GraphSets[Needs]:
    return GraphSets(symbols, operator.ge if largest else operator.eq, Budget(WORK_LIMIT))
