"""Sequences of couplings at run time: the fit of their trees, and the linking of their parts."""
