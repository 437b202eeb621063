"""The quantities that a figure of a trial could be."""

from collections.abc import Callable, Iterator
from functools import partial
from operator import attrgetter
from typing import NamedTuple

from tracer.marking.reading.dispatch.labels import OUTPUT, Label
from tracer.marking.reading.dispatch.point import Point
from tracer.marking.slots import Slot
from tracer.problems.dispatch.system import System

EITHER_SIGN = 0.0  # in place of a scale: the figure is written without its sign
RAW_OUTPUT = "raw-output"
_IN_MEGAWATTS = ("total", "loss", "error", "delivered", "needed")
# Each kind of which a unit has its own, and where a point keeps those.
_OF_A_UNIT = {
    OUTPUT: "outputs",
    RAW_OUTPUT: "raw",
    "cost": "costs",
    "incremental": "incremental_costs",
    "slope": "slopes",
    "incremental-loss": "incremental_losses",
    "penalty-factor": "penalty_factors",
    "penalised": "penalised",
}
_OF_LOSSES = ("loss", "delivered", "needed", "incremental-loss", "penalty-factor", "penalised")


class Quantity(NamedTuple):
    kind: str
    slot_in: Callable[[Point], Slot | None]
    unit: int | None = None  # from 0
    scale: float = 1  # what it is multiplied by on the sheet

    @property
    def role(self) -> str:
        """As a member's figures are called."""
        if self.unit is None:
            return self.kind
        return f"{'unit-cost' if self.kind == 'cost' else self.kind}:{self.unit + 1}"


def _slot_of_a_unit(kind: str, at: int, point: Point) -> Slot:
    return getattr(point, _OF_A_UNIT[kind])[at]  # type: ignore[no-any-return]


def of_a_unit(kind: str, at: int, scale: float = 1) -> Quantity:
    return Quantity(kind, partial(_slot_of_a_unit, kind, at), at, scale)


def quantities(system: System, label: Label) -> Iterator[Quantity]:
    """The plainest first."""
    base = system.losses and system.losses.base
    for kind in ("total", "error", "cost", "slope", "loss", "delivered", "needed"):
        if system.losses or kind not in _OF_LOSSES or kind == label.kind:
            scales = [1.0, *([1 / base] if base and kind in _IN_MEGAWATTS else [])]
            scales += [*(-each for each in scales), EITHER_SIGN] * (kind == "error")
            yield from (Quantity(kind, attrgetter(kind), None, each) for each in scales)
    for kind in (each for each in _OF_A_UNIT if system.losses or each not in _OF_LOSSES):
        yield from (of_a_unit(kind, at) for at in range(len(system.units)) if label.unit in (None, at))
