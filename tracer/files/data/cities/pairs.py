"""The coordinates of cities in pairs like `A (3, 4)`, whose commas part no cells."""

import re
from collections.abc import Sequence

from tracer.errors import InputError
from tracer.files.data.cities.names import stem
from tracer.files.data.cities.points import is_y_first, points_of
from tracer.files.data.cities.rows import has_figure
from tracer.files.data.cities.tables import Cell, Found
from tracer.files.rows import Row

_NUMBER = r"[-+−]?[\d.]++(?:[eE][-+]?\d++)?"
_PAIR = re.compile(
    rf"[(\[] *+(?:({_NUMBER}) *+[, ] *+({_NUMBER})|([-+−\d.,]++) *+[;|] *+([-+−\d.,]++)"
    r"|([-+−]?\d++(?:,\d++)?), ++([-+−]?\d++(?:,\d++)?)) *+[)\]]"
)


def read_pairs(lines: Sequence[Row], cities: Sequence[str]) -> Found | None:
    """Points like `A (3, 4)`, from lines whose one cell is their whole text. None if there are none."""
    xs, ys, labels, unused = [], [], [], []
    above: list[Row] = []
    for line, (text,) in lines:
        start, rest = 0, []
        for pair in _PAIR.finditer(text):
            x, y = filter(None, pair.groups())
            xs.append(Cell(line, "x", x))
            ys.append(Cell(line, "y", y))
            before = _cut(text[start : pair.start()])
            labels.append(_label_among(before, cities))
            rest += [each for each in before[1:] if each != labels[-1]]
            start = pair.end()
        if any(re.search(r"(?<!\w)\d", each) for each in (*rest, *_cut(text[start:]))):
            unused.append(f"line {line}")
        if not start and _cut(text):
            above.append(Row(line, _cut(text)))
    if len(xs) < 2:
        return None
    if is_y_first([row for row in above if row.line < xs[0].line][-1:]):
        xs, ys = ys, xs
    return Found(_pair_labels(labels, above, xs, cities), points_of(xs, ys), unused)


def _cut(text: str) -> list[str]:
    pieces = (piece.strip(" '\"*`.•-–>") for piece in re.split(r"[,;\t|=:{}\[\]()]|\s{2,}|\band\b", text))
    return [piece for piece in pieces if piece]


def _label_among(before: Sequence[str], cities: Sequence[str]) -> str:
    label = next((text for text in reversed(before) if not has_figure(text)), before[0] if before else "")
    last_word = label.rpartition(" ")[2]  # of a sentence like "The cities are A(0, 0), …"
    return last_word if label.count(" ") > 1 and last_word in cities else label


def _pair_labels(
    labels: list[str], others: Sequence[Row], xs: Sequence[Cell], cities: Sequence[str]
) -> list[str] | None:
    """A word before the first pair alone names the whole list, and its cities may be on another line."""
    if all(labels):
        return labels
    if any(labels[1:]):
        line = next(cell.line for cell, label in zip(xs, labels, strict=True) if not label)
        raise InputError(f"line {line} has a point without a name. Name every city, or none.")
    stems = set(map(stem, cities))
    for row in others:
        for names in (row.cells, " ".join(row.cells).split()):
            if len(names) >= len(labels) and len(stems & set(map(stem, names))) > len(stems) / 2:
                return names[-len(labels) :]
    return None
