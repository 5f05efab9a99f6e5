"""Functions that the parser calls as it reduces, for a grammar that needs no tree.

They are written beside the procedures, which serve whenever the runtime can't use these. A grammar
gets them if all of this holds:

- the same attributes are needed at every node of a symbol (`certainty.py`);
- its inherited ones follow from what has been read (`openings.py`);
- its rules keep to themselves (`confinement.py`), and share no data that they change.
"""

from collections import Counter
from contextlib import suppress
from typing import Any, NamedTuple

from fnc.analysis.certainty import Needs, certain_needs
from fnc.analysis.confinement import Confinement, confinement
from fnc.analysis.conversions import Conversion, conversion_in, token_conversions
from fnc.analysis.graphs import needed_first
from fnc.analysis.openings import Cell, Opening, Unknowable, openings, origin
from fnc.forms import Commented, Form, vector
from fnc.generate.engine.stack import Argument, Stack
from fnc.generate.output.hy_forms import setv
from fnc.generate.output.marks import Interned, Raw, Tupled
from fnc.generate.output.module import Module
from fnc.generate.output.names import python_name
from fnc.generate.translation.direct_calls import as_function, more_direct
from fnc.generate.translation.inlining import Inliner
from fnc.generate.translation.open_coding import TEXT_FUNCTIONS
from fnc.generate.translation.translator import Translator
from fnc.grammar.model import Occurrence, Production
from fnc.lisp import core
from fnc.lisp.core import Expr, Variable
from fnc.syntax.tables import columns
from fnc_runtime.syntax.reductions import END_INDEX, INDEX, INHERITED, VALUE


class _Step(NamedTuple):
    """Holds the code for a reduction or an opening, with the stack that it reads."""

    name: str
    comment: str
    body: Expr
    stack: Stack


def write_early_evaluator(module: Module) -> None:
    """Adds the functions and their description to the module, if its grammar allows that."""
    grammar, checked = module.grammar, module.checked
    if not checked.syntax or grammar.refinement or grammar.other_starts or not grammar.results:
        return
    needs = certain_needs(checked.selector, checked.program)
    # ERN evaluates an inherited attribute only if it is read, which is seldom certain.
    if not needs or (module.options.method == "ern" and any(needs.inherited.values())):
        return
    rules = [p.rule_for.get(each) for p, found in needs.occurrences.items() for each in found]
    confined = confinement([checked.program.bodies[r] for r in rules if r], checked.program)
    if not confined:
        return
    if not confined.changes or _shares_nothing(needs):
        with suppress(Unknowable):
            opened = openings(grammar, checked.program, needs, checked.syntax.rows)
            _Writer(module, needs).write(opened, confined)


def _shares_nothing(needs: Needs) -> bool:
    """Tells whether each value goes to one rule alone, which is in its node's father."""
    for production, occurrences in needs.occurrences.items():
        rules = [production.rule_for[each] for each in occurrences if each in production.rule_for]
        readers = Counter(used for rule in rules for used in rule.uses)
        if any(count > 1 or not used.position for used, count in readers.items()):
            return False
        if any(rule.target.position for rule in rules):
            return False
    return True


