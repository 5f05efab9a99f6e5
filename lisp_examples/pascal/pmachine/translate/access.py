"""Instructions that load, store and address variables, and that shuffle the stack."""

from ..errors import CodeError
from ..program import NIL, REAL, SET, WORD, Instruction
from .builder import Builder, Handlers, stack_size
from .values import Value, constant, shifted

handles = Handlers()


@handles("ldc")
def load_constant(code: Builder, op: Instruction) -> None:
    match op.kind:
        case "n":
            code.push(constant(NIL))
        case "r":
            code.push(Value(repr(float(op.text)), REAL, settled=True))
        case "b":
            code.push(constant(int(op.operands[0] != 0)))
        case _:
            code.push(constant(op.operands[0], SET if op.kind == "s" else WORD))


@handles("lca")
def load_string(code: Builder, op: Instruction) -> None:
    code.push(constant(code.unit.memory.add_string(op.text)))


def _variable(code: Builder, op: Instruction) -> Value:
    """The address that the operands give: a depth and an offset, or an offset among the globals."""
    return code.frame(*op.operands) if len(op.operands) == 2 else code.global_address(*op.operands)


@handles("lda lao")
def load_address(code: Builder, op: Instruction) -> None:
    code.push(_variable(code, op))


@handles("lod ldo")
def load_variable(code: Builder, op: Instruction) -> None:
    code.push(code.load(op.kind, _variable(code, op)))


@handles("str sro")
def store_variable(code: Builder, op: Instruction) -> None:
    code.store(op.kind, _variable(code, op), code.pop(stack_size(op.kind)))


@handles("ind")
def load_indirect(code: Builder, op: Instruction) -> None:
    code.push(code.load(op.kind, shifted(code.pop(), op.operands[0])))


@handles("sto")
def store_indirect(code: Builder, op: Instruction) -> None:
    value = code.pop(stack_size(op.kind))
    code.store(op.kind, code.pop(), value)


@handles("ixa")
def index(code: Builder, op: Instruction) -> None:
    (size,) = op.operands
    array, subscript = code.pop_two()
    (base, offset), (term, first) = array.sum, subscript.sum
    if term:
        scaled = f"({term})*{size}" if size != 1 else f"({term})"
        base = f"{base}+{scaled}" if base else scaled
    offset += first * size
    code.push(Value(f"({base}{offset:+})", term=base, offset=offset) if base else constant(offset))


@handles("mov")
def move(code: Builder, op: Instruction) -> None:
    target, source = code.pop_two()
    code.do(f"move({target.text}, {source.text}, {op.operands[0]})")


@handles("pck upk")
def repack(code: Builder, op: Instruction) -> None:
    size, whole = op.operands
    code.settle()
    if op.name == "pck":
        name, packed, offset, array = "pack", code.pop(), code.pop(), code.pop()
        ends = f"{packed.text}, {array.text}+{offset.text}"
    else:
        name, offset, array, packed = "unpack", code.pop(), code.pop(), code.pop()
        ends = f"{array.text}+{offset.text}, {packed.text}"
    step = offset.step if offset.step > 0 and size % offset.step == 0 else max(size, 1)
    code.do(f"repack({name!r}, {ends}, {size}, {step}, 0 <= {offset.text} <= {whole - size})")


@handles("inv")
def undefine(code: Builder, op: Instruction) -> None:
    address = code.pop()
    if code.program.options.get("q", True):
        code.do(f"{code.cell(address)} = UNDEFINED")


@handles("dup")
def duplicate(code: Builder, op: Instruction) -> None:
    code.push(code.peek(stack_size(op.kind)))


@handles("swp")
def swap(code: Builder, op: Instruction) -> None:
    top = code.pop()
    under = code.pop(op.operands[0])
    code.push(top)
    code.push(under)


@handles("dmp")
def drop(code: Builder, op: Instruction) -> None:
    code.settle()
    (left,) = op.operands
    while left > 0:
        left -= code.pop(None).size
    if left:
        raise CodeError("dmp would drop only part of an operand")
