"""Arithmetic and intermediate crossover, whose draws are the weights themselves."""

from typing import Any

import numpy as np

from tracer.chance import SHORT_PLACES
from tracer.model.arrays import Floats
from tracer.notation.figures import in_full, short, term
from tracer.notation.table import Marked, joined
from tracer.operators.crossover.blending import Blending

# How far past either parent intermediate crossover may reach, as a share of the gap between them.
_REACH = 0.25


class Arithmetic(Blending):
    """One α for the pair."""

    name = "arithmetic"
    other_names = ("whole-arithmetic", "average", "convex")
    spoken = r"arith?m[eé]t|aritmat|算术"
    title = "arithmetic crossover"
    given_keys = ("alphas",)
    symbol, word = "α", "alpha"

    @property
    def words(self) -> int:
        return 1

    def weights(self, mix: Any, own: Any, mate: Any) -> Any:
        return 1 - mix

    @property
    def formula(self) -> str:
        return "a child is α × its own parent + (1 − α) × the other"

    def arithmetic(self, draw: float, own: Marked, mate: Marked, side: int) -> Marked:
        return joined(f"{term(in_full(draw))} × ", own, f" + {term(short(1.0 - draw, 12))} × ", mate)


class Intermediate(Blending):
    """One α for each gene, from −0.25 to 1.25."""

    name = "intermediate"
    other_names = ("extended-intermediate",)
    spoken = r"intermedi"
    title = "intermediate crossover"
    given_keys = ("alphas",)
    symbol, word = "α", "alpha"

    def from_fractions(self, drawn: Floats) -> Floats:
        return np.round((1 + 2 * _REACH) * drawn - _REACH, SHORT_PLACES) + 0.0

    def weights(self, mix: Any, own: Any, mate: Any) -> Any:
        return mix

    @property
    def formula(self) -> str:
        return "a child is its own parent + α × (the other − its own)"

    def arithmetic(self, draw: float, own: Marked, mate: Marked, side: int) -> Marked:
        return joined(own, f" + {term(in_full(draw))} × (", mate, " − ", own, ")")
