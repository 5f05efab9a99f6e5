"""The Kimwitu cookbook's binary numbers: terms, evaluated by need and in two passes."""

import pytest

import fnc
from tests.helpers import CASES
from tests.riis_helpers import case_text, classes_of

WHOLE = "Moreb(Moreb(Moreb(Oneb(One()), One()), Zero()), One())"
FRACTION = f"Fraction({WHOLE}, Moreb(Oneb(Zero()), One()))"


@pytest.mark.parametrize("method", ["fnc", "ern", "visits", "passes", "fixpoint"])
def test_the_main_program_prints_13_25_and_13(method):
    evaluator = fnc.load(CASES / "terms.ag", method, 0)
    assert evaluator.evaluate(FRACTION)["&value"] == 13.25
    assert evaluator.evaluate(f"Nonfraction({WHOLE})")["&value"] == 13


def test_by_need_the_length_takes_no_scale_as_an_argument():
    assert classes_of(case_text("terms")).selector.as_dict() == {
        "<number>": {"&value": []},
        "<bitstring>": {"&value": ["&scale"], "&length": []},
        "<bit>": {"&value": ["&scale"]},
    }


def test_the_length_is_allocated_to_pass_1_and_the_rest_to_pass_2():
    assignment = classes_of(case_text("terms")).bochmann.passes
    assert assignment.pop(("<bitstring>", "&length")) == 1
    assert list(assignment.values()) == [2] * 5


def test_the_fraction_gets_its_lengths_in_one_pass_and_the_rest_in_the_next():
    """Riis's evaluator waits only if it must: not for the whole part, nor for Zero's value."""
    trace = fnc.load(CASES / "terms.ag", "passes", 0).evaluate(FRACTION, trace=True).trace
    begins = FRACTION.index("Moreb(Oneb(Zero") + 1
    names = [step.occurrence.partition("(")[0] for step in trace if step.column >= begins]
    assert names[:3] == ["&value", "&length", "&length"]
    assert sorted(names[3:]) == ["&scale"] * 4 + ["&value"] * 3
