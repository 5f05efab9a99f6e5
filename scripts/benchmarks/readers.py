"""JSON and TOML, beside the readers that come with Python and the nearest parser generators."""

import json
import tomllib
from functools import partial

import fnc
from benchmarks import inputs
from benchmarks.measure import EXAMPLES, Job, Settings, check_answers, print_table, race
from benchmarks.peers.compiled_json import with_pe, with_tree_sitter
from benchmarks.peers.tools import Translate


def run(settings: Settings) -> None:
    """Prints a table for each of the two languages."""
    builders = {"tree-sitter, to its tree only": with_tree_sitter()}
    readers = {"json.loads": json.loads, "pe": with_pe()}
    _compare("json", inputs.json_text(settings.size(1_000_000)), readers, builders, settings)
    readers = {"tomllib": tomllib.loads}
    _compare("toml", inputs.toml_text(settings.size(500_000)), readers, {}, settings)


def _compare(
    language: str,
    text: str,
    readers: dict[str, Translate],
    tree_builders: dict[str, Translate],
    settings: Settings,
) -> None:
    evaluator = fnc.load(EXAMPLES / language / f"{language}.ag")
    jobs: dict[str, Job] = {
        "-O2": lambda: evaluator.evaluate(text)["&value"],
        "-O2, with a tree": lambda: evaluator.evaluate(text, recover=False)["&value"],
        **{name: partial(read, text) for name, read in readers.items()},
    }
    check_answers(jobs)
    jobs |= {name: partial(build, text) for name, build in tree_builders.items()}
    times = race(jobs, 3 * settings.rounds, same_answer=False)
    print_table(
        f"{language}.ag on {len(text) // 1000:,} kB",
        ["", "MB a second", "-O2's time / this one's"],
        [[name, len(text) / time / 1e6, times["-O2"] / time] for name, time in times.items()],
    )
