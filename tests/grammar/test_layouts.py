"""Grammars as people type them. Each is read with no message, and so is its expansion."""

import pytest

from fnc.grammar.model import written
from fnc.grammar.writer import grammar_text
from tests.helpers import checked

# The text after the second $, and the right side of its first production.
RIGHT_SIDES = [
    ("<S> = * $ = # & | ' , ( \\ % < <= <> ;", [*"*$=#&|',(\\%<", "<=", "<>"]),
    ('<S> = #<a> #%x ## #" #; "a b" "\\"" ;', ["<a>", "%x", "#", '"', ";", "a b", '"']),
    ("<S> = a ; &v(<S>) = 1 &w(<S>) = 2 <S> = b ; &v(<S>) = 3 &w(<S>) =", ["a"]),
    ("<S> = a ;; a comment", ["a"]),
    ("<S> = a ;a comment", ["a"]),
    ("<S> = a ; ; a comment ;", ["a"]),
    ("<S> = a ;; b ;; ;", ["a", ";;", "b", ";;"]),
    ("<S> = a ;;\n &v(<S>) = 1", ["a", ";"]),
    ("<S> = a\n* a comment\n  b;\n &v(<S>) ; why\n  = 1", ["a", "b"]),
]


def shape(grammar):
    return [(p.symbols, [rule.target for rule in p.rules]) for p in grammar.productions]


@pytest.mark.parametrize(("text", "terminals"), RIGHT_SIDES)
def test_terminals_are_told_from_comments_and_from_the_closing_semicolon(text, terminals):
    read = checked("$\n$\n" + text)
    assert [symbol[1:-1] for symbol in read.grammar.productions[0].right] == terminals
    assert not read.warnings
    assert shape(checked(grammar_text(read.grammar)).grammar) == shape(read.grammar)


def test_a_right_side_may_go_on_with_a_line_that_looks_like_a_production():
    [first, _] = checked("$\n$\n<S> = let\n<X> = b ;\n<X> = x ;").grammar.productions
    assert str(first) == "<S> = let <X> = b ;"


@pytest.mark.parametrize("name", ["नाम", "ชื่อ", "e\u0301te\u0301", "数", "a  b-c_1"])
def test_names_may_be_in_any_script(name):
    word = name.replace(" ", "")
    read = checked(f"$\n$\n{word}: <{name}> = %{word} ;\n$\n$\n%{word} = /x/ ;")
    [production] = read.grammar.productions
    assert (production.name, production.symbols) == (word, (f"<{name}>", f"%{word}"))


def test_a_declaration_may_hold_comments():
    read = checked(
        "$\ns#&v(<S>, ; the root\n  <X> ; its son\n);\n$\n<S> = <X> ;\n<X> = x ; &v(<X>) = 1"
    )
    assert [carrier.symbol for carrier in read.grammar.declarations[0].carriers] == ["<S>", "<X>"]


@pytest.mark.parametrize(
    ("section", "keys"),
    [
        ("; end", ['";"', "end"]),
        ("; there are none", []),
        ('end ; the end of a block\n";"', ["end", '";"']),
    ],
)
def test_among_the_key_terminals_a_semicolon_is_one_or_starts_a_comment(section, keys):
    read = checked('$\n$\n<S> = a ";" end ;\n$\n' + section)
    assert [written(key.symbol) for key in read.grammar.key_terminals] == keys
    assert not read.warnings


def test_a_string_may_hold_lines_that_look_like_rules():
    [rule] = checked('$\n$\n<S> = a ;\n &v(<S>) = "x\n<S> = b ;\n"').grammar.productions[0].rules
    assert rule.body.value == "x\n<S> = b ;\n"


def test_skip_may_be_written_like_a_token():
    [token] = checked("$\n$\n<S> = a ;\n$\n$\n%skip = /#.*/ ;").grammar.tokens
    assert (token.name, token.pattern) == (None, "#.*")


def test_key_terminals_may_come_from_an_included_file(tmp_path):
    (tmp_path / "b.ag").write_text('$\n$\n<B> = ";" end ;')
    read = checked('$\n$\n<S> = <B> ;\n$\n; end\n$\n%include "b.ag" ;', str(tmp_path / "a.ag"))
    assert [written(key.symbol) for key in read.grammar.key_terminals] == ['";"', "end"]


def test_a_string_in_the_header_may_hold_lines_that_look_like_other_sections():
    header = '(defun f (x) (catenate "\n<S> = a ;\n$ ls\n(defun " x "\ns#&v;"))'
    assert len(checked(header + "\n$\n$\n<S> = a ;").grammar.header) == 1
