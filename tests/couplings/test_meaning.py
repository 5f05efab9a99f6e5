"""What a sequence means, whichever way it is run."""

import pytest

import fnc
from tests.couplings.grammars import outcomes, sums, words
from tests.helpers import CASES, printed

PLAIN = {"&out": "((a 1) ((b 2) 0))"}


def test_trees_may_be_built_by_functions_macros_and_any_conditional():
    header = """
        (defun joined (left right) (let* ((sum (make add left right))) sum))
        (defmacro leaf (text) `(make word ,text))"""
    more = """(let ((text ptext(%W)) (rest &t(<L>')))
                (selectq text
                  ((drop) rest)
                  (stop (make zero))
                  (t (when text (joined (leaf (let ((n 2)) (catenate text n))) rest)))))"""
    found = outcomes("a drop b stop c", words(more, header), sums())
    assert found == ({"&out": "((a2 1) ((b2 2) 0))"}, [])


def test_a_coupling_s_messages_come_even_if_the_next_grammar_reads_nothing():
    more = """(make add (make word (progn (put-error source-index(%W) "seen" 'warning) (gensym)))
                        &t(<L>'))"""
    ignores = sums().replace("&depth(<E>) = 0", "&depth(<E>) = 0\n &out(<S>) = 'nothing")
    assert outcomes("a b", words(more), ignores) == (
        {"&out": "nothing"},
        [(1, 1, "seen"), (1, 3, "seen")],
    )


def test_a_computed_token_is_computed_once():
    more = (
        "(let ((name (gensym))) (make add (make word name) (make add (make word name) &t(<L>'))))"
    )
    found = outcomes("a", words(more), sums("(list ptext(%W) ptext(%W))"))
    assert found == ({"&out": "((g0001 g0001) ((g0001 g0001) 0))"}, [])


def test_a_node_is_placed_where_its_rule_s_production_is_and_a_token_where_it_was():
    first = words().replace("<L> = %W <L>", "<L> = + %W <L>")
    second = sums("(list source-index(<E>) source-index(%W))").replace(
        "(list &out(<E>')", "(list source-index(+) source-index(<E>'') &out(<E>')"
    )
    found = outcomes("+ a  + b", first, second)
    assert found == ({"&out": "(1 6 (1 3) (6 9 (6 8) 0))"}, [])


def test_a_failure_names_the_later_grammar_s_rule_and_the_place_in_the_source():
    found = outcomes("4\n 0", words(), sums("(quotient 8 (to-number ptext(%W)))"))
    [(line, column, text)] = found[1]
    assert (found[0], line, column) == ({}, 2, 2)
    assert text.endswith("in the rule for &out(<E>) at grammar-2.ag:8")


def test_each_grammar_keeps_its_own_functions_globals_records_and_imports():
    header = """(import math [floor :as near]) (defvar table {0}) (defrecord box {1})
        (defun length (x) (+ (near 1.5) {0}))
        (defun tag (x) (catenate x table (box-{1} (make-box '{1})) (funcall 'length x)))"""
    first = words("(make add (make word (tag ptext(%W))) &t(<L>'))", header.format(1, "u"))
    other = header.format(5, "q").replace("floor", "ceil").replace("defun length", "defun size")
    second = sums("(list (tag ptext(%W)) (length '(1 2 3)))", other.replace("'length", "'size"))
    assert outcomes("a", first, second) == ({"&out": '(("a1u25q7" 3) 0)'}, [])


def test_a_function_called_by_a_computed_name_is_its_own_grammar_s():
    header = "(defun f (x) (catenate x {})) (defvar name 'f)"
    first = words("(make add (make word (funcall name ptext(%W))) &t(<L>'))", header.format(1))
    second = sums("(funcall name ptext(%W))", header.format(2))
    assert outcomes("a", first, second, ways=["trees", None]) == ({"&out": '("a12" 0)'}, [])


def test_a_tree_that_is_passed_down_and_dropped_is_never_evaluated():
    first = """$
        $
        <S> = <L> ;
            &t(<S>) = (make top &t(<L>))
            &last(<L>) = (make word 'z)
        <L> = keep ;
            &t(<L>) = (make add (make zero) &last(<L>))
        <L> = drop ;
            &t(<L>) = (make zero)
        """.replace("        $", "$")
    second = sums("(1+ &depth(<E>))")
    assert outcomes("keep", first, second) == ({"&out": "(0 2)"}, [])
    assert outcomes("drop", first, second) == ({"&out": "0"}, [])
    assert outcomes("drop", first, second, ways=["composed"], method="fnc") == ({"&out": "0"}, [])


