"""The fitness curve, and where a population stands on it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tracer.model.events import Generated
from tracer.problems.encoding import to_matrix
from tracer.problems.problem import Problem, usable
from tracer.tables.decoding import decoded_genes
from tracer.tables.rules import symbol
from tracer.trace.outcome import best_of

_SAMPLES = 256


class Curve(NamedTuple):
    axis: str
    line: list[tuple[float, float]]
    members: list[tuple[float, float]]


def fitness_curve(problem: Problem, members: Sequence[Generated]) -> Curve:
    """Along the widest variable, with the others held at the best member's values."""
    length, genes = problem.encoding.length, problem.encoding.genes
    used = decoded_genes(problem)
    gene = max(used, key=lambda gene: gene.width, default=None)
    if gene is None or (gene.width == 1 and length > 1):
        # Single bits and counts of ones have no axis of their own.
        counts = range(0, length + 1, 1 + length // _SAMPLES) if gene is None and len(genes) == 1 else ()
        samples = ["1" * count + "0" * (length - count) for count in counts]
        axis = "number of ones"

        def position(bits: str) -> float:
            return bits.count("1")
    else:
        best = best_of(members, problem) if members else None
        held = best.bits if best else "0" * length
        integers = sorted({(2**gene.width - 1) * at // (_SAMPLES - 1) for at in range(_SAMPLES)})
        samples = [held[: gene.start] + gene.bits_of(n) + held[gene.start + gene.width :] for n in integers]
        axis = symbol(gene) + (" (others as in the best member)" if len(used) > 1 else "")

        def position(bits: str) -> float:
            return float(gene.scale(gene.integer(bits)))

    fitness = problem.raw_fitness(to_matrix(samples, length)) if samples and problem.computable else np.empty(0)
    line = [(position(bits), f) for bits, f in zip(samples, fitness.tolist(), strict=False) if usable(f)]
    return Curve(axis, line, [(position(member.bits), member.fitness) for member in members])
