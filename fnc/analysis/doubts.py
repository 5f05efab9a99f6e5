"""Warnings about rules that are legal, but can't do what their author must have meant."""

from collections import defaultdict

from fnc.analysis.graphs import search
from fnc.faults import Faults
from fnc.grammar.model import Grammar, Production, Rule
from fnc.grammar.predefined import TOKEN_TEXT
from fnc.lisp import core
from fnc.lisp.core import Expr
from fnc.lisp.program import LispProgram
from fnc_runtime.data.cells import Cons

_COMPARING = ("eq", "equal")
_SEARCHING = ("member", "memq", "assoc", "assq")


def warn_of_doubts(grammar: Grammar, program: LispProgram, faults: Faults) -> None:
    """Takes a completed grammar that has no error, and records these warnings."""
    speaking, needed = _functions_that_report(program), _needed(grammar, program.names("attribute"))
    # A written rule may stand in several productions, and need be of use in only one.
    of_use = {
        rule.place for p in grammar.productions for rule in p.rules if _key(p, rule) in needed
    }
    for production in grammar.productions:
        for rule in production.rules:
            body = program.bodies[rule]
            is_reached = ("", production.left) in needed
            if is_reached and rule.place not in of_use and _reports(body, speaking):
                shown = production.occurrence_text(rule.target)
                text = f"nothing ever needs {shown}, so its put-error never runs"
                faults.warning(
                    rule.place, text, "to have a form run at each node, write check form"
                )
                of_use.add(rule.place)
            if any(map(_compares_symbol_with_string, core.walk(body))):
                text = f"this compares {TOKEN_TEXT}, which is a symbol, with a string"
                faults.warning(rule.place, text, "they are never equal; text(X) gives a string")


def _key(production: Production, rule: Rule) -> tuple[str, str]:
    return rule.target.attribute, production.symbols[rule.target.position]


def _needed(grammar: Grammar, referred: set[str]) -> set[tuple[str, str]]:
    """Gives each attribute of a symbol that a result may need, and with "" each symbol in use."""
    needs: dict[tuple[str, str], list[tuple[str, str]]] = {("", ""): []}
    for symbol in grammar.productions_of:
        needs |= {(name, symbol): [] for name in ("", *grammar.attributes_of(symbol))}
    for symbol in grammar.starts:
        needs["", ""] += [(name, symbol) for name in ("", *grammar.starting_at(symbol).results)]
    for name in referred:
        needs["", ""] += [(name, symbol) for symbol in grammar.attributes[name].carriers]
    for production in grammar.productions:
        symbols = production.symbols
        needs["", production.left] += [("", symbols[position]) for position in production.sons]
        for rule in production.rules:
            needs[_key(production, rule)] += [(name, symbols[k]) for name, k in rule.uses]
    return set(search(needs, ("", "")))


def _reports(expr: Expr, functions: set[str]) -> bool:
    names = [part for part in core.walk(expr) if isinstance(part, core.Name)]
    return any(
        (name.space, name.name) == ("builtin", "put-error")
        or (name.space == "function" and name.name in functions)
        for name in names
    )


def _functions_that_report(program: LispProgram) -> set[str]:
    callers: dict[str, list[str]] = defaultdict(list)  # under "", those of `put-error`
    for function, code in program.functions:
        for part in core.walk(code):
            match part:
                case core.Name("function", name):
                    callers[name].append(function.name)
                case core.Name("builtin", "put-error"):
                    callers[""].append(function.name)
    return set(search(callers, ""))


def _compares_symbol_with_string(expr: Expr) -> bool:
    match expr:
        case core.Let([(variable, key)], body) if _is_token(key):  # as `selectq` becomes
            inner = core.Predefined(TOKEN_TEXT, 0)

            def with_key(part: Expr) -> Expr:
                is_key = isinstance(part, core.Local) and part.variable is variable
                return inner if is_key and not variable.assigned else core.rebuilt(part, with_key)

            calls = [part for part in core.walk(with_key(body)) if isinstance(part, core.Apply)]
            return any(map(_compares_symbol_with_string, calls))
        case core.Apply(core.Name("builtin", name), [first, second]) if name in _COMPARING:
            pairs = (first, second), (second, first)
            return any(_is_token(one) and _is_string(other) for one, other in pairs)
        case core.Apply(core.Name("builtin", name), [key, core.Constant(Cons() as items)]):
            head = items.car.car if isinstance(items.car, Cons) else items.car
            return name in _SEARCHING and _is_token(key) and isinstance(head, str)
    return False


def _is_token(expr: Expr) -> bool:
    return isinstance(expr, core.Predefined) and expr.attribute == TOKEN_TEXT


def _is_string(expr: Expr) -> bool:
    return isinstance(expr, core.Constant) and isinstance(expr.value, str)
