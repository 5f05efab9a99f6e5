"""Each kind of fault in a grammar gets one message, at its place. `¦` marks the place."""

import re
from random import Random

import pytest

import fnc
from benchmarks.recovery import example_folders
from fnc.construction import construct
from fnc.options import Options
from tests.helpers import SCALE, checked, faults

RULE = "<S> = a ;\n &v(<S>) = "
PLAIN = RULE + "1"
SON = "<S> = <X> a ;\n &v(<S>) = &v(<X>)\n"


def grammar(productions=PLAIN, header="", declarations="", keys="", tokens=""):
    return "\n$\n".join([header, declarations, productions, keys, tokens])


ERRORS = {
    # attributes
    "misspelt": (
        grammar(
            SON.replace("&v(<X>)", "¦&valeu(<X>)") + "<X> = b ;\n &value(<X>) = 1",
            declarations="s#&value(<X>);",
        ),
        "did you mean &value",
    ),
    "two kinds": (
        grammar(SON + "<X> = b ;\n &v(<X>) = 1", declarations="s#&v(<S>);\n¦h#&v(<X>);"),
        "&v",
    ),
    "no such kind": (grammar(declarations="¦x#&v(<S>);"), "not a kind"),
    "inherited by the root": (grammar(declarations="h#&i(¦<S>);"), "start symbol"),
    "predefined declared": (grammar(declarations="¦s#&ptext(<S>);"), "predefined"),
    "circular unknown": (grammar(declarations="¦circular &vv from nil;"), "did you mean &v"),
    "declared on nothing": (grammar(declarations="s#&v(<S>, ¦<Q>);"), "<Q>"),
    "misspelt where a default hides it": (
        grammar(
            SON + "<X> = b <X> ;\n ¦&vaule(<X>) = 1\n<X> = c ;\n &value(<X>) = 1",
            declarations="s#&value(<X>);",
        ).replace("&v(<X>)", "&value(<X>)"),
        "did you mean &value",
    ),
    "used on the wrong symbol": (
        grammar("<S> = <X> a ;\n &v(<S>) = &v(<X>)\n¦<X> = b ;\n<X> = <Y> ;\n<Y> = c ;"),
        "nor &v(<Y>) in the production <Y> = c ;",
    ),
    "misspelt twice": (grammar(PLAIN + "\n &w(<S>) = ¦&vv(<S>)\n &x(<S>) = &vv(<S>)"), "g.ag:8"),
    "the odd one among its definitions": (
        grammar("<S> = <X> a ;\n ¦&v(<X>) = 1\n<X> = b ;\n &v(<X>) = 2\n<X> = c ;\n &v(<X>) = 3"),
        "can't be defined here",
    ),
    "not passed down": (
        grammar(
            "<S> = <X> a ;\n &v(<S>) = 1\n<X> = ¦<Y> <Y> ;\n<Y> = b ;", declarations="g#&e(<Y>);"
        ),
        "declare g#&e(<X>);",
    ),
    "not global": (
        grammar(
            "<S> = <X> ;\n &e(<X>) = 1 &v(<S>) = 1\n<X> = <Y> ¦<X> ;\n"
            "<X> = a ;\n<Y> = b ;\n &w(<Y>) = 1"
        ),
        "g#&e;",
    ),
    "not on the last son": (
        grammar(
            "¦<S> = <X> <Y> ;\n<X> = a ;\n &v(<X>) = 1\n<Y> = b ;\n &w(<Y>) = 1",
            declarations="s#&v(<S>);",
        ),
        "write &v(<S>) = &v(<X>)",
    ),
    "mixt without its half": (
        grammar(
            "<S> = ¦<X> ;\n &e(<X>) = 1\n &v(<S>) = &e(<X>)\n<X> = a ;", declarations="m#&e(<X>);"
        ),
        "&h.e or &s.e",
    ),
    "no &": (grammar(PLAIN + "\n ¦w(<S>) = 2"), "starts with &"),
    # occurrences
    "defined twice": (grammar(PLAIN + "\n ¦&v(<S>) = 2"), "&v(<S>)"),
    "no rule": (grammar(SON + "<X> = b ;\n &v(<X>) = 1\n¦<X> = c ;"), "&v(<X>)"),
    "not in the production": (
        grammar("<S> = <Item> ;\n &v(<S>) = ¦&v(<Itme>)\n<Item> = a ;\n &v(<Item>) = 1"),
        "did you mean <Item>",
    ),
    "twice not in the production": (grammar(RULE + "(list ¦&v(<X>) &w(<X>))"), "<X> is not in"),
    "too many primes": (grammar(RULE + "¦&v(<S>')"), "<S>'"),
    "attribute of a terminal": (grammar(RULE + "¦&v(a)"), "terminal"),
    "ptext of a non-terminal": (grammar(RULE + "¦ptext(<S>)"), "non-terminal"),
    "son's synthesized defined": (
        grammar(SON + " ¦&v(<X>) = 1\n<X> = b ;\n &v(<X>) = 1", declarations="s#&v(<S>, <X>);"),
        "can't be defined here",
    ),
    # symbols
    "undefined": (grammar("<S> = <Item> ¦<Itme> ;\n<Item> = a ;"), "did you mean <Item>"),
    "endless": (grammar("<S> = a ;\n<S> = b <X> ;\n¦<X> = c <X> ;"), "<X>"),
    "production named twice": (grammar("one: <S> = a ;\none: ¦<S> = b ;"), "named one too"),
    "reduce/reduce": (
        grammar("<S> = p <A> z ;\n<S> = p <B> z ;\n<A> = w ;\n¦<B> = w ;"),
        "reduce/reduce",
    ),
    "undefined and used again": (
        grammar("<S> = a ¦<X> ;\n<S> = b <X> <X> ;"),
        "also used at g.ag:6",
    ),
    "alternatives": (grammar("¦<S> = <S> + a | a ;"), "there is no |"),
    "written twice": (grammar("<S> = a ;\n¦<S> = a ;"), "written twice"),
    "%empty": (grammar("<S> = ¦%empty ;"), "<L> = ;"),
    "nothing after %prec": (grammar("<S> = a ¦%prec ;\n<S> = b ;"), "after %prec"),
    # tokens and directives
    "token without %": (grammar("<S> = %N ;", tokens="¦N = /x/ ;"), "%N = /pattern/"),
    "token with a colon": (grammar("<S> = %N ;", tokens="¦%N : /x/ ;"), "%N = /pattern/"),
    "flags last": (grammar("<S> = %N ;", tokens="%N = /x/¦i ;"), "(?i)"),
    "slash in a pattern": (grammar("<S> = %N ;", tokens="%N = /x/¦y/ ;"), "\\/"),
    "%start": (grammar(tokens="%start ¦<Z> ;"), "<Z> has no production"),
    "unknown token": (
        grammar("<S> = %NAME ¦%NAEM ;", tokens="%NAME = /x/ ;"),
        "did you mean %NAME",
    ),
    "token twice": (grammar("<S> = %N ;", tokens="%N = /x/ ;\n¦%N = /y/ ;"), "already defined"),
    "bad pattern": (grammar("<S> = %N ;", tokens="¦%N = /(x/ ;"), "not a regular expression"),
    "empty pattern": (grammar("<S> = %N ;", tokens="¦%N = /x*/ ;"), "empty"),
    "unknown directive": (grammar(tokens="¦%ignorecase ;"), "did you mean %ignore-case"),
    "priority twice": (grammar(tokens="%left a ;\n%right ¦a ;"), "already has a priority"),
    "missing include": (grammar(tokens='¦%include "nowhere.ag" ;'), "nowhere.ag"),
    # the sections
    "crowded $": ("¦$ ; declarations\n$\n" + PLAIN, "alone"),
    "declaration in the header": (grammar(header="¦s#&v(<S>);"), "after the first $"),
    "token among the productions": (grammar("<S> = %N ;\n¦%N = /x/ ;"), "fourth $"),
    "function among the declarations": (
        grammar(RULE + "(f)", declarations="¦(defun f ()\n 1)"),
        "before the first $",
    ),
    "a $ too few": ("$\n¦" + PLAIN, "after the second $"),
    "foreign comment": (grammar(declarations="¦// attributes"), "a comment starts"),
    "a $ too many": ("$\n$\n$\n¦" + PLAIN, "not among the key terminals"),
    # the reader
    "bare ;": (grammar("<S> = <S> ¦; a ;\n &v(<S>) = &v(<S>')\n" + PLAIN), '";"'),
    "no ; before a production": (grammar("<S> = a <X>¦\n<X> = b ;"), 'expected ";"'),
    "prose in the header": (grammar(header="¦Knuth's example (1968), in short"), "a comment"),
    "no ( before defun": (grammar(RULE + "(f)", header="¦defun f () 1)"), "parentheses"),
    "a symbol after a rule": (grammar(PLAIN + " ¦<S>\n &w(<S>) = 2"), "one Lisp form"),
    "a call as in C": (grammar(RULE + "f¦(1)"), "one Lisp form"),
    "string that runs on": (
        grammar(SON + ' &w(<S>) = ¦"abc\n<X> = b ;\n &v(<X>) = "x"'),
        "never closed",
    ),
    "unclosed": (grammar(RULE + "¦(plus 1 (times 2 3)\n &w(<S>) = 2"), "never closed"),
    "closes nothing": (grammar(RULE + "(plus 1 2)¦)"), "closes nothing"),
    "unclosed string": (grammar(RULE + '¦"abc'), "never closed"),
    "typographic quote": (grammar(RULE + "¦“abc”"), "typographic"),
    "two after a dot": (grammar(RULE + "'(1 . 2 ¦3)"), "dot"),
    "nested too deep": (
        grammar(RULE + "(" * 201 + "¦" + "(" * 5000 + ")" * 5201),
        "nested more than 200",
    ),
    # the Lisp
    "unknown function": (grammar(RULE + "(¦revrse nil)"), "did you mean reverse"),
    "unknown in the header": (grammar(header="(defun f (x) (¦g x))"), "g"),
    "unbound": (grammar(RULE + "(let ((count 1)) ¦cuont)"), "did you mean count"),
    "too few for a built-in": (grammar(RULE + "¦(cons 1)"), "2 arguments"),
    "too many for a function": (grammar(RULE + "¦(f 1 2)", header="(defun f (x) x)"), "1 argument"),
    "no such tag": (grammar(RULE + "(prog () ¦(go there))"), "there"),
    "failing macro": (grammar(RULE + "¦(m)", header="(defmacro m () (car 1))"), "macro m"),
}
WARNINGS = {
    "unreachable": (grammar(PLAIN + "\n¦<X> = b ;"), "<X>"),
    "wrong number": (grammar("¦7 " + PLAIN), "7"),
    "unused token": (grammar(tokens="¦%N = /x/ ;"), "in no production"),
    "hidden token": (grammar("<S> = %A %B ;", tokens="%A = /x+/ ;\n¦%B = /xx/ ;"), "never scanned"),
    "no result": (grammar("¦<S> = <X> ;\n<X> = a ;\n &v(<X>) = 1"), "computes nothing"),
    "a token that touches": (grammar("<S> = %N ¦%N, ;", tokens="%N = /x/ ;"), "one literal"),
    "single quotes": (grammar("<S> = a ¦'+' a ;"), '"+"'),
    "| before a line": (grammar("<S> = a\n    ¦| b ;"), "there is no |"),
    "bare ; at the end": (grammar("<S> = print a ¦; ;"), '";"'),
    "shift/reduce": (grammar("¦<S> = <S> + <S> ;\n<S> = a ;"), "shift wins"),
}


