"""Hy names for Lisp names.

Hy has one name space where Lisp has two, spells `a-b` and `a_b` alike, reads `s.x` as a field,
and lets a core macro beat a function. So every name is allotted, and no two meet.
"""

import keyword
import re
from collections.abc import Hashable
from functools import cache

from fnc_runtime import support
from fnc_runtime.lisp import BUILTINS
from fnc_runtime.loading.hy_library import hy

_CORE_MACROS = """
    != % %= & &= * ** **= *= + += - -= . / // //= /= < << <<= <= = > >= >> >>= @ @= ^ ^= | |= ~
    and annotate assert await bnot break chainc cond continue cut defclass defmacro defn defreader
    deftype del dfor do do-mac else eval-and-compile eval-when-compile except except* export
    finally fn for get get-macro gfor global if import in is is-not let lfor local-macros match
    nonlocal not not-in or pragma py pys quasiquote quote raise require return setv setx sfor try
    unpack-iterable unpack-mapping unquote unquote-splice when while with yield
"""
_GENERATED = """
    hy None True False defun caseq true? constant t description initialize root_attributes
    root-attribute tree son param-list couple couples-list valeur prodnum attribute
    isinstance type object setattr signal str
"""


@cache
def _mangled(name: str) -> str:
    return str(hy.mangle(name))


@cache
def is_plain_symbol(name: str) -> bool:
    """Tells whether Hy reads this text as a symbol of that very name."""
    if not re.fullmatch(r"[A-Za-z0-9&*+<>=!?/%$@^_-]+", name):
        return False
    if name[0] == "&" or (name[0].isalpha() and name[0] not in "IiJjNn"):
        return True  # only a number could be taken for it, and to ask Hy is slow
    try:
        hy.models.Symbol(name)
    except ValueError:
        return False
    return True


@cache
def _reserved() -> frozenset[str]:
    names = [*_CORE_MACROS.split(), *_GENERATED.split(), *keyword.kwlist, *support.__all__]
    return frozenset(map(_mangled, [*names, *(builtin.hy_name for builtin in BUILTINS.values())]))


class Names:
    """Allots the names of a module, or those of a function, which avoid its module's."""

    def __init__(self, outer: "Names | None" = None) -> None:
        self._outer = outer
        self._taken: set[str] = set()
        self._given: dict[Hashable, str] = {}

    def of(self, key: Hashable, wanted: str) -> str:
        """Gives the name of `key`: the one wanted or one like it, and the same each time."""
        if key not in self._given:
            self._given[key] = self.fresh(wanted)
        return self._given[key]

    def fresh(self, wanted: str) -> str:
        """Gives a name like the one wanted that nothing has yet."""
        stem = re.sub(r"[^A-Za-z0-9&*+<>=!?/%$@^_-]", "-", wanted)
        if not is_plain_symbol(stem) or not is_plain_symbol(f"{stem}-2") or stem[0] == "_":
            stem = "x-" + stem
        name, number = stem, 1
        while self._is_taken(_mangled(name)):
            number += 1
            name = f"{stem}-{number}"
        self._taken.add(_mangled(name))
        return name

    def _is_taken(self, mangled: str) -> bool:
        if mangled in self._taken:
            return True
        return self._outer._is_taken(mangled) if self._outer else mangled in _reserved()


def python_name(name: str) -> str:
    """Gives what Python calls a Hy name."""
    return _mangled(name)
