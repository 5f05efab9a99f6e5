"""One run of an evaluator on one source, phase by phase."""

from collections.abc import Callable
from time import perf_counter
from typing import TYPE_CHECKING, Any

from fnc_runtime.context.deadline import Deadline, TimeIsUp
from fnc_runtime.context.deep import FEW_TOKENS, allow_depth_for, called_back
from fnc_runtime.context.run import Run, active_run
from fnc_runtime.data.cells import Symbol, intern, to_text
from fnc_runtime.evaluating.failures import Failures
from fnc_runtime.evaluating.result import Result, Step
from fnc_runtime.lisp.control import EXHAUSTION, GENERATED_MODULE
from fnc_runtime.loading.beside import importer
from fnc_runtime.loading.name_spaces import NameSpace
from fnc_runtime.loading.program import Program
from fnc_runtime.sources.lazy import lazy_property
from fnc_runtime.sources.messages import Source
from fnc_runtime.support import CHECKS, SKIPPED_PRODUCTION, Circularity, released
from fnc_runtime.syntax import early, trees
from fnc_runtime.syntax.front_end import FrontEnd
from fnc_runtime.syntax.term_builder import TermBuilder

if TYPE_CHECKING:
    from fnc_runtime.syntax.forest import Forest

TermReader = Callable[[TermBuilder], None]


def for_the_caller(value: Any) -> Any:
    """Gives an attribute's value as Python gets it: a function keeps the depth that rules have."""
    if callable(value) and getattr(value, "__module__", None) == GENERATED_MODULE:
        return called_back(value)
    return value


class Request:
    """Holds what is asked of one evaluation. `term` reads the input, if it is not to be parsed."""

    # The keywords of `Evaluator.evaluate`, which a caller sets where they differ from these.
    tree = decorated = stats = trace = debug = False
    recover = True
    start: str | None = None
    variables: dict[str, Any] | None = None
    timeout: float | None = None

    def __init__(self, source: Source, attributes: list[str], term: TermReader | None) -> None:
        self.source = source
        self.attributes = attributes
        self.term = term


class Prepared:
    """Holds a program with all that its runs can share."""

    def __init__(self, program: Program, front_end: FrontEnd) -> None:
        self.program = program
        self.front_end = front_end
        self.importer = importer(program.folders)
        self.idle: list[NameSpace] = []
        self.roots = {name: intern(name) for name in program.description["roots"]}

    @lazy_property
    def failures(self) -> Failures:
        """Gives what explains the program's failures."""
        return Failures(self.program.description)


