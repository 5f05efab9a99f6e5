"""What evaluation by need, decoration, elision and subtree freeing save, by count."""

import gc
import weakref

import pytest

import fnc
from tests.helpers import CASES, MAIN_VARIANTS, variant_id

BINARY = CASES / "binaire.ag"
BRANCHES = """
(defvar seen nil)
(defun note (name) (push name seen) name)
$
$
<S> = if <E> <E> <E> ;
  &out(<S>) = (progn (if (eq &v(<E>) 'yes) &v(<E>') &v(<E>'')) (reverse seen))
<E> = %W ;
  &v(<E>) = (note ptext(%W))
<E> = ( <E> <E> ) ;
  &v(<E>) = (progn &v(<E>') &v(<E>''))
$
$
%W = /[a-z]+/ ;
"""
# Each <X> stores an object that only the tree holds. &alive is computed after they are used.
HELD = """
(import builtins weakref)
(defvar watched (weakref.WeakSet))
(defvar Box (builtins.type "Box" (builtins.tuple) (builtins.dict)))
(defun box () (let ((new (funcall Box))) (.add watched new) new))
$
$
<S> = <L> ;
  &alive(<S>) after &n(<L>) = (builtins.len watched)
<L> = <L> <X> ;
  &n(<L>) = (+ &n(<L>') (if (eq &box(<X>) &box(<X>)) 1 0))
<L> = ;
  &n(<L>) = 0
<X> = x ;
  &box(<X>) = (box)
"""


def stats(source, **options):
    return fnc.load(BINARY, "fnc", **options).evaluate(source, stats=True).stats


@pytest.mark.parametrize("variant", MAIN_VARIANTS, ids=variant_id)
def test_an_untaken_branch_computes_nothing(variant):
    evaluator = fnc.loads(BRANCHES, **variant)
    small = evaluator.evaluate("if yes a (b (c d))", stats=True)
    large = evaluator.evaluate("if no a (b (c d))", stats=True)
    assert (fnc.to_text(small["&out"]), small.stats["evaluations"]) == ("(yes a)", 3)
    assert (fnc.to_text(large["&out"]), large.stats["evaluations"]) == ("(no b c d)", 7)


def test_the_appendix_stores_its_fifteen_values():
    # Its decorated tree has 13 nodes with &v, and two of them have &d.
    counts = stats("1101.01", optimize=0)
    assert counts == {"nodes": 13, "evaluations": 15, "stored": 15, "freed": 0, "made": 0}


def test_the_first_algorithm_stores_nothing_and_so_computes_twice():
    text = "$\n$\n<S> = <X> ;\n &v(<S>) = (+ &v(<X>) &v(<X>))\n<X> = x ;\n &v(<X>) = 1"
    first, second = (
        fnc.loads(text, "fnc", 0, algorithm=n).evaluate("x", stats=True).stats for n in (1, 2)
    )
    assert (first["evaluations"], first["stored"]) == (3, 0)
    assert (second["evaluations"], second["stored"]) == (2, 2)


def test_the_fourth_algorithm_builds_no_node_for_a_simple_production():
    # S, the sum and two numbers; without skipping, also <E> = <T> and twice <T> = <P>.
    nodes = [
        fnc.load(CASES / "expressions.ag", "fnc", 0, algorithm=n).evaluate("1 + 2", stats=True)
        for n in (3, 4)
    ]
    assert [result.stats["nodes"] for result in nodes] == [7, 4]


def test_an_attribute_used_once_is_not_stored():
    counts = stats("1101.01", optimize=0, elide=True)
    assert (counts["evaluations"], counts["stored"]) == (15, 0)


def test_an_attribute_used_twice_is_stored_under_elision():
    result = fnc.loads(HELD, "fnc", 0, elide=True).evaluate("xxx", stats=True)
    assert (result["&alive"], result.stats["stored"]) == (3, 3)


@pytest.mark.core
@pytest.mark.parametrize("method", ["fnc", "ern"])
def test_a_freed_subtree_is_released_while_the_evaluation_goes_on(method):
    kept = fnc.loads(HELD, method, 0).evaluate("x" * 50, stats=True)
    assert (kept["&alive"], kept.stats["freed"]) == (50, 0)
    for options in ({"optimize": 0, "free_subtrees": True}, {"optimize": 1}):
        evaluator = fnc.loads(HELD, method, **options)
        assert evaluator.evaluate("x" * 50)["&alive"] == 0
        assert evaluator.evaluate("x" * 50, stats=True).stats["freed"] == 101  # all but the root


@pytest.mark.core
@pytest.mark.parametrize("variant", MAIN_VARIANTS, ids=variant_id)
def test_nothing_of_a_run_outlives_its_result(variant):
    text = HELD.replace("(builtins.len watched)", "watched")
    watched = fnc.loads(text, **variant).evaluate("xxx")["&alive"]
    gc.collect()
    assert isinstance(watched, weakref.WeakSet)
    assert len(watched) == 0
