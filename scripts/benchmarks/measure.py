"""Timing and tables. Rivals take turns in one run, so that ratios hold on a busy machine."""

import gc
import os
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import process_time
from typing import Any
from unittest.mock import patch

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "lisp_examples"

Job = Callable[[], Any]


@dataclass(frozen=True)
class Version:
    """Is an installation of FNC/ERN, with the example grammars that go with it."""

    python: str
    examples: Path = EXAMPLES

    def environment(self) -> dict[str, str]:
        """Gives the variables under which it finds its own code, and keeps its bytecode."""
        unwanted = ("PYTHONPATH", "PYTHONDONTWRITEBYTECODE")
        return {name: value for name, value in os.environ.items() if name not in unwanted}


THIS_VERSION = Version(sys.executable)


@dataclass(frozen=True)
class Settings:
    scale: float = 1.0  # multiplies the size of each input
    rounds: int = 5
    chart: Path | None = None
    rival: Version | None = None

    def size(self, usual: int) -> int:
        return max(int(usual * self.scale), 20)


def race(jobs: Mapping[str, Job], rounds: int, same_answer: bool = True) -> dict[str, float]:
    """Each job's processor time, in seconds. They must all give the first one's answer.

    A machine's speed drifts, so a job is compared with the first in each round, and the median
    of those ratios counts.
    """
    if same_answer:
        check_answers(jobs)
    times = [{name: _seconds(job) for name, job in jobs.items()} for _ in range(rounds)]
    first = next(iter(jobs))
    usual = median(row[first] for row in times)
    return {name: usual * median(row[name] / row[first] for row in times) for name in jobs}


def _seconds(job: Job) -> float:
    gc.collect()
    began = process_time()
    answer = job()
    gc.collect(0)  # what a job has put off is charged to it
    seconds = process_time() - began
    del answer
    return max(seconds, 1e-9)


def check_answers(jobs: Mapping[str, Job]) -> None:
    (first, job), *others = jobs.items()
    expected = job()
    for name, other in others:
        if other() != expected:
            raise SystemExit(f"error: {name} and {first} give different answers")


@contextmanager
def empty_cache() -> Iterator[Path]:
    """A scratch folder that serves as the cache meanwhile."""
    with TemporaryDirectory() as folder, patch.dict(os.environ, FNC_CACHE_DIR=folder):
        yield Path(folder)


def print_table(title: str, heading: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    """A Markdown table, ready for the manual. A float is shown to two decimals."""
    cells = [
        [f"{c:.2f}" if isinstance(c, float) else str(c) for c in row] for row in [heading, *rows]
    ]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    cells.insert(1, ["-" * width for width in widths])
    print(f"\n{title}\n")
    for row in cells:
        print("| " + " | ".join(map(str.ljust, row, widths)) + " |", flush=True)
