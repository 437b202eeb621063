"""Drawings as figures for a web page, whose style sheet gives each mark its colour and its kind of line."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

import numpy as np

from tracer.export.markup import Markup, flat
from tracer.export.svg.frame import Frame, ground
from tracer.export.svg.shading import shaded
from tracer.export.webpage import text
from tracer.files.text import one_line
from tracer.model.arrays import Floats
from tracer.pictures.drawing import DOT, RING, Drawing, Spots, large_and_tiles
from tracer.tables.text import cropped

_LONGEST_NAME = 16
# By symbol: an outline around the point, and whether it is filled. Any other symbol is written as a letter.
_SHAPES = {
    DOT: ("m-3 0a3 3 0 0 0 6 0a3 3 0 0 0-6 0", True),
    RING: ("m-5.5 0a5.5 5.5 0 0 0 11 0a5.5 5.5 0 0 0-11 0", False),
    "■": ("m-4.5-4.5h9v9h-9z", True),
    "★": ("m0-8l2 5.5h6l-4.8 3.5l1.8 5.5l-5-3.3l-5 3.3l1.8-5.5l-4.8-3.5h6z", True),
    "×": ("m-3-3l6 6m0-6l-6 6", False),
    "+": ("m-4 0h8m-4-4v8", False),
}
_QUEEN = "♛"


def _from_bytes(data: bytes) -> Floats:
    return np.frombuffer(data, np.float64).reshape(-1, 2)


def _as_bytes(points: Floats) -> bytes:
    """So that it can be looked up: most of a picture is the same from one step to the next."""
    return np.asarray(points, np.float64).tobytes()


@lru_cache(maxsize=1024)
def _strokes(frame: Frame, ends: bytes, mark: str) -> str:
    path, pen = [], None
    for start, end in frame.placed(_from_bytes(ends)).reshape(-1, 2, 2).tolist():
        path.append(f"M{start[0]:g} {start[1]:g}" * (start != pen) + f" {end[0]:g} {end[1]:g}")
        pen = end
    return f"<path class='stroke {mark}' d='{''.join(path)}'/>"


def _symbols(points: Sequence[Sequence[float]], symbol: str, mark: str, size: float) -> Markup:
    if symbol in _SHAPES:
        outline, is_filled = _SHAPES[symbol]
        places = tuple((f"M{x:g} {y:g}", outline) for x, y in points)
        return f"<path class='{'spot' if is_filled else 'outline'} {mark}' d='", places, "'/>"
    letter = text(symbol.replace("Q", _QUEEN))
    letters = tuple(f"<text x='{x:g}' y='{y + size / 3:.1f}'>{letter}</text>" for x, y in points)
    return f"<g class='letters {mark}' font-size='{size:.3g}'>", letters, "</g>"


@lru_cache(maxsize=1024)
def _spots(frame: Frame, points: bytes, symbol: str, mark: str, names: tuple[str, ...]) -> Markup:
    placed = frame.placed(_from_bytes(points)).tolist()
    labels = tuple(
        f"<text class='name' x='{x:g}' y='{y - 7:g}'>{text(cropped(one_line(name), _LONGEST_NAME))}</text>"
        for (x, y), name in zip(placed, names, strict=False)
    )
    return _symbols(placed, symbol, mark, 0.7 * frame.square if frame.is_board else 12), labels


@lru_cache(maxsize=1)
def _surface(frame: Frame, shades: bytes, rows: int) -> str:
    image = shaded(np.frombuffer(shades, np.float64).reshape(rows, -1))
    return f"<image {frame.box} preserveAspectRatio='none' href='{image}'/>"


def _uncovered(drawing: Drawing) -> Iterator[Spots]:
    """A square of a board shows only the last letter that is written on it."""
    for at, spots in enumerate(drawing.spots):
        if drawing.is_board:
            later = {tuple(point) for each in drawing.spots[at + 1 :] for point in each.points.tolist()}
            spots = spots._replace(points=spots.points[[tuple(point) not in later for point in spots.points.tolist()]])
        if len(spots.points):
            yield spots


def _figure(drawing: Drawing) -> Markup:
    frame, shades = Frame.of(drawing), drawing.shades
    body = (
        f"</figcaption><svg viewBox='{frame.view}' role='img' aria-label='Drawing'>",
        "" if shades is None else _surface(frame, _as_bytes(shades), len(shades)),
        ground(frame),
        tuple(_strokes(frame, _as_bytes(each.ends), each.mark) for each in drawing.strokes if len(each.ends)),
        *(_spots(frame, _as_bytes(s.points), s.symbol, s.mark, tuple(s.names)) for s in _uncovered(drawing)),
        "</svg></figure>",
    )
    phrases = (f"<span>{text(phrase)}</span>" for phrase in drawing.full_title.split("  "))
    return "<figure><figcaption>", " ".join(phrases), body


def _key(drawings: Sequence[Drawing]) -> str:
    """Of what these drawings hold, and no more."""
    samples: dict[str, str] = {}
    for drawing in drawings:
        for ends, mark, meaning in drawing.strokes:
            if meaning and len(ends):
                samples[meaning] = f"<path class='stroke {mark}' d='M-12 0h24'/>"
        for points, symbol, mark, meaning, _ in drawing.spots:
            if meaning and len(points):
                samples[meaning] = _sample(symbol[-1], mark)
        if len(drawing.levels) > 1:
            samples["denser green is fitter"] = "<path class='fitter' d='M-7-7h14v14h-14z'/>"
        if drawing.shades is not None and np.isnan(drawing.shades).any():
            samples["no fitness"] = "<path class='unfit' d='M-7-7h14v14h-14z'/>"
    entries = (f"<li><svg viewBox='-12 -8 24 16'>{sample}</svg>{text(meaning)}" for meaning, sample in samples.items())
    return f"<ul class='key'>{''.join(entries)}</ul>" if samples else ""


@lru_cache(maxsize=64)
def _sample(symbol: str, mark: str) -> str:
    return flat(_symbols([(0, 0)], symbol, mark, 13))


def figures(drawings: Sequence[Drawing], note: str = "") -> Markup:
    """Side by side and over any tiles, with a key."""
    large, tiles = large_and_tiles(drawings)
    parts: list[Markup] = []
    if large:
        kind = "charts" if Frame.of(large[0]).has_rulers else "scenes"
        parts += [f"<div class='figures {kind}'>", *map(_figure, large), "</div>"]
    if tiles:
        parts += [f"<h2>{text(tiles[0].heading)}</h2>", "<div class='figures tiles'>", *map(_figure, tiles), "</div>"]
    return *parts, _key(drawings) + f"<p class='note'>{text(note)}</p>" * bool(note)
