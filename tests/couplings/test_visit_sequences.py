"""`static` and `dynamic` under `--method visits` and `passes`."""

from itertools import count
from random import Random

import pytest

import fnc
from fnc_runtime.context import deep
from tests.couplings.grammars import outcomes, sums, words
from tests.couplings.random_couplings import RandomCoupling
from tests.couplings.test_random_couplings import answers, assert_gives
from tests.helpers import CASES, EXAMPLES, SCALE, placed, printed
from tests.random_grammars import random_grammar, term_of
from tests.reference import Reference
from tests.riis_helpers import case_text, classes_of
from tests.sparse_grammars import all_trees, sparse_grammar
from tests.test_random_grammars import warnings_of

WAYS = ("static", "dynamic")
PAIRS = [(way, method) for way in WAYS for method in ("visits", "passes")]
every_pair = pytest.mark.parametrize(("way", "method"), PAIRS)


@pytest.mark.parametrize("way", WAYS)
def test_the_example_gives_its_code_and_its_messages(way):
    stack = EXAMPLES / "stack"
    following = [stack / "fold.ag", stack / "emit.ag"]
    compiler = fnc.load(stack / "desugar.ag", "visits", then=following, coupling=way)
    assert (compiler.methods[-1], compiler.warnings) == ("visits", [])
    result = compiler.evaluate_file(stack / "source.txt")
    assert f"&code = {printed(result)['&code']}\n" == (stack / "expected.txt").read_text()
    assert placed(compiler.evaluate("x := 1\nprint x + y")) == [(2, 11, "y has no value")]
    for faulty in ("x := 1 print x + * 2", "x := 1 if ) ) ( ( then * * end end print x"):
        assert all("syntax error" in m.text for m in compiler.evaluate(faulty).messages)


@every_pair
def test_rules_run_in_the_plan_s_order_and_only_needed_ones_are_reported(way, method, capsys):
    """By need, the right son would come first, and &idle never."""
    last = sums("(progn (princ ptext(%W)) ptext(%W))")
    last = last.replace("(list &out(<E>') &out(<E>''))", "(list &out(<E>'') &out(<E>'))")
    idle = '&idle(<E>) = (progn (princ "!") (put-error 1 "idle") (car 1))'
    last = last.replace("word: <E> = %W ;", f"word: <E> = %W ;\n {idle}")
    last = last.replace("zero: <E> = ;", "zero: <E> = ;\n &idle(<E>) = 0")
    result = fnc.loads(words(), method, then=last, coupling=way).evaluate("a b")
    assert (printed(result), result.messages) == ({"&out": "((0 b) a)"}, [])
    assert capsys.readouterr().out == "a!b!"


def test_a_failure_names_its_rule_and_its_place():
    last = sums("(quotient 8 (to-number ptext(%W)))")
    found = outcomes("4\n 0", words(), last, ways=("trees", *WAYS), method="visits")
    assert found == ({}, [(2, 2, "division by zero, in the rule for &out(<E>) at grammar-2.ag:8")])


@pytest.mark.parametrize("way", WAYS)
def test_a_part_that_can_t_be_built_spoils_only_what_needs_it(way):
    first = words("(make add (if (car ptext(%W)) (make zero) (make zero)) &t(<L>'))")
    last = sums().replace("&depth(<E>) = 0", "&depth(<E>) = 0\n &other(<S>) = 'fine")
    result = fnc.loads(first, "visits", then=last, coupling=way).evaluate("a")
    assert printed(result) == {"&other": "fine"}
    assert ["not a list" in message.text for message in result.messages] == [True]


@pytest.mark.parametrize("way", WAYS)
def test_an_endless_recursion_ends_the_evaluation(way, monkeypatch, capsys):
    monkeypatch.setattr(deep, "BASE_DEPTH", 2_000)
    last = sums('(progn (princ "entered") (endless 0))', "(defun endless (n) (1+ (endless n)))")
    result = fnc.loads(words(), "visits", then=last, coupling=way).evaluate("a b c")
    assert ["recursion" in message.text for message in result.messages] == [True]
    assert capsys.readouterr().out == "entered"


@pytest.mark.parametrize("way", WAYS)
def test_a_long_list_goes_down_and_up(way):
    reverse = CASES / "reverse.ag"
    result = fnc.load(reverse, "visits", then=reverse, coupling=way).evaluate("a b " * 25_000)
    assert printed(result) == {"&z": f"(root {'(more a (more b ' * 25_000}(done){'))' * 25_000})"}


