"""A problem's drawings, in matplotlib."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from tracer.pictures.drawing import Drawing, Spots
from tracer.tables.text import cropped

_COLOURS = {"h": "#0b5cad", "x": "#c62828", " ": "#1d232a"}
# By symbol: the marker, and its width in points.
_MARKERS: dict[str, tuple[Any, int]] = {"●": ("o", 6), "■": ("s", 8), "★": ("*", 14), "Q": ("♛", 20)}
_LONGEST_NAME = 20
_MOST_TICKS = 12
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


def _spots(axes: Any, drawing: Drawing, spots: Spots) -> None:
    from matplotlib.font_manager import get_font_names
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
    }
    axes.plot(*spots.points.T, ls="", mew=0.5 * (not drawing.is_board), label=spots.meaning, clip_on=False, **style)
    fonts = ["DejaVu Sans", *sorted({*_WIDE_FONTS} & {*get_font_names()}), "sans-serif"]
    for point, name in zip(spots.points, spots.names, strict=False):
        text = cropped(name, _LONGEST_NAME)
        axes.annotate(text, point, (0, 6), textcoords="offset points", ha="center", family=fonts, fontsize=8)


def plot_drawings(figure: Any, drawings: Sequence[Drawing], note: str) -> None:
    """Side by side, on a figure or a part of one."""
    from matplotlib.collections import LineCollection

    panels = figure.subplots(1, len(drawings), squeeze=False)[0]
    for axes, drawing in zip(panels, drawings, strict=True):
        image = _ground(axes, drawing)
        for strokes in drawing.strokes:
            colour = _COLOURS["x" if strokes.mark == "x" else "h"]
            axes.add_collection(LineCollection(list(strokes.ends), colors=colour, linewidths=1, alpha=0.7))
        for spots in drawing.spots:
            if len(spots.points):
                _spots(axes, drawing, spots)
        axes.set(xlim=drawing.across[:2], ylim=drawing.up[:2], xlabel=drawing.across.name, ylabel=drawing.up.name)
        axes.set_title(drawing.title + f"\nbest fitness {drawing.fitness}" * bool(drawing.fitness), pad=14)
    if len(levels := drawings[-1].levels) > 1:
        bar = figure.colorbar(image, ax=panels, label="fitness")
        bar.set_ticks(np.linspace(0, 1, len(levels)), labels=[f"{level:.4g}" for level in levels])
        bar.ax.set_ylim(0, 1)
    entries = {line.get_label(): line for axes in panels for line in axes.lines if line.get_label()[0] != "_"}
    if entries or note:
        figure.legend(entries.values(), entries, loc="outside lower center", ncols=4, frameon=False, title=note or None)