@pytest.mark.parametrize("name", [*ERRORS, *WARNINGS])
def test_a_fault_gets_one_placed_message(name):
    marked, words = (ERRORS | WARNINGS)[name]
    lines = marked.partition("¦")[0].split("\n")
    severity = "error" if name in ERRORS else "warning"
    found = faults(marked.replace("¦", ""))
    assert [(m.line, m.column, m.severity) for m in found] == [
        (len(lines), len(lines[-1]) + 1, severity)
    ], [m.text for m in found]
    assert words in " ".join([found[0].text, *found[0].notes])


def test_a_message_shows_the_line_and_a_caret():
    [message] = faults(grammar(RULE + "(pluss 1)"))
    assert str(message).splitlines()[1:] == ["     &v(<S>) = (pluss 1)", " " * 16 + "^"]


def test_all_the_faults_of_a_file_come_in_one_run():
    productions = (
        "<S> = <X> <Y> %T ;\n &v(<S>) = (pluss 1\n &w(<S>) = (cons 1)\n<X> = x ;\n &u(<X>) = zork"
    )
    found = faults(grammar(productions, "(defun f () (g))", "q#&z(<X>);", "", "%lfet x ;"))
    assert [message.line for message in found] == [1, 3, 5, 5, 6, 7, 9, 13]


