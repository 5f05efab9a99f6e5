"""What `fnc check` says of a well-formed grammar."""

from typing import Any

from fnc.checking import Checked
from fnc.reports.circularity import witness_text
from fnc.reports.selector import selector_text


def summary(checked: Checked) -> dict[str, Any]:
    grammar = checked.grammar
    rules = [rule for production in grammar.productions for rule in production.rules]
    return {
        "selector": checked.selector.as_dict(),
        "strongly_non_circular": checked.selector.strongly_non_circular,
        "well_defined": checked.verdict.well_defined,
        "circular_source": witness_text(checked) if checked.verdict.witness else None,
        "productions": len(grammar.productions),
        "simple_productions": [p.number for p in grammar.productions if grammar.is_simple(p)],
        "rules": len(rules),
        "generated_rules": sum(rule.generated for rule in rules),
    }


def summary_text(checked: Checked) -> str:
    facts = summary(checked)
    answer = {True: "yes", False: "no", None: "unknown"}
    lines = [
        f"productions: {facts['productions']} ({len(facts['simple_productions'])} simple)",
        f"rules: {facts['rules']} ({facts['generated_rules']} generated)",
        f"strongly non-circular: {answer[facts['strongly_non_circular']]}",
        f"well defined: {answer[facts['well_defined']]}",
    ]
    return "\n\n".join(filter(None, [selector_text(checked.selector), "\n".join(lines)]))
