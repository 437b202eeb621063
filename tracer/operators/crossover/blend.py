"""Blend crossover (BLX-α). A child's gene falls anywhere between its parents', or up to α times their gap beyond.

Books differ on which end of that interval a draw of 0 stands for.
"""

from typing import Any, ClassVar

import numpy as np

from tracer.notation.figures import in_full, short, term
from tracer.notation.table import Marked, joined
from tracer.operators.crossover.blending import Blending

_PLACES = 9


class Blend(Blending):
    name = "blend"
    other_names: ClassVar[tuple[str, ...]] = ("blx", "blx-alpha", "blx-α")
    spoken = r"blend|\bblx"
    family = "blend"
    title = "blend crossover"
    variant = "blend crossover that measures from the child's own parent"
    reads = ("blend_alpha",)
    given_keys = ("blend_draws",)
    symbol = word = "u"
    allowed = (0, 1)

    def gamma(self, draw: Any) -> Any:
        return (1 + 2 * self.ga.blend_alpha) * draw - self.ga.blend_alpha

    def draw_behind(self, step: float) -> float:
        return (step + self.ga.blend_alpha) / (1 + 2 * self.ga.blend_alpha)

    def weights(self, mix: Any, own: Any, mate: Any) -> Any:
        return self.gamma(mix)

    @property
    def formula(self) -> str:
        alpha = self.ga.blend_alpha
        return f"γ is {1 + 2 * alpha:g}u − {alpha:g}, and a child is (1 − γ) × its own parent + γ × the other"

    def preparation(self, draw: float, first: float, second: float) -> str:
        alpha = self.ga.blend_alpha
        return f"γ = (1 + 2 × {alpha:g}) × {in_full(draw)} − {alpha:g} = {short(self.gamma(draw), _PLACES)}"

    def arithmetic(self, draw: float, own: Marked, mate: Marked, side: int) -> Marked:
        shares = [term(short(share, _PLACES)) for share in (1 - self.gamma(draw), self.gamma(draw))]
        return joined(f"{shares[0]} × ", own, f" + {shares[1]} × ", mate)


class BlendOnAnInterval(Blend):
    """The first child is measured from the interval's low end, and the second from its high end."""

    name = "blend-interval"
    other_names = ()
    variant = "blend crossover that measures from the low end of the interval"

    def weights(self, mix: Any, own: Any, mate: Any) -> Any:
        return np.where(own <= mate, self.gamma(mix), 1 - self.gamma(mix))

    def _interval(self, first: float, second: float) -> tuple[str, str, str]:
        reach = self.ga.blend_alpha * abs(first - second)
        low, high = min(first, second) - reach, max(first, second) + reach
        return short(low, _PLACES), short(high, _PLACES), short(high - low, _PLACES)

    @property
    def formula(self) -> str:
        return (
            f"the interval between the parents is widened at each end by {self.ga.blend_alpha:g} of its width; the "
            "first child is its low end + u × its new width, and the second its high end − u × that width"
        )

    def preparation(self, draw: float, first: float, second: float) -> str:
        low, high, _ = self._interval(first, second)
        return f"the interval, widened by {self.ga.blend_alpha:g} of the gap at each end, is {low} to {high}"

    def arithmetic(self, draw: float, own: Marked, mate: Marked, side: int) -> Marked:
        low, high, width = self._interval(float(own.text.strip("()")), float(mate.text.strip("()")))
        return Marked(f"{f'{high} −' if side else f'{low} +'} {in_full(draw)} × {width}")
