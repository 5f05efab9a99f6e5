"""Translated code against a plain interpreter. FNC_TEST_SCALE multiplies the number of programs."""

import pytest

from tests.helpers import SCALE
from tests.lisp.engines import ENGINES, outcomes
from tests.lisp.plain_interpreter import Machine, printed
from tests.lisp.random_programs import GLOBALS, Programs, text

SEEDS = range(SCALE)
PROGRAMS = 12  # for each seed


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("seed", SEEDS)
def test_random_programs_have_the_values_and_effects_of_a_plain_interpreter(seed, engine):
    programs = Programs(seed)
    expected = {}
    for _ in range(PROGRAMS):
        form, machine = programs.program(), Machine(GLOBALS, programs.definitions)
        expected[text(form)] = printed(machine.value(form, machine.top))
    assert outcomes(engine, list(expected), programs.header()) == expected
