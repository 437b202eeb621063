"""The coordinates of cities: in a table that runs down or across."""

import re
from collections.abc import Sequence
from itertools import takewhile

from tracer.errors import InputError, excerpt
from tracer.files.data.cities.names import are_consecutive, is_whole, key, stem
from tracer.files.data.cities.rows import has_figure, is_word
from tracer.files.data.cities.tables import Cell, Found, Table, is_prose, numbers_of
from tracer.files.data.tables import counts_up
from tracer.files.rows import Row, cell_at, filled

_AXES = {
    "x": r"x|lon|long|lng|longitude|longitud|langengrad|easting|east",
    "y": r"y|lat|latitude|latitud|breitengrad|northing|north",
}
_AROUND_AXIS = r"(?:[ck]o+rd[a-z]*|pos(?:ition)?|value|axis|km|m|deg|i)?"
_LABEL_HEADING = re.compile(r"(city|town|node|point|customer|cust)?(id|no|nr|number|index|label|name)?")
_DEGREES = re.compile(r"([\d.,]+) ?°? ?([NSEW])|(.*\d) ?°")

_Column = list[Cell]


def read_columns(table: Table, cities: Sequence[str], size: int) -> Found:
    is_across = _runs_across(table, size)
    heading, columns = _across(table) if is_across else _down(table)
    figures = [at for at, column in enumerate(columns) if any(has_figure(cell.text) for cell in column)]
    axes = _headed_axes(heading) or _bare_axes(figures, columns, table, cities)
    others = [at for at in range(len(columns)) if at not in axes]
    label = _label_column(others, heading, columns, cities)
    unused = [
        f"line {columns[at][0].line}" if is_across else f"column '{excerpt(heading[at])}'"
        for at in figures
        if at in others and at != label and not counts_up(_texts(columns[at]))
    ]
    labels = None if label is None else _texts(columns[label])
    return Found(labels, points_of(columns[axes[0]], columns[axes[1]]), unused)


def _texts(column: _Column) -> list[str]:
    return [cell.text for cell in column]


def _axis(heading: str) -> str | None:
    found = (
        axis for axis, words in _AXES.items() if re.fullmatch(f"{_AROUND_AXIS}({words}){_AROUND_AXIS}", key(heading))
    )
    return next(found, None)


def _runs_across(table: Table, size: int) -> bool:
    widest = max(sum(map(has_figure, row.cells)) for row in table.body)
    if any(_headed_axes(row.cells) for row in table.above[-1:]):
        return False
    if {"x", "y"} <= {_axis(row.cells[0]) for row in table.body}:
        return len(table.body) != size or widest >= size  # or else two cities are called X and Y
    return len(table.body) <= 3 and len(table.body) != size and widest >= max(size, 3)


def _down(table: Table) -> tuple[list[str], list[_Column]]:
    rows = table.body
    is_ragged = len({len(row.cells) for row in rows}) > 1  # if not, a second word stands where a figure is due
    if is_ragged and len({len(list(takewhile(is_word, row.cells))) for row in rows}) > 1:
        rows = [_with_one_name(row) for row in rows]
    width = max(len(row.cells) for row in rows)
    above = [row.cells for row in table.above[-2:] if _headed_axes(row.cells)]
    heading = above[-1] if above else []
    if 0 < len(heading) == width - 1 and all(len(row.cells) == width for row in rows) and _is_labelled(rows, heading):
        heading = ["", *heading]
    if len(heading) < width and heading:
        row = max(rows, key=lambda row: len(row.cells))
        raise InputError(f"line {row.line} has {width} cells under {len(heading)} headings. Check its separators.")
    if not all(any(has_figure(cell_at(row, at)) for row in rows) for at in _headed_axes(heading)):
        heading = []  # spaces have cut it into too many words
    heading = heading or [""] * width
    return heading, [
        [Cell(row.line, title or str(at + 1), cell_at(row, at)) for row in rows] for at, title in enumerate(heading)
    ]


