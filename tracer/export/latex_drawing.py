"""A drawing in LaTeX's own picture environment, which needs no package but color."""

from collections.abc import Callable, Iterator
from itertools import groupby

import numpy as np

from tracer.pictures.drawing import Drawing
from tracer.tables.text import cropped

_SIDE_MM = 70
_SHADES_ACROSS = 40
_LONGEST_NAME = 20
# A line is set as dots, and TeX's memory holds only so many on a page.
_MOST_DOTS = 12_000
_SIGNS = {"●": r"$\bullet$", "■": r"\rule{2mm}{2mm}", "★": r"\LARGE$\star$"}


def _greys(drawing: Drawing) -> list[list[float]]:
    """Rows from the bottom. Where there is no fitness the paper stays white."""
    if drawing.shades is not None:
        stride = len(drawing.shades) // _SHADES_ACROSS
        shades = drawing.shades[stride // 2 :: stride, stride // 2 :: stride]
        return list(np.nan_to_num(0.95 - (shades * 8).round() / 20, nan=1).tolist())
    across, up = map(round, drawing.spans)
    is_checked = drawing.is_board and max(across, up) <= _SHADES_ACROSS
    return [[0.85 if (x + y) % 2 == 0 else 1 for x in range(across)] for y in range(up)] if is_checked else []


def latex_drawing(drawing: Drawing, escaped: Callable[[str], str]) -> Iterator[str]:
    is_map = not drawing.across.name
    size = _SIDE_MM * (np.array(drawing.spans) / max(drawing.spans) if is_map or drawing.is_board else np.ones(2))
    width, height = size

    def put(x: float, y: float, text: str, side: str = "") -> str:
        return rf"\put({x:.2f},{y:.2f}){{\makebox(0,0){side}{{{text}}}}}"

    yield rf"\begin{{picture}}({_SIDE_MM + 14},{height + 20:.0f})(-10,-9)"
    yield put(width / 2, height + 7, escaped(drawing.title))
    greys = _greys(drawing)
    for y, row in enumerate(greys):
        x, across, up = 0.0, width / len(row), height / len(greys)
        for grey, run in groupby(row):
            length = across * len(list(run))
            yield put(x, y * up, rf"\color[gray]{{{grey:.2f}}}\rule{{{length:.2f}mm}}{{{up:.2f}mm}}", "[bl]")
            x += length
    if not is_map:
        yield rf"\put(0,0){{\framebox({width:.2f},{height:.2f}){{}}}}"
        left, right, bottom, top = drawing.ends
        for share, below, beside in ((0, left, bottom), (0.5, drawing.across.name, drawing.up.name), (1, right, top)):
            yield put(share * width, -3, rf"\scriptsize {escaped(below)}")
            yield put(-1, share * height, rf"\scriptsize {escaped(beside)}", "[r]")
    lines = [ends for strokes in drawing.strokes for ends in drawing.shares(strokes.ends) * size]
    for start, end in lines:
        dots = min(int(10 * np.hypot(*end - start)), _MOST_DOTS // len(lines)) + 1
        yield rf"\qbezier[{dots}]" + "".join(f"({x:.2f},{y:.2f})" for x, y in (start, (start + end) / 2, end))
    for spots in drawing.spots:
        points = drawing.shares(spots.points) * size
        sign = _SIGNS.get(spots.symbol, r"\textbf{Q}" + r"\rlap{!}" * spots.symbol.endswith("!"))
        is_crowded = len(points) > 60 or (drawing.is_board and max(drawing.spans) > 16)
        yield from (put(x, y, r"\tiny" * is_crowded + sign) for x, y in np.unique((points * 2).round() / 2, axis=0))
        for (x, y), name in zip(points, spots.names, strict=False):
            yield put(x, y + 3, rf"\scriptsize {escaped(cropped(name, _LONGEST_NAME))}")
    yield r"\end{picture}"
