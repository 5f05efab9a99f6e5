"""Bracketed forms, and the one pretty-printer that lays them out, for Hy and for `.ag` files."""

from typing import Any, NamedTuple, TypeAlias

WIDTH = 100
_DEEPEST_INDENT = 64

# How many arguments stay on the first line, above a body that is indented by two.
_BODY_AFTER = {
    **dict.fromkeys(["defun", "defn", "defmacro"], 2),
    **dict.fromkeys(["let", "let*", "fn", "lambda", "when", "unless", "while", "for", "except"], 1),
    **dict.fromkeys(["caseq", "selectq", "prog", "dolist", "dotimes"], 1),
    **dict.fromkeys(["do", "try", "progn", "else"], 0),
}
# Hy forms that Python needs a statement for.
_STATEMENTS = frozenset("do let setv when while for try raise break continue return".split())


class Group:
    """Items between brackets. `paired` ones go two to a line when they don't fit on one."""

    __slots__ = ("closing", "items", "noted", "opening", "paired", "statements", "width")

    def __init__(
        self, items: "list[Form]", opening: str = "(", closing: str = ")", paired: bool = False
    ) -> None:
        self.items = items
        self.opening = opening
        self.closing = closing
        self.paired = paired
        length, statements, noted = len(opening) + len(items), False, False
        for item in items:
            if isinstance(item, str):
                length += len(item)
            else:
                length += width(item)
                statements = statements or has_statements(item)
                noted = noted or not isinstance(item, Group) or item.noted
        head = items[0] if items and opening == "(" and isinstance(items[0], str) else None
        self.width: int = length
        is_def = head == "fn" and len(items) > 3  # a Python lambda has one expression
        self.statements: bool = head in _STATEMENTS or is_def or statements
        self.noted: bool = noted  # whether a mark or a comment is inside


class Marked(NamedTuple):
    """A form whose place in the text is wanted."""

    form: "Form"
    mark: Any


class Commented(NamedTuple):
    """A form below a comment."""

    comment: str
    form: "Form"


Form: TypeAlias = str | Group | Marked | Commented


def call(*items: Form) -> Group:
    return Group(list(items))


def vector(*items: Form, paired: bool = False) -> Group:
    return Group(list(items), "[", "]", paired)


def width(form: Form) -> int:
    """The form's length on one line."""
    if isinstance(form, str):
        return len(form)
    if isinstance(form, Group):
        return form.width
    return width(form.form) if isinstance(form, Marked) else WIDTH + 1


def has_statements(form: Form) -> bool:
    if isinstance(form, str):
        return False
    return form.statements if isinstance(form, Group) else has_statements(form.form)


def comment_line(text: str, prefix: str = ";;") -> str:
    """A comment that no character of the text can end."""
    return f"{prefix} " + "".join(c if c.isprintable() else "?" for c in text)


class Printer:
    """Lays forms out, and notes where each marked one went: 1-based, both ends included."""

    def __init__(self) -> None:
        self._pieces: list[str] = []
        self._line = 1
        self._column = 0
        self.marks: list[tuple[int, int, int, int, Any]] = []

    def text(self) -> str:
        return "".join(self._pieces)

    def write(self, text: str) -> None:
        self._pieces.append(text)
        self._column += len(text)

    def newline(self, indent: int = 0) -> None:
        self._pieces.append("\n" + " " * indent)
        self._line += 1
        self._column = indent

    def form(self, form: Form) -> None:
        if isinstance(form, str):
            self.write(form)
        elif isinstance(form, Marked):
            line, column = self._line, self._column + 1
            self.form(form.form)
            self.marks.append((line, column, self._line, self._column, form.mark))
        elif isinstance(form, Commented):
            indent = self._column
            self.write(comment_line(form.comment))
            self.newline(indent)
            self.form(form.form)
        else:
            self._group(form)

    def _group(self, group: Group) -> None:
        start = self._column
        fits = start + group.width <= WIDTH or group.width <= 30
        if fits and not group.noted:
            self.write(_on_one_line(group))
            return
        self.write(group.opening)
        if fits or not group.items:
            self._in_line(group.items)
        else:
            kept, indent = self._first_line(group, start)
            self._in_line(group.items[:kept])
            self._below(group, kept, min(indent, _DEEPEST_INDENT))
        self.write(group.closing)

    def _first_line(self, group: Group, start: int) -> tuple[int, int]:
        """How many items go on the first line, and the indent of the others."""
        head = group.items[0]
        if group.opening != "(" or not isinstance(head, str):
            return (0 if group.paired else 1), start + len(group.opening)
        if group.paired:
            return 1, start + 2
        if head in _BODY_AFTER:
            return 1 + _BODY_AFTER[head], start + 2
        aligned = start + len(head) + 2
        return (2, aligned) if len(head) <= 12 and aligned <= 48 else (1, start + 2)

    def _in_line(self, items: list[Form]) -> None:
        for index, item in enumerate(items):
            if index:
                self.write(" ")
            self.form(item)

    def _below(self, group: Group, kept: int, indent: int) -> None:
        items = group.items
        filled = not group.paired and all(isinstance(item, str) for item in items)
        for index in range(kept, len(items)):
            item = items[index]
            fits = self._column + 1 + width(item) <= WIDTH
            if group.paired and (index - kept) % 2:
                short_key = self._column - indent <= 10 and not isinstance(item, Commented)
                self.write(" ") if fits or short_key else self.newline(indent + 2)
            elif filled and fits:
                self.write(" ")
            elif index:
                self.newline(indent)
            self.form(item)


def _on_one_line(group: Any) -> str:
    texts = [item if isinstance(item, str) else _on_one_line(item) for item in group.items]
    return f"{group.opening}{' '.join(texts)}{group.closing}"


def laid_out(form: Form, before: str = "") -> str:
    """The text of one form, after something on its first line."""
    printer = Printer()
    printer.write(before)
    printer.form(form)
    return printer.text()
