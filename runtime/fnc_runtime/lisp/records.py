"""The classes behind `defrecord`."""

from functools import cache
from types import MemberDescriptorType
from typing import Any

from fnc_runtime.compiled_core import is_compiled
from fnc_runtime.data.pickling import Holder, reduced, restore

# In C, `records.pxd` defines this name, as a direct call that costs a third of a `setattr`.
globals()["_set_slot"] = MemberDescriptorType.__set__


class Record:
    """Is a value with named fields, which compares by identity. Each kind has a subclass."""

    __slots__ = ()
    record_name = ""
    record_fields = tuple[str, ...]()

    def __init__(self, *values: Any) -> None:
        _fill(self, values)

    def items(self) -> list[tuple[str, Any]]:
        """Gives each field's name and value."""
        return [
            (field, getattr(self, slot_name(self.record_name, field)))
            for field in self.record_fields
        ]

    def __repr__(self) -> str:
        return f"#<{self.record_name}>"

    def contents(self) -> list[Any]:
        """Gives the value of each field, for `pickle`."""
        slots: tuple[str, ...] = self.__slots__
        return [getattr(self, slot) for slot in slots]

    def fill(self, contents: list[Any]) -> None:
        """Gives a record that `pickle` has just made its contents."""
        _fill(self, tuple(contents))

    def __reduce__(self) -> tuple[Any, ...]:
        return reduced(self, _blank, (self.record_name, self.record_fields))

    def __setstate__(self, state: Any) -> None:
        if type(state) is tuple:  # format 1: None, and the slots by name
            state = [[], list(state[1].values())]
        restore(self, state)


Holder.register(Record)


def _fill(record: Any, values: tuple[Any, ...]) -> None:
    setters = record.record_setters
    if len(values) != len(setters):
        raise TypeError(f"{record.record_name} has {len(setters)} fields, not {len(values)}")
    for position in range(len(setters)):
        _set_slot(setters[position], record, values[position])  # type: ignore  # noqa: F821


def slot_name(record: str, field: str) -> str:
    """Gives a name that only this field of this record has, so that no other can be read by it."""
    spelled = [c if c.isascii() and c.isalnum() else f"X{ord(c):x}X" for c in f"{record}-{field}"]
    return "r_" + "".join(spelled).replace("X2dX", "_")


@cache
def record_type(name: str, *fields: str) -> type[Record]:
    """Gives the class of the records with this name and these fields, always the same one."""
    slots = [slot_name(name, field) for field in fields]
    members: dict[str, Any] = {"__slots__": tuple(slots)}
    if not is_compiled():
        # Written out, as `dataclasses` does: in Python, a loop costs three times as much.
        body = "".join([f"\n self.{slot} = {slot}" for slot in slots]) or " pass"
        exec(f"def __init__(self, {', '.join(slots)}):{body}", {}, members)
    kind: Any = type("record", (Record,), {**members, "record_name": name, "record_fields": fields})
    kind.record_setters = tuple([vars(kind)[slot] for slot in slots])
    return kind  # type: ignore[no-any-return]


def _blank(name: str, fields: tuple[str, ...]) -> Record:
    return record_type(name, *fields)(*[None] * len(fields))
