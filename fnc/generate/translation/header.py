"""The header's functions, and `initialize`, which runs its other forms before each source."""

from dataclasses import replace

from fnc.forms import Form, Marked, call, vector
from fnc.generate.output.hy_forms import setv
from fnc.generate.output.literals import string_literal
from fnc.generate.output.marks import AFRESH, Located, Raw, Site
from fnc.generate.output.module import Module
from fnc.generate.translation.inlining import Inliner
from fnc.generate.translation.translator import Translator
from fnc.lisp import core
from fnc.lisp.core import Expr
from fnc.lisp.definitions import Import


def write_header(module: Module) -> None:
    """Adds the header's imports, records and functions to the module, and `initialize`."""
    program = module.program
    for entry in program.definitions.imports:
        imported = Marked(_import(module, entry), Site("header", "the header", entry.place))
        # A module's member may have been given another value since the last source.
        module.forms.append(Marked(imported, AFRESH) if entry.member else imported)
    for name, fields in program.definitions.records.items():
        made = call(module.support("record-type"), *map(string_literal, [name, *fields]))
        module.forms.append(setv(module.top_level("record", name), made))
    inliner = module.compiled and Inliner(program, [code for _, code in program.functions])
    for function, code in program.functions:
        if inliner:
            code = replace(code, body=inliner.throughout(code.body))
        translator = Translator(module, module.top_level("function", function.name))
        module.forms.append(
            translator.define_lambda(code, Site("header", function.name, function.place))
        )
    if program.initial_forms:
        translator = Translator(module, "initialize")
        unset = dict(program.definitions.written_names)
        body = [
            translator.value(Located(_settable(expr, unset), Site("header", "the header", place)))
            for place, expr in program.initial_forms
        ]
        module.forms.append(translator.define([vector("_variables", "{}")], body))


def _settable(expr: Expr, unset: dict[str, str]) -> Expr:
    """Has the first assignment to each global take the caller's value, if there is one."""
    match expr:
        case core.Progn(parts):
            return core.Progn([_settable(part, unset) for part in parts])
        case core.Assign(core.Name(_, name) as target, value) if name in unset:
            written = string_literal(unset.pop(name))
            given = Raw(call("in", written, "_variables"))
            taken = Raw(call("get", "_variables", written))
            return core.Assign(target, core.Cond([(given, taken)], value))
    return expr


def _import(module: Module, entry: Import) -> Form:
    name = module.top_level("import", entry.name)
    if entry.member:
        renamed = [] if name == entry.member else [":as", name]
        return call("import", entry.module, vector(entry.member, *renamed))
    package = entry.module.partition(".")[0]
    if not entry.whole_package or (package == entry.module and name != package):
        return call("import", entry.module, ":as", name)
    if name == package:
        return call("import", entry.module)
    return setv(name, call("__import__", string_literal(entry.module)))
