"""What generated code calls, beside the Lisp library. A name once given here stays."""

import builtins
import operator
from typing import Any, NoReturn

from fnc_runtime.context.deep import call_python, called_back, with_room
from fnc_runtime.context.run import REPAIRED, SKIPPED, Run, acts_on_the_run
from fnc_runtime.data.cells import (
    Cons,
    LispError,
    Node,
    SymbolCache,
    cons,
    elements,
    from_items,
    wrong_type,
)
from fnc_runtime.lisp.control import (
    EXHAUSTION,
    Jump,
    Throw,
    Unanswerable,
    function_of,
    mapped,
    spreader,
    try_call,
)
from fnc_runtime.lisp.lists import atoms_of, car, elements_reversed, list_few, paired
from fnc_runtime.lisp.memo import memoized
from fnc_runtime.lisp.nodes import node_of, referent
from fnc_runtime.lisp.records import record_type
from fnc_runtime.lisp.state import make_node
from fnc_runtime.lisp.text import catenate_few

__all__ = [
    "BUSY",
    "UNSET",
    "AnyFailure",
    "Cons",
    "Dictionary",
    "Integer",
    "Jump",
    "Marker",
    "SymbolCache",
    "Text",
    "Throw",
    "atoms_of",
    "call_python",
    "called_back",
    "catenate_few",
    "circularity",
    "comments_before",
    "count_evaluated",
    "difference_of",
    "dispatch_table",
    "elements",
    "elements_reversed",
    "empty_definition",
    "end_index",
    "free_subtree",
    "from_items",
    "function_of",
    "held_failure",
    "inconsistent_tree",
    "is_record",
    "kept_promise",
    "list_few",
    "make_node",
    "make_span",
    "mapped",
    "memoized",
    "node_of",
    "node_repaired",
    "node_skipped",
    "paired",
    "product_of",
    "python_class",
    "record_type",
    "referent",
    "released",
    "report_failure",
    "size_of",
    "sum_of",
    "text_between",
    "times_range",
    "token_repaired",
    "try_call",
    "with_room",
]


class Marker:
    """Is a value that no rule can compute, and so can stand where a value will be stored."""

    def __init__(self, name: str) -> None:
        self.name = name

    def __repr__(self) -> str:
        return f"#<{self.name}>"

    def shown(self) -> Any:
        """Gives what a decorated tree shows for it: the value that it holds, if it holds one."""
        return self


UNSET = Marker("unset")  # not computed yet
BUSY = Marker("busy")  # ERN's mark: being computed

SKIPPED_PRODUCTION = 0

# Python's own, under names that leave `int` and `len` free for a grammar's functions.
Integer, Text, Dictionary, size_of, AnyFailure = int, str, dict, len, Exception
sum_of, difference_of, product_of = operator.add, operator.sub, operator.mul

CHECKS = "&%checks"  # the root attribute that runs a grammar's checks; it is no result


class SkippedPart(Unanswerable):
    """Is raised when an attribute is asked of text that error recovery skipped."""


class Circularity(Unanswerable):
    """Is raised when an attribute instance is asked for while it is being computed."""


def circularity() -> NoReturn:
    """Fails, for code that has met its own mark."""
    raise Circularity("circular attribute")


class HeldFailure:
    """Is the value of an attribute whose rule failed, in a grammar that goes on after failures."""

    def __init__(self, error: Exception) -> None:
        self.error = error
        self.traceback = error.__traceback__  # each raise would make it longer

    def __repr__(self) -> str:
        return "#<failed>"


def held_failure(error: Exception) -> HeldFailure:
    """Gives a rule's failure as a value. An exit, a cycle or an exhaustion is raised again."""
    if isinstance(error, (Throw, Jump, Circularity, *EXHAUSTION)):
        raise error
    return vars(error).setdefault("held", HeldFailure(error))  # type: ignore[no-any-return]


def released(value: Any) -> Any:
    """Gives an attribute's value, or raises the failure that it holds."""
    if type(value) is HeldFailure:
        raise value.error.with_traceback(value.traceback)
    return value


