"""Where each symbol and each attribute is defined and used, by production number."""

from collections import defaultdict
from collections.abc import Iterable

from fnc.grammar.model import Grammar, written

LEGEND = "* marks a generated declaration or rule."


def cross_reference_text(grammar: Grammar) -> str:
    return "\n\n".join([*map(_table, cross_reference_tables(grammar)), LEGEND])


def cross_reference_tables(grammar: Grammar) -> list[list[list[str]]]:
    """The productions, the symbols and the attributes, each below a row of headings."""
    numbered = [[str(p.number), str(p.place), str(p)] for p in grammar.productions]
    return [[["Production", "At", ""], *numbered], _symbols(grammar), _attributes(grammar)]


def _symbols(grammar: Grammar) -> list[list[str]]:
    used: defaultdict[str, list[int]] = defaultdict(list)
    for production in grammar.productions:
        for symbol in production.right:
            used[symbol].append(production.number)
    rows = [["Symbol", "Defined in", "Used in", "Attributes"]]
    for symbol in [*grammar.productions_of, *grammar.terminals]:
        defining = _numbers(p.number for p in grammar.productions_of.get(symbol, ()))
        carried = " ".join(grammar.attributes_of(symbol))
        rows.append([written(symbol, quoted=True), defining, _numbers(used[symbol]), carried])
    return rows


def _attributes(grammar: Grammar) -> list[list[str]]:
    defined: defaultdict[tuple[str, str], list[str]] = defaultdict(list)
    used: defaultdict[tuple[str, str], list[str]] = defaultdict(list)
    for production in grammar.productions:
        for rule in production.rules:
            number = f"{production.number}{'*' * rule.generated}"
            defined[rule.target.attribute, production.symbols[rule.target.position]].append(number)
            for name, position in rule.uses:
                used[name, production.symbols[position]].append(number)
    rows = [["Attribute", "Kind", "On", "Defined in", "Used in"]]
    for name, attribute in grammar.attributes.items():
        kind = attribute.kind.name.lower().replace("_", " ")
        for symbol, why in attribute.carriers.items():
            places = [_numbers(index[name, symbol]) for index in (defined, used)]
            rows.append([name, kind, symbol + "*" * bool(why.inferred_from), *places])
    return rows


def _numbers(numbers: Iterable[object]) -> str:
    return " ".join(dict.fromkeys(map(str, numbers))) or "-"


def _table(rows: list[list[str]]) -> str:
    widths = [min(max(map(len, column)), 32) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
