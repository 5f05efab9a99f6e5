"""Operations that can fail, and the failures of the tests that are written in line."""

import math
from typing import NoReturn

from ..errors import RunError
from ..program import MAXCHAR, MAXINT


def integer(value: int) -> int:
    if not -MAXINT <= value <= MAXINT:
        raise RunError(f"integer overflow: {value} is beyond maxint")
    return value


def wrapped(value: int) -> int:
    """Stands in for `integer` under option o-."""
    return (value + 2**31) % 2**32 - 2**31


def div(dividend: int, divisor: int) -> int:
    return dividend // divisor if (dividend < 0) == (divisor < 0) else -(-dividend // divisor)


def truncate(value: float) -> int:
    return _integral("trunc", value, math.trunc(value))


def nearest(value: float) -> int:
    whole = math.trunc(value)
    if abs(value - whole) >= 0.5:
        whole += 1 if value > 0 else -1
    return _integral("round", value, whole)


def _integral(name: str, value: float, whole: int) -> int:
    if abs(whole) > MAXINT:
        raise RunError(f"{name}({value:g}) is beyond maxint")
    return whole


def ln(value: float) -> float:
    if value <= 0:
        raise RunError(f"ln needs a positive number, not {value:g}")
    return math.log(value)


def sqrt(value: float) -> float:
    if value < 0:
        raise RunError(f"sqrt is given the negative number {value:g}")
    return math.sqrt(value)


def exp(value: float) -> float:
    try:
        return math.exp(value)
    except OverflowError:
        real_overflow()


def members(first: int, last: int) -> int:
    if first > last:
        return 0
    if first < 0 or last > MAXCHAR:
        _bad_member(first if first < 0 else last, 0, MAXCHAR)
    return (2 << last) - (1 << first)


def bad_set(strays: int, low: int, high: int) -> NoReturn:
    _bad_member(strays.bit_length() - 1, low, high)


def _bad_member(member: int, low: int, high: int) -> NoReturn:
    raise RunError(f"the set member {member:d} is outside the range {low}..{high}")


def out_of_range(value: int, low: int, high: int) -> NoReturn:
    raise RunError(f"the value {value:d} is outside the range {low}..{high}")


def bad_modulus(value: int) -> NoReturn:
    raise RunError(f"mod needs a positive divisor, not {value:d}")


def real_overflow() -> NoReturn:
    raise RunError("real overflow: the result is too large")


def fail(message: str) -> NoReturn:
    raise RunError(message)
