"""A generating unit: where it may run, and what that costs."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from tracer.errors import KeyProblem
from tracer.model.arrays import Floats
from tracer.problems.dispatch.polynomials import OUTPUT, coefficients
from tracer.problems.formulas.formula import Formula

Span = tuple[float, float]
# Beyond these a product of coefficients could overflow, or a quotient.
_LARGEST, _SMALLEST = 1e100, 1e-100


@dataclass(frozen=True)
class Costing:
    """The one formula that all the units share."""

    formula: Formula
    is_incremental: bool  # it gives the slope, so costs are known only up to a constant


@dataclass(frozen=True)
class Unit:
    name: str
    low: float  # after ramp limits, and outside any zone
    high: float  # may be infinite
    columns: Mapping[str, float] = field(hash=False)  # the user's own figures, under the user's own names
    zones: tuple[Span, ...] = ()  # prohibited, and between `low` and `high`
    constant: float = 0.0
    linear: float = 0.0
    square: float = 0.0
    higher: tuple[float, ...] = ()  # the coefficients of P^3 and up
    curve: Formula | None = None  # in place of the coefficients, for a cost that is no polynomial

    @property
    def terms(self) -> tuple[float, ...]:
        return (self.constant, self.linear, self.square, *self.higher)

    @property
    def spans(self) -> list[Span]:
        """Where it may run, from the bottom up."""
        return _around(self.zones, self.low, self.high)

    @property
    def keeps_its_limits(self) -> bool:
        """No ramp or zone narrows them."""
        return (self.low, self.high) == (self.columns.get("Pmin", 0), self.columns.get("Pmax", math.inf))

    @property
    def has_plain_limits(self) -> bool:
        """It runs anywhere from a stated Pmin to a stated Pmax."""
        return self.spans == [(self.columns.get("Pmin"), self.columns.get("Pmax"))]

    @property
    def is_linear(self) -> bool:
        return not (self.curve or self.higher or self.square)

    @property
    def unlike_a_convex_quadratic(self) -> str | None:
        """What keeps one lambda from giving one output, as in: its cost *is linear*."""
        if self.curve:
            return "is not a quadratic in P"
        if self.higher:
            return f"has a term in P^{len(self.terms) - 1}, so it is not a quadratic"
        if self.square < _SMALLEST:
            return f"is {'concave' if self.square < 0 else 'linear'}: its coefficient of P^2 is {self.square:g}"
        return None

    def raw_output(self, lam: float) -> float:
        """Without losses."""
        return (lam - self.linear) / (2 * self.square)

    def clamp(self, output: float) -> float:
        return min(max(output, self.low), self.high)

    def is_free_at(self, output: float) -> bool:
        return self.low < output < self.high

    def held_by(self, output: float) -> str:
        """What stops it from going further, if anything does."""
        if output in (self.low, self.high):
            return self.end_name(output == self.low)
        return "zone" if any(output in zone for zone in self.zones) else "free"

    def end_name(self, is_low: bool) -> str:
        """Pmin or Pmax, unless a ramp or a zone has moved that end."""
        if is_low:
            return "Pmin" if self.low == self.columns.get("Pmin", 0) else "lowest"
        return "Pmax" if self.high == self.columns.get("Pmax") else "highest"

    def costs(self, outputs: Floats) -> Floats:
        if self.curve:
            return self.curve({**_as_arrays([self.columns]), OUTPUT: outputs}, len(outputs))
        return np.asarray(np.polyval(self.terms[::-1], outputs), np.float64)

    def cost(self, output: float) -> float:
        if self.curve or self.higher:
            return float(self.costs(np.array([output]))[0])
        return self.constant + self.linear * output + self.square * output * output

    def incremental_cost(self, output: float) -> float:
        """Of a polynomial."""
        steeper = sum(power * each * output ** (power - 1) for power, each in enumerate(self.higher, 3))
        return self.linear + 2 * self.square * output + steeper

    def curvature(self, output: float) -> float:
        """The second derivative of a polynomial."""
        bends = (power * (power - 1) * each * output ** (power - 2) for power, each in enumerate(self.higher, 3))
        return 2 * self.square + sum(bends)


def _around(zones: Sequence[Span], low: float, high: float) -> list[Span]:
    """What the zones leave of `low` to `high`."""
    edges = [low, *(edge for zone in zones for edge in zone), high]
    return list(zip(edges[::2], edges[1::2], strict=True))


def _as_arrays(rows: Sequence[Mapping[str, float]]) -> dict[str, Floats]:
    """The columns that every row has."""
    shared = (name for name in rows[0] if all(name in row for row in rows))
    return {name: np.array([row[name] for row in rows], np.float64) for name in shared}


def columns_of(units: Sequence[Unit]) -> dict[str, Floats]:
    return _as_arrays([unit.columns for unit in units])


def ramp_limits(columns: Mapping[str, float], costing: Costing) -> Span:
    """How far the unit can get from P0. A column that the cost uses is a coefficient, whatever it is called."""
    rise, fall = (math.inf if name in costing.formula.names else columns.get(name, math.inf) for name in ("UR", "DR"))
    before = columns.get("P0", 0.0)
    # 10.1 + 0.2 must reach a Pmin of 10.3, as on paper.
    return float(f"{before - fall:.15g}"), float(f"{before + rise:.15g}")


def _spans(name: str, columns: Mapping[str, float], zones: Sequence[Span], costing: Costing) -> list[Span]:
    least, most = columns.get("Pmin", 0.0), columns.get("Pmax", math.inf)
    lowest, highest = ramp_limits(columns, costing)
    low, high = max(least, lowest), min(most, highest)
    if low > high:
        cause = f"its ramp limits keep it from {lowest:g} to {highest:g} MW, and " * (least <= most)
        raise KeyProblem(
            "dispatch.units",
            f"unit {name} cannot run: {cause}its limits are {least:g} to {most:g}. Correct its figures.",
        )
    spans = [(max(start, low), min(end, high)) for start, end in _around(zones, -math.inf, math.inf)]
    if allowed := [(start, end) for start, end in spans if start <= end]:
        return allowed
    raise KeyProblem(
        "dispatch.units", f"unit {name} cannot run: all of {low:g} to {high:g} MW is in a prohibited zone. Correct it."
    )


def make_units(
    figures: Sequence[tuple[str, Mapping[str, float], Sequence[Span]]], costing: Costing, key: str = "dispatch.cost"
) -> tuple[Unit, ...]:
    """From each unit's name, its columns, and its zones in order. `key` is that of the formula."""
    found = coefficients(costing.formula, _as_arrays([columns for _, columns, _ in figures]), len(figures))
    if costing.is_incremental:
        if found is None:
            raise KeyProblem(
                key, "an incremental cost must be a polynomial in P, like b + d*P. Otherwise give the cost."
            )
        found = [np.zeros(len(figures)), *(term / power for power, term in enumerate(found, 1))]
    units = []
    for at, (name, columns, zones) in enumerate(figures):
        spans = _spans(name, columns, zones, costing)
        place = (
            name,
            spans[0][0],
            spans[-1][1],
            columns,
            tuple((below[1], above[0]) for below, above in pairwise(spans)),
        )
        if found is None:
            units.append(Unit(*place, curve=costing.formula))
            continue
        constant, linear, square, *higher = terms = [float(term[at]) for term in found]
        if not all(abs(value) < _LARGEST for value in terms):
            raise KeyProblem(
                key, f"the cost of unit {name} is not a finite number. Check its figures for a division by 0."
            )
        units.append(Unit(*place, constant, linear, square, tuple(np.trim_zeros(higher, "b"))))
    return tuple(units)
