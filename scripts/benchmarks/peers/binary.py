"""lisp_examples/binaire/binaire.ag, by hand, with PLY and with Lark."""

from typing import Any

from lark import Lark, Token, Transformer, v_args

from benchmarks.peers.tools import Translate, ply_translator


def weighted(bits: list[int], scale: int) -> float:
    """The sum of the bits, the last of which weighs 2 to the scale, in the grammar's order."""
    value = 0.0
    for exponent, bit in zip(range(scale + len(bits) - 1, scale - 1, -1), bits, strict=True):
        value += 2.0**exponent if bit else 0
    return value


def by_hand(text: str) -> float:
    whole, _, fraction = "".join(text.split()).partition(".")
    bits = [[int(digit, 2) for digit in part] for part in (whole, fraction)]
    return weighted(bits[0], 0) + weighted(bits[1], -len(fraction))


class _PlyRules:
    tokens = ("BIT",)
    literals = "."
    t_ignore = " \n"
    t_BIT = "[01]"

    def t_error(self, token: Any) -> None:
        raise SyntaxError(token)

    def p_number(self, p: Any) -> None:
        """n : l '.' l
        | l"""
        p[0] = weighted(p[1], 0) + (weighted(p[3], -len(p[3])) if len(p) > 2 else 0)

    def p_first(self, p: Any) -> None:
        "l : BIT"
        p[0] = [int(p[1])]

    def p_next(self, p: Any) -> None:
        "l : l BIT"
        bits = p[0] = p[1]
        bits.append(int(p[2]))

    def p_error(self, token: Any) -> None:
        raise SyntaxError(token)


LARK_GRAMMAR = r"""
    start: bits ("." bits)?
    bits: BIT+
    BIT: /[01]/
    %ignore /\s+/
"""


class _LarkActions(Transformer[Token, float]):
    def bits(self, digits: list[Token]) -> list[int]:
        return [int(digit) for digit in digits]

    @v_args(inline=True)
    def start(self, whole: list[int], fraction: list[int] | None = None) -> float:
        return weighted(whole, 0) + (weighted(fraction, -len(fraction)) if fraction else 0)


def translators() -> dict[str, Translate]:
    lark = Lark(LARK_GRAMMAR, parser="lalr", transformer=_LarkActions())
    return {"by hand": by_hand, "PLY": ply_translator(_PlyRules()), "Lark": lark.parse}
