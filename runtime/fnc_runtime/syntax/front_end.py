"""Scanner, driver and recovery put together."""

from time import perf_counter
from typing import Any

from fnc_runtime.deep import allow_depth_for
from fnc_runtime.run import Run
from fnc_runtime.syntax import parser as driver
from fnc_runtime.syntax.scanner import Scanner
from fnc_runtime.syntax.tables import Tables


class FrontEnd:
    """Turns texts into trees of one evaluator's shape."""

    def __init__(self, description: dict[str, Any]) -> None:
        self.scanner = Scanner(description["scanner"])
        self.tables = Tables(description["parser"])
        linked = description["linked"]
        if description["layouts"] is not None:
            self.plans = driver.compact_plans(self.tables, description["layouts"], linked)
        else:
            plain = driver.NODES if description["frees"] else driver.CELLS
            self.plans = driver.cell_plans(self.tables, driver.LINKED_NODES if linked else plain)

    def parse(self, run: Run, timings: dict[str, float], as_cells: bool = False) -> Any:
        """The tree of the run's source, repaired if need be; None after too many errors."""
        plans = driver.cell_plans(self.tables, driver.CELLS) if as_cells else self.plans
        parser = driver.Parser(self.tables, plans)
        tokens = 0
        began = perf_counter()
        for batch in self.scanner.batches(run.source.text):
            scanned = perf_counter()
            timings["SCANNER"] += scanned - began
            parsed = parser.feed(*batch)
            began = perf_counter()
            timings["PARSER"] += began - scanned
            if not parsed:
                tree = self._recover(run, driver.Parser(self.tables, plans))
                timings["PARSER"] += perf_counter() - began
                return tree
            tokens += len(batch[0])
        allow_depth_for(tokens)
        return parser.tree()

    def _recover(self, run: Run, parser: driver.Parser) -> Any:
        from fnc_runtime.syntax.recovery import Recovery

        recovery = Recovery(self.tables, self.scanner.batches(run.source.text), run)
        allow_depth_for(len(recovery.kinds))
        return recovery.replay(parser) if recovery.find_edits() else None
