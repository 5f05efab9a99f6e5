"""Faults in the extended notation, and reports that speak of what was written."""

import random
import re

import pytest

import fnc
from tests.helpers import CASES, EXAMPLES, MENDED, SCALE, checked, faults, placed, printed

HELPER = re.compile(r"&%[a-z]|-list>|-rest>")


def grammar(productions, declarations=""):
    tokens = "%N = /[0-9]+/ ;" * ("%N" in productions)
    return f'$\n{declarations}\n$\n{productions}\n<X> ::= "x" ;  &v = 1\n$\n$\n{tokens}'


# The mark shows where the one message must be.
FAULTS = {
    "bare literal": ("<S> ::= ¦while <X> ;", "", 'a literal is quoted: "while"'),
    "single quotes": ("<S> ::= ¦'+' <X> ;", "", 'a literal is quoted: "+"'),
    "brackets": ("<S> ::= ¦[<X>] ;", "", "an option is written"),
    "open group": ('<S> ::= ¦("a" <X> ;', "", "never closed"),
    "no semicolon": ("<S> ::= <X>¦\n  &v = 1", "", 'expected ";"'),
    "no separator": ("<S> ::= ¦{<X>}* ;", "", "with a separator"),
    "empty turn": ("<S> ::= ¦(<X>?)* ;", "", "can be empty"),
    "label on a group": ("<S> ::= ¦a:(<X> <X>) ;", "", "a label goes on a symbol"),
    "label twice": ('<S> ::= a:<X> ("," a:¦<X>)* ;', "", '{a:<X> ","}+'),
    "unknown label": ("<S> ::= item:<X> ; &v = ¦&v(itme)", "", "did you mean item?"),
    "terminal": ("<S> ::= n:%N <X> ; &v = ¦&v(n)", "", "text(n)"),
    "two candidates": ("¦<S> ::= a:<X> b:<X> ;", "s#&v(<S>);", "a and b each have &v"),
    "optional son": ("¦<S> ::= a:<X>? ;", "s#&v(<S>);", "isn't always there"),
    "repeated son": ("¦<S> ::= a:<X>+ ;", "s#&v(<S>);", "isn't always there"),
    "no first value": (
        '<S> ::= ¦<A>* ;\n<A> ::= "(" <B> ;\n<B> ::= <X> ; &w = &e',
        "g#&e;",
        "<A> would pass it to <B>",
    ),
    "shared thread": (
        '<S> ::= (a:<X> "," <X>)+ ; ¦&h.t(a) = 0 &v = 1',
        "m#&t(<X>);",
        "runs through <X>' too",
    ),
    "no collection": ("<S> ::= <X> ; ¦&cals += nil", "c#&calls(<S>);", "did you mean &calls?"),
    "defined collection": ("<S> ::= <X> ; ¦&c = nil", "c#&c(<S>);", "&c += form"),
    "foreign collection": ("<S> ::= x:<X> ; &v = ¦&c(x)", "c#&c(<S>);", "<X> has no &c"),
    "local twice": ("<S> ::= <X> ; &v = &l local &l = 1 local ¦&l = 2", "", "defined twice"),
    "inherited default": (
        "<S> ::= x:<X> ; &i(x) = 1 &v = 1",
        "¦default &i = 1;",
        "only a synthesized",
    ),
    "name twice": ('<S> ::= <X>+ -> a ; &v = 1\n¦| "b" -> a ; &v = 1', "", "is named a too"),
    "shared priority": (
        '<S> ::= <X> ; &v = 1\n<X> ::= <X> "+" <X> | "-" <X> %prec ¦"+" ; &v = 1',
        "",
        "every alternative",
    ),
    "idle message": (
        '<S> ::= <X> ; &v = 1\n<X> ::= "y" ; &v = 1 ¦&w = (put-error 1 "no")',
        "default &w = 1;",
        "put-error never runs",
    ),
    "ptext and equal": (
        '<S> ::= n:%N <X> ; ¦&v = (equal ptext(n) "1")',
        "",
        "text(X) gives a string",
    ),
    "ptext and selectq": ('<S> ::= n:%N <X> ; ¦&v = (selectq ptext(n) ("1" 1))', "", "a symbol"),
    "ptext and member": ('<S> ::= n:%N <X> ; ¦&v = (member ptext(n) \'("1"))', "", "a symbol"),
    "star": ("<S> = a <X>¦* ; &v(<S>) = 1", "", '<S> ::= "a" <X>* ;'),
    "group": ("<S> = <X> ( , <X> ¦)* ; &v(<S>) = 1", "", '<S> ::= <X> ("," <X>)* ;'),
    "bar": ("<S> = a ¦| <X> ; &v(<S>) = 1", "", '<S> ::= "a" | <X> ;'),
}


