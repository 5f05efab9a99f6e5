"""The Pascal compiler, constructed once."""

import io

import pytest

import fnc
from lisp_examples.pascal.pmachine.library.memory import Limits
from lisp_examples.pascal.pmachine.machine import Machine
from lisp_examples.pascal.pmachine.reader import read_program
from tests.helpers import EXAMPLES


@pytest.fixture(scope="session")
def compiler():
    return fnc.load(EXAMPLES / "pascal" / "pascal.ag", method="fnc", optimize=2)


@pytest.fixture(scope="session")
def run_pascal(compiler):
    """Compile a program that must be right, run it, and give its output."""

    def run(source, stdin=b""):
        result = compiler.evaluate(source)
        assert not result.messages
        machine = Machine(read_program(result["&code"].encode()), Limits(2**18, 2**18))
        output = io.BytesIO()
        machine.run(io.BytesIO(stdin), output)
        return output.getvalue().decode()

    return run
