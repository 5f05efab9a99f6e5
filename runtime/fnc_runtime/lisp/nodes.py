"""Nodes of the tree as values, and the functions on them."""

from collections.abc import Callable
from typing import Any, Protocol

from fnc_runtime.context.run import Run, acts_on_the_run
from fnc_runtime.data.cells import Cons, LispError, cons, from_items, intern, wrong_type
from fnc_runtime.lisp.tables import table, table_put
from fnc_runtime.sources.messages import InputError


class _Walker(Protocol):
    """Is a `syntax.walking.Walker`."""

    attributes: dict[str, tuple[str, ...]]
    value: Callable[["TreeNode", str], Any]

    def sons(self, node: "TreeNode") -> "tuple[TreeNode, ...]": ...

    def father(self, node: "TreeNode") -> "TreeNode | None": ...


class TreeNode:
    """Stands for one node, and is the same object each time.

    `symbol` is its non-terminal, `production` the name or the number of its production, and `line`
    and `column` tell where it begins. A pickled one has only these. The node of a document has the
    other properties too, and `node["&type"]` computes an attribute.
    """

    __iter__ = None  # or Python would try `node[0]`

    def __init__(self, forest: Any, tree: Any, symbol: str, production: Any, start: int) -> None:
        self.forest = forest  # a `syntax.forest.Forest`
        self.tree = tree
        self.symbol = symbol
        self.production = production
        self.start = start
        self._place: tuple[int, int] | None = None

    @property
    def line(self) -> int:
        """Gives the line on which it begins."""
        return self._located()[0]

    @property
    def column(self) -> int:
        """Gives the column in which it begins."""
        return self._located()[1]

    @property
    def span(self) -> tuple[int, int]:
        """Gives its source index, and the index after its last token."""
        self._walker()
        return self.start, max(self.start, self.forest.end_of(self))

    @property
    def text(self) -> str:
        """Gives its text in the source."""
        self._walker()
        return node_text(self)

    @property
    def sons(self) -> "tuple[TreeNode, ...]":
        """Gives the nodes of its production's non-terminals, with each turn of a repetition."""
        return self._walker().sons(self)

    @property
    def father(self) -> "TreeNode | None":
        """Gives the node of which it is a son, or None for the root."""
        return self._walker().father(self)

    @property
    def attributes(self) -> tuple[str, ...]:
        """Gives the names of its attributes."""
        return self._walker().attributes[self.symbol]

    def __getitem__(self, attribute: str) -> Any:
        """Gives an attribute. It raises `KeyError` if there is none, or `RuleError` if it fails."""
        return self._walker().value(self, attribute)

    def _walker(self) -> _Walker:
        walker: _Walker | None = self.forest and self.forest.walker
        if walker is None:
            raise InputError(f"error: {self} is not the node of a document; see Evaluator.open")
        return walker

    def _located(self) -> tuple[int, int]:
        self._place = self._place or self.forest.run.source.locate(self.start)
        return self._place

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_place": self._located(), "forest": None, "tree": None}

    def __repr__(self) -> str:
        return f"#<{self.symbol.strip('<>')} {self.line}:{self.column}>"


def _living(value: Any) -> TreeNode:
    if type(value) is not TreeNode:
        raise wrong_type(value, "a node")
    if value.forest is None:
        raise LispError(f"{value} has been pickled, and has lost its tree")
    return value


@acts_on_the_run
def node_of(run: Run, tree: Any) -> TreeNode:
    """Gives the value that stands for a node of the run's tree."""
    node: TreeNode = run.forest.node_of(tree)
    return node


def referent(node: Any, attribute: Any) -> Any:
    """Gives the tree that a node stands for, or fails unless it has the attribute."""
    if type(node) is not TreeNode or node.forest is None:
        _living(node)
    if attribute.name not in node.forest.attributes[node.symbol]:
        raise LispError(f"{node} has no attribute {attribute.name}")
    return node.tree


def node_p(value: Any) -> Any:
    """Tells whether a value is a node."""
    return True if type(value) is TreeNode else None


def as_node(value: Any) -> Any:
    """Gives a node or nil as it is, and fails for anything else."""
    return None if value is None or value is False else _living(value)


def node_symbol(node: Any) -> Any:
    """Gives a node's non-terminal, as a symbol with its brackets."""
    return intern(_living(node).symbol)


def node_production(node: Any) -> Any:
    """Gives the name of a node's production, as a symbol; or its number, if it has no name."""
    production = _living(node).production
    return intern(production) if isinstance(production, str) else production


def node_span(node: Any) -> Cons:
    """Gives the pair of a node's source index and its end index."""
    return cons(_living(node).start, node.forest.end_of(node))


def node_text(node: Any) -> str:
    """Gives a node's text in the source."""
    text: str = _living(node).forest.run.source.text
    return text[node.start - 1 : node.forest.end_of(node) - 1]


def node_root(node: Any) -> Any:
    """Gives the root of the source's tree, from any node."""
    return _living(node).forest.node_of(node.forest.root)


def node_owner(node: Any) -> Any:
    """Gives the node for which `adopt` built this one, or nil."""
    return _living(node).forest.owners.get(node)


def adopt(term: Any, owner: Any) -> Any:
    """Builds a term of the owner's own grammar, and gives the one son of its top node."""
    return _living(owner).forest.adopt(term, owner)


def survey(offers: Any) -> Any:
    """Takes a tree of lists of contributions, and gives a table of the list for each node.

    A contribution is a Python list of a value and its node, or of a value alone. That one is for
    the nearest node that stands at the head of a list around it.
    """
    found: dict[TreeNode, list[Any]] = {}
    pending: list[tuple[Any, Any]] = [(offers, None)]
    while pending:
        part, nearest = pending.pop()
        if isinstance(part, Cons):
            nearest = part.car if type(part.car) is TreeNode else nearest
            pending += [(part.cdr, nearest), (part.car, nearest)]
        elif type(part) is list and (aim := part[1] if part[1:] else nearest):
            found.setdefault(aim, []).append(part[0])
    result = table()
    for aim, values in found.items():
        result = table_put(result, aim, from_items(values))
    return result
