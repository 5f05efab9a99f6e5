"""`fnc explore`, `fnc graph` and `fnc run --why`."""

import io
import re
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest

from fnc.commands.main import main
from tests.explorer.programs import BINARY, BY_NEED, CIRCULAR, WORDS
from tests.helpers import CASES

SVG = "{http://www.w3.org/2000/svg}"


@pytest.fixture
def fnc(tmp_path, monkeypatch, capsys):
    """Runs a command in a scratch folder, with `source` saved as s.txt."""
    monkeypatch.chdir(tmp_path)
    shutil.copy(BINARY, "b.ag")
    Path("words.ag").write_text(WORDS)

    def run(*arguments, source="1101.01"):
        Path("s.txt").write_text(source, "utf-8")
        return main(list(map(str, arguments))), *capsys.readouterr()

    return run


def test_explore_writes_the_same_page_each_time_and_over_no_stranger_s_file(fnc):
    assert fnc("explore", "b.ag", "s.txt") == (0, "wrote b.html\n", "")
    assert fnc("explore", "b.ag", "s.txt", "-o", "-")[1] == Path("b.html").read_text("utf-8")
    assert fnc("explore", "b.ag")[0] == 0
    status, _, errors = fnc("explore", "b.ag", "-o", "s.txt")
    assert (status, Path("s.txt").read_text()) == (2, "1101.01")
    assert "won't replace it" in errors


def test_a_circular_grammar_and_a_failed_run_get_their_pages_and_a_faulty_grammar_none(fnc):
    assert fnc("explore", CIRCULAR, "-o", "circular.html")[0] == 0
    status, _, errors = fnc("explore", CIRCULAR, "s.txt", "-o", "failed.html", source="A3 true")
    assert status == 1
    assert "circular attribute" in errors
    assert fnc("explore", "s.txt", "-o", "faulty.html", source="$\n$\n<S> = <T> ;\n")[0] == 1
    assert sorted(path.stem for path in Path().glob("*.html")) == ["circular", "failed"]


def arrows_of(dot):
    names = dict(re.findall(r'port="(a\d+)" bgcolor="\S+">&amp;(\w+)', dot))
    edges = re.findall(r"n(\d+):(a\d+):. -> n(\d+):(a\d+):. \[(.*)\]", dot)
    return {(f"{names[a]}{m}", f"{names[b]}{n}", "dashed" in style) for m, a, n, b, style in edges}


def test_a_production_s_graph_has_an_arrow_for_each_dependency(fnc):
    rules = [("v1", "v0"), ("v2", "v0"), ("s0", "s2"), ("s0", "s1"), ("d1", "d0")]
    induced = {("s1", "v1", True), ("s2", "v2", True)}
    assert (
        arrows_of(fnc("graph", "b.ag", "-p", 3)[1]) == {(*each, False) for each in rules} | induced
    )


def test_a_tree_s_graph_is_svg_by_its_file_s_name_and_can_be_a_subtree_s(fnc):
    assert fnc("graph", "b.ag", "s.txt", "--at", "1:6-1:7", "-o", "part.svg") == (0, "", "")
    texts = [text.text for text in ElementTree.parse("part.svg").iter(f"{SVG}text")]
    assert texts[:7] == ["<L>", "&s", "-2", "&v", "0.25", "&d", "2"]
    assert "var(" not in Path("part.svg").read_text()


@pytest.mark.skipif(not shutil.which("dot"), reason="Graphviz is not installed")
def test_graphviz_reads_any_text_as_text(fnc):
    words = ['"\\N"', "</td>&x;", "é😀"]
    dot = fnc("graph", "words.ag", "s.txt", source=" ".join(words))[1]
    drawn = subprocess.run(["dot", "-Tsvg"], input=dot.encode(), capture_output=True, check=True)
    assert drawn.stderr == b""
    assert set(words) <= {
        text.text for text in ElementTree.fromstring(drawn.stdout).iter(f"{SVG}text")
    }


