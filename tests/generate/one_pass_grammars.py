"""Seeded random grammars that can mostly be evaluated during the parse, and narrowly often not."""

from functools import reduce

from tests.random_grammars import Grammar, Production


def one_pass_grammar(random, places):
    """It may have conflicts. With `places`, rules read indexes, and some productions are empty."""
    symbols = [f"<N{k}>" for k in range(random.randint(2, 4))]
    given = random.choice([[], ["&i"], ["&i"], ["&i", "&j"]])
    attributes = {
        symbol: [
            *random.choice([["&a"], ["&a"], ["&a", "&c"]]),
            *(name for name in given if rank and random.random() < 0.9),
        ]
        for rank, symbol in enumerate(symbols)
    }
    grammar = Grammar(attributes, [])
    for rank, symbol in enumerate(symbols):
        for right in _right_sides(random, symbols, rank, places):
            production = Production([symbol, *right], f"p{len(grammar.productions) + 1}")
            _add_rules(random, grammar, production, places)
            grammar.productions.append(production)
    return grammar


def _right_sides(random, symbols, rank, places):
    """The first leads only to later symbols, so that a sentence can end."""
    own, later, word = symbols[rank], symbols[rank + 1 : rank + 2], f"k{rank}"
    first = random.choice([later or ["%N"], [word, *later], [word, "%N", *later, f"{word}e"]])
    if not rank:
        return [first]
    other = random.choice(symbols[1:])
    more = [
        [own, f"{word}op", *(later or ["%N"])],
        [f"{word}open", other, f"{word}close"],
        [f"{word}let", "%N", other, f"{word}in", own, f"{word}end"],
        [f"{word}open", other, f"{word}else", own, f"{word}close"],
        [f"{word}open", "%N", f"{word}only"],
        *[[]] * places,
    ]
    return [first, *random.sample(more, random.randint(1, 3))]


def _add_rules(random, grammar, production, places):
    occurrences = grammar.occurrences(production)
    inherited = [each for each in occurrences if each[0] in ("&i", "&j")]
    results = [each for each in occurrences if each not in inherited]
    for name, position in inherited:
        if not position:
            continue
        known = [o for o in occurrences if 0 < o[1] < position or (o in inherited and not o[1])]
        may_copy = (name, 0) in inherited
        if may_copy and (position == 1 or random.random() < 0.6):
            production.rules[name, position] = ("use", name, 0)
        else:
            read = [] if position == 1 else random.sample(known, min(len(known), 2))
            production.rules[name, position] = _rule(random, production, read, position, places)
    own = [each for each in results if not each[1]]
    for target in own:
        read = [each for each in results if each[1] and (each[0] == target[0] or not own[1:])]
        read += [each for each in inherited if random.random() < 0.6]
        read += own[:1] if target != own[0] and random.random() < 0.3 else []
        random.shuffle(read)
        is_unit = len(production.symbols) == 2 and production.symbols[1] in grammar.attributes
        alike = is_unit and len({tuple(grammar.attributes[s]) for s in production.symbols}) == 1
        if alike and random.random() < 0.7:
            production.rules[target] = ("use", target[0], 1)
        else:
            production.rules[target] = _rule(random, production, read, 99, places)


def _rule(random, production, read, before, places):
    """Mixes these occurrences with the tokens and the places that come before a position."""
    parts = [("use", *each) for each in read]
    for position, symbol in enumerate(production.symbols[:before]):
        if symbol == "%N" and random.random() < 0.8:
            parts.append(("token", position))
        if places and before > 1 and random.random() < 0.15:
            parts.append((random.choice(["index", "end"]), position))
    if parts and random.random() < 0.03:
        parts[0] = ("if", random.randrange(2), parts[0], 5)
    rule = reduce(lambda left, right: ("mix", left, right), parts, ("mix", random.randrange(9), 1))
    roll = random.random()
    if roll < 0.15 and before > 1:
        return ("say", f"m{random.randrange(1000)}", rule)
    return ("throw", ("mix", rule, 1), rule) if roll < 0.2 and places else rule
