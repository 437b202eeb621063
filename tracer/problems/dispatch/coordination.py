"""Equal incremental cost, for quadratic costs: the outputs at one lambda, and the lambda that meets the demand.

A free unit obeys its coordination equation, incremental cost = lambda × (1 − incremental loss). Those outputs make
cost + lambda × error least. So wherever that sum is convex and the error is 0, no balanced dispatch is cheaper.
"""

import math
from bisect import bisect_left
from dataclasses import replace

import numpy as np

from tracer.model.arrays import Floats
from tracer.problems.dispatch.box import Unsolved, box_minimum, is_convex
from tracer.problems.dispatch.losses import Losses, Outputs
from tracer.problems.dispatch.system import BALANCED, Schedule, System

_MOST_WIDENINGS = 80
_FLAT = 1e-12  # a curvature that only keeps a matrix from being singular


def hessian(system: System, lam: float) -> Floats:
    curvatures = np.diag([2 * unit.square for unit in system.units])
    return curvatures + 2 * lam * system.losses.matrix if system.losses else curvatures


def raw_output(system: System, at: int, lam: float, outputs: Outputs) -> float:
    """One unit's equation, solved with the others at `outputs`."""
    unit, losses = system.units[at], system.losses
    if not losses:
        return unit.raw_output(lam)
    return (lam * (1 - losses.from_others(at, outputs)) - unit.linear) / (2 * (unit.square + lam * losses.own(at)))


def sensitivity(system: System, at: int, lam: float, outputs: Outputs) -> float:
    """The slope of `raw_output` in lambda."""
    unit, losses = system.units[at], system.losses
    if not losses:
        return 1 / (2 * unit.square)
    own = losses.own(at)
    return (unit.square * (1 - losses.from_others(at, outputs)) + own * unit.linear) / (
        2 * (unit.square + lam * own) ** 2
    )


def outputs_at(system: System, lam: float) -> Floats:
    if not system.losses:
        return np.array([unit.clamp(unit.raw_output(lam)) for unit in system.units])
    linear = np.array([unit.linear for unit in system.units]) - lam * (1 - system.losses.linear)
    return box_minimum(hessian(system, lam), linear, system.lows, system.highs)


def solved_raw_output(system: System, at: int, lam: float) -> float:
    """One unit's, before its own limits, with the others where that lambda puts them."""
    return raw_output(system, at, lam, outputs_at(system, lam).tolist() if system.is_coupled else ())


def schedule_at(system: System, lam: float) -> Schedule:
    return system.schedule(outputs_at(system, lam), lam)


def prices(system: System, outputs: Floats) -> Floats:
    """The lambda at which each unit would run there: its incremental cost times its penalty factor."""
    slopes = np.array([unit.incremental_cost(each) for unit, each in zip(system.units, outputs.tolist(), strict=True)])
    if not system.losses:
        return slopes
    delivered = 1 - system.losses.slopes(outputs)
    found = np.full(len(slopes), np.inf)
    np.divide(slopes, delivered, out=found, where=delivered > 0)
    return found


def deliverable(system: System) -> tuple[float, float]:
    """The least and the most that can reach the load, zones aside. An end that cannot be told is infinite."""
    if not (losses := system.losses):
        return math.fsum(system.lows), math.fsum(system.highs)
    least = system.demand - float(system.errors(system.lows)) if _more_always_helps(system, losses) else -math.inf
    try:
        flat = _FLAT * np.eye(len(system.units))
        most = box_minimum(2 * losses.matrix + flat, losses.linear - 1, system.lows, system.highs)
    except Unsolved:
        return least, system.demand - float(system.errors(system.reaches)) if least > -math.inf else math.inf
    return least, system.demand - float(system.errors(most))


def _more_always_helps(system: System, losses: Losses) -> bool:
    """Whether no incremental loss can reach 1 within the limits."""
    if np.isinf(system.highs).any():
        return False
    steepest = 2 * np.maximum(losses.matrix * system.lows, losses.matrix * system.highs).sum(axis=1) + losses.linear
    return bool((steepest < 1).all())


def solved(system: System) -> Schedule | None:
    """The cheapest balanced dispatch, zones aside; None if there is none. Raises Unsolved where neither is known."""
    least, most = deliverable(system)
    if not least - BALANCED <= system.demand <= most + BALANCED:
        return None
    found = _with_losses(system) if system.losses else _without_losses(system)
    if abs(found.error) > BALANCED + 1e-12 * abs(system.demand):
        raise Unsolved
    return found


def _without_losses(system: System) -> Schedule:
    """Outputs are linear in lambda between the corners at which a unit meets a limit.

    A unit with a linear cost goes from one limit to the other at its one price, so each corner has two sides.
    """
    linear, square = (np.array([getattr(unit, term) for unit in system.units]) for term in ("linear", "square"))
    lows, highs = system.lows, system.reaches
    corners = np.unique([linear + 2 * square * ends for ends in (lows, highs)]).repeat(2).tolist()

    @np.errstate(all="ignore")
    def at_side(side: int) -> Floats:
        lam = corners[side]
        stepped = np.where(lam >= linear if side % 2 else lam > linear, highs, lows)
        return np.where(square > 0, np.clip((lam - linear) / (2 * square), lows, highs), stepped)

    above = bisect_left(range(len(corners) - 1), system.demand, key=lambda side: at_side(side).sum())
    upper = at_side(above)
    if above == 0 or upper.sum() <= system.demand:
        return system.schedule(upper, corners[above])
    lower = at_side(above - 1)
    share = float((system.demand - lower.sum()) / (upper.sum() - lower.sum()))
    lam = corners[above - 1] + share * (corners[above] - corners[above - 1])
    return system.schedule(lower + share * (upper - lower), lam)


def _with_losses(system: System) -> Schedule:
    """What reaches the load only rises with lambda, so a bracket is widened and then halved."""

    def is_short(lam: float) -> bool:
        return bool(system.errors(outputs_at(system, lam)) > BALANCED / 1000)

    low = float(prices(system, system.lows).min())
    if not math.isfinite(low):
        raise Unsolved
    if not is_short(low):
        return schedule_at(system, low)
    step = abs(low) / 4 or 1.0
    for _ in range(_MOST_WIDENINGS):
        if not is_solvable_at(system, low + step):
            step /= 2
        elif is_short(low + step):
            low, step = low + step, 2 * step
        else:
            break
    high = low + step
    while low < (middle := (low + high) / 2) < high:
        low, high = (middle, high) if is_short(middle) else (low, middle)
    return schedule_at(system, high)


def lambda_for(system: System, demand: float) -> float | None:
    try:
        found = solved(replace(system, demand=demand))
    except Unsolved:
        return None
    return found.lam if found else None


def is_solvable_at(system: System, lam: float) -> bool:
    """Whether that lambda gives one set of outputs."""
    return not system.losses or is_convex(hessian(system, lam))
