"""Bochmann's assignment of attributes to left-to-right passes, as chapter 5 of Riis recalls it.

An attribute has one pass at every node of a non-terminal, so some grammars that two passes
serve have no assignment.
"""

from typing import NamedTuple

from fnc.analysis.dependencies import Dependencies, Dependency
from fnc.analysis.graphs import search

Pair = tuple[str, str]  # a non-terminal, and an attribute of it


class Assignment(NamedTuple):
    passes: dict[Pair, int] | None
    blame: Dependency | None = None  # it puts an attribute in a later pass than its own


def assign_passes(dependencies: Dependencies) -> Assignment:
    """Each attribute's earliest pass. No production's rules may need each other in a circle."""
    grammar = dependencies.grammar
    passes = {(s, a): 1 for s in dependencies.symbols for a in grammar.attributes_of(s)}
    edges = [(*_ends(dependency), dependency) for dependency in dependencies]
    needs: dict[Pair, list[Pair]] = {pair: [] for pair in passes}
    for user, needed, _ in edges:
        needs[user].append(needed)
    for user, needed, dependency in edges:
        if dependency.goes_back and user in search(needs, needed):
            return Assignment(None, dependency)
    changed = True
    while changed:
        changed = False
        for user, needed, dependency in edges:
            if passes[user] < (earliest := passes[needed] + dependency.goes_back):
                passes[user], changed = earliest, True
    return Assignment(passes)


def _ends(dependency: Dependency) -> tuple[Pair, Pair]:
    production, user, needed = dependency
    return (
        (production.symbols[user.position], user.attribute),
        (production.symbols[needed.position], needed.attribute),
    )
