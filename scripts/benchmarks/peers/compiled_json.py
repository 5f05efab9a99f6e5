"""JSON with the two parser generators whose engines are compiled: `pe` and tree-sitter."""

from typing import Any

import pe
import tree_sitter_json
from pe.actions import Capture, Constant, Pack, Pair
from tree_sitter import Language, Parser

from benchmarks.peers.json_values import string_value
from benchmarks.peers.tools import Translate

# The machine is quickest on runs of one class of characters. The numbers take their blanks along,
# since it may skip the action of a rule that ends in a choice.
_BLANKS = r"[ \t\n\r]*"
_PLAIN = r"[ !#-\[\]-\U0010ffff]*"
_WHOLE, _SCALE, _HEX = "'-'? ('0' / [1-9] [0-9]*)", "[eE] [-+]? [0-9]+", "[0-9a-fA-F] "
_PE_GRAMMAR = rf"""
    Text    <- {_BLANKS} Value !.
    Value   <- (String / Object / Array / Real / Integer / True / False / Null) {_BLANKS}
    Object  <- '{{' {_BLANKS} (Member (',' {_BLANKS} Member)*)? '}}'
    Member  <- String {_BLANKS} ':' {_BLANKS} Value
    Array   <- '[' {_BLANKS} (Value (',' {_BLANKS} Value)*)? ']'
    String  <- ["] {_PLAIN} ('\\' (["\\/bfnrt] / 'u' {_HEX * 4}) {_PLAIN})* ["]
    Real    <- {_WHOLE} ('.' [0-9]+ ({_SCALE})? / {_SCALE}) {_BLANKS}
    Integer <- {_WHOLE} {_BLANKS}
    True    <- 'true'
    False   <- 'false'
    Null    <- 'null'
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
