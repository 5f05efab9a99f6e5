"""Lorho's default rules, as in IV.2 of the report."""

from dataclasses import replace

from fnc.faults import Faults, closest
from fnc.grammar.model import Grammar, Kind, Occurrence, Production, Rule, other_half
from fnc.grammar.sexp import Reference


def add_default_rules(grammar: Grammar, faults: Faults) -> Grammar:
    return replace(
        grammar, productions=tuple(_completed(grammar, p, faults) for p in grammar.productions)
    )


def _completed(grammar: Grammar, production: Production, faults: Faults) -> Production:
    # A son that is undefined, or misspelt, has lost its attributes.
    sound = not production.damaged and all(
        production.symbols[k] in grammar.productions_of for k in production.sons
    )
    rules = list(production.rules)
    for target in filter(grammar.is_output, grammar.occurrences(production)):
        if target in production.rule_for:
            continue
        source = default_source(grammar, production, target)
        if source and source.attribute in grammar.attributes_of(
            production.symbols[source.position]
        ):
            body = Reference(*source, production.place)
            rules.append(Rule(target, body, production.place, generated=True))
            _warn_of_lost_value(grammar, production, target, source, faults)
        elif sound:
            _report_missing(grammar, production, target, source, faults)
    return replace(production, rules=tuple(rules))


def default_source(
    grammar: Grammar, production: Production, target: Occurrence
) -> Occurrence | None:
    """The occurrence that the default copies, which may not exist."""
    bearers = [k for k in production.sons if grammar.attributes_of(production.symbols[k])]
    name, position = target
    kind = grammar.attributes[name].kind
    if kind.synthesized:
        rightmost = Occurrence(name, bearers[-1]) if bearers else None
        has_it = rightmost and name in grammar.attributes_of(production.symbols[bearers[-1]])
        return Occurrence(other_half(name), 0) if kind.mixt and not has_it else rightmost
    if kind is Kind.GLOBAL or position == bearers[0]:
        return Occurrence(name, 0)
    left_brother = bearers[bearers.index(position) - 1]
    return Occurrence(other_half(name) if kind.mixt else name, left_brother)


def _warn_of_lost_value(
    grammar: Grammar, production: Production, target: Occurrence, source: Occurrence, faults: Faults
) -> None:
    """The mixt default bypasses every son when the rightmost one lacks the attribute."""
    if target.position or source.position:
        return
    bypassed = [
        k
        for k in production.sons
        if target.attribute in grammar.attributes_of(production.symbols[k])
    ]
    if bypassed:
        shown = production.occurrence_text
        faults.warning(
            production.place,
            f"the generated rule {shown(target)} = {shown(source)} drops"
            f" {shown(Occurrence(target.attribute, bypassed[-1]))}",
            "the rightmost son lacks the attribute; write the rule that you mean",
        )


def _report_missing(
    grammar: Grammar,
    production: Production,
    target: Occurrence,
    source: Occurrence | None,
    faults: Faults,
) -> None:
    name, symbol = target.attribute, production.symbols[target.position]
    if source is None:
        notes = ["no default applies: there is no son with attributes to copy it from"]
    else:
        role = (
            "father"
            if source.position == 0
            else "left brother"
            if target.position
            else "rightmost son"
        )
        lacking = production.symbol_text(source.position)
        notes = [f"no default applies: the {role} {lacking} has no {source.attribute}"]
    why = grammar.attributes[name].carriers[symbol]
    if why.inferred_from:
        notes.append(
            f"{symbol} has {name} by a generated declaration,"
            f" inferred from the {why.inferred_from} at {why.place}"
        )
    defined_here = [
        r.target.attribute for r in production.rules if r.target.position == target.position
    ]
    if twin := closest(name, defined_here):
        rare, usual = sorted([name, twin], key=lambda n: _mentions(grammar, n))
        if _mentions(grammar, rare) == 1:
            notes.append(
                f"{rare}, at {grammar.attributes[rare].place}, may be a misspelling of {usual}"
            )
    text = f"no rule defines {production.occurrence_text(target)} in the production {production}"
    faults.error(production.places[target.position], text, *notes)


def _mentions(grammar: Grammar, name: str) -> int:
    rules = [rule for production in grammar.productions for rule in production.rules]
    written = sum(o.attribute == name for rule in rules for o in (rule.target, *rule.uses))
    return written + grammar.attributes[name].declared
