"""Equal incremental cost, for quadratic costs: the outputs at one lambda, and the lambda that meets the demand.

A free unit obeys its coordination equation, incremental cost = lambda × (1 − incremental loss). Those outputs make
cost + lambda × error least. So wherever that sum is convex and the error is 0, no balanced dispatch is cheaper.
"""

import math
from bisect import bisect_left
from dataclasses import replace
from itertools import count
from typing import NamedTuple

import numpy as np

from tracer.model.arrays import Floats
from tracer.problems.dispatch.bounded_quadratic import Unsolved, box_minimum, is_convex
from tracer.problems.dispatch.losses import Losses, Outputs
from tracer.problems.dispatch.system import BALANCED, Schedule, System

FLAT = 1e-12  # a curvature that only keeps a matrix from being singular
_MOST_WIDENINGS = 80  # doublings: a lambda 10^24 times the first is as good as infinite
_MOST_SECANTS = 20  # they settle in about eight unless the outputs jump, and then only halving is sure
_MET = BALANCED / 1000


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
    slopes = system.incremental_costs(outputs)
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
    if _more_always_helps(system, losses):
        return system.delivered(system.lows), system.delivered(system.highs)
    try:
        flat = FLAT * np.eye(len(system.units))
        most = box_minimum(2 * losses.matrix + flat, losses.linear - 1, system.lows, system.highs)
    except Unsolved:
        return -math.inf, math.inf
    return -math.inf, system.delivered(most)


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
    if not abs(found.error) <= BALANCED + 1e-12 * abs(system.demand):  # a huge demand has fewer decimals
        raise Unsolved
    return found


def _without_losses(system: System) -> Schedule:
    """Outputs are linear in lambda between the corners at which a unit meets a limit.

    A unit with a linear cost goes from one limit to the other at its one price, so each corner has two sides.
    """
    linear, square = (np.array([getattr(unit, term) for unit in system.units]) for term in ("linear", "square"))
    lows = system.lows
    # Well past its reach, so that the answer never lies at a corner that a unit with no limit does not have.
    highs = np.where(np.isinf(system.highs), 2 * np.abs(system.reaches) + 1, system.highs)
    starts, ends = linear + 2 * square * lows, linear + 2 * square * highs
    corners = np.unique([starts, ends]).repeat(2).tolist()

    @np.errstate(all="ignore")
    def at_side(side: int) -> Floats:
        lam = corners[side]
        between = np.clip((lam - linear) / (2 * square), lows, highs)
        if side % 2:
            return np.where(lam >= ends, highs, np.where(lam <= starts, lows, between))
        return np.where(lam <= starts, lows, np.where(lam >= ends, highs, between))

    above = bisect_left(range(len(corners) - 1), system.demand, key=lambda side: at_side(side).sum())
    upper = at_side(above)
    if above == 0 or upper.sum() <= system.demand:
        return system.schedule(upper, corners[above])
    lower = at_side(above - 1)
    share = float((system.demand - lower.sum()) / (upper.sum() - lower.sum()))
    lam = corners[above - 1] + share * (corners[above] - corners[above - 1])
    return system.schedule(np.clip(lower + share * (upper - lower), lows, highs), lam)


class _Try(NamedTuple):
    lam: float
    outputs: Floats
    error: float

    @classmethod
    def at(cls, system: System, lam: float) -> "_Try":
        outputs = outputs_at(system, lam)
        return cls(lam, outputs, float(system.errors(outputs)))

    @property
    def is_short(self) -> bool:
        return self.error > _MET


def _bracket(system: System) -> tuple[_Try, _Try]:
    """A lambda that gives too little, and one that does not. Where there are no such two, the nearest twice."""
    bottom = float(prices(system, system.lows).min())
    is_at_bottom = math.isfinite(bottom) and is_solvable_at(system, bottom)
    near = _Try.at(system, bottom if is_at_bottom else 0.0)
    if is_at_bottom and not near.is_short:
        return near, near
    step = (abs(near.lam) / 4 or 1.0) * (1 if near.is_short else -1)
    for _ in range(_MOST_WIDENINGS):
        if not is_solvable_at(system, near.lam + step):
            step /= 2
        elif (far := _Try.at(system, near.lam + step)).is_short == near.is_short:
            near, step = far, 2 * step
        else:
            return (near, far) if near.is_short else (far, near)
    return near, near


def _with_losses(system: System) -> Schedule:
    """What reaches the load only rises with lambda, so a bracket is widened and then narrowed."""
    low, high = before, last = _bracket(system)
    for turn in count():
        lam = (low.lam + high.lam) / 2
        if not low.lam < lam < high.lam:
            break
        if turn < _MOST_SECANTS and last.error != before.error:
            secant = last.lam + last.error * (last.lam - before.lam) / (before.error - last.error)
            lam = secant if low.lam < secant < high.lam else lam
        before, last = last, _Try.at(system, lam)
        # With every unit held, a whole range of lambdas meets the demand, and the lowest is wanted.
        if abs(last.error) <= _MET and ((system.lows < last.outputs) & (last.outputs < system.highs)).any():
            return system.schedule(last.outputs, lam)
        low, high = (last, high) if last.is_short else (low, last)
    if low is high or high.error >= -_MET:
        return system.schedule(high.outputs, high.lam)
    # A nearly linear cost moves its unit a long way in the last digit of lambda.
    blend = low.outputs + low.error / (low.error - high.error) * (high.outputs - low.outputs)
    return system.schedule(np.clip(blend, system.lows, system.highs), high.lam)


def lambda_for(system: System, demand: float) -> float | None:
    try:
        found = solved(replace(system, demand=demand))
    except Unsolved:
        return None
    return found.lam if found else None


@np.errstate(all="ignore")
def is_solvable_at(system: System, lam: float) -> bool:
    """Whether that lambda gives one set of outputs."""
    return not system.losses or is_convex(hessian(system, lam))


def solvable_towards(system: System, lam: float, solvable: float) -> float:
    """`lam`, brought half-way to `solvable` as often as it takes to give one set of outputs."""
    for _ in range(_MOST_WIDENINGS):
        if is_solvable_at(system, lam):
            return lam
        lam = (lam + solvable) / 2
    return solvable
