"""Each trial's lambda and way of solving, as its outputs show them, and the marks of those outputs."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from tracer.marking import words
from tracer.marking.book import Book
from tracer.marking.reading.dispatch.iteration.sweeps import Sweep, sweeps, swept, without_limits
from tracer.marking.reading.dispatch.iteration.trials import Entry, Trial, Trials
from tracer.marking.reading.dispatch.lambdas import Outputs, exact_optimum, free_units, prices_of
from tracer.marking.reading.dispatch.point import Point
from tracer.marking.reading.evidence import amount_of
from tracer.marking.slots import Amount, closeness
from tracer.problems.dispatch import coordination
from tracer.problems.dispatch.dispatch import Dispatch
from tracer.problems.dispatch.system import System

# A lambda with this many steps of its last digit is taken to be rounded from a longer one.
_FINE = 5_000
_SPEAKS_OF_A_LIMIT = (
    r"[<>≤≥]|limit|lim[ie]t|max|min|exceed|viol|above|below|held|clamp|fix|\bcap|grenz|uber|super|depass"
)
_MOST_IMPLIED = 3


@dataclass(eq=False)
class Worked:
    """A trial, and the slots that it fills. Trials that state one result again share their point."""

    trial: Trial
    point: Point
    sweep: Sweep
    blur: float = 0  # by how much the writer's own lambda may differ from the point's
    is_astray: bool = False  # its outputs follow from no lambda in sight
    before: Point | None = None

    @cached_property
    def edges(self) -> list[Point]:
        """The same work at the least and the most that its lambda could be."""
        point = self.point
        ends = (point.lam.true - self.blur, point.lam.true + self.blur) if self.blur else ()
        return [swept(point.graph, point.system, lam, self.sweep) for lam in ends]


class _Reading(NamedTuple):
    explained: int
    point: Point
    sweep: Sweep


def per_unit_scale(system: System, entry: Entry) -> float:
    """What a figure in MW is multiplied by, if this one says that it is per unit."""
    said = f"{entry.figure.cell.heading} {entry.figure.after[:6]}"
    is_per_unit = words.mentions(r"\bp\.? ?u\b", said)
    return 1 / ((system.losses and system.losses.base) or 100) if is_per_unit else 1


def is_raw(system: System, entry: Entry, trial: Trial) -> bool:
    """An output beyond its limit, which the writer goes on to say is so."""
    figure, at = entry.figure, entry.label.unit
    if at is None or not figure.number:
        return False
    unit, value = system.units[at], figure.number.value / per_unit_scale(system, entry)
    is_followed = trial.outputs[at] is not entry or words.mentions(_SPEAKS_OF_A_LIMIT, figure.after)
    return unit.clamp(value) != value and (is_followed or bool(re.search(rf"\b{unit.clamp(value):g}\b", figure.after)))


def written_outputs(system: System, trial: Trial) -> Outputs:
    shown = {at: entry for at, entry in trial.outputs.items() if not is_raw(system, entry, trial)}
    near = system.demand / len(system.units)
    amounts = {at: amount_of(entry.figure, near, per_unit_scale(system, entry)) for at, entry in shown.items()}
    return {at: amount for at, amount in amounts.items() if amount}


def _explained(point: Point, written: Outputs) -> int:
    return sum(any(closeness(each, value) for value in point.outputs[at].values()) for at, each in written.items())


class OutputReader:
    def __init__(self, book: Book, dispatch: Dispatch, trials: Trials) -> None:
        self.book, self.dispatch, self.system = book, dispatch, dispatch.system
        self.worked: list[Worked] = []
        self._answer = trials.answer
        self._last_with_a_lambda = next((each for each in reversed(trials.found) if each.outputs and each.lam), None)

    def add(self, trial: Trial) -> Worked:
        written, previous = written_outputs(self.system, trial), self.worked[-1] if self.worked else None
        lam = amount_of(trial.lam.figure, exact_optimum(self.dispatch)[1]) if trial.lam else None
        before = next((each.point for each in reversed(self.worked) if each.trial.outputs), None)
        found = self._best(trial, lam, written, before)
        if previous and self._states_again(trial, lam, written, previous, found):
            worked = Worked(trial, previous.point, previous.sweep, previous.blur, before=previous.before)
        else:
            worked = Worked(trial, found.point, found.sweep, self._blur(lam, found.point, written), before=before)
            self._copy_from(previous, worked)
        worked.is_astray = (
            not trial.lam and not trial.is_a_row and 2 * _explained(worked.point, written) < len(written) - 1
        )
        self.worked.append(worked)
        return worked

    def _states_again(
        self, trial: Trial, lam: Amount | None, written: Outputs, previous: Worked, found: _Reading
    ) -> bool:
        is_same_lambda = not lam or abs(lam.value - previous.point.lam.true) <= lam.unit / 2 + previous.blur
        is_held_now = previous.point.system is not self.system and found.point.system is self.system and bool(written)
        return (
            is_same_lambda
            and not trial.is_a_row
            and not is_held_now
            and _explained(previous.point, written) >= found.explained
        )

    def _copy_from(self, previous: Worked | None, worked: Worked) -> None:
        """At the same lambda, an output may be copied from the trial before, slip and all."""
        if previous and previous.point.lam.true == worked.point.lam.true and not worked.trial.is_a_row:
            for own, earlier in zip(worked.point.outputs, previous.point.outputs, strict=True):
                own.twin = earlier if earlier.mark and earlier.true == own.true else None

    def _lambdas(self, lam: Amount | None, written: Outputs) -> Iterator[float]:
        """The likeliest first."""
        free, (_, exact) = free_units(self.system, written), exact_optimum(self.dispatch)
        prices = prices_of(self.dispatch, written)
        implied = [prices[at] for at in free if at in prices][:_MOST_IMPLIED]
        implied += [sum(implied) / len(implied)] if implied else []
        if not lam:
            yield from (each.point.lam.true for each in self.worked[-1:])
            yield from (exact, *(implied if len(free) > 1 else ()))
            return
        yield lam.value
        # Books print lambda rounded and work with more digits.
        earlier = [each.point.lam.true for each in self.worked[-1:]]
        yield from (each for each in (*earlier, exact, *implied * (len(free) > 1)) if closeness(lam, each))

    def _systems(self, trial: Trial, written: Outputs) -> Iterator[System]:
        """Books let a trial pass a limit, and hold the unit there only once the iteration has settled."""
        yield self.system
        units, is_final = self.system.units, trial is self._answer
        beyond = [at for at, each in written.items() if not closeness(each, units[at].clamp(each.value))]
        beyond = [at for at in beyond if not is_final or (written[at].value < 0 and "Pmin" not in units[at].columns)]
        if beyond:
            yield without_limits(self.system, beyond)

    def _readings(
        self, trial: Trial, lambdas: Iterator[float], written: Outputs, before: Point | None
    ) -> Iterator[_Reading]:
        is_a_first_guess = trial is not self._last_with_a_lambda and all(
            each.sweep.is_lossless for each in self.worked if each.trial.outputs
        )
        ways = list(sweeps(self.system, before, is_a_first_guess))
        for lam in lambdas:
            for system in self._systems(trial, written):
                for sweep in ways:
                    point = swept(self.book.graph, system, lam, sweep)
                    yield _Reading(_explained(point, written), point, sweep)

    def _best(self, trial: Trial, lam: Amount | None, written: Outputs, before: Point | None) -> _Reading:
        best = None
        for each in self._readings(trial, self._lambdas(lam, written), written, before):
            if best is None or (each.explained > best.explained and self._is_credible(each, lam, written)):
                best = each
            if best.explained == len(written):
                return best
        assert best
        return (lam and self._at_another_lambda(trial, written, best)) or best

    def _is_credible(self, reading: _Reading, lam: Amount | None, written: Outputs) -> bool:
        """Any one output follows from some lambda, so it takes two to vouch for another than the one written."""
        free = {at: written[at] for at in free_units(self.system, written)}
        return not lam or reading.point.lam.true == lam.value or _explained(reading.point, free) >= min(len(free), 2)

    def _at_another_lambda(self, trial: Trial, written: Outputs, best: _Reading) -> _Reading | None:
        """Several outputs that all follow from another lambda make the written one the slip."""
        free = free_units(self.system, written)
        if len(free) < 2 or best.explained > len(written) - len(free):
            return None
        readings = self._readings(trial, self._lambdas(None, written), written, None)
        return next((each for each in readings if each.explained == len(written) and each.sweep == Sweep()), None)

    def _blur(self, lam: Amount | None, point: Point, written: Outputs) -> float:
        if lam and abs(lam.value) >= _FINE * lam.unit and point.lam.true == lam.value:
            return lam.unit / 2
        # Otherwise the outputs pin it down, as far as they are written.
        outputs = [each.true or 0 for each in point.outputs]
        slopes = {
            at: coordination.sensitivity(self.system, at, point.lam.true, outputs)
            for at in free_units(self.system, written)
        }
        pinned = min((written[at].unit / slope for at, slope in slopes.items() if slope > 0), default=0)
        return min(pinned, lam.unit / 2) if lam else pinned
