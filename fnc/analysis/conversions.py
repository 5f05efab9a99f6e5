"""Finds the terminals whose text the rules only ever hand to one function, as to read a string.

The parser can then call it as it takes the token, and once for a text that comes again.
"""

from fnc.analysis.certainty import Needs, surely_evaluated
from fnc.grammar.model import is_nonterminal
from fnc.grammar.predefined import TEXT, TOKEN_TEXT
from fnc.lisp import core
from fnc.lisp.core import Expr
from fnc.lisp.program import LispProgram

Conversion = tuple[str, str]  # a function of the header, and the predefined attribute that it takes


def conversion_in(expr: Expr) -> tuple[Conversion, int] | None:
    """Gives the conversion that an expression is, with the position of its symbol; or None."""
    match expr:
        case core.Apply(core.Name("function", name), [core.Predefined(attribute, position)]):
            return ((name, attribute), position) if attribute in (TEXT, TOKEN_TEXT) else None
    return None


def token_conversions(needs: Needs, program: LispProgram) -> dict[str, Conversion]:
    """Gives the conversion of each terminal that is sure to get just that one, wherever it is."""
    found: dict[str, set[Conversion | None]] = {}
    for production, occurrences in needs.occurrences.items():
        rules = [production.rule_for[each] for each in occurrences if each in production.rule_for]
        readings: dict[int, list[Conversion | None]] = {}
        for rule in rules:
            body = program.bodies[rule]
            sure = [] if rule.target.position else surely_evaluated(body)
            converted = {
                call.arguments[0]: each[0]
                for call in sure
                if (each := conversion_in(call)) and isinstance(call, core.Apply)
            }
            for part in core.walk(body):
                if isinstance(part, core.Predefined) and part.attribute in (TEXT, TOKEN_TEXT):
                    readings.setdefault(part.position, []).append(converted.get(part))
        for position, symbol in enumerate(production.symbols):
            if not is_nonterminal(symbol):
                # Two calls on one token might each have to give an object of its own.
                first, *others = readings.get(position, [None])
                found.setdefault(symbol, set()).add(None if others else first)
    return {symbol: only for symbol, (only, *others) in found.items() if only and not others}
