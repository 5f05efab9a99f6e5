"""lisp_examples/expressions/expressions.ag, by hand, with PLY and with Lark."""

import re
from typing import Any

from lark import Lark, Token, Transformer, v_args

from benchmarks.peers.tools import Translate, ply_translator

KEYWORDS = frozenset(["let", "in", "end", "mod"])
VARIABLES = {"x": 1, "y": 2, "z": 3}

_TOKEN = re.compile(r"\s*(?:#[^\n]*\s*)*([a-z][a-z0-9]*|[0-9]+|\S|\Z)")


def by_hand(text: str) -> int:
    """Recursive descent that evaluates as it goes."""
    advance = iter(_TOKEN.findall(text)).__next__
    token: str = advance()

    def expect(wanted: str) -> None:
        nonlocal token
        if token != wanted:
            raise SyntaxError(f"expected {wanted}, not {token}")
        token = advance()

    def expression(variables: dict[str, int]) -> int:
        nonlocal token
        value = term(variables)
        while token == "+":
            token = advance()
            value += term(variables)
        return value

    def term(variables: dict[str, int]) -> int:
        nonlocal token
        value = primary(variables)
        while token == "*" or token == "mod":
            operator, token = token, advance()
            operand = primary(variables)
            value = value * operand if operator == "*" else value % operand
        return value

    def primary(variables: dict[str, int]) -> int:
        nonlocal token
        word, token = token, advance()
        if word.isdigit():
            return int(word)
        if word == "(":
            value = expression(variables)
            expect(")")
        elif word == "let":
            name, token = token, advance()
            expect("=")
            bound = {**variables, name: expression(variables)}
            expect("in")
            value = expression(bound)
            expect("end")
        elif word[0].isalpha() and word not in KEYWORDS:
            value = variables[word]
        else:
            raise SyntaxError(f"unexpected {word}")
        return value

    value = expression(VARIABLES)
    if token:
        raise SyntaxError(f"unexpected {token}")
    return value


class _PlyRules:
    """With no inherited attributes, scopes are a stack that actions push and pop."""

    tokens = ("ID", "NUM", "LET", "IN", "END", "MOD")
    literals = "+*()="
    t_ignore = " \t\n"
    t_ignore_COMMENT = r"\#[^\n]*"
    t_NUM = r"[0-9]+"

    def __init__(self) -> None:
        self.scopes = [VARIABLES]

    def t_ID(self, token: Any) -> Any:
        r"[a-z][a-z0-9]*"
        if token.value in KEYWORDS:
            token.type = token.value.upper()
        return token

    def t_error(self, token: Any) -> None:
        raise SyntaxError(token)

    def p_sum(self, p: Any) -> None:
        "e : e '+' t"
        p[0] = p[1] + p[3]

    def p_chain(self, p: Any) -> None:
        """e : t
        t : p"""
        p[0] = p[1]

    def p_product(self, p: Any) -> None:
        "t : t '*' p"
        p[0] = p[1] * p[3]

    def p_remainder(self, p: Any) -> None:
        "t : t MOD p"
        p[0] = p[1] % p[3]

    def p_variable(self, p: Any) -> None:
        "p : ID"
        p[0] = self.scopes[-1][p[1]]

    def p_number(self, p: Any) -> None:
        "p : NUM"
        p[0] = int(p[1])

    def p_group(self, p: Any) -> None:
        "p : '(' e ')'"
        p[0] = p[2]

    def p_binding(self, p: Any) -> None:
        "binding : LET ID '=' e IN"
        self.scopes.append({**self.scopes[-1], p[2]: p[4]})

    def p_let(self, p: Any) -> None:
        "p : binding e END"
        self.scopes.pop()
        p[0] = p[2]

    def p_error(self, token: Any) -> None:
        raise SyntaxError(token)


LARK_GRAMMAR = r"""
    ?start: e
    ?e: e "+" t -> sum | t
    ?t: t "*" p -> product | t "mod" p -> remainder | p
    ?p: ID -> variable | NUM -> number | "(" e ")" | binding e "end" -> let
    binding: "let" ID "=" e "in"
    ID: /[a-z][a-z0-9]*/
    NUM: /[0-9]+/
    %ignore /\s+|#[^\n]*/
""".replace(" | ", "\n | ")


@v_args(inline=True)
class _LarkActions(Transformer[Token, int]):
    def __init__(self) -> None:
        super().__init__()
        self.scopes = [VARIABLES]

    def sum(self, left: int, right: int) -> int:
        return left + right

    def product(self, left: int, right: int) -> int:
        return left * right

    def remainder(self, left: int, right: int) -> int:
        return left % right

    def variable(self, name: Token) -> int:
        return self.scopes[-1][name.value]

    def number(self, digits: Token) -> int:
        return int(digits)

    def binding(self, name: Token, value: int) -> None:
        self.scopes.append({**self.scopes[-1], name.value: value})

    def let(self, binding: None, value: int) -> int:
        self.scopes.pop()
        return value


def translators() -> dict[str, Translate]:
    lark = Lark(LARK_GRAMMAR, parser="lalr", transformer=_LarkActions())
    return {"by hand": by_hand, "PLY": ply_translator(_PlyRules()), "Lark": lark.parse}
