"""The generated file while it is being written: its top-level names, forms and imports."""

from dataclasses import dataclass
from typing import Any

from fnc.checking import Checked
from fnc.forms import Form, Group, Marked, call, vector
from fnc.generate.output.hy_forms import setv
from fnc.generate.output.literals import string_literal
from fnc.generate.output.marks import AFRESH
from fnc.generate.output.names import Names, is_plain_symbol
from fnc.grammar.model import Production
from fnc.options import Options
from fnc_runtime.data.cells import Symbol
from fnc_runtime.lisp import BUILTINS


@dataclass
class TreeShape:
    """Tells the parser what trees to build for an evaluator."""

    linked: bool = False  # each son knows its father
    frees: bool = False  # each node counts its attributes, so that its subtree can be freed
    ends: bool = False  # the parser notes where each symbol ends
    layouts: list[dict[str, Any]] | None = None  # of each production's compact node; or cells


class Module:
    """Collects what a generator writes, and what that needs from the runtime."""

    def __init__(self, checked: Checked, options: Options) -> None:
        self.checked = checked
        self.grammar = checked.grammar
        self.program = checked.program
        self.options = options
        self.compiled = options.optimize == 2
        self.skipped: list[Production] = [
            p
            for p in self.grammar.productions
            if options.skips_simple_productions and self.grammar.is_simple(p)
        ]
        self.names = Names()
        self.forms: list[Form] = []
        self.tree = TreeShape()
        if options.references:
            asks = {"node-span", "node-text"} & self.program.names("builtin")
            self.tree.ends = options.documents or bool(asks)
        self.early: dict[str, Any] | None = None  # how to evaluate during the parse, if one can
        self.truth_of_functions: dict[str, bool] = {}
        self._library = {"intern"}
        self._support: set[str] = set()
        self._symbols: dict[str, str] = {}
        definitions = self.program.definitions
        for space, names in (
            ("import", [entry.name for entry in definitions.imports]),
            ("function", [function.name for function, _ in self.program.functions]),
            ("global", definitions.globals),
            ("record", definitions.records),
            ("attribute", self.grammar.attributes if options.references else ()),
        ):
            for name in names:
                self.top_level(space, name)

    def top_level(self, space: str, name: str) -> str:
        """Gives the Hy name of a core `Name`, and has it imported if it is the runtime's."""
        if space == "builtin":
            self._library.add(BUILTINS[name].hy_name)
            return BUILTINS[name].hy_name
        if space == "support":
            self._support.add(name)
            return name
        wanted = {"record": f"{name}-record", "global": f"*{name.strip('*')}*"}.get(space, name)
        return self.names.of((space, name), wanted)

    def call(self, builtin: str, *arguments: Form) -> Group:
        """Gives a call of a built-in function, by its Lisp name."""
        return call(self.top_level("builtin", builtin), *arguments)

    def support(self, name: str) -> str:
        """Gives a name of `fnc_runtime.support`, and has it imported."""
        return self.top_level("support", name)

    def symbol(self, symbol: Symbol | str) -> Form:
        """Gives a form whose value is this symbol, which is looked up only once."""
        name = str(symbol)
        if self.compiled:
            # No local can have this name, so a new symbol renames nothing.
            stem = (
                name
                if name.isascii() and name.isalnum()
                else f"_{name.encode('utf-8', 'surrogatepass').hex()}"
            )
            return self._symbols.setdefault(name, f"_symbol_{stem}")
        if all(map(is_plain_symbol, name.split("."))) and (name.count(".") < 1 or name[0] == "&"):
            return "'" + name
        return call("constant", call("intern", string_literal(name)))

    def own_name(self, wanted: str) -> str:
        """Gives a top-level name for the generator's own use.

        Ask for it before any rule is translated, or a local variable might hide it.
        """
        return self.names.of(("own", wanted), wanted)

    def write_import(self, runtime_module: str, *names: str) -> None:
        """Imports these names, as `own_name` gives them, from a module of the runtime."""
        members: list[Form] = []
        for name in names:
            members += [name] if self.own_name(name) == name else [name, ":as", self.own_name(name)]
        self.forms.append(call("import", f"fnc-runtime.{runtime_module}", vector(*members)))

    def with_methods(self, owner: str, made: Form, *methods: str) -> Form:
        """Gives the form that names an object of the runtime, and each of these methods of it."""
        name = self.own_name
        pairs = [form for m in methods for form in (name(m), call(".", name(owner), m))]
        return Marked(setv(name(owner), made, *pairs), AFRESH)

    def preamble(self) -> list[Form]:
        """Gives the forms that go first: they import and intern what the others have used."""
        forms: list[Form] = []
        if not self.compiled:
            forms.append(call("require", "fnc-runtime.macros", vector("caseq", "defun", "true?")))
        for module, names in (("lisp", self._library), ("support", self._support)):
            if names:
                forms.append(call("import", f"fnc-runtime.{module}", vector(*sorted(names))))
        symbols = sorted(self._symbols.items())
        pairs: list[Form] = [
            f for name, v in symbols for f in (v, call("intern", string_literal(name)))
        ]
        return [*forms, Group(["setv", *pairs], paired=True)] if pairs else forms
