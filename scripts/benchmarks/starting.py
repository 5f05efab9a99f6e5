"""Whole commands: a cached run beside an empty Hy script, and a rebuild beside a cold build."""

import os
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter

from benchmarks.measure import EXAMPLES, Settings, print_table

_EDITED_FILE, _EDITED_TEXT = "analysis/statements.ag", " must "


def run(settings: Settings) -> None:
    with TemporaryDirectory() as folder:
        rows = [_cached_run(Path(folder), settings), _rebuild(Path(folder), settings)]
    print_table("Whole commands, by the clock", ["", "seconds", "beside", "seconds", "ratio"], rows)


def _cached_run(folder: Path, settings: Settings) -> list[object]:
    (folder / "empty.hy").touch()
    binary = EXAMPLES / "binaire"
    ours, empty = [], []
    for _ in range(1 + 4 * settings.rounds):  # the first round fills the caches
        ours.append(_seconds(folder, "fnc", "run", binary / "binaire.ag", binary / "source.txt"))
        empty.append(_seconds(folder, "hy", folder / "empty.hy"))
    return _row("fnc run binaire.ag, cached", min(ours), "an empty hy script", min(empty))


def _rebuild(folder: Path, settings: Settings) -> list[object]:
    pascal = Path(shutil.copytree(EXAMPLES / "pascal", folder / "pascal"))
    command = ("fnc", "run", pascal / "pascal.ag", pascal / "source.txt")
    edited = pascal / _EDITED_FILE
    cold, again = [], []
    for _ in range(min(settings.rounds, 3)):
        shutil.rmtree(folder / "cache")
        cold.append(_seconds(folder, *command))
        before, found, after = edited.read_text(encoding="utf-8").rpartition(_EDITED_TEXT)
        if not found:
            raise SystemExit(f"error: {_EDITED_FILE} has no message to reword")
        edited.write_text(f"{before} really{found}{after}", encoding="utf-8")
        again.append(_seconds(folder, *command))
    return _row("fnc run pascal.ag, one rule edited", min(again), "with no cache", min(cold))


def _row(name: str, seconds: float, peer: str, peer_seconds: float) -> list[object]:
    return [name, f"{seconds:.3f}", peer, f"{peer_seconds:.3f}", seconds / peer_seconds]


def _seconds(folder: Path, module: str, *arguments: str | Path) -> float:
    # Both sides get Python's bytecode cache, as an installation has.
    environment = {name: v for name, v in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    environment["FNC_CACHE_DIR"] = str(folder / "cache")
    began = perf_counter()
    subprocess.run(
        [sys.executable, "-m", module, *arguments],
        env=environment,
        stdout=subprocess.DEVNULL,
        check=True,
    )
    return perf_counter() - began
