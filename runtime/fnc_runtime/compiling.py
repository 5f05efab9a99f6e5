"""Compiles an evaluator with Hy, one top-level form at a time, so that an edit redoes little."""

import os
import re
import warnings
from collections.abc import Iterator
from types import CodeType, ModuleType
from typing import Any

import hy
from hy.compiler import hy_compile
from hy.errors import HyLanguageError
from hy.models import Expression, Sequence, Symbol
from hy.reader.exceptions import PrematureEndOfInput

from fnc_runtime import cache
from fnc_runtime.deep import call_deep
from fnc_runtime.messages import InputError

Place = tuple[int, int]


def compile_forms(
    text: str, name: str, probes: list[list[int]], progress: Any
) -> tuple[CodeType, ...]:
    """The code of each form. Before the form at each probe's place, an evaluation is counted."""
    return call_deep(lambda: tuple(_compiled(text, name, probes, progress)))


def _compiled(text: str, name: str, probes: list[list[int]], progress: Any) -> Iterator[CodeType]:
    key = cache.digest("forms", cache.stamp(os.path.dirname(__file__)), name, bool(probes))
    earlier: dict[str, CodeType] = cache.fetch(key) or {}
    current: dict[str, CodeType] = {}
    module = ModuleType(name)
    chunks = re.split(r"(?<=\n\n)(?=[(;])", text)
    chunk, line = "", 0
    for done, piece in enumerate(chunks, 1):
        chunk += piece
        lines = chunk.count("\n")
        places = {(row - line, column) for row, column in probes if line < row <= line + lines}
        chunk_key = cache.digest(chunk, sorted(places))
        try:
            code = earlier.get(chunk_key) or _compile(chunk, module, places)
        except (HyLanguageError, SyntaxError) as error:
            if isinstance(error, PrematureEndOfInput) and done < len(chunks):
                continue  # a blank line inside a form, in a file edited by hand
            place = f"{name}:{line + (getattr(error, 'lineno', None) or 1)}"
            reason = getattr(error, "msg", None) or error
            raise InputError(
                f"{place}: error: this evaluator can't be compiled: {reason}"
            ) from error
        if "(require " not in chunk:  # that acts on the module, so it is read every time
            current[chunk_key] = code
        yield _moved(code, line)
        chunk, line = "", line + lines
        if progress:
            progress("compiling", done, len(chunks))
    cache.store(key, current)


def _compile(chunk: str, module: ModuleType, probes: set[Place]) -> CodeType:
    kept = []
    for form in hy.read_many(chunk):
        if isinstance(form, Expression) and form[:1] == Expression([Symbol("require")]):
            # Macros are needed now, and not by the compiled code.
            hy_compile(form, module, source=chunk)
        else:
            kept.append(_probed(form, probes) if probes else form)
    whole = Expression([Symbol("do"), *kept])
    tree = hy_compile(whole, module, filename=module.__name__, source=chunk, import_stdlib=False)
    with warnings.catch_warnings(action="ignore", category=SyntaxWarning):
        return compile(tree, module.__name__, "exec")


def _probed(form: Any, probes: set[Place]) -> Any:
    probed = (form.start_line, form.start_column) in probes
    probes.discard((form.start_line, form.start_column))
    changed = form
    if isinstance(form, Sequence):
        changed = type(form)(_probed(part, probes) for part in form).replace(form, recursive=False)
    if not probed:
        return changed
    # (or (count) form): the count gives None, and so the form keeps its value and its place.
    return Expression([Symbol("or"), Expression([Symbol("_count_evaluation")]), changed]).replace(
        form
    )


def _moved(code: CodeType, lines: int) -> CodeType:
    inner = tuple(_moved(c, lines) if isinstance(c, CodeType) else c for c in code.co_consts)
    return code.replace(co_firstlineno=code.co_firstlineno + lines, co_consts=inner)