def test_a_composition_that_is_not_strongly_non_circular_still_runs():
    # The order of the two trees depends on the production, and the next grammar threads a count.
    first = """$
$
<S> = <X> ;
    &t(<S>) = (make top (if &swap(<X>) (make add &a(<X>) &b(<X>)) (make add &b(<X>) &a(<X>))))
<X> = %W ;
    &swap(<X>) = (eq ptext(%W) 'ab)
    &a(<X>) = (make word 'a)
    &b(<X>) = (make word 'b)
$
$
%W = /\\w+/ ;
"""
    second = """$
s#&out(<S>);
$
top: <S> = <E> ;
    &in(<E>) = nil
word: <E> = %W ;
    &out(<E>) = (cons ptext(%W) &in(<E>))
add: <E> = <E> <E> ;
    &in(<E>'') = &out(<E>')
$
$
%abstract ;
"""
    assert outcomes("ab", first, second) == ({"&out": "(b a)"}, [])
    assert outcomes("ba", first, second) == ({"&out": "(a b)"}, [])
    [program] = fnc.loads(first, then=second, coupling="composed").programs
    assert program.description["method"] == "ern"


def test_a_cycle_in_the_last_grammar_is_reported():
    second = sums().replace("&depth(<E>) = 0", "&depth(<E>) = &out(<E>)")
    for way in ("composed", "static", "dynamic"):
        [message] = fnc.loads(words(), then=second, coupling=way).evaluate("a").messages
        assert message.text.startswith("circular attribute")


def test_unnamed_simple_productions_may_be_left_out():
    second = """$
s#&out(<S>);
$
top: <S> = <E> ;
    &depth(<E>) = 0
add: <E> = <T> + <E> ;
    &depth(<T>) = (1+ &depth(<E>))
    &depth(<E>') = (1+ &depth(<E>))
    &out(<E>) = (list &out(<T>) &out(<E>'))
<E> = <T> ;
word: <T> = %W ;
    &out(<T>) = (list ptext(%W) &depth(<T>))
zero: <T> = nothing ;
    &out(<T>) = 0
$
$
%W = /\\w+/ ;
"""
    assert outcomes("a b", words(), second) == (PLAIN, [])
    assert outcomes("a b", words(), second, method="ern", ways=["static", "dynamic"]) == (PLAIN, [])


def test_a_start_symbol_may_be_recursive_and_need_attributes_of_its_own():
    first = """$
$
<S> = %W ;
    &t(<S>) = (if (eq ptext(%W) 'z) (make top (make zero)) (make top (make word ptext(%W))))
<S> = ( <S> ) ;
$
$
%W = /\\w+/ ;
"""
    second = sums().replace("&depth(<E>) = 0", "&depth(<E>) = 0\n &also(<S>) = (list &out(<E>))")
    expected = {"&out": "(a 0)", "&also": "((a 0))"}
    assert outcomes("((a))", first, second) == (expected, [])
    composed = fnc.loads(first, then=second, coupling="composed")
    assert printed(composed.evaluate("(2 (1 a))", term=True)) == expected


def test_only_the_attribute_that_is_asked_for_is_computed():
    second = sums().replace("&depth(<E>) = 0", '&depth(<E>) = 0\n &bad(<S>) = (error "no")')
    assert outcomes("a b", words(), second)[0] == PLAIN
    result = fnc.loads(words(), then=second, coupling="dynamic").evaluate("a b", attributes="&out")
    assert (printed(result), result.messages) == (PLAIN, [])


@pytest.mark.parametrize("way", ["trees", "composed"])
@pytest.mark.parametrize(("method", "level"), [("fnc", 0), ("ern", 1), ("visits", 2)])
def test_two_ways_take_a_method_and_a_level(way, method, level):
    reverse = CASES / "reverse.ag"
    result = fnc.load(reverse, method, level, then=reverse, coupling=way).evaluate("a b")
    assert printed(result) == {"&z": "(root (more a (more b (done))))"}


def test_a_tree_that_a_later_coupling_drops_is_never_evaluated():
    first = """$
$
<S> = <L> ;
    &t(<S>) = (make top &t(<L>))
    &given(<L>) = (make word 'z)
<L> = keep ;
    &t(<L>) = (make add (make zero) &given(<L>))
<L> = drop ;
    &t(<L>) = (make first (make zero) &given(<L>))
"""
    second = """$
$
top: <S> = <E> ;
    &t(<S>) = (make top &t(<E>))
word: <E> = %W ;
    &t(<E>) = (make word ptext(%W))
add: <E> = <E> <E> ;
    &t(<E>) = (make add &t(<E>') &t(<E>''))
first: <E> = <E> <E> ;
    &t(<E>) = &t(<E>')
zero: <E> = ;
    &t(<E>) = (make zero)
$
$
%abstract ;
"""
    for source, value in (("keep", "(0 2)"), ("drop", "0")):
        found = outcomes(
            source, first, second, sums("(1+ &depth(<E>))"), ways=["composed"], method="fnc"
        )
        assert found == ({"&out": value}, [])


def test_a_tree_that_is_passed_down_is_evaluated_only_if_the_next_grammar_asks():
    first = """$
$
<S> = <L> ;
    &t(<S>) = (make top &t(<L>))
    &left(<L>) = (make word 0)
<L> = %W ;
    &t(<L>) = (make add &left(<L>) (make word ptext(%W)))
$
$
%W = /[0-9]+/ ;
"""
    second = sums("(quotient 8 (to-number ptext(%W)))").replace(
        "(list &out(<E>') &out(<E>''))", "(if (plusp &out(<E>'')) &out(<E>'') &out(<E>'))"
    )
    assert outcomes("4", first, second) == ({"&out": "2"}, [])
