"""Chapter 4 of Riis's thesis: k-visit evaluators."""

import pytest

import fnc
from fnc.analysis.visit_plans import visit_tables
from tests.helpers import CASES
from tests.riis_helpers import case_text, check_output, classes_of, plan_rows, tau_grammar

EXAMPLE = CASES / "riis-two-visits.ag"


def test_example_1_has_these_plan_and_goto_tables(capsys):
    assert plan_rows(check_output(capsys, EXAMPLE, "--plans", "visits")) == {
        "s1, {} | {} (<X>', {&b}) (<X>, {&a &b}) (<X>', {&a &b}) {&e &f} | s5",
        "s2, {&b} | {&b} (<X>', {&b}) {&c} | s6",
        "s3, {&b} | {&b} (<X>', {&b}) {&c} | s7",
        "s4, {&b} | {&b} {&c} | s8",
        "s2, {&a &b} | {&a &b} (<X>', {&a &b}) {&c &d} | s9",
        "s3, {&a &b} | {&a &b} (<X>', {&a &b}) {&c &d} | s10",
        "s4, {&a &b} | {&a &b} {&c &d} | s11",
        "s6, {&a &b} | {&a} (<X>', {&a &b}) {&d} | s9",
        "s7, {&a &b} | {&a} (<X>', {&a &b}) {&d} | s10",
        "s8, {&a &b} | {&a} {&d} | s11",
    }


@pytest.mark.parametrize("level", [0, 2])
def test_example_2_is_the_computation_sequence_of_acbac(level):
    """The thesis numbers each X as the letter that it begins with."""
    trace = fnc.load(EXAMPLE, "visits", level).evaluate("ACBAC", trace=True).trace
    found = [step.occurrence[1] + str(step.column) * ("<X>" in step.occurrence) for step in trace]
    assert found == "b3 b4 b5 c5 c4 c3 a1 b1 a2 b2 c2 d2 c1 d1 a3 a4 a5 d5 d4 d3 e f".split()


def test_example_5_has_the_bounds_1_and_2_and_is_not_one_visit():
    classes = classes_of(case_text("riis-two-visits"))
    assert (classes.visits, classes.one_visit) == ((1, 2), False)


@pytest.mark.parametrize("k", [1, 2, 3, 5])
def test_tau_k_takes_k_visits_and_k_passes(k):
    classes = classes_of(tau_grammar(k))
    assert (classes.visits, classes.one_visit, classes.passes.least) == ((k, k), k == 1, k)
    tables = visit_tables(classes)
    assert (tables.most_visits, len(tables.entries)) == (k, 1 + 2 * k)


@pytest.mark.parametrize("method", ["visits", "passes"])
@pytest.mark.parametrize("k", [1, 3])
def test_tau_k_translates_w_to_2k_copies_of_it(k, method):
    evaluator = fnc.loads(tau_grammar(k), method, 0)
    for word in ("A", "AAA"):
        result = evaluator.evaluate(word, trace=True)
        assert result["&z"] == word * 2 * k
        at_first_x = [s.occurrence[1:3] for s in result.trace if s.column == 1]
        assert at_first_x == [*(f"{a}{j}" for j in range(1, k + 1) for a in "xy"), "z("]
