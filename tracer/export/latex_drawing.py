"""A drawing in LaTeX's own picture environment, which needs no package but color."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from tracer.pictures.drawing import DOT, RING, Drawing, large_and_tiles
from tracer.tables.text import cropped

_SIDE_MM, _TILE_MM = 70, 28
_TILES_ACROSS = 4
_SHADES_ACROSS = 40
_LONGEST_NAME = 20
# A line is set as dots, and TeX's memory holds only so many on a page.
_MOST_DOTS, _MOST_TILE_DOTS = 12_000, 600
_SIGNS = {
    DOT: r"$\bullet$",
    RING: r"$\bigcirc$",
    "■": r"\rule{2mm}{2mm}",
    "★": r"\LARGE$\star$",
    "×": r"$\times$",
    "+": "$+$",
}


def _greys(drawing: Drawing) -> list[list[float]]:
    """Rows from the bottom. Where there is no fitness the paper stays white."""
    if drawing.shades is not None:
        stride = len(drawing.shades) // _SHADES_ACROSS
        shades = drawing.shades[stride // 2 :: stride, stride // 2 :: stride]
        return list(np.nan_to_num(0.95 - (shades * 8).round() / 20, nan=1).tolist())
    across, up = map(round, drawing.spans)
    is_checked = drawing.is_board and max(across, up) <= _SHADES_ACROSS
    return [[0.85 if (x + y) % 2 == 0 else 1 for x in range(across)] for y in range(up)] if is_checked else []


def _picture(drawing: Drawing, escaped: Callable[[str], str], wide: int = _SIDE_MM) -> Iterator[str]:
    is_map = not drawing.across.name
    size = np.array([wide, min(wide, _SIDE_MM)], np.float64)
    size *= np.array(drawing.spans) / max(drawing.spans) if is_map or drawing.is_board else 1
    width, height = size

    def put(x: float, y: float, text: str, side: str = "") -> str:
        return rf"\put({x:.2f},{y:.2f}){{\makebox(0,0){side}{{{text}}}}}"

    yield rf"\begin{{picture}}({wide + 14},{height + 20:.0f})(-10,-9)"
    if drawing.heading:
        title = replace(drawing, title=cropped(drawing.title, _LONGEST_NAME)).full_title
        yield put(width / 2, height + 4, rf"\scriptsize {escaped(title)}")
    else:
        yield put(width / 2, height + 7, escaped(drawing.full_title))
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
    # A line that the key names is dotted, to stand out from the rest.
    lines = [(1 if s.meaning else 10, ends) for s in drawing.strokes for ends in drawing.shares(s.ends) * size]
    most = _MOST_TILE_DOTS if drawing.heading else _MOST_DOTS
    for per_mm, (start, end) in lines:
        dots = int(per_mm * np.hypot(*end - start))
        dots = (dots if per_mm == 1 else min(dots, most // len(lines))) + 1
        yield rf"\qbezier[{dots}]" + "".join(f"({x:.2f},{y:.2f})" for x, y in (start, (start + end) / 2, end))
    for spots in drawing.spots:
        points = drawing.shares(spots.points) * size
        sign = _SIGNS.get(spots.symbol, r"\textbf{Q}" + r"\rlap{!}" * spots.symbol.endswith("!"))
        is_crowded = len(points) > 60 or (drawing.is_board and max(drawing.spans) > 16)
        yield from (put(x, y, r"\tiny" * is_crowded + sign) for x, y in np.unique((points * 2).round() / 2, axis=0))
        for (x, y), name in zip(points, spots.names, strict=False):
            yield put(x, y + 3, rf"\scriptsize {escaped(cropped(name, _LONGEST_NAME))}")
    yield r"\end{picture}"


def _key(drawings: Sequence[Drawing], escaped: Callable[[str], str]) -> str:
    signs = {s.meaning: r"$\cdots$" for each in drawings for s in each.strokes if len(s.ends)}
    signs |= {
        s.meaning: _SIGNS[s.symbol] for each in drawings for s in each.spots if len(s.points) and s.symbol in _SIGNS
    }
    return r"\quad ".join(f"{{{sign}}} {escaped(meaning)}" for meaning, sign in signs.items() if meaning)


def latex_drawings(drawings: Sequence[Drawing], escaped: Callable[[str], str]) -> Iterator[str]:
    """With their key. Each row of tiles is a paragraph, so that TeX can let go of a full page."""
    large, tiles = large_and_tiles(drawings)
    for drawing in large:
        yield from _picture(drawing, escaped, 2 * _SIDE_MM + 14 if tiles else _SIDE_MM)
    if tiles:
        yield rf"\par\medskip {escaped(tiles[0].heading)}\par\nopagebreak"
    for number, tile in enumerate(tiles, 1):
        yield from _picture(tile, escaped, _TILE_MM)
        yield from [r"\par"] * (number % _TILES_ACROSS == 0)
    yield rf"\par {_key(drawings, escaped)}"
