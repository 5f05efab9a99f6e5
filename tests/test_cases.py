"""Every grammar in cases/ gives the answers beside it, under each method and level."""

import json

import pytest

import fnc
from fnc.commands.main import main
from tests.helpers import CASES, ERN_VARIANTS, FNC_VARIANTS, placed, printed, variant_id
from tests.riis_helpers import RIIS_VARIANTS

ANSWERS = {path.stem: json.loads(path.read_text()) for path in sorted(CASES.glob("*.json"))}
FAULTY = json.loads((CASES / "faulty" / "expected.json").read_text())


def runs(name):
    return [run for run in ANSWERS[name]["runs"] if not run.get("then")]


def marks(variant):
    return (
        [pytest.mark.core] if variant.get("algorithm", 4) == 4 and variant["optimize"] != 1 else []
    )


def applies(name, variant):
    if name == "wide" and variant.get("algorithm") == 1:  # it stores nothing: 3^16 calls
        return False
    return variant["method"] in ANSWERS[name].get("methods", [variant["method"]])


@pytest.mark.parametrize(
    ("name", "variant"),
    [
        pytest.param(name, variant, id=f"{name}-{variant_id(variant)}", marks=marks(variant))
        for name in ANSWERS
        for variant in FNC_VARIANTS + ERN_VARIANTS + RIIS_VARIANTS
        if applies(name, variant)
    ],
)
def test_each_run_gives_its_answer(name, variant):
    evaluator = fnc.load(CASES / f"{name}.ag", **variant)
    assert evaluator.warnings == []
    for run in runs(name):
        result = evaluator.evaluate(run["source"], term=run.get("term", False))
        if "fails" in run:
            assert not result.ok
            assert [run["fails"] in message.text for message in result.messages] == [True]
            undefined = variant["method"] == "fixpoint" and run["fails"] == "circular"
            assert set(printed(result).values()) == ({"undefined"} if undefined else set())
        else:
            assert list(printed(result).items()) == list(run["attributes"].items())
            assert placed(result) == [tuple(message) for message in run.get("messages", [])]


@pytest.mark.parametrize("name", [name for name in ANSWERS if "check" in ANSWERS[name]])
def test_check_gives_its_keys(name, capsys):
    assert main(["check", str(CASES / f"{name}.ag"), "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    wanted = ANSWERS[name]["check"]
    assert {key: found[key] for key in wanted} == wanted


@pytest.mark.parametrize("name", FAULTY)
def test_a_faulty_grammar_gets_its_message_and_no_other(name, tmp_path, capsys):
    wanted = FAULTY[name]
    path = CASES / "faulty" / name
    status = main(["construct", str(path), "-o", str(tmp_path)])
    report = capsys.readouterr().err
    [heading] = [line for line in report.splitlines() if line.startswith(str(path))]
    line, _, severity, _ = heading.removeprefix(f"{path}:").split(":", 3)
    assert (int(line) in wanted["lines"], severity.strip()) == (True, wanted["severity"])
    assert [word for word in wanted["mentions"] if word not in report] == []
    assert status == (wanted["severity"] == "error")
    assert (tmp_path / "run_eval.hy").exists() == (status == 0)
