"""Roulette-wheel selection: each member's chance is its share of the total weight."""

from tracer.operators.selection.wheel import Wheel


class Roulette(Wheel):
    name = "roulette"
    trace_format = 1
    reads = ("weight",)
    lesson = "Parents are picked by a wheel on which fitter members have wider slots. A member may be picked twice."
