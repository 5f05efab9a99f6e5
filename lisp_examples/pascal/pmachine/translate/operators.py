"""Instructions that compute: integers, reals, booleans, sets and comparisons."""

from ..program import MAXCHAR, MAXINT, REAL, SET, Instruction
from .builder import Builder, Handlers, stack_size
from .values import Value, boolean, constant, integer, real, shifted, within

handles = Handlers()

RELATIONS = {"equ": "==", "neq": "!=", "les": "<", "leq": "<=", "grt": ">", "geq": ">="}


def _result(code: Builder, text: str, low: int, high: int) -> Value:
    value = integer(text, low, high)
    if value.unbounded and not code.program.options.get("o", True):
        return Value(value.text)  # it may wrap round to anywhere
    return value


def _add(code: Builder, left: Value, right: Value, sign: int) -> None:
    ends = sorted((sign * right.low, sign * right.high))
    low, high = left.low + ends[0], left.high + ends[1]
    if right.constant is not None and low >= -MAXINT and high <= MAXINT:
        code.push(shifted(left, sign * right.constant))
    else:
        text = f"{left.operand} {'+' if sign > 0 else '-'} {right.operand}"
        code.push(_result(code, text, low, high))


@handles("adi sbi")
def add(code: Builder, op: Instruction) -> None:
    _add(code, *code.pop_two(), 1 if op.name == "adi" else -1)


@handles("inc dec")
def step(code: Builder, op: Instruction) -> None:
    if op.kind == "a":
        code.push(shifted(code.pop(), op.operands[0]))
    else:
        _add(code, code.pop(), constant(op.operands[0]), 1 if op.name == "inc" else -1)


@handles("mpi")
def multiply(code: Builder, op: Instruction) -> None:
    left, right = code.pop_two()
    ends = [a * b for a in (left.low, left.high) for b in (right.low, right.high)]
    product = _result(code, f"{left.operand} * {right.operand}", min(ends), max(ends))
    code.push(product._replace(step=right.constant or 0))


@handles("sqi")
def square(code: Builder, op: Instruction) -> None:
    code.push(_result(code, f"(t := {code.pop().operand}) * t", 0, MAXINT**2))


@handles("dvi")
def divide(code: Builder, op: Instruction) -> None:
    left, right = code.pop_two()
    if right.constant is not None and right.constant > 0:
        by = right.constant
        text = f"(t // {by} if (t := {left.operand}) >= 0 else -(-t // {by}))"
        code.push(Value(text, low=min(left.low // by, 0), high=max(left.high // by, 0)))
    else:
        code.push(Value(f"div({left.operand}, {right.operand})"))


@handles("mod")
def modulo(code: Builder, op: Instruction) -> None:
    left, right = code.pop_two()
    by = right.operand
    if right.low <= 0:
        by = f"(t if (t := {by}) > 0 else bad_modulus(t))"
    code.push(Value(f"({left.operand} % {by})", low=0, high=max(right.high - 1, 0)))


@handles("ngi")
def negate(code: Builder, op: Instruction) -> None:
    value = code.pop()
    if value.constant is None:
        code.push(Value(f"(-{value.operand})", low=-value.high, high=min(-value.low, MAXINT)))
    else:
        code.push(constant(-value.constant))


@handles("abi")
def absolute(code: Builder, op: Instruction) -> None:
    code.push(Value(f"abs({code.pop().operand})", low=0))


@handles("odd")
def odd(code: Builder, op: Instruction) -> None:
    code.push(boolean(f"{code.pop().operand} & 1"))


@handles("ord")
def ordinal(code: Builder, op: Instruction) -> None:
    code.push(code.pop())


@handles("chr")
def character(code: Builder, op: Instruction) -> None:
    code.push(within(code.pop(), 0, MAXCHAR))


@handles("adr sbr mpr")
def real_operator(code: Builder, op: Instruction) -> None:
    left, right = code.pop_two(REAL)
    sign = {"adr": "+", "sbr": "-", "mpr": "*"}[op.name]
    code.push(real(f"{left.loose} {sign} {right.loose}"))


@handles("dvr")
def real_divide(code: Builder, op: Instruction) -> None:
    left, right = code.pop_two(REAL)
    code.push(real(f"{left.loose} / {right.operand}"))


@handles("sqr")
def real_square(code: Builder, op: Instruction) -> None:
    code.push(real(f"(t := {code.pop(REAL).loose}) * t"))


@handles("ngr abr")
def real_sign(code: Builder, op: Instruction) -> None:
    value = code.pop(REAL).operand
    code.push(Value(f"(-{value})" if op.name == "ngr" else f"abs({value})", REAL))


def _floated(value: Value) -> Value:
    if value.constant is None:
        return Value(f"({value.operand} + 0.0)", REAL)
    return Value(repr(float(value.constant)), REAL, settled=True)


@handles("flt")
def float_top(code: Builder, op: Instruction) -> None:
    code.push(_floated(code.pop()))


@handles("flo")
def float_second(code: Builder, op: Instruction) -> None:
    top = code.pop(None)
    code.push(_floated(code.pop()))
    code.push(top)


@handles("trc rnd")
def to_integer(code: Builder, op: Instruction) -> None:
    function = "truncate" if op.name == "trc" else "nearest"
    code.push(Value(f"{function}({code.pop(REAL).text})"))


@handles("not")
def negation(code: Builder, op: Instruction) -> None:
    code.push(boolean(f"not {code.pop().operand}"))


@handles("and ior")
def connective(code: Builder, op: Instruction) -> None:
    # Both sides are evaluated, so that an error on either is caught.
    left, right = code.pop_two()
    code.push(boolean(f"{left.operand} {'&' if op.name == 'and' else '|'} {right.operand}"))


@handles("uni int dif")
def set_operator(code: Builder, op: Instruction) -> None:
    left, right = code.pop_two(SET)
    sign = {"uni": "| ", "int": "& ", "dif": "& ~"}[op.name]
    code.push(Value(f"({left.operand} {sign}{right.operand})", SET))


@handles("sgs")
def singleton(code: Builder, op: Instruction) -> None:
    code.push(Value(f"members(t := {code.pop().operand}, t)", SET))


@handles("rgs")
def interval(code: Builder, op: Instruction) -> None:
    first, last = code.pop_two()
    code.push(Value(f"members({first.operand}, {last.operand})", SET))


@handles("inn")
def membership(code: Builder, op: Instruction) -> None:
    members, value = code.pop(SET), code.pop()
    if (mask := members.constant) is not None:
        listed = frozenset(bit for bit in range(MAXCHAR + 1) if mask >> bit & 1)
        code.push(boolean(f"{value.operand} in {code.unit.name(f'set_{mask:x}', listed)}"))
    else:
        bit = f"(t if (t := {value.operand}) >= 0 else {MAXCHAR + 1})"
        code.push(boolean(f"{members.operand} >> {bit} & 1"))


@handles(" ".join(RELATIONS))
def compare(code: Builder, op: Instruction) -> None:
    relation = RELATIONS[op.name]
    if op.kind == "m":
        first, second = (f"string({at.text}, {op.operands[0]})" for at in code.pop_two())
        code.push(boolean(f"{first} {relation} {second}"))
        return
    left, right = code.pop_two(stack_size(op.kind))
    if op.kind == "s" and op.name in ("leq", "geq"):
        part, whole = (left, right) if op.name == "leq" else (right, left)
        code.push(boolean(f"not {part.operand} & ~{whole.operand}"))
    else:
        code.push(boolean(f"{left.operand} {relation} {right.operand}"))
