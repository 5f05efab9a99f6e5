"""Lorho's default rules, as in IV.2 of the report."""

from dataclasses import replace

from fnc.faults import Faults
from fnc.grammar.gaps import Gap, report_gaps
from fnc.grammar.model import Grammar, Kind, Occurrence, Production, Rule, other_half
from fnc.grammar.sexp import Reference


def add_default_rules(grammar: Grammar, faults: Faults) -> Grammar:
    gaps: list[Gap] = []
    productions = tuple(_completed(grammar, p, gaps, faults) for p in grammar.productions)
    report_gaps(grammar, gaps, faults)
    return replace(grammar, productions=productions)


def _completed(
    grammar: Grammar, production: Production, gaps: list[Gap], faults: Faults
) -> Production:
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
            gaps.append(Gap(production, target, source))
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
