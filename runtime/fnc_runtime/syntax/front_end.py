"""Scanner, driver and recovery put together; or, for a term, the builder alone."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from time import perf_counter
from typing import TYPE_CHECKING, Any

from fnc_runtime.context.run import Run
from fnc_runtime.sources.lazy import lazy_property
from fnc_runtime.sources.messages import Source
from fnc_runtime.syntax.early import NeedsTree, computed
from fnc_runtime.syntax.parser import Parser
from fnc_runtime.syntax.reductions import (
    Reduction,
    cell_reductions,
    compact_reductions,
    early_reductions,
)
from fnc_runtime.syntax.scanner import Batch, Scanner
from fnc_runtime.syntax.shortcuts import Steps, early_steps, every_step, fewest_steps
from fnc_runtime.syntax.tables import Tables
from fnc_runtime.syntax.term_builder import Signature, TermAbandoned, TermBuilder

if TYPE_CHECKING:
    from fnc_runtime.syntax.stepping import Stepper
    from fnc_runtime.syntax.written_terms import WrittenSignature


class FrontEnd:
    """Turns texts and terms into trees of one evaluator's shape."""

    def __init__(self, description: dict[str, Any]) -> None:
        self._description = description
        self.is_abstract = description["parser"] is None
        self.tables = Tables(description["parser"] or _without_states(description))
        self._scanning: dict[str, Any] = description["scanner"] or {}
        self._is_guided = bool(self._scanning.get("contextual") or self.tables.layout)
        linked = description["linked"]
        if description["layouts"] is not None:
            self.reductions = compact_reductions(self.tables, description["layouts"], linked)
        else:
            self.reductions = cell_reductions(self.tables, description["frees"], linked)

    @lazy_property
    def scanner(self) -> Scanner:
        """Gives the scanner, which is made when a text first needs it."""
        return Scanner(self._description["scanner"])

    @lazy_property
    def stepper(self) -> "Stepper":
        """Gives the part that goes one token at a time, which is made when first needed."""
        from fnc_runtime.syntax.stepping import Stepper

        return Stepper(self.tables, self.scanner, self._scanning, self._is_guided)

    @lazy_property
    def signature(self) -> Signature:
        """Gives the productions as a term names them."""
        return Signature(self._description["signature"], self._description.get("start"))

    @lazy_property
    def written_signature(self) -> "WrittenSignature":
        """Gives the productions with their options and repetitions."""
        from fnc_runtime.syntax.written_terms import WrittenSignature, plain_entries

        entries = self._description.get("written") or plain_entries(self._description["signature"])
        return WrittenSignature(entries, self.signature)

    @lazy_property
    def _every_step(self) -> Steps:
        return every_step(self.tables)

    @lazy_property
    def _fewest_steps(self) -> Steps:
        return fewest_steps(self.tables, self.reductions, bool(self._description.get("ends")))

    @lazy_property
    def _early(self) -> tuple[list[Reduction], Steps]:
        early = self._description["early"]
        reductions = early_reductions(self.tables, early)
        return reductions, early_steps(self.tables, reductions, early)

    def new_parser(self, run: Run, as_cells: bool, quick: bool = False) -> Parser:
        """Gives a parser for the run. `as_cells` asks for the report's tree, whatever the level.

        A `quick` one passes over the steps that build nothing, so it can't recover from an error.
        """
        quick = quick and not as_cells
        reductions = cell_reductions(self.tables) if as_cells else self.reductions
        parser = Parser(reductions, self._fewest_steps if quick else self._every_step)
        parser.node_ends, parser.noting_ends = run.ends, run.ends is not None
        return parser

    def parse(self, run: Run, timings: dict[str, float], as_cells: bool = False) -> Any:
        """Gives the tree of the run's source, repaired if need be, or None after too many errors.

        If the run has `early` rules, it may give their `Computed` values in place of a tree. The
        time that it takes is added to `timings`.
        """
        source = run.source
        if source.fault:
            run.report(source.fault[0], "error", source.fault[1])
            return None
        tree = self._parse_if_sound(run, timings, as_cells)
        if tree is not None:
            return tree
        readings = [source]
        if self._scanning.get("line_end") and source.text[-1:] not in ("", "\n"):
            run.source = Source(source.name, source.text + "\n")
            readings.insert(0, run.source)
            tree = self._parse_if_sound(run, timings, as_cells)
        if tree is None:
            began = perf_counter()
            tree = self.stepper.mended(run, readings, self.new_parser(run, as_cells))
            timings["PARSER"] += perf_counter() - began
        return tree

    def _parse_if_sound(self, run: Run, timings: dict[str, float], as_cells: bool) -> Any:
        if run.early:
            parser = Parser(*self._early)
            parser.functions = run.early
            parser.noting_ends = self._description["early"]["ends"]
            with suppress(NeedsTree):
                return computed(run, parser, partial(self._fed, run, timings, parser))
            run.early = None
        parser = self.new_parser(run, as_cells, quick=True)
        return parser.tree() if self._fed(run, timings, parser) else None

    def _fed(self, run: Run, timings: dict[str, float], parser: Parser) -> bool:
        """Gives the parser the run's source, and tells whether it has no syntax error."""
        run.tokens = 0
        began = perf_counter()
        for batch in self.batches(run.source.text):
            scanned = perf_counter()
            timings["SCANNER"] += scanned - began
            parsed = parser.feed(*batch)
            began = perf_counter()
            timings["PARSER"] += began - scanned
            if not parsed:
                return False
            run.tokens += len(batch[0])
        run.find_comments = self._comments
        return True

    def batches(self, text: str) -> Iterator[Batch]:
        """Gives the tokens of a text, as the parser gets them. They may end at a syntax error."""
        return self.stepper.batches(text) if self._is_guided else self.scanner.batches(text)

    def _comments(self, run: Run) -> dict[int, list[str]]:
        return self.stepper.comments(run)

    def build(self, run: Run, read: Callable[[TermBuilder], None], as_cells: bool = False) -> Any:
        """Gives the tree of the term that `read` hands to a builder, or None if it is faulty."""
        parser = self.new_parser(run, as_cells)
        if "written" in self._description:
            from fnc_runtime.syntax.written_terms import WrittenBuilder

            builder: TermBuilder = WrittenBuilder(self.written_signature, parser, run)
        else:
            builder = TermBuilder(self.signature, parser, run)
        with suppress(TermAbandoned):
            read(builder)
        run.tokens = builder.size
        return builder.tree()


def _without_states(description: dict[str, Any]) -> dict[str, Any]:
    """Tables that can build nodes, for a grammar that has no parser."""
    empty = ("terminals", "nonterminals", "key_terminals", "samples", "states")
    productions = [[0, len(symbols) - 1] for _, *symbols in description["signature"]]
    return {
        **{key: [] for key in empty},
        "productions": productions,
        "simple": description["simple"],
    }
