"""Small problems of each kind, from which to start one's own."""

import tomllib
from importlib.resources import files
from pathlib import Path

from tracer.operators.plan import Plan
from tracer.scenario.load import resolve

_SMALL_ENOUGH_TO_FOLLOW = {"population": 6, "elitism": 0, "generations": 10}


def starters() -> dict[str, Plan]:
    """By what each is."""
    found = tomllib.loads(files("tracer.scenario").joinpath("starters.toml").read_text("utf-8"))
    return {
        name: resolve(data | {"ga": _SMALL_ENOUGH_TO_FOLLOW | data.get("ga", {})}, Path()).plan
        for name, data in found.items()
    }
