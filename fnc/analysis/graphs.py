"""Dependency graphs. An edge goes from an occurrence to one that it needs."""

from collections import deque
from collections.abc import Hashable, Mapping, Sequence
from graphlib import CycleError, TopologicalSorter
from typing import TypeVar

from fnc.grammar.model import Grammar, Occurrence, Production

N = TypeVar("N", bound=Hashable)

Graph = dict[Occurrence, Sequence[Occurrence]]


def rule_graph(grammar: Grammar, production: Production) -> Graph:
    """The dependencies that the production's own rules make."""
    graph: Graph = dict.fromkeys(grammar.occurrences(production), ())
    graph.update((rule.target, rule.uses) for rule in production.rules)
    return graph


def search(graph: Mapping[N, Sequence[N]], start: N) -> dict[N, N]:
    """Everything that `start` needs, each with the node before it on a shortest path."""
    before: dict[N, N] = {}
    pending = deque([start])
    while pending:
        node = pending.popleft()
        for needed in graph[node]:
            if needed not in before:
                before[needed] = node
                pending.append(needed)
    return before


def path_to(end: N, start: N, before: Mapping[N, N]) -> list[N]:
    """The path that `search` found, with both its ends."""
    path = [end, before[end]]
    while path[-1] != start:
        path.append(before[path[-1]])
    return path[::-1]


def find_cycle(graph: Mapping[N, Sequence[N]]) -> list[N] | None:
    """A short cycle, with its first node again at the end."""
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as error:
        start = error.args[1][0]
        return path_to(start, start, search(graph, start))
    return None


def needed_first(graph: Mapping[N, Sequence[N]]) -> list[N]:
    """The nodes of an acyclic graph, each after all that it needs."""
    return list(TopologicalSorter(graph).static_order())
