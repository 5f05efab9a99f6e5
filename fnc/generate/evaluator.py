"""Picks the generator for a method and a level."""

from fnc.checking import Checked
from fnc.generate.compiled import write_compiled_evaluator
from fnc.generate.ern import write_ern_evaluator
from fnc.generate.header import write_header
from fnc.generate.module import Module
from fnc.generate.report import write_report_evaluator
from fnc.options import Options

_GENERATORS = {"fnc": write_report_evaluator, "ern": write_ern_evaluator}


def evaluator_text(checked: Checked, options: Options) -> str:
    """The Hy file. The method is one that applies to the grammar, and not `auto`."""
    return evaluator_module(checked, options).text()


def evaluator_module(checked: Checked, options: Options) -> Module:
    module = Module(checked, options)
    write_header(module)
    (write_compiled_evaluator if module.compiled else _GENERATORS[options.method])(module)
    return module
