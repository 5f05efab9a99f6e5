"""Only attributes that reach the root: theorem 8 of chapter 3 of Riis's thesis."""

from collections import Counter
from collections.abc import Sequence

from fnc.analysis.dependencies import Dependencies
from fnc.analysis.graphs import search
from fnc.grammar.model import Occurrence, Production, Refinement
from fnc.transform.splitting import Copy, Version, arcs_text, by_father, check_size, start_version


def reduced_copies(dependencies: Dependencies, uniform: Sequence[Copy], limit: int) -> list[Copy]:
    """From the copies of a partly uniform grammar in normal form.

    Versions whose graphs differ only in attributes that they have lost become one.
    """
    copies_of = by_father(uniform)
    refinement = dependencies.grammar.refinement or Refinement()
    start = start_version(dependencies.grammar)
    wanted = [(start, start)]  # a version of the uniform grammar, and what is kept of it
    seen = set(wanted)
    copies: dict[Copy, None] = {}
    counts: Counter[Production] = Counter()
    for whole, father in wanted:
        for copy in copies_of[whole]:
            sons = _needed_of_sons(dependencies, copy, father.attributes)
            reduced = Copy(copy.production, father, sons)
            counts[copy.production] += reduced not in copies
            copies[reduced] = None
            for son, kept in zip(copy.sons, sons, strict=True):
                is_idle = refinement.hides(son.symbol) and not kept.attributes
                if not is_idle and (son, kept) not in seen:
                    seen.add((son, kept))
                    wanted.append((son, kept))
        check_size(counts, limit)
    return list(copies)


def _needed_of_sons(
    dependencies: Dependencies, copy: Copy, attributes: Sequence[str]
) -> tuple[Version, ...]:
    graph = copy.graph(dependencies)
    meaning = Occurrence("", 0)
    graph[meaning] = [Occurrence(name, 0) for name in attributes]
    needed = search(graph, meaning)
    return tuple(
        Version(
            son.symbol,
            frozenset(arc for arc in son.needs if (arc[0], position) in needed),
            tuple(name for name in son.attributes if (name, position) in needed),
        )
        for position, son in zip(copy.production.sons, copy.sons, strict=True)
    )


def kept_text(version: Version) -> str:
    kept = " ".join(version.attributes) or "no attribute"
    return f"{kept}, with {arcs_text(version)}" if version.needs else kept
