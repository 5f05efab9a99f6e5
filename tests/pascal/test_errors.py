"""Faulty programs get placed messages, one for each mistake, and no code."""

import pytest

from tests.pascal.faulty_programs import DECLARATIONS, FAULTY


def place_of_mark(marked):
    lines = marked[: marked.index("»")].split("\n")
    return len(lines), len(lines[-1]) + 1


@pytest.mark.parametrize(("marked", "words"), FAULTY, ids=[words for _, words in FAULTY])
def test_one_mistake_gives_one_message_at_its_place(compiler, marked, words):
    result = compiler.evaluate(marked.replace("»", ""))
    [message] = result.messages
    assert (message.line, message.column) == place_of_mark(marked)
    assert words in message.text
    assert result["&code"] == ""


def test_the_declarations_that_the_faulty_statements_share_are_right(compiler):
    assert not compiler.evaluate(f"{DECLARATIONS}begin end.").messages


def test_several_mistakes_are_reported_in_one_run(compiler):
    source = """program p(output);
        var i: integer; c: letter;
        procedure q; begin i := 'a' end;
        begin
          if i then q(1)
        end."""
    assert [message.line for message in compiler.evaluate(source).messages] == [2, 3, 5, 5]


@pytest.mark.parametrize(
    "block",
    [
        "var i: integer; begin i := z + 1; z := z[z].z^; if z then z(z, i:z); write(z, z:z) end",
        "var i: integer; begin for z := z to z do case z of 1: i := z(i) end; new(z, z) end",
        "var a: z; i: integer; begin a[1].x := a + 1; with a do x := y; i := a^; read(a, i) end",
        "type t = array [z] of z; s = set of z; var a: t; b: s; begin a[1] := b; b := [a] end",
        "const c = z; type t = 1..c; var v: t; begin v := 'a'; case v of c: ; 2: end end",
        "function f(x: z): z; begin f := x end; begin writeln(f(1) + f('a')) end",
        "procedure q(n: integer); begin end; begin z(q) end",
        "type r = record case z of 1: (); 2: () end; var p: ^r; begin new(p, 1) end",
    ],
)
def test_an_undeclared_name_is_reported_at_its_first_use_and_nothing_follows(compiler, block):
    [message] = compiler.evaluate(f"program p(input, output);\n{block}.").messages
    assert message.text == "'z' is not declared"
    assert (message.line, message.column) == (2, block.index("z") + 1)


@pytest.mark.parametrize(
    "mistake",
    ["i := 1 i := 2", "i := (1 + 2", "if i > 0 i := 1", "i := 2 * -3", "i := 1.", "i = 1"],
)
def test_checking_goes_on_after_a_syntax_error(compiler, mistake):
    result = compiler.evaluate(f"program p;\nvar i: integer;\nbegin\n{mistake};\ni := true\nend.")
    assert [message.line for message in result.messages] == [4, 5]
    assert result["&code"] == ""


@pytest.mark.parametrize(
    "block",
    [
        "var i: integer; begin i := »Total; TOTAL := total end",
        "type r = record a: char end; var v: r; begin v.»b := 'b'; v.B := v.b end",
        "procedure q; begin »later; later end; procedure later; begin end; begin end",
        "var v: »z; begin with v do text := maxint[1] end",
        "function f: integer; begin »z := 1 end; begin end",
        "const k = 1; var »k: char; begin k := 'a'; read(k) end",
        "var f: char; function »f: real; begin f := 1.5 end; begin write(f:1:1) end",
        "label 1, »1; begin 1: goto 1 end",
        "function f: char; »forwards; function f; begin f := 'f' end; begin end",
        "var a, b: integer;\nbegin\na »b\nend",
        "var a: integer;\nbegin\n»:= 7\nend",
        "procedure q(a, »: char);\nbegin end;\nbegin q('a', 'b') end",
        "function f: »;\nbegin f := 1 end;\nbegin write(f) end",
        "var i: integer;\n»type t = char;\nbegin\ni := 1\nend",
        "const one»;\nbegin\nwriteln\nend",
        "label 1;\nprocedure q; begin goto 1 end;\nbegin\nif true then begin q;\n1: q\nend»",
    ],
)
def test_a_mistake_has_no_echo(compiler, block):
    marked = f"program p(input, output);\n{block}."
    [message] = compiler.evaluate(marked.replace("»", "")).messages
    assert (message.line, message.column) == place_of_mark(marked)
