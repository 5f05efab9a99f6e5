"""`%contextual` and `%immediate`: only the terminals that can come next are tried."""

from random import Random

import pytest

import fnc
from benchmarks.recovery import message_counts
from fnc_runtime.syntax.trial import EMPTY
from tests.helpers import EXAMPLES, SCALE, placed
from tests.syntax.grammars import LANGUAGES, language, value

pytestmark = pytest.mark.core

TEMPLATES = r"""$
$
<S> = say <E> ;
  &v(<S>) = &v(<E>)
<E> = %NAME ;
  &v(<E>) = (string-upcase text(%NAME))
<E> = "\"" <Parts> "\"" ;
  &v(<E>) = &v(<Parts>)
<Parts> = ;
  &v(<Parts>) = ""
<Parts> = <Parts> %CHARS ;
  &v(<Parts>) = (catenate &v(<Parts>') text(%CHARS))
<Parts> = <Parts> "${" <E> } ;
  &v(<Parts>) = (catenate &v(<Parts>') &v(<E>))
$
$
%NAME = /[a-z]+/ ;
%CHARS = /[^"$]+/ ;
%skip /#.*/ ;
%immediate %CHARS ;
"""


@pytest.mark.parametrize("level", [0, 2])
def test_the_same_text_is_a_key_or_a_value_by_its_place(level):
    source = "true = true\n1 = 1\n2024-01-02 = 2024-01-02\n1.5 = 1.5\na = [[1]]"
    assert value(language("settings", optimize=level), source) == [
        [["true"], "true"],
        [["1"], "integer"],
        [["2024-01-02"], "date"],
        [["1", "5"], "float"],
        [["a"], [["integer"]]],
    ]


def test_strings_may_hold_expressions_that_hold_strings():
    source = 'say " # ${ "a ${ say }" # a note\n} c" # another'
    assert value(fnc.loads(TEMPLATES), source) == " # a SAY c"


@pytest.mark.parametrize(
    ("source", "column"),
    [('say "a\nb', 5), ('say "' + 'a ${ "b" } ' * 50, 5), ('say "a ${ "b }\n', 11)],
)
@pytest.mark.parametrize("chars", ['[^"$]', r'[^"$\n]'])
def test_such_a_string_that_is_never_closed_is_reported_at_its_quote(source, column, chars):
    result = fnc.loads(TEMPLATES.replace('[^"$]', chars)).evaluate(source)
    assert placed(result) == [(1, column, "syntax error: this string is never closed")]


def test_a_word_does_not_match_the_start_of_a_longer_one():
    [(_, column, text)] = placed(fnc.loads(TEMPLATES).evaluate("sayx y"))
    assert (column, text.split("; ")[0]) == (1, 'syntax error: unexpected "sayx"')


def test_a_terminal_that_only_a_merged_state_allows_is_not_tried():
    # After either x, LALR(1) has one state, with both %SHORT and %LONG as look-aheads.
    evaluator = fnc.loads(
        "$\n$\n<S> = 1 <X> %SHORT %SHORT ;\n<S> = 2 <X> %LONG ;\n<X> = = ;\n$\n$\n"
        "%SHORT = /a/ ;\n%LONG = /a+/ ;\n%contextual ;"
    )
    verdicts = [evaluator.evaluate(text).ok for text in ("1=aa", "2=aa", "2=a", "1=aaa")]
    assert (verdicts, evaluator.warnings) == ([True, True, True, False], [])


def test_an_immediate_terminal_after_white_space_is_an_error():
    evaluator = fnc.loads('$\n$\n<S> = f ( ) ;\n$\n$\n%immediate "(" ;')
    assert evaluator.evaluate("f( )").ok
    assert placed(evaluator.evaluate("f ()")) == [
        (1, 3, 'syntax error: nothing may be skipped before "("')
    ]


def test_white_space_is_skipped_where_no_terminal_that_may_come_begins_with_it():
    evaluator = fnc.loads('$\n$\n<S> = a + b "\\n" c ;\n$\n$\n%contextual ;')
    assert [evaluator.evaluate(text).ok for text in ("a +\nb\nc", "a + b c")] == [True, False]


def test_what_follows_a_repair_is_scanned_in_the_repaired_context():
    result = language("settings").evaluate("a 1.5\nb = 2")
    assert [text.rpartition("; ")[2] for _, _, text in placed(result)] == ['inserted "="']
    assert fnc.to_python(result["&v"]) == [[["a"], "float"], [["b"], "integer"]]


def test_without_recovery_the_first_error_is_the_only_one():
    result = language("settings").evaluate("a = 1\nb 2\nc 3", recover=False)
    assert placed(result) == [(2, 3, 'syntax error: unexpected "2"; expected "=" or "."')]
    assert dict(result) == {}


def test_a_timeout_ends_the_scanning():
    result = language("settings").evaluate("a = 1\n" * 2_000_000, timeout=0.05)
    assert [message.text[:9] for message in result.messages] == ["timed out"]


def test_a_description_stands_for_a_terminal_s_name():
    [message] = language("settings").evaluate("a. = 1").messages
    assert "expected %BARE or a string" in message.text


@pytest.mark.parametrize("name", ["settings", "blocks"])
def test_nine_single_token_mistakes_in_ten_give_one_message(name):
    text = (LANGUAGES / f"{name}.txt").read_text()
    counts = message_counts(LANGUAGES / f"{name}.ag", text, at_most=300 * SCALE)
    errors = counts.total() - counts[0]
    assert errors > 150
    assert counts[1] >= 0.9 * errors


@pytest.mark.parametrize(
    ("grammar", "text"),
    [
        (EXAMPLES / "toml" / "toml.ag", (EXAMPLES / "toml" / "source.txt").read_text()),
        (LANGUAGES / "settings.ag", (LANGUAGES / "settings.txt").read_text()),
        (None, 'say "a ${"b${c}"} # d" # e'),
    ],
)
def test_the_quick_scanner_gives_the_tokens_that_are_read_one_by_one(grammar, text):
    def flat(batches):
        return [token for batch in batches for token in zip(*batch, strict=True)]

    evaluator, random = fnc.load(grammar) if grammar else fnc.loads(TEMPLATES), Random(5)
    stepper = evaluator._prepared().front_end.stepper
    for _ in range(60 * SCALE):
        start, end = sorted(random.sample(range(len(text)), 2))
        spoiled = random.choice([text[:start] + text[end:], text[:end] + text[start:], text])
        slow = stepper.tokens(spoiled)
        assert flat(stepper.batches(spoiled)) == flat(slow.batches(slow.first, EMPTY, slow.last))
