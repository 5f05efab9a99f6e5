"""One run of several evaluators on one source. Each has a name space of its own."""

from collections.abc import Sequence
from copy import copy
from typing import Any

from fnc_runtime.couplings.fitting import Interface
from fnc_runtime.evaluating.phases import Evaluation, Prepared, Request


class Stage(Evaluation):
    """Is one grammar's part of a sequence's run. All share the run and the result."""

    reads_source = False

    def function_named(self, name: str) -> Any:
        """Gives the function that a symbol names in this grammar, or None."""
        return self.name_space and self.name_space.function_named(name)

    def explain(self, error: Exception, out_of_time: bool = False) -> None:
        """Files a message for a failure, unless it is the echo of a syntax error."""
        if self.reads_source or self.request.debug or out_of_time or not self.run.damaged_nodes:
            super().explain(error, out_of_time)


class Stages(Evaluation):
    """Reads the source as the first grammar does. A subclass's `demand` takes it from there."""

    def __init__(
        self, parts: Sequence[Prepared], interfaces: Sequence[Interface], request: Request
    ) -> None:
        super().__init__(parts[0], request)
        self.interfaces = interfaces
        self.stages = [Stage(part, copy(request)) for part in parts]
        self.stages[0].reads_source = True
        for stage in self.stages:
            stage.run, stage.result = self.run, self.result

    def initialize(self, **given: Any) -> bool:
        """Starts each stage, and tells whether all went well."""
        return all(stage.initialize(**given) for stage in self.stages)

    def finish(self) -> None:
        for stage in self.stages:
            stage.finish()

    def may_evaluate_early(self) -> bool:
        return False

    def may_recurse(self) -> bool:
        return any(stage.may_recurse() for stage in self.stages)

    def explain(self, error: Exception, out_of_time: bool = False) -> None:
        """Has the failure reported by the stage whose code was the last to be entered."""
        traceback, failed = error.__traceback__, self.stages[-1]
        while traceback is not None:
            failed = self.stage_of(traceback.tb_frame.f_globals) or failed
            traceback = traceback.tb_next
        failed.explain(error, out_of_time)

    def stage_of(self, names: dict[str, Any]) -> Stage | None:
        """Gives the stage whose code runs with these globals, if any does."""
        started = (stage for stage in self.stages if stage.name_space)
        return next((stage for stage in started if stage.namespace is names), None)
