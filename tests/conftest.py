import os
import subprocess
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from tests.support import write_instance

settings.register_profile(
    "quick", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("quick")

PUBLISHED = os.environ.get("BINBENCH_DATA") and Path(os.environ["BINBENCH_DATA"]).resolve()


def pytest_addoption(parser):
    parser.addoption(
        "--quick", action="store_true", help="skip the tests that start a process or read a set"
    )


@pytest.fixture(autouse=True)
def quick(request, monkeypatch):
    """Starting binbench costs a second, and nearly all the suite's time."""
    if request.config.getoption("--quick"):
        if "published" in request.fixturenames:
            pytest.skip("not quick")
        monkeypatch.setattr(subprocess.Popen, "__init__", lambda *_, **__: pytest.skip("not quick"))


@pytest.fixture(autouse=True)
def isolated(tmp_path, monkeypatch):
    """Each test works in a folder of its own, offline, with an empty data folder."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("BINBENCH_DATA", str(tmp_path / "data"))
    monkeypatch.setenv("BINBENCH_OFFLINE", "1")
    monkeypatch.delenv("BINBENCH_MIRROR", raising=False)
    monkeypatch.delenv("PYTHONDONTWRITEBYTECODE", raising=False)  # hundreds of commands start


@pytest.fixture
def published(isolated, monkeypatch):
    if not PUBLISHED or not (PUBLISHED / "optima.csv").is_file():
        pytest.skip("needs the published files and optima.csv in BINBENCH_DATA")
    monkeypatch.setenv("BINBENCH_DATA", str(PUBLISHED))
    return PUBLISHED


@pytest.fixture
def three_files():
    """Options for instances of two, three and four items. Faulty solvers fail on the second."""
    for count, name in enumerate(["two.txt", "three.txt", "four.txt"], 2):
        write_instance(name, [6] * count, 10)
    return "--instance two.txt --instance three.txt --instance four.txt --jobs 1"
