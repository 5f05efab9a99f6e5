"""From a source text to its tree: scanner, LR driver and error recovery."""
