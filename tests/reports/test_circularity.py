"""A cycle is shown rule by rule, with the exact test's verdict."""

import pytest

import fnc
from fnc.analysis import exact
from fnc.reports.circularity import CYCLES_SHOWN, cycle_messages
from tests.helpers import checked
from tests.riis_helpers import case_text, shuffling_grammar

NESTED = """$
$
top: <S> = begin <X> end ;
   &i(<X>) = &s(<X>)
   &out(<S>) = &s(<X>)
safe: <X> = 0 ;
   &s(<X>) = 0
long: <X> = one two three four ;
   &s(<X>) = &i(<X>)
inner: <X> = [ <Y> ] ;
name: <Y> = %ID ;
   &s(<Y>) = (1+ &i(<Y>))
$
$
%ID = /[k]+/ ;
"""


def refusal(text, method="fnc"):
    with pytest.raises(fnc.GrammarError) as raised:
        fnc.loads(text, method, name="g.ag")
    return [message for message in raised.value.messages if message.severity == "error"]


def test_each_induced_edge_is_opened_down_to_its_rules():
    only_nested = NESTED.replace("&s(<X>) = &i(<X>)", "&s(<X>) = 4")
    [message] = refusal(only_nested)
    assert (message.line, message.text) == (4, "not strongly non-circular: &i(<X>) may need itself")
    assert list(message.notes[:7]) == [
        "in the production <S> = begin <X> end ;",
        "  &i(<X>) needs &s(<X>), by the rule at g.ag:4",
        "  &s(<X>) needs &i(<X>), in a subtree that starts with <X> = [ <Y> ] ;",
        "    &s(<X>) needs &s(<Y>), by the generated rule at g.ag:10",
        "    &s(<Y>) needs &i(<Y>), in a subtree that starts with <Y> = %ID ;",
        "      &s(<Y>) needs &i(<Y>), by the rule at g.ag:12",
        "    &i(<Y>) needs &i(<X>), by the generated rule at g.ag:10",
    ]


def test_the_shortest_source_is_shown_and_it_has_the_cycle():
    [message] = refusal(NESTED)
    verdict, source, advice = message.notes[-3:]
    assert verdict == "A real tree has a cycle. A shortest source text that shows it:"
    assert (source.strip(), "--method ern" in advice) == ("begin [ k ] end", True)
    [found] = fnc.loads(NESTED, "ern").evaluate(source).messages
    assert found.text.startswith("circular attribute")


def test_an_abstract_grammar_is_shown_a_term():
    abstract = NESTED + "%abstract ;"
    [message] = refusal(abstract)
    assert message.notes[-2].strip() == "(top (inner (name x)))"
    [found] = fnc.loads(abstract, "ern").evaluate(message.notes[-2]).messages
    assert found.text.startswith("circular attribute")


def test_where_no_tree_has_the_cycle_other_methods_are_named():
    [message] = refusal(case_text("not-strongly"))
    assert message.notes[-1].startswith("No tree has a cycle")
    assert "--method ern" in message.notes[-1]


def test_a_cycle_that_takes_a_deep_tree_is_found():
    """&s3 needs &i0 only after three rotations."""
    rotation = "".join(f"&i{(n + 1) % 4}(<X>') = &i{n}(<X>)\n" for n in range(4))
    leaf = "".join(f"&s{n}(<X>) = &i{n}(<X>)\n" for n in range(4))
    top = "&i0(<X>) = &s3(<X>)\n" + "".join(f"&i{n}(<X>) = 0\n" for n in (1, 2, 3))
    grammar = f"$\n$\n<S> = <X> ;\n{top}&z(<S>) = 0\n<X> = r <X> ;\n{rotation}<X> = e ;\n{leaf}"
    assert refusal(grammar)[0].notes[-2].strip() == "r r r e"


def test_the_exact_test_says_unknown_past_its_bound(monkeypatch):
    assert checked(shuffling_grammar(3)).verdict.well_defined is True
    monkeypatch.setattr(exact, "WORK_LIMIT", 100)
    assert checked(shuffling_grammar(3)).verdict.well_defined is None
    assert "is unknown" in refusal(shuffling_grammar(3))[0].notes[-2]
    assert "may be circular" in refusal(shuffling_grammar(3), "visits")[0].text


def test_only_the_first_few_cycles_are_shown():
    productions = "".join(f"<S> = k{n} ;\n&a(<S>) = &a(<S>)\n" for n in range(CYCLES_SHOWN + 3))
    messages = refusal(f"$\n$\n{productions}")
    assert len(messages) == CYCLES_SHOWN
    assert "3 more productions have a cycle" in messages[-1].notes


@pytest.mark.parametrize("method", ["visits", "passes"])
def test_the_eager_methods_refuse_a_circular_grammar_and_show_a_source(method):
    [message] = refusal(NESTED, method)
    assert message.text.endswith("is circular: &i(<X>) needs &s(<X>) needs &i(<X>)")
    assert (message.line, message.notes[-2].strip()) == (4, "begin [ k ] end")


def test_only_a_cycle_with_no_declared_attribute_gets_a_warning():
    grammar = "$\ncircular &a from 0;\n$\n<S> = x ;\n&a(<S>) = &b(<S>)\n&b(<S>) = &a(<S>)\n"
    assert cycle_messages(checked(grammar), "warning") == []
    [warning] = cycle_messages(checked(grammar + "&c(<S>) = &c(<S>)"), "warning")
    assert warning.text == "not strongly non-circular: &c(<S>) may need itself"
    assert "--method fixpoint" in refusal(grammar)[0].notes[-1]
