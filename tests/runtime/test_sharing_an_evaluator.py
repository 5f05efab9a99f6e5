"""One evaluator, many calls: from threads, from processes, and one after another."""

import copy
import gc
import pickle
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import pytest

import fnc
from tests.helpers import EXAMPLES, MAIN_VARIANTS, command, lisp_grammar, placed, variant_id

pytestmark = pytest.mark.core

EXPRESSIONS = EXAMPLES / "expressions" / "expressions.ag"
STATEFUL = """
(defvar total 0)
$
$
<S> = <L> ;
  &v(<S>) after &v(<L>) = (list total (get 'last 'seen))
<L> = <L> %N ;
  &v(<L>) after &v(<L>') = (progn (setq total (+ total (to-number ptext(%N))))
                                  (putprop 'last (to-number ptext(%N)) 'seen)
                                  (put-error 1 ptext(%N) 'warning))
<L> = ;
  &v(<L>) = nil
$
$
%N = /[0-9]+/ ;
"""


@pytest.mark.parametrize("variant", MAIN_VARIANTS, ids=variant_id)
def test_no_value_or_message_crosses_between_eight_threads(variant):
    evaluator = fnc.loads(STATEFUL, **variant)
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(8) as pool:
            results = list(pool.map(evaluator.evaluate, [f"{n} " * 300 for n in range(32)]))
    finally:
        sys.setswitchinterval(interval)
    for n, result in enumerate(results):
        assert (list(result["&v"]), placed(result)) == ([300 * n, n], [(1, 1, str(n))])


@pytest.mark.parametrize("collecting", [True, False])
@pytest.mark.parametrize("source", ["1 + 2", "1 mod 0", "+ +"])
def test_the_recursion_limit_and_the_collector_are_left_as_found(collecting, source):
    limit = sys.getrecursionlimit()
    sys.setrecursionlimit(1234)
    gc.enable() if collecting else gc.disable()
    try:
        fnc.load(EXPRESSIONS).evaluate(source)
        assert (sys.getrecursionlimit(), gc.isenabled()) == (1234, collecting)
    finally:
        gc.enable()
        sys.setrecursionlimit(limit)


def test_an_evaluator_and_its_results_travel_between_processes():
    evaluator = fnc.load(EXPRESSIONS)
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        good, bad = pool.map(evaluator.evaluate, ["6 * 7", "1 + q"])
    assert (good["&val"], placed(bad)) == (42, [(1, 5, "q is not defined")])


@pytest.mark.parametrize("copied", [copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))])
def test_copied_values_keep_their_sharing_their_cycles_and_their_symbols(copied):
    forms = [
        "(let ((x (list 'a 1.5))) (list x x))",
        "(let ((x (list 1 2))) (rplacd (cdr x) x) x)",
        "(table-put (table) '(k) (make-box 'b))",
    ]
    result = copied(fnc.loads(lisp_grammar(forms, "(defrecord box content)")).evaluate("go"))
    twice, ring, table = result.values()
    assert twice.car is twice.cdr.car
    assert list(twice.car) == [fnc.intern("a"), 1.5]
    assert ring.cdr.cdr is ring
    [(key, box)] = table.items()
    assert (fnc.to_text(key), box.items()) == ("(k)", [("content", fnc.intern("b"))])


def test_jobs_give_the_output_and_the_status_of_a_run_in_turn(tmp_path):
    for name, text in {"a": "1 + " * 20_000 + "1", "b": "q", "c": "2 *", "d": "6 * 7"}.items():
        (tmp_path / name).write_text(text)
    sources = ["a", "b", "missing", "-", "c", "d"]
    in_turn, spread = (
        command("run", EXPRESSIONS, *sources, *jobs, cwd=tmp_path, input="5")
        for jobs in ([], ["--jobs", "3"])
    )
    assert in_turn.stdout.startswith("==> a <==\n&val = 20001\n==> b <==\n&val = 0\n")
    assert (spread.stdout, spread.stderr, spread.returncode) == (in_turn.stdout, in_turn.stderr, 2)
