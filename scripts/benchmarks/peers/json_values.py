"""lisp_examples/json/json.ag, by hand, with PLY and with Lark. None uses the json module."""

import re
from typing import Any

from lark import Lark, Token, Transformer, v_args

from benchmarks.peers.tools import Translate, ply_translator

STRING = r'"[^"\\\x00-\x1f]*(?:\\(?:["\\\/bfnrt]|u[0-9a-fA-F]{4})[^"\\\x00-\x1f]*)*"'
NUMBER = r"-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?(?:[eE][+-]?[0-9]+)?"
CONSTANTS = {"true": True, "false": False, "null": None}

_TOKEN = re.compile(rf"\s*({STRING}|{NUMBER}|true|false|null|\S|\Z)")
_ESCAPE = re.compile(r"(?:\\u....)+|\\(.)")
_ESCAPED = {"b": "\b", "f": "\f", "n": "\n", "r": "\r", "t": "\t"}


def _unescape(match: re.Match[str]) -> str:
    if match[1]:
        return _ESCAPED.get(match[1], match[1])
    return bytes.fromhex(match[0].replace("\\u", "")).decode("utf-16-be", "surrogatepass")


def string_value(token: str) -> str:
    return _ESCAPE.sub(_unescape, token[1:-1]) if "\\" in token else token[1:-1]


def number_value(token: str) -> int | float:
    return float(token) if "." in token or "e" in token or "E" in token else int(token)


def by_hand(text: str) -> Any:
    """Recursive descent that builds the data as it goes."""
    advance = iter(_TOKEN.findall(text)).__next__

    def value(token: str) -> Any:
        if token[0] == '"' and len(token) > 1:
            return string_value(token)
        if token == "{":
            return members(advance())
        if token == "[":
            return items(advance())
        return CONSTANTS[token] if token in CONSTANTS else number_value(token)

    def members(token: str) -> dict[str, Any]:
        found: dict[str, Any] = {}
        if token == "}":
            return found
        while True:
            if token[0] != '"' or advance() != ":":
                raise SyntaxError("expected a name and a colon")
            found[string_value(token)] = value(advance())
            token = advance()
            if token == "}":
                return found
            if token != ",":
                raise SyntaxError("expected , or }")
            token = advance()

    def items(token: str) -> list[Any]:
        found: list[Any] = []
        if token == "]":
            return found
        while True:
            found.append(value(token))
            token = advance()
            if token == "]":
                return found
            if token != ",":
                raise SyntaxError("expected , or ]")
            token = advance()

    result = value(advance())
    if advance():
        raise SyntaxError("text after the value")
    return result


class _PlyRules:
    tokens = ("STRING", "NUMBER", "CONSTANT")
    literals = "{}[],:"
    t_ignore = " \t\n\r"
    t_STRING = STRING
    t_NUMBER = NUMBER
    t_CONSTANT = "true|false|null"

    def t_error(self, token: Any) -> None:
        raise SyntaxError(token)

    def p_string(self, p: Any) -> None:
        "value : STRING"
        p[0] = string_value(p[1])

    def p_number(self, p: Any) -> None:
        "value : NUMBER"
        p[0] = number_value(p[1])

    def p_constant(self, p: Any) -> None:
        "value : CONSTANT"
        p[0] = CONSTANTS[p[1]]

    def p_empty(self, p: Any) -> None:
        """value : '{' '}'
        | '[' ']'"""
        p[0] = {} if p[1] == "{" else []

    def p_container(self, p: Any) -> None:
        """value : '{' members '}'
        | '[' items ']'"""
        p[0] = p[2]

    def p_first_member(self, p: Any) -> None:
        "members : STRING ':' value"
        p[0] = {string_value(p[1]): p[3]}

    def p_next_member(self, p: Any) -> None:
        "members : members ',' STRING ':' value"
        members = p[0] = p[1]
        members[string_value(p[3])] = p[5]

    def p_first_item(self, p: Any) -> None:
        "items : value"
        p[0] = [p[1]]

    def p_next_item(self, p: Any) -> None:
        "items : items ',' value"
        items = p[0] = p[1]
        items.append(p[3])

    def p_error(self, token: Any) -> None:
        raise SyntaxError(token)


LARK_GRAMMAR = rf"""
    ?start: value
    ?value: object | array | string
          | NUMBER -> number
          | CONSTANT -> constant
    object: "{{" (pair ("," pair)*)? "}}"
    array: "[" (value ("," value)*)? "]"
    pair: string ":" value
    string: STRING
    STRING: /{STRING}/
    NUMBER: /{NUMBER}/
    CONSTANT: /true|false|null/
    %ignore /[ \t\n\r]+/
"""


class _LarkActions(Transformer[Token, Any]):
    object = dict
    array = list
    pair = tuple

    @v_args(inline=True)
    def string(self, token: Token) -> str:
        return string_value(token)

    @v_args(inline=True)
    def number(self, token: Token) -> int | float:
        return number_value(token)

    @v_args(inline=True)
    def constant(self, token: Token) -> bool | None:
        return CONSTANTS[token.value]


def translators() -> dict[str, Translate]:
    lark = Lark(LARK_GRAMMAR, parser="lalr", transformer=_LarkActions())
    return {"by hand": by_hand, "PLY": ply_translator(_PlyRules()), "Lark": lark.parse}
