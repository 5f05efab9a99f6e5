"""What the tests of Riis's classes and evaluators share."""

from fnc.analysis.classes import Classes
from fnc.commands.main import main
from tests.helpers import CASES, LEVELS, checked

EAGER_VARIANTS = [{"method": m, "optimize": o} for m in ("visits", "passes") for o in LEVELS]
FIXPOINT_VARIANTS = [{"method": "fixpoint", "optimize": o} for o in LEVELS]
RIIS_VARIANTS = EAGER_VARIANTS + FIXPOINT_VARIANTS


def distinct(variants):
    """Under these methods, -O1 gives the code of -O0."""
    return [variant for variant in variants if variant["optimize"] != 1]


def case_text(name):
    return (CASES / f"{name}.ag").read_text("utf-8")


def classes_of(text):
    found = checked(text)
    return Classes(found.selector, found.verdict)


def check_output(capsys, path, *options):
    """What `fnc check` prints."""
    assert main(["check", str(path), *options]) == 0
    return capsys.readouterr().out


def plan_rows(text):
    """The rows of printed PLAN and GOTO tables."""
    return {line.strip() for line in text.splitlines() if line.startswith("  ") and "|" in line}


def tau_grammar(k, step='(catenate "A" {})', start='"A"'):
    """Riis's G_k, of 4.2: a value goes down a list of A's and up again, k times."""
    numbers = range(1, k + 1)
    lines = ["$", "$", "top: <Z> = <X> ;", f"&z(<Z>) = &y{k}(<X>)", f"&x1(<X>) = {start}"]
    lines += [f"&x{j}(<X>) = " + step.format(f"&y{j - 1}(<X>)") for j in numbers[1:]]
    lines += ["more: <X> = A <X> ;"]
    lines += [f"&x{j}(<X>') = " + step.format(f"&x{j}(<X>)") for j in numbers]
    lines += [f"&y{j}(<X>) = " + step.format(f"&y{j}(<X>')") for j in numbers]
    lines += ["last: <X> = A ;"]
    lines += [f"&y{j}(<X>) = " + step.format(f"&x{j}(<X>)") for j in numbers]
    return "\n".join(lines)


def shuffling_grammar(k):
    """Well defined, not strongly non-circular, and with over k! SYM graphs for <X>."""
    numbers = range(k)
    lines = ["$", "$", "<Z> = <X> ;", "&z(<Z>) = (list &s0(<X>) &t0(<X>))"]
    lines += [f"&i{n}(<X>) = &t{n}(<X>)\n&j{n}(<X>) = &s{n}(<X>)" for n in numbers]
    for word, order in (("rotate", [*numbers[1:], 0]), ("swap", [1, 0, *numbers[2:]])):
        lines += [f"<X> = {word} <X> ;", *(f"&i{n}(<X>') = &i{order[n]}(<X>)" for n in numbers)]
    lines += ["<X> = a ;", *(f"&s{n}(<X>) = &i{n}(<X>)\n&t{n}(<X>) = 0" for n in numbers)]
    lines += ["<X> = b ;", *(f"&t{n}(<X>) = &j{n}(<X>)\n&s{n}(<X>) = 0" for n in numbers)]
    return "\n".join(lines)
