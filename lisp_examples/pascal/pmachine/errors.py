"""The two ways in which a run fails."""


class CodeError(Exception):
    """The intermediate code is malformed. `line` is a line of that code, or 0."""

    def __init__(self, message: str, line: int = 0) -> None:
        super().__init__(message)
        self.line = line


class RunError(Exception):
    """The running program did what Pascal forbids. `line` is a line of its source, or 0."""

    line = 0
