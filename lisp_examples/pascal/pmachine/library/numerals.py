"""Numbers as text: ISO 7185, 6.9.1 for reading and 6.9.3 for writing."""

import math
from decimal import ROUND_HALF_UP, Context, Decimal

from ..errors import RunError
from ..program import MAXINT
from .textfile import END, TextFile

BLANKS = b" \t\n"
DIGITS = b"0123456789"
# No real has more digits than this on either side of its point: any further ones are zeros.
EXACT_DIGITS = 1100
LONGEST_NUMERAL = 10_000
_EXACT = Context(prec=2 * EXACT_DIGITS, rounding=ROUND_HALF_UP)


def read_integer(file: TextFile) -> int:
    _skip_blanks(file)
    numeral = _signed_digits(file, "an integer")
    value = Decimal(numeral)
    if not -MAXINT <= value <= MAXINT:
        raise RunError(f"the integer read, {numeral[:40]}, is beyond maxint")
    return int(value)


def read_real(file: TextFile) -> float:
    _skip_blanks(file)
    numeral = _signed_digits(file, "a number")
    if _accept(file, b"."):
        numeral += "." + _digits(file, "a digit after the point")
    if _accept(file, b"eE"):
        numeral += "e" + _signed_digits(file, "an exponent")
    value = float(numeral)
    if math.isinf(value):
        raise RunError(f"the number read, {numeral[:40]}, is too large")
    return value


def _accept(file: TextFile, choices: bytes) -> str:
    code = file.peek()
    return chr(file.take()) if code != END and code in choices else ""


def _skip_blanks(file: TextFile) -> None:
    while _accept(file, BLANKS):
        pass


def _signed_digits(file: TextFile, wanted: str) -> str:
    return _accept(file, b"+-") + _digits(file, wanted)


def _digits(file: TextFile, wanted: str) -> str:
    digits = ""
    while digit := _accept(file, DIGITS):
        digits += digit
        if len(digits) > LONGEST_NUMERAL:
            raise RunError(f"a number read has more than {LONGEST_NUMERAL} digits")
    if not digits:
        code = file.peek()
        names = {END: "the end of the file", ord("\n"): "the end of the line"}
        raise RunError(f"read expects {wanted}, and finds {names.get(code) or ascii(chr(code))}")
    return digits


def write_floating(file: TextFile, value: float, width: int) -> None:
    # Around the fraction: a sign, a digit, the point, e, a sign, two digits.
    places = max(width - 7, 1)
    exact = min(places, EXACT_DIGITS)
    rounded = Context(prec=exact + 1, rounding=ROUND_HALF_UP).plus(Decimal(abs(value)))
    digits = "".join(map(str, rounded.as_tuple().digits)).ljust(exact + 1, "0")
    file.write(f"{'-' if value < 0 else ' '}{digits[0]}.{digits[1:]}".encode())
    file.repeat(b"0", places - exact)
    file.write(b"e%+03d" % rounded.adjusted())


def write_fixed(file: TextFile, value: float, width: int, places: int) -> None:
    exact = min(places, EXACT_DIGITS)
    rounded = _EXACT.quantize(Decimal(value), Decimal(1).scaleb(-exact))
    numeral = format(rounded or rounded.copy_abs(), "f").encode()  # zero has no sign
    file.repeat(b" ", width - len(numeral) - (places - exact))
    file.write(numeral)
    file.repeat(b"0", places - exact)
