"""JSON with the two parser generators whose engines are compiled: `pe` and tree-sitter."""

from typing import Any

import pe
import tree_sitter_json
from pe.actions import Capture, Constant, Pack, Pair
from tree_sitter import Language, Parser

from benchmarks.peers.json_values import string_value
from benchmarks.peers.tools import Translate

_PE_GRAMMAR = r"""
    Text    <- Blanks Value !.
    Value   <- (String / Object / Array / Real / Integer / True / False / Null) Blanks
    Object  <- '{' Blanks (Member (',' Blanks Member)*)? '}'
    Member  <- String Blanks ':' Blanks Value
    Array   <- '[' Blanks (Value (',' Blanks Value)*)? ']'
    String  <- ["] Plain* ('\\' Escape Plain*)* ["]
    Plain   <- !["\\\x00-\x1f] .
    Escape  <- ["\\/bfnrt] / 'u' Hex Hex Hex Hex
    Hex     <- [0-9a-fA-F]
    Whole   <- '-'? ('0' / [1-9] [0-9]*)
    Scale   <- [eE] [-+]? [0-9]+
    Real    <- Whole ('.' [0-9]+ Scale? / Scale)
    Integer <- Whole
    True    <- 'true'
    False   <- 'false'
    Null    <- 'null'
    Blanks  <- [ \t\n\r]*
"""


def with_pe() -> Translate:
    """Gives a reader that runs on `pe`'s compiled machine, with its optimizations on."""
    actions = {
        "Object": Pair(dict),
        "Array": Pack(list),
        "String": Capture(string_value),
        "Real": Capture(float),
        "Integer": Capture(int),
        "True": Constant(True),
        "False": Constant(False),
        "Null": Constant(None),
    }
    parser = pe.compile(_PE_GRAMMAR, actions, parser="machine", ignore=None, flags=pe.OPTIMIZE)
    if not type(parser).__module__.endswith("_cy_machine"):
        raise SystemExit("error: pe is installed without its compiled machine")

    def read(text: str) -> Any:
        found = parser.match(text, flags=pe.STRICT)
        return found and found.value()

    return read


def with_tree_sitter() -> Translate:
    """Gives a function that only builds tree-sitter's own tree, and no Python data."""
    parser = Parser(Language(tree_sitter_json.language()))

    def parse(text: str) -> Any:
        tree = parser.parse(text.encode())
        if tree.root_node.has_error:
            raise SystemExit("error: tree-sitter refuses the text")
        return tree

    return parse
