"""The name spaces in which a program runs. One serves one source at a time, and then the next.

To define every function again for each source would cost more than a short source does. So only
the forms that the description lists as `afresh` are run again: they make the things which a run may
change. A program with no such list may leave closures behind, and gets a new name space each time.
"""

import builtins
from bisect import bisect_right
from collections.abc import Callable
from types import CodeType, MethodType
from typing import Any

from fnc_runtime.context.run import Run, is_unbound
from fnc_runtime.data.cells import SymbolCache
from fnc_runtime.lisp import BUILTINS
from fnc_runtime.lisp.control import GENERATED_MODULE

_SYMBOLS_KEPT = 1000  # from one source to the next


class NameSpace:
    """Holds a program's definitions in `names`. A run calls `start`, and then `finish`."""

    def __init__(
        self, code: tuple[CodeType, ...], description: dict[str, Any], importer: Callable[..., Any]
    ) -> None:
        self.names: dict[str, Any] = {
            "__name__": GENERATED_MODULE,
            "__builtins__": {**vars(builtins), "__import__": importer},
        }
        self.is_reusable = False
        self._code = code
        self._description = description
        # To take a name away makes Python forget where it has found each of the others. So that is
        # done only for the globals that might be read before they are set.
        self._unset: list[str] = description.get("unset", description["globals"])
        self._run: Run | None = None
        self._afresh: list[CodeType] = []
        self._passing: dict[str, None] = {}  # the names that hold something of one run
        self._unbound: list[tuple[str, Any]] = []
        self._caches: list[SymbolCache] = []

    def lend(self, **names: Any) -> None:
        """Adds names for the next run alone."""
        self.names.update(names)
        self._passing.update(dict.fromkeys(names))

    def start(self, run: Run, variables: dict[str, Any] | None) -> None:
        """Makes the functions those of this run, and runs the header with these variables."""
        self._run, names = run, self.names
        if self.is_reusable:
            self.is_reusable = False  # unless all goes well
            for code in self._afresh:
                exec(code, names)
            self.is_reusable = True
        else:
            self._define()
        for name, function in self._unbound:
            names[name] = MethodType(function, run)
        if "initialize" in names:
            names["initialize"](*[variables] if variables else ())

    def _define(self) -> None:
        names, lines = self.names, self._description.get("afresh")
        starts = [code.co_firstlineno for code in self._code]
        afresh = {bisect_right(starts, line) - 1 for line in lines or ()}
        for number, code in enumerate(self._code):
            before = len(names)
            exec(code, names)
            if number in afresh:
                self._afresh.append(code)
                self._passing.update(dict.fromkeys(list(names)[before:]))
        self._unbound = [
            (name, value.__func__) for name, value in names.items() if is_unbound(value)
        ]
        self._passing.update(dict.fromkeys(name for name, _ in self._unbound))
        self._passing.update(dict.fromkeys(self._description["globals"]))
        self._caches = [value for value in names.values() if type(value) is SymbolCache]
        self.is_reusable = lines is not None

    def finish(self) -> None:
        """Forgets the run, so that nothing of it lasts or reaches the next. It must be reusable."""
        self._run, names = None, self.names
        names.update(self._passing)
        for name in self._unset:
            names.pop(name, None)
        for cache in self._caches:
            if len(cache) > _SYMBOLS_KEPT:
                cache.clear()

    def function_named(self, name: str) -> Any:
        """Gives the function of the header, or the built-in one, that has this name; or None."""
        if name in self._description["functions"]:
            return self.names.get(self._description["functions"][name])
        return self._run.bound(BUILTINS[name].function) if self._run and name in BUILTINS else None
