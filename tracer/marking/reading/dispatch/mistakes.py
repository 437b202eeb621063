"""The usual mistakes in a dispatch, each with the value that it would give."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from tracer.problems.dispatch import coordination
from tracer.problems.dispatch.bounded_quadratic import Unsolved
from tracer.problems.dispatch.losses import Losses
from tracer.problems.dispatch.system import System

FACTOR_TWO = "a missing factor 2 in the incremental cost"
EXTRA_FACTOR_TWO = "an extra factor 2 in the incremental cost"
LOSS_FACTOR_TWO = "a missing factor 2 in the incremental loss"
NO_LIMIT = "a limit not applied"
NO_LOSS_IN_BALANCE = "the loss left out of the balance"
PER_UNIT = "per unit taken for MW"
_USUAL_BASE = 100.0  # MVA

Mistakes = Iterator[tuple[str, float]]


def _scaled(losses: Losses, factor: float) -> Losses:
    return replace(losses, stated=losses.stated * factor)


def _with_squares(system: System, factor: float) -> System:
    return replace(system, units=tuple(replace(unit, square=unit.square * factor) for unit in system.units))


def _other_losses(losses: Losses) -> Iterator[tuple[str, Losses]]:
    """Per-unit B used on MW is too large by the base, and B in MW divided once more is too small by it."""
    yield PER_UNIT, _scaled(losses, losses.base or 1 / _USUAL_BASE)
    if losses.base:
        yield PER_UNIT, _scaled(losses, 1 / losses.base)
    if not losses.is_diagonal:
        own = np.diag(losses.stated.diagonal())
        yield "the cross terms of B left out", replace(losses, stated=own)
        yield "each cross term of B counted once, not twice", replace(losses, stated=(losses.stated + own) / 2)
    if losses.linear.any() or losses.constant:
        yield "B0 and B00 left out", replace(losses, linear=0 * losses.linear, stated_constant=0)


def mistaken_systems(system: System) -> Iterator[tuple[str, System]]:
    """Those whose coordination equations people solve by mistake."""
    yield FACTOR_TWO, _with_squares(system, 0.5)
    yield EXTRA_FACTOR_TWO, _with_squares(system, 2)
    if losses := system.losses:
        halved = replace(system, losses=_scaled(losses, 0.5))
        yield LOSS_FACTOR_TWO, halved
        yield "a missing factor 2 in both the incremental cost and the incremental loss", _with_squares(halved, 0.5)
        yield "the incremental loss left out", replace(system, losses=None)
        yield from ((cause, replace(system, losses=other)) for cause, other in _other_losses(losses))


def of_an_output(system: System, at: int, lam: float | None, is_the_optimum: bool) -> Mistakes:
    """`is_the_optimum`: no lambda is written, so the writer may have found their own."""
    if lam is None:
        return
    for cause, other in ((NO_LIMIT, system), *mistaken_systems(system)):
        with suppress(ArithmeticError, ValueError):
            raw = coordination.solved_raw_output(other, at, lam)
            yield from (
                (cause, each) for each in (raw, system.units[at].clamp(raw)) if other is not system or each == raw
            )
    unlimited = replace(system, units=tuple(replace(each, low=-1e9, high=1e9) for each in system.units))
    for cause, other in (*mistaken_systems(system), (NO_LIMIT, unlimited)) if is_the_optimum else ():
        with suppress(Unsolved):
            if found := coordination.solved(other):
                yield cause, found.outputs[at]


def of_the_loss(losses: Losses, outputs: Sequence[float]) -> Mistakes:
    yield from ((cause, float(other.loss(outputs))) for cause, other in _other_losses(losses))
    yield PER_UNIT, float(losses.loss(outputs)) / (losses.base or _USUAL_BASE)
    if losses.base and losses.constant:
        yield "B00 left in per unit", float(losses.loss(outputs)) - losses.constant + losses.stated_constant


def of_an_incremental_loss(losses: Losses, at: int, outputs: Sequence[float]) -> Mistakes:
    for cause, other in ((LOSS_FACTOR_TWO, _scaled(losses, 0.5)), *_other_losses(losses)):
        yield cause, float(other.slopes(outputs)[at])
    if not losses.is_diagonal:
        yield LOSS_FACTOR_TWO, float(losses.slopes(outputs)[at]) - losses.own(at) * outputs[at]


def of_a_penalty_factor(losses: Losses, at: int, outputs: Sequence[float]) -> Mistakes:
    yield from ((cause, 1 / (1 - each)) for cause, each in of_an_incremental_loss(losses, at, outputs) if each != 1)
    slope = float(losses.slopes(outputs)[at])
    yield "the reciprocal not taken", 1 - slope
    if slope != -1:
        yield "the incremental loss added to 1, not taken from it", 1 / (1 + slope)


def of_the_error(system: System, total: float, loss: float) -> Mistakes:
    if system.losses:
        yield NO_LOSS_IN_BALANCE, system.demand - total
        yield "the loss on the wrong side of the balance", system.demand - loss - total
        yield PER_UNIT, system.demand + loss / (system.losses.base or _USUAL_BASE) - total
