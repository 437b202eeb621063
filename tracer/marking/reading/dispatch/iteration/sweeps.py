"""The ways in which books get a trial's outputs from its lambda, short of solving the equations exactly."""

import math
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from tracer.marking.reading.dispatch.point import Point
from tracer.marking.slots import Graph, Slot
from tracer.notation.figures import short, term, typed
from tracer.notation.rules import Rule
from tracer.problems.dispatch import working as by_hand
from tracer.problems.dispatch.system import System

RawOutput = Callable[[Point, int, Sequence[Slot]], Slot]  # also takes the unit's place, and the outputs before its own


class Sweep(NamedTuple):
    raw_output: RawOutput | None = None  # None for the exact solution
    note: str = ""
    is_lossless: bool = False
    lags: bool = False  # its incremental losses are those of the trial before


def _from_last_trial(before: Sequence[Slot | float], point: Point, at: int, done: Sequence[Slot]) -> Slot:
    return point.graph.slot(by_hand.raw_output_rule(point.system, at), point.lam, *before)


def _from_latest(before: Sequence[Slot | float], point: Point, at: int, done: Sequence[Slot]) -> Slot:
    return _from_last_trial([*done, *before[at:]], point, at, done)


def _by_last_penalty_factors(before: Point, point: Point, at: int, done: Sequence[Slot]) -> Slot:
    unit = point.system.units[at]

    def words(lam: float, slope: float) -> str:
        return f"({short(lam)} × (1 − {term(short(slope))}) − {term(typed(unit.linear))})/{typed(2 * unit.square)}"

    rule = Rule("raw output", lambda lam, slope: unit.raw_output(lam * (1 - slope)), words, by_hand.megawatts)
    return point.graph.slot(rule, point.lam, before.incremental_losses[at])


def _without_losses(point: Point, at: int, done: Sequence[Slot]) -> Slot:
    return point.graph.slot(by_hand.raw_output_rule(replace(point.system, losses=None), at), point.lam)


def sweeps(system: System, before: Point | None, is_a_first_guess: bool) -> Iterator[Sweep]:
    """The likeliest first. Only a first guess may leave the losses aside."""
    yield Sweep()
    if system.is_coupled:
        earlier: Sequence[Slot | float] = before.outputs if before else [0.0] * len(system.units)
        note = "The sheet solves the units' equations in one pass a trial, with the other outputs as they last stood."
        yield from (Sweep(partial(way, earlier), note) for way in (_from_latest, _from_last_trial))
    if system.losses and before:
        note = "The sheet takes each trial's penalty factors from the outputs of the trial before."
        yield Sweep(partial(_by_last_penalty_factors, before), note, lags=True)
    if system.losses and is_a_first_guess:
        yield Sweep(_without_losses, "The sheet starts from outputs that leave the losses aside.", is_lossless=True)


def without_limits(system: System, places: Collection[int]) -> System:
    units = (
        replace(unit, low=-math.inf, high=math.inf) if at in places else unit for at, unit in enumerate(system.units)
    )
    return replace(system, units=tuple(units))


def swept(graph: Graph, system: System, lam: float, sweep: Sweep) -> Point:
    point = Point(graph, system, graph.input(lam))
    if sweep.raw_output:
        point.raw, point.outputs = [], []
        for at in point.places:
            point.raw.append(sweep.raw_output(point, at, point.outputs[:at]))
            point.outputs.append(point.of_unit(by_hand.output_rule, at, point.raw[at]))
            point.outputs[at].mistakes = partial(point.output_mistakes, at)
    return point
