"""The functions that read or change the current run: messages, properties and `gensym`."""

from functools import partial
from typing import Any

from fnc_runtime.context.run import Run, acts_on_the_run
from fnc_runtime.data.cells import Cons, Symbol, cons, from_items, wrong_type
from fnc_runtime.lisp.text import substr, to_string


@acts_on_the_run
def put_error(run: Run, index: Any, text: Any, severity: Any = "error", once: Any = None) -> Any:
    """Files a message at a source index or on a span, and gives nil.

    If `once` is true, only the earliest with this text stays. If it is a string, only the earliest
    on that topic does.
    """
    if to_string(severity) not in ("error", "warning"):
        raise wrong_type(severity, "a severity: error or warning")
    if isinstance(index, Cons) and type(index.car) is int and type(index.cdr) is int:
        start, index = index.car, (index.car, max(index.car, index.cdr))
    elif type(index) is int:
        start = index
    else:
        raise wrong_type(index, "a source index or a span")
    # A complaint about a token that recovery made up would only confuse.
    if start not in run.invented_tokens:
        report: Any = run.report if once is None or once is False else run.report_once
        if type(once) is str:
            report = partial(report, topic=once)
        if run.ledger is None:
            report(index, to_string(severity), to_string(text))
        else:
            run.ledger.hold(report, index, to_string(severity), to_string(text))
    return None


@acts_on_the_run
def error_count(run: Run) -> int:
    """Gives the number of errors so far."""
    held: int = 0 if run.ledger is None else run.ledger.errors()
    return run.errors + held


@acts_on_the_run
def source_line(run: Run, index: Any) -> int:
    """Gives the line of a source index."""
    return run.source.locate(index if type(index) is int else _checked_index(index))[0]


@acts_on_the_run
def source_column(run: Run, index: Any) -> int:
    """Gives the column of a source index."""
    return run.source.locate(index if type(index) is int else _checked_index(index))[1]


@acts_on_the_run
def repaired_line(run: Run, index: Any) -> Any:
    """Tells whether error recovery changed a token on the line of that index."""
    repaired = run.repaired_lines
    return True if repaired and run.source.line_of(_checked_index(index)) in repaired else None


@acts_on_the_run
def source_text(run: Run, index: Any, count: Any) -> str:
    """Gives `count` characters of the source from that index on, or fewer at its end."""
    return substr(run.source.text, _checked_index(index), count)


def _checked_index(index: Any) -> int:
    if type(index) is not int:
        raise wrong_type(index, "a source index")
    return index


@acts_on_the_run
def gensym(run: Run, prefix: Any = "g") -> Symbol:
    """Gives a symbol that no other is `eq` to. Each run numbers them from 1."""
    run.gensyms += 1
    return Symbol(f"{to_string(prefix)}{run.gensyms:04}")


@acts_on_the_run
def get_property(run: Run, symbol: Any, indicator: Any) -> Any:
    """Gives a symbol's property in this run, or nil."""
    return run.properties.get((symbol, indicator))


@acts_on_the_run
def putprop(run: Run, symbol: Any, value: Any, indicator: Any) -> Any:
    """Sets a symbol's property for this run, and gives the value."""
    run.properties[symbol, indicator] = value
    return value


@acts_on_the_run
def remprop(run: Run, symbol: Any, indicator: Any) -> Any:
    """Removes a symbol's property. It gives a list of the old value, or nil if there was none."""
    key = symbol, indicator
    return cons(run.properties.pop(key), None) if key in run.properties else None


@acts_on_the_run
def make_node(run: Run, name: Any, *sons: Any) -> Any:
    """Gives a term of the next grammar. It is what `(make NAME ...)` calls."""
    run.made += 1
    return cons(name, from_items(sons))
