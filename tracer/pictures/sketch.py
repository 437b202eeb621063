"""Drawings in characters. Colour is never the only cue."""

from collections.abc import Iterator, Sequence
from itertools import chain, zip_longest

import numpy as np
from rich.cells import cell_len

from tracer.files.text import one_line
from tracer.notation.figures import typed
from tracer.notation.table import Marked, joined, marked
from tracer.pictures.canvas import Canvas
from tracer.pictures.drawing import DOT, RING, Drawing, Picture, large_and_tiles
from tracer.tables.text import cropped
from tracer.trace.trace import Trace

_RAMP, _NO_FITNESS = " ·:░▒", "/"
# By mark: a sample for the key, the spacing of the dots, and a sign to use instead of dots.
_SOLID, _DOTTED = ("⠒⠒", 1, ""), ("⠂⠐", 3, "")
_PENS = {"b": _DOTTED, "x": _DOTTED, "g": ("++", 2, "+")}
_GAP = 2
_LARGEST_SQUARE = 3  # in lines
_CELLS_FOR_A_CITY, _CITIES_ALWAYS_DRAWN = 10, 12
_REPORT_SIZE = 78, 19
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")  # which `verify` does not take for figures
_DOT_IN_RING = "◉"
_NARROWEST_TILE = 18
_FRAME = 2  # lines of a drawing: its title and its ruler
_SCROLLED_TILE = 8  # lines
_TALLEST_OVER_TILES = 12


def _size(drawing: Drawing, width: int, height: int) -> tuple[int, int]:
    """A character is twice as tall as it is wide."""
    across, up = drawing.spans
    scale = min(width / 2 / across, height / up)
    if drawing.is_board and scale >= 1:
        scale = min(int(scale), _LARGEST_SQUARE)
    elif drawing.is_board:
        return round(2 * across) if 2 * across <= width else min(round(across), width), min(round(up), height)
    elif drawing.across.name:
        return width, height
    return max(round(2 * across * scale), 1), max(round(up * scale), min(height, 3))


def _ground(drawing: Drawing, canvas: Canvas) -> None:
    rows = (np.arange(canvas.height)[::-1, None] + 0.5) / canvas.height
    columns = (np.arange(canvas.width) + 0.5) / canvas.width
    if drawing.shades is not None:
        count = len(drawing.shades)
        shades = drawing.shades[(rows * count).astype(np.intp), (columns * count).astype(np.intp)]
        steps = np.nan_to_num(np.minimum(shades * len(_RAMP), len(_RAMP) - 1), nan=-1).astype(np.intp)
        canvas.texts[:] = np.array([*_RAMP, _NO_FITNESS])[steps]
    elif drawing.is_board:
        across, up = drawing.spans
        if canvas.height > up:
            canvas.texts[((rows * up).astype(np.intp) + (columns * across).astype(np.intp)) % 2 == 0] = "░"
        else:
            canvas.texts[:, :: 1 + (canvas.width > across)] = "·"


