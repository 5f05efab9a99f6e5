"""Chapter 5 of Riis's thesis: left-to-right passes."""

import pytest

import fnc
from fnc.analysis.passes import START
from tests.helpers import CASES
from tests.riis_helpers import case_text, check_output, classes_of, plan_rows


def test_alblas_grammar_takes_two_passes_though_bochmann_rejects_it():
    classes = classes_of(case_text("riis-alblas"))
    assert (classes.passes.least, classes.bochmann.passes) == (2, None)


def test_the_grammar_of_theorem_1_takes_one_visit_and_no_number_of_passes():
    classes = classes_of(case_text("riis-no-passes"))
    assert (classes.visits, classes.passes.least, classes.passes.settled) == ((1, 1), None, True)
    with pytest.raises(fnc.GrammarError) as refusal:
        fnc.load(CASES / "riis-no-passes.ag", "passes")
    [message] = refusal.value.messages
    assert message.line == 9
    assert message.text.endswith("is enough: &i(<X>') needs &o(<Y>)")


def test_in_example_2_the_root_gets_f_in_one_pass_and_e_in_two():
    graphs = classes_of(case_text("riis-two-visits")).passes.graphs
    assert [graph.weights for graph in graphs["<Z>"]] == [{("&e", START): 2, ("&f", START): 1}]
    arcs = [("&c", START), ("&c", "&b"), ("&d", START), ("&d", "&a")]
    assert [graph.weights for graph in graphs["<X>"]] == [dict.fromkeys(arcs, 1)]


def test_examples_6_and_7_have_these_two_pass_tables(capsys):
    """The thesis also lists its dummy attribute, which is in every input set."""
    text = check_output(capsys, CASES / "riis-two-visits.ag", "--plans", "passes")
    first_pass = {
        "s1, {} | {} (<X>, {&b}) (<X>', {&a &b}) {&f} | s5",
        "s2, {&b} | {&b} (<X>', {&b}) {&c} | s6",
        "s3, {&b} | {&b} (<X>', {&b}) {&c} | s7",
        "s4, {&b} | {&b} {&c} | s8",
        "s2, {&a &b} | {&a &b} (<X>', {&a &b}) {&c &d} | s9",
        "s3, {&a &b} | {&a &b} (<X>', {&a &b}) {&c &d} | s10",
        "s4, {&a &b} | {&a &b} {&c &d} | s11",
    }
    second_pass = {
        "s5, {} | {} (<X>, {&a &b}) (<X>', {&a &b}) {&e} | s12",
        "s6, {&a &b} | {&a} (<X>', {&a &b}) {&d} | s9",
        "s7, {&a &b} | {&a} (<X>', {&a &b}) {&d} | s10",
        "s8, {&a &b} | {&a} {&d} | s11",
        "s9, {&a &b} | {} (<X>', {&a &b}) {} | s9",
        "s10, {&a &b} | {} (<X>', {&a &b}) {} | s10",
        "s11, {&a &b} | {} {} | s11",
    }
    assert plan_rows(text) == first_pass | second_pass
