"""What is recorded is what the evaluator did."""

import json
from random import Random

import pytest

import fnc
from fnc.explorer import recording
from fnc.explorer.tree import State
from tests import reference
from tests.explorer.programs import BINARY, BY_NEED, CIRCULAR, LIVENESS, WORDS, recorded
from tests.helpers import CASES, SCALE
from tests.random_grammars import Tree, random_grammar

METHODS = ["fnc", "ern", "visits", "passes", "fixpoint"]


def described(run, state):
    text = run.source.text
    chosen = [each for each in run.tree.instances if each.state is state]
    return [f"{each} {text[each.node.start : each.node.end]}" for each in chosen]


def root_values(run):
    instances = run.tree.root.instances.items()
    return {name: each.value for name, each in instances if each.state is State.COMPUTED}


@pytest.mark.parametrize("method", METHODS)
def test_the_appendix_s_values_are_recorded_under_each_method(method):
    run = recorded(BINARY, "1101.01", method)
    lists = [node for node in run.tree.nodes if node.symbol == "<L>"]
    assert [n.instances["&v"].value for n in lists] == "13.0 12.0 12.0 8.0 0.25 0".split()
    assert [n.instances["&s"].value for n in lists[:5]] == "0 1 2 3 -2".split()
    assert root_values(run) == {"&v": "13.25"}


@pytest.mark.parametrize("method", ["fnc", "ern"])
def test_no_length_is_demanded_left_of_the_point_nor_the_scale_of_a_zero(method):
    unasked = described(recorded(BINARY, "10.01", method), State.UNASKED)
    scale_of_list = ["&s(<L>) 0"] * (method == "ern")  # FNC computes each argument
    assert unasked == ["&d(<L>) 10", "&d(<L>) 1", "&s(<B>) 0", *scale_of_list, "&s(<B>) 0"]


def test_the_steps_follow_the_order_of_evaluation():
    steps = [f"{instance} = {value}" for instance, value in recorded(BINARY, "1").steps]
    assert steps == [
        "&s(<L>) = 0",
        "&s(<B>) = 0",
        "&v(<B>) = 1.0",
        "&v(<L>) = 1.0",
        "&v(<N>) = 1.0",
    ]


def test_a_rule_uses_only_the_branch_that_it_takes():
    root = recorded(BY_NEED, "if 0/1 then ? else 6/2").tree.root
    uses = [(used.attribute, used.node.position) for used in root.instances["&out"].uses]
    assert uses == [("&checked", 2), ("&v", 2), ("&v", 6)]


@pytest.mark.parametrize("name", ["block", "once", "repmin", "not-strongly", "liveness", "terms"])
def test_each_case_gives_its_answer(name):
    for case in json.loads((CASES / f"{name}.json").read_text())["runs"]:
        run = recorded(CASES / f"{name}.ag", case["source"], term=case.get("term", False))
        assert root_values(run) == case["attributes"]
        assert [[m.line, m.column, m.text] for m in run.messages] == case.get("messages", [])
        assert list(run.causes) == run.messages


@pytest.mark.parametrize("seed", range(4 * SCALE))
def test_every_instance_of_a_random_tree_has_the_reference_s_value(seed):
    random = Random(seed)
    grammar = random_grammar(random, circular=bool(seed % 2))
    for method in ["ern"] if seed % 2 else ["fnc", "ern"]:
        for _ in range(5):
            tree, text = grammar.sentence(random, depth=3)
            expected = reference.Reference(
                tree, reference.selector(grammar) if method == "fnc" else ()
            )
            expected.root_attributes(grammar)
            pairs = [(tree, recorded(grammar.text(), text, method, algorithm=3).tree.root)]
            for theirs, ours in pairs:
                pairs += [(s, ours.at(k)) for k, s in theirs.sons.items() if isinstance(s, Tree)]
                for name, instance in ours.instances.items():
                    value = expected.values.get((theirs, name))
                    is_handed_on = method == "fnc" and instance.rule.is_identity
                    if not (is_handed_on and instance.state is State.UNASKED):
                        assert instance.value == (None if value is None else str(value)), text


@pytest.mark.parametrize("method", METHODS)
def test_a_failing_rule_is_told_from_those_that_wait_for_it(method):
    run = recorded(BY_NEED, "if 1/1 then 7/0 else 2/1", method)
    assert described(run, State.FAILED) == ["&v(<E>) 7/0"]
    assert described(run, State.BLOCKED) == ["&out(<S>) if 1/1 then 7/0 else 2/1"]
    [(message, cause)] = run.causes.items()
    assert "zero" in message.text
    assert cause.state is State.FAILED


def test_a_failing_argument_is_found_behind_the_call_that_never_began():
    rules = "&i(<A>) = (car 1)\n &a(<S>) = &v(<A>)\n &b(<S>) = 2\n<A> = x ;\n &v(<A>) = &i(<A>)"
    run = recorded(f"$\n$\n<S> = <A> ;\n {rules}\n", "x")
    assert described(run, State.BLOCKED) == ["&a(<S>) x", "&v(<A>) x"]
    assert list(map(str, run.causes.values())) == ["&i(<A>)"]
    assert root_values(run) == {"&b": "2"}


@pytest.mark.parametrize("method", ["ern", "fixpoint"])
def test_a_cycle_s_members_are_marked(method):
    run = recorded(CIRCULAR, "A3 true", method)
    assert sorted(described(run, State.CYCLE)) == ["&y1(<Y>) true", "&y2(<Y>) true"]
    assert described(run, State.BLOCKED) == ["&z(<Z>) A3 true"]


def test_each_round_of_a_fixpoint_is_a_step():
    run = recorded(LIVENESS, "while a { b = c; } return d;")
    body = next(node for node in run.tree.nodes if node.symbol == "<Stmt>").at(4)
    assert [value for each, value in run.steps if each is body.instances["&out"]] == [
        "nil",
        "(a c d)",
    ]


def test_a_fixpoint_that_never_settles_has_a_cause():
    run = recorded("$\ncircular &n from 0;\n$\n<S> = x ;\n &n(<S>) = (1+ &n(<S>))\n", "x")
    [(message, cause)] = run.causes.items()
    assert "does not settle" in message.text
    assert cause.state is not State.COMPUTED


def test_a_term_s_nodes_cover_their_parentheses():
    for term in ("(Nonfraction (Oneb (One)))", "Nonfraction(Oneb(One()))"):
        nodes = recorded(CASES / "terms.ag", term, term=True).tree.nodes
        texts = [term[node.start : node.end] for node in nodes if node.production]
        assert texts[0] == term
        assert texts[-1] in ("(One)", "One()")


def test_a_deep_tree_is_recorded_and_a_huge_one_refused(monkeypatch):
    assert len(recorded(BINARY, "0" * 5_000).tree.nodes) == 15_001
    monkeypatch.setattr(recording, "NODE_LIMIT", 10)
    with pytest.raises(fnc.InputError, match="more than 10 nodes"):
        recorded(WORDS, "a b c d e f")
