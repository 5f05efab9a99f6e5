"""Which attributes are sure to be needed, at every node of their symbol in every tree."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from fnc.analysis.graphs import search
from fnc.analysis.selector import Selector
from fnc.grammar.model import Occurrence, Production
from fnc.lisp import core
from fnc.lisp.core import Expr
from fnc.lisp.program import LispProgram

_ASKED = Occurrence("", 0)  # stands for whoever asks a node for its attributes


class Needs(NamedTuple):
    """Holds what FNC evaluates at each node, when that is the same in every tree."""

    synthesized: dict[str, list[str]]  # by non-terminal
    inherited: dict[str, list[str]]
    occurrences: dict[Production, list[Occurrence]]


def certain_needs(selector: Selector, program: LispProgram) -> Needs | None:
    """Gives what is evaluated if no rule fails, or None if that depends on the tree or on a value.

    The grammar must be strongly non-circular.
    """
    grammar = selector.grammar
    asked = _possibly_asked(selector)
    needs = Needs({}, {}, {})
    for symbol in grammar.productions_of:
        names = needs.synthesized[symbol] = [a for a in grammar.attributes if a in asked[symbol]]
        arguments = {name for each in names for name in selector.arguments(symbol, each)}
        needs.inherited[symbol] = [a for a in grammar.attributes if a in arguments]
    for production in grammar.productions:
        results = [Occurrence(name, 0) for name in needs.synthesized[production.left]]
        graph = {**selector.graph(production), _ASKED: results}
        possible = list(search(graph, _ASKED))
        for rule in production.rules:
            if rule.target in possible:
                graph[rule.target] = list(_surely_used(program.bodies[rule]))
        # The father's inherited attributes are there, whether or not a rule reads them.
        wanted = {each for each in possible if each in production.rule_for or each.position}
        for position in production.sons:
            wanted.update(Occurrence(a, position) for a in asked[production.symbols[position]])
        if not wanted <= search(graph, _ASKED).keys():
            return None
        needs.occurrences[production] = possible
    return needs


def _possibly_asked(selector: Selector) -> dict[str, set[str]]:
    """Gives the synthesized attributes that some node of each non-terminal may be asked for."""
    grammar = selector.grammar
    asked: dict[str, set[str]] = defaultdict(set, {grammar.start: set(grammar.results)})
    pending = [(grammar.start, name) for name in grammar.results]
    for symbol, name in pending:
        for production in grammar.productions_of[symbol]:
            for used, position in search(selector.graph(production), Occurrence(name, 0)):
                son = production.symbols[position]
                if position and grammar.is_synthesized(used) and used not in asked[son]:
                    asked[son].add(used)
                    pending.append((son, used))
    return asked


def _surely_used(expr: Expr) -> set[Occurrence]:
    """Gives the occurrences that an expression reads on every way to its value."""
    if isinstance(expr, core.Use):
        return {expr.occurrence}
    if isinstance(expr, core.Cond):  # each of its branches may read the same
        used = _surely_used(expr.otherwise)
        for test, body in reversed(expr.clauses):
            used = _surely_used(test) | (_surely_used(body) & used)
        return used
    return {used for part in _sure_parts(expr) for used in _surely_used(part)}


def surely_evaluated(expr: Expr) -> list[Expr]:
    """Gives the expression, and all in it that is evaluated on every way to its value."""
    found = [expr]
    for part in found:
        found += _sure_parts(part)
    return found


def _sure_parts(expr: Expr) -> Sequence[Expr]:
    match expr:
        case core.Cond(clauses):
            return clauses[0][:1] if clauses else []
        case core.And(operands) | core.Or(operands):
            return operands[:1]
        case core.Loop(over=over):
            return over[1:] if over else []
        case core.Attempt(core.Name("support", "report-failure"), body):
            return [body]  # if it ends otherwise, a rule has failed
        case core.Lambda() | core.Catch():
            return []
    return core.parts_of(expr)
