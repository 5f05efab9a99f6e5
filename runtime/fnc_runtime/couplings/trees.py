"""The way `trees`: each grammar's result is built, and the next one is evaluated on it."""

from functools import partial
from typing import Any

from fnc_runtime.cells import Cons, Symbol, elements
from fnc_runtime.couplings.stages import Stages
from fnc_runtime.lisp.text import to_string
from fnc_runtime.result import Result
from fnc_runtime.syntax.term_builder import TermAbandoned, TermBuilder


class Made(Cons):
    """A term's first cell, with the source index of the node and of some of its tokens."""

    __slots__ = ("indexes",)
    indexes: tuple[int | None, ...]


def place_node(term: Any, *indexes: int | None) -> Any:
    """The term, placed in the source unless it is already."""
    if type(term) is not Cons:
        return term
    made = Made(term.car, term.cdr)
    made.indexes = indexes
    return made


class BuiltTrees(Stages):
    def demand(self, root: Any) -> Any:
        """Gives the last tree that was built."""
        for number, stage in enumerate(self.stages[:-1]):
            interface, following = self.interfaces[number], self.stages[number + 1]
            passed = interface["result"] or ""
            roots = stage.description["roots"]
            wanted = [name for name in roots if name == passed or name in interface["checks"]]
            stage.request = stage.request._replace(attributes=wanted)
            stage.result = Result()
            stage.result.trace = self.result.trace
            root = self._evaluate(number, root)
            if len(stage.result) < len(wanted):
                return root
            reader = partial(_read_term, stage.result.attributes.pop(passed))
            following.request = following.request._replace(term=reader)
            del reader
            tree = following.read_tree()
            if tree is None:
                return root
            root = tree
        return self._evaluate(len(self.stages) - 1, root)

    def _evaluate(self, number: int, root: Any) -> Any:
        stage = self.stages[number]
        self.run.functions = stage.function_named
        if len(stage.request.attributes) < 2:  # the term is read again only after a failure
            stage.request = stage.request._replace(term=None)
        root = stage.demand(root)
        stage.request = stage.request._replace(term=None)
        return root


def _read_term(term: Any, builder: TermBuilder) -> None:
    """A part that has no place of its own gets its father's."""
    signature = builder.signature
    on_path: dict[Cons, None] = {}
    pending: list[tuple[Any, int, str] | None] = [(term, 1, signature.start)]
    while pending:
        entry = pending.pop()
        if entry is None:
            on_path.popitem()
            builder.close()
            continue
        part, index, sort = entry
        if not isinstance(part, Cons) or (sort[0] == "%" and type(part) is not Made):
            builder.leaf(to_string(part), index)
            continue
        if part in on_path or not isinstance(part.car, (Symbol, str, int)):
            builder.error(index, f"a {sort} is needed here, but this list is no tree")
            raise TermAbandoned
        name, (own, *tokens) = to_string(part.car), getattr(part, "indexes", (index,))
        builder.open(name, own)
        on_path[part] = None
        pending.append(None)
        sons, sorts = elements(part.cdr), signature.arguments[signature.numbers.get(name, 0)]
        for k in reversed(range(len(sons))):
            index = (tokens[k] if k < len(tokens) else None) or own
            pending.append((sons[k], index, sorts[k] if k < len(sorts) else "%"))
