"""`fnc construct`, which is also `python -m fnc.construct`."""

import os
import sys
from argparse import ArgumentParser, Namespace

from fnc.checking import check
from fnc.commands import shared
from fnc.commands.files import write_generated
from fnc.construction import construct
from fnc.generate.literals import string_literal
from fnc.loading import evaluator_name
from fnc.reports.selector import selector_text
from fnc_runtime.messages import InputError
from fnc_runtime.program import SIGNATURE, load_program

EXAMPLE = "fnc construct binaire.ag -O1 -o build"


def add_options(parser: ArgumentParser) -> None:
    shared.add_grammar_argument(parser, "--encoding")
    parser.add_argument(
        "-o", dest="directory", metavar="DIR", default="", help="where to write (default: here)"
    )
    shared.add_construction_options(parser, "fnc", "0")


def perform(options: Namespace) -> int:
    sys.path.append(os.path.dirname(os.path.abspath(options.grammar)))  # for a macro's imports
    source = shared.grammar_source(options)
    name = evaluator_name(source.name) + ".hy"
    if name.lower() == "run_eval.hy":
        raise InputError(
            f"{source.name}: error: its evaluator would replace run_eval.hy; rename it"
        )
    with shared.progress_display() as progress:
        checked = check(source, options.grammar_encoding)
        text = construct(checked, shared.construction_options(options, 0))
        load_program(text, name, progress=progress)  # now, so that the first run finds it compiled
    shared.print_messages(checked.warnings)
    files = {name: text, "run_eval.hy": _runner(name)}
    write_generated({os.path.join(options.directory, n): t for n, t in files.items()}, SIGNATURE)
    if options.method != "ern":  # which has no static test
        print(selector_text(checked.selector))
    return 0


def _runner(evaluator: str) -> str:
    return (
        f"{SIGNATURE}. Usage: hy run_eval.hy SOURCE ...\n\n"
        "(import fnc-runtime.loader [main])\n\n"
        f"(main __file__ {string_literal(evaluator)})\n"
    )
