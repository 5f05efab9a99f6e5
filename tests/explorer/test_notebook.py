"""A result in Jupyter."""

import pickle
import re
from xml.etree import ElementTree

import fnc
from tests.explorer.programs import BINARY, WORDS

SVG = "{http://www.w3.org/2000/svg}"


def labels(result, style):
    page = ElementTree.fromstring(result._repr_html_())
    return [text.text for text in page.iter(f"{SVG}text") if text.get("class") == style]


def test_a_result_shows_its_decorated_tree():
    result = fnc.load(BINARY).evaluate("1.1")
    assert labels(result, "label") == "<N> <L> <B> 1 . <L> <B> 1".split()
    assert labels(result, "value")[0] == "1.5"
    assert "<pre>&amp;v = 1.5</pre>" in result._repr_html_()
    assert pickle.loads(pickle.dumps(result))["&v"] == 1.5


def test_a_large_tree_is_cut_and_a_huge_one_left_out():
    binary = fnc.load(BINARY)
    assert "<L> …" in labels(binary.evaluate("0" * 200), "label")
    assert "No tree is drawn" in binary.evaluate("0" + " " * 60_000)._repr_html_()


def test_source_text_stays_text():
    html = fnc.loads(WORDS).evaluate("bad<b>")._repr_html_()
    assert "error: bad&lt;b&gt;" in html
    assert not re.search("<b>|<script|</script|<!--", html)


def test_showing_a_result_repeats_no_effect(capsys, tmp_path):
    rule = f'(os.mkdir "{tmp_path.as_posix()}/made")'
    result = fnc.loads(f"(import os)\n$\n$\n<S> = go ;\n &v(<S>) = {rule}\n").evaluate("go")
    (tmp_path / "made").rmdir()
    assert labels(result, "label") == ["<S>", "go"]
    assert not (tmp_path / "made").exists()
    talking = fnc.loads('$\n$\n<S> = go ;\n &v(<S>) = (progn (princ "said") 7)\n').evaluate("go")
    assert labels(talking, "value") == ["7"]
    assert capsys.readouterr().out == "said"
