"""Line charts for a terminal, drawn on a plotext figure."""

import math
from collections.abc import Sequence
from itertools import cycle
from typing import Any, NamedTuple

from tracer.files.text import one_line

MOST_POINTS = 400
# Each series has its own marker, so that colour is never the only cue.
_STYLES = (("braille", "blue"), ("+", "orange"), ("x", "green"), ("o", "magenta"), ("*", "cyan"), ("#", "red"))
_SCATTERED = (("●", "orange"), ("·", "blue"))


class Series(NamedTuple):
    label: str
    points: Sequence[tuple[float, float]]
    joined: bool = True


def by_generation(label: str, values: Sequence[float]) -> Series:
    stride = 1 + len(values) // MOST_POINTS
    kept = sorted({*range(0, len(values), stride), len(values) - 1} - {-1})
    return Series(label, [(number, values[number]) for number in kept])


def _styled(series: Sequence[Series]) -> list[tuple[Series, str, str]]:
    """Each with its marker and its colour."""
    styles = {True: cycle(_STYLES), False: cycle(_SCATTERED)}
    return [(each, *next(styles[each.joined])) for each in series]


def legend(series: Sequence[Series]) -> str:
    return "   ".join(
        f"{marker.replace('braille', '⠒⠒')} {one_line(each.label)}" for each, marker, _ in _styled(series)
    )


def _ticks(low: float, high: float, whole: bool) -> tuple[list[float], list[str]]:
    """Round numbers with at most six gaps between them, and their labels. One just past an end stands at that end."""
    power = math.floor(math.log10((high - low) / 5))
    step = next(size * 10.0**power for size in (1, 2, 5, 10) if (high - low) / (size * 10.0**power) <= 6)
    step = max(step, 1) if whole else step
    ticks = [at * step for at in range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-3) + 1)]
    return [min(max(tick, low), high) for tick in ticks], [f"{tick:.12g}" for tick in ticks]


def draw(figure: Any, series: Sequence[Series], whole_x: bool = True) -> None:
    points = [point for each in series for point in each.points]
    if not points:
        return
    # The first series covers the others, and single points cover lines.
    for each, marker, colour in reversed(sorted(_styled(series), key=lambda styled: styled[0].joined)):  # noqa: C413
        if each.points and each.joined:
            figure.plot(*zip(*each.points, strict=True), marker="●" if len(each.points) == 1 else marker, color=colour)
        elif each.points:
            figure.scatter(*zip(*each.points, strict=True), marker=marker, color=colour)
    xs, ys = zip(*points, strict=True)
    for values, limit, tick, whole in (
        (xs, figure.xlim, figure.xticks, whole_x),
        (ys, figure.ylim, figure.yticks, False),
    ):
        low, high = min(values), max(values)
        if high - low <= max(1e-10 * abs(high), 1e-290):
            low, high = (low, low + 1) if whole else (low - (abs(low) or 1) / 10, high + (abs(high) or 1) / 10)
        limit(low, high)
        tick(*_ticks(low, high, whole))
