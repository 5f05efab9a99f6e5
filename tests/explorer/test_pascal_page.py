"""The Pascal compiler's page, for a program of a thousand lines."""

import pytest

from tests.explorer.programs import PASCAL, pascal_program
from tests.helpers import SCALE

expect = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed").expect

# The compiler's front half has the same productions, and takes half as long to construct.
GRAMMAR = PASCAL if SCALE > 1 else PASCAL.with_stem("analysis")

# The labels that are wider or taller than their frames, in every production's figure.
SPILLING = """() => {
  const all = [...document.querySelectorAll("template")].map((t) => t.content.cloneNode(true));
  document.body.style.display = "block";
  document.body.replaceChildren(...all);
  const spills = (text) => {
    const frame = text.parentNode.querySelector("rect");
    const [a, b] = [text.getBoundingClientRect(), frame.getBoundingClientRect()];
    return a.left < b.left || a.right > b.right || a.top < b.top || a.bottom > b.bottom;
  };
  const labels = [...document.querySelectorAll("svg text")];
  return [labels.length, labels.filter(spills).map((text) => text.textContent)];
}"""


def test_an_error_near_the_end_leads_to_its_rule_and_few_rows_exist_at_once(explore):
    lines = pascal_program(1000).split("\n")
    page = explore(GRAMMAR, "\n".join([*lines[:-2], "  writeln(missing)", *lines[-2:]]))
    page.locator("#messages a", has_text="missing").click()
    expect(page.locator("#source .within")).to_have_text("missing")
    expect(page.locator("#source .within")).to_be_in_viewport()
    expect(page.locator("#outline .chip.chosen")).to_be_in_viewport()
    page.locator("#uses a", has_text="&scope").click()
    page.locator("#origin a").click()
    expect(page.locator("#inspector .badge", has_text="generated")).to_have_count(0)
    assert page.locator("#outline .row").count() < 60

    page.locator("#outline").press("Home")
    page.keyboard.press("ArrowLeft")
    expect(page.locator("#outline .row b")).to_have_text(["<program>"])
    page.keyboard.press("ArrowRight")
    page.keyboard.press("End")
    expect(page.locator("#source .within")).to_have_text(".")

    page.keyboard.press("2")
    page.locator(".index a", has_text="<routines> = <routines> <routine>").click()
    expect(page.locator(".card h2")).to_contain_text(["<routines> = ε", "<routine>"])
    labels, spilling = page.evaluate(SPILLING)
    assert labels > 1000
    assert spilling == []
