"""The scanner and the parser of a grammar, in the form that the runtime loads."""

from dataclasses import dataclass
from typing import Any

from fnc.faults import Faults
from fnc.grammar.erasure import erased, origins
from fnc.grammar.model import Grammar, Production, Token, written
from fnc.syntax.alternatives import hidden_alternatives
from fnc.syntax.automaton import grouped
from fnc.syntax.conflicts import Row, action_rows
from fnc.syntax.lalr import END_OF_TEXT
from fnc.syntax.scanner import samples, scanner_description
from fnc_runtime.data.atoms import string_text
from fnc_runtime.syntax.tables import END, FIRST_TERMINAL

_LAYOUT_NAMES = ("the end of the line", "an indented block", "the end of the block")


@dataclass(frozen=True)
class Syntax:
    scanner: dict[str, Any]
    samples: dict[str, str]  # a text for each terminal
    rows: list[Row]

    def parser_description(self, grammar: Grammar, skipped: list[Production]) -> dict[str, Any]:
        if grammar.refinement:  # the tree gets its shape after the parse
            grammar, skipped = erased(grammar), []
        column = columns(grammar)
        made = grammar.scanning.made
        # The ends of lines and of blocks are where an indented language can best go on.
        keys = {key.symbol for key in grammar.key_terminals} | {*made[:1], *made[2:]}
        described = dict(zip(made, _LAYOUT_NAMES, strict=False))
        described |= {mention.symbol: text for mention, text in grammar.scanning.descriptions}
        optional = {
            "layout": [column[symbol] for symbol in made],
            "descriptions": [(column[symbol], text) for symbol, text in described.items()],
        }
        return {
            "terminals": [written(symbol, quoted=True) for symbol in grammar.terminals],
            "samples": [self.samples[symbol] for symbol in grammar.terminals],
            "key_terminals": [column[symbol] for symbol in grammar.terminals if symbol in keys],
            **{key: value for key, value in optional.items() if value},
            "nonterminals": list(grammar.productions_of),
            "productions": [[column[p.left], len(p.right)] for p in grammar.productions],
            "simple": [production.number for production in skipped],
            "states": [
                grouped({column[s]: action for s, action in row.items()}) for row in self.rows
            ],
        }


def columns(grammar: Grammar) -> dict[str, int]:
    """Gives the column of the parser's table that each symbol has."""
    symbols = [*grammar.terminals, *grammar.productions_of]
    return {END_OF_TEXT: END, **{s: k for k, s in enumerate(symbols, FIRST_TERMINAL)}}


def refinement_description(grammar: Grammar) -> dict[str, Any]:
    """What the description of an evaluator gains if its grammar refines another syntax."""
    if grammar.refinement is None:
        return {}
    signature = [[p.name, *p.symbols] for p in erased(grammar).productions]
    return {"refinement": {"signature": signature, "origins": origins(grammar)}}


def build_syntax(grammar: Grammar, faults: Faults) -> Syntax:
    grammar = erased(grammar)
    scanner = scanner_description(grammar)
    texts = samples(grammar, scanner)
    for token in grammar.tokens:
        if token.name and _is_hidden(grammar, scanner, token.name):
            text = f"{token.name} is never scanned: a literal or an earlier pattern always wins"
            faults.warning(token.place, text)
        _warn_of_hidden_alternatives(token, faults)
    return Syntax(scanner, texts, action_rows(grammar, texts, faults))


def _warn_of_hidden_alternatives(token: Token, faults: Faults) -> None:
    for winner, loser, text, taken in hidden_alternatives(token.pattern):
        if token.name is None and text.isspace():  # the rest is skipped in its turn
            continue
        faults.warning(
            token.place,
            f"in the pattern of {token.name or '%skip'}, the alternative {winner} hides {loser}",
            f"of {string_text(text)} it matches only {string_text(taken)}",
            "the first alternative that matches is taken, so put the longer one first",
        )


def _is_hidden(grammar: Grammar, scanner: dict[str, Any], name: str) -> bool:
    if grammar.scanning.is_contextual:
        return False
    kind = FIRST_TERMINAL + grammar.terminals.index(name)
    rank = [pattern[0] for pattern in scanner["patterns"]].index(kind)
    return rank not in scanner["irregular"] and rank not in scanner["automaton"]["accepted"]
