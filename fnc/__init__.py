"""FNC/ERN turns an attribute grammar into a working translator.

>>> binary = fnc.load("binaire.ag")
>>> binary.evaluate("1101.01")["&v"]
13.25
"""

import os

from fnc.faults import GrammarError
from fnc.loading import load_file, load_source
from fnc.options import Options
from fnc_runtime import __version__
from fnc_runtime.cells import Cons, Symbol, intern, to_text
from fnc_runtime.decoding import normalize
from fnc_runtime.evaluator import Evaluator
from fnc_runtime.messages import FncError, InputError, Message, Source
from fnc_runtime.result import Result

__all__ = [
    "Cons",
    "Evaluator",
    "FncError",
    "GrammarError",
    "InputError",
    "Message",
    "Result",
    "Symbol",
    "__version__",
    "intern",
    "load",
    "loads",
    "to_text",
]


def load(
    path: "str | os.PathLike[str]",
    method: str = "auto",
    optimize: int = 2,
    *,
    algorithm: int = 4,
    free_subtrees: bool = False,
    elide: bool = False,
    encoding: str | None = None,
) -> Evaluator:
    """Construct the evaluator of a `.ag` file, or find it in the cache.

    Raises `GrammarError` for a faulty grammar, and `InputError` for a file that can't be read.
    """
    return load_file(path, Options(method, algorithm, optimize, free_subtrees, elide), encoding)


def loads(
    text: str,
    method: str = "auto",
    optimize: int = 2,
    *,
    algorithm: int = 4,
    free_subtrees: bool = False,
    elide: bool = False,
    name: str = "grammar.ag",
) -> Evaluator:
    """`load`, for a grammar's text. `name` appears in messages, and anchors `%include`."""
    options = Options(method, algorithm, optimize, free_subtrees, elide)
    return load_source(Source(name, normalize(text)), options)
