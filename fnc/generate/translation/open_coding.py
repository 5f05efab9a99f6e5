"""At -O2, Python's own operators in place of calls to the library."""

import re

from fnc.forms import Form, Group, call, vector
from fnc.generate.output.hy_forms import joined
from fnc.generate.output.marks import Located, Site
from fnc.generate.output.module import Module
from fnc.lisp import core
from fnc.lisp.core import Expr
from fnc_runtime.data.cells import Symbol

OPERATORS = {"plus": "+", "+": "+", "times": "*", "*": "*", "difference": "-", "-": "-"}
_ACCESSOR = re.compile("c[ad]{2,4}r")
_BITWISE = {"logand": "&", "logior": "|", "logxor": "^"}
_STEPS = {"1+": "+", "add1": "+", "1-": "-", "sub1": "-"}
_COMPARISONS = {
    "lessp": "<",
    "greaterp": ">",
    **{name: name for name in ("=", "<", ">", "<=", ">=")},
}
_SIGNS = {"zerop": "=", "plusp": ">", "minusp": "<"}

_PREDICATES = {*_COMPARISONS, *_SIGNS, *"eq equal not null atom consp stringp".split()}

# They take only the name of a symbol, so a token's text needn't be interned for them.
TEXT_FUNCTIONS = frozenset(
    "to-string to-number catenate stringlength string-downcase string-upcase char-code".split()
)
_GIVE_STRINGS = frozenset("to-string catenate substr string-downcase string-upcase".split())


def is_string(expr: Expr) -> bool:
    """Tells whether an expression's value is sure to be a string."""
    return core.builtin_called(expr) in _GIVE_STRINGS


def is_predicate(expr: Expr) -> bool:
    """Tells whether an expression's value is sure to be t or nil."""
    match expr:
        case core.And(parts):
            return is_predicate(parts[-1])
        case core.Or(parts):
            return all(map(is_predicate, parts))
        case core.Let(_, body) | Located(body, Site("header")):
            return is_predicate(body)
    return core.builtin_called(expr) in _PREDICATES


def open_value(name: str, forms: list[Form], module: Module, strings: set[str]) -> Form | None:
    """Gives a quicker form for a call of a built-in, or None.

    `strings` are the variables that are sure to hold a string.
    """
    if name in OPERATORS and len(forms) >= 2:
        return call(OPERATORS[name], *forms)
    if name in _BITWISE:
        return call(_BITWISE[name], *forms)
    if name in _STEPS:
        return call(_STEPS[name], forms[0], "1")
    if name in ("minus", "-") and len(forms) == 1:
        return call("-", forms[0])
    if name == "list" and 2 <= len(forms) <= 5:
        return call(module.support("list-few"), *forms)
    if name in ("cons", "ncons", "list", "list*") and len(forms) <= 2:
        *items, made = forms if name in ("cons", "list*") else [*forms, "None"]
        for item in reversed(items):
            made = module.call("cons", item, made)
        return made
    if _ACCESSOR.fullmatch(name):
        [made] = forms
        for letter in reversed(name[1:-1]):
            made = module.call(f"c{letter}r", made)
        return made
    if name == "catenate":
        return _joined_text(forms, module)
    if name in ("stringlength", "substr") and is_variable(forms[0]):
        return _on_string(name, forms, module, strings)
    if name == "string-search" and _is_literal(forms[0]) and is_variable(forms[1]):
        absent = joined("and", [*_string_test(forms[1], strings), call("not-in", *forms)])
        return call("if", absent, "None", module.call(name, *forms))
    if name == "funcall":
        return call(call(module.support("function-of"), forms[0]), *forms[1:])
    if name == "python-list" or (name == "python-dict" and not forms):
        return vector(*forms) if name == "python-list" else "{}"
    return None


def stored_item(expr: core.Apply) -> list[Expr] | None:
    """Gives the container, key and item of a `__setitem__` whose order can't matter, or None."""
    match expr:
        case core.Apply(core.Field(container, "__setitem__"), [key, item], _, ()):
            parts = [container, key, item]
            return parts if all(isinstance(part, core.Local) for part in parts) else None
    return None


