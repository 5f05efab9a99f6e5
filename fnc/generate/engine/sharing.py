"""How one production gets at each occurrence without computing it twice.

An occurrence that is fetched once is written in place. A use that is sure to come after
another reads a local variable. Only what is left gets a function and a slot in the node.
Nothing is computed earlier than the rules ask for it.
"""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field

from fnc.analysis.usage import DEEPEST, MANY
from fnc.generate.output.marks import Raw
from fnc.grammar.model import Occurrence
from fnc.lisp import core
from fnc.lisp.core import Expr, Variable
from fnc_runtime.data.cells import Cons

_TINY = 12  # core nodes: cheaper to write in each branch than to call


@dataclass(eq=False)
class Fetch(Expr):
    """Stands for a call of the production's own procedure for an occurrence, or its promise."""

    occurrence: Occurrence
    is_promised: bool = False


@dataclass
class Sharing:
    """Holds the body of each procedure of a production, and which of them must be stored."""

    bodies: dict[Occurrence, Expr]  # one for each function
    slots: list[Occurrence] = field(default_factory=list)


def share(
    entries: dict[Occurrence, Expr],
    order: list[Occurrence],
    definition: Callable[[Occurrence], Expr],
) -> Sharing:
    """Decides which occurrences get a procedure, and writes the others in place.

    The `entries` have one anyway, and are asked for from outside, once each. `order` puts users
    before what they use.
    """
    sharing = Sharing(dict(entries))
    bodies = sharing.bodies
    used = {function: set(occurrences_in(body)) for function, body in bodies.items()}
    depth: Counter[Occurrence] = Counter()  # how many definitions each is written inside

    def note_uses(value: Expr, users: list[Occurrence], level: int) -> None:
        for inner in occurrences_in(value):
            depth[inner] = max(depth[inner], level)
            for function in users:
                used[function].add(inner)

    for occurrence in order:
        users = [function for function in bodies if occurrence in used[function]]
        if not users:
            continue
        value = Fetch(occurrence) if occurrence in entries else definition(occurrence)
        if costs_nothing(value):
            for function in users:
                bodies[function] = _replaced(bodies[function], occurrence, value)
            note_uses(value, users, depth[occurrence])
            continue
        surveys = {function: _Walk(occurrence, value).over(bodies[function]) for function in users}
        written = sum(survey.written for survey in surveys.values())
        runs = sum(survey.runs for survey in surveys.values()) + (occurrence in entries)
        if runs > 1:
            sharing.slots.append(occurrence)
        bulky = depth[occurrence] > 2 * DEEPEST or (written > 1 and _size(value) > _TINY)
        if occurrence not in entries and (runs > 1 or bulky):
            bodies[occurrence], used[occurrence] = value, set(occurrences_in(value))
            value = Fetch(occurrence)
        # Python nests only 20 blocks, and a `try` is one.
        tries = any(isinstance(part, core.Catch) for part in core.walk(value))
        note_uses(value, users, depth[occurrence] + (3 if tries else 1))
        for function, survey in surveys.items():
            kept = Variable(occurrence.attribute[1:], assigned=True) if survey.reused else None
            if kept or value is not survey.value:
                survey = _Walk(occurrence, value, kept).over(bodies[function])
            bodies[function] = survey.result
    return sharing


def costs_nothing(expr: Expr) -> bool:
    """Tells whether an expression may as well be written out at each use."""
    if isinstance(expr, core.Constant):
        return not isinstance(expr.value, Cons)  # a quoted list must stay one object
    return isinstance(expr, (core.Use, core.Predefined, Raw))


def _size(expr: Expr) -> int:
    return sum(1 for _ in core.walk(expr))


def occurrences_in(expr: Expr) -> list[Occurrence]:
    """Gives the occurrences that an expression uses, each once, in the order of its text."""
    return list(dict.fromkeys(p.occurrence for p in core.walk(expr) if isinstance(p, core.Use)))


def _replaced(expr: Expr, occurrence: Occurrence, value: Expr) -> Expr:
    def replacement(part: core.Use | core.Predefined) -> Expr:
        return value if isinstance(part, core.Use) and part.occurrence == occurrence else part

    return core.substituted(expr, replacement)


class _Walk:
    """Goes through a body in order of evaluation, replacing one occurrence."""

    def __init__(self, occurrence: Occurrence, value: Expr, kept: Variable | None = None) -> None:
        self.occurrence = occurrence
        self.value = value
        self.kept = kept
        self.written = 0  # fetches in the text
        self.runs = 0  # fetches on the worst path
        self.reused = False
        self.result: Expr = value
        self._known = False  # whether every path to here has fetched it
        self._repeating = False

    def over(self, body: Expr) -> "_Walk":
        self.result = self._visit(body)
        return self

    def _visit(self, expr: Expr) -> Expr:
        match expr:
            case Raw() | core.Name() | core.Constant() | core.Local():
                return expr
            case core.Use(occurrence) if occurrence == self.occurrence:
                return self._use()
            case core.Cond():
                return self._branches(expr)
            case core.And([first, *rest]) | core.Or([first, *rest]):
                head, known = self._visit(first), self._known
                expr = type(expr)([head, *map(self._visit, rest)])
                self._known = known
                return expr
            case core.Loop() | core.Lambda() | core.Catch():
                known, repeating = self._known, self._repeating
                self._repeating |= not isinstance(expr, core.Catch)
                expr = core.rebuilt(expr, self._visit)
                self._known, self._repeating = known, repeating
                return expr
        return core.rebuilt(expr, self._visit)

    def _use(self) -> Expr:
        if self._known:
            self.reused = True
            return core.Local(self.kept) if self.kept else self.value
        self.written += 1
        self.runs += MANY if self._repeating else 1
        if self._repeating:
            return self.value
        self._known = True
        return core.Assign(core.Local(self.kept), self.value) if self.kept else self.value

    def _branches(self, expr: core.Cond) -> Expr:
        ends: list[tuple[bool, int]] = []
        clauses = []
        for test, body in expr.clauses:
            test = self._visit(test)
            if_false = (self._known, self.runs)
            clauses.append((test, self._visit(body)))
            ends.append((self._known, self.runs))
            self._known, self.runs = if_false
        otherwise = self._visit(expr.otherwise)
        ends.append((self._known, self.runs))
        self._known, self.runs = all(known for known, _ in ends), max(runs for _, runs in ends)
        return core.Cond(clauses, otherwise)