def _is_labelled(rows: Sequence[Row], heading: Sequence[str]) -> bool:
    """Whether the one column without a heading is the first."""
    firsts = [row.cells[0] for row in rows]
    return bool(_axis(heading[0])) and (are_consecutive(firsts) or not any(map(has_figure, firsts)))


def _with_one_name(row: Row) -> Row:
    words = list(takewhile(is_word, row.cells))
    return Row(row.line, [" ".join(words), *row.cells[len(words) :]]) if words else row


def _across(table: Table) -> tuple[list[str], list[_Column]]:
    """Each row as if it were a column."""
    rows = [Row(row.line, ["", *row.cells]) if has_figure(row.cells[0]) else row for row in table.body]
    size = max(len(row.cells) for row in rows) - 1
    for row in [*table.above[-1:], *table.below[:1]]:
        if len(names := filled(row)) in (size, size + 1) and not is_prose(row):
            rows.insert(0, Row(row.line, ["", *names[-size:]]))
    columns = [[Cell(row.line, str(at + 1), cell_at(row, at)) for at in range(1, size + 1)] for row in rows]
    return [row.cells[0] for row in rows], columns


def _headed_axes(heading: Sequence[str]) -> tuple[int, ...]:
    xs, ys = ([at for at, text in enumerate(heading) if _axis(text) == axis] for axis in "xy")
    return (xs[0], ys[0]) if len(xs) == len(ys) == 1 else ()


def _bare_axes(figures: list[int], columns: list[_Column], table: Table, cities: Sequence[str]) -> tuple[int, ...]:
    """Without headings to go by, there must be just two columns of figures, after any that numbers the cities."""
    if len(figures) == 3 and _are_labels(_texts(columns[figures[0]]), cities):
        figures = figures[1:]
    if len(figures) != 2:
        raise InputError(
            f"line {table.body[0].line}: it is not clear which figures are the coordinates. "
            "Give each city two, under the headings x and y."
        )
    is_north_first = columns[figures[0]][0].text.endswith(("N", "S")) or is_y_first(table.above[-1:])
    return tuple(reversed(figures) if is_north_first else figures)


def is_y_first(above: Sequence[Row]) -> bool:
    """As in `Position (lat, lon)`."""
    words = [word for row in above for text in row.cells for word in re.findall(r"[^\W_]+", text)]
    return [axis for word in words if (axis := _axis(word))][-2:] == ["y", "x"]


def _are_labels(numbers: Sequence[str], cities: Sequence[str]) -> bool:
    return all(map(is_whole, numbers)) and (are_consecutive(numbers) or set(map(stem, cities)) <= set(numbers))


def _label_column(others: list[int], heading: list[str], columns: list[_Column], cities: Sequence[str]) -> int | None:
    """Of names and numbers side by side, those that the scenario uses. A demand of 2, 1, 3 is neither."""
    stems = set(map(stem, cities))

    def may_label(at: int) -> bool:
        texts = _texts(columns[at])
        if all(map(has_figure, texts)):
            return bool(_LABEL_HEADING.fullmatch(key(heading[at]))) or (at == 0 and _are_labels(texts, cities))
        return all(texts) and len(set(texts)) > len(texts) / 2 if at else any(texts)

    def fit(at: int) -> tuple[int, bool]:
        return len(stems & set(map(stem, _texts(columns[at])))), any(map(is_word, _texts(columns[at])))

    label = max(filter(may_label, others), key=fit, default=None)
    if label is not None and (nameless := [cell for cell in columns[label] if not cell.text]):
        raise InputError(f"line {nameless[0].line} has no name in column {nameless[0].column}. Name every city.")
    return label


def points_of(xs: _Column, ys: _Column) -> list[list[float]]:
    numbers = numbers_of([cell._replace(text=_signed(cell.text)) for cell in (*xs, *ys)])
    return [[x, y] for x, y in zip(numbers[: len(xs)], numbers[len(xs) :], strict=True)]


def _signed(text: str) -> str:
    """74.0° W is -74.0."""
    found = _DEGREES.fullmatch(text)
    return (found[3] or "-" * (found[2] in "SW") + found[1]) if found else text
