"""Runs the subjects: each module of this package that has a function `run(settings)`."""

import os
import pkgutil
import platform
from argparse import ArgumentParser, ArgumentTypeError
from importlib import import_module
from pathlib import Path

from benchmarks.measure import Settings, Version, empty_cache


def main() -> None:
    names = [m.name for m in pkgutil.iter_modules([str(Path(__file__).parent)]) if m.name[0] != "_"]
    modules = {name: import_module(f"benchmarks.{name}") for name in names}
    subjects = {name: module for name, module in modules.items() if hasattr(module, "run")}
    parser = ArgumentParser(
        prog="scripts/benchmark", epilog="example: scripts/benchmark speed --scale 0.2"
    )
    parser.add_argument(
        "subjects", nargs="*", metavar="SUBJECT", help=f"of {', '.join(subjects)} (default: all)"
    )
    parser.add_argument(
        "--scale", type=float, default=1.0, help="multiplies the size of each input"
    )
    parser.add_argument("--rounds", type=int, default=5, help="how many times each job is run")
    parser.add_argument(
        "--chart", type=Path, metavar="FILE.svg", help="draw the results of speed there"
    )
    parser.add_argument(
        "--rival",
        type=_version,
        metavar="PATH",
        help="for versions: another checkout with its .venv, or a Python that has FNC/ERN",
    )
    options = parser.parse_args()
    for name in options.subjects:
        if name not in subjects:
            parser.error(f"there is no subject {name}; choose from {', '.join(subjects)}")
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
    with empty_cache():
        for name in options.subjects or subjects:
            subjects[name].run(
                Settings(options.scale, options.rounds, options.chart, options.rival)
            )


def _version(given: str) -> Version:
    path = Path(given).absolute()
    version = Version(str(path))
    if path.is_dir():
        version = Version(str(path / ".venv" / "bin" / "python"), path / "lisp_examples")
    if not os.access(version.python, os.X_OK):
        raise ArgumentTypeError(f"there is no {version.python}; scripts/run makes a checkout's")
    return version


if __name__ == "__main__":
    main()
