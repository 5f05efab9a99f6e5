"""The bound on an analysis that may take exponential time."""


class OutOfWork(Exception):
    """The analysis has reached its bound."""


class Budget:
    """Counts steps, not seconds, so that an answer is the same on every machine."""

    def __init__(self, steps: int) -> None:
        self.left = steps

    def spend(self, steps: int) -> None:
        self.left -= steps
        if self.left < 0:
            raise OutOfWork
