"""The appendix of the 1983 report, from its two commands to its two trees."""

import re
import shutil

import hy
import pytest
import sexpdata

from tests.helpers import CASES, EXAMPLES, command

SELECTOR = """\
On the non-terminal <N> :
the attribute &v depends on no inherited attribute.
On the non-terminal <L> :
the attribute &v depends on: &s
the attribute &d depends on no inherited attribute.
On the non-terminal <B> :
the attribute &v depends on: &s
"""
PHASES = ["LOAD", "INIT", "SCANNER", "PARSER", "ATTRIBUTES EVALUATION", "FINAL"]
# The appendix's clauses. Its scan has caddr for the sons as well as for the attributes.
CLAUSES = {
    "&v": {
        1: """(plus (&v (cadddr tree) (list (cons '&s 0)))
                    (&v (cadddr (cddr tree))
                        (list (cons '&s (minus (&d (cadddr (cddr tree)) (list)))))))""",
        2: "(&v (cadddr tree) (list (cons '&s 0)))",
        3: """(plus (&v (cadddr tree) (list (cons '&s (1+ (cdr (assq '&s param-list))))))
                    (&v (cadddr (cdr tree)) (list (assq '&s param-list))))""",
        4: "(&v (cadddr tree) (list (assq '&s param-list)))",
        5: "0",
        6: "(2** (cdr (assq '&s param-list)))",
    },
    "&d": {3: "(1+ (&d (cadddr tree) (list)))", 4: "1"},
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("binaire")
    for name in ("binaire.ag", "source.txt"):
        shutil.copy(EXAMPLES / "binaire" / name, folder)
    done = command("binaire.ag", module="fnc.construct", cwd=folder)
    assert (done.returncode, done.stderr) == (0, "")
    (folder / "selector.txt").write_text(done.stdout)
    return folder


def run(folder, *options):
    done = command("run_eval.hy", "source.txt", *options, module="hy", cwd=folder)
    assert done.returncode == 0, done.stderr
    return done


def data(text):
    """With repr, since 0 == 0.0 in Python and the appendix tells them apart."""
    return [repr(datum) for datum in sexpdata.parse(text)]


def parts(form):
    yield form
    if isinstance(form, hy.models.Sequence):
        for part in form:
            yield from parts(part)


def functions(folder):
    forms = hy.read_many((folder / "binaire.hy").read_text())
    return {str(form[1]): form for form in forms if str(form[0]) == "defun"}


def test_the_selector_is_printed_in_the_appendix_words(folder):
    assert (folder / "selector.txt").read_text().replace("\n\n", "\n") == SELECTOR


def test_the_value_is_13_25(folder):
    done = run(folder)
    assert (done.stdout, done.stderr) == ("&v = 13.25\n", "")


def test_the_phases_come_in_order_with_their_times(folder):
    lines = run(folder, "--timings").stderr.splitlines()
    assert [re.fullmatch(r"(.*) \d+\.\d{3}", line)[1] for line in lines] == PHASES


@pytest.mark.parametrize(("option", "which"), [("--tree", 0), ("--decorated", 1)])
def test_each_tree_is_the_appendix_tree(folder, option, which):
    tree, value = run(folder, option).stdout.rstrip().rsplit("\n", 1)
    assert data(tree) == [data((CASES / "binaire.trees").read_text())[which]]
    assert value == "&v = 13.25"


def test_a_tree_has_a_node_on_each_line_indented_by_its_depth(folder):
    lines = run(folder, "--tree").stdout.splitlines()
    assert lines[:4] == ["(1 1 nil", "  (3 1 nil", "    (3 1 nil", "      (3 1 nil"]
    assert lines[6] == "            (/1 1)))"


def test_there_is_a_function_for_each_synthesized_attribute_and_the_root(folder):
    found = functions(folder)
    assert list(found) == ["2**", "&v", "&d", "root_attributes"]
    assert found["2**"] == hy.read("(defun 2** (n) (expt 2.0 n))")
    assert found["root_attributes"][2:] == hy.read("((tree) (list (cons '&v (&v tree None))))")


@pytest.mark.parametrize("name", CLAUSES)
def test_a_function_looks_in_the_tree_then_computes_by_cases_then_stores(folder, name):
    function = functions(folder)[name]
    assert function[2] == hy.read("(tree param-list)")
    steps = [
        f"(assq '{name} (caddr tree))",
        "(cdr couple)",
        "[prodnum (car tree)]",
        f"(rplacd couples-list (cons (cons '{name} valeur) (cdr couples-list)))",
        f"(rplaca (cddr tree) (ncons (cons '{name} valeur)))",
    ]
    order = [list(parts(function)).index(hy.read(step)) for step in steps]
    assert order == sorted(order)
    [case] = [p for p in parts(function) if hy.repr(p).startswith("'(caseq prodnum")]
    assert {int(number): body for number, body in case[2:-1]} == {
        number: hy.read(text) for number, text in CLAUSES[name].items()
    }


def test_the_evaluator_kept_for_readers_is_current(folder):
    kept = EXAMPLES / "binaire" / "binaire.hy"
    assert kept.read_bytes() == (folder / "binaire.hy").read_bytes()
