"""The small languages that are measured, each with its input and its peers."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import fnc
from benchmarks import inputs
from benchmarks.measure import EXAMPLES
from benchmarks.peers import binary, expressions, json_values
from benchmarks.peers.tools import Translate


class Language(NamedTuple):
    name: str
    grammar: Path
    text: Callable[[int], str]
    usual_size: int
    peers: Callable[[], dict[str, Translate]]
    lark_grammar: str

    def ours(self, **options: Any) -> Translate:
        """Text to value, with our evaluator."""
        evaluator = fnc.load(self.grammar, **options)
        return lambda text: evaluator.evaluate(text)[evaluator.root_attributes[0]]


def _grammar(name: str) -> Path:
    return EXAMPLES / name / f"{name}.ag"


BINARY = Language(
    "binary",
    _grammar("binaire"),
    inputs.binary_number,
    100_000,
    binary.translators,
    binary.LARK_GRAMMAR,
)
EXPRESSIONS = Language(
    "expressions",
    _grammar("expressions"),
    inputs.expression,
    500_000,
    expressions.translators,
    expressions.LARK_GRAMMAR,
)
JSON = Language(
    "JSON",
    _grammar("json"),
    inputs.json_text,
    1_000_000,
    json_values.translators,
    json_values.LARK_GRAMMAR,
)
LANGUAGES = (BINARY, EXPRESSIONS, JSON)
