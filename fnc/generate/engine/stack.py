"""How code that runs during the parse gets at what the parser has read: as its arguments."""

from fnc.analysis.certainty import Needs
from fnc.analysis.openings import Unknowable, origin
from fnc.forms import Form, call
from fnc.generate.output.hy_forms import joined
from fnc.generate.output.marks import Interned, Raw
from fnc.generate.output.module import Module
from fnc.generate.translation.tree_access import TreeAccess
from fnc.grammar.model import Occurrence, Production
from fnc.grammar.predefined import OF_REPAIRS, PREDEFINED
from fnc.lisp import core
from fnc.lisp.core import Expr
from fnc_runtime.syntax.reductions import END_INDEX, INDEX, INHERITED, VALUE

Argument = tuple[int, int]  # a part of an entry of the parser's stack, and that entry's offset

_PART_NAMES = {VALUE: "son", INDEX: "index", END_INDEX: "end", INHERITED: "given"}
_OF_THE_TEXT = (None, "make-span", "text-between")  # the functions that need no finished parse


class Stack(TreeAccess):
    """Collects the parameters of one function, and raises `Unknowable` for what it can't be given.

    `handed_down` lists the grammar's needed inherited attributes. The stack holds one attribute as
    it is, and several as a tuple.
    """

    def __init__(self, module: Module, needs: Needs, handed_down: list[str]) -> None:
        self.module = module
        self.parameters: dict[Argument, str] = {}
        self.texts: set[str] = set()  # the terminals whose texts it reads
        self._needs = needs
        self._handed_down = handed_down
        self._next_son: int | None = None

    def stand_before(self, position: int) -> None:
        """Has only the symbols before this position read. Offsets then count from the top."""
        self._next_son = position

    def attribute(self, production: Production, occurrence: Occurrence) -> Expr:
        """Gives a son's synthesized attribute, or an inherited one that has been handed down."""
        name, position = origin(production, occurrence)
        symbol = production.symbols[position]
        if position and name in self._needs.synthesized[symbol]:
            part, names = VALUE, self._needs.synthesized[symbol]
        elif name in self._needs.inherited[symbol]:
            part, names = INHERITED, self._handed_down
        else:
            raise Unknowable
        held = self._parameter(part, position)
        return Raw(call("get", held, str(names.index(name))) if names[1:] else held)

    def predefined(self, production: Production, use: core.Predefined) -> Expr:
        if use.attribute in OF_REPAIRS:  # at a syntax error, a tree is built
            return core.nil()
        if PREDEFINED[use.attribute].of_terminal.function not in _OF_THE_TEXT:
            raise Unknowable
        return super().predefined(production, use)

    def text(self, production: Production, position: int) -> Expr:
        self.texts.add(production.symbols[position])
        return Interned(Raw(self._parameter(VALUE, position)))

    def converted(self, production: Production, position: int) -> Expr:
        """Gives what the parser has made of a token's text, for a terminal that it converts."""
        self.texts.add(production.symbols[position])
        return Raw(self._parameter(VALUE, position))

    def index(self, production: Production, position: int) -> Form:
        return self._parameter(INDEX, position)

    def end(self, production: Production, position: int) -> Form:
        """The stack has 0 for the end of a symbol with no text, which ends where it begins."""
        if self._next_son and not position:
            raise Unknowable
        sons = [position] if position else range(len(production.right), 0, -1)
        ends = [self._parameter(END_INDEX, son) for son in sons]
        return joined("or", [*ends, self.index(production, position)])

    def node(self, production: Production, position: int) -> Form:
        raise Unknowable

    def field(self, production: Production, position: int) -> int:
        raise Unknowable

    def _parameter(self, part: int, position: int) -> str:
        """The father begins with its first son, and has the inherited attributes stored there."""
        position = max(position, 1)
        if self._next_son and position >= self._next_son:
            raise Unknowable
        offset = position - 1 - (part == INHERITED) - (self._next_son - 2 if self._next_son else 0)
        # No Lisp variable gets a name that starts with an underscore.
        name = f"_{_PART_NAMES[part]}-{len(self.parameters) + 1}"
        return self.parameters.setdefault((part, offset), name)
