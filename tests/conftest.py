import os
import subprocess
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

ROOT = Path(__file__).parent.parent

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True, scope="session")
def _own_cache_and_this_checkout(tmp_path_factory):
    """Keep the user's cache out of it, and let commands started by a test find this code."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("FNC_CACHE_DIR", str(tmp_path_factory.mktemp("cache")))
        patch.setenv("PYTHONPATH", os.pathsep.join([str(ROOT), str(ROOT / "runtime")]))
        yield


@pytest.fixture
def cli(capsys):
    """Runs `fnc ARGUMENTS` in this process, which is quicker than `helpers.command`."""
    from fnc.commands.main import main

    def run(*arguments):
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            status = stop.code
        return subprocess.CompletedProcess(arguments, status, *capsys.readouterr())

    return run
