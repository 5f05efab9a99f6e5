"""Pascal programs of about a given number of lines, each long in its own way."""

import re

from benchmarks.measure import EXAMPLES


def _program(declarations: list[str], statements: list[str]) -> str:
    body = ";\n".join(statements)
    return "\n".join(["program long(input, output);", *declarations, "begin", body, "end.\n"])


def samples(lines: int) -> str:
    """The sample programs, again and again, each made a procedure."""
    texts = [path.read_text() for path in sorted((EXAMPLES / "pascal/samples").glob("*.pas"))]
    copies = max(round(lines / sum(text.count("\n") for text in texts)), 1)
    procedures = [
        re.sub(r"(?m)^program .*?;", f"procedure sample{k};", text).rstrip(".\n") + ";"
        for k, text in enumerate(texts * copies)
    ]
    return _program(procedures, [f"sample{k}" for k in range(len(procedures))])


def statements(lines: int) -> str:
    """One block, with few names."""
    shapes = [
        "i := (i + {k}) mod 100",
        "if a[i] > {k} then a[i] := j else j := j div 2",
        "for j := 0 to 99 do a[j] := a[j] + {k}",
        "while i > {k} do i := i - 1",
        "case i mod 3 of 0: j := {k}; 1, 2: writeln('step ', i:4) end",
    ]
    return _program(
        ["var i, j: integer; a: array [0..99] of integer;"],
        [shapes[k % len(shapes)].format(k=k) for k in range(lines)],
    )


def routines(lines: int) -> str:
    """Functions side by side, each of which calls the one before."""
    functions = [
        f"function f{k}(n: integer; var m: integer): integer;\n"
        "  var i: integer;\n"
        f"  begin i := n + {k}; m := m - i;\n"
        f"    if i > m then f{k} := i else f{k} := f{max(k - 1, 0)}(i, m) end;"
        for k in range(lines // 4)
    ]
    return _program(["var m: integer;", *functions], ["m := 0", "writeln(f0(1, m))"])


def names(lines: int) -> str:
    """One scope with many constants, types and variables, all of them used."""
    numbers = range(lines // 4)
    return _program(
        [
            "const",
            *(f"c{k} = {k};" for k in numbers),
            "type",
            *(f"t{k} = record low: 0..c{k}; next: ^t{k}; mark: (m{k}, n{k}) end;" for k in numbers),
            "var",
            *(f"v{k}: t{k};" for k in numbers),
        ],
        [f"with v{k} do begin low := c{k}; mark := n{k} end" for k in numbers],
    )
