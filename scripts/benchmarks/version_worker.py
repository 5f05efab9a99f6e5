"""Measures whichever FNC/ERN its Python has. It reads a request on each line, and answers it.

It uses only what the first release had, and nothing else of this folder.
"""

import gc
import json
import sys
from functools import cache
from hashlib import sha256
from pathlib import Path
from time import process_time
from typing import Any

import fnc


@cache
def _evaluator(grammar: str, method: str) -> Any:
    return fnc.load(grammar, method=method, optimize=2)


def _measured(grammar: str, method: str, source: str, calls: int) -> dict[str, Any]:
    evaluate, text = _evaluator(grammar, method).evaluate, Path(source).read_text("utf-8")
    gc.collect()
    began = process_time()
    for _ in range(calls):
        result = evaluate(text)
    gc.collect(0)  # what a job has put off is charged to it
    seconds = process_time() - began
    if not result.ok:
        return {"error": str(result.messages[0])}
    answer = "".join(map(fnc.to_text, result.values())).encode()
    return {"seconds": seconds, "answer": sha256(answer).hexdigest()}


def _peak(grammar: str, method: str, source: str) -> dict[str, Any]:
    """Gives the most bytes that one evaluation adds to the process. It needs Linux."""

    def status(field: str) -> int:
        lines = Path("/proc/self/status").read_text().splitlines()
        return next(1024 * int(line.split()[1]) for line in lines if line.startswith(field))

    evaluate, text = _evaluator(grammar, method).evaluate, Path(source).read_text("utf-8")
    Path("/proc/self/clear_refs").write_text("5")  # resets the high-water mark
    before = status("VmRSS")
    evaluate(text)
    return {"bytes": max(status("VmHWM") - before, 1)}


def main() -> None:
    """Serves until its input ends."""
    for line in sys.stdin:
        request = json.loads(line)
        try:
            answer = _measured(**request) if "calls" in request else _peak(**request)
        except (fnc.FncError, OSError) as error:
            answer = {"error": str(error)}
        print(json.dumps(answer), flush=True)


if __name__ == "__main__":
    main()
