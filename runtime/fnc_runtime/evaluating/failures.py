"""From an exception inside generated code to a message about the grammar and the source."""

import re
import sys
from bisect import bisect_right
from itertools import islice
from types import CodeType, FrameType, TracebackType
from typing import Any, NamedTuple

from fnc_runtime.context import deep
from fnc_runtime.context.run import Run
from fnc_runtime.data.cells import LispError, wrong_type
from fnc_runtime.support import Circularity, SkippedPart
from fnc_runtime.syntax.trees import source_index

_CYCLE_SHOWN = 20

_LISP_TYPES = {
    "NoneType": "nil",
    "bool": "t",
    "int": "an integer",
    "float": "a float",
    "str": "a string",
    "Symbol": "a symbol",
    "Cons": "a list",
    "Table": "a table",
    "record": "a record",
    "function": "a function",
}


class Site(NamedTuple):
    """Tells which rule or header form a stretch of generated code came from."""

    line: int
    column: int
    end_line: int
    end_column: int
    kind: str  # "rule" or "header"
    subject: str  # the occurrence that the rule defines, or the function's name
    origin: str  # file:line in the grammar
    owner: int  # leads from `tree` to the defined attribute's place, by `trees.source_index`


class Step(NamedTuple):
    """Is a call of generated code that a failure passed through, with the site that it was at."""

    frame: FrameType
    site: Site


