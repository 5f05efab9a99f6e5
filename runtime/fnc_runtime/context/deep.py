"""Lets the rules recurse deeply on the caller's own thread, with no change that others could see.

A call from one Python function to another uses no C stack. So the rules get their depth from the
thread's own count of calls, and only calls that go through C need care:

- `call_python` is around each call out of the rules. In Python 3.11, where one count serves for C
  too, it takes the extra depth away meanwhile. `call_lisp` gives it back to a function called back.
- Both count how deep they are nested in each other, and go on to a new stack when that is deep.
"""

import sys
import threading
from collections.abc import Callable
from typing import Any, TypeVar

from fnc_runtime.context.new_stack import call_deep, on_new_stack
from fnc_runtime.context.recursion_counts import python_calls_left

T = TypeVar("T")

BASE_DEPTH = 1_500_000  # a million calls of the grammar's, with ours in between
DEPTH_PER_TOKEN = 16
FEW_TOKENS = 100  # the base has room for these too
MAXIMUM_DEPTH = 30_000_000
# An endless recursion takes memory for all the depth that it is given. So past this depth, a
# grammar whose Lisp may recurse gets only what a walk over a list of the tokens needs.
WARY_DEPTH = 6_000_000
WARY_DEPTH_PER_TOKEN = 3

_COUNT_GUARDS_C = sys.version_info < (3, 12)
_NESTING_ON_ANY_STACK = 100
_NEW_STACK = 2**25
_BYTES_PER_NESTING = 12_288  # Python 3.13 counts some ten calls through C for each


class _Room:
    """Holds what one thread has been given."""

    __slots__ = ("calls_left", "granted", "nesting_left", "withheld")

    def __init__(self) -> None:
        self.calls_left = python_calls_left()
        self.granted = 0  # the extra depth, while the thread is evaluating
        self.withheld = 0  # the part of it that is taken away, while it is in `call_python`
        self.nesting_left = _NESTING_ON_ANY_STACK


class _PerThread(threading.local):
    def __init__(self) -> None:
        self.room = _Room()


_here = _PerThread()

# Python takes Ctrl-C only at a call or a loop. So none comes between a change below and its `try`.


def call_lisp(function: Callable[..., T], /, *arguments: Any, **keywords: Any) -> T:
    """Calls generated code, or what leads to it, with the depth that rules are promised."""
    room = _here.room
    if room.granted:
        return _nested(room, 0, function, arguments, keywords)
    room.granted = BASE_DEPTH
    room.calls_left.value += BASE_DEPTH
    try:
        return function(*arguments, **keywords)
    finally:
        room.calls_left.value -= room.granted
        room.granted = 0


def call_python(function: Callable[..., T], /, *arguments: Any, **keywords: Any) -> T:
    """Calls any Python code from a rule, in such a way that it can't overflow the C stack."""
    room = _here.room
    if not room.granted:
        return function(*arguments, **keywords)
    extra = room.calls_left.value + room.withheld - sys.getrecursionlimit()
    withheld = extra if extra > 0 and _COUNT_GUARDS_C else 0
    return _nested(room, withheld, function, arguments, keywords)


def call_repeatable(function: Callable[..., T], *arguments: Any) -> T:
    """Does as `call_python` for a call with no effect, and tries again if it needs more depth."""
    try:
        return call_python(function, *arguments)
    except RecursionError:
        return call_deep(lambda: function(*arguments))


def called_back(function: Callable[..., T]) -> Callable[..., T]:
    """Gives a function of the grammar's as it is handed to Python: the same one each time."""
    known: Callable[..., T] | None = vars(function).get("with_room")
    return known or vars(function).setdefault("with_room", with_room(function))


def with_room(function: Callable[..., T]) -> Callable[..., T]:
    """Does as `called_back` for a lambda that has just been made, and leaves no cycle behind."""

    def called(*arguments: Any, **keywords: Any) -> T:
        return call_lisp(function, *arguments, **keywords)

    called.__wrapped__ = function  # type: ignore[attr-defined]
    return called


def _nested(
    room: _Room, withheld: int, function: Callable[..., T], arguments: Any, keywords: Any
) -> T:
    if not room.nesting_left:
        depth, granted = room.calls_left.value + room.withheld, room.granted

        def go_on(size: int) -> T:
            new = _here.room
            new.calls_left.value, new.granted = depth, granted
            new.nesting_left = size // _BYTES_PER_NESTING
            return _nested(new, withheld, function, arguments, keywords)

        return on_new_stack(go_on, _NEW_STACK)
    change = withheld - room.withheld
    room.nesting_left -= 1
    room.withheld += change
    room.calls_left.value -= change
    try:
        return function(*arguments, **keywords)
    finally:
        room.calls_left.value += change
        room.withheld -= change
        room.nesting_left += 1


def allow_depth_for(tokens: int, wary: bool = False) -> None:
    """Gives this thread's evaluation the depth for a source of that many tokens."""
    wanted = min(BASE_DEPTH + DEPTH_PER_TOKEN * tokens, MAXIMUM_DEPTH)
    if wary and wanted > WARY_DEPTH:
        wanted = min(wanted, max(WARY_DEPTH, BASE_DEPTH + WARY_DEPTH_PER_TOKEN * tokens))
    room = _here.room
    if 0 < room.granted < wanted:
        room.calls_left.value += wanted - room.granted
        room.granted = wanted


def in_one_block(job: Callable[[], T], characters: int) -> T:
    """Runs the job with its frames in one piece of memory, sized for a source of that length.

    CPython keeps frames in 16 KiB blocks, and asks the system for one each time a call crosses
    an edge. A frame just over a power of two gets the next one, and leaves half to its callees.
    """
    started = False

    def vast_frame() -> T:
        nonlocal started
        started = True
        return job()

    words = max(min(64 * characters, 2**22), characters, 2**18)
    words = 2 ** min((words - 1).bit_length(), 26)
    vast_frame.__code__ = vast_frame.__code__.replace(co_stacksize=words)
    try:
        return vast_frame()
    except MemoryError:
        if started:
            raise
    return job()  # the system has no such address space to give
