"""`fnc explore`."""

from argparse import ArgumentParser, Namespace

from fnc.commands import exploring
from fnc.explorer.page import SIGNATURE, page_text
from fnc.loading import evaluator_name

EXAMPLE = "fnc explore binaire.ag source.txt -o page.html"


def add_options(parser: ArgumentParser) -> None:
    exploring.add_options(parser)
    parser.add_argument(
        "-o",
        dest="output",
        metavar="FILE",
        help="the page, or - (default: the grammar's name, with .html)",
    )


def perform(options: Namespace) -> int:
    checked = exploring.checked_grammar(options)
    recording = None
    if options.source is not None:
        recording = exploring.recorded(checked, options, options.source, options.demand)
    path = options.output or evaluator_name(checked.grammar.sources[0].name) + ".html"
    exploring.write(path, page_text(checked, exploring.construction(options), recording), SIGNATURE)
    if path != "-":
        print(f"wrote {path}")
    return recording.exit_status if recording else 0
