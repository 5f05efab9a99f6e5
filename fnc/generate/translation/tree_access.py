"""How generated code gets at the parts of a tree, whatever the shape of its nodes."""

from abc import ABC, abstractmethod
from collections.abc import Callable

from fnc.forms import Form, call
from fnc.generate.output.marks import Located, Raw, Site
from fnc.generate.output.module import Module
from fnc.grammar.model import Occurrence, Production, Rule, is_nonterminal
from fnc.grammar.predefined import PREDEFINED, Part
from fnc.lisp import core
from fnc.lisp.core import Expr


class TreeAccess(ABC):
    """Gives forms for a function in which `tree` is a node of the production.

    A position is that of a symbol in the production: 0 for the father, and from 1 for the sons.
    """

    module: Module

    @abstractmethod
    def node(self, production: Production, position: int) -> Form:
        """Gives the node of the non-terminal at a position."""

    @abstractmethod
    def text(self, production: Production, position: int) -> Expr:
        """Gives the text of the token at a position, as a Lisp symbol."""

    @abstractmethod
    def index(self, production: Production, position: int) -> Form:
        """Gives the source index of the symbol at a position."""

    @abstractmethod
    def field(self, production: Production, position: int) -> int:
        """Tells which item of `tree` holds the son at a position."""

    def end(self, production: Production, position: int) -> Form:
        """Gives the index just after the last token of the symbol at a position."""
        return call(self.module.support("end-index"), "tree", str(position))

    def predefined(self, production: Production, use: core.Predefined) -> Expr:
        """Gives the value of a predefined attribute, as its entry in the table says."""
        entry, position = PREDEFINED[use.attribute], use.position
        of_node = is_nonterminal(production.symbols[position]) and entry.of_nonterminal
        part, function = of_node or entry.of_terminal
        if part is Part.NOTHING:
            return core.nil()
        if part is Part.STRING:
            return core.builtin("to-string", self.text(production, position))
        if part is Part.TEXT:
            values = [self.text(production, position)]
        else:
            finders = {
                Part.NODE: [self.node],
                Part.INDEX: [self.index],
                Part.END: [self.end],
                Part.STRETCH: [self.index, self.end],
            }[part]
            values = [Raw(finder(production, position)) for finder in finders]
        self.module.tree.ends |= part in (Part.END, Part.STRETCH)
        return core.support(function, *values) if function else values[0]

    def owner(self, production: Production, position: int) -> int:
        """Tells where a message finds the place of the son at a position: see `Site.owner`."""
        return self.field(production, position)

    def placed(self, production: Production, rule: Located) -> Located:
        """Notes in a rule's site where the node is whose attribute it defines, for messages."""
        position = rule.site.position
        owner = self.owner(production, position) if position else 0
        return Located(rule.body, rule.site._replace(owner=owner))

    def rule_body(
        self, production: Production, rule: Rule, read: Callable[[Occurrence], Expr]
    ) -> Expr:
        """Gives a rule's right side, with each occurrence replaced by what `read` gives for it."""

        def replaced(use: core.Use | core.Predefined) -> Expr:
            if isinstance(use, core.Predefined):
                return self.predefined(production, use)
            return read(use.occurrence)

        body = core.substituted(self.module.program.bodies[rule], replaced)
        return self.placed(production, Located(body, rule_site(production, rule)))


def rule_site(production: Production, rule: Rule) -> Site:
    """Gives the site by which a failure in the rule's code names the rule."""
    subject = "" if production.is_glue(rule) else production.occurrence_text(rule.target)
    return Site("rule", subject, rule.place, rule.target.position)
