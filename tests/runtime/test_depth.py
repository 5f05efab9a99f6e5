"""Lists and nests of 200,000 parse, evaluate, print, pickle and free."""

import pickle

import pytest

import fnc
from tests.helpers import EXAMPLES, MAIN_VARIANTS, command, lisp_grammar, variant_id

pytestmark = pytest.mark.core

SIZE = 200_000
GRAMMAR = """
$
$
<S> = <L> ;
  &depth(<L>) = 0
  &v(<S>) = (reverse &v(<L>))
<L> = <L> <X> ;
  &depth(<X>) = &depth(<L>)
  &v(<L>) = (cons &v(<X>) &v(<L>'))
<L> = ;
  &v(<L>) = nil
<X> = x ;
  &v(<X>) = &depth(<X>)
<X> = ( <X> ) ;
  &depth(<X>') = (1+ &depth(<X>))
  &v(<X>) = (list &v(<X>'))
"""
LONG = ("x" * SIZE, "(" + " ".join("0" * SIZE) + ")")
DEEP = ("(" * SIZE + "x" + ")" * SIZE, "(" * (SIZE + 1) + str(SIZE) + ")" * (SIZE + 1))


@pytest.mark.parametrize("variant", MAIN_VARIANTS, ids=variant_id)
@pytest.mark.parametrize(("source", "value"), [LONG, DEEP], ids=["long", "deep"])
def test_the_value_is_computed_printed_and_freed(variant, source, value):
    result = fnc.loads(GRAMMAR, **variant).evaluate(source)
    assert result.messages == []
    assert fnc.to_text(result["&v"]) == value


@pytest.mark.parametrize(("source", "value"), [LONG, DEEP], ids=["long", "deep"])
def test_the_result_pickles(source, value):
    copy = pickle.loads(pickle.dumps(fnc.loads(GRAMMAR).evaluate(source)))
    assert fnc.to_text(copy["&v"]) == value


def test_the_tree_prints():
    lines = fnc.loads(GRAMMAR).evaluate(DEEP[0], tree=True).tree.splitlines()
    assert len(lines) == 3 + 3 * SIZE + 2  # S and two L; each X with its parentheses; X and x


def test_the_command_prints_deep_json(tmp_path):
    nest = "[" * SIZE + "]" * SIZE
    (tmp_path / "deep.json").write_text(nest)
    done = command("run", EXAMPLES / "json" / "json.ag", tmp_path / "deep.json", "--json")
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout == f'{{"attributes": {{"&value": {nest}}}, "messages": []}}\n'


def test_recursion_through_the_library_goes_as_deep():
    header = """
    (defun nest (n) (if (zerop n) nil (list (nest (1- n)))))
    (defun depth (x) (if x (1+ (apply #'max (mapcar #'depth x))) 0))"""
    forms = [f"(depth (nest {SIZE}))", f"(equal (nest {SIZE}) (subst 1 2 (nest {SIZE})))"]
    assert list(fnc.loads(lisp_grammar(forms, header)).evaluate("go").values()) == [SIZE, True]


def test_an_unclosed_nest_gets_one_message():
    result = fnc.loads(GRAMMAR).evaluate("(" * (SIZE // 10) + "x")
    assert ["unexpected end of the text" in m.text for m in result.messages] == [True]
