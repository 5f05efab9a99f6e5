"""What many tests share."""

import os
import subprocess
import sys
import textwrap
from pathlib import Path

import fnc
from fnc.checking import check
from fnc_runtime.sources.messages import Source

ROOT = Path(__file__).parent.parent
CASES = ROOT / "tests" / "cases"
MENDED = CASES / "mended"  # grammars that once got a wrong result
EXAMPLES = ROOT / "lisp_examples"

SCALE = int(os.environ.get("FNC_TEST_SCALE", "1"))  # more seeds, for a longer search
LEVELS = [0, 1, 2]
# Keyword arguments of fnc.load.
FNC_VARIANTS = [
    {"method": "fnc", "algorithm": a, "optimize": o} for a in (1, 2, 3, 4) for o in LEVELS
]
ERN_VARIANTS = [{"method": "ern", "optimize": o} for o in LEVELS]
MAIN_VARIANTS = [{"method": m, "optimize": o} for m in ("fnc", "ern") for o in LEVELS]
EVERY_VARIANT = [
    {"method": m, "optimize": o}
    for m in ("fnc", "ern", "visits", "passes", "fixpoint")
    for o in LEVELS
]


def variant_id(variant):
    return "-".join(
        f"{key[0]}{value}" if key != "method" else value for key, value in variant.items()
    )


def printed(result):
    return {name: fnc.to_text(value) for name, value in result.items()}


def placed(result):
    return [(message.line, message.column, message.text) for message in result.messages]


def needed_no_tree(result):
    """Whether the rules ran during the parse, so that the phase of evaluation never came."""
    return bool(result) and result.timings["ATTRIBUTES EVALUATION"] == 0


def checked(text, name="g.ag"):
    return check(Source(name, text))


def faults(text):
    """The errors and warnings of a grammar, whether or not it is refused."""
    try:
        return checked(text).warnings
    except fnc.GrammarError as error:
        return error.messages


def lisp_grammar(forms, header=""):
    """A grammar whose source is `go`, and whose attributes &a0, &a1, ... are these forms."""
    rules = "".join(f"  &a{index}(<S>) = {form}\n" for index, form in enumerate(forms))
    return f"{header}\n$\n$\n<S> = go ;\n{rules}"


def command(*arguments, module="fnc", **options):
    """Run a command as a user would. `module` is fnc, fnc.construct or hy."""
    return subprocess.run(
        [sys.executable, "-m", module, *map(str, arguments)],
        capture_output=True,
        encoding="utf-8",
        timeout=300,
        **options,
    )


def in_own_process(script, *arguments, **options):
    """Run a host program that might crash, and give what it printed. It must end well."""
    done = subprocess.run(
        [sys.executable, "-c", "import fnc, sys\n" + textwrap.dedent(script), *map(str, arguments)],
        capture_output=True,
        encoding="utf-8",
        timeout=300,
        **options,
    )
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout
