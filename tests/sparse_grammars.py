"""Seeded grammars whose rules use few occurrences, and any: they fall in all of Riis's classes."""

from functools import reduce
from itertools import product

from tests.brute_force import Network
from tests.random_grammars import ATTRIBUTES, INHERITED, Grammar, Production, Tree

SYMBOLS = ["<Z>", "<X>", "<Y>"]


def sparse_grammar(random, recursive=False, circular=False):
    """It has few trees unless `recursive`, and no low one with a cycle unless `circular`."""
    grammar = bare_grammar(random, recursive)
    feedback = random.choice([0, 0.1, 1, 1, 1])  # how often a son may need its own attributes
    for production in grammar.productions:
        inputs, outputs = inputs_and_outputs(grammar, production)
        order = [0, *random.sample(range(2, len(production.symbols)), len(production.symbols) - 2)]
        for name, position in outputs:
            usable = inputs + outputs * (random.random() < 0.1)
            if position and random.random() >= feedback:
                usable = [o for o in usable if order.index(o[1]) < order.index(position)]
            elif position and random.random() < 0.7:
                usable = [o for o in usable if o[1] == position]
            used = random.choices(usable, k=random.choice([0, 1, 1, 1, 1, 2])) if usable else []
            production.rules[name, position] = reduce(
                lambda rest, use: ("mix", ("use", *use), rest), used, random.randrange(10)
            )
    for tree in [] if circular else all_trees(grammar, 4):
        while cycle := (network := Network(grammar, tree)).cycle():
            node, name = instance = random.choice(cycle)
            home = network.home[instance]
            position = next((k for k, son in home.sons.items() if son is node), 0)
            home.production.rules[name, position] = random.randrange(10)
    return grammar


def bare_grammar(random, recursive):
    """One that has no rule yet."""
    attributes = {"<Z>": [name for name in ATTRIBUTES if name not in INHERITED]}
    for symbol in SYMBOLS[1:]:
        attributes[symbol] = [name for name in ATTRIBUTES if name == "&a" or random.random() < 0.9]
    grammar = Grammar(attributes, [])
    for rank, symbol in enumerate(SYMBOLS):
        later = SYMBOLS[rank + 1 :]
        for count in range(2 if rank else 1):
            pool = SYMBOLS[1:] if recursive and count else later
            sons = [] if count else later[:1]
            sons += [random.choice(pool)] if pool and random.random() < 0.6 else []
            random.shuffle(sons)
            number = len(grammar.productions) + 1
            grammar.productions.append(Production([symbol, f"k{number}", *sons], f"p{number}"))
    return grammar


def inputs_and_outputs(grammar, production):
    occurrences = grammar.occurrences(production)
    inputs = [o for o in occurrences if (o[0] in INHERITED) == (o[1] == 0)]
    return inputs, [o for o in occurrences if o not in inputs]


def all_trees(grammar, height):
    """Each whole tree that is no higher."""

    def shapes(symbol, height):
        for production in grammar.productions if height else ():
            if production.symbols[0] == symbol:
                below = [shapes(son, height - 1) for son in production.symbols[2:]]
                yield from ((production, sons) for sons in product(*below))

    def built(production, sons):
        return Tree(production, 1, {k: built(*son) for k, son in enumerate(sons, 2)})

    return [built(*shape) for shape in shapes(grammar.start, height)]
