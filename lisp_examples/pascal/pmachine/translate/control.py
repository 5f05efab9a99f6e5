"""Instructions that jump, call and return."""

from ..errors import CodeError
from ..program import MARK, REAL, SET, WORD, Instruction
from .builder import Builder, Handlers, Mark
from .values import Value, constant, shifted

handles = Handlers()

KIND_OF_SIZE = {WORD: "i", REAL: "r", SET: "s"}
NO_CASE = "fail('no label of the case statement has the value of its selector')"
# In case a goto has left a with statement without `wbe`. Dropped if the routine has none.
RELEASE_WITHS = "del withs[withs_before:]"


@handles("ujp")
def jump(code: Builder, op: Instruction) -> None:
    code.jump([code.program.place(op.operands[0])])


@handles("fjp tjp")
def branch(code: Builder, op: Instruction) -> None:
    targets = [code.program.place(op.operands[0]), code.position + 1]
    code.jump(targets if op.name == "fjp" else targets[::-1], code.pop())


@handles("xjp")
def switch(code: Builder, op: Instruction) -> None:
    program = code.program
    start = program.place(op.operands[0])
    arms: dict[int, int] = {}  # the number of each distinct target
    table: dict[int, int] = {}
    for place in range(start, len(program.instructions)):
        entry = program.instructions[place]
        if entry.name not in ("ujp", "ujc") or (place > start and place in code.unit.labelled):
            break
        if entry.name == "ujp":
            table[place - start] = arms.setdefault(program.place(entry.operands[0]), len(arms))
    name = code.unit.name(f"case_{code.position}", table)
    arm = f"({name}[t] if (t := {code.pop().operand}) in {name} else {NO_CASE})"
    if arms:
        code.jump(list(arms), code.compute(Value(arm)))
    else:
        code.leave(arm)


@handles("ujc")
def no_case(code: Builder, op: Instruction) -> None:
    code.leave(NO_CASE)


@handles("ipj")
def jump_out(code: Builder, op: Instruction) -> None:
    depth, label = op.operands
    place = code.program.place(label)
    code.leave(f"raise Goto({code.frame(depth).text}, {place}, p-{code.routine.frame_size})")


@handles("stp")
def stop(code: Builder, op: Instruction) -> None:
    code.leave("raise Stop")


@handles("ents")
def enter(code: Builder, op: Instruction) -> None:
    if code.position != code.routine.entry:
        raise CodeError("control reaches the start of a routine without a call")


@handles("ente")
def reserve_operands(code: Builder, op: Instruction) -> None:
    """Nothing to do: operands take no room in the store."""


@handles("mst")
def mark(code: Builder, op: Instruction) -> None:
    depth, label = op.operands
    result_size = code.program.number(label)
    if not 0 <= result_size <= SET:
        raise CodeError(f"a result cannot take {result_size} bytes")
    code.stack.append(Mark(depth, result_size))


def _static_link(code: Builder, depth: int) -> Value:
    code.encloses_routines |= depth == 0
    return code.frame(depth)


@handles("lpa")
def pass_routine(code: Builder, op: Instruction) -> None:
    depth, label = op.operands
    code.push(_static_link(code, depth))
    code.push(constant(code.unit.routine(label)))


@handles("lip")
def pass_routine_parameter(code: Builder, op: Instruction) -> None:
    address = code.frame(*op.operands)
    code.push(code.load("a", shifted(address, WORD)))
    code.push(code.load("a", address))


@handles("cup cip")
def call(code: Builder, op: Instruction) -> None:
    if op.name == "cip":
        address = code.compute(code.pop())
        routine = f"routines[{code.load('a', address).operand}]"
        link = code.load("a", shifted(address, WORD))
    arguments: list[Value] = []
    while code.stack and isinstance(code.stack[-1], Value):
        arguments.insert(0, code.pop(None))
    marked = code.stack.pop() if code.stack else None
    if not isinstance(marked, Mark):
        raise CodeError("this call has no mst")
    if (size := sum(argument.size for argument in arguments)) != op.operands[0]:
        raise CodeError(f"the arguments take {size} bytes, not {op.operands[0]}")
    if op.name == "cup":
        routine, link = (
            f"routine_{code.unit.routine(op.operands[1])}",
            _static_link(code, marked.depth),
        )

    # Operands are not in the store, so the new frame lies right under this one.
    frame = code.frame(0, -code.routine.frame_size - marked.result_size)
    offset = -MARK
    for argument in arguments:
        offset -= argument.size
        code.store(KIND_OF_SIZE[argument.size], shifted(frame, offset), argument)
    text = f"{routine}({frame.text}, {link.text})"
    if marked.result_size:
        code.push(code.compute(Value(text, max(marked.result_size, WORD))))
    else:
        code.do(text)


@handles("ret")
def leave(code: Builder, op: Instruction) -> None:
    code.do(RELEASE_WITHS)
    size = 0
    if op.kind != "p":
        code.do("if m[p] is UNDEFINED: fail('the function ends with no value for its result')")
        code.do(f"result = {code.load(op.kind, code.frame(0)).operand}")
        size = REAL if op.kind == "r" else WORD
    # The free part of the stack is kept undefined, ready for the next frame.
    below = code.routine.frame_size
    code.do(f"m[p-{below}:p+{size}] = {code.unit.blanks(below + size)}")
    code.leave("return result" if size else "return")
