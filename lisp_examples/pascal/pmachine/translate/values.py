"""An operand, as a Python expression with what is known about it."""

from typing import NamedTuple

from ..program import MAXINT, REAL, WORD

# CPython compares integers fastest up to here.
SMALL = 2**30 - 1


class Value(NamedTuple):
    """Every expression here is an atom, in brackets, or under a sign."""

    text: str
    size: int = WORD
    # A bare load, without the `+` that makes an undefined value fail.
    unchecked: str = ""
    # A result without its test for overflow.
    unbounded: str = ""
    low: int = -MAXINT - 1
    high: int = MAXINT
    # The same value as `term + offset`, so that constant offsets add up before the run.
    term: str | None = None
    offset: int = 0
    # It cannot fail, and no store changes it.
    settled: bool = False
    # The constant that it was last multiplied by: pack learns the size of a component so.
    step: int = 0

    @property
    def operand(self) -> str:
        """The expression to give to an operator, which itself fails on an undefined value."""
        return self.unchecked or self.text

    @property
    def loose(self) -> str:
        """The expression to use where a later test will also catch an overflow."""
        return self.unbounded or self.operand

    @property
    def constant(self) -> int | None:
        return self.offset if self.term == "" else None

    @property
    def sum(self) -> tuple[str, int]:
        return (self.operand, 0) if self.term is None else (self.term, self.offset)


def constant(number: int, size: int = WORD) -> Value:
    return Value(str(number), size, low=number, high=number, term="", offset=number, settled=True)


def boolean(text: str) -> Value:
    return Value(f"({text})", low=0, high=1)


def real(text: str) -> Value:
    """An infinity or a NaN survives `+`, `-` and `*`, so one test at the end of a formula does."""
    return Value(
        f"(t if (t := {text}) - t == 0.0 else real_overflow())", REAL, unbounded=f"({text})"
    )


def integer(text: str, low: int, high: int) -> Value:
    """The result of an operation, tested for overflow on the sides where it may happen."""
    if low >= -MAXINT and high <= MAXINT:
        return Value(f"({text})", low=low, high=high)
    above = f"{-SMALL} <= " if low < -MAXINT else ""
    below = f" <= {SMALL}" if high > MAXINT else ""
    tested = f"(t if {above}(t := {text}){below} else integer(t))"
    return Value(tested, unbounded=f"({text})", low=max(low, -MAXINT), high=min(high, MAXINT))


def shifted(value: Value, amount: int) -> Value:
    """`value + amount`, with no test for overflow."""
    term, offset = value.sum
    offset += amount
    if not term:
        return constant(offset)
    if amount == 0:
        return value
    text = f"({term}{offset:+})" if offset else f"({term}+0)"
    low, high = value.low + amount, value.high + amount
    return Value(text, low=low, high=high, term=term, offset=offset, settled=value.settled)


def within(value: Value, low: int, high: int) -> Value:
    if low <= value.low and value.high <= high:
        return value
    text = f"(t if {low} <= (t := {value.loose}) <= {high} else out_of_range(t, {low}, {high}))"
    return Value(text, low=low, high=high)
