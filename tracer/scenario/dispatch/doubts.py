"""Figures of a dispatch that can be run, but look like slips."""

from collections.abc import Iterator

import numpy as np

from tracer.errors import KeyProblem
from tracer.model.scenario import DispatchSection
from tracer.notation.figures import typed
from tracer.problems.dispatch.dispatch import LAMBDA, ByLambda, ByOutputs, Dispatch
from tracer.problems.dispatch.system import BALANCED, System
from tracer.problems.problem import Problem
from tracer.scenario.dispatch.system import loss_advice

_GREAT_LOSS = 0.25  # of the demand. Published systems lose a tenth at most.


def doubts(section: DispatchSection, problem: Problem) -> Iterator[KeyProblem]:
    dispatch = problem.dispatch
    assert dispatch
    yield from _of_the_matrix(dispatch.system)
    yield from _of_the_loss(dispatch)
    if isinstance(dispatch, ByOutputs) and section.penalty:
        yield from _of_the_penalty(dispatch)
    if isinstance(dispatch, ByLambda) and section.lambda_range:
        yield from _of_the_range(dispatch)


def _of_the_matrix(system: System) -> Iterator[KeyProblem]:
    stated = system.losses.stated if system.losses else np.zeros((1, 1))
    for i, j in np.argwhere(stated != stated.T)[:1]:
        yield KeyProblem(
            "dispatch.loss.B",
            f"row {i + 1}, column {j + 1} is {typed(stated[i, j])}, but row {j + 1}, column {i + 1} is "
            f"{typed(stated[j, i])}. B is usually symmetric, so check them; P·B·P counts each once.",
        )


def _even_outputs(system: System) -> list[float]:
    """The demand, shared in proportion to each unit's room."""
    rooms = system.reaches - system.lows
    share = np.clip((system.demand - system.lows.sum()) / (rooms.sum() or 1), 0, 1)
    return list(system.lows + share * rooms)


def _of_the_loss(dispatch: Dispatch) -> Iterator[KeyProblem]:
    system = dispatch.system
    if not system.losses:
        return
    loss = dispatch.exact.loss if dispatch.exact else float(system.loss(_even_outputs(system)))
    size = f"the loss comes to about {loss:.4g} MW, for a demand of {system.demand:g} MW."
    if loss > _GREAT_LOSS * abs(system.demand):
        yield KeyProblem("dispatch.loss", size + loss_advice(system))
    elif loss < -BALANCED:
        yield KeyProblem("dispatch.loss", f"{size} A network makes no power, so check the signs.")


def _of_the_penalty(dispatch: ByOutputs) -> Iterator[KeyProblem]:
    system = dispatch.system
    if dispatch.exact and dispatch.exact.lam is not None:
        price = abs(dispatch.exact.lam)
    else:
        outputs = np.array(_even_outputs(system))
        added = float((outputs - system.lows).sum())
        price = float((system.costs(outputs) - system.costs(system.lows)).sum()) / added if added else 0.0
    if dispatch.penalty < price:
        yield KeyProblem(
            "dispatch.penalty",
            f"a MW costs about {price:.4g} to make, so at {dispatch.penalty:g} it pays to miss the demand. "
            "Raise the penalty, or leave it out.",
        )


def _of_the_range(dispatch: ByLambda) -> Iterator[KeyProblem]:
    assert dispatch.exact and dispatch.exact.lam is not None
    low, high = dispatch.lambda_range
    # Where every unit is held, many lambdas meet the demand, and the exact one is only the lowest.
    nearest = min(max(dispatch.exact.lam, low), high)
    if nearest != dispatch.exact.lam and not dispatch.schedule({LAMBDA: nearest}).is_feasible:
        yield KeyProblem(
            "dispatch.lambda_range", f"no lambda in it meets the demand. Widen it to take in {dispatch.exact.lam:g}."
        )
