"""The attributes that are declared circular."""

from dataclasses import replace

from fnc.grammar.model import Circular, Grammar, Production


def circular_attributes(grammar: Grammar) -> dict[str, Circular]:
    """A mixt attribute's declaration holds for each half that has none of its own."""
    halves = {
        half: each
        for each in grammar.circular
        for half in (f"&h.{each.name[1:]}", f"&s.{each.name[1:]}")
    }
    declared = halves | {each.name: each for each in grammar.circular}
    return {name: declared[name] for name in grammar.attributes if name in declared}


def cut_at_circular(grammar: Grammar) -> Grammar:
    """The grammar with those attributes needing nothing: its cycles are the undeclared ones."""
    circular = circular_attributes(grammar)

    def cut(production: Production) -> Production:
        rules = [
            replace(rule, body=None, after=()) if rule.target.attribute in circular else rule
            for rule in production.rules
        ]
        return replace(production, rules=tuple(rules))

    return replace(grammar, productions=tuple(map(cut, grammar.productions)))
