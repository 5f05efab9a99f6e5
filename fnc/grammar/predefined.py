"""The predefined attributes, such as `ptext(%ID)`. No rule defines them: the tree tells them.

This table is all that the constructor knows of each. The readers, the generators and the couplings
ask it, and never tell one attribute from another by its spelling.
"""

from enum import Enum, auto
from typing import NamedTuple


class Part(Enum):
    """What the tree can tell of one symbol of a production."""

    TEXT = auto()  # a token's text, as a Lisp symbol
    STRING = auto()  # the same, as a string
    INDEX = auto()  # where it begins in the source
    NODE = auto()  # a non-terminal's node
    END = auto()  # just after its last token, which the parser then notes beside the tree
    STRETCH = auto()  # both INDEX and END, for a function that takes the two
    NOTHING = auto()  # the value is always nil


class Reading(NamedTuple):
    """How a value is found: it is that part, or a function of `fnc_runtime.support` of it."""

    part: Part
    function: str | None = None


class Predefined(NamedTuple):
    """One predefined attribute. It has no value on the symbols for which it has no reading."""

    of_terminal: Reading
    of_nonterminal: Reading | None
    # A place passes through a coupling: a made node has that of the production which makes it.
    is_place: bool = False
    # The report's two may be written with `&` too, so no grammar can declare them.
    is_reserved: bool = False


TOKEN_TEXT, SOURCE_INDEX, END_INDEX = "ptext", "source-index", "end-index"
TEXT, SPAN, COMMENTS, NODE = "text", "span", "comments", "node"

PREDEFINED = {
    TOKEN_TEXT: Predefined(Reading(Part.TEXT), None, is_reserved=True),
    SOURCE_INDEX: Predefined(Reading(Part.INDEX), Reading(Part.INDEX), True, is_reserved=True),
    END_INDEX: Predefined(Reading(Part.END), Reading(Part.END), True),
    # In a term or a made tree, a token's text is not what the source has at its place.
    TEXT: Predefined(Reading(Part.STRING), Reading(Part.STRETCH, "text-between"), True),
    SPAN: Predefined(Reading(Part.STRETCH, "make-span"), Reading(Part.STRETCH, "make-span"), True),
    COMMENTS: Predefined(
        Reading(Part.INDEX, "comments-before"), Reading(Part.INDEX, "comments-before"), True
    ),
    NODE: Predefined(Reading(Part.NOTHING), Reading(Part.NODE, "node-of")),
    "repaired": Predefined(
        Reading(Part.INDEX, "token-repaired"), Reading(Part.NODE, "node-repaired")
    ),
    "skipped": Predefined(Reading(Part.NOTHING), Reading(Part.NODE, "node-skipped")),
}

PLACES = [name for name, each in PREDEFINED.items() if each.is_place]
RESERVED = [f"&{name}" for name, each in PREDEFINED.items() if each.is_reserved]
# Those that are a place even of a token. The others tell of its text, which may be computed.
TOKEN_PLACES = [name for name in PLACES if PREDEFINED[name].of_terminal.part is not Part.STRING]
NEEDING_ENDS = {END_INDEX, TEXT, SPAN}
# These came after grammars which may use the names for something else.
NEWER = [END_INDEX, TEXT, SPAN, COMMENTS, NODE]
# The others are asked of the parser's own nodes, which therefore have to be built.
NEEDING_NODES = PREDEFINED.keys() - {TOKEN_TEXT, *PLACES}
OF_REPAIRS = ("repaired", "skipped")  # they are nil in a text with no syntax error
# Rules define these like any others, but it is the language server that uses them.
FOR_EDITORS = ("&definition", "&hover", "&completions", "&outline")
