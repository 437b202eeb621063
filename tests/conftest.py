import gc
import io
import json
import sys
from collections import Counter
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, Phase, settings
from hypothesis.internal.conjecture import providers

from tracer.cli.main import main

# Hypothesis borrows constants from whichever of our modules a worker has imported so far, which would make seeded
# examples depend on the order of the tests. It has no setting for this.
providers._get_local_constants = providers.Constants

settings.register_profile(
    "quick", derandomize=True, database=None, deadline=None, max_examples=15, suppress_health_check=list(HealthCheck)
)
settings.register_profile("thorough", settings.get_profile("quick"), max_examples=60)
settings.register_profile(
    "long", settings.get_profile("quick"), derandomize=False, max_examples=2000, phases=[Phase.generate]
)
settings.load_profile("quick")


def pytest_addoption(parser):
    parser.addoption("--thorough", action="store_true", help="Every case of each sweep, and more random examples.")


def pytest_configure(config):
    config.addinivalue_line(
        "markers", "sweep(every): slow like cases. Without --thorough, the first or one in `every`."
    )
    if config.getoption("--thorough"):
        settings.load_profile("thorough")


@pytest.hookimpl(wrapper=True, optionalhook=True)
def pytest_xdist_auto_num_workers():
    """One more than the cores, since the tests of the screen and the browser often wait."""
    return (yield) + 1


def _left_out_of_sweeps(items):
    seen = Counter()
    for item in items:
        if sweep := item.get_closest_marker("sweep"):
            if seen[item.function] % sweep.kwargs.get("every", len(items)):
                yield item
            seen[item.function] += 1


@pytest.hookimpl(trylast=True)  # so that a case which is chosen by -k is the first
def pytest_collection_modifyitems(config, items):
    left_out = set() if config.getoption("--thorough") else set(_left_out_of_sweeps(items))
    config.hook.pytest_deselected(items=list(left_out))
    items[:] = [item for item in items if item not in left_out]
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
