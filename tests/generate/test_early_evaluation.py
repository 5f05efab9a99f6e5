"""Rules run during the parse where nothing can tell, and by need wherever something could."""

import json
import sys
import tomllib
import tracemalloc
from types import SimpleNamespace

import pytest

import fnc
from benchmarks import inputs
from benchmarks.peers import expressions
from tests.helpers import EXAMPLES, needed_no_tree, placed, printed

pytestmark = pytest.mark.core

BLANKS = " " * 500  # a shorter source always gets a tree


def example(name, **options):
    return fnc.load(EXAMPLES / name / f"{name}.ag", **options)


def pairs(rule, item="(to-number text(n))", header="", **options):
    """A grammar of two numbers, `a` and `b`."""
    productions = f"<S> ::= a:<I> b:<I> ;\n &v = {rule}\n<I> ::= n:%N ;\n &v = {item}"
    return fnc.loads(f"{header}\n$\n$\n{productions}\n$\n$\n%N = /[0-9]+/ ;", **options)


@pytest.mark.parametrize(
    ("name", "text", "peer"),
    [
        ("json", inputs.json_text, json.loads),
        ("toml", inputs.toml_text, tomllib.loads),
        ("expressions", inputs.expression, expressions.by_hand),
    ],
)
def test_an_example_needs_no_tree_and_agrees_with_another_reader(name, text, peer):
    result = example(name).evaluate(text(30_000))
    assert list(result.values()) == [peer(text(30_000))]
    assert needed_no_tree(result)


def test_the_memory_for_a_sum_does_not_grow_with_its_length():
    evaluator, peaks = example("expressions"), []
    for text in ("x * 2 + " * count + "0" for count in (5_000, 5_000, 50_000)):
        tracemalloc.start()
        assert evaluator.evaluate(text)["&val"] == len(text) // 4
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[2] < 1.5 * peaks[1]


def test_messages_are_filed_once_and_in_the_order_of_the_source():
    result = example("expressions").evaluate("let a = u in a + v end * w" + BLANKS)
    assert placed(result) == [
        (1, k, f"{n} is not defined") for k, n in ((9, "u"), (18, "v"), (26, "w"))
    ]
    assert needed_no_tree(result)


def test_two_messages_at_one_place_come_in_the_order_of_need():
    evaluator = pairs("(+ &v(b) &v(a))", "(progn (put-error 1 text(n)) 0)")
    assert placed(evaluator.evaluate("3 4" + BLANKS)) == [(1, 1, "4"), (1, 1, "3")]


def test_of_two_failures_the_one_that_is_needed_first_is_reported():
    evaluator = pairs("(+ &v(b) &v(a))", '(progn (put-error span(n) "seen") (error text(n)))')
    [seen, failure] = placed(evaluator.evaluate("3 4" + BLANKS))
    assert (seen, failure[:2], failure[2][:3]) == ((1, 3, "seen"), (1, 3), "4, ")


def test_a_rule_that_is_not_needed_does_not_run():
    evaluator = pairs("(or &v(a) &v(b))", '(progn (put-error span(n) "ran") 1)')
    assert placed(evaluator.evaluate("3 4" + BLANKS)) == [(1, 1, "ran")]


def test_only_the_attributes_that_are_asked_for_are_computed():
    evaluator = pairs('(+ &v(a) &v(b))\n &w = (put-error 1 "ran")')
    result = evaluator.evaluate("3 4" + BLANKS, attributes=["&v"])
    assert (dict(result), result.messages) == ({"&v": 7}, [])


def test_without_recovery_no_rule_runs_on_a_faulty_source():
    evaluator = pairs("(+ &v(a) &v(b))", "(do () (nil))")
    assert len(evaluator.evaluate("3 4 5" + BLANKS, recover=False).messages) == 1


def test_a_timeout_is_placed_at_its_rule():
    result = pairs("(+ &v(b) &v(a))", "(do () (nil))").evaluate("3 4" + BLANKS, timeout=0.05)
    assert [message[:2] for message in result.messages] == [(1, 3)]


