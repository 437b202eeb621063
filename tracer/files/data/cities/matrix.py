"""Distances in a square or a triangle, with the labels around it."""

from collections.abc import Sequence

from tracer.errors import InputError, excerpt
from tracer.files.data.cities.labels import Parts, name_first, ways_to_part
from tracer.files.data.cities.names import cities_in_common, listed, stem
from tracer.files.data.cities.shapes import Shape, find_shape, is_nothing, mirrored, squared
from tracer.files.data.cities.tables import Cell, Found, Table, numbers_of
from tracer.files.rows import Row, filled


def read_matrix(table: Table, cities: Sequence[str], size: int) -> Found:
    """`size` only settles whether a first column of 1, 2, 3 holds labels or distances."""
    ways = ways_to_part(table, cities)
    fitting = [(parts, shape) for parts in ways if (shape := find_shape(parts.rows, _is_headed(parts, cities)))]
    if not fitting:
        raise InputError(_fault(ways[0]))
    parts, shape = next((each for each in fitting if len(each[1].cells) == size), fitting[0])
    labels = _row_labels(parts, shape, table) if parts.labels else _column_labels(parts, shape, cities)
    return Found(labels, _distances(parts, shape, labels), list(parts.unused))


def _is_headed(parts: Parts, cities: Sequence[str]) -> bool:
    return cities_in_common(parts.heading, parts.labels or cities) == len(parts.rows)


def _row_labels(parts: Parts, shape: Shape, table: Table) -> list[str]:
    labels = parts.labels
    if len(labels) < len(shape.cells):
        labels = [_first_label(parts, table), *labels] if shape.first else [*labels, _last_label(parts, table)]
    # A triangle may leave out the heading of its empty column. Headings such as OSL, BER contradict nothing.
    columns, rows = [stem(each) for each in parts.heading], [stem(each) for each in labels]
    allowed = {"": [rows], "upper": [rows, rows[1:]], "lower": [rows, rows[:-1]]}[shape.half]
    if cities_in_common(parts.heading, labels) > 1 and not any(columns[-len(each) :] == each for each in allowed):
        odd = [each for each in parts.heading[1:] if stem(each) not in rows]
        odd += [each for each in labels if stem(each) not in columns]
        raise InputError(
            f"line {parts.lines[0]}: the rows and the columns differ in {listed(odd) or 'their order'}. "
            "Give both the same cities in the same order."
        )
    return labels


def _first_label(parts: Parts, table: Table) -> str:
    """The city at a triangle's tip has no figures. It is named over a column, or on a line of its own."""
    columns = [stem(each) for each in parts.heading]
    if (second := stem(parts.labels[0])) in columns[1:]:
        return parts.heading[columns.index(second, 1) - 1]
    return _lone_label(table.above[-1:], f"above line {parts.lines[0]}")


def _last_label(parts: Parts, table: Table) -> str:
    if parts.heading and stem(parts.heading[-1]) not in map(stem, parts.labels):
        return parts.heading[-1]
    return _lone_label(table.below[:1], f"below line {parts.lines[-1]}")


def _lone_label(rows: Sequence[Row], place: str) -> str:
    if not rows:
        raise InputError(f"the triangle has distances to one more city than it names. Name that city {place}.")
    return name_first(filled(rows[0]))[0]


def _column_labels(parts: Parts, shape: Shape, cities: Sequence[str]) -> list[str] | None:
    size = len(shape.cells)
    if len(parts.heading) == size or (len(parts.heading) > size and cities_in_common(parts.heading, cities)):
        return parts.heading[-size:]
    if cities_in_common(parts.heading, cities) > 1:
        raise InputError(f"line {parts.lines[0]}: the headings above it do not name all {size} cities. Name each one.")
    return None


def _names(labels: Sequence[str] | None, size: int) -> list[str]:
    return [excerpt(label) for label in labels] if labels else [f"city {at + 1}" for at in range(size)]


def _distances(parts: Parts, shape: Shape, labels: Sequence[str] | None) -> list[list[float]]:
    names = _names(labels, len(shape.cells))
    cells = {
        (start, end): Cell(parts.lines[start - shape.first], names[end], text)
        for start, row in enumerate(shape.cells)
        for end, text in enumerate(row)
        if (end > start and shape.half != "lower") or (end < start and shape.half != "upper")
    }
    distances = mirrored(len(names), dict(zip(cells, lengths_of(list(cells.values())), strict=True)))
    # Many tables write 0 for "no road". Two cities in one place are equally far from all the others.
    kinds: dict[tuple[float, ...], int] = {}
    kind = [kinds.setdefault(tuple(row), at) for at, row in enumerate(distances)]
    for (start, end), cell in cells.items():
        if distances[start][end] == distances[end][start] == 0 and kind[start] != kind[end]:
            raise InputError(
                f"line {cell.line}: {names[start]} and {names[end]} are 0 apart, yet not in one place. "
                "Type a very large number if there is no road, or else a very small one."
            )
    return distances


def lengths_of(cells: Sequence[Cell]) -> list[float]:
    lengths = numbers_of(cells)
    for cell, length in zip(cells, lengths, strict=True):
        if length < 0:
            raise InputError(
                f"line {cell.line}: the distance {excerpt(cell.text)} is below 0. "
                "Correct it, or type a very large number if there is no road."
            )
    return lengths


def _fault(parts: Parts) -> str:
    """Why these rows are neither a square nor a triangle."""
    size, counts = len(parts.rows), [len(row) for row in parts.rows]
    cure = "Give a square or a triangle of distances, or a list of from, to and distance."
    step = (counts[-1] > counts[0] + 1) - (counts[0] > counts[-1] + 1)
    if len(set(counts)) == 1 and counts[0] != size:
        return f"line {parts.lines[0]} starts {size} rows of {counts[0]} distances. {cure}"
    for at, count in enumerate(counts):
        due = counts[0] + at * step if step else size
        # A square's row may be short by a blank at its end.
        is_off = step or count > due or sorted(counts)[size // 2] != size or "0" in parts.rows[at][at - 1 : at]
        if count != due and is_off:
            return f"line {parts.lines[at]} has {count} distances where {due} are due. {cure}"
    names, cells = _names(parts.labels, size), squared(parts.rows)
    for start, row in enumerate(cells if not step else []):
        if gaps := [end for end, text in enumerate(row) if not text and end != start]:
            return (
                f"line {parts.lines[start]} has no distance from {names[start]} to {names[gaps[0]]}. "
                "Type one, or a very large number if there is no road."
            )
        if not is_nothing(row[start]):
            return (
                f"line {parts.lines[start]}: {names[start]} is {excerpt(row[start])} from itself. "
                "Type 0 there, and put the rows and the columns in the same order."
            )
    return f"lines {parts.lines[0]} to {parts.lines[-1]} have gaps. {cure}"
