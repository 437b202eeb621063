"""Where a drawing's axes lie in its SVG, and their rulers."""

import math
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from tracer.export.webpage import text
from tracer.model.arrays import Floats
from tracer.pictures.drawing import Axis, Drawing

# In the SVG's own units, in which its letters are 11 high.
_SCENE, _CHART, _TILE = (190, 190), (290, 200), (170, 110)
_DIGIT = 6.8
_MOST_SQUARES = 50  # along a side; smaller ones would blur into grey
_MOST_NUMBERED = 12


def _ticks(axis: Axis, most: int) -> list[float]:
    """Round numbers, with no more than `most` gaps between them."""
    least = (axis.high - axis.low) / most
    power = 10.0 ** math.floor(math.log10(least))
    gap = next(size * power for size in (1, 2, 5, 10) if size * power >= least * (1 - 1e-9))
    return [at * gap for at in range(math.ceil(axis.low / gap - 1e-6), math.floor(axis.high / gap + 1e-6) + 1)]


def _figure(tick: float) -> str:
    return f"{tick:.12g}"


class Frame(NamedTuple):
    across: Axis
    up: Axis
    left: float
    top: float
    width: float
    height: float
    is_board: bool

    @classmethod
    def of(cls, drawing: Drawing) -> "Frame":
        across, up = drawing.across, drawing.up
        if across.name and not drawing.is_board:
            left = 22 + _DIGIT * max(len(_figure(tick)) for tick in _ticks(up, 5))
            return cls(across, up, round(left), 16, *(_TILE if drawing.heading else _CHART), False)
        scale = min(room / (span or 1) for room, span in zip(_SCENE, drawing.spans, strict=True))
        # A sliver, such as a board of 3 columns and 100 rows, is stretched.
        width, height = (max(span * scale, _SCENE[0] / 4) for span in drawing.spans)
        return cls(across, up, 20, 4 if drawing.is_board else 16, round(width), round(height), drawing.is_board)

    @property
    def has_rulers(self) -> bool:
        return bool(self.across.name) and not self.is_board

    @property
    def view(self) -> str:
        return f"0 0 {self.left + self.width + 20:g} {self.top + self.height + (34 if self.has_rulers else 16):g}"

    @property
    def box(self) -> str:
        return f"x='{self.left:g}' y='{self.top:g}' width='{self.width:g}' height='{self.height:g}'"

    @property
    def square(self) -> float:
        """The shorter side of one, on a board."""
        return min(self.width / (self.across.high - self.across.low), self.height / (self.up.high - self.up.low))

    def placed(self, points: Floats) -> Floats:
        spans = (self.across.high - self.across.low or 1, self.up.high - self.up.low or 1)
        shares = (points - (self.across.low, self.up.low)) / spans
        return np.round(shares * (self.width, -self.height) + (self.left, self.top + self.height), 1)


def _numbers(frame: Frame, across: list[float], up: list[float]) -> Iterator[tuple[str, str]]:
    """For each tick, its grid line and its figure."""
    bottom = frame.top + frame.height
    for tick in across:
        x, _ = frame.placed(np.array([tick, frame.up.low]))
        yield f"M{x:g} {frame.top:g}V{bottom:g}", f"<text x='{x:g}' y='{bottom + 13:g}'>{_figure(tick)}</text>"
    for tick in up:
        _, y = frame.placed(np.array([frame.across.low, tick]))
        figure = f"<text x='{frame.left - 4:g}' y='{y + 4:g}' text-anchor='end'>{_figure(tick)}</text>"
        yield f"M{frame.left:g} {y:g}h{frame.width:g}", figure


def _squares(frame: Frame) -> str:
    columns, rows = (round(axis.high - axis.low) for axis in (frame.across, frame.up))
    across, up = frame.width / columns, frame.height / rows
    dark = "".join(
        f"M{frame.left + column * across:.1f} {frame.top + frame.height - row * up:.1f}"
        f"h{across:.1f}v{-up:.1f}h{-across:.1f}z"
        for column in range(columns if max(columns, rows) <= _MOST_SQUARES else 0)
        for row in range(column % 2, rows, 2)
    )
    whole = ([t for t in _ticks(axis, _MOST_NUMBERED) if t == round(t)] for axis in (frame.across, frame.up))
    figures = "".join(figure for _, figure in _numbers(frame, *whole))
    return f"<path class='squares' d='{dark}'/><g class='ruler'>{figures}</g>"


def _rulers(frame: Frame) -> str:
    widest = max(len(_figure(tick)) for tick in _ticks(frame.across, 6))
    fitting = min(max(int(frame.width / (_DIGIT * (widest + 2))), 2), 6)
    lines, figures = zip(*_numbers(frame, _ticks(frame.across, fitting), _ticks(frame.up, 5)), strict=True)
    names = (
        f"<text x='{frame.left + frame.width / 2:g}' y='{frame.top + frame.height + 29:g}'>{text(frame.across.name)}"
        f"</text><text transform='translate(11 {frame.top + frame.height / 2:g})rotate(-90)'>{text(frame.up.name)}"
        "</text>"
    )
    return f"<path class='grid' d='{''.join(lines)}'/><g class='ruler'>{''.join(figures)}{names}</g>"


@lru_cache(maxsize=256)
def ground(frame: Frame) -> str:
    """A map has none."""
    if not frame.across.name:
        return ""
    return (_squares(frame) if frame.is_board else _rulers(frame)) + f"<rect class='edge' {frame.box}/>"
