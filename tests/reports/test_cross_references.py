"""`fnc check --xref`. The tables are worked out from the grammar below."""

import re

GRAMMAR = """$
s#&v(<S>, <L>);
$
<S> = <L> ";" ;
   &i(<L>) = 0
<L> = <L> %N %N ;
   &v(<L>) after &i(<L>) = &v(<L>')
<L> = ;
   &v(<L>) = &i(<L>)
$
$
%N = /[0-9]/ ;
"""


def test_the_tables_tell_where_each_symbol_and_attribute_is_defined_and_used(cli, tmp_path):
    (tmp_path / "g.ag").write_text(GRAMMAR)
    done = cli("check", tmp_path / "g.ag", "--xref")
    productions, symbols, attributes, legend = (
        [re.split("  +", row) for row in table.splitlines()] for table in done.stdout.split("\n\n")
    )
    assert [(number, at[-6:], text) for number, at, text in productions[1:]] == [
        ("1", "g.ag:4", '<S> = <L> ";" ;'),
        ("2", "g.ag:6", "<L> = <L> %N %N ;"),
        ("3", "g.ag:8", "<L> = ;"),
    ]
    assert symbols == [
        ["Symbol", "Defined in", "Used in", "Attributes"],
        ["<S>", "1", "-", "&v"],
        ["<L>", "2 3", "1 2", "&v &i"],
        ['";"', "-", "1"],
        ["%N", "-", "2"],
    ]
    assert attributes == [
        ["Attribute", "Kind", "On", "Defined in", "Used in"],
        ["&v", "synthesized", "<S>", "1*", "-"],
        ["&v", "synthesized", "<L>", "2 3", "1* 2"],
        ["&i", "inherited", "<L>*", "1 2*", "2 2* 3"],
    ]
    assert "generated" in legend[0][0]
    assert (done.returncode, done.stderr) == (0, "")
