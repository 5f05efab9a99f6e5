"""Symbols, strings and output."""

import re
import sys
from typing import Any

from fnc_runtime.compiled_core import is_compiled
from fnc_runtime.data import atoms
from fnc_runtime.data.cells import (
    Cons,
    LispError,
    Symbol,
    elements,
    from_items,
    intern,
    to_text,
    wrong_type,
)

_IS_COMPILED = is_compiled()
_NUMERALS = [str(number) for number in range(256)]


def symbolp(value: Any) -> Any:
    """Tells whether a value is a symbol, as nil and t are."""
    return True if value is None or isinstance(value, (Symbol, bool)) else None


def stringp(value: Any) -> Any:
    """Tells whether a value is a string."""
    return True if isinstance(value, str) else None


def to_string(value: Any) -> str:
    """Gives a value as `princ` prints it."""
    kind = type(value)
    if kind is str:
        return value  # type: ignore[no-any-return]
    if kind is int and -(2**29) < value < 2**29:
        return _NUMERALS[value] if 0 <= value < len(_NUMERALS) else str(value)
    if kind is Symbol:
        return value.name  # type: ignore[no-any-return]
    return atoms.integer_text(value) if kind is int else to_text(value, False)


def to_number(value: Any) -> Any:
    """Gives the number that a string or a symbol spells. A number stays as it is."""
    if type(value) is str:
        text = value
    elif type(value) is Symbol:
        text = value.name
    elif type(value) is int or type(value) is float:
        return value
    else:
        raise wrong_type(value, "the text of a number")
    if _IS_COMPILED and 0 < len(text) < 19:  # it fits a C integer
        whole = 0
        for digit in text:
            if not "0" <= digit <= "9":
                break
            whole = whole * 10 + ord(digit) - 48
        else:
            return whole
    if text.isdecimal() and len(text) < 600:
        return int(text)
    if text.strip("0123456789") == "." and text[-1] != ".":
        return float(text)
    number = atoms.read_number(text.strip())
    if number is None:
        raise wrong_type(text, "the text of a number")
    return number


def to_symbol(name: Any) -> Any:
    """Gives the symbol whose name is the value's text."""
    return intern(to_string(name))


def catenate(*parts: Any) -> str:
    """Gives the texts of the values, joined in one string."""
    return "".join([part if type(part) is str else to_string(part) for part in parts])


def catenate_few(
    a: Any, b: Any, c: Any = "", d: Any = "", e: Any = "", f: Any = "", g: Any = ""
) -> str:
    """Does as `catenate` on two to seven values. Compiled, it needs no tuple of them."""
    if not _IS_COMPILED:
        return catenate(a, b, c, d, e, f, g)
    return (
        f"{to_string(a)}{to_string(b)}{to_string(c)}{to_string(d)}"
        f"{to_string(e)}{to_string(f)}{to_string(g)}"
    )


def substr(text: Any, start: Any, count: Any = None) -> str:
    """Gives `count` characters of a text, or all, from a position that counts from 1."""
    if type(start) is not int or start < 1:
        raise wrong_type(start, "a position in a string, which counts from 1")
    if count is not None and (type(count) is not int or count < 0):
        raise wrong_type(count, "a number of characters")
    return to_string(text)[start - 1 : None if count is None else start - 1 + count]


def stringlength(text: Any) -> int:
    """Gives the number of characters in a value's text."""
    return len(to_string(text))


def string_search(part: Any, text: Any) -> Any:
    """Gives the position, from 1, at which `part` first occurs in the text, or nil."""
    return to_string(text).find(to_string(part)) + 1 or None


def string_downcase(text: Any) -> str:
    """Gives a text in lower case."""
    if type(text) is not Symbol:
        return to_string(text).lower()
    symbol = text
    if symbol.lower_case is None:
        symbol.lower_case = symbol.name.lower()
    return symbol.lower_case


def string_upcase(text: Any) -> str:
    """Gives a text in upper case."""
    return to_string(text).upper()


def char_code(char: Any) -> int:
    """Gives the code of a text that is one character."""
    if len(to_string(char)) != 1:
        raise wrong_type(char, "one character")
    return ord(to_string(char))


def code_char(code: Any) -> str:
    """Gives the string of the one character with that code."""
    if type(code) is not int or not 0 <= code <= sys.maxunicode:
        raise wrong_type(code, "the code of a character")
    return chr(code)


def alphalessp(left: Any, right: Any) -> Any:
    """Tells whether one text comes before another, by the codes of their characters."""
    return True if to_string(left) < to_string(right) else None


def explode(value: Any) -> Any:
    """Gives the characters that `prin1` would print, as a list of symbols."""
    return from_items([intern(char) for char in to_text(value)])


def explodec(value: Any) -> Any:
    """Gives the characters that `princ` would print, as a list of symbols."""
    return from_items([intern(char) for char in to_string(value)])


def implode(chars: Any) -> Any:
    """Gives the symbol that a list of characters, or of their codes, spells."""
    return intern(_joined(chars))


def _joined(chars: Any) -> str:
    return "".join([chr(c) if type(c) is int else to_string(c) for c in elements(chars)])


def readlist(chars: Any) -> Any:
    """Gives the datum that a list of characters spells."""
    return read_datum(_joined(chars))


def read_datum(text: str, whole: bool = False) -> Any:
    """Gives the first datum that a text spells. If it is to be `whole`, nothing may follow."""
    tokens = re.findall(rf"{atoms.STRING}|{atoms.SYMBOL}|\S", text, re.DOTALL)
    open_lists: list[Any] = []  # a list of items so far, or "'" for a pending quote
    for count, token in enumerate(tokens, 1):
        if token in ("(", "'"):
            open_lists.append([] if token == "(" else token)
            continue
        if token == ")" and open_lists and open_lists[-1] != "'":
            datum = _closed(open_lists.pop())
        elif token in (")", '"', "|", "/", "`", ",", ";"):
            break
        else:
            datum = _read_atom(token)
        while open_lists and open_lists[-1] == "'":
            open_lists.pop()
            datum = Cons(intern("quote"), Cons(datum, None))
        if not open_lists:
            if whole and count < len(tokens):
                break
            return datum
        open_lists[-1].append(_DOT if token == "." else datum)
    raise wrong_type(text, "a whole Lisp datum")


_DOT = Symbol(".")


def _closed(items: list[Any]) -> Any:
    dotted = len(items) > 2 and items[-2] is _DOT
    return from_items(items[:-2], items[-1]) if dotted else from_items(items)


def _read_atom(token: str) -> Any:
    if token.startswith('"'):
        return atoms.read_string(token)
    number = atoms.read_number(token)
    return intern(atoms.read_symbol_name(token)) if number is None else number


def princ(value: Any) -> Any:
    """Prints a value with no quotes or escapes, and gives t."""
    sys.stdout.write(to_string(value))
    return True


def prin1(value: Any) -> Any:
    """Prints a value so that it reads back, and gives t."""
    return princ(to_text(value))


def print_line(value: Any) -> Any:
    """Prints a line end, the value as `prin1` does, and a space. It is Lisp's `print`."""
    return princ(f"\n{to_text(value)} ")


def terpri() -> Any:
    """Prints a line end."""
    princ("\n")
    return None


def error(text: Any = "error", *data: Any) -> Any:
    """Fails, with the text and the data as its message."""
    raise LispError(" ".join([to_string(text), *[to_text(datum) for datum in data]]))
