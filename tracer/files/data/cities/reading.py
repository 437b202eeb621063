"""The distances between a tour's cities, or their coordinates, from a person's file and in the scenario's order."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from tracer.errors import InputError
from tracer.files.data.cities.diagonal import with_plain_diagonal
from tracer.files.data.cities.from_and_to import from_row_to_column, without_side
from tracer.files.data.cities.legs import read_legs
from tracer.files.data.cities.matrix import read_matrix
from tracer.files.data.cities.names import file_order
from tracer.files.data.cities.notes import without_notes
from tracer.files.data.cities.pairs import read_pairs
from tracer.files.data.cities.points import read_columns
from tracer.files.data.cities.rows import city_rows
from tracer.files.data.cities.tables import Found, Table, pick_table
from tracer.files.data.cities.tsplib import DISTANCES, POINTS, parse_tsplib, tsplib_distances, tsplib_points
from tracer.files.rows import Row, is_workbook, text_lines
from tracer.files.text import table_text

_DISTANCES_TITLE = "dist|entfernung"
_POINTS_TITLE = "[ck]oord|points|xy$"
_NOT_DISTANCES = "it holds coordinates, not distances. Use tour_length(tour, distances({name}))."
_NOT_POINTS = "it holds distances, not coordinates. Use tour_length(tour, {name}), without distances()."


class CityTable(NamedTuple):
    numbers: list[list[float]]
    unused: list[str]  # places with figures that were not taken, like "column 'demand'"


def read_distances(data: bytes, cities: Sequence[str], name: str, depot: int | None = None) -> CityTable:
    """A square with its rows and columns in the order of `cities`, and 0 on its diagonal.

    `name` picks among several worksheets or tables. With `depot`, the file has one more city, a fixed start, which
    becomes the row of that number (from 1).
    """
    found = _File(data, cities, name, depot).distances()
    order = file_order(found.labels, len(found.numbers), cities, depot)
    return CityTable([[found.numbers[start][end] for end in order] for start in order], found.unused)


def read_points(data: bytes, cities: Sequence[str], name: str, depot: int | None = None) -> CityTable:
    """A row of x and y for each city. Longitude is x. The arguments are those of `read_distances`."""
    found = _File(data, cities, name, depot).points()
    order = file_order(found.labels, len(found.numbers), cities, depot)
    return CityTable([found.numbers[at] for at in order], found.unused)


class _File:
    """It can be read either way, so that a refusal can say when the other way was meant."""

    def __init__(self, data: bytes, cities: Sequence[str], name: str, depot: int | None) -> None:
        self._cities, self._name, self._size = cities, name, len(cities) + (depot is not None)
        if depot is not None and not 1 <= depot <= self._size:
            raise InputError(f"the fixed start cannot be city {depot} of {self._size}. Count from 1 to {self._size}.")
        self._lines = [] if is_workbook(data) else text_lines(table_text(data))
        self._tsplib = parse_tsplib(self._lines)
        self._rows = [] if self._tsplib else with_plain_diagonal(city_rows(data, cities), cities)

    def distances(self) -> Found:
        if self._tsplib:
            if DISTANCES in self._tsplib.sections:
                return tsplib_distances(self._tsplib)
        else:
            try:
                return self._from_table(_DISTANCES_TITLE, self._distances_in)
            except InputError:
                if not self._fits(self._any_points):
                    raise
        raise InputError(_NOT_DISTANCES.format(name=self._name))

    def points(self) -> Found:
        if self._tsplib:
            if POINTS in self._tsplib.sections:
                return tsplib_points(self._tsplib)
        # A square of three with a first column of 0, 1, 2 would pass for numbered points, so this is asked first.
        elif self._size < 3 or not self._fits(lambda: self._from_table(_POINTS_TITLE, self._distances_in)):
            return self._any_points()
        raise InputError(_NOT_POINTS.format(name=self._name))

    def _fits(self, read: Callable[[], Found]) -> bool:
        try:
            return len(read().numbers) == self._size
        except InputError:
            return False

    def _from_table(self, usual_title: str, read: Callable[[Table], Found]) -> Found:
        table, elsewhere = pick_table(self._rows, self._name, usual_title, self._size)
        found = read(table)
        return found._replace(unused=found.unused + elsewhere)

    def _distances_in(self, table: Table) -> Found:
        if legs := read_legs(table, self._cities, self._name):
            return legs
        try:
            return self._matrix_in(table)
        except InputError:
            # Only a table that makes no sense as it stands loses its notes, so that no row of it is taken for one.
            rows, notes = without_notes(table, self._cities, self._size)
            if rows == [*table.above, *table.body, *table.below] or not any(row.cells for row in rows):
                raise
            table, elsewhere = pick_table(rows, self._name, _DISTANCES_TITLE, self._size)
            found = self._matrix_in(table)
            return found._replace(unused=[*found.unused, *elsewhere, *notes])

    def _matrix_in(self, table: Table) -> Found:
        table, side = without_side(table, self._cities, self._size)
        return from_row_to_column(read_matrix(table, self._cities, self._size), table, side)

    def _any_points(self) -> Found:
        lines = [Row(number, [line]) for number, line in enumerate(self._lines, 1)]
        return read_pairs(lines, self._cities) or self._from_table(_POINTS_TITLE, self._points_in)

    def _points_in(self, table: Table) -> Found:
        # A workbook's pairs are looked for only now, when its worksheet is known.
        lines = [Row(row.line, ["\t".join(row.cells)]) for row in (*table.above, *table.body)]
        return read_pairs(lines, self._cities) or read_columns(table, self._cities, self._size)
