"""Translate intermediate code to Python source, one function for each routine.

The operand stack exists only here: an instruction pops the Python expressions of its operands and
pushes the one for its result. Only numbers go from the code into the source, never its text.

The source uses these names, beside those that `machine` gives it:
`m` the store, `p` the frame's address, `b1`, `b2`... the enclosing frames, `t` a value under test,
`r32`... the variable at that offset under `p`, `arm` the chosen arm of a case statement,
`v0`, `v1`... values computed early, `s0`, `s1`... operands kept across a jump, `at` the next block.
"""

from .routines import Translation, translate

__all__ = ["Translation", "translate"]