class Evaluation:
    """Runs a program on one source, in a name space that no other run is using.

    Call `perform` under `call_lisp`.
    """

    name_space: NameSpace | None = None
    namespace: dict[str, Any]  # its names, once `initialize` has been called

    def __init__(self, prepared: Prepared, request: Request) -> None:
        self.prepared = prepared
        self.description = prepared.program.description
        self.request = request
        self.run = Run(request.source)
        self.result = Result()

    def perform(self) -> Result:
        """Goes through the phases, and gives the result."""
        outer = active_run.set(self.run)
        self.run.explain = self.explain_once
        try:
            if self.request.timeout is None:
                self._phases()
            else:
                self._phases_within(self.request.timeout)
        finally:
            active_run.reset(outer)
            self.run.explain = self.run.solver = None  # or the two would hold each other
        self.result.attributes.pop(CHECKS, None)
        self.result.messages = self.run.publish()
        self.finish()
        return self.result

    def _phases(self) -> None:
        request, result = self.request, self.result
        began = perf_counter()
        initialized = self.initialize()
        result.timings["INIT"] = perf_counter() - began
        if not initialized:
            return
        if len(request.source.text) >= early.SHORTEST_SOURCE and self.may_evaluate_early():
            self.run.early = self.namespace[self.description["early"]["functions"]]
        root = self.read_tree(result.timings)
        self.run.early = None
        if root is None:
            return
        if type(root) is early.Computed:
            roots = self.description["roots"]
            values = root.values if roots[1:] else [root.values]
            for name in request.attributes:
                self.keep(name, values[roots.index(name)])
            return
        if request.tree:
            result.tree = trees.tree_text(self.read_tree(as_cells=True))
        nodes = self._nodes(root) if request.stats else []
        began = perf_counter()
        last_root = self.demand(root)
        result.timings["ATTRIBUTES EVALUATION"] = perf_counter() - began
        if request.decorated:
            result.decorated = trees.tree_text(last_root)
        if request.stats:
            result.stats = self._stats(nodes, root)

    def may_evaluate_early(self) -> bool:
        """Tells whether this request can be met during the parse, once the header has run."""
        request, plan = self.request, self.description.get("early")
        # All of these show the tree or the order of the rules, or promise that no rule runs.
        watched = request.tree or request.stats or request.trace or request.debug
        if not plan or watched or request.timeout or not request.recover or request.term:
            return False
        if len(request.attributes) < len(self.description["roots"]):
            return False
        shared = [self.namespace.get(name) for name in plan["globals"]]
        return early.is_inert(shared, plan["changes"], most=len(request.source.text))

    def _phases_within(self, seconds: float) -> None:
        deadline = Deadline(seconds)
        try:
            deadline.enforce(self._phases)
        except TimeIsUp as interruption:
            if not deadline.has_passed:
                raise  # it is that of an evaluation whose rule has called this one
            self.explain(self.timed_out(interruption), out_of_time=True)

    def timed_out(self, interruption: BaseException) -> TimeoutError:
        """Gives the failure to explain, for the interruption that the request's timeout made."""
        self.run.ledger, seconds = None, self.request.timeout
        while isinstance(interruption.__context__, TimeIsUp):
            interruption = interruption.__context__
        text = f"timed out after {seconds:g} second{'' if seconds == 1 else 's'}"
        return TimeoutError(text).with_traceback(interruption.__traceback__)

    def initialize(self, **given: Any) -> bool:
        """Takes a name space, with these further names, and runs the header in it.

        It tells whether that went well.
        """
        prepared, request, run = self.prepared, self.request, self.run
        try:
            space = prepared.idle.pop()
        except IndexError:
            space = NameSpace(prepared.program.code, self.description, prepared.importer)
        self.name_space, self.namespace = space, space.names
        if given or request.stats or request.trace:
            space.lend(_count=self._count, _trace=self._trace, **given)
        run.functions = space.function_named
        if self.description.get("ends"):
            run.ends = {}
        if not request.recover:
            run.recovers = False
        try:
            space.start(run, request.variables)
        except Exception as error:
            self.explain(error)
            return False
        return True

    def finish(self) -> None:
        """Hands the name space on to a later run, unless a closure may still need it."""
        if self.name_space and self.name_space.is_reusable:
            self.name_space.finish()
            self.prepared.idle.append(self.name_space)

    def read_tree(self, timings: dict[str, float] | None = None, as_cells: bool = False) -> Any:
        """Gives a new tree of the input, or None if the input is too faulty."""
        timings, front_end = timings or Result().timings, self.prepared.front_end
        if self.request.term is None:
            root = front_end.parse(self.run, timings, as_cells)
        else:
            began = perf_counter()
            root = front_end.build(self.run, self.request.term, as_cells)
            timings["PARSER"] += perf_counter() - began
        if self.run.tokens > FEW_TOKENS:
            allow_depth_for(self.run.tokens, self.may_recurse())
        return root

    def may_recurse(self) -> bool:
        """Tells whether the grammar's own Lisp may recurse, and so might never end."""
        return bool(self.description.get("may_recurse"))

    def plant(self, root: Any) -> "Forest":
        """Gives the run a forest with this tree, which references need."""
        from fnc_runtime.syntax.forest import Forest

        self.run.forest = forest = Forest(self.description, self.prepared.front_end, self.run, root)
        return forest

    def demand(self, root: Any) -> Any:
        """Computes each wanted attribute that can be, and gives the tree last worked on."""
        names, spoiled = self.namespace, False
        all_attributes = self.description.get("all_attributes")
        keeps_failures = all_attributes or "references" in self.description
        if "references" in self.description and not (
            self.run.forest and self.run.forest.root is root
        ):
            self.plant(root)
        for name in self.request.attributes:
            if spoiled:
                root, spoiled = self.read_tree(), False
            try:
                if "root_attribute" in names:
                    value = names["root_attribute"](self.prepared.roots[name], root)
                else:
                    value = names["root_attributes"](root).car.cdr
                self.keep(name, released(value))
            except Exception as error:
                self.explain_once(error)
                if isinstance(error, Circularity) and self.description["method"] == "fixpoint":
                    self.result.attributes[name] = Symbol("undefined")  # Riis's bottom
                # After a failure ERN starts afresh at every level, and so must whatever frees.
                if not keeps_failures:
                    is_ern = self.description["method"] == "ern"
                    spoiled = is_ern or self.description["linked"] or self.description["frees"]
        if all_attributes:
            self._demand_all(root)
        return root

    def _demand_all(self, root: Any) -> None:
        """Asks each node for each of its attributes. A failure stops only what needs it."""
        signature, table = self.description["signature"], self.namespace["_all_attributes"]
        for node in sorted(self._nodes(root), key=lambda node: trees.source_index(node, 0)):
            production = trees.field(node, 0)
            if production == SKIPPED_PRODUCTION:
                continue
            for attribute in table[signature[production - 1][1]]:
                try:
                    attribute(node)
                except Exception as error:
                    self.explain_once(error)
                    if isinstance(error, EXHAUSTION):  # each of those takes seconds
                        return

    def explain_once(self, error: Exception) -> None:
        """Does as `explain`, but not again for a stored failure that another instance needs."""
        if "explained" not in vars(error):
            self.explain(error)
            vars(error)["explained"] = True

    def keep(self, name: str, value: Any) -> None:
        """Puts a root attribute in the result."""
        self.result.attributes[name] = for_the_caller(value)

    def explain(self, error: Exception, out_of_time: bool = False) -> None:
        """Files a message for a failure in generated code, or raises it under `debug`."""
        if self.request.debug or isinstance(error, BrokenPipeError):
            raise error
        names = self.name_space.names if self.name_space else {}
        self.prepared.failures.report(error, names, self.run, out_of_time)

    def _count(self) -> None:
        self.run.evaluations += 1

    def _trace(self, site: int, tree: Any, value: Any) -> Any:
        subject, origin, owner = self.description["sites"][site][5:8]
        if not subject:  # a rule that only lowering wrote
            return value
        line, column = self.run.source.locate(trees.source_index(tree, owner))
        self.result.trace.append(Step(subject, line, column, to_text(value, limit=60), origin))
        return value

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
