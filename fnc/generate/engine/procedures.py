"""The form that every compiled evaluator has just before it becomes Hy.

A procedure computes one value at a node of one production. Its body is a core expression in which
no occurrence is left. In their place it calls another procedure of the same node (`Do`), or makes
a visit (`Go`), which finds the procedure by the production of the node that it comes to.

A visit down goes to a son, and may pass inherited attributes as arguments, as FNC does. Under ERN
such an argument is a promise, which is computed when it is first read. Where the arguments can't be
foreseen, a visit up asks the father for an attribute. In a visit sequence, one visit may bring
several attributes and give several back.
"""

from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

from fnc.generate.output.marks import Raw
from fnc.grammar.model import Grammar, Occurrence, Production
from fnc.lisp import core
from fnc.lisp.core import Expr


class Visit(NamedTuple):
    """Asks for one attribute. Through couplings, its path has one attribute of each grammar."""

    path: tuple[str, ...]
    up: bool
    parameters: tuple[str, ...] = ()

    def __str__(self) -> str:
        return "&" + ".".join(name[1:] for name in self.path)


class Storage(Enum):
    """Says what becomes of a procedure's value."""

    NONE = auto()  # it is computed at each call, and there is usually only one
    KEPT = auto()  # it is computed once, and kept in a slot of the node
    MARKED = auto()  # the same, and meanwhile the slot holds a mark, so that a cycle is seen
    SOLVED = auto()  # the fixpoint solver fills the slot, perhaps several times


@dataclass(eq=False)
class Procedure:
    """Holds the code that computes `target` at the nodes of one production."""

    production: Production
    target: Occurrence
    subject: str  # the same in words, for a comment
    parameters: tuple[str, ...]
    body: Expr = field(default_factory=core.nil)
    storage: Storage = Storage.NONE
    counted: bool = False  # whether `--stats` counts it as a rule


@dataclass(eq=False)
class Go(Expr):
    """Visits the son at a position, this node, or the father. It is the function of an `Apply`."""

    visit: Visit
    position: int


@dataclass(eq=False)
class Do(Expr):
    """Calls another procedure of this node. It is the function of an `Apply`."""

    procedure: Procedure
    is_promised: bool = False  # the call is only prepared, and `support.kept_promise` makes it


@dataclass(eq=False)
class Parameter(Raw):
    """Reads the parameter for the attribute `form`.

    With none, it is an argument that nothing reads.
    """

    form: str = ""
    is_promise: bool = False  # it holds one, whose value is wanted


@dataclass(eq=False)
class OfLedger(Raw):
    """Stands for the method `form` of the runtime's ledger. It is the function of an `Apply`."""

    form: str


Home = tuple[Production, int]  # for a visit up, with the position that it comes from; else with 0


@dataclass
class Procedures:
    """Holds a whole evaluator."""

    grammar: Grammar
    clauses: dict[Visit, dict[Home, Procedure]] = field(default_factory=dict)  # what visits run
    roots: dict[str, Expr] = field(default_factory=dict)  # the results, for a `tree` at the root
    # Under `--all`: each attribute, for a `tree` that has it.
    attributes: dict[str, Expr] = field(default_factory=dict)
    # For visit sequences: the attributes that each visit gives back.
    yielded: dict[Visit, tuple[str, ...]] = field(default_factory=dict)
    by_target: dict[tuple[Production, Occurrence], Procedure] = field(default_factory=dict)

    def reached(self, starts: list[Expr]) -> tuple[list[Visit], list[Procedure]]:
        """Gives all the visits and the procedures that these expressions may lead to."""
        visits: dict[Visit, None] = {}
        procedures: dict[Procedure, None] = {}
        pending = list(starts)
        for part in (part for expr in pending for part in core.walk(expr)):
            called = [part.procedure] if isinstance(part, Do) else []
            if isinstance(part, Go) and part.visit not in visits:
                visits[part.visit] = None
                called += self.clauses.get(part.visit, {}).values()
            for procedure in called:
                if procedure not in procedures:
                    procedures[procedure] = None
                    pending.append(procedure.body)
        return list(visits), sorted(procedures, key=lambda each: each.production.number)
