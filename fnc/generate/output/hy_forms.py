"""Small pieces of Hy that every generator writes."""

from collections.abc import Iterable

from fnc.forms import Form, Group, call, vector


def operands(form: Form, head: str) -> list[Form]:
    """Gives the arguments of a form with this head. Any other form stands for itself."""
    if isinstance(form, Group) and form.opening == "(" and form.items[:1] == [head]:
        return form.items[1:]
    return [form]


def assigned_by(form: Form) -> Form | None:
    """Gives the variable that a `setx` assigns, or None for any other form."""
    parts = operands(form, "setx")
    return parts[0] if parts[1:] else None


def spliced(form: Form) -> list[Form]:
    """Gives the form as the body of one that takes several."""
    return operands(form, "do")


def sequence(forms: list[Form]) -> Form:
    """Gives one form that evaluates these in turn, and has the last one's value."""
    *effects, last = [part for form in forms for part in spliced(form)]
    effects = [form for form in effects if form != "None"]
    return call("do", *effects, last) if effects else last


def joined(operator: str, forms: list[Form]) -> Form:
    """Gives the forms under an operator such as `and`, which a lone form doesn't need."""
    return forms[0] if len(forms) == 1 else call(operator, *forms)


def conditional(clauses: list[tuple[Form, Form]], otherwise: Form) -> Form:
    """Gives an `if` or a `cond` of these tests and values."""
    if len(clauses) == 1:
        return call("if", *clauses[0], otherwise)
    last = [] if otherwise == "None" else ["True", otherwise]
    return Group(["cond", *(form for clause in clauses for form in clause), *last], paired=True)


def undoing(form: Form, undo: Form) -> Form:
    """Gives a form that evaluates `undo` if the first ends in a failure or a `throw`."""
    return call("try", form, call("except", vector(), undo, call("raise")))


def hy_tuple(*items: Form) -> Form:
    """Gives the form of a tuple."""
    return Group(list(items), "#(", ")")


def hy_dictionary(pairs: Iterable[tuple[Form, Form]]) -> Form:
    """Gives the form of a dictionary with these keys and values."""
    return Group([form for pair in pairs for form in pair], "{", "}", paired=True)


def setv(*pairs: Form) -> Form:
    """Gives an assignment of each value to the target before it."""
    return Group(["setv", *pairs], paired=len(pairs) > 2)
