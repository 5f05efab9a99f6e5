"""The three scanners agree with the definition: the longest match, a literal, the earlier one."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fnc
from fnc_runtime.syntax.scanner import Scanner
from fnc_runtime.syntax.tables import BLANK, END, FIRST_TERMINAL, STRAY
from tests.helpers import checked, placed

pytestmark = pytest.mark.core

PATTERNS = [
    r"[a-c]+",
    r"\w+",
    r"a|ab",  # `re` takes the first alternative, not the longest
    r"(ab|a)(c|bcd)",
    r"\d+(\.\d+)?",
    r"\d+\.\d+",
    r"<.*?>",
    r"<[^>]*>",
    r"(?s)<.+>",
    r"(?i)ab+",
    r"b{2,3}",
    r"a(?=b)",
    r"(?<=a)b",
    r"\bc",
    r"(.)\1",
    r"a+$",
    r"\n *",
    r" +a",
    r"[ \t\n]+",
    r"[ .]+",
    r" \t?",
    r"[^\W\d]\w*",
    r"(?P<x>é)+",
    r"a*+b",
]
LITERALS = ["a", "ab", "abc", "<", "<<", ".", "..", "1", "É"]


def by_definition(text, candidates):
    tokens, start = [], 0
    while start < len(text):
        ends = [(m.end(), -k) for k, (_, p) in enumerate(candidates) if (m := p.match(text, start))]
        end, rank = max(ends, default=(start, 0))
        if end > start:
            kind = candidates[-rank][0]
        else:
            kind, end = BLANK if text[start].isspace() else STRAY, start + 1
        tokens.append((kind, text[start:end], start + 1))
        start = end
    return [token for token in tokens if token[0] != BLANK]


def tokens_of(batches):
    tokens = [token for batch in batches for token in zip(*batch, strict=True)]
    return [token for token in tokens if token[0] not in (BLANK, END)]


@settings(max_examples=150)
@given(
    st.lists(st.sampled_from(LITERALS), unique=True, max_size=3),
    st.lists(st.sampled_from(PATTERNS), unique=True, min_size=1, max_size=4),
    st.booleans(),
    st.booleans(),
    st.lists(st.text("aabbcdAB 1.<>\n\téÉ日𝒳", max_size=14), min_size=5, max_size=5),
)
def test_each_scanner_follows_the_definition(literals, patterns, any_case, skips, texts):
    names = [f"%T{k}" for k in range(len(patterns) - skips)]
    symbols = " ".join([*(f'"{text}"' for text in literals), *names])
    lines = [f"{name} = /{pattern}/ ;" for name, pattern in zip(names, patterns, strict=False)]
    lines += [f"%skip /{patterns[-1]}/ ;"] * skips + ["%ignore-case ;"] * any_case
    description = checked(f"$\n$\n<S> = {symbols} ;\n$\n$\n" + "\n".join(lines)).syntax.scanner
    compiled = [re.compile(re.escape(text), re.I * any_case) for text in literals]
    candidates = list(enumerate([*compiled, *map(re.compile, patterns)], FIRST_TERMINAL))
    if skips:
        candidates[-1] = (BLANK, candidates[-1][1])
    scanner = Scanner(description)
    ways = [scanner.by_each_pattern]
    ways += [scanner.by_automaton] * bool(description["automaton"])
    ways += [scanner.by_master_pattern] * bool(description["master"])
    for text in texts:
        assert [tokens_of(way(text)) for way in ways] == [by_definition(text, candidates)] * len(
            ways
        )


def test_tokens_keep_their_places_from_batch_to_batch():
    description = checked("$\n$\n<S> = %W ;\n$\n$\n%W = /[a-z]+/ ;").syntax.scanner
    text = "".join("ab" * (k % 7 + 1) + " \n"[k % 2] * (k % 3 + 1) for k in range(9000))
    wanted = [(FIRST_TERMINAL, word[0], word.start() + 1) for word in re.finditer("[a-z]+", text)]
    scanner = Scanner(description)
    for way in (scanner.by_automaton, scanner.by_master_pattern, scanner.by_each_pattern):
        assert tokens_of(way(text)) == wanted


@pytest.mark.parametrize("level", [0, 2])
def test_ptext_keeps_the_spelling_of_the_source(level):
    text = "$\n$\n<S> = begin %W ;\n &v(<S>) = (list ptext(begin) ptext(%W))\n$\n$\n"
    evaluator = fnc.loads(text + "%W = /\\w+/ ;\n%ignore-case ;", optimize=level)
    result = evaluator.evaluate("BeGin Begins")
    assert (fnc.to_text(result["&v"]), placed(result)) == ("(BeGin Begins)", [])


@pytest.mark.parametrize(
    ("pattern", "is_safe"),
    [
        (r'"([^"\\]+|\\.)*"', False),  # a run can be cut into turns anywhere
        (r'"(\\.|[^"])*"', False),  # two backslashes are one turn or two
        (r"(a|aa)+b", False),
        (r'"([^"\\]|\\.)*"', True),
        (r'"[^"\\]*(\\.[^"\\]*)*"', True),
        (r"\d+(_\d+)*", True),
    ],
)
def test_re_is_not_given_a_pattern_on_which_it_may_take_exponential_time(pattern, is_safe):
    description = checked(f"$\n$\n<S> = %T ;\n$\n$\n%T = /{pattern}/ ;").syntax.scanner
    assert bool(description["master"]) == is_safe
