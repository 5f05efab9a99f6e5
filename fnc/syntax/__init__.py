"""Scanner and LALR(1) tables."""
