"""Rank selection: a wheel whose slots follow the order of the members, however far apart their fitness is."""

from functools import cached_property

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


class Rank(Wheel):
    name = "rank"
    trace_format = 1
    lesson = "Parents are picked by a wheel whose slots follow each member's rank, not its fitness."

    @cached_property
    def weights(self) -> Weights:
        sign = self.problem.sign

        def rank(own: float, everyone: tuple[float, ...]) -> float:
            return sum(sign * other < sign * own for other in everyone) + (everyone.count(own) + 1) / 2

        rule = Rule("weight", rank, lambda own, _: f"the rank of {fixed(own)}, from 1 for the worst", short)
        why = "Each weight is the member's rank, from 1 for the worst. Equal members share the mean of their ranks."
        return Weights(Weighting("rank", why, _ranks, rule))

    def instructions(self) -> list[str]:
        ranks = "A member's weight is its rank, from 1 for the worst; equals share the mean of their ranks."
        return [f"{ranks} {HOW_TO_SPIN}"]
