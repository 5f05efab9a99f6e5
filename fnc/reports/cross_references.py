"""Where each symbol and each attribute is defined and used, by production number."""

from collections.abc import Iterable

from fnc.grammar.model import Grammar, written

LEGEND = "* marks a generated declaration or rule."


def cross_reference_text(grammar: Grammar) -> str:
    return "\n\n".join([*map(_table, cross_reference_tables(grammar)), LEGEND])


def cross_reference_tables(grammar: Grammar) -> list[list[list[str]]]:
    """The productions, the symbols and the attributes, each below a row of headings."""
    productions = grammar.productions
    numbered = [
        ["Production", "At", ""],
        *([str(p.number), str(p.place), str(p)] for p in productions),
    ]
    symbols = [["Symbol", "Defined in", "Used in", "Attributes"]]
    for symbol in [*grammar.productions_of, *grammar.terminals]:
        defining = _numbers(p.number for p in grammar.productions_of.get(symbol, ()))
        using = _numbers(p.number for p in productions if symbol in p.right)
        symbols.append(
            [written(symbol, quoted=True), defining, using, " ".join(grammar.attributes_of(symbol))]
        )
    attributes = [["Attribute", "Kind", "On", "Defined in", "Used in"]]
    for name, attribute in grammar.attributes.items():
        kind = attribute.kind.name.lower().replace("_", " ")
        for symbol, why in attribute.carriers.items():
            defined = [
                f"{p.number}{'*' * rule.generated}"
                for p in productions
                for rule in p.rules
                if (rule.target.attribute, p.symbols[rule.target.position]) == (name, symbol)
            ]
            used = [
                f"{p.number}{'*' * rule.generated}"
                for p in productions
                for rule in p.rules
                if any(
                    (use.attribute, p.symbols[use.position]) == (name, symbol) for use in rule.uses
                )
            ]
            attributes.append(
                [
                    name,
                    kind,
                    symbol + "*" * bool(why.inferred_from),
                    _numbers(defined),
                    _numbers(used),
                ]
            )
    return [numbered, symbols, attributes]


def _numbers(numbers: Iterable[object]) -> str:
    return " ".join(dict.fromkeys(map(str, numbers))) or "-"


def _table(rows: list[list[str]]) -> str:
    widths = [min(max(map(len, column)), 32) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
