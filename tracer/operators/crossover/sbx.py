"""Simulated binary crossover (SBX). The children lie β times as far apart as their parents, about the same middle."""

from typing import Any

import numpy as np

from tracer.chance import SHORT_PLACES
from tracer.notation.figures import in_full, short, term
from tracer.notation.table import Marked, joined
from tracer.operators.crossover.blending import Blending

# A draw of 1 would send the children infinitely far.
_LARGEST_DRAW = 1 - 10.0**-SHORT_PLACES


class SimulatedBinary(Blending):
    name = "sbx"
    other_names = ("simulated-binary",)
    spoken = r"\bsbx|simul\w+ binar|bin\w+ simul|模拟二进制"
    title = "SBX"
    reads = ("crossover_eta",)
    given_keys = ("blend_draws",)
    symbol = word = "u"
    allowed = (0, 1)
    step_places = SHORT_PLACES

    def beta(self, draw: Any) -> Any:
        """Rounded, so that the last digit of a power, which differs between machines, changes no child."""
        base = np.where(draw <= 0.5, 2 * draw, 0.5 / (1 - np.minimum(draw, _LARGEST_DRAW)))
        return np.round(base ** (1 / (self.ga.crossover_eta + 1)), self.step_places)

    def draw_behind(self, step: float) -> float:
        half = float(min(abs(step), 1 / (abs(step) or 1)) ** (self.ga.crossover_eta + 1)) / 2
        return half if abs(step) <= 1 else 1 - half

    def weights(self, mix: Any, own: Any, mate: Any) -> Any:
        return (1 - self.beta(mix)) / 2

    @property
    def formula(self) -> str:
        power = f"^(1/{self.ga.crossover_eta + 1:g})"
        return (
            f"β is (2u){power} for u up to 0.5, and otherwise (1/(2(1 − u))){power}; a child is half of "
            "(1 + β) × its own parent + (1 − β) × the other"
        )

    def preparation(self, draw: float, first: float, second: float) -> str:
        base = f"2 × {in_full(draw)}" if draw <= 0.5 else f"1/(2 × (1 − {in_full(min(draw, _LARGEST_DRAW))}))"
        return f"β = ({base})^(1/{self.ga.crossover_eta + 1:g}) = {short(float(self.beta(draw)))}"

    def arithmetic(self, draw: float, own: Marked, mate: Marked, side: int) -> Marked:
        beta = float(self.beta(draw))
        return joined(f"({short(1 + beta)} × ", own, f" + {term(short(1 - beta))} × ", mate, ")/2")
