"""Where a worksheet's tables stand in a file.

A table is known by its title and headings, and a row by its label, so rows and columns may have been added around them.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, product, takewhile
from typing import NamedTuple

from tracer.genes.encoding import Encoding
from tracer.sheets.formats.pdf import Piece
from tracer.teaching.worksheets.answers import is_of_full_length
from tracer.teaching.worksheets.boxes import BoxTable
from tracer.teaching.worksheets.filled import Filled, Strip, comparable

_MOST_LINES_OF_HEADINGS = 3  # on a page, where they may wrap


class FoundRow(NamedTuple):
    line: int
    cells: list[str | None]  # None where the column is missing


class FoundTable(NamedTuple):
    line: int
    rows: list[FoundRow | None]

    @property
    def filled(self) -> int:
        return sum(bool(cell) for row in self.rows if row for cell in row.cells)


@dataclass
class _Sighting:
    """A row of headings, and the lines under it."""

    table: BoxTable
    headings: Strip
    columns: list[int | None]  # for each of the table's, its place among the headings
    under: list[Strip] = field(default_factory=list)
    has_its_last_row: bool = False

    def add(self, strip: Strip) -> None:
        self.under.append(strip)
        self.has_its_last_row |= _label(strip.cells[0].text) == _label(self.table.rows[-1][0].text)


def _named_columns(table: BoxTable, strip: Strip) -> list[int | None]:
    free, found = {at: comparable(cell.text) for at, cell in enumerate(strip.cells)}, list[int | None]()
    for wanted in (comparable(column.heading) for column in table.columns):
        found.append(own := next((at for at, text in free.items() if text == wanted), None))
        free = {at: text for at, text in free.items() if at != own}
    return found


def _columns(table: BoxTable, strip: Strip) -> list[int | None] | None:
    """Where each of the table's columns stands, if this line holds more than half of its headings."""
    found = _named_columns(table, strip)
    is_of_figures = all(column.heading.isdigit() or len(column.heading) == 1 for column in table.columns[1:])
    if 2 * found.count(None) >= len(found) or (found[0] is None and is_of_figures):
        return None
    # A heading that was typed over, or that a format could not hold, is still between its neighbours.
    for at in (at for at, place in enumerate(found) if place is None):
        left = max((each for each in found[:at] if each is not None), default=-1)
        right = min((each for each in found[at:] if each is not None), default=len(strip.cells))
        if right - left == 2 or left + 1 < right == len(strip.cells):
            found[at] = left + 1
    return found


def _gap(one: Piece, other: Piece) -> float:
    """Below nought where one stands over the other."""
    return max(one.left, other.left) - min(one.right, other.right)


def _stacked(strips: Sequence[Strip]) -> Strip:
    """Several lines of a page as one, with the words that stand over each other joined."""
    cells: list[Piece] = []
    for piece in chain.from_iterable(strip.cells for strip in strips):
        if above := next((each for each in cells if _gap(each, piece) < 0), None):
            cells.remove(above)
            piece = Piece(f"{above.text} {piece.text}", min(above.left, piece.left), max(above.right, piece.right))
        cells.append(piece)
    return Strip(strips[0].number, sorted(cells, key=lambda each: each.left))


def _with_headings_unwrapped(by_title: dict[str, BoxTable], strips: Sequence[Strip]) -> Iterator[Strip]:
    at = 0
    while at < len(strips):
        yield strips[at]
        at += 1
        if (table := by_title.get(comparable(strips[at - 1].text))) and at < len(strips):
            tried = [_stacked(strips[at : at + count]) for count in range(1, _MOST_LINES_OF_HEADINGS + 1)]
            missing = [_named_columns(table, each).count(None) for each in tried]
            yield tried[best := missing.index(min(missing))]
            at += best + 1


