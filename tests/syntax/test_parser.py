"""The LALR(1) tables and their driver, beside yacc's rules, PLY's tables and Earley's parser."""

from itertools import product
from random import Random

import lark
import pytest
from ply import yacc

import fnc
from fnc.syntax.lalr import Lalr
from fnc_runtime.syntax.parser import Parser
from fnc_runtime.syntax.reductions import cell_reductions
from fnc_runtime.syntax.shortcuts import every_step, fewest_steps
from fnc_runtime.syntax.tables import END, FIRST_TERMINAL, Tables
from tests.helpers import SCALE, checked, faults
from tests.syntax.canonical import has_lr1_conflict

pytestmark = pytest.mark.core

OPERATORS = """
$
$
<E> = <E> - <E> ;
  &v(<E>) = (list '- &v(<E>') &v(<E>''))
<E> = <E> ^ <E> ;
  &v(<E>) = (list '^ &v(<E>') &v(<E>''))
<E> = <E> "<" <E> ;
  &v(<E>) = (list '< &v(<E>') &v(<E>''))
<E> = - <E> %prec NEG ;
  &v(<E>) = (list 'neg &v(<E>'))
<E> = %W ;
  &v(<E>) = ptext(%W)
$
$
%W = /[a-z]/ ;
%nonassoc "<" ;  %left - ;  %right NEG ;  %right ^ ;
"""


@pytest.mark.parametrize(
    ("source", "shape"),
    [
        ("a - b - c", "(- (- a b) c)"),
        ("a ^ b ^ c", "(^ a (^ b c))"),
        ("a < b - c ^ d", "(< a (- b (^ c d)))"),
        ("- a - - b ^ c", "(- (neg a) (neg (^ b c)))"),
    ],
)
def test_priorities_are_those_of_yacc(source, shape):
    evaluator = fnc.loads(OPERATORS)
    assert (fnc.to_text(evaluator.evaluate(source)["&v"]), evaluator.warnings) == (shape, [])


def test_a_non_associative_operator_does_not_chain():
    [message] = fnc.loads(OPERATORS).evaluate("a < b < c").messages
    assert message.column == 7


def test_a_non_associative_token_is_refused_after_a_leaf_too():
    sides = [("S", "Ac"), ("S", "Ab"), ("S", "acc"), ("A", "a")]
    evaluator = fnc.loads(text_of(sides) + "$\n$\n%nonassoc a c ;")
    assert (evaluator.evaluate("a b").ok, evaluator.evaluate("a c").ok) == (True, False)


def text_of(productions):
    def written(symbols):
        return " ".join(f"<{s}>" if s.isupper() else s for s in symbols)

    return "$\n$\n" + "".join(f"<{left}> = {written(right)} ;\n" for left, right in productions)


def test_a_grammar_that_is_lalr_but_not_slr_has_no_conflict():
    assert faults(text_of([("S", "LeR"), ("S", "R"), ("L", "sR"), ("L", "i"), ("R", "L")])) == []


def test_a_grammar_that_is_lr_but_not_lalr_has_none():
    sides = [("S", "aAd"), ("S", "bBd"), ("S", "aBe"), ("S", "bAe"), ("A", "c"), ("B", "c")]
    evaluator = fnc.loads(text_of(sides))
    assert evaluator.warnings == []
    assert all(evaluator.evaluate(text).ok for text in ("acd", "bcd", "ace", "bce"))


def random_productions(random):
    def right():
        return "".join(random.choices("abcSABC", k=random.choice([0, 1, 1, 1, 2, 2, 3, 3])))

    return list(
        dict.fromkeys((left, right()) for left in "SABC" + "".join(random.sample("SABC", 3)))
    )


def conflicts_for_ply(productions):
    grammar = yacc.Grammar([*"abc", "end"])
    for left, right in productions:
        grammar.add_production(left, list(right))
    grammar.add_production("whole", ["S", "end"])  # or a conflict with accepting isn't counted
    grammar.set_start("whole")
    table = yacc.LRGeneratedTable(grammar, "LALR")
    return bool(table.sr_conflicts or table.rr_conflicts)


