"""Random selection: a wheel with equal slots, so that fitness plays no part in it."""

from functools import cached_property

from tracer.operators.selection.weights import Weights, equal
from tracer.operators.selection.wheel import HOW_TO_SPIN, Wheel


class Random(Wheel):
    name = "random"
    trace_format = 2
    lesson = "Every member is as likely to be a parent as any other. Only elitism or survival can favour the fit."

    @cached_property
    def weights(self) -> Weights:
        return Weights(equal("Parents are picked at random, so each member gets a weight of 1."))

    def instructions(self) -> list[str]:
        return [f"Every member has a weight of 1. {HOW_TO_SPIN}"]
