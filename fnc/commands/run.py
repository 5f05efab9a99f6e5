"""`fnc run`."""

import os
import sys
from argparse import ArgumentParser, Namespace
from time import perf_counter

from fnc.commands import shared
from fnc.loading import load_source
from fnc_runtime.command import add_run_options, run_sources
from fnc_runtime.evaluator import Evaluator

EXAMPLE = "fnc run binaire.ag source.txt --decorated"


def add_options(parser: ArgumentParser) -> None:
    shared.add_grammar_argument(parser)
    shared.add_construction_options(parser, "auto", "2, or 0 under --decorated or --algorithm")
    add_run_options(parser)
    parser.add_argument("--watch", action="store_true", help="run again whenever a file is saved")
    add = parser.add_argument
    add("--why", metavar="ATTRIBUTE", help="explain a value: '&v', or '&s@LINE:COLUMN' in the tree")
    add("--why-depth", type=int, metavar="N", help="how many rules deep --why goes")


def perform(options: Namespace) -> int:
    if options.watch:
        from fnc.commands.watch import watch

        return watch(perform, options)
    if options.why is not None:
        from fnc.commands import why

        return why.perform(options)
    began = perf_counter()
    evaluator = load(options)
    return run_sources(evaluator, options, perf_counter() - began)


def load(options: Namespace) -> Evaluator:
    # A header may import a module that lies beside the grammar.
    sys.path.append(os.path.dirname(os.path.abspath(options.grammar)))
    construction = shared.construction_options(options, 0 if options.decorated else 2)
    with shared.progress_display() as progress:
        source = shared.grammar_source(options)
        evaluator = load_source(source, construction, options.grammar_encoding, progress)
    shared.print_messages(evaluator.warnings)
    return evaluator
