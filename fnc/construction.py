"""From a checked grammar and options to the text of an evaluator."""

from fnc.checking import Checked
from fnc.faults import GrammarError
from fnc.generate.evaluator import evaluator_text
from fnc.options import Options
from fnc.reports.circularity import cycle_messages
from fnc_runtime.deep import call_deep


def chosen_method(checked: Checked, method: str) -> str:
    if method == "auto":
        return "fnc" if checked.selector.strongly_non_circular else "ern"
    return method


def construct(checked: Checked, options: Options) -> str:
    """Raises `GrammarError` if the method doesn't apply to the grammar."""

    def job() -> str:
        method = chosen_method(checked, options.validated().method)
        if method == "fnc" and not checked.selector.strongly_non_circular:
            raise GrammarError([*checked.warnings, *cycle_messages(checked, "error")])
        return evaluator_text(checked, options._replace(method=method))

    return call_deep(job)
