"""A problem's drawings, in matplotlib."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from tracer.files.text import one_line
from tracer.pictures.drawing import DOT, RING, Drawing, Spots, Strokes, large_and_tiles
from tracer.tables.text import cropped

_COLOURS = {"h": "#0b5cad", "x": "#c62828", " ": "#1d232a", "g": "#1b7f3b", "c": "#6f3fa0"}
# By symbol: the marker, and its width in points.
_MARKERS: dict[str, tuple[Any, int]] = {
    DOT: ("o", 6),
    RING: ("o", 10),
    "■": ("s", 8),
    "★": ("*", 14),
    "Q": ("♛", 20),
    "×": ("x", 6),
    "+": ("+", 7),
}
_OUTLINED = (RING, "×", "+")
_LONGEST_NAME = 20
_MOST_TICKS = 12
_INCHES, _TILE_INCHES = 4.8, 1.9  # of height
_MOST_TILES_ACROSS = 5
# For names in scripts that matplotlib's own font lacks.
_WIDE_FONTS = ("Noto Sans CJK JP", "WenQuanYi Micro Hei", "Microsoft YaHei", "PingFang SC", "Arial Unicode MS")


def _ground(axes: Any, drawing: Drawing) -> Any:
    """Gives the image of the shades, if there are any."""
    from matplotlib import colormaps
    from matplotlib.ticker import MaxNLocator

    extent = (*drawing.across[:2], *drawing.up[:2])
    if drawing.shades is not None:
        colours = colormaps["YlGn"].with_extremes(bad="0.75")
        axes.locator_params(nbins=5)
        return axes.imshow(drawing.shades, colours, vmin=0, vmax=1.3, origin="lower", extent=extent, aspect="auto")
    if drawing.is_board:
        across, up = map(round, drawing.spans)
        if max(across, up) <= 50:  # smaller squares would blur into grey
            is_light = np.add.outer(range(up), range(across)) % 2
            axes.imshow(is_light, "gray", vmin=-6, vmax=1, origin="lower", extent=extent, interpolation="none")
        axes.set_aspect("equal" if 0.25 < across / up < 4 else "auto")
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_locator(MaxNLocator(_MOST_TICKS, integer=True))
    elif not drawing.across.name:
        axes.set_aspect("equal")
        axes.set_axis_off()
    return None


def _fonts() -> list[str]:
    from matplotlib.font_manager import get_font_names

    return ["DejaVu Sans", *sorted({*_WIDE_FONTS} & {*get_font_names()}), "sans-serif"]


def _strokes(axes: Any, strokes: Strokes) -> None:
    from matplotlib.collections import LineCollection

    colour = _COLOURS["x" if strokes.mark == "x" else "h"]
    style: Any = {"linestyles": "--", "label": strokes.meaning} if strokes.meaning and len(strokes.ends) else {}
    axes.add_collection(LineCollection(list(strokes.ends), colors=colour, linewidths=1, alpha=0.7, **style))


def _spots(axes: Any, drawing: Drawing, spots: Spots) -> None:
    from matplotlib.textpath import TextPath
    from matplotlib.transforms import Affine2D

    marker, size = _MARKERS[spots.symbol[0]]
    if drawing.is_board:
        outline = TextPath((0, 0), marker)
        marker = outline.transformed(Affine2D().translate(*-outline.get_extents().get_points().mean(axis=0)))
    crowding = max(drawing.spans) / 9 if drawing.is_board else len(spots.points) / 60
    style = {
        "marker": marker,
        "ms": max(size / max(crowding, 1), size / 3),
        "color": _COLOURS[spots.mark],
        "mec": "white",
        "mew": 0.5 * (not drawing.is_board),
    }
    if spots.symbol in _OUTLINED:
        style |= {"mec": style["color"], "mfc": "none", "mew": 1.2}
    axes.plot(*spots.points.T, ls="", label=spots.meaning, clip_on=False, **style)
    fonts = _fonts()
    for point, name in zip(spots.points, spots.names, strict=False):
        text = cropped(one_line(name), _LONGEST_NAME)
        axes.annotate(text, point, (0, 6), textcoords="offset points", ha="center", family=fonts, fontsize=8)


def _plot(axes: Any, drawing: Drawing) -> Any:
    """Gives the image of the shades, if there are any."""
    image = _ground(axes, drawing)
    for strokes in drawing.strokes:
        _strokes(axes, strokes)
    for spots in drawing.spots:
        if len(spots.points):
            _spots(axes, drawing, spots)
    axes.set(xlim=drawing.across[:2], ylim=drawing.up[:2], xlabel=drawing.across.name, ylabel=drawing.up.name)
    if drawing.heading:
        title = replace(drawing, title=cropped(one_line(drawing.title), _LONGEST_NAME)).full_title
        axes.set_title(title, family=_fonts(), fontsize=9)
        axes.locator_params(nbins=4)
    else:
        axes.set_title(drawing.full_title + f"\nbest fitness {drawing.fitness}" * bool(drawing.fitness), pad=14)
    return image


def _grid_of(tiles: int) -> tuple[int, int]:
    """Rows and columns, with the last row as full as it can be."""
    rows = -(-tiles // _MOST_TILES_ACROSS)
    return rows, -(-tiles // rows)


def _heights(drawings: Sequence[Drawing]) -> list[float]:
    """In inches: of the large drawings and of the tiles, as far as there are any."""
    large, tiles = large_and_tiles(drawings)
    if not tiles:
        return [_INCHES]
    return [_INCHES * 2 / 3] * bool(large) + [(_grid_of(len(tiles))[0] + 1) * _TILE_INCHES]


def inches_for(drawings: Sequence[Drawing]) -> float:
    return sum(_heights(drawings))


def _plot_large(figure: Any, drawings: Sequence[Drawing]) -> list[Any]:
    panels = figure.subplots(1, len(drawings), squeeze=False)[0]
    *_, image = map(_plot, panels, drawings)
    if len(levels := drawings[-1].levels) > 1:
        bar = figure.colorbar(image, ax=panels, label="fitness")
        bar.set_ticks(np.linspace(0, 1, len(levels)), labels=[f"{level:.4g}" for level in levels])
        bar.ax.set_ylim(0, 1)
    return list(panels)


def _plot_tiles(figure: Any, tiles: Sequence[Drawing]) -> list[Any]:
    rows, columns = _grid_of(len(tiles))
    figure.suptitle(tiles[0].heading)
    grid = figure.add_gridspec(rows, columns)
    panels = [figure.add_subplot(grid[at]) for at in range(len(tiles))]
    for at, (axes, tile) in enumerate(zip(panels, tiles, strict=True)):
        _plot(axes, tile)
        axes.set(ylabel=tile.up.name * (at % columns == 0), xlabel=tile.across.name * (at + columns >= len(tiles)))
    return panels


def plot_drawings(figure: Any, drawings: Sequence[Drawing], note: str) -> None:
    """Side by side and over any tiles, on a figure or a part of one."""
    large, tiles = large_and_tiles(drawings)
    if large and tiles:
        above, below = figure.subfigures(2, height_ratios=_heights(drawings))
        panels = _plot_large(above, large) + _plot_tiles(below, tiles)
    else:
        below, panels = figure, _plot_tiles(figure, tiles) if tiles else _plot_large(figure, large)
    drawn = (each for axes in panels for each in (*axes.lines, *axes.collections))
    entries = {each.get_label(): each for each in drawn if each.get_label()[0] != "_"}
    if entries or note:
        below.legend(entries.values(), entries, loc="outside lower center", ncols=5, frameon=False, title=note or None)
