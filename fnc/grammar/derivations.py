"""What the context-free grammar alone can derive, and how briefly."""

from collections.abc import Iterator
from heapq import heappop, heappush
from typing import NamedTuple

from fnc.grammar.model import Grammar, Production, is_nonterminal


class Derivation(NamedTuple):
    """A tree: a production, and a subtree for each of its non-terminals."""

    production: Production
    sons: "tuple[Derivation, ...]"
    length: int  # in tokens

    def terminals(self) -> Iterator[str]:
        pending: list[Derivation | str] = [self]
        while pending:
            part = pending.pop()
            if isinstance(part, str):
                yield part
            elif part.length:
                sons = iter(part.sons)
                right = [next(sons) if is_nonterminal(s) else s for s in part.production.right]
                pending += reversed(right)


def derive(production: Production, sons: tuple[Derivation, ...]) -> Derivation:
    own = len(production.right) - len(production.sons)
    return Derivation(production, sons, own + sum(son.length for son in sons))


def shortest_trees(grammar: Grammar) -> dict[str, Derivation]:
    """For each non-terminal that derives a text, a tree of its shortest one."""
    shortest: dict[str, Derivation] = {}
    users: dict[str, list[Production]] = {}
    ready: list[tuple[int, int, Derivation]] = []

    def offer(production: Production) -> None:
        sons = [shortest.get(production.symbols[k]) for k in production.sons]
        if all(sons):
            tree = derive(production, tuple(son for son in sons if son))
            heappush(ready, (tree.length, production.number, tree))

    for production in grammar.productions:
        for symbol in dict.fromkeys(production.right):
            users.setdefault(symbol, []).append(production)
        offer(production)
    while ready:
        tree = heappop(ready)[2]
        if tree.production.left not in shortest:
            shortest[tree.production.left] = tree
            for production in users.get(tree.production.left, []):
                offer(production)
    return shortest


class Context(NamedTuple):
    """The last step of a shortest way down from the start symbol to a non-terminal."""

    length: int  # of all the text around the non-terminal
    production: Production | None
    position: int


def shortest_contexts(grammar: Grammar, trees: dict[str, Derivation]) -> dict[str, Context]:
    """For each non-terminal that occurs in some whole tree."""
    contexts: dict[str, Context] = {}
    ready = [(0, 0, 0, grammar.start)] if grammar.start in trees else []
    while ready:
        length, number, position, symbol = heappop(ready)
        if symbol in contexts:
            continue
        contexts[symbol] = Context(
            length, grammar.productions[number - 1] if number else None, position
        )
        for production in grammar.productions_of[symbol]:
            sons = [production.symbols[k] for k in production.sons]
            if all(son in trees for son in sons):
                whole = length + derive(production, tuple(trees[son] for son in sons)).length
                for k, son in zip(production.sons, sons, strict=True):
                    heappush(ready, (whole - trees[son].length, production.number, k, son))
    return contexts


def whole_tree(
    part: Derivation, trees: dict[str, Derivation], contexts: dict[str, Context]
) -> Derivation:
    """The shortest tree from the start symbol that contains this one."""
    while father := (context := contexts[part.production.left]).production:
        sons = (part if k == context.position else trees[father.symbols[k]] for k in father.sons)
        part = derive(father, tuple(sons))
    return part


def reachable(grammar: Grammar, roots: list[str]) -> set[str]:
    """The symbols that can be met from these, themselves included."""
    found = set(roots)
    pending = list(roots)
    while pending:
        for production in grammar.productions_of.get(pending.pop(), ()):
            fresh = set(production.right) - found
            found |= fresh
            pending += fresh
    return found
