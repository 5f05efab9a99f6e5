"""The evaluators of -O2 under FNC, ERN and fixpoint: what each asks of the engine."""

from fnc.generate.engine.building import Builder
from fnc.generate.engine.early import write_early_evaluator
from fnc.generate.engine.layout import Layout
from fnc.generate.engine.procedures import Storage
from fnc.generate.engine.writer import write_evaluator
from fnc.generate.output.marks import Located
from fnc.generate.output.module import Module
from fnc.generate.translation.solver_calls import write_solver
from fnc.generate.translation.tree_access import rule_site
from fnc.grammar.model import Grammar, Production
from fnc.grammar.predefined import NEEDING_NODES

_STORAGE = {"fnc": Storage.KEPT, "ern": Storage.MARKED, "fixpoint": Storage.SOLVED}


def write_compiled_evaluator(module: Module) -> None:
    """Adds the procedures and the visits of the module's method to it."""
    grammar, options, bodies = module.grammar, module.options, module.program.bodies
    promises = _passes_promises(module)
    selector = module.checked.selector if options.method == "fnc" or promises else None
    heirs = _heirs(module, is_linked=not selector)
    rules = {
        p: {rule.target: Located(bodies[rule], rule_site(p, rule)) for rule in p.rules}
        for p in grammar.productions
        if p not in heirs
    }
    inherited = {name for name in grammar.attributes if not grammar.is_synthesized(name)}
    storage = Storage.KEPT if promises else _STORAGE[options.method]
    storage = storage if options.stores else Storage.NONE
    results, families = grammar.results, _families(grammar, heirs)
    builder = Builder(grammar, rules, inherited, results, selector, storage, families)
    builder.all_attributes, builder.promises = options.keeps_everything, promises
    procedures = builder.build()
    if storage is Storage.SOLVED:
        write_solver(module)
    write_evaluator(Layout(module, heirs), procedures)
    if selector:
        write_early_evaluator(module)


def _passes_promises(module: Module) -> bool:
    """Tells whether ERN can do without links to fathers, and without marks against cycles.

    It can if the selector foresees each need, and nothing but the rules asks for an attribute.
    """
    if module.options.method != "ern" or module.options.keeps_everything:
        return False
    return module.checked.selector.strongly_non_circular


def _heirs(module: Module, is_linked: bool) -> dict[Production, int]:
    """Gives the productions that get no node, each with the son that stands in for it.

    They are the simple ones. Unless sons know their fathers, they are all whose rules only copy
    between the father and one son, such as `<P> = ( <E> )`.
    """
    grammar, options = module.grammar, module.options
    if is_linked or not options.skips_simple_productions:
        return dict.fromkeys(module.skipped, 1)
    nodes_are_read = any(use.attribute in NEEDING_NODES for use in grammar.predefined_uses)
    heirs = {}
    for production in grammar.productions:
        heir = grammar.only_heir(production)
        if len(production.sons) == 1 and all(rule.is_identity for rule in production.rules):
            heir = production.sons[0]  # which may have more attributes than its father
        if heir and not (nodes_are_read and production.right[1:]):
            heirs[production] = heir
    return heirs


def _families(grammar: Grammar, heirs: dict[Production, int]) -> dict[str, str]:
    """Gives each non-terminal the name of its family: those whose nodes may stand for it."""
    family = {symbol: symbol for symbol in grammar.productions_of}
    for production, heir in heirs.items():
        kept, merged = family[production.left], family[production.symbols[heir]]
        family = {symbol: kept if head == merged else head for symbol, head in family.items()}
    return family
