"""This version beside another one of FNC/ERN, which `--rival` names."""

import json
import os
import subprocess
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from benchmarks import chocopy, embedding, inputs, pascal_programs, starting
from benchmarks.measure import THIS_VERSION, Settings, Version, print_table

_PROCESSES = 3  # of each version, since one may be slower than its like for as long as it lives

Ask = Callable[..., dict[str, Any]]


class _Subject(NamedTuple):
    name: str
    example: str
    text: str
    method: str = "auto"
    calls: int = 1

    def request(self, version: Version, source: Path) -> dict[str, Any]:
        grammar = version.examples / self.example / f"{self.example}.ag"
        return {"grammar": str(grammar), "method": self.method, "source": str(source)}


class _Refused(Exception):
    """Is raised when a version can't run a subject."""


def run(settings: Settings) -> None:
    """Prints the ratios of time and of memory. With no rival, it says so."""
    if settings.rival is None:
        print("\nTo compare two versions, give --rival.")
        return
    versions = (THIS_VERSION, settings.rival)
    with TemporaryDirectory() as name:
        folder = Path(name)
        rows = [_timed(subject, versions, folder, settings) for subject in _subjects(settings)]
        rows += _whole_commands(versions, folder, settings)
        rows.append(_memory(versions, folder, settings))
    heading = ["", "this version", "the rival", "ratio", "same answer"]
    print_table(f"Beside {settings.rival.python}, at -O2", heading, rows)


def _subjects(settings: Settings) -> list[_Subject]:
    expression, calls = inputs.expression(settings.size(500_000)), settings.size(500)
    return [
        _Subject("JSON", "json", inputs.json_text(settings.size(1_000_000))),
        _Subject("expressions", "expressions", expression),
        _Subject("expressions under ERN", "expressions", expression, "ern"),
        _Subject("binary number", "binaire", inputs.binary_number(settings.size(100_000))),
        _Subject("Pascal", "pascal", pascal_programs.samples(settings.size(5000))),
        _Subject("TOML", "toml", inputs.toml_text(settings.size(500_000))),
        _Subject("ChocoPy", "chocopy", chocopy.many_functions(settings.size(2000))),
        _Subject("a short expression", "expressions", embedding.EXPRESSION, calls=4 * calls),
        _Subject("a one-line Pascal program", "pascal", embedding.PROGRAM, calls=calls // 2),
    ]


def _timed(
    subject: _Subject, versions: tuple[Version, Version], folder: Path, settings: Settings
) -> list[object]:
    source = folder / "source.txt"
    source.write_text(subject.text, encoding="utf-8")
    requests = [{**subject.request(each, source), "calls": subject.calls} for each in versions]
    rounds: list[list[dict[str, Any]]] = []
    try:
        # The first pair only constructs: a process that has compiled Hy is slower ever after.
        for count in (0, *[settings.rounds] * _PROCESSES):
            with _worker(versions[0]) as ours, _worker(versions[1]) as theirs:
                asked = [[ours(**requests[0]), theirs(**requests[1])] for _ in range(count + 1)]
            rounds += asked[1:]
    except _Refused as refusal:
        return [subject.name, "", _cause(refusal), "", ""]
    times = [median(pair[k]["seconds"] for pair in rounds) / subject.calls for k in (0, 1)]
    ratio = median(first["seconds"] / second["seconds"] for first, second in rounds)
    is_same = rounds[0][0]["answer"] == rounds[0][1]["answer"]
    return [
        subject.name,
        *(f"{1000 * time:.4g} ms" for time in times),
        ratio,
        "yes" if is_same else "no",
    ]


def _whole_commands(
    versions: tuple[Version, Version], folder: Path, settings: Settings
) -> list[list[object]]:
    rows: list[list[object]] = []
    for name, command, rounds in (
        ("fnc run binaire.ag, cached", starting.cached_run, 1 + 4 * settings.rounds),
        ("fnc run pascal.ag, one rule edited", starting.run_after_an_edit, 1 + settings.rounds),
    ):
        times = [
            [command(folder / str(k), version) for k, version in enumerate(versions)]
            for _ in range(rounds)
        ]
        ours, theirs = map(median, zip(*times[1:], strict=True))  # the first fills the caches
        ratio = median(first / second for first, second in times[1:])
        rows.append([name, f"{ours:.3f} s", f"{theirs:.3f} s", ratio, ""])
    return rows


def _memory(versions: tuple[Version, Version], folder: Path, settings: Settings) -> list[object]:
    subject, source = _Subject("", "expressions", ""), folder / "source.txt"
    size = source.write_text(inputs.expression(settings.size(50_000_000)), encoding="utf-8")
    name, peaks = f"peak memory, {size / 1e6:.0f} MB of expressions", []
    for version in versions:
        try:
            with _worker(version) as ask:
                peaks.append(ask(**subject.request(version, source))["bytes"] / 1e6)
        except _Refused as refusal:
            return [name, "", _cause(refusal), "", ""]
    return [name, *(f"{peak:,.1f} MB" for peak in peaks), f"{peaks[0] / peaks[1]:.2g}", ""]


def _cause(refusal: _Refused) -> str:
    return str(refusal).splitlines()[0].rpartition(": ")[2]


@contextmanager
def _worker(version: Version) -> Iterator[Ask]:
    """Starts a process of that version. All run on one core, since two are seldom as fast."""
    script = Path(__file__).with_name("version_worker.py")
    command = [version.python, "-P", str(script)]
    pipe, environment = subprocess.PIPE, version.environment()
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, text=True, env=environment) as process:
        if hasattr(os, "sched_setaffinity"):
            os.sched_setaffinity(process.pid, [max(os.sched_getaffinity(0))])

        def ask(**request: Any) -> dict[str, Any]:
            assert process.stdin and process.stdout
            print(json.dumps(request), file=process.stdin, flush=True)
            answer: dict[str, Any] = json.loads(
                process.stdout.readline() or '{"error": "it ended"}'
            )
            if "error" in answer:
                raise _Refused(answer["error"])
            return answer

        yield ask
