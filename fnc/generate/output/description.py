"""The text of a finished module: its forms, then the description that the runtime reads."""

import json
import os
from collections.abc import Iterable
from functools import cache, partial
from typing import Any

from fnc.analysis.functions import keeps_functions, may_recurse, read_unset
from fnc.forms import Printer, comment_line
from fnc.generate.output.marks import AFRESH, PROBE, Site
from fnc.generate.output.module import Module
from fnc.generate.output.names import python_name
from fnc.lisp.definitions import Function, RecordFunction
from fnc.lisp.program import LispProgram
from fnc.syntax.tables import refinement_description
from fnc_runtime.lisp.records import slot_name
from fnc_runtime.loading.program import DESCRIPTION_CLOSING, DESCRIPTION_OPENING, FORMAT, SIGNATURE

_compact = json.JSONEncoder(separators=(",", ":")).encode


def module_text(module: Module, borrowed: Iterable[LispProgram] = (), **more: Any) -> str:
    """Gives the whole file. `more` are further keys for its description.

    `borrowed` is the Lisp of other grammars whose rules the module runs.
    """
    programs = [module.program, *borrowed]
    home, name = os.path.split(module.grammar.sources[0].name)
    printer = Printer()
    printer.write(SIGNATURE + comment_line(f"from {name}, with {module.options}", ""))
    for form in [*module.preamble(), *module.forms]:
        printer.newline()
        printer.newline()
        printer.form(form)
    described = _description(module, name) | _marked_places(printer, home)
    has_closures = any(map(keeps_functions, programs))
    described["may_recurse"] = has_closures or any(map(may_recurse, programs))
    if not has_closures:  # a closure would need the name space for good
        described["afresh"] = sorted(mark[0] for mark in printer.marks if mark[4] == AFRESH)
    if module.options.all_attributes:
        described["all_attributes"] = True
    described |= more
    description = _json(described, 0).replace("]json]", "\\u005djson]")
    note = ";; For the runtime: scanner, parser, and where each piece of code came from.\n"
    return f"{printer.text()}\n\n{note}{DESCRIPTION_OPENING}{description}{DESCRIPTION_CLOSING}"


def _description(module: Module, name: str) -> dict[str, Any]:
    grammar, syntax, definitions = module.grammar, module.checked.syntax, module.program.definitions
    return {
        "format": FORMAT,
        "grammar": name,
        "method": module.options.method,
        "roots": grammar.results,
        **vars(module.tree),
        "signature": [[p.name, *p.symbols] for p in grammar.productions],
        "simple": [production.number for production in module.skipped],
        "scanner": syntax and syntax.scanner,
        "parser": syntax and syntax.parser_description(grammar, module.skipped),
        **refinement_description(grammar),
        **({"early": module.early} if module.early else {}),
        **_starts(module),
        **_references(module),
        **({"written": grammar.written_syntax} if grammar.written_syntax else {}),
        "functions": {
            f.name: python_name(module.top_level("function", f.name))
            for f in definitions.functions.values()
            if isinstance(f, Function) and not f.is_macro
        },
        "globals": {python_name(module.top_level("global", n)): n for n in definitions.globals},
        "unset": [python_name(module.top_level("global", n)) for n in read_unset(module.program)],
        "variables": list(dict.fromkeys(definitions.written_names.values())),
        "record_slots": {
            slot_name(f.record, f.field): accessor
            for accessor, f in definitions.functions.items()
            if isinstance(f, RecordFunction) and f.operation == "get"
        },
    }


def _references(module: Module) -> dict[str, Any]:
    """Gives what the runtime must know of a node that is a value."""
    grammar = module.grammar
    if not module.options.references:
        return {}
    written = (grammar.as_written or grammar).productions
    numbers = [p.wording.number if p.wording else p.number for p in grammar.productions]
    names = {production.number: production.name for production in written}
    attributes = {symbol: grammar.attributes_of(symbol) for symbol in grammar.productions_of}
    known = {"productions": [names.get(n) or n for n in numbers], "attributes": attributes}
    if module.options.documents:
        known["functions"] = {
            name: python_name(module.top_level("attribute", name)) for name in grammar.attributes
        }
    return {"references": known}


def _starts(module: Module) -> dict[str, Any]:
    """Gives what tells the start symbol, or each of them, where it isn't the first production's."""
    grammar, starts = module.grammar, {}
    if not grammar.starts[1:]:
        return {"start": grammar.root} if grammar.root else {}
    for production in grammar.productions_of[grammar.start]:
        [symbol] = production.right
        own: dict[str, Any] = {"production": production.number}
        own["roots"] = grammar.starting_at(symbol).results
        if syntax := module.checked.other_syntaxes.get(symbol):
            own["parser"] = {"states": syntax.parser_description(grammar, [])["states"]}
        starts[symbol] = own
    return {"starts": starts}


def _marked_places(printer: Printer, home: str) -> dict[str, Any]:
    """A grammar's file is named from its own folder, so that no working directory shows."""
    named = cache(partial(os.path.relpath, start=home or "."))
    sites = []
    for *span, site in reversed(printer.marks):  # of two that start together, the outer first
        if isinstance(site, Site):
            origin = f"{named(site.place.source.name).replace(os.sep, '/')}:{site.place.line}"
            sites.append([*span, site.kind, site.subject, origin, site.owner])
    return {"probes": sorted(m[:2] for m in printer.marks if m[4] == PROBE), "sites": sites}


def _json(value: Any, depth: int) -> str:
    """JSON with a line for each entry of a large part."""
    flat = _compact(value)
    indent = "\n" + " " * (depth + 1)
    if len(flat) > 90 and isinstance(value, dict) and depth < 3:
        entries = [f"{json.dumps(key)}: {_json(part, depth + 1)}" for key, part in value.items()]
        return "{" + ",".join(indent + entry for entry in entries) + "}"
    if len(flat) > 90 and isinstance(value, list) and not isinstance(value[0], (int, str)):
        return "[" + ",".join(indent + _compact(row) for row in value) + "]"
    return flat