@acts_on_the_run
def report_failure(run: Run, error: Exception) -> None:
    """Files the message for a failure under `errset`. An exit or an exhaustion is raised again."""
    explain = run.explain
    if explain is None or isinstance(error, (Throw, Jump, *EXHAUSTION)):
        raise error
    if run.ledger is None or isinstance(error, SkippedPart):
        explain(error)
    else:  # it waits with the messages of `put-error`, and so keeps its place among them
        traceback = error.__traceback__
        run.ledger.hold(lambda *_: explain(error.with_traceback(traceback)), 0, "error", "")


def empty_definition(occurrence: str) -> NoReturn:
    """Fails, for a rule that has no right side."""
    raise LispError(f"{occurrence} is needed, but has an empty definition")


def inconsistent_tree(tree: Any, *parameters: Any) -> NoReturn:
    """Fails, for a node whose production has no rule. It ends every case on the production."""
    production = tree[0] if isinstance(tree, (list, tuple)) else car(tree)
    if production == SKIPPED_PRODUCTION:
        raise SkippedPart("this text was skipped")
    raise LispError(f"production {production} does not define this attribute")


def dispatch_table(functions: dict[int, Any]) -> list[Any]:
    """Gives the functions as a list by number, with `inconsistent_tree` in the gaps."""
    return [functions.get(n, inconsistent_tree) for n in range(max(functions, default=0) + 1)]


def kept_promise(promise: list[Any]) -> Any:
    """Takes `[UNSET, function, argument, ...]`. It makes the call, and leaves `[value]`."""
    if len(promise) == 4:
        value = promise[1](promise[2], promise[3])
    else:
        value = spreader(len(promise) - 2)(promise[1], promise[2:])
    promise[:] = (value,)
    return value


def count_evaluated(tree: Node) -> int:
    """Counts one more synthesized attribute of this node, and gives how many there are now."""
    tree.evaluated += 1
    return tree.evaluated


def free_subtree(tree: Cons) -> None:
    """Cuts a node's sons off, and theirs: under ERN, fathers and sons hold each other."""
    pending = [tree]
    while pending:
        attributes = pending.pop().cdr.cdr
        sons, attributes.cdr = attributes.cdr, None
        while sons is not None:
            if type(sons.car) is Node:
                pending.append(sons.car)
            sons = sons.cdr


@acts_on_the_run
def node_repaired(run: Run, node: Any) -> Any:
    """Tells whether error recovery changed anything in a node's text."""
    return True if run.damaged_nodes and run.damage(node) & REPAIRED else None


@acts_on_the_run
def node_skipped(run: Run, node: Any) -> Any:
    """Tells whether error recovery skipped any of a node's text."""
    return True if run.damaged_nodes and run.damage(node) & SKIPPED else None


@acts_on_the_run
def token_repaired(run: Run, index: int) -> Any:
    """Tells whether error recovery made the token at this index, or deleted the one after it."""
    return True if index in run.repaired_tokens else None


@acts_on_the_run
def end_index(run: Run, tree: Any, position: int) -> int:
    """Gives the index just after the last token of the symbol at a position of the node."""
    assert run.ends is not None
    return run.ends[id(tree)][position]


def make_span(index: int, end: int) -> Any:
    """Gives the span `(index . end)`, in a new cell."""
    return cons(index, end)


@acts_on_the_run
def text_between(run: Run, index: int, end: int) -> str:
    """Gives the source's text from an index up to another, which is left out."""
    return run.source.text[index - 1 : end - 1]


@acts_on_the_run
def comments_before(run: Run, index: int) -> Any:
    """Gives a list of the comments between the token at an index and the token before it."""
    return from_items(run.comments.get(index, ()))


def is_record(value: Any, kind: type) -> Any:
    """Tells whether a value is a record of this kind."""
    return True if type(value) is kind else None


def python_class(name: str) -> Any:
    """Gives one of Python's own classes of exceptions, for `try`."""
    return getattr(builtins, name)


def times_range(count: Any) -> range:
    """Gives the numbers that `dotimes` goes through."""
    if type(count) is not int:
        raise wrong_type(count, "an integer")
    return range(count)
