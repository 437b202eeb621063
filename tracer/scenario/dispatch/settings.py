"""The GA that a dispatch gets where its scenario names none.

The figures did best on random systems of 3 to 40 units with valve points or zones, and on no published system.
"""

from collections.abc import Mapping
from typing import Any

from tracer.genes.encoding import Encoding
from tracer.operators.crossover.uniform import Uniform
from tracer.operators.mutation.per_child import PerChild
from tracer.operators.selection.tournament import Tournament
from tracer.operators.table import usual_settings
from tracer.problems.dispatch.dispatch import ByOutputs
from tracer.problems.problem import Problem

_USUAL: dict[str, Any] = {
    "population": 200,  # half as many settle more often in the wrong dip of the cost
    "selection": Tournament.name,  # costs differ by a few percent, which a wheel hardly feels
    "elitism": 0.125,  # the least share that leaves a population of four an elite
    "crossover": Uniform.name,  # a blend of two valve points lies on the ripple between them
    "crossover_rate": 0.9,
}
_MUTATIONS_A_CHILD = {"real": 1, "bit": 2}  # a flip of a low bit hardly moves an output
_HIGHEST_MUTATION_RATE = 0.5  # a short chromosome would otherwise keep nothing of its parents

_EVALUATIONS_AN_OUTPUT = 5_000
_MOST_EVALUATIONS = 200_000  # some seconds for 40 units
_LEAST_GENERATIONS = 25  # in fewer, a large population is little more than a random search


def usual_for_dispatch(problem: Problem, stated: Mapping[str, Any]) -> dict[str, Any]:
    """For the keys of [ga] that are not `stated`. Lambda has the paper's GA, which cannot search many outputs."""
    dispatch, encoding = problem.dispatch, problem.encoding
    if not isinstance(dispatch, ByOutputs):
        return {}
    population = stated.get("population", _USUAL["population"])
    sized = {
        "mutation_rate": _mutation_rate(encoding, stated.get("mutation_per")),
        "generations": _generations(len(dispatch.gene_names), population, stated.get("children") or population),
    }
    usual = usual_settings(encoding, stated) | _USUAL | sized
    return {key: value for key, value in usual.items() if key not in stated}


def _mutation_rate(encoding: Encoding, mutation_per: str | None) -> float:
    draws = 1 if mutation_per == PerChild.name else encoding.length
    return min(float(f"{_MUTATIONS_A_CHILD[encoding.kind] / draws:.2g}"), _HIGHEST_MUTATION_RATE)


def _generations(outputs: int, population: int, most_children: int) -> int:
    """So that any size of population gets about the same number of evaluations."""
    wanted = max((_EVALUATIONS_AN_OUTPUT * outputs - population) // most_children, _LEAST_GENERATIONS)
    return min(wanted, (_MOST_EVALUATIONS - population) // most_children)
