"""What the peers' set-up shares."""

from collections.abc import Callable
from typing import Any

from ply import lex, yacc

Translate = Callable[[str], Any]


def ply_translator(rules: object) -> Translate:
    lexer = lex.lex(module=rules)
    parser = yacc.yacc(module=rules, debug=False, write_tables=False)
    return lambda text: parser.parse(text, lexer=lexer)