class Failures:
    """Explains the failures of one evaluator."""

    def __init__(self, description: dict[str, Any]) -> None:
        self._sites = sorted((Site(*entry) for entry in description["sites"]), key=lambda s: s[:2])
        self._slots: dict[str, str] = description["record_slots"]
        self._globals: dict[str, str] = description["globals"]
        self._found: dict[tuple[int, int, str], Site | None] = {}

    def report(
        self, error: BaseException, namespace: dict[str, Any], run: Run, out_of_time: bool = False
    ) -> None:
        """Files a message for a failure, placed at the node whose rule was running.

        On text that error recovery has changed it files none, unless the run is out of time.
        """
        if isinstance(error, SkippedPart):
            return
        entries = _entries(error.__traceback__, namespace)
        if isinstance(error, Circularity) and (cycle := self._cycle(entries)):
            self._report_cycle(cycle, run)
            return
        rule = function = None
        for entry in reversed(entries):
            function = function or self._step(entry, "header")
            if rule := self._step(entry, "rule"):
                break
        if rule and not out_of_time and run.damage(rule.frame.f_locals["tree"]):
            return  # the syntax error has been reported, and this is most likely its echo
        where = [f"in {function.site.subject} at {function.site.origin}"] if function else []
        if rule:
            link = "called by" if function else "in"
            subject = rule.site.subject
            named = "the check" if subject == "check" else f"the rule for {subject}"
            where.append(f"{link} {named} at {rule.site.origin}")
        text = ", ".join([str(error) if out_of_time else self._wording(error), *where])
        run.report(_source_index(rule) if rule else 1, "error", text)

    def _cycle(self, entries: list[TracebackType]) -> list[Step]:
        """Gives the rules between the last call and the same call further out, if there is one."""
        last = entries[-1].tb_frame
        for index in reversed(range(len(entries) - 1)):
            frame = entries[index].tb_frame
            if frame.f_code is last.f_code and _node(frame) is _node(last):
                return [step for entry in entries[index:-1] if (step := self._step(entry, "rule"))]
        return []

    def _report_cycle(self, steps: list[Step], run: Run) -> None:
        chain = [(_source_index(step), step.site) for step in steps]
        # Start at the same instance wherever the cycle was entered, so that it is reported once.
        start = min(range(len(chain)), key=lambda i: (chain[i][0], *chain[i][1][5:7]))
        chain = chain[start:] + chain[:start]
        notes = []
        for index, site in chain[:_CYCLE_SHOWN]:
            line, column = run.source.locate(index)
            notes.append(f"{site.subject} at {line}:{column}, by the rule at {site.origin}, needs")
        if len(chain) > _CYCLE_SHOWN:
            notes.append(f"{len(chain) - _CYCLE_SHOWN} more instances, the last of which needs")
        index, site = chain[0]
        line, column = run.source.locate(index)
        notes.append(f"{site.subject} at {line}:{column} again")
        text = f"circular attribute: {site.subject} needs itself, in the rule at {site.origin}"
        run.report(index, "error", text, notes)

    def _step(self, entry: TracebackType, kind: str) -> Step | None:
        """At -O2 a frame may be at both kinds of site: a function is written inside a rule."""
        code = entry.tb_frame.f_code
        key = (id(code), entry.tb_lasti, kind)
        if key not in self._found:
            self._found[key] = self._site_at(code, entry.tb_lasti, kind)
        site = self._found[key]
        if site is None or not site.subject:
            return None
        if kind == "rule" and "tree" not in code.co_varnames + code.co_cellvars:
            return None  # a lambda: the frame of the rule that made it tells more
        return Step(entry.tb_frame, site)

    def _site_at(self, code: CodeType, offset: int, kind: str) -> Site | None:
        """The innermost site of that kind around an instruction."""
        line, _, column, _ = next(islice(code.co_positions(), offset // 2, None))
        place = (line or 0, column or sys.maxsize)
        for index in range(bisect_right(self._sites, place, key=lambda s: s[:2]) - 1, -1, -1):
            site = self._sites[index]
            if site.kind == kind and (place[0], column or 0) <= (site.end_line, site.end_column):
                return site
        return None

    def _wording(self, error: BaseException) -> str:
        if isinstance(error, LispError):
            return str(error)
        if isinstance(error, RecursionError):
            if _depth(error.__traceback__) > deep.BASE_DEPTH // 4:
                return "endless recursion (over a million calls deep)"
            return "recursion that is too deep for the Python code which was called"
        # Python 3.11 raises nothing of its own when it has no memory for a frame.
        is_unexplained = isinstance(error, SystemError) and " without " in str(error)
        if isinstance(error, MemoryError) or is_unexplained:
            return "out of memory"
        if isinstance(error, OverflowError):
            return "number too large for a float"
        text = str(error)
        missing = re.fullmatch(r"'([\w.]+)' object has no attribute '(\w+)'.*", text)
        if isinstance(error, NameError):
            return (
                f"the variable {self._globals.get(error.name or '', error.name)} has no value yet"
            )
        if isinstance(error, AttributeError) and error.name in ("car", "cdr"):
            return str(wrong_type(error.obj, "a list"))
        if isinstance(error, AttributeError) and missing and missing[2] in self._slots:
            given = getattr(error.obj, "record_name", None)
            found = f"a {given} record" if given else _lisp_type(missing[1])
            return f"{found} has no {self._slots[missing[2]]}"
        in_lisp_words = _operand_wording(text) or _arity_wording(text)
        return in_lisp_words or f"{type(error).__name__}: {text}".removesuffix(": ")


def _arity_wording(text: str) -> str | None:
    """A wrong count of arguments in a computed call, which the constructor couldn't check."""
    wrong = re.fullmatch(r"(?:\S+\.)?(\S+)\(\) (missing|takes) .*positional argument.*", text)
    if not wrong:
        return None
    is_lambda = wrong[1] == "<lambda>" or wrong[1].startswith("_hy_")
    called = "a lambda" if is_lambda else "a function" if "hyx_" in wrong[1] else wrong[1]
    return f"{called} was given too {'few' if wrong[2] == 'missing' else 'many'} arguments"


def _operand_wording(text: str) -> str | None:
    """Python's complaint about the types given to an operator, in Lisp's words."""
    pair = re.fullmatch(
        r"(?:unsupported operand type\(s\) for (\S+).*:|'(\S+)' not supported between instances of)"
        r" '([\w.]+)' and '([\w.]+)'",
        text,
    )
    if pair:
        operands = f"{_lisp_type(pair[3])} and {_lisp_type(pair[4])}"
        return f"{pair[1] or pair[2]} can't be applied to {operands}"
    lone = re.fullmatch(r"(?:bad operand type for .*:|must be real number, not) '?([\w.]+)'?", text)
    if lone:
        return f"{_lisp_type(lone[1])} is not a number"
    joined = re.fullmatch(r'can only concatenate str \(not "([\w.]+)"\) to str', text)
    return f"+ can't be applied to a string and {_lisp_type(joined[1])}" if joined else None


def _lisp_type(name: str) -> str:
    return _LISP_TYPES.get(name.rpartition(".")[2], f"a Python {name}")


def _entries(traceback: TracebackType | None, namespace: dict[str, Any]) -> list[TracebackType]:
    """The traceback's entries in generated code, outermost first."""
    entries = []
    while traceback is not None:
        if traceback.tb_frame.f_globals is namespace:
            entries.append(traceback)
        traceback = traceback.tb_next
    return entries


def _depth(traceback: TracebackType | None) -> int:
    count = 0
    while traceback is not None and count <= deep.BASE_DEPTH:
        traceback, count = traceback.tb_next, count + 1
    return count


def _node(frame: FrameType) -> Any:
    """The first argument of an attribute's function."""
    return frame.f_locals[frame.f_code.co_varnames[0]]


def _source_index(step: Step) -> int:
    """Where the node begins whose attribute a rule defines."""
    return source_index(step.frame.f_locals["tree"], step.site.owner)