@pytest.mark.parametrize("way", WAYS)
def test_a_grammar_that_has_no_plans_is_evaluated_by_need_with_a_warning(way):
    first = "$\n$\n<S> = go ;\n &t(<S>) = (make top (make zero))"
    last = sums().replace("&depth(<E>) = 0", "&depth(<E>) = &out(<E>)")
    evaluator = fnc.loads(first, "visits", then=last, coupling=way)
    [warning] = evaluator.warnings
    assert (warning.severity, warning.file, warning.line) == ("warning", "grammar-2.ag", 6)
    assert "needs a well-defined grammar" in warning.text
    assert (evaluator.methods[-1], dict(evaluator.evaluate("go"))) == ("ern", {"&out": 0})


@pytest.mark.parametrize("seed", range(2 * SCALE))
def test_random_sequences_give_what_plain_functions_do(seed):
    random, way = Random(5000 + seed), WAYS[seed % 2]
    shares = way == "dynamic"
    couplings = [RandomCoupling(random, shares) for _ in range(2 + seed // 2 % 2)]
    first, *others = [coupling.text() for coupling in couplings]
    evaluator = fnc.loads(first, "visits", then=others, coupling=way)
    assert evaluator.warnings == []
    assert_gives(evaluator, answers(random, couplings))


def copying(grammar):
    """A coupling that gives a random grammar its own tree, and that grammar to go with it.

    Simple productions lose their names, and are left out of the tree.
    """
    text, lines = grammar.text(), ["$", "$"]
    completed = classes_of(text).grammar
    for production, own in zip(grammar.productions, completed.productions, strict=True):
        left, *right = production.symbols
        sons = [
            f"{'ptext' if symbol == '%N' else '&tree'}({own.symbol_text(position)})"
            for position, symbol in enumerate(right, 1)
            if symbol[0] in "<%"
        ]
        tree = f"(make {' '.join([production.name, *sons])})"
        if completed.is_simple(own):
            tree, text = sons[0], text.replace(f"{production.name}: ", "")
        lines += [f"{production.name}: {left} = {' '.join(right)} ;", f"  &tree({left}) = {tree}"]
    return "\n".join([*lines, "$", "$", "%N = /[0-9]+/ ;" * ("%N" in text)]), text


@pytest.mark.parametrize("seed", range(2 * SCALE))
def test_several_visits_with_simple_productions_left_out(seed):
    random, (way, method) = Random(seed), PAIRS[seed % 4]
    while True:
        grammar = random_grammar(random)
        classes = classes_of(grammar.text())
        has_simple = any(map(classes.grammar.is_simple, classes.grammar.productions))
        if has_simple and classes.passes and classes.passes.least in (2, 3):
            break
    first, last = copying(grammar)
    evaluator = fnc.loads(first, method, then=last, coupling=way)
    assert evaluator.methods[-1] == method
    for _ in range(12):
        tree, source = grammar.sentence(random)
        expected, result = Reference(tree), evaluator.evaluate(source)
        assert dict(result) == expected.root_attributes(grammar), source
        assert warnings_of(result) == expected.messages, source


@pytest.mark.parametrize("seed", range(4 * SCALE))
def test_a_last_grammar_that_is_not_strongly_non_circular_tells_its_subtrees_apart(seed):
    for attempt in count():
        grammar = sparse_grammar(Random(f"{seed} {attempt}"))
        if not classes_of(grammar.text()).selector.strongly_non_circular:
            break
    (first, last), (way, method) = copying(grammar), PAIRS[seed % 4]
    evaluator = fnc.loads(first, method, then=last, coupling=way)
    assert evaluator.methods[-1] == method
    for tree in all_trees(grammar, 4):
        assert dict(evaluator.evaluate(term_of(tree))) == Reference(tree).root_attributes(grammar)


@every_pair
def test_graphs_are_found_through_a_simple_production_that_is_left_out(way, method):
    first = """$\n$\n<S> = a ;\n &t(<S>) = (make top (make a))
<S> = b ;\n &t(<S>) = (make top (make b))"""
    last = case_text("not-strongly").replace("<X>", "<Y>").replace("<S> =", "top: <S> =")
    last = last[: last.index("<Y> = a")] + "<Y> = <X> ;\n"
    last += "a: <X> = a ;\n &s(<X>) = (1+ &i(<X>))\n &t(<X>) = 10\n"
    last += "b: <X> = b ;\n &s(<X>) = 20\n &t(<X>) = (1+ &j(<X>))\n"
    evaluator = fnc.loads(first, method, then=last, coupling=way)
    assert evaluator.methods[-1] == method
    assert [printed(evaluator.evaluate(s))["&out"] for s in "ab"] == ["(11 10)", "(20 21)"]
