"""The range of lambda that a chromosome spans."""

import math

import numpy as np

from tracer.problems.dispatch.coordination import is_solvable_at, lambda_for, prices, solvable_towards
from tracer.problems.dispatch.system import System

# Past this incremental loss a penalty factor passes 2, and the top of the range would run away.
_STEEP_LOSS = 0.5
_NARROWEST = 1e-12  # a narrower range has no two digits to round to


def _rounded_outward(low: float, high: float) -> tuple[float, float]:
    """To two digits of its width, so that it is easy to decode by hand."""
    if not high - low > _NARROWEST:
        return low, high
    places = 1 - math.floor(math.log10(high - low))
    step = 10.0**-places
    return round(math.floor(low / step + 1e-6) * step, places), round(math.ceil(high / step - 1e-6) * step, places)


def usual_range(system: System, exact: float) -> tuple[tuple[float, float], str]:
    """The range, and why it is that. Every lambda in it gives one set of outputs."""
    ends, why = _by_the_outputs(system, exact)
    if all(is_solvable_at(system, end) for end in ends):
        return ends, why
    low, high = (solvable_towards(system, end, exact) for end in ends)
    return (low, high), "as far as one lambda gives one set of outputs"


def _by_the_outputs(system: System, exact: float) -> tuple[tuple[float, float], str]:
    bottom = float(prices(system, system.lows).min())
    is_bounded = np.isfinite(system.highs).all()
    if is_bounded and not system.losses:
        return (bottom, float(prices(system, system.highs).max())), ""
    if is_bounded and system.losses and system.losses.slopes(system.highs).max() < _STEEP_LOSS:
        top = float(prices(system, system.highs).max())
        return _rounded_outward(bottom, top), "from every unit at its lowest to every unit at its highest"
    # A fixed span of MW keeps the worth of one bit the same, however many units there are.
    low, high = (lambda_for(system, system.demand + abs(system.demand) * share) for share in (-0.5, 0.5))
    start = "every unit at its lowest" if low is None else "about half the demand"
    end = "as far beyond the demand" if high is None else "about one and a half times the demand"
    low = min(bottom, exact) if low is None else low
    return _rounded_outward(low, 2 * exact - low if high is None else high), f"from {start} to {end}"
