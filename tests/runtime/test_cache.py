"""The cache only ever saves time."""

import os
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

import fnc
from fnc_runtime.loading import compiling
from tests.helpers import ROOT, command, lisp_grammar


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("FNC_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.chdir(tmp_path)
    (tmp_path / "g.ag").write_text(lisp_grammar(["(f)", "2"]) + '$\n$\n%include "f.ag" ;')
    (tmp_path / "f.ag").write_text("(defun f () 1)")
    (tmp_path / "go").write_text("go")
    return tmp_path / "cache"


def values():
    return list(fnc.load("g.ag").evaluate("go").values())


def test_an_edit_to_an_included_file_is_seen_at_once(tmp_path):
    assert values() == [1, 2]
    (tmp_path / "f.ag").write_text("(defun f () 7)")
    assert values() == [7, 2]


def test_a_removed_included_file_is_reported(tmp_path):
    values()
    (tmp_path / "f.ag").unlink()
    with pytest.raises(fnc.GrammarError, match="can't include"):
        values()


def test_an_edit_recompiles_only_the_rule_that_changed(tmp_path, monkeypatch):
    values()
    compiled = []
    compile_form = compiling._compile
    monkeypatch.setattr(
        compiling,
        "_compile",
        lambda text, *rest: compiled.append(text) or compile_form(text, *rest),
    )
    grammar = tmp_path / "g.ag"
    grammar.write_text("\n\n" + grammar.read_text().replace("= 2", "= 7"))
    assert values() == [1, 7]
    by_need, while_parsing = [text.split("\n")[1] for text in compiled]
    assert by_need == "(defn &a1-in-1 [tree] 7)"
    assert while_parsing.startswith("(defn reduce-1 ")


@pytest.mark.parametrize(
    "damage", [lambda b: b"", lambda b: b[:-9], lambda b: b[:40] + b[41:] + b"x"]
)
def test_a_damaged_entry_is_made_again(cache, damage):
    values()
    for entry in cache.iterdir():
        entry.write_bytes(damage(entry.read_bytes()))
    assert values() == [1, 2]


def test_a_folder_that_cannot_be_written_is_done_without(cache):
    cache.write_text("a file stops even root")
    assert values() == [1, 2]


def test_two_processes_may_fill_it_at_once():
    arguments = [sys.executable, "-m", "fnc", "run", "g.ag", "go"]
    runs = [subprocess.Popen(arguments, stdout=subprocess.PIPE, text=True) for _ in range(2)]
    assert [run.communicate()[0] for run in runs] == ["&a0 = 1\n&a1 = 2\n"] * 2


def test_an_upgrade_of_the_constructor_is_seen(tmp_path):
    shutil.copytree(ROOT / "fnc", tmp_path / "fnc")  # found first, from the working directory
    assert command("run", "g.ag", "go").stdout == "&a0 = 1\n&a1 = 2\n"
    with open(tmp_path / "fnc" / "construction.py", "a") as upgraded:
        upgraded.write("\nraise SystemExit('the new constructor')\n")
    assert command("run", "g.ag", "go").stderr == "the new constructor\n"


def test_a_cached_run_imports_no_constructor_and_no_library():
    script = (
        "import sys, fnc.commands.main as m; m.main(['run', 'g.ag', 'go']); print(*sys.modules)"
    )
    for _ in range(2):
        done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    unwanted = ("fnc.grammar", "fnc.generate", "fnc.analysis", "hy", "lark", "rich", "rpds", "pygm")
    assert done.stdout.startswith("&a0 = 1\n")
    assert [name for name in done.stdout.split() if name.startswith(unwanted)] == []


def test_a_large_grammar_s_tables_follow_its_syntax_and_keep_their_warnings():
    def translated(priority):
        words = "".join(f"<E> = w{n} ;\n &v(<E>) = {n}\n" for n in range(50))
        minus = "<E> = <E> - <E> ;\n &v(<E>) = (- &v(<E>') &v(<E>''))\n"
        evaluator = fnc.loads(f"$\n$\n{minus}{words}$\n$\n{priority}")
        return evaluator.evaluate("w9 - w4 - w2")["&v"], len(evaluator.warnings)

    priorities = ["%left - ;", "%right - ;", "%left - ; ", "", " "]
    assert list(map(translated, priorities)) == [(3, 0), (7, 0), (3, 0), (7, 1), (7, 1)]


def test_another_version_of_hy_finds_none_of_the_entries(cache, tmp_path):
    assert command("run", "g.ag", "go").stdout == "&a0 = 1\n&a1 = 2\n"
    before = set(cache.iterdir())
    shutil.copytree(Path(find_spec("hy").origin).parent, tmp_path / "site" / "hy")
    environment = {**os.environ, "PYTHONPATH": f"{tmp_path}/site:{os.environ['PYTHONPATH']}"}
    command("run", "g.ag", "go", env=environment)
    assert set(cache.iterdir()) == before  # the same version, in another place
    first = tmp_path / "site" / "hy" / "__init__.py"
    first.write_text(first.read_text().replace("__version__ = '", "__version__ = '1", 1))
    assert command("run", "g.ag", "go", env=environment).stdout == "&a0 = 1\n&a1 = 2\n"
    assert len(set(cache.iterdir())) == 2 * len(before)