@pytest.mark.parametrize(
    ("header", "item"),
    [
        ("", "(princ text(n))"),
        ("", '(mapc (intern "princ") (list text(n)))'),
        ("", "(apply #'funcall (list 'princ text(n)))"),
        ("(defvar show 'princ)", "(funcall show text(n))"),
        ("(import builtins)", '(builtins.print text(n) :end "")'),
        ("(import sys)", "(.write sys.stdout text(n))"),
        ("(defun show (x) (aloud x)) (defun aloud (x) (princ x))", "(show text(n))"),
    ],
)
def test_an_effect_comes_once_and_in_the_order_of_need(header, item, capsys):
    pairs("(list &v(b) &v(a))", item, header).evaluate("3 4" + BLANKS)
    assert capsys.readouterr().out == "43"


@pytest.mark.parametrize(
    ("header", "item", "expected"),
    [
        ("(defvar k 0)", "(setq k (1+ k))", "(1 2)"),
        ("", "(gensym)", "(g0001 g0002)"),
        ("(defvar seen (python-list))", "(progn (.append seen 0) (length seen))", "(1 2)"),
        ("(defvar cell (list 0))", "(car (rplaca cell (1+ (car cell))))", "(1 2)"),
        ("(defun up () (let ((c '(0))) (car (rplaca c (1+ (car c))))))", "(up)", "(1 2)"),
        (
            "(defrecord box n) (defvar box (make-box 0))",
            "(progn (set-box-n box (1+ (box-n box))) (box-n box))",
            "(1 2)",
        ),
    ],
)
def test_rules_that_share_what_they_change_run_in_the_order_of_need(header, item, expected):
    result = pairs("(list &v(b) &v(a))", item, header).evaluate("3 4" + BLANKS)
    assert printed(result) == {"&v": expected}


def test_so_do_rules_that_change_an_inherited_value():
    grammar = """$
    g#&seen(<I>);
    $
    <S> ::= "go" a:<I> b:<I> ;
       &seen(a) = (python-list)
       &seen(b) = &seen(a)
       &v = (list &v(b) &v(a))
    <I> ::= "x" ;
       &v = (progn (.append &seen 0) (length &seen))
    """.replace("\n    ", "\n")
    assert printed(fnc.loads(grammar).evaluate("go x x" + BLANKS)) == {"&v": "(1 2)"}


def test_an_object_of_the_host_s_is_called_once_and_in_the_order_of_need():
    evaluator, asked = pairs("(list &v(b) &v(a))", "(.get known text(n))", "(defvar known)"), []
    evaluator.evaluate("3 4" + BLANKS, variables={"known": SimpleNamespace(get=asked.append)})
    assert asked == ["4", "3"]
    result = evaluator.evaluate("3 4" + BLANKS, variables={"known": {"3": 30, "4": 40}})
    assert (printed(result), needed_no_tree(result)) == ({"&v": "(40 30)"}, True)


def test_a_module_of_the_user_s_is_called_once_though_a_later_rule_fails(monkeypatch):
    calls = []
    monkeypatch.setitem(sys.modules, "counter", SimpleNamespace(get=calls.append))
    evaluator = pairs("(+ &v(a) &v(b))", "(counter.get text(n))", "(import counter)")
    assert not evaluator.evaluate("3 4" + BLANKS).ok
    assert calls == ["3", "4"]


def test_tokens_with_one_text_get_lists_of_their_own():
    evaluator = pairs("(eq &v(a) &v(b))", "(listed text(n))", "(defun listed (x) (list x))")
    result = evaluator.evaluate("3 3" + BLANKS)
    assert (dict(result), needed_no_tree(result)) == ({"&v": None}, True)


def test_a_token_that_one_rule_converts_is_still_a_text_for_another():
    header = "(defun twice (x) (catenate x x))"
    result = pairs("(append &v(a) &v(b))", "(list (twice text(n)) text(n))", header).evaluate(
        "3 4" + BLANKS
    )
    assert (printed(result), needed_no_tree(result)) == ({"&v": '("33" "3" "44" "4")'}, True)


def test_checks_run_during_the_parse_and_one_that_fails_stops_no_other():
    item = '1\n check (if (= 0 (quotient 9 (to-number text(n)))) (put-error span(n) "large"))'
    evaluator = pairs("(+ &v(a) &v(b))", item)
    sound, failing = (evaluator.evaluate(text + BLANKS) for text in ("3 10", "0 10"))
    assert (placed(sound), needed_no_tree(sound)) == ([(1, 3, "large")], True)
    assert [text[:16] for *_, text in placed(failing)] == ["division by zero", "large"]
    assert dict(sound) == dict(failing) == {"&v": 2}
