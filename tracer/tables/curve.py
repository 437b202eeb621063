"""The fitness curve, and where a population stands on it."""

from collections.abc import Sequence
from typing import NamedTuple

from tracer.model.events import Generated
from tracer.problems.problem import Problem, usable
from tracer.trace.outcome import best_of


class Curve(NamedTuple):
    axis: str
    line: list[tuple[float, float]]
    members: list[tuple[float, float]]
    is_whole: bool  # the axis counts


def fitness_curve(problem: Problem, members: Sequence[Generated]) -> Curve:
    best = best_of(members, problem).bits if members else None
    axis, samples, position, is_whole = problem.encoding.sweep(best, problem.used)
    fitness = (
        problem.raw_fitness(problem.encoding.to_matrix(samples)).tolist() if samples and problem.computable else []
    )
    line = [(position(sample), each) for sample, each in zip(samples, fitness, strict=False) if usable(each)]
    return Curve(axis, line, [(position(member.bits), member.fitness) for member in members], is_whole)
