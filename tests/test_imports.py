"""Imports follow the data, from the text of a grammar to its evaluator, and form no cycle."""

import ast
from graphlib import TopologicalSorter

from tests.helpers import ROOT

# A folder may import those before it. The runtime imports none.
LAYERS = [
    "fnc_runtime",
    "fnc.grammar",
    "fnc.lisp",
    "fnc.syntax",
    "fnc.analysis",
    "fnc.generate",
    "fnc.reports",
    "fnc.transform",
    "fnc.couplings",
    "fnc.explorer",
    "fnc.commands",
]
MODULES = {
    ".".join(path.relative_to(base).with_suffix("").parts).removesuffix(".__init__"): path
    for base, package in ((ROOT, "fnc"), (ROOT / "runtime", "fnc_runtime"))
    for path in (base / package).rglob("*.py")
}


def imports_of(module):
    """Those inside functions too."""
    found = set()
    for node in ast.walk(ast.parse(MODULES[module].read_text("utf-8"))):
        if isinstance(node, ast.Import):
            found.update(alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            inner = [f"{node.module}.{alias.name}" for alias in node.names]
            found.update(name if name in MODULES else node.module for name in inner)
    return found & MODULES.keys()


def layer(module):
    return next((k for k, name in enumerate(LAYERS) if f"{module}.".startswith(f"{name}.")), None)


GRAPH = {module: imports_of(module) for module in MODULES}


def test_no_modules_import_each_other_in_a_circle():
    assert len(list(TopologicalSorter(GRAPH).static_order())) == len(MODULES)


def test_no_folder_imports_a_later_one():
    layered = [(a, b) for a in GRAPH for b in GRAPH[a] if None not in (layer(a), layer(b))]
    assert [(a, b) for a, b in layered if layer(a) < layer(b)] == []


def test_the_runtime_needs_nothing_of_the_constructor():
    assert [(a, b) for a in GRAPH for b in GRAPH[a] if layer(a) == 0 and layer(b) != 0] == []
