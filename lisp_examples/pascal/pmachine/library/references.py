"""The variables that `var` parameters and `with` statements refer to just now."""


class References:
    """Both collections are stacks: a routine cuts them back to the length it found."""

    def __init__(self) -> None:
        # A dict keeps order and drops repeats, and a search in it stays quick in deep recursion.
        self.parameters: dict[int, None] = {}
        self.withs: list[int] = []

    def holder(self, address: int, size: int) -> str:
        """Name what refers into these bytes, or give ""."""
        parameters, span = self.parameters, range(address, address + size)
        if len(parameters) > size:
            if not parameters.keys().isdisjoint(span):
                return "a var parameter"
        elif parameters and any(start in span for start in parameters):
            return "a var parameter"
        return "a with statement" if address in self.withs else ""
