"""What a dependency graph shows, before it has a shape. A production is a tree of two levels."""

from dataclasses import dataclass, field
from typing import NamedTuple


class Box(NamedTuple):
    """An attribute occurrence or instance."""

    key: int
    name: str
    style: str  # words that the style sheet knows
    value: str | None = None
    hint: str = ""


class Vertex(NamedTuple):
    """A symbol, between its inherited and its synthesized attributes."""

    label: str
    style: str
    father: int | None
    inherited: tuple[Box, ...] = ()
    synthesized: tuple[Box, ...] = ()

    @property
    def boxes(self) -> tuple[Box, ...]:
        return self.inherited + self.synthesized


class Arrow(NamedTuple):
    """It goes the way that values do: from the box that is used to the box that is defined."""

    source: int
    target: int
    below: int  # the vertex whose production, or whose subtree, makes the dependency
    style: str
    hint: str = ""


@dataclass
class Figure:
    title: str
    vertices: list[Vertex] = field(default_factory=list)  # each father before its sons
    arrows: list[Arrow] = field(default_factory=list)
