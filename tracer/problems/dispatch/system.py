"""Economic load dispatch without losses: every unit runs at one incremental cost, lambda, within its limits."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from tracer.errors import InputError
from tracer.model.arrays import Floats
from tracer.problems.dispatch.quadratic import coefficients
from tracer.problems.formulas.formula import Formula


@dataclass(frozen=True)
class Unit:
    name: str
    low: float
    high: float
    constant: float
    linear: float
    square: float
    columns: Mapping[str, float] = field(hash=False)  # the user's own figures, under the user's own names

    def raw_output(self, lam: float) -> float:
        return (lam - self.linear) / (2 * self.square)

    def clamp(self, output: float) -> float:
        return min(max(output, self.low), self.high)

    def cost(self, output: float) -> float:
        return self.constant + self.linear * output + self.square * output * output

    def incremental_cost(self, output: float) -> float:
        return self.linear + 2 * self.square * output


@dataclass(frozen=True)
class Schedule:
    """What every unit does at one lambda."""

    lam: float
    outputs: tuple[float, ...]
    total: float
    error: float  # demand less total output
    cost: float


@dataclass(frozen=True)
class Dispatch:
    units: tuple[Unit, ...]
    demand: float
    k: float
    cost: Formula

    @cached_property
    def _corners(self) -> list[float]:
        """The lambdas at which some unit meets a limit. Total output is linear between them."""
        return sorted({unit.incremental_cost(output) for unit in self.units for output in (unit.low, unit.high)})

    @property
    def lambda_range(self) -> tuple[float, float]:
        return self._corners[0], self._corners[-1]

    def totals(self, lambdas: Floats) -> Floats:
        total = np.zeros(len(lambdas))
        for unit in self.units:
            total += np.minimum(np.maximum((lambdas - unit.linear) / (2 * unit.square), unit.low), unit.high)
        return total

    def fitness(self, lambdas: Floats) -> Floats:
        return 1 / (1 + self.k * np.abs(self.demand - self.totals(lambdas)))

    def schedule(self, lam: float) -> Schedule:
        outputs = tuple(unit.clamp(unit.raw_output(lam)) for unit in self.units)
        total = math.fsum(outputs)
        cost = math.fsum(unit.cost(output) for unit, output in zip(self.units, outputs, strict=True))
        return Schedule(lam, outputs, total, self.demand - total, cost)

    @cached_property
    def exact(self) -> Schedule:
        """The equal-incremental-cost optimum."""
        totals = self.totals(np.array(self._corners)).tolist()
        above = next((at for at, total in enumerate(totals) if total >= self.demand), len(totals) - 1)
        if above == 0 or totals[above] <= self.demand:
            return self.schedule(self._corners[above])
        share = (self.demand - totals[above - 1]) / (totals[above] - totals[above - 1])
        return self.schedule(self._corners[above - 1] + share * (self._corners[above] - self._corners[above - 1]))


def make_units(names: Sequence[str], rows: Sequence[Mapping[str, float]], cost: Formula) -> tuple[Unit, ...]:
    """Units from rows that hold Pmin, Pmax and the cost's columns."""
    columns = {name: np.array([row[name] for row in rows], np.float64) for name in rows[0]}
    terms = [term.tolist() for term in coefficients(cost, columns, len(rows))]
    units = []
    for at, (name, row) in enumerate(zip(names, rows, strict=True)):
        constant, linear, square, *higher = (term[at] for term in terms)
        if not all(abs(value) < 1e100 for value in (constant, linear, square, *higher)):
            raise InputError(f"the cost of unit {name} is not a finite number. Check its figures for a division by 0.")
        if any(higher):
            power = 3 + max(place for place, value in enumerate(higher) if value)
            raise InputError(
                f"the cost of unit {name} has a term in P^{power}, so it is not a quadratic. Remove that term."
            )
        if square < 1e-100:
            shape = "concave" if square < 0 else "linear"
            raise InputError(
                f"the cost of unit {name} is {shape}: its coefficient of P^2 is {square:g}. Dispatch needs a convex "
                "quadratic, so that one lambda gives one output. Make that coefficient positive."
            )
        units.append(Unit(name, row["Pmin"], row["Pmax"], constant, linear, square, row))
    return tuple(units)
