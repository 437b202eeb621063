"""A population of two real genes on the fitness surface."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from tracer.genes.reals import Reals
from tracer.model.arrays import Floats
from tracer.model.events import Generated
from tracer.pictures.drawing import DOT, Axis, Drawing, FirstAndLast, Spots, Strokes
from tracer.pictures.subjects import LETTERS, NEW, NONE_DRAWN, after_mutation, subjects
from tracer.problems.problem import Problem, usable
from tracer.trace.outcome import best_of
from tracer.trace.state import State

_FINE, _COARSE = 160, 40  # samples along each axis
_MUCH_DATA = 1_000  # numbers, all of which each sample may have to go through
_LEVELS = 5


def _shading(problem: Problem, across: Axis, up: Axis) -> tuple[Floats, list[float]]:
    """By rank, so that a pole or a steep rim does not flatten all the rest."""
    count = _COARSE if sum(each.size for each in problem.data.values()) > _MUCH_DATA else _FINE
    middles = (np.arange(count) + 0.5) / count
    grid = np.meshgrid(*(axis.low + middles * (axis.high - axis.low) for axis in (across, up)))
    scores = problem.sign * problem.raw_fitness(np.stack(grid, axis=-1).reshape(-1, 2)).reshape(count, count)
    distinct = np.unique(scores[usable(scores)])
    shades = np.where(usable(scores), np.searchsorted(distinct, scores) / max(len(distinct) - 1, 1), np.nan)
    levels = np.quantile(distinct, np.linspace(0, 1, _LEVELS)) if len(distinct) > 1 else distinct
    return shades, (problem.sign * levels + 0.0).tolist()


def _points(chromosomes: Sequence[str]) -> Floats:
    return np.array(" ".join(chromosomes).split(), np.float64).reshape(-1, 2)


class Surface(FirstAndLast):
    name = "surface"

    def __init__(self, problem: Problem, encoding: Reals) -> None:
        self.problem = problem
        self._axes = [Axis(*bounds, name) for bounds, name in zip(encoding.bounds, encoding.gene_names, strict=True)]

    @cached_property
    def _ground(self) -> Drawing:
        """A Python function is never called for a picture, since it may be slow or keep count."""
        across, up = self._axes
        shades, levels = _shading(self.problem, across, up) if self.problem.formula else (None, [])
        return Drawing("", across, up, shades=shades, levels=levels)

    @property
    def note(self) -> str:
        if self._ground.shades is None:
            return "The fitness is a Python function, so only the members are drawn."
        return "The surface is flat wherever it was sampled." * (len(self._ground.levels) == 1)

    def _population(self, state: State) -> list[Spots]:
        best = [best_of(state.members, state.problem).bits] if state.members else []
        members = _points([each.bits for each in state.members])
        return [Spots(members, DOT, "h", "member"), Spots(_points(best), "★", "x", "best")]

    def _bred(self, state: State) -> list[Spots]:
        breeding = state.round
        if not breeding or not state.population or state.population.number == breeding.number:
            return []
        parents = [breeding.picked(event.pick).bits for _, event in breeding.picks]
        children = [event.bits for _, event in breeding.children]
        waiting = range(len(children) + 1, state.scenario.ga.children + 1)
        children += [after_mutation(state, n) for n in waiting if state.plan.pairing.step_that_made(breeding, n)]
        return [Spots(_points(parents), "P", "b", "parent"), Spots(_points(children), "c", NEW, "child")]

    def of_step(self, state: State, chosen: Generated | None = None) -> list[Drawing]:
        members, best = self._population(state)
        own = subjects(state, chosen)
        points = _points([each.chromosome for each in own])
        in_step = [Spots(points[[at]], LETTERS.get(each.own_mark, "@"), "m") for at, each in enumerate(own)]
        title = "  ".join(f"{spots.symbol} {each.title}" for spots, each in zip(in_step, own, strict=True))
        strokes = [Strokes(points[None, :2], "h")] * (len(own) > 1)  # between the parents, or along the mutation
        spots = [members, *self._bred(state), best, *in_step]
        return [replace(self._ground, title=title or NONE_DRAWN, strokes=strokes, spots=spots)]

    def of_population(self, state: State, which: str) -> Drawing:
        return replace(self._ground, title=f"The {which} population", spots=self._population(state))
