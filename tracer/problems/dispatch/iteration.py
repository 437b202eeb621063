"""The classical lambda iteration: try a lambda, see how far the balance is missed, and correct it."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from tracer.model.scenario import IterationSection
from tracer.notation.figures import short, term
from tracer.notation.rules import Rule
from tracer.problems.dispatch import coordination
from tracer.problems.dispatch.system import Schedule, System
from tracer.problems.dispatch.working import TOTAL, megawatts

MOST_TRIALS = 60
_BLIND_STEP = 0.1  # of lambda, where there is nothing yet to go by

GRADIENT_STEP = Rule(
    "Δλ", lambda error, slope: error / slope, lambda error, slope: f"{megawatts(error)}/{term(megawatts(slope))}", short
)
INTERPOLATED_STEP = Rule(
    "Δλ",
    lambda lam, error, other, other_error: error * (lam - other) / (other_error - error),
    lambda lam, error, other, other_error: (
        f"{megawatts(error)} × ({short(lam)} − {term(short(other))})"
        f"/({megawatts(other_error)} − {term(megawatts(error))})"
    ),
    short,
)
NEXT_LAMBDA = Rule(
    "next λ", lambda lam, step: lam + step, lambda lam, step: f"{short(lam)} + {term(short(step))}", short
)


class Trial(NamedTuple):
    lam: float
    found: Schedule
    slope: float  # of the total output in lambda
    step: float | None = None  # to the next trial; None for the last
    why: Sequence[str] = ()


def free_slopes(system: System, lam: float, outputs: Sequence[float]) -> list[float]:
    """∂P/∂λ of each unit that is not held at a limit."""
    free = (at for at, unit in enumerate(system.units) if unit.is_free_at(outputs[at]))
    return [coordination.sensitivity(system, at, lam, outputs) for at in free]


def _first_guess(system: System) -> float:
    """The units' mean incremental cost at equal shares of the demand, to two digits."""
    share = system.demand / len(system.units)
    mean = math.fsum(unit.incremental_cost(unit.clamp(share)) for unit in system.units) / len(system.units)
    return coordination.solvable_towards(system, float(f"{mean:.2g}"), 0.0)  # at 0 the loss plays no part


def iterate(system: System, settings: IterationSection) -> list[Trial]:
    """Until the error is within the tolerance, or for `MOST_TRIALS`."""
    given = settings.start if isinstance(settings.start, list) else [settings.start]
    trials: list[Trial] = []
    lam = given[0] if given else _first_guess(system)
    while True:
        found = coordination.schedule_at(system, lam)
        trials.append(Trial(lam, found, math.fsum(free_slopes(system, lam, found.outputs))))
        if len(trials) < len(given):
            lam, why = given[len(trials)], ["The scenario gives the next λ."]
        elif abs(found.error) <= settings.tolerance or len(trials) >= MOST_TRIALS:
            return trials
        else:
            lam, why = _next(system, settings.method, trials)
        trials[-1] = trials[-1]._replace(step=lam - trials[-1].lam, why=why)


def _next(system: System, method: str, trials: Sequence[Trial]) -> tuple[float, list[str]]:
    """The method's own step, unless it leaves the lambdas between which the answer is known to lie."""
    last = trials[-1]
    low = max((each.lam for each in trials if each.found.error > 0), default=-math.inf)
    high = min((each.lam for each in trials if each.found.error < 0), default=math.inf)
    why = []
    for step, working in _own_step(system, method, trials):
        if low < last.lam + step < high and coordination.is_solvable_at(system, last.lam + step):
            return last.lam + step, [*working, NEXT_LAMBDA.working(last.lam, step)]
        why = [*working, "That step goes too far."]
    if math.isfinite(high - low):
        return (low + high) / 2, [
            *why,
            f"The answer is between two trials: "
            f"next λ = ({short(low)} + {term(short(high))})/2 = {short((low + high) / 2)}",
        ]
    # Doubled each time, so that a first guess far from the answer is soon left behind.
    before = abs(last.lam - trials[-2].lam) if len(trials) > 1 else 0
    step = math.copysign(max(_BLIND_STEP * abs(last.lam), 2 * before) or 1, last.found.error)
    if not coordination.is_solvable_at(system, last.lam + step):
        step = coordination.solvable_towards(system, last.lam + step, last.lam) - last.lam
    way = "too little, so λ must rise" if step > 0 else "too much, so λ must fall"
    return last.lam + step, [*why, f"The units give {way}. Try {NEXT_LAMBDA.working(last.lam, step)}"]


def _own_step(system: System, method: str, trials: Sequence[Trial]) -> Iterator[tuple[float, list[str]]]:
    """One, or none where the method has nothing to go by."""
    last, error = trials[-1], trials[-1].found.error
    if method == "gradient" and last.slope > 0:
        slopes = free_slopes(system, last.lam, last.found.outputs)
        total = f"Over the free units, Σ∂P/∂λ = {TOTAL.words(*slopes)}" + f" = {megawatts(last.slope)}" * (
            len(slopes) > 1
        )
        yield GRADIENT_STEP.compute(error, last.slope), [total, GRADIENT_STEP.working(error, last.slope)]
    if method == "interpolation" and len(trials) > 1 and trials[-2].found.error != error:
        inputs = (last.lam, error, trials[-2].lam, trials[-2].found.error)
        yield INTERPOLATED_STEP.compute(*inputs), [INTERPOLATED_STEP.working(*inputs)]
