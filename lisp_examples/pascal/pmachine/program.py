"""A program in intermediate code, and the sizes that such code assumes."""

from dataclasses import dataclass, field
from typing import NamedTuple

from .errors import CodeError

MAXINT = 2**31 - 1
MAXCHAR = 255  # also the greatest member of a set
NIL = 1

WORD = 4
REAL = 8
SET = 32
# The type letters: integer, address, real, set, boolean, character, one-byte ordinal.
SIZES = {"i": WORD, "a": WORD, "r": REAL, "s": SET, "b": 1, "c": 1, "x": 1}

# A frame grows downwards from its address: mark, parameters, locals. A result lies just above.
MARK = 28
STATIC_LINK = -4

# A file's buffer variable follows the file variable.
BUFFER = 1
# Offsets among the globals.
INPUT, OUTPUT, PRD, PRR = 0, 2, 4, 6


class Instruction(NamedTuple):
    name: str  # without its type letter
    kind: str  # the type letter, or ""
    operands: tuple[int, ...]  # numbers and label numbers; a set constant is a bit mask
    text: str  # a string or real constant, or the name of a required procedure
    code_line: int
    source_line: int


@dataclass
class Program:
    instructions: list[Instruction] = field(default_factory=list)
    start: int = 0
    globals_size: int = 0
    options: dict[str, bool] = field(default_factory=dict)
    # A label stands for an instruction, a number, or a table from tag value to variant.
    places: dict[int, int] = field(default_factory=dict)
    numbers: dict[int, int] = field(default_factory=dict)
    variants: dict[int, dict[int, int]] = field(default_factory=dict)

    def place(self, label: int) -> int:
        if label not in self.places:
            raise CodeError(f"label {label} does not mark an instruction")
        return self.places[label]

    def number(self, label: int) -> int:
        if label not in self.numbers:
            raise CodeError(f"label {label} is not given a value")
        return self.numbers[label]

    def variant_table(self, label: int) -> dict[int, int]:
        if label not in self.variants:
            raise CodeError(f"label {label} is not a variant table")
        return self.variants[label]
