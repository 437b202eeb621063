import gc
import io
import json
import sys
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, Phase, settings

from tracer.cli.main import main

settings.register_profile(
    "quick", derandomize=True, database=None, deadline=None, max_examples=20, suppress_health_check=list(HealthCheck)
)
settings.register_profile("thorough", settings.get_profile("quick"), max_examples=60)
settings.register_profile(
    "long", settings.get_profile("quick"), derandomize=False, max_examples=2000, phases=[Phase.generate]
)
settings.load_profile("quick")


def pytest_addoption(parser):
    parser.addoption("--thorough", action="store_true", help="Three times the random examples, and the long sweeps.")


def pytest_configure(config):
    config.addinivalue_line("markers", "sweep: goes through a long list of like cases, so it needs --thorough")
    if config.getoption("--thorough"):
        settings.load_profile("thorough")


def pytest_collection_modifyitems(config, items):
    if not config.getoption("--thorough"):
        config.hook.pytest_deselected(items=[each for each in items if each.get_closest_marker("sweep")])
        items[:] = [each for each in items if not each.get_closest_marker("sweep")]
    # As the command does. Otherwise the collector walks every test and module again and again.
    gc.set_threshold(100_000)
    gc.freeze()


class Result(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture(autouse=True)
def _colour(monkeypatch):
    # Snapshots are in colour.
    monkeypatch.delenv("NO_COLOR", raising=False)


@pytest.fixture
def cli(capsys, monkeypatch, tmp_path):
    """Run the command in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def call(*arguments, stdin=b""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin)))
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        return Result(stop.value.code or 0, *capsys.readouterr())

    return call