def test_why_gives_each_rule_and_what_it_used(fnc):
    assert fnc("run", "b.ag", "s.txt", "--why", "&v@1:3", source="1.1")[1] == (
        '&v(<B>) = 0.5  at 1:3 "1"\n'
        "│ &v(<B>) = (2** &s(<B>))  [b.ag:30]\n"
        '└─ &s(<B>) = -1  at 1:3 "1"\n'
        "   │ &s(<B>) = &s(<L>)  [b.ag:24]\n"
        '   └─ &s(<L>) = -1  at 1:3 "1"\n'
        "      │ &s(<L>') = (minus &d(<L>'))  [b.ag:13]\n"
        '      └─ &d(<L>) = 1  at 1:3 "1"\n'
        "           &d(<L>) = 1  [b.ag:26]\n"
    )


def test_why_draws_in_ascii_where_it_must(fnc, monkeypatch):
    output = io.TextIOWrapper(io.BytesIO(), "ascii")
    monkeypatch.setattr("sys.stdout", output)
    fnc("run", "b.ag", "s.txt", "--why", "&v", source="1")
    assert b"\n`- &v(<L>) = 1.0" in output.buffer.getvalue()


def test_why_stops_at_its_depth_and_says_how_to_go_on(fnc):
    output = fnc("run", "b.ag", "s.txt", "--why", "&v", "--why-depth", 1)[1]
    assert output.startswith("&v(<N>) = 13.25")
    assert output.count("  [+]") == 2
    address = re.search(r"--why '(.*)'", output)[1]
    assert fnc("run", "b.ag", "s.txt", "--why", address)[1].startswith("&v(<L>) = 13.0 ")


def test_why_names_the_failing_rule_however_deep_it_lies(fnc):
    source = "if 1/1 then 7/0 else 2/1"
    status, output, _ = fnc(
        "run", BY_NEED, "s.txt", "--why", "out", "--why-depth", 1, source=source
    )
    assert status == 1
    assert 'In the end it needs:\n&v(<E>) failed  at 1:13-1:15 "7/0"' in output


def test_a_depth_with_nothing_to_explain_is_refused(fnc):
    assert fnc("run", "b.ag", "s.txt", "--why-depth", 1) == (
        2,
        "",
        "error: --why-depth goes with --why\n",
    )


def test_why_passes_over_a_row_of_copies(fnc):
    Path("g.ag").write_text(
        "$\n$\n<S> = <L> ;\n &k(<L>) = 7\n &v(<S>) = &v(<L>)\n"
        "<L> = x <L> ;\n &k(<L>') = &k(<L>)\n &v(<L>) = &v(<L>')\n"
        "<L> = ;\n &v(<L>) = (1+ &k(<L>))\n"
    )
    output = fnc("run", "g.ag", "s.txt", "--why", "&v", source="x" * 50)[1]
    assert re.findall(r"through (\d+) more", output) == ["50", "49"]
    assert output.count(" at ") == 4


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        (["graph", "b.ag"], "either a SOURCE"),
        (["graph", "b.ag", "-p", "7"], "numbered from 1 to 6"),
        (["graph", CASES / "terms.ag", "-p", "Morb"], "did you mean Moreb?"),
        (["graph", "b.ag", "-p", "1", "-o", "one.png"], ".dot or .svg"),
        (["graph", "b.ag", "s.txt", "--at", "first"], "LINE:COLUMN"),
        (["explore", "b.ag", "absent.txt"], "absent.txt"),
        (["explore", "b.ag", "s.txt", "--demand", "&d"], "the root has no attribute &d"),
        (["run", "b.ag", "s.txt", "--why", "&s"], "write '&s@LINE:COLUMN'"),
        (["run", "b.ag", "s.txt", "--why", "&s@2:1"], "no column 1 in line 2"),
        (["run", "b.ag", "s.txt", "--why", "&s@1:5"], "no node at 1:5 has &s"),
        (["run", "b.ag", "s.txt", "--why", "&v", "--json"], "can't be used with --json"),
    ],
)
def test_wrong_usage_is_named(fnc, arguments, complaint):
    status, output, errors = fnc(*arguments)
    assert (status, output) == (2, "")
    assert complaint in errors
