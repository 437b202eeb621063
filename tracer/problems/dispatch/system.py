"""The units, the demand and the losses of an economic load dispatch, whatever method solves it."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from tracer.model.arrays import Floats
from tracer.problems.dispatch.losses import Losses, Outputs
from tracer.problems.dispatch.polynomials import OUTPUT
from tracer.problems.dispatch.units import Costing, Unit, columns_of

# In MW. A smaller error is the rounding of floats.
BALANCED = 1e-6


@dataclass(frozen=True)
class Schedule:
    """What every unit does."""

    outputs: tuple[float, ...]
    total: float
    loss: float
    error: float  # demand and loss, less total output
    cost: float
    lam: float | None = None

    @property
    def is_feasible(self) -> bool:
        """Every method keeps each unit where it may run, so only the balance can fail."""
        return abs(self.error) <= BALANCED


@dataclass(frozen=True)
class System:
    units: tuple[Unit, ...]
    demand: float
    costing: Costing
    losses: Losses | None = None

    @cached_property
    def lows(self) -> Floats:
        return np.array([unit.low for unit in self.units])

    @cached_property
    def highs(self) -> Floats:
        return np.array([unit.high for unit in self.units])

    @cached_property
    def reaches(self) -> Floats:
        """`highs`, with a bound for a unit that has none: the whole demand, or with losses twice that."""
        spare = max(self.demand * (2 if self.losses else 1) - math.fsum(self.lows), 0)
        tops = np.array([unit.spans[-1][0] for unit in self.units])
        return np.where(np.isinf(self.highs), np.maximum(self.lows + spare, tops), self.highs)

    @cached_property
    def _columns(self) -> dict[str, Floats]:
        return columns_of(self.units)

    @cached_property
    def _terms(self) -> Floats:
        """A row for each power of P, from the highest down."""
        most = max(len(unit.terms) for unit in self.units)
        return np.array([(0.0,) * (most - len(unit.terms)) + unit.terms[::-1] for unit in self.units]).T

    def costs(self, outputs: Floats) -> Floats:
        """Each unit's, for one dispatch or for a row each."""
        if curve := self.units[0].curve:
            return curve({**self._columns, OUTPUT: outputs}, len(self.units))
        costs = np.zeros_like(outputs)
        for term in self._terms:
            costs = costs * outputs + term
        return costs

    def incremental_costs(self, outputs: Floats) -> Floats:
        return np.array([unit.incremental_cost(each) for unit, each in zip(self.units, outputs.tolist(), strict=True)])

    def loss(self, outputs: Outputs) -> Any:
        return self.losses.loss(outputs) if self.losses else 0.0

    def errors(self, outputs: Floats) -> Any:
        return self.demand + self.loss(outputs) - outputs.sum(axis=-1)

    def delivered(self, outputs: Floats) -> float:
        """What reaches the load."""
        return float(outputs.sum() - self.loss(outputs))

    def schedule(self, outputs: Iterable[float], lam: float | None = None) -> Schedule:
        each = tuple(map(float, outputs))
        total, loss = math.fsum(each), float(self.loss(each))
        cost = math.fsum(unit.cost(output) for unit, output in zip(self.units, each, strict=True))
        return Schedule(each, total, loss, self.demand + loss - total, cost, lam)

    @property
    def is_coupled(self) -> bool:
        """The loss ties each unit's best output to those of the others."""
        return bool(self.losses and not self.losses.is_diagonal)

    @property
    def may_be_incremental(self) -> bool:
        """Costs like 16 + 0.02P are likely incremental costs under the wrong key, since fuel is seldom that cheap."""
        return not self.costing.is_incremental and all(
            unit.is_linear and 0 < 10 * unit.linear < unit.constant and unit.linear < 1 for unit in self.units
        )

    @cached_property
    def against_lambda(self) -> str | None:
        """Why equal incremental cost cannot dispatch these units, if it cannot."""
        for unit in self.units:
            if fault := unit.unlike_a_convex_quadratic:
                return f"the cost of unit {unit.name} {fault}"
        return next((f"unit {unit.name} has a prohibited zone" for unit in self.units if unit.zones), None)
