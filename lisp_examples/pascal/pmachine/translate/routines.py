"""Find the routines and their blocks, and write a function for each routine."""

from bisect import bisect_right
from dataclasses import dataclass

from ..errors import CodeError
from ..library.memory import STACK_END, Memory
from ..program import MARK, STATIC_LINK, Program
from . import access, checks, control, operators, required
from .builder import Builder, Mark, Routine, Unit
from .flow import Block, Line, lay_out
from .registers import choose_registers
from .values import Value

HANDLERS = access.handles | operators.handles | checks.handles | control.handles | required.handles


@dataclass
class Translation:
    """For each entry N, the definition of `routine_N(frame, static_link)`."""

    functions: dict[int, list[Line]]
    constants: dict[str, object]


def translate(program: Program, memory: Memory) -> Translation:
    unit = Unit(program, memory, set(program.places.values()), {program.start: None})
    landings = _landings(program)
    functions: dict[int, list[Line]] = {}
    while waiting := [entry for entry in unit.entries if entry not in functions]:
        for entry in waiting:
            functions[entry] = _function(unit, entry, sorted(landings.get(entry, ())))
    return Translation(functions, unit.constants)


def _landings(program: Program) -> dict[int, set[int]]:
    """For each routine, the places that inner routines jump to."""
    entries = [place for place, op in enumerate(program.instructions) if op.name == "ents"]
    landings: dict[int, set[int]] = {}
    for op in program.instructions:
        if op.name == "ipj" and (place := program.places.get(op.operands[1])) is not None:
            owners = bisect_right(entries, place)
            if not owners or entries[owners - 1] == place:
                raise CodeError("this label is not inside a routine", op.code_line)
            landings.setdefault(entries[owners - 1], set()).add(place)
    return landings


def _function(unit: Unit, entry: int, landings: list[int]) -> list[Line]:
    routine = Routine(entry, _frame_size(unit.program, entry), landings)
    code = Builder(unit, routine)
    blocks = _blocks(code)
    # Only a first pass can tell which instructions make up the routine.
    registers = choose_registers(unit.program, code.visited, routine.frame_size)
    if registers and not unit.memory.bytewise:
        code = Builder(unit, routine._replace(registers=registers))
        blocks = _blocks(code)
    if not code.holds_withs:
        for block in blocks.values():
            block.lines = [line for line in block.lines if line.text != control.RELEASE_WITHS]
    lines = [Line(f"def routine_{entry}(p, b1):")]
    lines += [Line(text, indent=1) for text in _prologue(code)]
    if not landings:
        return lines + lay_out(blocks, [entry], 1)
    return [
        *lines,
        Line(f"at = {entry}", indent=1),
        Line("while True:", indent=1),
        Line("try:", indent=2),
        *lay_out(blocks, [entry, *landings], 3),
        Line("except Goto as goto:", indent=2),
        *(Line(text, indent=3) for text in _landing(routine)),
    ]


def _frame_size(program: Program, entry: int) -> int:
    if entry == len(program.instructions):
        raise CodeError("the code has no instruction to start with, between its two 'q' lines")
    op = program.instructions[entry]
    if op.name != "ents":
        return MARK
    if program.numbers.get(op.operands[0], 0) > -MARK:
        raise CodeError(f"ents needs a label whose value is {-MARK} or less", op.code_line)
    return -program.numbers[op.operands[0]]


def _prologue(code: Builder) -> list[str]:
    lines = [f"if p < {STACK_END + code.routine.frame_size}: stack_overflow()"]
    if code.encloses_routines:
        lines.append(f"m[p{STATIC_LINK}] = b1")
    lines += [f"b{n} = m[b{n - 1}{STATIC_LINK}]" for n in range(2, code.deepest_link + 1)]
    lines += [f"r{-offset} = m[p{offset}]" for offset in sorted(code.routine.registers)]
    if code.routine.landings:
        lines.append("own_parameters = len(lengths)")
    if code.holds_withs or code.routine.landings:
        lines.append("withs_before = len(withs)")
    return lines


def _landing(routine: Routine) -> list[str]:
    """Do for the routines that a goto has left what their returns would have done."""
    return [
        f"if goto.frame != p or goto.place not in {set(routine.landings)}: raise",
        "at = goto.place",
        f"clear(goto.stack_top, p-{routine.frame_size} - goto.stack_top)",
        "unwind(own_parameters, withs_before)",
    ]


def _blocks(code: Builder) -> dict[int, Block]:
    entries = [code.routine.entry, *code.routine.landings]
    stacks: dict[int, list[Value | Mark]] = {entry: [] for entry in entries}
    waiting = list(entries)
    blocks: dict[int, Block] = {}
    while waiting:
        start = waiting.pop()
        try:
            blocks[start] = _block(code, start, stacks[start])
            for target in code.block.targets:
                if target not in stacks:
                    stacks[target] = code.stack
                    waiting.append(target)
                elif stacks[target] != code.stack:
                    raise CodeError("the stack differs between two ways to the same label")
        except CodeError as error:
            instructions = code.program.instructions
            culprit = instructions[min(code.position, len(instructions) - 1)]
            raise CodeError(str(error), culprit.code_line) from None
    return blocks


def _block(code: Builder, start: int, stack: list[Value | Mark]) -> Block:
    code.block, code.stack, code.ended = Block(), list(stack), False
    instructions = code.program.instructions
    for place in range(start, len(instructions)):
        code.position, op = place, instructions[place]
        if op.source_line != code.source_line:
            code.settle()
            code.source_line = op.source_line
        if not code.stack:
            code.temporaries = 0
        HANDLERS[op.name](code, op)
        code.visited.append(place)
        if not code.ended and place + 1 in code.unit.labelled:
            code.jump([place + 1])
        if code.ended:
            return code.block
    code.position = len(instructions)
    raise CodeError("control runs past the end of the code")
