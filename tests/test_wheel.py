"""A wheel, built with no C compiler, holds everything and works outside the checkout."""

import os
import shutil
import zipfile

import pytest

from tests.helpers import EXAMPLES, ROOT, command

BUILT = shutil.ignore_patterns("__pycache__", "*.so", "*.pyd", "*.egg-info")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    for name in ("fnc", "runtime"):
        shutil.copytree(ROOT / name, folder / "project" / name, ignore=BUILT)
    for name in ("pyproject.toml", "setup.py", "README.md"):
        shutil.copy(ROOT / name, folder / "project")
    options = ["--no-deps", "--no-index", "--no-build-isolation", "--wheel-dir", folder]
    done = command(
        "wheel", folder / "project", *options, module="pip", env={**os.environ, "CC": "false"}
    )
    assert done.returncode == 0, done.stderr
    [wheel] = folder.glob("*.whl")
    zipfile.ZipFile(wheel).extractall(folder / "site")
    return folder


def files_under(*folders):
    return {p.relative_to(f.parent) for f in folders for p in f.rglob("*") if p.is_file()}


def run(folder, *arguments, module="fnc"):
    environment = {**os.environ, "PYTHONPATH": str(folder / "site"), "PYTHONDONTWRITEBYTECODE": "1"}
    done = command(*arguments, module=module, cwd=folder, env=environment)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


def test_the_wheel_has_every_file_of_the_two_packages_and_no_other_package(folder):
    project, site = folder / "project", folder / "site"
    assert files_under(site / "fnc", site / "fnc_runtime") == files_under(
        project / "fnc", project / "runtime" / "fnc_runtime"
    )
    assert len(list(site.iterdir())) == 3  # with the metadata


def test_the_two_commands_run_from_it_as_pure_python(folder):
    assert "pure Python" in run(folder, "--version")
    run(folder, EXAMPLES / "binaire" / "binaire.ag", module="fnc.construct")
    source = EXAMPLES / "binaire" / "source.txt"
    assert run(folder, "run_eval.hy", source, module="hy") == "&v = 13.25\n"


def test_a_new_grammar_runs_and_gets_its_page(folder):
    run(folder, "new", "demo")
    files = ["demo/demo.ag", "demo/source.txt"]
    assert run(folder, "run", *files).startswith("&")
    run(folder, "explore", *files, "-o", "page.html")
    assert "<script" in (folder / "page.html").read_text("utf-8")
