"""Log how each chromosome's outputs were made to meet the demand."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from tracer.model.events import Balanced, Event, Generated
from tracer.problems.dispatch.dispatch import ByOutputs
from tracer.problems.problem import Problem

LOGGED_DECIMALS = 6  # a watt


def balanced(problem: Problem, born: Sequence[Generated]) -> list[Balanced]:
    """One for each, or none if the problem has no balance to meet."""
    if not born or not isinstance(problem.dispatch, ByOutputs):
        return []
    genes = problem.encoding.to_matrix([each.bits for each in born])
    found = problem.dispatch.balanced(problem.encoding.inputs(genes, problem.used))
    outputs, errors = ((np.round(each, LOGGED_DECIMALS) + 0.0).tolist() for each in found)
    return list(map(Balanced, (each.id for each in born), outputs, errors))


def with_balances(problem: Problem, batches: Iterable[list[Event]]) -> Iterator[list[Event]]:
    """Each `generated` is followed by its `balanced`."""
    for batch in batches:
        following = iter(balanced(problem, [event for event in batch if type(event) is Generated]))
        yield [each for event in batch for each in ((event, next(following)) if type(event) is Generated else (event,))]
