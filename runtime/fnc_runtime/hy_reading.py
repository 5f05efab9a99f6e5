"""Reads generated Hy as `hy.read_many` does, in a small part of the time.

Hy's reader goes a character at a time, and takes over a third of a compilation. Here it reads
each distinct atom once, and any text that holds more than brackets, quotes and atoms.
"""

import re
from copy import copy
from functools import lru_cache
from typing import Any

import hy
from hy.errors import HyLanguageError
from hy.models import Dict, Expression, List, Sequence, String, Symbol, Tuple

_BRACKETS = {"(": (Expression, ")"), "[": (List, "]"), "{": (Dict, "}"), "#(": (Tuple, ")")}
_TOKEN = re.compile(
    r"""\ *+(?:(?P<newline>\n)|;[^\n]*|(?P<opening>[(\[{]|\#\()|(?P<closing>[)\]}])|(?P<quote>')
    |(?P<description>\#\[json\[\n[^\r]*?\]json\])
    |(?P<atom>"(?:[^"\\\n\r]|\\.)*+"|[^\s()\[\]{};"'`~\#][^\s()\[\]{};"'`~]*+(?!"))|(?P<other>.))""",
    re.VERBOSE,
)


class _Unusual(Exception):
    """This text is left to Hy."""


def read_forms(text: str) -> list[Any]:
    try:
        return _plain_forms(text)
    except (_Unusual, HyLanguageError):
        return list(hy.read_many(text))


def _plain_forms(text: str) -> list[Any]:
    forms: list[Any] = []
    pending: list[tuple[str, int, int, list[Any]]] = []  # marks, their places, the forms before
    line, line_start = 1, 0
    for token in _TOKEN.finditer(text):
        kind = token.lastgroup
        if kind is None:
            continue
        mark, first, last = (
            token[kind],
            token.start(kind) - line_start + 1,
            token.end() - line_start,
        )
        if kind == "newline":
            line, line_start = line + 1, token.end()
            continue
        if kind in ("opening", "quote"):
            pending.append((mark, line, first, forms))
            forms = []
            continue
        if kind == "atom":
            form = _new_atom(_atom(mark), (line, first, line, last))
        elif kind == "description":
            start_line, line = line, line + mark.count("\n")
            line_start = text.rindex("\n", 0, token.end()) + 1
            last = token.end() - line_start
            inside = mark.removeprefix("#[json[\n").removesuffix("]json]")
            form = _placed(String(inside, brackets="json"), (start_line, first, line, last))
        elif pending and pending[-1][0] != "'" and _BRACKETS[pending[-1][0]][1] == mark:
            opening, start_line, first, outer = pending.pop()
            form = _placed(_BRACKETS[opening][0](forms), (start_line, first, line, last))
            forms = outer
        else:
            raise _Unusual
        while pending and pending[-1][0] == "'":
            _, start_line, first, forms = pending.pop()
            span = (start_line, first, line, last)
            form = _placed(Expression([_new_atom(_atom("quote"), span), form]), span)
        forms.append(form)
    if pending:
        raise _Unusual
    return forms


@lru_cache(maxsize=1 << 14)
def _atom(text: str) -> Any:
    return hy.read(text)


def _new_atom(model: Any, span: tuple[int, int, int, int]) -> Any:
    if type(model) is Symbol:
        return _placed(Symbol(model, from_parser=True), span)
    if isinstance(model, Sequence):  # a dotted name
        return _placed(type(model)([_new_atom(part, span) for part in model]), span)
    return _placed(copy(model), span)


def _placed(model: Any, span: tuple[int, int, int, int]) -> Any:
    model.start_line, model.start_column, model.end_line, model.end_column = span
    return model
