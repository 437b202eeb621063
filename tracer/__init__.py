"""ga-tracer: a time-travel debugger for genetic algorithms. The names in `__all__` are its whole public API."""

from typing import TYPE_CHECKING

from tracer.errors import InputError
from tracer.version import __version__ as __version__

if TYPE_CHECKING:
    from tracer.api import Member, State, Trace, load_scenario, read_trace, run
    from tracer.model.scenario import Scenario

__all__ = ["InputError", "Member", "Scenario", "State", "Trace", "load_scenario", "read_trace", "run"]


def __getattr__(name: str) -> object:
    # On demand, so that the command line does not wait for NumPy.
    if name in __all__:
        from tracer import api

        return getattr(api, name)
    raise AttributeError(f"module 'tracer' has no attribute '{name}'")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
