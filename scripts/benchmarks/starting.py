"""Whole commands: a cached run beside an empty Hy script, and a rebuild beside a cold build."""

import shutil
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter

from benchmarks.measure import THIS_VERSION, Settings, Version, print_table

_EDITED_FILE, _EDITED_TEXT = "analysis/statements.ag", " must "


def run(settings: Settings) -> None:
    """Prints the two rows."""
    with TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "empty.hy").touch()
        starts = [
            (cached_run(folder), _seconds(folder, THIS_VERSION, "hy", folder / "empty.hy"))
            for _ in range(1 + 4 * settings.rounds)  # the first round fills the caches
        ]
        builds = []
        for _ in range(min(settings.rounds, 3)):
            shutil.rmtree(folder / "cache")
            cold = run_after_an_edit(folder)
            builds.append((run_after_an_edit(folder), cold))
    rows = [
        _row("fnc run binaire.ag, cached", "an empty hy script", starts),
        _row("fnc run pascal.ag, one rule edited", "with no cache", builds),
    ]
    print_table("Whole commands, by the clock", ["", "seconds", "beside", "seconds", "ratio"], rows)


def cached_run(folder: Path, version: Version = THIS_VERSION) -> float:
    """Gives the seconds that the report's example takes, with the cache in this folder."""
    binary = version.examples / "binaire"
    return _seconds(folder, version, "fnc", "run", binary / "binaire.ag", binary / "source.txt")


def run_after_an_edit(folder: Path, version: Version = THIS_VERSION) -> float:
    """Rewords a message in the folder's copy of Pascal, and gives the seconds that a run takes."""
    pascal = folder / "pascal"
    if not pascal.exists():
        shutil.copytree(version.examples / "pascal", pascal)
    edited = pascal / _EDITED_FILE
    before, found, after = edited.read_text(encoding="utf-8").rpartition(_EDITED_TEXT)
    if not found:
        raise SystemExit(f"error: {_EDITED_FILE} has no message to reword")
    edited.write_text(f"{before} really{found}{after}", encoding="utf-8")
    return _seconds(folder, version, "fnc", "run", pascal / "pascal.ag", pascal / "source.txt")


def _row(name: str, peer: str, pairs: list[tuple[float, float]]) -> list[object]:
    ours, theirs = map(min, zip(*pairs, strict=True))
    return [name, f"{ours:.3f}", peer, f"{theirs:.3f}", ours / theirs]


def _seconds(folder: Path, version: Version, module: str, *arguments: str | Path) -> float:
    environment = {**version.environment(), "FNC_CACHE_DIR": str(folder / "cache")}
    command = [version.python, "-P", "-m", module, *arguments]
    began = perf_counter()
    subprocess.run(command, env=environment, stdout=subprocess.DEVNULL, check=True)
    return perf_counter() - began
