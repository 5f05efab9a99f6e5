"""All that a generated evaluator needs: cells, the Lisp library, scanner, parser and loader."""

__version__ = "0.1.0"
