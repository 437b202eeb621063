"""The cheapest dispatch, where it can be proved: for convex polynomial costs, with or without zones."""

import heapq
import math
from dataclasses import replace
from itertools import count
from typing import NamedTuple

import numpy as np

from tracer.problems.dispatch.bounded_quadratic import Unsolved
from tracer.problems.dispatch.convex import cheapest, least_curvature, takes_many_steps
from tracer.problems.dispatch.system import Schedule, System
from tracer.problems.dispatch.units import Unit

# In units solved, over all the cases. It keeps the search through zones to a few seconds, and unlike a clock it gives
# every machine the same answer.
_MOST_WORK = 200_000
_AT_THE_EDGE = 1e-9  # in MW. No further into a zone than this is the rounding of a sum.
_ILL_SCALED = "the figures differ too much in size"


class _Bound(NamedTuple):
    """No dispatch of a case costs less. Its outputs are balanced, but may lie inside zones."""

    cost: float
    outputs: tuple[float, ...]


def optimum(system: System) -> Schedule | None:
    """None if no dispatch is feasible. Raises Unsolved, with the reason, where nothing is proved."""
    try:
        with np.errstate(over="raise", invalid="raise", divide="raise"):
            _require_convex_costs(system)
            return _through_zones(system) if any(unit.zones for unit in system.units) else cheapest(system)
    except (FloatingPointError, OverflowError, np.linalg.LinAlgError):
        raise Unsolved(_ILL_SCALED) from None
    except Unsolved as reason:
        usual = "with these losses the problem may not be convex" if system.losses else _ILL_SCALED
        raise Unsolved(str(reason) or usual) from None


def _require_convex_costs(system: System) -> None:
    for unit, reach in zip(system.units, (system.highs if system.losses else system.reaches).tolist(), strict=True):
        if unit.curve:
            raise Unsolved("the cost is not a sum of powers of P")
        if least_curvature(unit, reach) < 0:
            raise Unsolved(f"the cost of unit {unit.name} is not convex")


def _through_zones(system: System) -> Schedule | None:
    """Each case is first solved with its units let into their zones, which bounds its cost from below.

    If a unit then runs inside a zone, the case is split into one below the zone and one above. The cheapest case that
    needs no split is the optimum.
    """
    cases, order = [system], count()
    open_cases: list[tuple[_Bound, int, System]] = []
    for _ in range(_MOST_WORK // (2 * _work_of_a_case(system))):
        for case in cases:
            if bound := _bound(case):
                heapq.heappush(open_cases, (bound, next(order), case))
        if not open_cases:
            return None
        bound, _, case = heapq.heappop(open_cases)
        if not bound.outputs:
            raise Unsolved
        if not (cases := _split(case, bound.outputs)):
            if found := cheapest(replace(case, units=tuple(map(_in_its_span, case.units, bound.outputs)))):
                return found
            raise Unsolved
    raise Unsolved("the prohibited zones leave too many cases to try")


def _work_of_a_case(system: System) -> int:
    """As measured, against one more unit without losses."""
    work = 4 * len(system.units) + 80 if system.losses else sum(2 * len(unit.zones) + 1 for unit in system.units) + 30
    return work * (5 if takes_many_steps(system) else 1)


def _bound(case: System) -> _Bound | None:
    """None if the case has no balanced dispatch. One that cannot be solved has no outputs, and may yet be too dear."""
    if not case.losses:
        return _bridged(case)
    try:
        found = cheapest(case)
    except Unsolved:
        if any(unit.incremental_cost(unit.low) < 0 for unit in case.units):
            raise
        return _Bound(case.schedule(case.lows).cost, ())
    return _Bound(found.cost, found.outputs) if found else None


def _bridged(case: System) -> _Bound | None:
    """With each cost drawn straight across each zone, which leaves hardly any unit inside one.

    Without losses, each span and each zone can stand as a unit of its own, since the cheaper ones fill first.
    """
    by_unit = list(map(_pieces, case.units, case.reaches.tolist()))
    pieces = [piece for own in by_unit for piece in own]
    owners = [at for at, own in enumerate(by_unit) for _ in own]
    starts = np.array([piece.low for piece in pieces])
    found = cheapest(replace(case, units=tuple(pieces), demand=case.demand + math.fsum(starts) - math.fsum(case.lows)))
    if not found:
        return None
    outputs = case.lows + np.bincount(owners, np.array(found.outputs) - starts)
    added = (piece.cost(output) - piece.cost(piece.low) for piece, output in zip(pieces, found.outputs, strict=True))
    return _Bound(case.schedule(case.lows).cost + math.fsum(added), tuple(outputs.tolist()))


def _pieces(unit: Unit, reach: float) -> list[Unit]:
    spans = [
        Unit(unit.name, low, min(high, reach), {}, (), 0.0, unit.linear, unit.square, unit.higher)
        for low, high in unit.spans
    ]
    chords = [(low, high, (unit.cost(high) - unit.cost(low)) / (high - low)) for low, high in unit.zones]
    return spans + [Unit(unit.name, low, high, {}, linear=slope) for low, high, slope in chords]


def _split(case: System, outputs: tuple[float, ...]) -> list[System]:
    """At the zone that a unit is deepest inside, which raises both bounds most."""
    depths = [
        (min(output - start, end - output), at, number)
        for at, (unit, output) in enumerate(zip(case.units, outputs, strict=True))
        for number, (start, end) in enumerate(unit.zones)
        if start + _AT_THE_EDGE < output < end - _AT_THE_EDGE
    ]
    if not depths:
        return []
    _, at, number = max(depths)
    unit = case.units[at]
    # Like units can swap outputs, so either the first half of them are below the zone or the second half are above.
    alike = [at] if case.losses else [place for place, each in enumerate(case.units) if _are_alike(each, unit)]
    middle, (start, end) = len(alike) // 2, unit.zones[number]
    below, above = list(case.units), list(case.units)
    for place in alike[: middle + 1]:
        below[place] = replace(below[place], high=start, zones=unit.zones[:number])
    for place in alike[middle:]:
        above[place] = replace(above[place], low=end, zones=unit.zones[number + 1 :])
    return [replace(case, units=tuple(units)) for units in (below, above)]


def _are_alike(one: Unit, other: Unit) -> bool:
    """Fixed costs aside."""
    return one.terms[1:] == other.terms[1:] and one.spans == other.spans


def _in_its_span(unit: Unit, output: float) -> Unit:
    low, high = min(unit.spans, key=lambda span: max(span[0] - output, output - span[1]))
    return replace(unit, low=low, high=high, zones=())
