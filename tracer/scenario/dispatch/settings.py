"""The GA that a dispatch gets where its scenario names none."""

from collections.abc import Mapping
from typing import Any

from tracer.operators.table import usual_settings
from tracer.problems.dispatch.dispatch import ByOutputs
from tracer.problems.problem import Problem

_MOST_EVALUATIONS = 200_000
_EVALUATIONS_A_GENE = 5_000


def usual_for_dispatch(problem: Problem, stated: Mapping[str, Any]) -> dict[str, Any]:
    """For the keys of [ga] that are not `stated`. Lambda has the paper's GA, which cannot search many outputs."""
    dispatch, encoding = problem.dispatch, problem.encoding
    if not isinstance(dispatch, ByOutputs):
        return {}
    usual: dict[str, Any] = {"population": 100, "selection": "tournament", "elitism": 0.02, "crossover_rate": 0.9}
    usual |= usual_settings(encoding, stated)
    usual["generations"] = min(_EVALUATIONS_A_GENE * len(dispatch.gene_names), _MOST_EVALUATIONS) // 100 - 1
    return {key: value for key, value in usual.items() if key not in stated}
