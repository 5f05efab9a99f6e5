"""No work out of proportion to the input, and no change of the output in silence."""

import os
import subprocess
import sys
import tracemalloc

import pytest

import fnc
from tests.helpers import EXAMPLES, command, in_own_process, lisp_grammar, placed

pytestmark = pytest.mark.core

JSON = EXAMPLES / "json" / "json.ag"
WORDS = "$\n$\n<L> = <L> %WORD ;\n &n(<L>) = (1+ &n(<L>'))\n<L> = ;\n &n(<L>) = 0\n$\n$\n"


# Scanned again from each opener, these would take hours, and the process be given up on.
@pytest.mark.parametrize(
    ("tokens", "repeated", "count"),
    [
        (r'%WORD = /"([^"\\]|\\.)*"|[a-z]|["\\]/ ;', 'a\\"', 3),
        (r"%WORD = /[a-z(*]/ ; %skip /\(\*([^*]|\*+[^*)])*\*+\)/ ;", "(* a ", 3),
        (r"%WORD = /[a-z(*]/ ; %skip /(?s)\(\*.*?\*\)/ ;", "(* a ", 3),
        (r"%WORD = /[a-z{]/ ; %skip /\{[^}]*\}/ ;", "{a", 2),
    ],
)
def test_a_text_full_of_openers_that_never_close_is_scanned_once(tokens, repeated, count):
    script = f"print(fnc.loads({WORDS + tokens!r}).evaluate({repeated!r} * 100_000)['&n'])"
    assert in_own_process(script) == f"{100_000 * count}\n"


def test_json_that_is_cut_off_inside_a_string_gets_its_messages():
    script = """print(fnc.load(sys.argv[1]).evaluate('["' + 'a\\\\"' * 300_000).messages[0].line)"""
    assert in_own_process(script, JSON) == "1\n"


def peak_memory(evaluator, text, **options):
    tracemalloc.start()
    try:
        evaluator.evaluate(text, **options)
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def test_one_syntax_error_adds_little_to_the_peak_of_memory():
    evaluator, items = fnc.load(JSON), '{"key": [1, 2.5, "three", true]}, ' * 5_000
    evaluator.evaluate("[1 2]")
    # With a timeout the sound text gets a tree too, as a faulty one does.
    sound = peak_memory(evaluator, f"[{items}1, 2]", timeout=1000)
    assert peak_memory(evaluator, f"[{items}1 2]") < 1.5 * sound


def test_the_listing_of_a_long_line_grows_with_its_messages_alone(cli, tmp_path):
    rule = '(progn (put-error source-index(%WORD) "no") &n(<L>\'))'
    (tmp_path / "g.ag").write_text(WORDS.replace("(1+ &n(<L>'))", rule) + "%WORD = /a/ ;")
    (tmp_path / "s").write_text("a " * 4000)
    listing = cli("run", tmp_path / "g.ag", tmp_path / "s", "--listing").stdout
    assert (listing.count("error: no"), len(listing) < 60 * 4000) == (4000, True)
    assert "at column 7999: error: no" in listing


@pytest.mark.parametrize("form", ["(expt 3 134000000)", "(expt -3 90000000)", "(lsh 1 9999999999)"])
def test_a_vast_integer_is_refused(form):
    [(_, _, text)] = placed(fnc.loads(lisp_grammar([form])).evaluate("go"))
    assert "over 134,217,728 bits" in text


def files(tmp_path, form):
    (tmp_path / "g.ag").write_text(lisp_grammar([form]), "utf-8")
    (tmp_path / "s").write_text("go")
    return tmp_path / "g.ag", tmp_path / "s"


def test_a_character_that_the_output_lacks_is_an_error(tmp_path):
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    done = command("run", *files(tmp_path, '"日"'), "--print", "&a0", env=environment)
    assert done.returncode == 2
    assert "cp1252, has no U+65E5" in done.stderr


def test_control_characters_of_a_message_don_t_reach_the_terminal(cli, tmp_path):
    done = cli("run", *files(tmp_path, r'(put-error 1 "a\x1b[2J\rb")'), "--listing")
    assert "error: a\ufffd[2J\ufffdb" in done.stderr
    assert not {"\x1b", "\r"} & set(done.stderr + done.stdout)


@pytest.mark.skipif(os.name != "posix", reason="closes a descriptor in the shell")
@pytest.mark.parametrize(("closing", "words"), [("<&-", "standard input"), (">&-", "output")])
def test_a_closed_stream_is_named(tmp_path, closing, words):
    grammar, _ = files(tmp_path, "1")
    shell = ["sh", "-c", f'"$0" -m fnc run "$1" - {closing}', sys.executable, grammar]
    done = subprocess.run(shell, capture_output=True, text=True, input="go")
    assert (done.returncode, words in done.stderr, "internal" in done.stderr) == (2, True, False)
