"""Part a table of distances into its heading, the labels of its rows and its figures."""

from collections.abc import Iterator, Sequence
from itertools import dropwhile, takewhile
from typing import NamedTuple

from tracer.errors import excerpt
from tracer.files.data.cities.names import are_consecutive, cities_in_common, is_whole, key, regrouped, stem
from tracer.files.data.cities.rows import has_figure, is_blank, is_word
from tracer.files.data.cities.shapes import Grid, is_nothing, squared
from tracer.files.data.cities.tables import Table, is_prose
from tracer.files.data.tables import counts_up
from tracer.files.rows import Row, filled


class Parts(NamedTuple):
    heading: list[str]  # perhaps with the corner's text in front
    labels: list[str]  # of the rows; none if they have none
    rows: Grid
    lines: list[int]
    unused: Sequence[str] = ()


def ways_to_part(table: Table, cities: Sequence[str]) -> list[Parts]:
    """The likeliest first. There are several where numbers may be labels or distances."""
    return [_in_order_of_rows(_without_last_columns(parts)) for parts in _as_written(table, cities)]


def _as_written(table: Table, cities: Sequence[str]) -> Iterator[Parts]:
    body, heading = table.body, _numbers_above(table.body, cities)
    if heading:
        body = body[1:]
    lines = [row.line for row in body]
    if worded := _worded_rows(body):
        labels = [label for label, _ in worded]
        keys = set(map(key, labels))
        named = (regrouped(filled(row), keys) for row in reversed(table.above[-3:]) if not is_prose(row))
        heading = heading or next((cells for cells in named if cities_in_common(cells, labels) > len(labels) / 2), [])
        yield Parts(heading, labels, [cells for _, cells in worded], lines)
        return
    firsts = [row.cells[0] for row in body]
    plain = Parts(heading or _names_near(table, cities), [], [row.cells for row in body], lines)
    numbered = plain._replace(labels=firsts, rows=[row.cells[1:] for row in body])
    if _are_numbering(firsts, cities) and heading and cities_in_common(heading, firsts) >= len(firsts) - 1:
        yield numbered
        return
    yield plain
    if _are_numbering(firsts, cities) and firsts == sorted(firsts, key=int):
        yield numbered
    # A triangle's empty row leaves no line, so numbers above it look like one more row.
    if not heading and len(body) > 2 and counts_up(body[0].cells):
        yield Parts(body[0].cells, [], plain.rows[1:], lines[1:])


def _are_numbering(texts: Sequence[str], cities: Sequence[str]) -> bool:
    if len(texts) < 2 or not all(map(is_whole, texts)):
        return False
    return (are_consecutive(texts) and min(map(int, texts)) <= 2) or cities_in_common(texts, cities) >= max(
        3, len(cities)
    )


def _numbers_above(body: Sequence[Row], cities: Sequence[str]) -> list[str]:
    """The first row, if it only numbers the columns."""
    top, *rest = body
    numbers = list(dropwhile(lambda text: not has_figure(text), top.cells))
    if len(numbers) != len(rest) or not _are_numbering(numbers, cities) or numbers == ["1", "0"]:
        return []  # 1, 0 is city 1 and its distance from itself
    corner, under = top.cells[0], rest[0].cells
    # The first city's own row starts as the next one does: with a name, or with the sign of the diagonal.
    is_a_city = is_word(corner) and is_word(under[0]) and key(corner) in map(key, cities)
    return [] if is_a_city or (corner and is_blank(corner) and [corner] == under[1:2]) else numbers


def _names_near(table: Table, cities: Sequence[str]) -> list[str]:
    """The names over rows that have none. A program may list them after its matrix."""
    near = [filled(row) for row in (*reversed(table.above), *table.below)]
    named = (cells for cells in near if cities_in_common(cells, cities) > len(cities) / 2)
    return next(named, filled(table.above[-1]) if table.above and not is_prose(table.above[-1]) else [])


def _worded_rows(body: Sequence[Row]) -> list[tuple[str, list[str]]]:
    """Each row's name and its other cells, if the rows have names."""
    rows = [list(dropwhile(lambda text: not text, row.cells)) for row in body]
    if len(rows) > 1 and all(len(row) > 1 and is_whole(row[0]) and is_word(row[1]) for row in rows):
        rows = [row[1:] for row in rows]  # a serial number before each name
    if sum(is_word(row[0]) for row in rows) >= len(rows) / 2:
        return [name_first(row) for row in rows]
    if sum(is_word(row[-1]) for row in rows) >= len(rows) / 2:  # a road atlas has its names on the diagonal
        starts = [len(row) - max(1, len(list(takewhile(is_word, reversed(row))))) for row in rows]
        return [(" ".join(row[start:]), row[:start]) for row, start in zip(rows, starts, strict=True)]
    return []


def name_first(cells: list[str]) -> tuple[str, list[str]]:
    end = 1 + len(list(takewhile(is_word, cells[1:])))
    return " ".join(cells[:end]), cells[end:]


def _without_last_columns(parts: Parts) -> Parts:
    """Such as a total or a demand, after a column for every row."""
    stems, size = set(map(stem, parts.labels)), len(parts.labels)
    more = list(takewhile(lambda text: stem(text) not in stems, reversed(parts.heading)))[::-1]
    if not more or not size or cities_in_common(parts.heading, parts.labels) != size:
        return parts
    # In an upper triangle, the last column is a city's, whose row has no figures.
    if any(len(row) != size + len(more) for row in parts.rows) or is_nothing(squared(parts.rows)[-1][0]):
        return parts
    unused = [f"column '{excerpt(text)}'" for text in more]
    return parts._replace(heading=parts.heading[: -len(more)], rows=[row[:size] for row in parts.rows], unused=unused)


def _in_order_of_rows(parts: Parts) -> Parts:
    """Where the columns have the rows' cities in another order."""
    size = len(parts.labels)
    columns, labels = [stem(each) for each in parts.heading], [stem(each) for each in parts.labels]
    is_corner_last = len(columns) == size + 1 and columns[-1] not in labels  # the names stand at the rows' ends
    columns = columns[:size] if is_corner_last else columns[-size:]
    if columns == labels or sorted(columns) != sorted(labels) or max(map(len, parts.rows)) != size:
        return parts
    if len(place := {label: at for at, label in enumerate(columns)}) < size:
        return parts
    rows = [[row[place[label]] if place[label] < len(row) else "" for label in labels] for row in parts.rows]
    return parts._replace(heading=parts.labels, rows=rows)