def test_a_fault_that_comes_from_an_inferred_declaration_says_so():
    [message] = faults(grammar(SON + "<X> = b ;\n &v(<X>) = 1\n<X> = c ;"))
    assert re.search("inferred|generated", str(message))


def test_a_conflict_shows_both_productions_and_an_input_that_reaches_it():
    [message] = faults(grammar("<S> = if c <S> ;\n<S> = if c <S> else <S> ;\n<S> = x ;"))
    shown = re.sub(r" [•.·]", "", str(message))
    assert "<S> = if c <S> else <S>" in shown
    assert re.search(r"<S> = if c <S>(?! else)", shown)
    assert "if c if c x else" in shown


def test_operators_without_priorities_get_one_warning_each_with_all_their_rivals():
    found = faults(grammar("".join(f"<E> = <E> {o} <E> ;\n" for o in "+-*") + "<E> = x ;"))
    assert [message.line for message in found] == [5, 6, 7]
    assert all(f"<E> = <E> • {o} <E>" in str(message) for message in found for o in "+-*")


def test_a_conflict_that_takes_too_many_states_shows_an_input_for_each_reduction(monkeypatch):
    monkeypatch.setattr("fnc.syntax.splitting.STATE_LIMIT", 5)
    starts = "<S> = a <A> c ;\n<S> = a <B> d ;\n<S> = b <A> d ;\n<S> = b <B> c ;\n"
    [message] = faults(grammar(starts + "<A> = x ;\n<B> = x ;"))
    assert all(words in str(message) for words in ("a x • c", "b x • c", "states:"))


