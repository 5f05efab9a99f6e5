"""Where an LR parser can know the inherited attributes of a non-terminal before it reads it.

An *opening* is a cell of the parser's table at which some non-terminals begin: it shifts their
first token, or reduces an empty production. The parser doesn't yet know which of them it is
reading. So each inherited attribute must have one definition there, which those that begin with
another only copy. Jones and Madsen call such grammars LR-attributed.
"""

from collections.abc import Container, Hashable, Iterator
from typing import NamedTuple

from fnc.analysis.certainty import Needs
from fnc.grammar.model import Grammar, Occurrence, Production
from fnc.lisp import core
from fnc.lisp.program import LispProgram
from fnc.syntax.conflicts import Row
from fnc.syntax.lalr import END_OF_TEXT, Item
from fnc_runtime.data.cells import Cons


class Definition(NamedTuple):
    """Names the rule for an inherited attribute of the son that the parser is about to read."""

    production: Production
    target: Occurrence


Opening = tuple[Definition, ...]  # of each attribute that is needed there
Cell = tuple[int, str]  # a state and a terminal


class Unknowable(Exception):
    """Is raised when the parser would need a value that what it has read doesn't give it."""


def origin(production: Production, occurrence: Occurrence) -> Occurrence:
    """Gives the occurrence of which a son's inherited attribute is only a copy, or else itself."""
    while occurrence.position and (rule := production.rule_for.get(occurrence)) and rule.copied:
        occurrence = rule.copied
    return occurrence


def openings(
    grammar: Grammar, program: LispProgram, needs: Needs, rows: list[Row]
) -> dict[Opening, list[Cell]]:
    """Gives the definitions that the parser must evaluate, with the cells at which it must.

    It raises `Unknowable` if a cell has two for one attribute, or one that may not be needed.
    """
    found: dict[Opening, list[Cell]] = {}
    if any(needs.inherited.values()):
        finder = _Finder(grammar, program, needs)
        for state, items in finder.states(rows):
            for terminal, action in rows[state].items():
                if opening := finder.opening(items, terminal, action):
                    found.setdefault(opening, []).append((state, terminal))
    return found


class _Finder:
    def __init__(self, grammar: Grammar, program: LispProgram, needs: Needs) -> None:
        self._grammar = grammar
        self._program = program
        self._needs = needs
        self._right_sides = [(grammar.start, END_OF_TEXT), *(p.right for p in grammar.productions)]

    def states(self, rows: list[Row]) -> Iterator[tuple[int, dict[str, list[Item]]]]:
        """Gives each state with its items, grouped by the symbol after the dot."""
        kernels: dict[int, list[Item]] = {0: [(0, 0)]}
        pending = [0]
        for state in pending:
            items, before = list(kernels[state]), dict[str, list[Item]]()
            for number, dot in items:
                for symbol in self._right_sides[number][dot : dot + 1]:
                    if symbol not in before:
                        opened = self._grammar.productions_of.get(symbol, ())
                        items += [(production.number, 0) for production in opened]
                    before.setdefault(symbol, []).append((number, dot))
            for symbol, target in rows[state].items():
                if target > 0 and target not in kernels:
                    kernels[target] = [(number, dot + 1) for number, dot in before[symbol]]
                    pending.append(target)
            yield state, before

    def opening(self, before: dict[str, list[Item]], symbol: str, action: int) -> Opening:
        """Gives the definitions for one cell of a state that has these items."""
        if symbol in self._grammar.productions_of or not action:
            return ()
        if action < 0 and self._right_sides[-action]:
            return ()
        firsts = before[symbol] if action > 0 else [(-action, 0)]
        live = self._enclosing(firsts, before)
        opening = []
        for name in self._grammar.attributes:
            defining = {item: each for item in live if (each := self._definition(item, name))}
            if not defining:
                continue
            if len(set(map(self._meaning, defining.values()))) > 1:
                raise Unknowable
            definition = next(iter(defining.values()))
            others = self._enclosing(firsts, before, stops=defining)
            may_be_unneeded = any(
                (dot or not number) and (number, dot) not in defining for number, dot in others
            )
            if may_be_unneeded and not isinstance(self._body(definition), core.Use):
                raise Unknowable
            opening.append(definition)
        return tuple(opening)

    def _enclosing(
        self, firsts: list[Item], before: dict[str, list[Item]], stops: Container[Item] = ()
    ) -> list[Item]:
        """Gives these items, and those of the state that wait for their left sides, and so on."""
        items, reached = list(firsts), set()
        for number, dot in items:
            left = self._grammar.productions[number - 1].left
            if number and not dot and (number, dot) not in stops and left not in reached:
                reached.add(left)
                items += before[left]
        return items

    def _definition(self, item: Item, name: str) -> Definition | None:
        """Gives the item's rule for the attribute, unless a first son only takes its father's."""
        number, dot = item
        following = self._right_sides[number][dot:]
        if not following or name not in self._needs.inherited.get(following[0], ()):
            return None
        if not number:
            raise Unknowable
        production, target = self._grammar.productions[number - 1], Occurrence(name, dot + 1)
        if not dot and origin(production, target) == (name, 0):
            return None
        return Definition(production, target)

    def _body(self, definition: Definition) -> core.Expr:
        production, target = definition
        if (source := origin(production, target)) != target:
            return core.Use(source)
        return self._program.bodies[production.rule_for[target]]

    def _meaning(self, definition: Definition) -> Hashable:
        """Gives a value that is the same for two rules only if they compute the same."""
        production, (_, position) = definition
        meaning: list[Hashable] = []
        for part in core.walk(self._body(definition)):
            match part:
                case core.Use(occurrence):
                    name, place = origin(production, occurrence)
                    is_result = not place and self._grammar.is_synthesized(name)
                    meaning.append((name, max(place, 1) - position, is_result))
                case core.Predefined(name, place):
                    meaning.append((name, place - position, not place))
                case core.Constant(value) if not isinstance(value, Cons):
                    meaning.append((type(value).__name__, repr(value)))
                case core.Name(space, name):
                    meaning.append((space, name))
                case core.Apply(_, arguments, _, keywords):
                    meaning.append((len(arguments), keywords))
                case _:
                    meaning.append(part)
        return tuple(meaning)
