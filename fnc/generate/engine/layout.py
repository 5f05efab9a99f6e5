"""The compact node of -O2 and of the coupling evaluators, which holds only what the code reads:

    (production, source index, [father, context,] field ..., slot ...)

A field is a son, a token's text or a source index, and is allotted when code first asks for it. A
slot holds a stored value. The context is one number for the father's production and the position
there. Nodes have it, and their father, only if the tree is linked.
"""

from collections.abc import Iterable
from typing import Any

from fnc.forms import Form, call
from fnc.generate.engine.procedures import Go, Home, Procedure
from fnc.generate.output.hy_forms import hy_dictionary, setv
from fnc.generate.output.marks import Interned, Raw, invoke
from fnc.generate.output.module import Module
from fnc.generate.translation.tree_access import TreeAccess
from fnc.grammar.model import Production, is_nonterminal
from fnc.lisp.core import Expr
from fnc_runtime.syntax.reductions import CONTEXT, FATHER


class Layout(TreeAccess):
    """Allots the fields and the slots of a module's nodes, and keeps its description up to date.

    `heirs` are the productions that get no node, each with the son that stands in for it.
    """

    unread_argument = "None"

    def __init__(self, module: Module, heirs: dict[Production, int]) -> None:
        self.module = module
        grammar = module.grammar
        # A first son begins where its father does, except in a term. So its index needs no field,
        # in a grammar that shows no sign of being meant for terms.
        self.first_son_leads = not grammar.abstract and not any(p.name for p in grammar.productions)
        self._heirs = heirs
        self._displaced = self._displaced_symbols()
        self._contexts: dict[Home, int] = {}
        self._closed: set[Production] = set()  # those whose slots have been given their numbers
        self._slots: dict[Procedure, int] = {}
        # As the runtime reads them. A field is k - 1 for a son or a text, and -k for an index.
        self._nodes: dict[Production, dict[str, Any]] = {
            production: {"fields": [], "slots": 0} for production in grammar.productions
        }
        module.tree.layouts = [
            {"same": heirs[p] - 1} if p in heirs else node for p, node in self._nodes.items()
        ]
        module.forms.append(setv(module.own_name("symbols"), call(module.support("SymbolCache"))))

    def _displaced_symbols(self) -> set[str]:
        """Gives the non-terminals whose text may begin before the node that stands for them."""
        displaced: set[str] = set()
        leading = int(self.first_son_leads)
        while True:
            heirs = self._heirs.items()
            found = {p.left for p, k in heirs if k > leading or p.symbols[k] in displaced}
            if found == displaced:
                return displaced
            displaced = found

    def link(self, homes: Iterable[Home]) -> None:
        """Has the sons at these places know their father. Call it before any field is asked for."""
        for production, position in sorted(homes, key=lambda home: (home[0].number, home[1])):
            self.module.tree.linked = True
            context = self._contexts[production, position] = len(self._contexts) + 1
            self._nodes[production].setdefault("sons", []).append([position - 1, context])

    def field(self, production: Production, position: int) -> int:
        return self._allotted(production, position - 1)

    def keep_all_sons(self) -> None:
        """Gives each non-terminal son a field, in order, so that the runtime can walk the tree."""
        for production in self._nodes:
            for position in () if production in self._heirs else production.sons:
                self.field(production, position)

    def index_field(self, production: Production, position: int) -> int:
        """Tells which item of `tree` holds the source index of the symbol at a position."""
        return self._allotted(production, -position)

    def _allotted(self, production: Production, content: int) -> int:
        fields: list[int] = self._nodes[production]["fields"]
        if content not in fields:
            assert production not in self._closed, "a new field would move the slots"
            fields.append(content)
        return self._first_field + fields.index(content)

    @property
    def _first_field(self) -> int:
        return CONTEXT + 1 if self.module.tree.linked else 2

    def node(self, production: Production, position: int) -> Form:
        return call("get", "tree", str(self.field(production, position))) if position else "tree"

    def text(self, production: Production, position: int) -> Expr:
        return Interned(Raw(self.node(production, position)))

    def index(self, production: Production, position: int) -> Form:
        symbol = production.symbols[position]
        if position == 0 or (position == 1 and self.first_son_leads):
            return call("get", "tree", "1")
        if is_nonterminal(symbol) and symbol not in self._displaced:
            return call("get", self.node(production, position), "1")
        return call("get", "tree", str(self.index_field(production, position)))

    def owner(self, production: Production, position: int) -> int:
        son = self.field(production, position)  # in any case: the solver is told of that node
        if production.symbols[position] in self._displaced:
            return -self.index_field(production, position)
        return son

    def add_slots(self, production: Production, count: int) -> None:
        """Gives the production's nodes that many more slots."""
        self._nodes[production]["slots"] += count

    def add_slot_for(self, procedure: Procedure) -> None:
        """Gives the procedure a slot of its own in its production's nodes."""
        self._slots[procedure] = self._nodes[procedure.production]["slots"]
        self.add_slots(procedure.production, 1)

    def slot(self, procedure: Procedure) -> tuple[list[Form], Form, Form]:
        """Gives the forms that put a stored value in `valeur`, its container, and its key there.

        Slots follow the fields, so call it only when every field has been asked for.
        """
        self._closed.add(procedure.production)
        fields = self._nodes[procedure.production]["fields"]
        key = str(self._first_field + len(fields) + self._slots[procedure])
        return [setv("valeur", call("get", "tree", key))], "tree", key

    def going(self, production: Production, go: Go, table: str, arguments: list[Expr]) -> Expr:
        """Gives the call of the procedure that a visit finds in its table."""
        if go.visit.up:
            father, context = (call("get", "tree", str(field)) for field in (FATHER, CONTEXT))
            return invoke(call("get", table, context), Raw(father), *arguments)
        node = self.node(production, go.position)
        return invoke(call("get", table, call("get", node, "0")), Raw(node), *arguments)

    def table(self, functions: dict[Home, str], up: bool) -> Form:
        """Gives the table in which `going` looks."""
        keys = [self._contexts[home] if up else home[0].number for home in functions]
        entries = hy_dictionary(zip(map(str, keys), functions.values(), strict=True))
        return call(self.module.support("dispatch-table"), entries)
