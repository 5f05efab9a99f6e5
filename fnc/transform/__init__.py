"""From a grammar to another that has the same translation."""