def test_a_true_reduce_conflict_shows_an_input_in_which_both_reductions_go_on():
    starts = "<S> = a <B> c ;\n<S> = a <A> d ;\n<S> = b b <A> c ;\n<S> = b b <B> c ;\n"
    [message] = faults(grammar(starts + "<A> = x ;\n<B> = x ;"))
    assert message.notes[0] == "in the input:  b b x • c"
    assert "LALR" not in str(message)


def test_a_grammar_past_the_limit_is_refused():
    with pytest.raises(fnc.InputError, match="limit of 4,000,000"):
        faults("* comment\n" * 400_001)


def test_files_that_include_each_other_are_read_once(tmp_path):
    (tmp_path / "a.ag").write_text(grammar(RULE + "(f)", tokens='%include "b.ag" ;'))
    (tmp_path / "b.ag").write_text(grammar("", "(defun f () 7)", tokens='%include "a.ag" ;'))
    assert fnc.load(tmp_path / "a.ag").evaluate("a")["&v"] == 7


def mutated(text, random):
    pieces = re.findall(r"\s+|[\w&%<>#.-]+|.", text, re.DOTALL)
    for _ in range(random.randint(1, 2)):
        place = random.randrange(len(pieces))
        other = random.choice([*pieces, *"$;'\"()/\\=|,`"])
        pieces[place] = random.choice(["", other, other + pieces[place], pieces[place][1:]])
    return "".join(pieces)


@pytest.mark.parametrize(
    "folder", [f for f in example_folders() if f.name != "pascal"], ids=lambda folder: folder.name
)
def test_a_mutated_grammar_gives_an_evaluator_or_a_placed_error(folder):
    text = (folder / f"{folder.name}.ag").read_text("utf-8")
    source = (folder / "source.txt").read_text("utf-8")
    random = Random(folder.name)
    refused, rounds = 0, (8 if folder.name == "chocopy" else 30) * SCALE  # it is large
    for count in range(rounds):
        changed = mutated(text, random)
        try:
            construct(checked(changed, str(folder / "g.ag")), Options("auto", 4, count % 3))
        except fnc.GrammarError as error:
            for message in error.messages:
                file = folder / message.file  # the fault may show in an included file
                blamed = changed if file.name == "g.ag" else file.read_text("utf-8")
                assert 1 <= message.line <= blamed.count("\n") + 1
            refused += 1
        else:
            if count % 8 == 0:  # compiling is the slow part
                evaluator = fnc.loads(changed, optimize=count % 3, name=str(folder / "g.ag"))
                result = evaluator.evaluate(source)
                assert result.messages or len(result) == len(evaluator.root_attributes)
    assert 0 < refused < rounds
