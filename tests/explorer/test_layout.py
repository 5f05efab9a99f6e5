"""No label or arrow hides another, in any figure of the examples."""

from itertools import combinations

import pytest

from fnc.explorer.layout import Layout
from fnc.explorer.production_figure import production_figure
from fnc.explorer.tree_figure import tree_figure
from tests.explorer.programs import BINARY, CIRCULAR, LIVENESS, PASCAL, checked_once, recorded

CLEARANCE = 4  # pixels between two lines that run side by side


def straight_parts(route):
    """Each as (left, top, right, bottom)."""
    (x0, y0), first, second, (x1, y1) = route
    parts = [(x, min(ys), x, max(ys)) for x, *ys in ((x0, y0, first), (x1, second, y1))]
    return parts + [(min(x0, x1), first, max(x0, x1), first)] * (y0 == y1)


def overlap(one, other):
    """How far two rectangles overlap across and down. A gap counts as negative."""
    return [min(one[k + 2], other[k + 2]) - max(one[k], other[k]) for k in (0, 1)]


def assert_clear(figure):
    layout = Layout(figure)
    labels = [
        (r.x, r.y, r.x + r.width, r.bottom) for r in [*layout.symbols, *layout.boxes.values()]
    ]
    assert all(r[0] >= 0 and r[2] <= layout.width and r[3] <= layout.height for r in labels)
    assert not any(min(overlap(*pair)) > 0 for pair in combinations(labels, 2)), figure.title
    for route in layout.routes:
        (x0, y0), first, second, (x1, y1) = route
        xs, ys = (x0, x1), (y0, first, second, y1)
        extent = (min(xs) - 1, min(ys), max(xs) + 1, max(ys))
        assert not any(min(overlap(extent, label)) > 0.01 for label in labels), figure.title
    parts = [part for route in layout.routes for part in straight_parts(route)]
    for one, other in combinations(parts, 2):
        across, down = overlap(one, other)
        assert not (max(across, down) > 0.01 and min(across, down) > -CLEARANCE), figure.title


@pytest.mark.parametrize(
    "grammar", [BINARY, CIRCULAR, LIVENESS, PASCAL], ids=lambda path: path.stem
)
def test_every_production_is_clear(grammar):
    checked = checked_once(grammar)
    for production in checked.grammar.productions:
        assert_clear(production_figure(checked.selector, production))


@pytest.mark.parametrize(
    ("grammar", "text"),
    [
        (BINARY, "1101.01"),
        (CIRCULAR, "A3 true"),
        (LIVENESS, "while a { while b { a = c; } } b = a;"),
    ],
)
def test_a_decorated_tree_is_clear(grammar, text):
    assert_clear(tree_figure(text, recorded(grammar, text).tree.nodes))


def test_the_father_is_above_with_inherited_attributes_left_and_synthesized_right():
    checked = checked_once(BINARY)
    figure = production_figure(checked.selector, checked.grammar.productions[2])
    layout = Layout(figure)
    father, first, second = layout.symbols
    assert father.bottom < first.y == second.y
    assert first.x < father.x < second.x
    boxes = [(layout.boxes[box.key].x, box.name) for box in figure.vertices[0].boxes]
    assert [name for _, name in sorted([*boxes, (father.x, "<L>")])] == ["&s", "<L>", "&v", "&d"]
