"""The fitness curve, and where a population stands on it."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from tracer.model.events import Generated
from tracer.problems.problem import Problem, usable
from tracer.trace.outcome import best_of

# Each looks about a hundred times closer, and a peak may be one chromosome wide.
_CLOSER_LOOKS = 4


class Curve(NamedTuple):
    axis: str
    line: list[tuple[float, float]]
    members: list[tuple[float, float]]
    is_whole: bool  # the axis counts


def _evaluated(problem: Problem, chromosomes: Iterable[str]) -> dict[str, float]:
    samples = list(chromosomes) if problem.computable else []
    fitness = problem.raw_fitness(problem.encoding.to_matrix(samples)).tolist() if samples else []
    return {sample: each for sample, each in zip(samples, fitness, strict=True) if usable(each)}


def fitness_curve(problem: Problem, members: Sequence[Generated]) -> Curve:
    best = best_of(members, problem).bits if members else None
    sweep = problem.encoding.sweep(best, problem.used)
    fitness = _evaluated(problem, [*sweep.samples, best] if best and sweep.between else sweep.samples)
    for _ in range(_CLOSER_LOOKS):
        if not fitness or not sweep.between:
            break
        ordered = sorted(fitness, key=sweep.position)
        peak = ordered.index(max(ordered, key=lambda sample: problem.sign * fitness[sample]))
        around = ordered[max(peak - 1, 0) : peak + 2]
        fitness |= _evaluated(problem, (each for each in sweep.between(around[0], around[-1]) if each not in fitness))
    line = sorted((sweep.position(sample), each) for sample, each in fitness.items())
    return Curve(sweep.axis, line, [(sweep.position(each.bits), each.fitness) for each in members], sweep.is_whole)
