"""The variables that `var` parameters and `with` statements refer to just now."""


class References:
    def __init__(self) -> None:
        # A dict keeps order and drops repeats, and a search in it stays quick in deep recursion.
        self.parameters: dict[int, None] = {}
        # For each var parameter, the length of that dict before it.
        self.lengths: list[int] = []
        self.withs: list[int] = []

    def unwind(self, parameter_count: int, with_count: int) -> None:
        """Forget the references of the statements and routines that a goto leaves."""
        while len(self.lengths) > parameter_count:
            if len(self.parameters) > self.lengths.pop():
                self.parameters.popitem()
        del self.withs[with_count:]

    def holder(self, address: int, size: int) -> str:
        """Name what refers into these bytes, or give ""."""
        parameters, span = self.parameters, range(address, address + size)
        if len(parameters) > size:
            if not parameters.keys().isdisjoint(span):
                return "a var parameter"
        elif parameters and any(start in span for start in parameters):
            return "a var parameter"
        return "a with statement" if address in self.withs else ""
