"""What happens when a tag field is assigned. A table maps each tag value to its variant."""

from dataclasses import dataclass

from ..errors import RunError
from .heap import Heap
from .memory import UNDEFINED, Memory
from .references import References

Table = dict[int, int]


@dataclass
class Variants:
    memory: Memory
    heap: Heap
    references: References

    def check_allocated(self, record: int, tag: int, depth: int, table: Table) -> None:
        fixed = self.heap.tags.get(record, ())
        if 0 < depth <= len(fixed) and fixed[depth - 1] != _variant(table, tag):
            raise RunError("a tag selects another variant than the one given to new")

    def check_unreferenced(self, old: int, tag: int, fields: int, size: int, table: Table) -> None:
        if _changes(table, old, tag) and (holder := self.references.holder(fields, size)):
            raise RunError(f"a variant is changed while {holder} refers to one of its fields")

    def forget_fields(self, old: int, tag: int, fields: int, size: int, table: Table) -> None:
        if _changes(table, old, tag) and self.memory.blank is UNDEFINED:
            self.memory.clear(fields, size)


def _variant(table: Table, tag: int) -> int:
    if tag not in table:
        raise RunError(f"the tag value {tag:d} selects no variant")
    return table[tag]


def _changes(table: Table, old: object, tag: int) -> bool:
    variant = _variant(table, tag)
    return isinstance(old, int) and table.get(old) != variant
