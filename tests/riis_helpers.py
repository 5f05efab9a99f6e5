"""What the tests of Riis's classes and evaluators share."""

import os

from fnc.analysis.classes import Classes
from tests.helpers import CASES, LEVELS, checked

SCALE = int(os.environ.get("FNC_TEST_SCALE", "1"))  # more seeds, for a longer search

EAGER_VARIANTS = [{"method": m, "optimize": o} for m in ("visits", "passes") for o in LEVELS]
FIXPOINT_VARIANTS = [{"method": "fixpoint", "optimize": o} for o in LEVELS]
RIIS_VARIANTS = EAGER_VARIANTS + FIXPOINT_VARIANTS


def distinct(variants):
    """Under these methods, -O1 gives the code of -O0."""
    return [variant for variant in variants if variant["optimize"] != 1]


def case_text(name):
    return (CASES / f"{name}.ag").read_text("utf-8")


def classes_of(text):
    found = checked(text)
    return Classes(found.selector, found.verdict)