@pytest.mark.parametrize("name", FAULTS)
def test_a_fault_gets_one_placed_message(name):
    productions, declarations, words = FAULTS[name]
    marked = grammar(productions, declarations) + '%left "+" ;' * ("%prec" in productions)
    before = marked[: marked.index("¦")].split("\n")
    messages = faults(marked.replace("¦", ""))
    assert [(m.line, m.column) for m in messages] == [(len(before), len(before[-1]) + 1)], messages
    assert words in " ".join([messages[0].text, *messages[0].notes])


@pytest.mark.parametrize("right", ["<X> * <X>", "<S> | <X>", "| <X> |", "( <X> ) * x", '<X> "|" x'])
def test_operators_in_the_report_s_notation_get_no_warning(right):
    assert faults(grammar(f"<S> = {right} ; &v(<S>) = 1\n<S> = y ; &v(<S>) = 1")) == []


def test_a_forgotten_rule_still_gives_its_value_with_a_warning():
    evaluator = fnc.load(MENDED / "forgotten-rule.ag")
    assert printed(evaluator.evaluate("1 + 2")) == {"&v": "2"}
    assert [m.text.partition(" drops ")[2] for m in evaluator.warnings] == ["&v(<E>')"]


def test_a_conflict_is_told_in_the_notation_that_was_written():
    conflicts = faults(
        grammar('<S> ::= "f" <E>+ ;\n<E> ::= <S> | <X> ; &v = 1', "s#&v(<S>); default &v = 0;")
    )
    assert '<S> ::= "f" <E>+ •' in str(conflicts[0])


def test_and_so_is_a_cycle(cli, tmp_path):
    text = grammar("""<S> ::= {xs:<A> ","}+ ;  &i(xs) = (car &w(xs))  &v = &w(xs)
                      <A> ::= <X>+ ;  &w = &i""")
    (tmp_path / "g.ag").write_text(text)
    done = cli("check", tmp_path / "g.ag")
    assert "&i(xs) needs &w(xs)" in done.stderr
    [message] = fnc.loads(text, method="ern").evaluate("x").messages
    assert message.text.startswith("circular attribute")
    assert not HELPER.search(done.stdout + done.stderr + str(message))


@pytest.mark.parametrize(
    "words",
    [
        "check",
        "check --xref",
        "check --json",
        "run SOURCE --trace",
        "run SOURCE --why &code --why-depth 30",
        "run SOURCE --why &new@2:1",
        "graph SOURCE -o - --format dot",
        "graph -o - --format dot --production 5",
    ],
)
def test_no_report_shows_a_helper(cli, words):
    tiny = EXAMPLES / "tiny"
    command, *options = [
        tiny / "source.txt" if word == "SOURCE" else word for word in words.split()
    ]
    done = cli(command, tiny / "tiny.ag", *options)
    assert done.returncode == 0, done.stderr
    assert "&" in done.stdout
    assert not HELPER.findall(done.stdout + done.stderr)


def test_why_goes_from_a_list_straight_to_its_items(cli, tmp_path):
    (tmp_path / "s").write_text("1; 2 + 3;")
    done = cli(
        "run",
        CASES / "extended" / "calls.ag",
        tmp_path / "s",
        "--why",
        "&values",
        "--why-depth",
        "1",
    )
    assert re.findall(r"─ (\S+ = \d)", done.stdout) == ["&v(<E>) = 1", "&v(<E>) = 5"]
    assert "&values = &v(es)" in done.stdout


def test_a_failure_names_the_label():
    text = grammar("<S> ::= xs:<A>+ ; &i(xs) = (car 1) &v = &w(xs)\n<A> ::= <X> ; &w = &i")
    [(_, _, failure)] = placed(fnc.loads(text).evaluate("x x"))
    assert failure == "1 is not a list, in the rule for &i(xs) at grammar.ag:4"


SIGNS = '( ) { } | ? * + ; ::= -> %prec : " & = += local check default from by <X> %T a: &v &v(a) $'


@pytest.mark.parametrize(
    "name", ["calls", "scopes", "outline", "template", "canonical", "tiny", "classes", "sugar"]
)
def test_a_mutated_grammar_is_checked_or_gets_a_placed_error(name):
    path = EXAMPLES / "tiny/tiny.ag" if name == "tiny" else CASES / "extended" / f"{name}.ag"
    pieces = re.findall(r'\s+|"[^"\n]*"|[<%&]?[\w.-]+>?|::=|.', path.read_text("utf-8"))
    places = [k for k, piece in enumerate(pieces) if not piece.isspace()]
    rng, sound = random.Random(name), 0
    for _ in range(60 * SCALE):
        mutated = list(pieces)
        for k in rng.sample(places, rng.randint(1, 2)):
            other = rng.choice([rng.choice(SIGNS.split()), pieces[rng.choice(places)]])
            mutated[k] = rng.choice(["", other, f"{other} {pieces[k]}", pieces[k] + other])
        try:
            checked("".join(mutated))
            sound += 1
            if sound % 8 == 0:
                fnc.loads("".join(mutated)).evaluate("a 1")
        except fnc.GrammarError as error:
            assert min(min(m.line, m.column) for m in error.messages) >= 1
            assert not HELPER.search(str(error))
    assert sound
