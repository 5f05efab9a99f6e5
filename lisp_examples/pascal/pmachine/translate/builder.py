"""The state of a routine's translation: its operand stack, and the block being written."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from ..errors import CodeError
from ..library.memory import Memory
from ..program import MAXCHAR, SIZES, WORD, Instruction, Program
from .flow import Block, Line
from .values import Value, constant, shifted

# Python's parser refuses 200 nested brackets.
MOST_BRACKETS = 50


class Mark(NamedTuple):
    """What `mst` leaves on the stack, under the arguments of a call."""

    depth: int
    result_size: int


class Routine(NamedTuple):
    entry: int
    frame_size: int
    landings: list[int]  # where a goto from an inner routine may arrive
    registers: frozenset[int] = frozenset()


@dataclass
class Unit:
    """What the routines of a program share."""

    program: Program
    memory: Memory
    labelled: set[int]
    # The entry of each routine met so far, in order.
    entries: dict[int, None]
    # Objects that the source names.
    constants: dict[str, object] = field(default_factory=dict)

    def routine(self, label: int) -> int:
        entry = self.program.place(label)
        if [op.name for op in self.program.instructions[entry : entry + 1]] != ["ents"]:
            raise CodeError(f"label {label} is not the start of a routine")
        self.entries[entry] = None
        return entry

    def blanks(self, size: int) -> str:
        name = f"blanks_{size}"
        if name not in self.constants and size <= self.memory.limits.stack:
            self.constants[name] = [self.memory.blank] * size
        return name

    def name(self, name: str, value: object) -> str:
        self.constants[name] = value
        return name


def stack_size(kind: str) -> int:
    return max(SIZES[kind], WORD)


class Builder:
    def __init__(self, unit: Unit, routine: Routine) -> None:
        self.unit = unit
        self.program = unit.program
        self.routine = routine
        self.position = routine.entry
        self.visited: list[int] = []
        self.stack: list[Value | Mark] = []
        self.block = Block()
        self.ended = False
        self.source_line = 0
        self.temporaries = 0
        # What the routine's prologue has to provide.
        self.deepest_link = 0
        self.encloses_routines = False
        self.holds_withs = False

    def push(self, value: Value) -> None:
        self.stack.append(value)
        if len(value.text) > MOST_BRACKETS * 2 and _brackets(value.text) > MOST_BRACKETS:
            self.settle()

    def pop(self, size: int | None = WORD) -> Value:
        value = self.stack.pop() if self.stack else None
        if not isinstance(value, Value):
            raise CodeError("an operand is missing from the stack")
        if size not in (value.size, None):
            raise CodeError(f"an operand of {size} bytes is needed, not one of {value.size}")
        return value

    def pop_two(self, size: int = WORD) -> tuple[Value, Value]:
        right = self.pop(size)
        return self.pop(size), right

    def pop_constant(self) -> int:
        number = self.pop().constant
        if number is None or number < 0:
            raise CodeError("a size or a count is needed here, given by ldci")
        return number

    def peek(self, size: int | None = WORD) -> Value:
        """The top operand, in a form that may be used many times."""
        self.settle()
        self.stack.append(value := self.pop(size))
        return value

    def settle(self) -> None:
        """Compute the operands on the stack now, before something changes what they read."""
        for index, item in enumerate(self.stack):
            if isinstance(item, Value) and not item.settled:
                self.stack[index] = self.keep(item)

    def keep(self, value: Value) -> Value:
        if value.settled:
            return value
        name = f"v{self.temporaries}"
        self.temporaries += 1
        self.block.lines.append(Line(f"{name} = {value.text}", self.source_line))
        return Value(name, value.size, "", "", value.low, value.high, settled=True, step=value.step)

    def do(self, statement: str) -> None:
        self.settle()
        self.block.lines.append(Line(statement, self.source_line))

    def compute(self, value: Value) -> Value:
        """Evaluate, in its turn, an expression that has an effect."""
        self.settle()
        return self.keep(value)

    def frame(self, depth: int, offset: int = 0) -> Value:
        self.deepest_link = max(self.deepest_link, depth)
        return shifted(Value(f"b{depth}" if depth else "p", settled=True), offset)

    def global_address(self, offset: int) -> Value:
        return constant(self.unit.memory.globals + offset)

    def cell(self, address: Value) -> str:
        if address.term == "p" and address.offset in self.routine.registers:
            return f"r{-address.offset}"
        return f"m[{address.operand}]"

    def load(self, kind: str, address: Value) -> Value:
        size = stack_size(kind)
        if self._in_bytes(kind):
            return Value(f"load_bytes({kind!r}, {address.text})", size)
        cell = self.cell(address)
        if SIZES[kind] == 1:
            return Value(f"+{cell}", size, cell, low=0, high=MAXCHAR)
        return Value(f"+{cell}", size, cell)

    def store(self, kind: str, address: Value, value: Value) -> None:
        if self._in_bytes(kind):
            self.do(f"store_bytes({kind!r}, {address.text}, {value.text})")
        else:
            self.do(f"{self.cell(address)} = {value.text}")

    def _in_bytes(self, kind: str) -> bool:
        return self.unit.memory.bytewise and SIZES[kind] > 1

    def leave(self, statement: str) -> None:
        """End the block with a statement that does not come back."""
        self.do(statement)
        self.ended = True

    def jump(self, targets: list[int], choice: Value | None = None) -> None:
        """End the block, leaving the operands under the names that every block expects."""
        self.settle()
        moves = {
            f"s{index}": item.text
            for index, item in enumerate(self.stack)
            if isinstance(item, Value) and item.text != f"s{index}"
        }
        if moves:
            choice = choice and self.keep(choice._replace(settled=False))
            self.do(f"{', '.join(moves)} = {', '.join(moves.values())}")
        self.stack = [
            Value(f"s{index}", item.size, settled=True) if isinstance(item, Value) else item
            for index, item in enumerate(self.stack)
        ]
        self.block.targets = targets
        self.block.choice = Line(choice.operand if choice else "", self.source_line)
        self.ended = True


def _brackets(text: str) -> int:
    return text.count("(") + text.count("[")


Handler = Callable[[Builder, Instruction], None]


class Handlers(dict[str, Handler]):
    """A table of translations, filled by decorating them with the names that they serve."""

    def __call__(self, names: str) -> Callable[[Handler], Handler]:
        def register(handler: Handler) -> Handler:
            self.update(dict.fromkeys(names.split(), handler))
            return handler

        return register
