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
            rows += _rows(language, Path(folder) / "source.txt", settings)
    print_table(
        "Growth at -O2: each run has a new process, whose resident peak is taken",
        ["", "MB in", "seconds", "growth", "peak MB", "growth", "peak / Lark's tree"],
        rows,
    )


def _rows(language: Language, path: Path, settings: Settings) -> list[list[object]]:
    rows: list[list[object]] = []
    before = None
    language.ours()  # constructed here, so that no measured process has loaded Hy
    for size in map(settings.size, SIZES):
        path.write_text(language.text(size), encoding="utf-8")
        runs = [in_new_process(_measured, language.name, path) for _ in range(settings.rounds)]
        time, peak = map(median, zip(*runs, strict=True))
        growths = (time / before[0], peak / before[1]) if before else ("", "")
        beside: object = ""
        if size < settings.size(SIZES[-1]):  # that would take Lark minutes and gigabytes
            beside = peak / in_new_process(_measured, language.name, path, True)[1]
        rows.append([language.name, size / 1e6, time, growths[0], peak / 1e6, growths[1], beside])
        before = time, peak
    return rows


def _measured(name: str, path: Path, with_lark: bool = False) -> tuple[float, int]:
    language = _MEASURED[name]
    translate = Lark(language.lark_grammar, parser="lalr").parse if with_lark else language.ours()
    translate(language.text(100))
    text = path.read_text(encoding="utf-8")
    began = process_time()
    peak = resident_growth(partial(translate, text))
    return process_time() - began, peak
