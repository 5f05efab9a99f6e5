"""`fnc transform`."""

import pytest

from fnc.commands.main import main
from tests.helpers import CASES, command

GRAMMAR = str(CASES / "not-strongly.ag")


def test_the_file_is_what_standard_output_gets_and_it_runs(tmp_path, capsys):
    output = tmp_path / "uniform.ag"
    assert main(["transform", GRAMMAR, "--to", "uniform"]) == 0
    text = capsys.readouterr().out
    for _ in range(2):  # the second replaces the first
        assert main(["transform", GRAMMAR, "--to", "uniform", "-o", str(output)]) == 0
        assert capsys.readouterr().out == f"Wrote {output}: 4 productions, from 3.\n"
    assert output.read_text() == text
    assert command("run", output, "-", "--method", "fnc", input="b").stdout == "&out = (20 21)\n"


def test_the_same_grammar_gives_the_same_bytes(monkeypatch):
    outputs = set()
    for seed in ("1", "2"):
        monkeypatch.setenv("PYTHONHASHSEED", seed)
        outputs.add(command("transform", CASES / "block.ag", "--to", "reduced").stdout)
    assert ["%variant" in output for output in outputs] == [True]


def test_neither_a_stranger_s_file_nor_the_input_is_replaced(tmp_path, capsys):
    mine, generated = tmp_path / "mine.ag", tmp_path / "generated.ag"
    mine.write_text("* Mine.")
    assert main(["transform", GRAMMAR, "--to", "normal", "-o", str(mine)]) == 2
    assert main(["transform", GRAMMAR, "--to", "normal", "-o", str(generated)]) == 0
    before = generated.read_text()
    assert main(["transform", str(generated), "--to", "reduced", "-o", str(generated)]) == 2
    assert (mine.read_text(), generated.read_text()) == ("* Mine.", before)
    assert "this file is the input" in capsys.readouterr().err


def test_a_refusal_writes_nothing(tmp_path, capsys):
    output = str(tmp_path / "out.ag")
    assert main(["transform", GRAMMAR, "--to", "uniform", "--limit", "3", "-o", output]) == 1
    assert "not-strongly.ag:4:1: error: the uniform grammar needs" in capsys.readouterr().err
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("options", [[], ["--to", "small"], ["--to", "normal", "--limit", "0"]])
def test_wrong_usage_exits_with_2(options):
    with pytest.raises(SystemExit, match="2"):
        main(["transform", GRAMMAR, *options])