def accepts(grammar, word, merged):
    simple = [p for p in grammar.grammar.productions if grammar.grammar.is_simple(p)]
    tables = Tables(grammar.syntax.parser_description(grammar.grammar, simple))
    reductions = cell_reductions(tables)
    steps = fewest_steps(tables, reductions, False) if merged else every_step(tables)
    parser = Parser(reductions, steps)
    columns = {name.strip('"'): k for k, name in enumerate(tables.terminals, FIRST_TERMINAL)}
    kinds = [*map(columns.get, word), END]
    parsed = None not in kinds and parser.feed(kinds, [*word, ""], list(range(len(kinds))))
    return fnc.to_text(parser.tree()) if parsed else None


def test_random_grammars_have_conflicts_where_lr1_has_them_and_else_parse_as_earley_does():
    random = Random(1)
    words = ["".join(word) for size in range(5) for word in product("abc", repeat=size)]
    parsed = conflicting = 0
    while parsed < 15 * SCALE:
        productions = random_productions(random)
        found = [message.text for message in faults(text_of(productions))]
        if any("conflict" not in text for text in found):
            continue
        assert bool(found) <= conflicts_for_ply(productions), productions  # LR(1) takes more
        assert bool(found) == has_lr1_conflict(productions), productions
        if found:
            conflicting += 1
            continue
        parsed += 1
        earley = earley_parser(productions)
        grammar = checked(text_of(productions))
        for word in words:
            tree = accepts(grammar, word, merged=True)
            assert tree == accepts(grammar, word, merged=False)
            assert (tree is not None) == earley(word), (productions, word)
    assert conflicting > 0


def twin_productions(random):
    """<A> and <B> derive the same, so that only what is around them tells them apart."""
    sides = [("S", a + random.choice("ABC") + b) for a, b in random.sample(SURROUNDINGS, 4)]
    same = random.choice(["c", "", "cc", "cD", "D"])
    sides += [("A", same), ("B", same), ("D", random.choice(["c", "cD", "Dc"])), ("D", "a")]
    return [*sides, ("C", random.choice(["A", "B", "cA", "BE", "Aa"])), ("E", "")]


SURROUNDINGS = list(product(["a", "b", "ab"], ["a", "b", "", "Ea"]))


def test_a_random_grammar_has_a_parser_just_if_it_is_lr1():
    random = Random(2)
    words = ["".join(word) for size in range(6) for word in product("abc", repeat=size)]
    beyond_lalr = 0
    while beyond_lalr < 8 * SCALE:
        productions = twin_productions(random)
        found = [m.text for m in faults(text_of(productions)) if "unreachable" not in m.text]
        assert bool(found) == has_lr1_conflict(productions), productions
        if not found and conflicts_for_ply(productions):
            beyond_lalr += 1
            earley, grammar = earley_parser(productions), checked(text_of(productions))
            for word in words:
                assert (accepts(grammar, word, merged=True) is not None) == earley(word), word


def test_only_the_states_in_a_conflict_are_split():
    sides = [("S", "aAd"), ("S", "bBd"), ("S", "aBe"), ("S", "bAe"), ("A", "c"), ("B", "c")]
    sides += [("S", "xCd"), ("S", "yCe"), ("C", "z")]  # canonical LR(1) would split these too
    grammar = checked(text_of(sides))
    assert len(grammar.syntax.rows) == len(Lalr(grammar.grammar).moves) + 1


def earley_parser(productions):
    rules = {}
    for left, right in productions:
        symbols = [s.lower() if s.isupper() else f'"{s}"' for s in right]
        rules.setdefault(left.lower(), []).append(" ".join(symbols))
    parser = lark.Lark("\n".join(f"{k}: {' | '.join(v)}" for k, v in rules.items()), start="s")

    def recognises(word):
        try:
            parser.parse(word)
        except lark.LarkError:
            return False
        return True

    return recognises