class _Writer:
    def __init__(self, module: Module, needs: Needs) -> None:
        self._module = module
        self._needs = needs
        self._bodies = module.checked.program.bodies  # in which no failure is held as a value
        needed = {name for names in needs.inherited.values() for name in names}
        self._handed_down = [name for name in module.grammar.attributes if name in needed]
        self._conversions = token_conversions(needs, module.checked.program)
        self._functions: list[Form] = ["None"]  # None gives its one argument as it is

    def write(self, opened: dict[Opening, list[Cell]], confined: Confinement) -> None:
        """Changes the module only once all the code has been found possible."""
        module, column = self._module, columns(self._module.grammar)
        reductions = [self._reduction(production) for production in module.grammar.productions]
        definitions = [self._opening(opening) for opening in opened]
        conversions = {column[t]: self._conversion(t, c) for t, c in self._conversions.items()}
        all_steps = [*reductions, *definitions, *conversions.values()]
        steps = [step for step in all_steps if isinstance(step, _Step)]
        self._inliner = Inliner(module.program, [step.body for step in steps])
        parts = {part for step in steps for part, _ in step.stack.parameters}
        name = module.own_name("early-functions")
        module.early = {
            "functions": python_name(name),
            "reductions": [self._reducing(each) for each in reductions],
            "definitions": [
                {**self._call(step), "cells": _by_state(cells, column)}
                for step, cells in zip(definitions, opened.values(), strict=True)
            ],
            "conversions": [[k, self._call(step)["function"]] for k, step in conversions.items()],
            "texts": sorted({column[text] for step in steps for text in step.stack.texts}),
            "places": INDEX in parts,
            "ends": END_INDEX in parts,
            "globals": sorted(python_name(module.top_level("global", g)) for g in confined.globals),
            "changes": sorted(confined.changes),
        }
        comment = "For a source that needs no tree, the parser calls these as it goes."
        module.forms.append(Commented(comment, setv(name, vector(*self._functions))))

    def _reduction(self, production: Production) -> _Step | int:
        """Gives the code for the father's attributes, or the offset of a son that has them."""
        stack = self._stack()
        names = self._needs.synthesized[production.left]
        if not names and production.right:
            return 0
        needed = self._needs.occurrences[production]
        graph = self._module.checked.selector.graph(production)
        own = [o for o in needed_first(graph) if o in needed and o in production.rule_for]
        variables = {each: Variable(each.attribute[1:]) for each in own if not each.position}

        def value(target: Occurrence) -> Expr:
            return self._rule(stack, production, target, variables)

        bindings = [(variable, value(target)) for target, variable in variables.items()]
        results = [Occurrence(name, 0) for name in names]
        for son in production.sons:
            copies = [production.rule_for[each].copied for each in results]
            alike = self._needs.synthesized[production.symbols[son]]
            if names and len(bindings) == len(names) and copies == [(a, son) for a in alike]:
                return son - 1
        if len(bindings) == 1:
            body = bindings[0][1]
        else:
            body = core.Let(bindings, _bundle([core.Local(variables[each]) for each in results]))
        name = f"reduce-{production.name or production.number}"
        return _Step(name, f"The attributes of {production}", body, stack)

    def _opening(self, opening: Opening) -> _Step:
        stack = self._stack()
        values = dict.fromkeys(self._handed_down, core.nil())
        for production, target in opening:
            stack.stand_before(target.position)
            if origin(production, target) == target:
                values[target.attribute] = self._rule(stack, production, target, {})
            else:
                values[target.attribute] = stack.attribute(production, target)
        body = _bundle(list(values.values()))
        all_copies = all(
            origin(production, target).attribute == target.attribute
            and origin(production, target) != target
            for production, target in opening
        )
        if all_copies and [part for part, _ in stack.parameters] == [INHERITED]:
            body = Raw(*stack.parameters.values())
        production, (_, position) = opening[0]
        comment = f"The inherited attributes of {production.symbol_text(position)} in {production}"
        return _Step(f"open-{production.name or production.number}", comment, body, stack)

    def _conversion(self, terminal: str, conversion: Conversion) -> _Step:
        stack, (function, attribute) = self._stack(), conversion
        production = next(p for p in self._module.grammar.productions if terminal in p.right)
        text = core.Predefined(attribute, production.symbols.index(terminal))
        body = core.Apply(core.Name("function", function), [stack.predefined(production, text)])
        return _Step(f"convert-{terminal}", f"What the rules make of {terminal}", body, stack)

    def _stack(self) -> Stack:
        return Stack(self._module, self._needs, self._handed_down)

    def _rule(
        self, stack: Stack, production: Production, target: Occurrence, own: dict[Any, Variable]
    ) -> Expr:
        def read(expr: Expr) -> Expr:
            if (found := conversion_in(expr)) and production.symbols[found[1]] in self._conversions:
                return stack.converted(production, found[1])
            if isinstance(expr, core.Predefined):
                return stack.predefined(production, expr)
            if not isinstance(expr, core.Use):
                return core.rebuilt(expr, read)
            source = origin(production, expr.occurrence)
            return core.Local(own[source]) if source in own else stack.attribute(production, source)

        return read(self._bodies[production.rule_for[target]])

    def _reducing(self, step: _Step | int) -> dict[str, Any]:
        if isinstance(step, int):
            return {"same": step}
        described = self._call(step)
        match described:
            case {"function": 0, "arguments": [(part, offset)]} if part == VALUE:
                return {"same": offset}
        return described

    def _call(self, step: _Step) -> dict[str, Any]:
        """Describes a step's call, and writes its function unless the library has it."""
        module, body = self._module, step.body
        by_name = {name: argument for argument, name in step.stack.parameters.items()}
        if passed := _passed(body, by_name):
            return {"function": 0, "arguments": [passed]}
        function = None
        if isinstance(body, core.Apply) and body.arguments:
            body = more_direct(body)
            arguments = [_passed(each, by_name, body) for each in body.arguments]
            function = as_function(body, module) if all(arguments) else None
        if function is None:
            arguments = list(step.stack.parameters)
            function = module.names.fresh(step.name)
            translator = Translator(module, function)
            value = translator.value(self._inliner.throughout(body))
            module.forms.append(Commented(step.comment, translator.define([*by_name], [value])))
        self._functions.append(function)
        return {"function": len(self._functions) - 1, "arguments": arguments}


def _bundle(values: list[Expr]) -> Expr:
    """Gives what the stack holds for these attributes."""
    if len(values) > 1:
        return core.Apply(Tupled(), values)
    return values[0] if values else core.nil()


def _passed(
    expr: Expr, parameters: dict[str, Argument], taker: core.Apply | None = None
) -> Argument | None:
    """Gives the argument that an expression is, as it stands or for the function that takes it."""
    match expr:
        case Raw(str(name)):
            return parameters.get(name)
        case core.Apply(core.Name("builtin", "to-string"), [Interned(text)]):
            return _passed(text, parameters)
        case Interned(text) if taker and core.builtin_called(taker) in TEXT_FUNCTIONS:
            return _passed(text, parameters)
    return None


def _by_state(cells: list[Cell], column: dict[str, int]) -> list[list[int]]:
    """Gives a row for each state: its number, and then the columns."""
    rows: dict[int, list[int]] = {}
    for state, terminal in cells:
        rows.setdefault(state, [state]).append(column[terminal])
    return list(rows.values())
