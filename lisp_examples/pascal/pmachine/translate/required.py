"""The instruction `csp`: calls of the required procedures and functions."""

from ..errors import CodeError
from ..program import BUFFER, MAXCHAR, REAL, SIZES, WORD, Instruction
from .builder import Builder, Handlers, stack_size
from .values import Value, boolean, shifted, within

handles = Handlers()
procedures = Handlers()

FUNCTIONS = {"sin": "sin", "cos": "cos", "atn": "atan", "exp": "exp", "log": "ln", "sqt": "sqrt"}
FILE_TESTS = {"eof": "text.eof", "eln": "text.eoln", "efb": "typed.eof"}
# What to call, the sizes of the operands above the file, and whether the file stays on the stack.
FILE_PROCEDURES: dict[str, tuple[str, list[int], bool]] = {
    "rsf": ("text.reset", [], False),
    "rwf": ("text.rewrite", [], False),
    "get": ("text.get", [], False),
    "put": ("text.put", [], False),
    "pag": ("text.page", [], False),
    "fbv": ("text.fill_buffer", [], True),
    "rln": ("text.readln", [], True),
    "wln": ("text.writeln", [], True),
    "wri": ("text.write_integer", [WORD, WORD], True),
    "wrc": ("text.write_char", [WORD, WORD], True),
    "wrb": ("text.write_boolean", [WORD, WORD], True),
    "wrs": ("text.write_string", [WORD, WORD, WORD], True),
    "wrr": ("text.write_floating", [REAL, WORD], True),
    "wrf": ("text.write_fixed", [REAL, WORD, WORD], True),
    "rsb": ("typed.reset", [], False),
    "rwb": ("typed.rewrite", [], False),
    "gbf": ("typed.get", [WORD], False),
    "pbf": ("typed.put", [WORD], False),
    "fvb": ("typed.fill_buffer", [WORD], True),
}
TEXT_READS = {
    "rdi": ("read_integer", "i"),
    "rib": ("read_integer", "i"),
    "rdc": ("read_char", "c"),
    "rcb": ("read_char", "c"),
    "rdr": ("read_real", "r"),
}


@handles("csp")
def required(code: Builder, op: Instruction) -> None:
    if op.text not in procedures:
        raise CodeError(f"unknown required procedure '{op.text}'")
    procedures[op.text](code, op)


@procedures(" ".join(FUNCTIONS))
def function(code: Builder, op: Instruction) -> None:
    code.push(Value(f"{FUNCTIONS[op.text]}({code.pop(REAL).operand})", REAL))


@procedures(" ".join(FILE_TESTS))
def file_test(code: Builder, op: Instruction) -> None:
    code.push(code.compute(boolean(f"{FILE_TESTS[op.text]}({code.pop().text})")))


@procedures(" ".join(FILE_PROCEDURES))
def file_procedure(code: Builder, op: Instruction) -> None:
    name, sizes, file_stays = FILE_PROCEDURES[op.text]
    operands = [code.pop(size) for size in reversed(sizes)]
    operands.append(code.peek() if file_stays else code.pop())
    code.do(f"{name}({', '.join(operand.text for operand in reversed(operands))})")


def _bounds(code: Builder) -> tuple[int, int]:
    low, high = (bound.constant for bound in code.pop_two())
    if low is None or high is None:
        raise CodeError("the bounds of a read must be constants")
    return low, high


def _store_within(code: Builder, variable: Value, value: Value, low: int, high: int) -> None:
    # The code does not say how large the variable is, but P5 keeps such a range in one byte.
    kind = "x" if low >= 0 and high <= MAXCHAR else "i"
    code.store(kind, variable, within(value, low, high))


@procedures(" ".join(TEXT_READS))
def read_text(code: Builder, op: Instruction) -> None:
    method, kind = TEXT_READS[op.text]
    bounds = _bounds(code) if op.text in ("rib", "rcb") else None
    variable = code.compute(code.pop())
    value = code.compute(Value(f"text.{method}({code.peek().text})", stack_size(kind)))
    if bounds:
        _store_within(code, variable, value, *bounds)
    else:
        code.store(kind, variable, value)


@procedures("rbf rbr")
def read_typed(code: Builder, op: Instruction) -> None:
    bounds = _bounds(code) if op.text == "rbr" else None
    size = code.pop_constant()
    variable, file = code.compute(code.pop()), code.peek()
    buffer = shifted(file, BUFFER)
    code.do(f"typed.read({file.text}, {size})")
    if bounds and size in (1, WORD):
        _store_within(code, variable, code.load("x" if size == 1 else "i", buffer), *bounds)
    else:
        code.do(f"move({variable.text}, {buffer.text}, {size})")


@procedures("wbi wbr wbc wbb wbx")
def write_scalar(code: Builder, op: Instruction) -> None:
    kind = op.text[-1]
    value, file = code.pop(stack_size(kind)), code.peek()
    code.store(kind, shifted(file, BUFFER), value)
    code.do(f"typed.put({file.text}, {SIZES[kind]})")


@procedures("wbf")
def write_variable(code: Builder, op: Instruction) -> None:
    size, variable, file = code.pop_constant(), code.pop(), code.peek()
    code.do(f"move({shifted(file, BUFFER).text}, {variable.text}, {size})")
    code.do(f"typed.put({file.text}, {size})")


@procedures("new nwl dsp dsl")
def heap_procedure(code: Builder, op: Instruction) -> None:
    size = code.pop_constant()
    count = code.pop_constant() if op.text in ("nwl", "dsl") else 0
    tags = "".join(reversed([f"{code.pop().text}, " for _ in range(count)]))
    if op.text in ("new", "nwl"):
        code.store("a", code.pop(), Value(f"new({size}, ({tags}))"))
    else:
        code.do(f"dispose({code.pop().text}, ({tags}))")
