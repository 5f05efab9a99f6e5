"""Parts a `.ag` file at its `$` lines."""

import re

from fnc.faults import Faults
from fnc.grammar.cursor import ATTRIBUTE, Cursor
from fnc.grammar.lisp_reader import PRODUCTION_HEAD
from fnc_runtime.messages import InputError, Source

SIZE_LIMIT = 4_000_000
LAYOUT = (
    "the sections, parted by $ lines, are: header, declarations, productions, key terminals, tokens"
)
DECLARATION_HEAD = re.compile(rf"(\w+)[ \t]*#[ \t]*({ATTRIBUTE})")

_SEPARATOR = re.compile(r"^[^\S\n]*\$[^\S\n]*$", re.MULTILINE)
_CROWDED_SEPARATOR = re.compile(r"\$(?![^\s;*$])")


def sections_of(source: Source, faults: Faults) -> list[Cursor]:
    """All five. A `$` too few or too many would make nonsense of the rest, so it stops here."""
    if len(source.text) > SIZE_LIMIT:
        text = f"this file is over the limit of {SIZE_LIMIT:,} characters for a grammar"
        raise InputError(f"{source.name}: error: {text}")
    separators = list(_SEPARATOR.finditer(source.text))
    starts = [0, *(match.end() for match in separators)]
    ends = [*(match.start() for match in separators), len(source.text)]
    spans = list(zip(starts, ends, strict=True))
    for index, span in enumerate(spans):
        cursor = Cursor(source, *span)
        while cursor.skip_blanks():
            if complaint := _misplaced(cursor, index, len(spans)):
                faults.error(cursor.place, complaint, LAYOUT)
                faults.stop_on_errors()
            if index >= 2:
                break
            cursor.skip_line()
    return [Cursor(source, *span) for span in [*spans, *[(0, 0)] * 5][:5]]


def _misplaced(cursor: Cursor, section: int, sections: int) -> str | None:
    """What is wrong with the line that starts here, if it belongs to another section."""
    first_column = cursor.place.column == 1
    if section < 2:
        if first_column and cursor.peek(_CROWDED_SEPARATOR):
            return "a $ must stand alone on its line"
        if section == 0 and first_column and cursor.peek(DECLARATION_HEAD):
            return "declarations go after the first $ line"
        if cursor.peek(PRODUCTION_HEAD) and (sections < 3 or first_column):
            return "productions go after the second $ line"
    elif section > 2 and cursor.peek(PRODUCTION_HEAD):
        return "productions go before the third $ line"
    return "this text follows the last section" if section >= 5 else None
