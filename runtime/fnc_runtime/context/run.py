"""What belongs to one evaluation of one source, and to no other."""

from bisect import insort
from collections.abc import Callable, Iterable, Mapping, Set
from contextvars import ContextVar
from types import MappingProxyType, MethodType
from typing import Any, Concatenate, ParamSpec, TypeVar

from fnc_runtime.sources.lazy import lazy_property
from fnc_runtime.sources.messages import Message, Source, Where

P = ParamSpec("P")
T = TypeVar("T")

REPAIRED, SKIPPED = 1, 2  # the bits of a node's damage


class Run:
    """Holds the messages, the property lists and the counters of one evaluation of one source."""

    # Most runs leave these as they are, and so needn't set them.
    gensyms = errors = evaluations = made = 0
    tokens = 0  # of the source, or the nodes of the term
    ends: dict[int, list[int]] | None = None  # of each node and its sons, by id, if a rule asks
    ledger: Any = None  # while messages are held back: see ledger.py
    early: list[Any] | None = None  # the rules, if they may run during the parse: see early.py
    solver: Any = None  # under the fixpoint method
    forest: Any = None  # if the rules use references: see forest.py
    explain: Callable[[Exception], None] | None = None  # files the message for a failure
    recovery: Any = None  # what was found in a source with syntax errors: see recovery.py
    recovers = True  # from syntax errors
    # What error recovery did. A node is kept beside its marks, so that its id stays its own.
    damaged_nodes: Mapping[int, tuple[Any, int]] = MappingProxyType({})
    repaired_tokens: Set[int] = frozenset()
    repaired_lines: Set[int] = frozenset()
    invented_tokens: Set[int] = frozenset()
    find_comments: "Callable[[Run], Mapping[int, list[str]]] | None" = None  # a term has none
    _published: list[Message] | None = None

    def __init__(self, source: Source) -> None:
        self.source = source
        self.functions: Callable[[str], Any] = _no_function
        self.properties: dict[tuple[Any, Any], Any] = {}
        self._filed: dict[tuple[Where, str, str], tuple[str, ...]] = {}  # with their notes
        self._first_places: dict[tuple[str, str], tuple[Where, str]] = {}
        for index, doubt in source.doubts:
            self.report(index, "warning", doubt)

    @lazy_property
    def comments(self) -> Mapping[int, list[str]]:
        """Gives the comments before each token, by its index. They are found when first needed."""
        return self.find_comments(self) if self.find_comments else {}

    def bound(self, value: Any) -> Any:
        """Ties a function that `acts_on_the_run` to this run. Any other value stays as it is."""
        return MethodType(value.__func__, self) if is_unbound(value) else value

    def report(self, index: Where, severity: str, text: str, notes: Iterable[str] = ()) -> None:
        """Files a message at a source index, or on a span.

        A second one that is just the same is dropped, since FNC may evaluate a rule several times.
        """
        if (index, severity, text) not in self._filed:
            self._filed[index, severity, text] = notes = tuple(notes)
            if self._published is not None:
                message = self.source.message(index, severity, text, notes)
                insort(self._published, message, key=lambda each: each[:2])
            self.errors += severity == "error"

    def report_once(self, index: Where, severity: str, text: str, topic: str = "") -> None:
        """Files a message, but keeps only the earliest in the source on each topic.

        With no topic, messages with the same text count as one topic.
        """
        key = severity, topic or text
        first = self._first_places.get(key)
        if first is not None:
            if (start_of(first[0]), first[1]) <= (start_of(index), text):
                return
            if self._filed.pop((first[0], severity, first[1]), None) is not None:
                self.errors -= severity == "error"
                if self._published:
                    self._published[:] = self.messages()
        self._first_places[key] = index, text
        self.report(index, severity, text)

    def messages(self) -> list[Message]:
        """Gives the messages in source order."""
        ordered = sorted(self._filed.items(), key=lambda item: start_of(item[0][0]))
        return [self.source.message(*key, notes) for key, notes in ordered]

    def publish(self) -> list[Message]:
        """Gives the messages in a list that stays up to date: a closure may yet file more."""
        self._published = self.messages() if self._filed else []
        return self._published

    def damage(self, node: Any) -> int:
        """Gives the bits REPAIRED and SKIPPED, for what error recovery did to a node's text."""
        return self.damaged_nodes.get(id(node), (None, 0))[1] if self.damaged_nodes else 0


def start_of(where: Where) -> int:
    """Gives the source index at which an index or a span begins."""
    return where if isinstance(where, int) else where[0]


def _no_function(name: str) -> None:
    return None


active_run: ContextVar[Run] = ContextVar("active_run")


def current_run() -> Run:
    """Gives the run that this thread is evaluating, or a blank one if there is none."""
    run = active_run.get(None)
    if run is None:
        run = Run(Source("<none>", ""))
        active_run.set(run)
    return run


class _CurrentRun:
    """Stands for whichever run is current when it is used."""

    def __getattr__(self, name: str) -> Any:
        return getattr(current_run(), name)

    def __setattr__(self, name: str, value: Any) -> None:
        setattr(current_run(), name, value)


def is_unbound(value: Any) -> bool:
    """Tells whether a value is a function that `acts_on_the_run`, and is tied to none yet."""
    return type(value) is MethodType and type(value.__self__) is _CurrentRun


def acts_on_the_run(function: Callable[Concatenate[Run, P], T]) -> Callable[P, T]:
    """Takes a function whose first parameter is the run, and gives one without that parameter.

    It acts on the current run. Generated code is given copies from `Run.bound`, so that a closure
    still acts on its own run when it is called after that has ended, or from another thread.
    """
    return MethodType(function, _CurrentRun())
