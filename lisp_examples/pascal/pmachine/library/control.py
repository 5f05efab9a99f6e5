"""The two jumps that leave a routine."""


class Goto(Exception):
    """A jump to an instruction of the activation whose frame is at `frame`."""

    def __init__(self, frame: int, place: int, stack_top: int) -> None:
        self.frame = frame
        self.place = place
        self.stack_top = stack_top


class Stop(Exception):
    """The program has ended."""
