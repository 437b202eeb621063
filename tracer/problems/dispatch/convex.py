"""The cheapest dispatch for convex polynomial costs, zones aside, and the check that proves it."""

import math
from dataclasses import replace

import numpy as np

from tracer.model.arrays import Floats
from tracer.problems.dispatch import coordination
from tracer.problems.dispatch.bounded_quadratic import Unsolved, is_convex
from tracer.problems.dispatch.system import Schedule, System
from tracer.problems.dispatch.units import Unit

_MOST_NEWTON_STEPS = 40  # it takes about five
# Of the usual price. Far above the rounding of floats, and far below any figure that is printed.
_SETTLED = 1e-10
# Of the usual price, over the whole output: enough for one lambda to give one output, and soon worked off.
_LEAST_RISE = 1e-6


def least_curvature(unit: Unit, high: float) -> float:
    """The least second derivative of its cost, from its lowest output to `high`."""
    if not unit.higher:
        return 2 * unit.square
    if math.isinf(high) and unit.higher[-1] < 0:
        return -math.inf
    turns = np.roots(np.polyder(unit.terms[::-1], 3)).real.tolist() if len(unit.higher) > 1 else []
    return min(unit.curvature(at) for at in (unit.low, high, *turns) if unit.low <= at <= high and at < math.inf)


def takes_many_steps(system: System) -> bool:
    return any(unit.higher or (system.losses and unit.unlike_a_convex_quadratic) for unit in system.units)


def cheapest(system: System) -> Schedule | None:
    """None if no dispatch is balanced. Raises Unsolved where nothing is proved.

    Higher powers, and linear costs beside losses, are met by Newton's method: solve the nearest quadratics until
    their answer is that of the true costs too.
    """
    if not takes_many_steps(system):
        return coordination.solved(system)
    size = max(float(np.abs(system.lows).sum()), abs(system.demand)) or 1.0
    outputs = np.clip(system.demand / len(system.units), system.lows, system.reaches)
    price = float(np.abs(system.incremental_costs(outputs)).mean()) or 1.0
    least_square = _LEAST_RISE * price / size if system.losses else 0.0
    for _ in range(_MOST_NEWTON_STEPS):
        nearest = zip(system.units, outputs.tolist(), strict=True)
        found = coordination.solved(replace(system, units=tuple(_quadratic(*each, least_square) for each in nearest)))
        if not found:
            return None
        assert found.lam is not None
        outputs = np.array(found.outputs)
        # The made-up curvature leaves the lambda of a unit that costs nothing a hair from 0, perhaps below it.
        for lam in (0.0, found.lam) if abs(found.lam) < 100 * _LEAST_RISE * price else (found.lam,):
            is_settled = _worst_pull(system, outputs, lam, size) <= _SETTLED * max(price, abs(lam))
            if is_settled and _is_convex_at(system, lam):
                return system.schedule(outputs, lam)
        if is_settled:
            break
    raise Unsolved


def _quadratic(unit: Unit, output: float, least_square: float) -> Unit:
    """With the same slope at `output`, and the same curvature unless that is too slight."""
    square = max(unit.curvature(output) / 2, least_square)
    if not unit.higher and square == unit.square:
        return unit
    return replace(unit, linear=unit.incremental_cost(output) - 2 * square * output, square=square, higher=())


def _worst_pull(system: System, outputs: Floats, lam: float, size: float) -> float:
    """By how much a unit misses its coordination equation, weighed by its room to move as a share of `size`."""
    delivered = 1 - system.losses.slopes(outputs) if system.losses else 1
    pulls = lam * delivered - system.incremental_costs(outputs)
    room = np.where(pulls > 0, system.highs - outputs, outputs - system.lows)
    return float((np.abs(pulls) * np.minimum(room / size, 1)).max())


def _is_convex_at(system: System, lam: float) -> bool:
    """Whether cost + lambda × error is, so that outputs which obey their equations are the cheapest of all."""
    if not system.losses:
        return True
    curvatures = [least_curvature(unit, unit.high) + coordination.FLAT for unit in system.units]
    movable = system.lows < system.highs
    return is_convex((np.diag(curvatures) + 2 * lam * system.losses.matrix)[movable][:, movable])
