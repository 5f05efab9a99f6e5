"""What a large grammar needs: rules for one production in several files, and apt messages."""

import pytest

import fnc
from tests.helpers import MAIN_VARIANTS, checked, placed, variant_id

WORDS = """$
$
<S> = <S> %W ;
   &count(<S>) = (1+ &count(<S>'))
<S> = ;
   &count(<S>) = 0
$
$
%W = /[a-z]+/ ;
"""


def layer(tmp_path, productions):
    (tmp_path / "words.ag").write_text(WORDS)
    (tmp_path / "layer.ag").write_text(f'$\n$\n{productions}\n$\n$\n%include "words.ag" ;\n')
    return tmp_path / "layer.ag"


def test_a_production_repeated_in_another_file_takes_the_rules_of_both(tmp_path):
    path = layer(
        tmp_path,
        """<S> = ;
              &numbered(<S>) = nil
           <S> = <S> %W ;
              &numbered(<S>) = (list* &count(<S>) ptext(%W) &numbered(<S>'))""",
    )
    assert fnc.to_text(fnc.load(path).evaluate("a b")["&numbered"]) == "(2 b 1 a)"


def test_a_rule_given_in_both_files_is_an_error(tmp_path):
    with pytest.raises(fnc.GrammarError) as caught:
        fnc.load(layer(tmp_path, "<S> = ;\n  &count(<S>) = 1"))
    assert "&count" in caught.value.messages[0].text


def test_productions_with_different_names_stay_apart(tmp_path):
    (tmp_path / "one.ag").write_text("$\n$\none: <S> = ;\n")
    top = '$\n$\ntwo: <S> = ;\n$\n$\n%abstract ;\n%include "one.ag" ;\n'
    grammar = checked(top, str(tmp_path / "two.ag")).grammar
    assert [(p.number, p.name) for p in grammar.productions] == [(1, "two"), (2, "one")]


@pytest.mark.parametrize("variant", MAIN_VARIANTS, ids=variant_id)
def test_a_message_filed_once_keeps_its_earliest_place(tmp_path, variant):
    path = layer(
        tmp_path,
        """<S> = <S> %W ;
              &errors(<S>) = (progn (put-error source-index(%W) ptext(%W) 'error t) &errors(<S>'))
           <S> = ;
              &errors(<S>) = (error-count)""",
    )
    result = fnc.load(path, **variant).evaluate("a b a b")
    assert placed(result) == [(1, 1, "a"), (1, 3, "b")]
    assert result["&errors"] == 2


def test_a_rule_can_see_the_source_around_a_token(tmp_path):
    path = layer(
        tmp_path,
        """<S> = <S> %W ;
              &seen(<S>) = (cons (source-text source-index(%W) 3) &seen(<S>'))
           <S> = ;
              &seen(<S>) = nil""",
    )
    assert list(fnc.load(path).evaluate("a bc")["&seen"]) == ["bc", "a b"]


@pytest.mark.parametrize("variant", MAIN_VARIANTS, ids=variant_id)
def test_only_the_earliest_message_on_a_topic_is_kept(tmp_path, variant):
    path = layer(
        tmp_path,
        """<S> = <S> %W ;
              &errors(<S>) =
                 (progn (put-error source-index(%W) ptext(%W) 'error (substr ptext(%W) 1 1))
                        &errors(<S>'))
           <S> = ;
              &errors(<S>) = (error-count)""",
    )
    result = fnc.load(path, **variant).evaluate("ax by az bw")
    assert placed(result) == [(1, 1, "ax"), (1, 4, "by")]
    assert result["&errors"] == 2


def test_a_rule_can_tell_which_lines_were_repaired(tmp_path):
    path = layer(
        tmp_path,
        """<S> = <S> %W ;
              &seen(<S>) = (cons (repaired-line source-index(%W)) &seen(<S>'))
           <S> = ;
              &seen(<S>) = nil""",
    )
    assert fnc.to_text(fnc.load(path).evaluate("a\nb ? c\nd")["&seen"]) == "(nil t t nil)"
