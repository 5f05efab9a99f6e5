"""`fnc run`."""

import gc
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from time import perf_counter

from fnc.commands import shared
from fnc.couplings import WAYS
from fnc.loading import is_compiled, load_source
from fnc.options import ENCODING_OPTION, Options
from fnc_runtime.command_line.running import add_run_options, run_sources
from fnc_runtime.evaluating.evaluator import Evaluator
from fnc_runtime.loading.program import Progress
from fnc_runtime.sources.decoding import read_source
from fnc_runtime.sources.messages import InputError

EXAMPLE = "fnc run binaire.ag source.txt --decorated"


def add_options(parser: ArgumentParser) -> None:
    shared.add_grammar_argument(parser)
    shared.add_construction_options(parser, "auto", "2, or 0 under --decorated or --algorithm")
    add_run_options(parser)
    parser.add_argument("--watch", action="store_true", help="run again whenever a file is saved")
    add = parser.add_argument
    add("--why", metavar="ATTRIBUTE", help="explain a value: '&v', or '&s@LINE:COLUMN' in the tree")
    add("--why-depth", type=int, metavar="N", help="how many rules deep --why goes")
    add = parser.add_argument_group("couplings").add_argument
    following = "run this grammar on the tree that the one before makes; may be repeated"
    add("--then", action="append", default=[], metavar="GRAMMAR", help=following)
    add("--coupling", choices=WAYS, help="the way to do that (default: the fastest that applies)")


def perform(options: Namespace) -> int:
    if options.watch:
        from fnc.commands.watch import watch

        return watch(perform, options)
    if options.why is not None:
        from fnc.commands import why

        if options.then:
            raise InputError("error: --why explains one grammar; make one with fnc compose")
        return why.perform(options)
    if options.why_depth is not None:
        raise InputError("error: --why-depth goes with --why")
    began = perf_counter()
    with _collector_spared():
        evaluator = load(options)
    return run_sources(evaluator, options, perf_counter() - began)


@contextmanager
def _collector_spared() -> Iterator[None]:
    """What loading allocates lives until the command ends, so no collection need look at it."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        if was_enabled:
            gc.enable()


def load(options: Namespace) -> Evaluator:
    construction = shared.construction_options(options, 0 if options.decorated else 2)
    with shared.progress_display() as progress:
        if options.then:
            evaluator = _load_sequence(options, construction, progress)
        else:
            source = shared.grammar_source(options)
            evaluator = load_source(source, construction, options.grammar_encoding, progress)
    shared.print_messages(evaluator.warnings)
    shared.warn_of_idle_options(options, evaluator)
    return evaluator


def _load_sequence(
    options: Namespace, construction: Options, progress: Progress | None
) -> Evaluator:
    from fnc.couplings.loading import load_sequence

    encoding, way = options.grammar_encoding, options.coupling
    paths = [options.grammar, *options.then]
    sources = [read_source(path, encoding, ENCODING_OPTION) for path in paths]
    if any(map(is_compiled, sources)):
        way = way or "dynamic"
    elif options.decorated or options.trace:  # these show the grammars as they were written
        way = way or "trees"
    if options.decorated and way in ("static", "dynamic"):
        raise InputError(f"error: --coupling {way} has no decorated tree; use trees or composed")
    return load_sequence(sources, way, construction, encoding, progress)
