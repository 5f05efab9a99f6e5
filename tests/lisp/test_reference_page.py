"""docs/lisp.md is complete, and its examples are true."""

import re

from fnc.lisp.loops import SPECIAL_FORMS
from fnc_runtime.lisp import BUILTINS
from tests.helpers import ROOT
from tests.lisp.engines import outcomes

PAGE = (ROOT / "docs" / "lisp.md").read_text("utf-8")


def test_every_function_and_form_is_described():
    first_cells = re.findall(r"(?m)^\| (`.*?) \|", PAGE)
    spans = [span for cell in first_cells for span in re.findall(r"`(.+?)`", cell)]
    described = {span.lstrip("(").split()[0].rstrip(")") for span in spans}
    in_words = {"`", ",", ",@", "*catch", "*throw", "/"}  # `/` is what the reader makes of `//`
    in_words |= {name for name in BUILTINS if re.fullmatch("c[ad]{2,4}r", name)}
    assert {*BUILTINS, *SPECIAL_FORMS} - in_words - described == set()


def test_every_example_has_the_value_shown():
    examples = dict(re.findall(r"`([^`]+)` → `([^`]+)`", PAGE))
    assert len(examples) == PAGE.count("` → ")
    assert outcomes("-O2", list(examples)) == examples
