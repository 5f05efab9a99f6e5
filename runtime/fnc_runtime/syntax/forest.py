"""The trees of a run whose rules use references: the source's, and those of computed sons."""

from typing import Any

from fnc_runtime.context.run import Run
from fnc_runtime.data.cells import Cons, LispError, Node, cons, elements, from_items
from fnc_runtime.lisp.nodes import TreeNode
from fnc_runtime.support import SKIPPED_PRODUCTION, UNSET, SkippedPart
from fnc_runtime.syntax.front_end import FrontEnd
from fnc_runtime.syntax.reductions import CONTEXT, FATHER
from fnc_runtime.syntax.trees import field
from fnc_runtime.syntax.written_terms import Misfit, WrittenBuilder, as_term


class Forest:
    """Gives each node its one `TreeNode`, and builds computed sons."""

    def __init__(self, description: dict[str, Any], front_end: FrontEnd, run: Run, root: Any):
        self.run = run
        self.root = root
        self.walker: Any = None  # in a document: see walking.py
        self.owners: dict[TreeNode, TreeNode] = {}  # of the top nodes that `adopt` has built
        self._description = description
        self.attributes: dict[str, list[str]] = description["references"]["attributes"]  # by symbol
        self._front_end = front_end
        self._nodes: dict[int, TreeNode] = {}  # by the id of a tree, which each keeps alive

    def node_of(self, tree: Any) -> TreeNode:
        """Gives the value that stands for a tree's top node."""
        node = self._nodes.get(id(tree))
        if node is None:
            number = field(tree, 0)
            if number == SKIPPED_PRODUCTION:
                raise SkippedPart("this text was skipped")
            symbol = self._description["signature"][number - 1][1]
            production = self._description["references"]["productions"][number - 1]
            node = self._nodes[id(tree)] = TreeNode(self, tree, symbol, production, field(tree, 1))
        return node

    def end_of(self, node: TreeNode) -> int:
        """Gives the index after a node's last token; or its start, if no rule asks for ends."""
        noted = self.run.ends.get(id(node.tree)) if self.run.ends else None
        return noted[0] if noted else node.start

    def adopt(self, term: Any, owner: TreeNode) -> TreeNode:
        """Builds a made term at the owner's place, and gives the one son of its top node."""
        signature = self._front_end.written_signature
        builder = WrittenBuilder(signature, self._front_end.new_parser(self.run, False), self.run)
        whole = as_term(term, owner.start, self.end_of(owner))
        try:
            top = self.node_of(builder.built(whole))
        except Misfit as misfit:
            raise LispError(misfit.args[1]) from None
        self.owners[top] = owner
        return self.node_of(builder.last_son)

    def copy(self, root: Any) -> Any:
        """Gives a tree like this one, with no father and no attribute computed."""
        copy_node = self._copied_cell if isinstance(root, Cons) else self._copied_array
        pending: list[tuple[Any, Any]] = []
        whole = copy_node(root, None, pending)
        while pending:
            old, new = pending.pop()
            if self.run.ends is not None:
                self.run.ends[id(new)] = self.run.ends[id(old)]
            if isinstance(new, Cons):
                sons = elements(old.cdr.cdr.cdr)
                sons = [copy_node(s, new, pending) if type(s) is Node else s for s in sons]
                new.cdr.cdr.cdr = from_items(sons)
            else:
                for k, son in enumerate(new):
                    if isinstance(son, (list, tuple)) and not self._is_father(k):
                        new[k] = copy_node(son, new, pending)
        return whole

    def _is_father(self, position: int) -> bool:
        return position == FATHER and self._description["linked"]

    def _copied_cell(self, old: Any, father: Any, pending: list[tuple[Any, Any]]) -> Any:
        new = Node(old.car, cons(old.cdr.car, cons(None, None)))
        new.father, new.position = father, old.position
        pending.append((old, new))
        return new

    def _copied_array(self, old: Any, father: Any, pending: list[tuple[Any, Any]]) -> Any:
        linked, layouts = self._description["linked"], self._description["layouts"]
        kept = (CONTEXT + 1 if linked else 2) + (
            len(layouts[old[0] - 1]["fields"]) if old[0] else 0
        )
        new = [*old[:kept], *[UNSET] * (len(old) - kept)]
        if linked:
            new[FATHER] = father
        pending.append((old, new))
        return new
