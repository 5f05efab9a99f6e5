"""Choose the variables of a frame that can live in Python's local variables, which are faster."""

from collections import Counter
from collections.abc import Iterable

from ..program import MARK, Program


def choose_registers(program: Program, places: Iterable[int], frame_size: int) -> frozenset[int]:
    """The offsets that the routine made of these instructions uses often, and only by name."""
    uses: Counter[int] = Counter()
    # The code does not say where a variable ends, so its address may reach any higher offset.
    lowest_addressed = 1
    for place in places:
        op = program.instructions[place]
        if op.name not in ("lod", "str", "lda", "mst", "lpa") or op.operands[0] != 0:
            continue
        if op.name in ("mst", "lpa"):
            return frozenset()  # an inner routine may reach any of them
        if op.name != "lda":
            uses[op.operands[1]] += 1
        elif program.instructions[place + 1].name != "inv":
            lowest_addressed = min(lowest_addressed, op.operands[1])
    ceiling = min(lowest_addressed, -MARK)
    return frozenset(at for at, count in uses.items() if count > 1 and -frame_size <= at < ceiling)
