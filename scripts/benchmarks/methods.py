"""Each method beside FNC on one language, and how its time grows with the input."""

from collections.abc import Callable
from functools import partial

import fnc
from benchmarks.languages import BINARY, EXPRESSIONS
from benchmarks.measure import EXAMPLES, Job, Settings, check_answers, print_table, race

METHODS = ("fnc", "ern", "visits", "passes", "fixpoint")
GROWTH = 4

_LOOP = """while n > 0 {
  sum = a + b;
  while a < max { a = b; b = sum; }
  n = n - 1;
}
"""


def run(settings: Settings) -> None:
    heading = ["method", "-O2, times fnc's time", f"time for {GROWTH} times the input"]
    for language in (EXPRESSIONS, BINARY):
        size = settings.size(language.usual_size // 5)
        texts = language.text(size), language.text(GROWTH * size)
        translators = {method: language.ours(method=method) for method in METHODS}
        translators["ern --all"] = language.ours(method="ern", all_attributes=True)
        check_answers({method: partial(job, texts[0]) for method, job in translators.items()})
        times = _times(translators, texts, settings)
        rows = [[m, large / times["fnc"][1], large / small] for m, (small, large) in times.items()]
        print_table(f"Methods on {language.name}, {len(texts[1]):,} characters", heading, rows)
    _cycles(settings)


def _cycles(settings: Settings) -> None:
    liveness = fnc.load(EXAMPLES / "liveness" / "liveness.ag")
    loops = _LOOP * settings.size(300)
    rows = []
    for shape, form in (("many cycles", "{}"), ("one large cycle", "while go {{ {} }}")):
        texts = form.format(loops), form.format(GROWTH * loops)
        [(small, large)] = _times({shape: liveness.evaluate}, texts, settings).values()
        stats = liveness.evaluate(texts[1], stats=True).stats
        assert stats
        rows.append([shape, stats["evaluations"] / stats["stored"], large / small])
    heading = ["source", "evaluations for each instance", f"time for {GROWTH} times the input"]
    print_table("Fixpoint on live variables", heading, rows)


def _times(
    translators: dict[str, Callable[[str], object]], texts: tuple[str, str], settings: Settings
) -> dict[str, tuple[float, float]]:
    """For the small text and the large one."""
    jobs: dict[str, Job] = {
        f"{name} {k}": partial(translate, text)
        for name, translate in translators.items()
        for k, text in enumerate(texts)
    }
    best = race(jobs, settings.rounds, same_answer=False)
    return {name: (best[f"{name} 0"], best[f"{name} 1"]) for name in translators}
