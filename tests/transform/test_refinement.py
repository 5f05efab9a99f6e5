"""%variant, %hidden and %syntax, written by hand."""

import re

import lark
import pytest

import fnc
from tests.helpers import MAIN_VARIANTS, faults, placed, printed, variant_id
from tests.riis_helpers import RIIS_VARIANTS

# Whether an item is an <I> or a <J> depends on how many follow: no LR(k) parser could tell.
PARITY = """$
$
top: <S> = <Odd> <Mark> ;
   &out(<S>) = (list 'odd &items(<Odd>) &at(<Mark>))
top: <S> = <Even> ;
   &out(<S>) = (list 'even &items(<Even>))
more: <Odd> = <I> ";" <Even> ;
   &items(<Odd>) = (cons (if skipped(<I>) '? &item(<I>)) &items(<Even>))
more: <Even> = <J> ";" <Odd> ;
   &items(<Even>) = (cons (if skipped(<J>) '? &item(<J>)) &items(<Odd>))
end: <Even> = ;
   &items(<Even>) = nil
item: <I> = [ %ID ] ;
   &item(<I>) = (if repaired(<I>) 'repaired (list ptext(%ID) source-index(%ID)))
item: <J> = [ %ID ] ;
   &item(<J>) = (if repaired(<J>) 'repaired ptext(%ID))
<Mark> = ;
   &at(<Mark>) = source-index(<Mark>)
$
";"
$
%ID = /[a-z]+/ ;
%variant <Odd> <Even> of <List> ;
%variant <J> of <I> ;
%hidden <Mark> ;
"""


@pytest.fixture(scope="module")
def parity():
    return fnc.loads(PARITY, optimize=2)


@pytest.mark.parametrize("variant", MAIN_VARIANTS + RIIS_VARIANTS, ids=variant_id)
def test_sources_terms_and_repairs_get_their_variants(variant):
    evaluator = fnc.loads(PARITY, **variant)

    def out(source, errors=0, **options):
        result = evaluator.evaluate(source, **options)
        assert len(result.messages) == errors
        return printed(result)["&out"]

    assert out(" [a];") == "(odd ((a 3)) 2)"
    assert out("[a];[b];") == "(even (a (b 6)))"
    assert out("(top (more (item x) end))", term=True) == "(odd ((x 18)) 1)"
    assert out("[a;[b];", errors=1) == "(even (repaired (b 5)))"
    assert out("[a];[b c d e g h i;[f];", errors=1) == "(odd ((a 2) ? (f 21)) 1)"


def test_without_the_directives_the_parser_has_a_conflict():
    plain = PARITY.partition("%variant")[0]
    found = faults(re.sub(r"(?m)^\w+: ", "", plain))
    assert any("reduce/reduce" in message.text for message in found)


def test_a_tree_may_be_deep(parity):
    assert str(parity.evaluate("[a];" * 10_001)["&out"].car) == "odd"


def test_a_lark_tree_is_read_by_the_plain_names(parity):
    tree = lark.Tree("top", [lark.Tree("end", [])])
    assert printed(parity.evaluate(tree)) == {"&out": "(even nil)"}


def test_the_printed_tree_has_the_variants_numbers(parity):
    assert parity.evaluate("", tree=True).tree.split() == ["(2", "1", "nil", "(5", "1", "nil))"]


def test_a_faulty_term_is_explained_by_the_plain_syntax(parity):
    [(_, column, text)] = placed(parity.evaluate("(top (item x))", term=True))
    assert (column, text) == (6, "item makes a <I>, but a <List> is needed here")


def test_a_tree_that_no_variant_fits_is_refused_at_its_place():
    only_even = PARITY.replace("top: <S> = <Odd>", "other: <S> = - <Odd>")
    result = fnc.loads(only_even).evaluate("\n [a];")
    assert (dict(result), placed(result)) == (
        {},
        [(2, 2, "this <S> is outside the grammar: no variant of <S> = <List> ; fits here")],
    )


@pytest.mark.parametrize(
    ("directive", "text"),
    [
        ("%variant <Odd> of <L> ;", "<Odd> is already a variant, or hidden"),
        ("%variant <Od> of <List> ;", "<Od> has no production; did you mean <Odd>?"),
        ("%variant <S> of <Odd> ;", "<Odd> can't have variants: it is one itself, or is hidden"),
        ("%variant <I> <S> ;", 'expected "of", as in %variant <X-1> <X-2> of <X> ;'),
        ("%hidden a ;", 'expected a non-terminal, but found "a"'),
        ("%hidden <S> ;", "the start symbol <S> can't be hidden"),
        ("%hidden <Mark> ;", "<Mark> is already a variant, or hidden"),
        ("%syntax a ;", "expected a production, as in %syntax <S> = a <S> ;"),
    ],
)
def test_a_faulty_directive_gets_one_message_on_its_line(directive, text):
    found = [(message.line, message.text) for message in faults(PARITY + directive)]
    assert found == [(PARITY.count("\n") + 1, text)]


def test_a_hidden_symbol_derives_only_the_empty_text():
    [message] = faults(PARITY.replace("<Mark> = ;", "<Mark> = here ;"))
    assert message.text == "<Mark> is hidden, so its only production must be <Mark> = ;"


SYNTAX = [
    "top: <S> = <List>",
    'more: <List> = <I> ";" <List>',
    "end: <List> =",
    "item: <I> = [ %ID ]",
]


@pytest.mark.parametrize(
    ("lines", "text"),
    [
        (SYNTAX[:3], "there is no line %syntax item: <I> = [ %ID ] ;"),
        (SYNTAX[::-1], "the first %syntax line must be a production of the start symbol <S>"),
        ([*SYNTAX, "<I> = <Gone>"], "<Gone> has no production"),
    ],
)
def test_the_syntax_lines_must_be_a_whole_syntax(lines, text):
    listed = "".join(f"%syntax {line} ;\n" for line in lines)
    assert {message.text for message in faults(PARITY + listed)} == {text}