def _sightings(tables: Sequence[BoxTable], filled: Filled) -> Iterator[_Sighting]:
    by_title = {comparable(table.title): table for table in tables}
    by_headings: dict[str, list[BoxTable]] = {}
    for each in tables:
        by_headings.setdefault(comparable("".join(column.heading for column in each.columns)), []).append(each)
    titled: BoxTable | None = None
    current: _Sighting | None = None
    passed = 0  # how many of the tables come before the next one that could lack its title
    for strip in _with_headings_unwrapped(by_title, filled.strips) if filled.is_printed else filled.strips:
        words = comparable(strip.text)
        if table := by_title.get(comparable(strip.cells[0].text)) or by_title.get(words):
            titled, current = table, None
            continue
        if current and strip.text == current.headings.text and not current.has_its_last_row:
            continue  # it has run on to a new page
        untitled = (each for each in by_headings.get(words, ()) if tables.index(each) >= passed)
        table = titled if titled and _columns(titled, strip) else next(untitled, None)
        if table and (columns := _columns(table, strip)):
            titled, passed = None, tables.index(table) + 1
            yield (current := _Sighting(table, strip, columns))
        elif current:
            current.add(strip)


def _cells(sighting: _Sighting, strip: Strip, is_printed: bool) -> list[str | None]:
    """On a page a cell goes with the nearest heading, and elsewhere only with that of its own column."""
    headings, by_column = sighting.headings.cells, dict[int, str]()
    for cell in strip.cells:
        gap, at = min((_gap(heading, cell), at) for at, heading in enumerate(headings))
        if is_printed or not gap:
            by_column[at] = f"{by_column[at]} {cell.text}" if at in by_column else cell.text
    return [None if column is None else by_column.get(column, "") for column in sighting.columns]


def _label(text: str | None) -> str:
    return comparable((text or "").removesuffix(".0"))


def _wrapped_pieces(lines: Sequence[FoundRow], column: int) -> int:
    """How many of the first lines have a piece in this column, and no label."""
    return sum(1 for _ in takewhile(lambda line: line.cells[column] and not line.cells[0], lines))


def _join_wrapped_genes(lines: list[FoundRow], at: int, column: int, encoding: Encoding) -> None:
    """On a page a chromosome may run over the lines above or below its row's label. Its length tells which."""
    most_above, most_below = _wrapped_pieces(lines[:at][::-1], column), _wrapped_pieces(lines[at + 1 :], column)
    for above, below in product(range(most_above, -1, -1), range(most_below + 1)):
        own = lines[at - above : at + below + 1]
        text = encoding.join(filter(None, (line.cells[column] for line in own)))
        if len(own) > 1 and is_of_full_length(encoding, text):
            for line in own:
                line.cells[column] = text if line is lines[at] else ""
            return


def _found(sighting: _Sighting, is_printed: bool, encoding: Encoding) -> FoundTable:
    lines = [FoundRow(strip.number, _cells(sighting, strip, is_printed)) for strip in sighting.under]
    of_genes = [at for at, column in enumerate(sighting.table.columns) if column.kind == "genes" and is_printed]
    for at, column in product([at for at, line in enumerate(lines) if line.cells[0]], of_genes):
        _join_wrapped_genes(lines, at, column, encoding)
    unused: dict[str, list[int]] = {}
    for at, line in enumerate(lines):
        unused.setdefault(_label(line.cells[0]), []).append(at)
    places = [own.pop(0) if (own := unused.get(_label(row[0].text))) else None for row in sighting.table.rows]
    # A row whose label was typed over is still the one after the row before it.
    for row in (row for row, place in enumerate(places) if place is None):
        before = places[row - 1] if row else -1
        if before is not None and before + 1 < len(lines) and before + 1 not in places:
            places[row] = before + 1 if sum(map(bool, lines[before + 1].cells)) > 1 else None
    return FoundTable(sighting.headings.number, [None if place is None else lines[place] for place in places])


def find_tables(tables: Sequence[BoxTable], filled: Filled, encoding: Encoding) -> dict[BoxTable, list[FoundTable]]:
    """Each copy of each table, the fullest first. A student may leave the empty one above their own."""
    found: dict[BoxTable, list[FoundTable]] = {}
    for sighting in list(_sightings(tables, filled)):
        if (own := _found(sighting, filled.is_printed, encoding)).filled:
            found.setdefault(sighting.table, []).append(own)
    return {table: sorted(copies, key=lambda each: -each.filled) for table, copies in found.items()}