def _paint(drawing: Drawing, canvas: Canvas, with_figures: bool) -> None:
    _ground(drawing, canvas)
    is_cramped = drawing.is_board and canvas.width <= drawing.spans[0]
    if not drawing.is_board or canvas.height > drawing.spans[1]:  # between small squares, lines would hide the board
        for strokes in drawing.strokes:
            _, spacing, sign = _SOLID if drawing.is_board else _PENS.get(strokes.mark, _SOLID)
            canvas.lines(drawing.shares(strokes.ends), strokes.mark, spacing, sign)
    for spots in drawing.spots:
        if not drawing.across.name and len(spots.points) > max(
            canvas.texts.size / _CELLS_FOR_A_CITY, _CITIES_ALWAYS_DRAWN
        ):
            continue  # so many cities would hide the legs
        for row, column in set(canvas.cells(drawing.shares(spots.points))):
            if is_cramped:  # there is no room for both, and a parent's letter says more than its !
                canvas.write(row, column, spots.symbol.replace("Q!", "!")[0], spots.mark)
            elif (canvas.texts[row, column], spots.symbol) == (RING, DOT):
                canvas.write(row, column, _DOT_IN_RING, spots.mark)
            else:
                canvas.write(row, max(column - drawing.is_board, 0), spots.symbol, spots.mark)
    for spots in drawing.spots:
        for (row, column), name in zip(canvas.cells(drawing.shares(spots.points)), spots.names, strict=False):
            if with_figures or not any(map(str.isdigit, name)):
                canvas.label(row, column, cropped(one_line(name), max(canvas.width // 4, 4)))


def _panel(drawing: Drawing, width: int, height: int, with_figures: bool) -> list[Marked]:
    across, up = drawing.across, drawing.up
    has_rulers = with_figures and bool(across.name)
    left, right, bottom, top = drawing.ends
    name = "" if drawing.is_board else cropped(up.name, 8)
    margin = (max(map(cell_len, (bottom, top, name))) + 1) * has_rulers
    canvas = Canvas(*_size(drawing, max(width - margin, 2), max(height - 1 - has_rulers, 1)))
    _paint(drawing, canvas, with_figures)
    rows = canvas.rows()
    is_squeezed = drawing.is_board and (canvas.width < drawing.spans[0] or canvas.height < drawing.spans[1])
    if has_rulers:
        side = {canvas.height // 2: name, 0: top, canvas.height - 1: bottom}
        between = canvas.width - len(left + right)
        foot = left + ("" if drawing.is_board else cropped(across.name, max(between - 2, 2))).center(between) + right
        if drawing.is_board and not is_squeezed and canvas.width > drawing.spans[0]:
            numbers = np.arange(up.low + 0.5, up.high)
            cells = canvas.cells(drawing.shares(np.column_stack((numbers, numbers))))
            side = {row: typed(number) for (row, _), number in zip(cells, numbers, strict=True)}
            square = canvas.width // int(right)
            foot = "".join(f"{at % 10 if square < 4 else at:^{square}}" for at in range(1, int(right) + 1))
        rows = [joined(_fitted(marked(side.get(at, ""), "d"), margin), row) for at, row in enumerate(rows)]
        rows.append(marked(" " * margin + foot, "d"))
    title = drawing.full_title if with_figures and cell_len(drawing.full_title) <= width else drawing.title
    return [_fitted(line, width) for line in (Marked(one_line(title) + " (squeezed)" * is_squeezed), *rows)]


def _fitted(line: Marked, width: int) -> Marked:
    text = cropped(line.text, width)
    return Marked(text + " " * (width - cell_len(text)), line.marks[: len(text)])


def _panel_width(width: int, per_row: int) -> int:
    return max((width + _GAP) // per_row - _GAP, 4)


def _side_by_side(panels: Sequence[list[Marked]], width: int) -> Iterator[Marked]:
    for parts in zip_longest(*panels, fillvalue=Marked(" " * width)):
        line = joined(*(joined(part, " " * _GAP) for part in parts))
        yield line._replace(text=line.text.rstrip())


def _tiled(tiles: Sequence[Drawing], width: int, height: int, with_figures: bool) -> list[Marked]:
    """Within `height` if that leaves them readable, and otherwise as long as it takes."""

    def room(per_row: int) -> tuple[int, int]:
        return _panel_width(width, per_row), (height - 1) // -(-len(tiles) // per_row)

    most = min(max((width + _GAP) // (_NARROWEST_TILE + _GAP), 1), len(tiles))
    per_row = max(range(1, most + 1), key=lambda count: (min(room(count)[0] // 2, room(count)[1]), -count))
    across, up = room(per_row)
    if up < _FRAME + max(tile.least_rows for tile in tiles):
        per_row, across = most, room(most)[0]
        up = max((height - 1) // max((height - 1) // _SCROLLED_TILE, 1), _SCROLLED_TILE)
    panels = [_panel(tile, across, min(up, across), with_figures) for tile in tiles]
    rows = (_side_by_side(panels[at : at + per_row], across) for at in range(0, len(panels), per_row))
    return [Marked(cropped(tiles[0].heading, width)), *chain(*rows)]


def sketch(drawings: Sequence[Drawing], width: int, height: int, with_figures: bool = True) -> list[Marked]:
    """Only tiles may run past `height`. Figures are the rulers, the readings, and names with digits."""
    large, tiles = large_and_tiles(drawings)
    if not tiles:
        return _paired(large, width, height, with_figures)
    above = _paired(large, width, min(height - 1, _TALLEST_OVER_TILES), with_figures) if large else []
    below = height - len(above)
    return above + _tiled(tiles, width, below if below > _SCROLLED_TILE else height, with_figures)


def _paired(drawings: Sequence[Drawing], width: int, height: int, with_figures: bool) -> list[Marked]:
    """In one row or in rows of two, whichever draws them larger."""

    def room(per_row: int) -> tuple[int, int]:
        rows = -(-len(drawings) // per_row)
        return _panel_width(width, per_row), (height + 1) // rows - 1

    per_row = max(len(drawings), min(len(drawings), 2), key=lambda count: min(room(count)[0] / 2, room(count)[1] - 2))
    panels = [_panel(drawing, *room(per_row), with_figures) for drawing in drawings]
    lines: list[Marked] = []
    for at in range(0, len(panels), per_row):
        lines += [Marked("")] * bool(at)
        lines += _side_by_side(panels[at : at + per_row], room(per_row)[0])
    return lines


def key(drawings: Sequence[Drawing]) -> Marked:
    """Of what these drawings hold, and no more."""
    entries: dict[str, Marked] = {}
    for ends, mark, meaning in (strokes for drawing in drawings for strokes in drawing.strokes):
        if meaning and len(ends):
            entries[meaning] = marked(_PENS.get(mark, _SOLID)[0], mark)
    for spots in (spots for drawing in drawings for spots in drawing.spots):
        if spots.meaning and len(spots.points):
            entries[spots.meaning] = marked(spots.symbol[-1], spots.mark)
    for drawing in drawings:
        if {DOT, RING} <= {spots.symbol for spots in drawing.spots if len(spots.points)}:
            entries["both"] = marked(_DOT_IN_RING, "h")
        if len(drawing.levels) > 1:
            entries["fitter"] = marked(_RAMP.strip(), "d")
        if drawing.shades is not None and np.isnan(drawing.shades).any():
            entries["no fitness"] = marked(_NO_FITNESS, "d")
    return joined(*(joined("  " * bool(at), sign, f" {meaning}") for at, (meaning, sign) in enumerate(entries.items())))


def run_sketch(picture: Picture, trace: Trace, with_figures: bool = True) -> list[Marked]:
    drawings, is_lowered = picture.of_run(trace), picture.looks_like_working
    lines = [*sketch(drawings, *_REPORT_SIZE, with_figures or is_lowered), key(drawings)]
    lines += [Marked(picture.note)] * bool(picture.note)
    return [line._replace(text=line.text.translate(_LOWERED)) for line in lines] if is_lowered else lines
