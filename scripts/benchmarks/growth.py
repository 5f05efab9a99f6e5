"""Time and memory as the input grows to 50 MB, and memory beside Lark's parse tree."""

from functools import partial
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import process_time

from lark import Lark

from benchmarks.languages import EXPRESSIONS, JSON, Language
from benchmarks.measure import Settings, print_table
from benchmarks.processes import in_new_process, resident_growth

SIZES = (500_000, 5_000_000, 50_000_000)
_MEASURED = {language.name: language for language in (EXPRESSIONS, JSON)}


def run(settings: Settings) -> None:
    rows = []
    with TemporaryDirectory() as folder:
        for language in _MEASURED.values():
            rows += _rows(language, Path(folder), settings)
    print_table(
        "Growth at -O2: each run has a new process, whose resident peak is taken",
        ["", "MB in", "seconds", "growth", "peak MB", "growth", "peak / Lark's tree"],
        rows,
    )


def _rows(language: Language, folder: Path, settings: Settings) -> list[list[object]]:
    """The sizes take turns, since the machine's speed drifts."""
    language.ours()  # constructed here, so that no measured process has loaded Hy
    paths = {size: folder / f"{size}.txt" for size in map(settings.size, SIZES)}
    for size, path in paths.items():
        path.write_text(language.text(size), encoding="utf-8")
    rounds = [
        [in_new_process(_measured, language.name, path) for path in paths.values()]
        for _ in range(settings.rounds)
    ]
    rows: list[list[object]] = []
    for k, (size, path) in enumerate(paths.items()):
        time, peak = (median(runs[k][part] for runs in rounds) for part in (0, 1))
        growths = [
            median(r[k][part] / r[k - 1][part] for r in rounds) if k else "" for part in (0, 1)
        ]
        beside: object = ""
        if size < max(paths):  # that would take Lark minutes and gigabytes
            beside = f"{peak / in_new_process(_measured, language.name, path, True)[1]:.2g}"
        rows.append([language.name, size / 1e6, time, growths[0], peak / 1e6, growths[1], beside])
    return rows


def _measured(name: str, path: Path, with_lark: bool = False) -> tuple[float, int]:
    language = _MEASURED[name]
    translate = Lark(language.lark_grammar, parser="lalr").parse if with_lark else language.ours()
    translate(language.text(100))
    text = path.read_text(encoding="utf-8")
    began = process_time()
    peak = resident_growth(partial(translate, text))
    return process_time() - began, peak
