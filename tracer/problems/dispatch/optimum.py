"""The cheapest dispatch, where it can be proved: for convex polynomial costs, with or without zones."""

import heapq
import math
from dataclasses import replace
from itertools import count

import numpy as np

from tracer.problems.dispatch import coordination
from tracer.problems.dispatch.box import Unsolved, is_convex
from tracer.problems.dispatch.system import Schedule, System
from tracer.problems.dispatch.units import Unit

_MOST_NEWTON_STEPS = 40
_SETTLED = 1e-10  # of the largest output
# Units, summed over the cases that are tried. It keeps the search through zones to a few seconds.
_MOST_WORK = 4_000


def optimum(system: System) -> Schedule | None:
    """None if no dispatch is feasible. Raises Unsolved, with the reason, where nothing is proved.

    Each case is solved as if it had no zones, which bounds its cost from below. If a unit then runs inside a zone, the
    case is split into one below the zone and one above. The cheapest case that needs no split is the optimum.
    """
    for unit, reach in zip(system.units, system.highs if system.losses else system.reaches, strict=True):
        if unit.curve:
            raise Unsolved("the cost is not a polynomial")
        if _least_curvature(unit, reach) < 0:
            raise Unsolved(f"the cost of unit {unit.name} is not convex")
    cases, order = [system], count()
    open_cases: list[tuple[float, int, System, Schedule]] = []
    for _ in range(_MOST_WORK // (2 * len(system.units)) + 10):
        for case in cases:
            if found := _without_zones(case):
                heapq.heappush(open_cases, (found.cost, next(order), case, found))
        if not open_cases:
            return None
        *_, case, found = heapq.heappop(open_cases)
        if not (cases := _split(case, found)):
            return found
    raise Unsolved("the prohibited zones leave too many cases to try")


def _split(case: System, found: Schedule) -> list[System]:
    for at, (unit, output) in enumerate(zip(case.units, found.outputs, strict=True)):
        for number, (start, end) in enumerate(unit.zones):
            if start < output < end:
                below = replace(unit, high=start, zones=unit.zones[:number])
                above = replace(unit, low=end, zones=unit.zones[number + 1 :])
                return [replace(case, units=(*case.units[:at], each, *case.units[at + 1 :])) for each in (below, above)]
    return []


def _least_curvature(unit: Unit, high: float) -> float:
    """The least second derivative of its cost, from its lowest output to `high`."""
    if not unit.higher:
        return 2 * unit.square
    if math.isinf(high) and unit.higher[-1] < 0:
        return -math.inf
    second = np.polyder(unit.terms[::-1], 2)
    turns = np.roots(np.polyder(second)).real
    return min(
        float(np.polyval(second, at)) for at in (unit.low, high, *turns) if unit.low <= at <= high and at < math.inf
    )


def _as_a_quadratic(unit: Unit, output: float) -> Unit:
    """With the same slope and curvature at `output`."""
    square = max(float(np.polyval(np.polyder(unit.terms[::-1], 2), output)) / 2, 0.0)
    return replace(unit, linear=unit.incremental_cost(output) - 2 * square * output, square=square, higher=())


def _without_zones(system: System) -> Schedule | None:
    """Higher powers are met by Newton's method: solve the nearest quadratics until the outputs settle."""
    if not any(unit.higher for unit in system.units):
        return coordination.solved(system)
    outputs = (system.lows + system.reaches) / 2
    for _ in range(_MOST_NEWTON_STEPS):
        found = coordination.solved(replace(system, units=tuple(map(_as_a_quadratic, system.units, outputs.tolist()))))
        if not found:
            return None
        before, outputs = outputs, np.array(found.outputs)
        if np.abs(outputs - before).max() <= _SETTLED * np.abs(outputs).max():
            flattest = tuple(replace(unit, square=_least_curvature(unit, unit.high) / 2) for unit in system.units)
            if system.losses and not is_convex(coordination.hessian(replace(system, units=flattest), found.lam or 0)):
                break
            return system.schedule(outputs, found.lam)
    raise Unsolved
