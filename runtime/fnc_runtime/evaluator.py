"""A loaded evaluator: from a source text to its root attributes."""

import os
from collections.abc import Iterable
from functools import cached_property
from time import perf_counter
from typing import Any

from fnc_runtime import trees
from fnc_runtime.cells import intern
from fnc_runtime.decoding import normalize, read_source
from fnc_runtime.deep import call_deep
from fnc_runtime.lisp import BUILTINS
from fnc_runtime.messages import InputError, Message, Source, in_words
from fnc_runtime.program import Program, load_program
from fnc_runtime.result import Result
from fnc_runtime.run import Run, active_run
from fnc_runtime.syntax.front_end import FrontEnd


class Evaluator:
    """Serves any number of calls, from any number of threads."""

    def __init__(self, program: Program, warnings: Iterable[Message] = ()) -> None:
        self._program = program
        self._description = program.description
        self.root_attributes: tuple[str, ...] = tuple(program.description["roots"])
        self.warnings = list(warnings)  # about the grammar

    def evaluate(
        self,
        text: str,
        *,
        name: str = "<source>",
        attributes: Iterable[str] | None = None,
        tree: bool = False,
        decorated: bool = False,
        stats: bool = False,
        debug: bool = False,
    ) -> Result:
        """Parse the text and compute its root attributes, or only the ones named.

        Faults in the text and failing rules become messages; with `debug` a failure is raised.
        `tree`, `decorated` and `stats` fill the result's fields of those names.
        """
        if not isinstance(text, str):
            raise TypeError(f"evaluate takes a str, not {type(text).__name__}; see evaluate_file")
        wanted = self._wanted(attributes)
        if decorated and self._description["layouts"] is not None:
            raise InputError("error: an -O2 evaluator has no decorated tree; use -O0 or -O1")
        program = self._counting_program if stats else self._program
        source = Source(name, normalize(text))
        return call_deep(
            lambda: _Evaluation(program, self._front_end, source, debug).perform(
                wanted, tree, decorated, stats
            )
        )

    def evaluate_file(
        self, path: "str | os.PathLike[str]", *, encoding: str | None = None, **options: Any
    ) -> Result:
        """`evaluate` on a file's text. Raises `InputError` if the file can't be read."""
        source = read_source(path, encoding)
        return self.evaluate(source.text, name=source.name, **options)

    def _wanted(self, attributes: Iterable[str] | None) -> list[str]:
        if attributes is None:
            return list(self.root_attributes)
        names = [attributes] if isinstance(attributes, str) else attributes
        wanted = list(dict.fromkeys("&" + name.removeprefix("&") for name in names))
        for name in wanted:
            if name not in self.root_attributes:
                known = in_words(self.root_attributes or ["none"])
                raise InputError(f"error: the root has no attribute {name}; it has {known}")
        return wanted

    @cached_property
    def _front_end(self) -> FrontEnd:
        if self._description["parser"] is None:
            raise InputError("error: this grammar is %abstract: it has no parser for a text")
        return FrontEnd(self._description)

    @cached_property
    def _counting_program(self) -> Program:
        return load_program(self._program.text, self._program.name, counting=True)

    def __reduce__(self) -> tuple[Any, ...]:
        return _reloaded, (self._program.text, self._program.name, self.warnings)

    def __repr__(self) -> str:
        return f"<Evaluator of {self._description['grammar']}>"


def _reloaded(text: str, name: str, warnings: list[Message]) -> Evaluator:
    return Evaluator(load_program(text, name), warnings)


class _Evaluation:
    """One call. It runs the program in a namespace of its own, so that no global is shared."""

    def __init__(self, program: Program, front_end: FrontEnd, source: Source, debug: bool) -> None:
        self.program = program
        self.description = program.description
        self.front_end = front_end
        self.debug = debug
        self.run = Run(source)
        self.result = Result()
        self.namespace: dict[str, Any] = {"_count_evaluation": self._count_evaluation}

    def perform(self, wanted: list[str], tree: bool, decorated: bool, stats: bool) -> Result:
        result, timings = self.result, self.result.timings
        active_run.set(self.run)
        began = perf_counter()
        initialized = self._initialize()
        timings["INIT"] = perf_counter() - began
        root = self.front_end.parse(self.run, timings) if initialized else None
        if root is not None:
            if tree:
                result.tree = trees.tree_text(self._parse_again(as_cells=True))
            nodes = self._nodes(root) if stats else []
            began = perf_counter()
            last_root = self._demand(wanted, root)
            timings["ATTRIBUTES EVALUATION"] = perf_counter() - began
            if decorated:
                result.decorated = trees.tree_text(last_root)
            if stats:
                result.stats = self._stats(nodes, root)
        result.messages = self.run.messages()
        return result

    def _initialize(self) -> bool:
        self.run.functions = self._function_named
        try:
            for code in self.program.code:
                exec(code, self.namespace)
            if "initialize" in self.namespace:
                self.namespace["initialize"]()
        except Exception as error:
            self._explain(error)
            return False
        return True

    def _demand(self, wanted: list[str], root: Any) -> Any:
        """Compute each wanted attribute that can be, and give the tree last worked on."""
        spoiled = False
        for name in wanted:
            if spoiled:
                root, spoiled = self._parse_again(), False
            try:
                if "root_attribute" in self.namespace:
                    value = self.namespace["root_attribute"](intern(name), root)
                else:
                    value = self.namespace["root_attributes"](root).car.cdr
                self.result.attributes[name] = value
            except Exception as error:
                self._explain(error)
                # A failure leaves ERN's marks behind, and may have freed what is still needed.
                spoiled = self.description["linked"] or self.description["frees"]
        return root

    def _parse_again(self, as_cells: bool = False) -> Any:
        return self.front_end.parse(self.run, Result().timings, as_cells)

    def _explain(self, error: Exception) -> None:
        if self.debug or isinstance(error, BrokenPipeError):
            raise error
        from fnc_runtime.failures import Failures

        Failures(self.description).report(error, self.namespace, self.run)

    def _function_named(self, name: str) -> Any:
        if name in self.description["functions"]:
            return self.namespace.get(self.description["functions"][name])
        return BUILTINS[name].function if name in BUILTINS else None

    def _count_evaluation(self) -> None:
        self.run.evaluations += 1

    def _nodes(self, root: Any) -> list[Any]:
        return list(trees.nodes_of(root, self.description["layouts"], self.description["linked"]))

    def _stats(self, nodes: list[Any], root: Any) -> dict[str, int]:
        return {
            "nodes": len(nodes),
            "evaluations": self.run.evaluations,
            "stored": sum(trees.stored_count(node, self.description["layouts"]) for node in nodes),
            "freed": len(nodes) - len(self._nodes(root)),
            "made": self.run.made,
        }