def fetched_item(expr: core.Apply) -> list[Expr] | None:
    """Gives the container and the key of a `__getitem__`, or None for any other call."""
    match expr:
        case core.Apply(core.Field(container, "__getitem__"), [key], _, ()):
            return [container, key]
    return None


def _joined_text(forms: list[Form], module: Module) -> Form:
    """String literals that are neighbours are joined now."""
    parts: list[Form] = []
    for form in forms:
        if _is_literal(form) and parts and _is_literal(parts[-1]):
            parts[-1] = str(parts[-1])[:-1] + str(form)[1:]
        else:
            parts.append(form)
    if len(parts) == 1:
        return parts[0] if _is_literal(parts[0]) else module.call("to-string", parts[0])
    if 2 <= len(parts) <= 7:
        return call(module.support("catenate-few"), *parts)
    return module.call("catenate", *parts)


def _on_string(name: str, forms: list[Form], module: Module, strings: set[str]) -> Form | None:
    """Python's own operation where the text turns out to be a string, as it mostly does."""
    text, *numbers = forms
    tests = _string_test(text, strings)
    if name == "stringlength":
        size = call(module.support("size-of"), text)
        return call("if", *tests, size, module.call(name, text)) if tests else size
    if not isinstance(numbers[0], str) or not numbers[0].isdecimal() or int(numbers[0]) < 1:
        return None
    start = str(int(numbers[0]) - 1)
    end: Form = "None"
    if len(numbers) > 1:
        if _assigns(numbers[1]):
            return None
        size = call("setx", "_size", numbers[1])
        if _is_integer(numbers[1]):
            tests = [call(">=", size, "0"), *tests]
        else:
            tests = [_has_type(size, module.support("Integer")), *tests, call(">=", "_size", "0")]
        numbers[1], end = "_size", call("+", start, "_size")
    cut = call("cut", text, start, end)
    return (
        call("if", joined("and", tests), cut, module.call(name, text, *numbers)) if tests else cut
    )


def _is_integer(form: Form) -> bool:
    """Whether it only adds and subtracts whole numbers and lengths."""
    if not isinstance(form, Group):
        return isinstance(form, str) and form.isdecimal()
    head, *operands = form.items or [""]
    return head == "size-of" or (head in ("+", "-") and all(map(_is_integer, operands)))


def _string_test(variable: Form, strings: set[str]) -> list[Form]:
    return [] if variable in strings else [_has_type(variable, "str")]


def _has_type(form: Form, kind: str) -> Form:
    return call("is", call("type", form), kind)


def _assigns(form: Form) -> bool:
    """Whether evaluating the form might give a local variable a new value."""
    if isinstance(form, str):
        return form in ("setx", "setv")
    return any(map(_assigns, form.items)) if isinstance(form, Group) else _assigns(form.form)


def is_variable(form: Form) -> bool:
    """Tells whether a form is the name of a variable."""
    is_name = isinstance(form, str) and (form[0].isalpha() or form[0] in "&_")
    return is_name and form not in ("None", "True", "False", "NaN", "Inf")


def _is_literal(form: Form) -> bool:
    return isinstance(form, str) and form.startswith('"')


def open_test(name: str, arguments: list[Expr], forms: list[Form], module: Module) -> Form | None:
    """Gives a Python condition for a call of a predicate, or None if it has to be called."""
    if name in _COMPARISONS and len(forms) == 2:
        return call(_COMPARISONS[name], *forms)
    if name in _SIGNS:
        return call(_SIGNS[name], forms[0], "0")
    if name in ("consp", "atom"):
        test = call("isinstance", forms[0], module.support("Cons"))
        return test if name == "consp" else call("not", test)
    if name == "stringp":
        return call("isinstance", forms[0], "str")
    if name in ("eq", "equal") and any(map(_is_symbol, arguments)):
        return call("is", *forms)
    return None


def open_search(name: str, forms: list[Form], strings: set[str]) -> Form | None:
    """Gives a Python condition for a `string-search` whose position nothing reads, or None."""
    is_simple = name == "string-search" and _is_literal(forms[0]) and isinstance(forms[1], str)
    return call("in", *forms) if is_simple and forms[1] in strings else None


def _is_symbol(expr: Expr) -> bool:
    return isinstance(expr, core.Constant) and isinstance(expr.value, Symbol)
