"""The scanner and the parser of a grammar, in the form that the runtime loads."""

from dataclasses import dataclass
from typing import Any

from fnc.faults import Faults
from fnc.grammar.erasure import erased, origins
from fnc.grammar.model import Grammar, Production, written
from fnc.syntax.automaton import grouped
from fnc.syntax.conflicts import Row, action_rows
from fnc.syntax.lalr import END_OF_TEXT, Lalr
from fnc.syntax.scanner import samples, scanner_description
from fnc_runtime.syntax.tables import END, FIRST_TERMINAL


@dataclass(frozen=True)
class Syntax:
    scanner: dict[str, Any]
    samples: dict[str, str]  # a text for each terminal
    rows: list[Row]

    def parser_description(self, grammar: Grammar, skipped: list[Production]) -> dict[str, Any]:
        if grammar.refinement:  # the tree gets its shape after the parse
            grammar, skipped = erased(grammar), []
        symbols = [*grammar.terminals, *grammar.productions_of]
        column = {END_OF_TEXT: END, **{s: k for k, s in enumerate(symbols, FIRST_TERMINAL)}}
        keys = {key.symbol for key in grammar.key_terminals}
        return {
            "terminals": [written(symbol, quoted=True) for symbol in grammar.terminals],
            "samples": [self.samples[symbol] for symbol in grammar.terminals],
            "key_terminals": [column[symbol] for symbol in grammar.terminals if symbol in keys],
            "nonterminals": list(grammar.productions_of),
            "productions": [[column[p.left], len(p.right)] for p in grammar.productions],
            "simple": [production.number for production in skipped],
            "states": [
                grouped({column[s]: action for s, action in row.items()}) for row in self.rows
            ],
        }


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
    return Syntax(scanner, texts, action_rows(Lalr(grammar), texts, faults))


def _is_hidden(grammar: Grammar, scanner: dict[str, Any], name: str) -> bool:
    kind = FIRST_TERMINAL + grammar.terminals.index(name)
    rank = [pattern[0] for pattern in scanner["patterns"]].index(kind)
    return rank not in scanner["irregular"] and rank not in scanner["automaton"]["accepted"]
