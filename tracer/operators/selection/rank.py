"""Rank selection: a wheel whose slots follow the order of the members, however far apart their fitness is."""

from bisect import bisect_left, bisect_right
from functools import cached_property, lru_cache

import numpy as np

from tracer.model.arrays import Floats
from tracer.notation.figures import fixed, short
from tracer.notation.rules import Rule
from tracer.operators.members import Members
from tracer.operators.selection.weights import Weighting, Weights
from tracer.operators.selection.wheel import HOW_TO_SPIN, Wheel


def _ranks(members: Members) -> Floats:
    scores = members.scores
    ordered = np.sort(scores)
    return (ordered.searchsorted(scores, "left") + ordered.searchsorted(scores, "right") + 1) / 2


def rank_rule(sign: int, first: str = "worst") -> Rule:
    """Takes a fitness and every member's. With the other sign it counts from the best."""

    def rank(own: float, everyone: tuple[float, ...]) -> float:
        ordered = _sorted(everyone, sign)
        return (bisect_left(ordered, sign * own) + bisect_right(ordered, sign * own) + 1) / 2

    return Rule("weight", rank, lambda own, _: f"the rank of {fixed(own)}, from 1 for the {first}", short)


@lru_cache(maxsize=8)
def _sorted(everyone: tuple[float, ...], sign: int) -> list[float]:
    return sorted(sign * each for each in everyone)


class Rank(Wheel):
    name = "rank"
    trace_format = 1
    lesson = "Parents are picked by a wheel whose slots follow each member's rank, not its fitness."

    @cached_property
    def weights(self) -> Weights:
        why = "Each weight is the member's rank, from 1 for the worst. Equal members share the mean of their ranks."
        return Weights(Weighting("rank", why, _ranks, rank_rule(self.problem.sign)))

    def instructions(self) -> list[str]:
        ranks = "A member's weight is its rank, from 1 for the worst; equals share the mean of their ranks."
        return [f"{ranks} {HOW_TO_SPIN}"]
