"""The core: the modules that the installation compiles with Cython, if it can.

They are ordinary Python, with C types in the `.pxd` beside each. FNC_PURE=1 runs the Python.
"""

import os
import sys
from array import array
from functools import cache
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import spec_from_file_location
from typing import Any

MODULES = (
    "fnc_runtime.data.cells",
    "fnc_runtime.lisp.lists",
    "fnc_runtime.lisp.records",
    "fnc_runtime.lisp.tables",
    "fnc_runtime.lisp.text",
    "fnc_runtime.sources.lines",
    "fnc_runtime.syntax.automaton",
    "fnc_runtime.syntax.guided",
    "fnc_runtime.syntax.parser",
    "fnc_runtime.syntax.reductions",
)


class _SourceFinder:
    """Finds a core module's source, which Python would pass over for its compiled form."""

    @staticmethod
    def find_spec(name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        if name not in MODULES:
            return None
        source = os.path.join(os.path.dirname(__file__), *name.split(".")[1:]) + ".py"
        return spec_from_file_location(name, source)


def honour_environment() -> None:
    """Has the core imported as Python if FNC_PURE asks. Call it before any of it is imported."""
    if os.environ.get("FNC_PURE", "0") not in ("", "0"):
        sys.meta_path.insert(0, _SourceFinder)


@cache
def is_compiled() -> bool:
    """Tells whether the compiled core is in use."""
    return not str(import_module(MODULES[0]).__file__).endswith(".py")


def packed(integers: Any) -> Any:
    """Gives a list of integers in the form that the core reads fastest: C's, or Python's."""
    return array("q", integers) if is_compiled() and type(integers) is list else integers
