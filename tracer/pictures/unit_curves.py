"""A unit's cost and incremental cost against its output, as lines to draw."""

from collections.abc import Callable, Sequence

import numpy as np

from tracer.model.arrays import Floats
from tracer.problems.dispatch.dispatch import Dispatch
from tracer.problems.dispatch.system import System
from tracer.problems.dispatch.units import Unit

Heights = Callable[[Floats], Floats]  # of a curve, at each output

_SMOOTH_SAMPLES, _RIPPLED_SAMPLES = 24, 200
# A penalty factor has a pole where all of one more MW is lost, and the climb to it would flatten everything else.
_LEAST_DELIVERED = 0.25


def drawn_highs(dispatch: Dispatch) -> Floats:
    """A unit with no upper limit is drawn well past its optimum."""
    system, highs = dispatch.system, dispatch.system.reaches
    if dispatch.exact:
        past = np.maximum(2 * np.array(dispatch.exact.outputs), system.demand / len(system.units))
        highs = np.where(np.isinf(system.highs), np.minimum(highs, past), highs)
    return np.maximum(highs, [unit.spans[-1][0] for unit in system.units])


def incremental_costs(system: System, at: int, outputs: Sequence[float]) -> Heights:
    """Times the penalty factor, while the other units stay at `outputs`."""
    unit, losses = system.units[at], system.losses
    own, others = (2 * losses.own(at), losses.from_others(at, outputs)) if losses else (0.0, 0.0)
    least = min(_LEAST_DELIVERED, 1 - others - own * outputs[at])

    def heights(tried: Floats) -> Floats:
        delivered = 1 - others - own * tried
        slopes = np.polyval(np.polyder(unit.terms[::-1]), tried)
        return np.asarray(slopes / np.where((delivered >= least) & (delivered > 0), delivered, np.nan), np.float64)

    return heights


@np.errstate(all="ignore")
def points_on(heights: Heights, outputs: Floats | Sequence[float]) -> Floats:
    across = np.asarray(outputs, np.float64)
    return np.column_stack((across, heights(across)))


def curve(unit: Unit, heights: Heights, high: float) -> Floats:
    """The ends of its strokes, as far as `high`. A prohibited zone is a gap, and so is a cost that is no number."""
    count = _RIPPLED_SAMPLES if unit.curve else _SMOOTH_SAMPLES
    spans = (points_on(heights, np.linspace(start, min(end, high), count)) for start, end in unit.spans)
    ends = np.concatenate([np.stack((points[:-1], points[1:]), axis=1) for points in spans])
    return ends[np.isfinite(ends).all(axis=(1, 2))]  # type: ignore[no-any-return]
