"""Chapter 3 of Riis's thesis: dependency graphs, well-definedness and useless attributes."""

from tests.helpers import CASES
from tests.riis_helpers import case_text, check_output, classes_of


def printed_graphs(capsys, name):
    graphs = {}
    for line in check_output(capsys, CASES / f"{name}.ag", "--graphs").splitlines():
        if line.endswith(":"):
            latest = graphs[line[:-1]] = set()
        elif line:
            latest.add(line.strip())
    return graphs


def test_examples_3_and_4_have_these_sym_and_con_graphs(capsys):
    assert printed_graphs(capsys, "riis-useless") == {
        "SYM(<Z>)": {"{}"},
        "SYM(<X>)": {"{&a -> &c}", "{&b -> &d}"},
        "SYM(<Y>)": {"{}"},
        "CON(<Z>)": {"{}"},
        "CON(<X>)": {"{&d -> &a}", "{&c -> &b}"},
        "CON(<Y>)": {"{&o -> &i}"},
    }


def test_example_5_finds_one_grammar_well_defined_and_the_other_not():
    assert classes_of(case_text("riis-useless")).verdict.well_defined is True
    assert classes_of(case_text("riis-circular")).verdict.well_defined is False


def test_example_7_has_a_sym_graph_for_each_symbol_and_three_circular_productions(capsys):
    graphs = printed_graphs(capsys, "riis-circular")
    assert graphs["SYM(<X>)"] == {"{&x1 -> &x3, &x2 -> &x3}"}
    assert graphs["SYM(<Y>)"] == {"{&y1 -> &y2}"}
    cycles = classes_of(case_text("riis-circular")).selector.cycles
    assert [cycle.production.number for cycle in cycles] == [2, 4, 6]


def test_example_8_finds_two_useless_attributes(capsys):
    lines = check_output(capsys, CASES / "riis-useless.ag").splitlines()
    [useless] = [line.split()[2:] for line in lines if line.startswith("useless attributes:")]
    assert sorted(useless) == ["&b(<X>)", "&i(<Y>)"]
