"""The syntax that a grammar refines: variants under their base's name, hidden symbols left out.

Sources and terms are read by that syntax. The runtime then finds each node's own production.
"""

from dataclasses import replace

from fnc.faults import Faults, suggestion
from fnc.grammar.model import Grammar, Production, Refinement

Shape = tuple[str | None, tuple[str, ...]]  # a production's name and symbols


def shape(production: Production) -> Shape:
    return production.name, production.symbols


def erased(grammar: Grammar) -> Grammar:
    """The context-free grammar that the parser is built for."""
    if grammar.refinement is None:
        return grammar
    productions = grammar.refinement.syntax or merged_erasures(grammar)
    return replace(
        grammar, productions=productions, refinement=None, declarations=(), attributes={}
    )


def merged_erasures(grammar: Grammar) -> tuple[Production, ...]:
    """What the productions erase to, each once, in order of first appearance."""
    first: dict[Shape, Production] = {}
    for erasure in filter(None, _erasures(grammar)):
        first.setdefault(shape(erasure), replace(erasure, number=len(first) + 1))
    return tuple(first.values())


def origins(grammar: Grammar) -> list[int]:
    """For each production, the number of its erasure; 0 for that of a hidden symbol."""
    numbers = {shape(p): p.number for p in erased(grammar).productions}
    return [numbers[shape(erasure)] if erasure else 0 for erasure in _erasures(grammar)]


def _erasures(grammar: Grammar) -> list[Production | None]:
    refinement = grammar.refinement or Refinement()

    def erasure(production: Production) -> Production:
        kept = [k for k, s in enumerate(production.symbols) if not refinement.hides(s)]
        return replace(
            production,
            symbols=tuple(refinement.base_of(production.symbols[k]) for k in kept),
            places=tuple(production.places[k] for k in kept),
            rules=(),
        )

    return [None if refinement.hides(p.left) else erasure(p) for p in grammar.productions]


def check_refinement(grammar: Grammar, refinement: Refinement, faults: Faults) -> None:
    before = faults.errors
    seen: set[str] = set()
    for symbol, place in [*((v.symbol, v.place) for v in refinement.variants), *refinement.hidden]:
        if symbol in seen:
            faults.error(place, f"{symbol} is already a variant, or hidden")
        elif symbol not in grammar.productions_of:
            meant = suggestion(symbol, grammar.productions_of)
            faults.error(place, f"{symbol} has no production{meant}")
        seen.add(symbol)
    for _, base, place in refinement.variants:
        if refinement.base_of(base) != base or refinement.hides(base):
            faults.error(place, f"{base} can't have variants: it is one itself, or is hidden")
    for symbol, place in refinement.hidden:
        if symbol == grammar.start:
            faults.error(place, f"the start symbol {symbol} can't be hidden")
        elif [p.right for p in grammar.productions_of.get(symbol, ())] not in ([], [()]):
            faults.error(place, f"{symbol} is hidden, so its only production must be {symbol} = ;")
    if refinement.syntax and faults.errors == before:
        _check_listed(grammar, refinement, faults)


def _check_listed(grammar: Grammar, refinement: Refinement, faults: Faults) -> None:
    listed = set(map(shape, refinement.syntax))
    for erasure in filter(None, _erasures(grammar)):
        if shape(erasure) not in listed:
            name = f"{erasure.name}: " if erasure.name else ""
            hint = "once there is a %syntax line, those lines are the whole syntax"
            faults.error(erasure.place, f"there is no line %syntax {name}{erasure}", hint)
    start = refinement.base_of(grammar.start)
    if refinement.syntax[0].left != start:
        text = f"the first %syntax line must be a production of the start symbol {start}"
        faults.error(refinement.syntax[0].place, text)
