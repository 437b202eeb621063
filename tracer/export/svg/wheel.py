"""The roulette wheel as a circle. It runs clockwise from 0 at the top, and needs no style sheet."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise

from tracer.export.markup import Markup

_RIM, _HUB, _LABELS = 50, 13, 35  # radii
_TINTS = (0.1, 0.24, 0.17)  # the third is for a last slot that would match the first
_LARGEST_LABEL, _SMALLEST_LABEL = 10, 6
_OPENING = (
    "<svg xmlns='http://www.w3.org/2000/svg' class='wheel' viewBox='-71 -66 142 132' role='img' "
    "aria-label='The wheel' font-family='sans-serif' text-anchor='middle' fill='currentColor'>"
)
_SCALE = (
    "<g font-size='7.5' opacity='.75'><text y='-58'>0</text><text x='63' y='3'>.25</text>"
    "<text y='64'>.5</text><text x='-63' y='3'>.75</text></g>"
)


def _at(turn: float, radius: float) -> tuple[float, float]:
    return round(radius * math.sin(math.tau * turn), 1), round(-radius * math.cos(math.tau * turn), 1)


def _slot(low: float, high: float) -> str:
    """No arc passes half a turn, since one that closes on itself is not drawn."""
    stops = [(low + high) / 2, high] if high - low > 0.4 else [high]
    arcs = "".join(f"A{_RIM} {_RIM} 0 0 1 {x:g} {y:g}" for x, y in (_at(stop, _RIM) for stop in stops))
    return "M0 0L{:g} {:g}".format(*_at(low, _RIM)) + f"{arcs}z"


def _labels(ends: Sequence[float]) -> Iterator[str]:
    for place, (low, high) in enumerate(pairwise((0, *ends)), 1):
        size = min((high - low) * math.tau * _LABELS / (0.4 + 0.5 * len(str(len(ends)))), _LARGEST_LABEL)
        if size >= _SMALLEST_LABEL:
            x, y = _at((low + high) / 2, _LABELS)
            yield f"<text x='{x:g}' y='{y + size / 3:.1f}' font-size='{size:.0f}'>{place}</text>"


@lru_cache(maxsize=2)
def _face(ends: tuple[float, ...]) -> tuple[str, str]:
    """The slots, and their numbers."""
    slots = [_slot(low, high) for low, high in pairwise((0, *ends)) if high > low]
    paired = len(slots) - len(slots) % 2
    groups = zip((slots[:paired:2], slots[1:paired:2], slots[paired:]), _TINTS, strict=True)
    paths = "".join(f"<path d='{''.join(group)}' opacity='{tint}'/>" for group, tint in groups if group)
    return f"{paths}<circle r='{_RIM}' fill='none' stroke='currentColor' stroke-width='.6'/>", "".join(_labels(ends))


def _pointer(kind: str, outline: str, turn: float) -> str:
    return f"<path class='{kind}' d='{outline}' transform='rotate({360 * turn:.1f})'/>"


def wheel(
    ends: Sequence[float], place: int | None = None, spin: float | None = None, pointers: Sequence[float] = ()
) -> Markup:
    """`ends` are the cumulative shares. The slot of `place` is lit, `spin` has the needle, and `pointers` are small."""
    slots, labels = _face(tuple(ends))
    lit = hub = ""
    if place:
        lit = f"<path class='picked' fill='#5fc9b0' d='{_slot(ends[place - 2] if place > 1 else 0, ends[place - 1])}'/>"
        hub = f"<circle r='{_HUB}'/><text class='hub' y='4' font-size='12' font-weight='700' fill='#fff'>{place}</text>"
    small = "".join(_pointer("pointer", "M0 -48l-1.8 -7h3.6z", turn) for turn in pointers)
    needle = "" if spin is None else _pointer("needle", "M-.7 0V-42h-2.8L0 -51l3.5 9H.7V0z", spin)
    return _OPENING + _SCALE, slots, lit, labels, small, needle, hub, "</svg>"
