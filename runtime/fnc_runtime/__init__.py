"""All that a generated evaluator needs: cells, the Lisp library, scanner, parser and loader."""

from fnc_runtime import core

__version__ = "0.1.0"

core.honour_environment()
