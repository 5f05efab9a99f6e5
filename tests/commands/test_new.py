"""`fnc new`."""

import shlex
from pathlib import Path

import pytest

from fnc.commands.main import main


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def files():
    return {path.as_posix(): path.read_text() for path in Path().rglob("*") if path.is_file()}


def test_the_command_that_it_suggests_runs_the_sample_with_no_warning(capsys):
    assert main(["new", "my café"]) == 0
    _, *arguments, _ = shlex.split(capsys.readouterr().out.splitlines()[-1])
    assert main(arguments) == 0
    assert capsys.readouterr() == (f"&value = {14 * 9 - 12 * 7}\n", "")
    Path("my café/source.txt").write_text("let a = 1.5 in 10 - a - b * 2")
    assert main(arguments) == 1
    output, messages = capsys.readouterr()
    assert output == "&value = 8.5\n"
    assert "source.txt:1:25: error: b is not defined" in messages


@pytest.mark.parametrize(
    ("name", "folder"), [("calc.ag", "calc"), ("calc/", "calc"), ("deep/calc", "deep/calc")]
)
def test_the_grammar_is_named_after_its_folder(name, folder):
    assert main(["new", name]) == 0
    assert files().keys() == {f"{folder}/calc.ag", f"{folder}/source.txt"}


@pytest.mark.parametrize("mine", ["calc", "calc/calc.ag", "calc/source.txt"])
def test_it_writes_nothing_when_a_file_is_in_the_way(mine, capsys):
    Path(mine).parent.mkdir(exist_ok=True)
    Path(mine).write_text("mine")
    assert main(["new", "calc"]) == 2
    assert capsys.readouterr().err.startswith(f"{mine}: error: ")
    assert files() == {mine: "mine"}


@pytest.mark.parametrize("name", ["", " ", ".ag", "x" * 300])
def test_a_name_that_no_folder_can_have_is_refused(name, capsys):
    assert main(["new", name]) == 2
    assert "error: " in capsys.readouterr().err
    assert not list(Path().iterdir())
