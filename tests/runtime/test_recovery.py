"""Local repairs, skips to key terminals, and what rules see of them."""

import pytest

import fnc
from benchmarks.recovery import example_folders, syntax_message_counts
from tests.helpers import EXAMPLES, MAIN_VARIANTS, MENDED, SCALE, placed, printed, variant_id

pytestmark = pytest.mark.core

STATEMENTS = """
$
$
<S> = begin <L> end ;
  &count(<S>) = (length &states(<L>))
  &states(<S>) = (reverse &states(<L>))
  &sum(<S>) = &sum(<L>)
<L> = <L> <I> #; ;
  &states(<L>) = (cons (cond (skipped(<I>) 'skipped) (repaired(<I>) 'repaired) (t 'whole))
                       &states(<L>'))
  &sum(<L>) = (+ &sum(<L>') &sum(<I>))
<L> = ;
  &states(<L>) = nil
  &sum(<L>) = 0
<I> = print ( %N ) ;
  &sum(<I>) = (to-number ptext(%N))
$
";"
$
%N = /[0-9]+/ ;
%W = /[a-z]+/ ;
"""


@pytest.mark.parametrize(
    ("source", "column", "remedy"),
    [
        ("begin pritn(1); end", 7, 'respelled "pritn" as "print"'),
        ("begin print(1; end", 14, 'inserted ")"'),
        ("begin print(1)); end", 15, 'deleted ")"'),
        ("begin print(1(; end", 14, 'replaced "(" by ")"'),
        ("begin print(@1); end", 13, 'skipped "@"'),
        ("begin print(1);\n\n", 16, 'inserted "end"'),
    ],
)
def test_a_local_repair_is_told_and_the_repaired_tree_is_evaluated(source, column, remedy):
    result = fnc.loads(STATEMENTS).evaluate(source)
    [(line, found_column, text)] = placed(result)
    assert (line, found_column, text.rpartition("; ")[2]) == (1, column, remedy)
    assert (result["&sum"], result.ok) == (1, False)


def test_the_expected_tokens_are_listed():
    [message] = fnc.loads(STATEMENTS).evaluate("begin ) end").messages
    assert message.text.startswith('syntax error: unexpected ")"; expected "end" or "print"')


@pytest.mark.parametrize("variant", MAIN_VARIANTS, ids=variant_id)
def test_rules_see_repairs_and_skips_and_what_needs_a_skipped_part_fails_quietly(variant):
    source = "begin print(1); print(2; print(3); print 4 4 4 4 ) ( ; print(5); end"
    result = fnc.loads(STATEMENTS, **variant).evaluate(source)
    assert printed(result) == {"&count": "5", "&states": "(whole repaired whole skipped whole)"}
    assert [text.rpartition("; ")[2] for _, _, text in placed(result)] == [
        'inserted ")"',
        'skipped to ";" at 1:54',
    ]


def test_a_line_end_that_is_a_token_is_shown_as_an_escape():
    [message] = fnc.loads('$\n$\n<S> = a b "\\n" ;').evaluate("a\n").messages
    assert message.text == 'syntax error: unexpected "\\n"; expected "b"; inserted "b"'


def test_a_skip_of_no_token_names_what_was_left_unfinished():
    result = fnc.loads(STATEMENTS).evaluate("begin print(1); print; print(2); end")
    assert [m.text.rpartition("; ")[2] for m in result.messages] == ["skipped the unfinished <I>"]


BLOCKS = """
$
$
<L> = <I> ;
<L> = <L> ";" <I> ;
<I> = ;
<I> = %W := <E> ;
<I> = if <E> then <I> ;
<I> = if <E> then <I> else <I> ;
<I> = begin <L> end ;
<E> = %W ;
<E> = <E> + %W ;
$
";" end
$
%W = /[a-z]+/ ;
%right then else ;
"""


@pytest.mark.parametrize(
    ("source", "remedy"),
    [
        ("if a then b := c; else b := d", 'deleted ";" at 1:17'),
        ("a += b; c := d", 'replaced "+=" by ":="'),
        ("if + + + then begin a := b; c := d end; e := f", 'skipped to ";" at 1:39'),
    ],
)
def test_a_common_mistake_gets_the_remedy_that_a_reader_would_choose(source, remedy):
    [message] = fnc.loads(BLOCKS).evaluate(source).messages
    assert message.text.endswith(remedy)


def test_recovery_stops_after_fifty_errors():
    messages = fnc.loads(STATEMENTS).evaluate("begin " + "print(1); print(1;\n" * 80).messages
    assert len(messages) == 51
    assert messages[-1].text == "too many syntax errors: stopped after 50"


@pytest.mark.parametrize("source", ["", "\n", ")", "end end end", "\0\1\2" * 5000, "; " * 5000])
def test_recovery_ends_whatever_the_text(source):
    result = fnc.loads(STATEMENTS).evaluate(source)
    assert 1 <= len(result.messages) <= 51
    assert not result.ok


def test_the_listing_marks_all_messages_in_source_order(cli, tmp_path):
    (tmp_path / "sum.txt").write_text("q + 1\n+ + 2\n+ w\n")
    done = cli("run", EXAMPLES / "expressions/expressions.ag", tmp_path / "sum.txt", "--listing")
    lines = done.stdout.splitlines()
    assert lines[:3] == ["   1 | q + 1", "     | ^ error: q is not defined", "   2 | + + 2"]
    assert lines[3].startswith("     |   ^ error: syntax error")
    assert lines[4:6] == ["   3 | + w", "     |   ^ error: w is not defined"]
    assert done.returncode == 1


@pytest.mark.parametrize(
    "folder", [f for f in example_folders() if f.name != "pascal"], ids=lambda folder: folder.name
)
def test_nine_single_token_mistakes_in_ten_give_one_message(folder):
    counts = syntax_message_counts(folder, at_most=150 * SCALE)
    errors = sum(counts.values()) - counts[0]
    assert errors > 10
    assert counts[1] >= 0.9 * errors


@pytest.mark.parametrize(
    ("source", "repaired"),
    [
        ("x\nb a b", (None, True)),  # the first token of a line is deleted
        ("x b\na b", (True, None)),  # the last one is
        ("x\n? a b", (None, True)),  # a stray character is skipped
        ("x\nb", (None, True)),  # a token is inserted
        ("b\na b", (True, None)),  # one is replaced
        ("x\na b", (None, None)),
    ],
)
def test_the_repaired_line_is_that_of_the_token_that_was_changed(source, repaired):
    assert tuple(fnc.load(MENDED / "repaired-line.ag").evaluate(source).values()) == repaired


def test_a_token_that_is_missing_at_the_end_repairs_the_last_line_that_has_text():
    assert fnc.load(MENDED / "repaired-line.ag").evaluate("x a\n\n")["&line1"] is True
