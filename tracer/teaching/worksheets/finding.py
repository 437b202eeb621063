"""Where a worksheet's tables stand in a file that was filled in, and perhaps saved again by another program.

A table is known by its title and headings, and a row by its label. So rows and columns may have been added around them.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple
from unicodedata import normalize

from tracer.export.forms.form import CODE, NAME
from tracer.notation.table import label_column
from tracer.notation.written import StringFinder, no_strings
from tracer.sheets.formats.choice import read_lines
from tracer.sheets.formats.pdf import pdf_pieces
from tracer.teaching.worksheets.boxes import BoxTable

_LONGEST_LINE = 400  # that is compared, since a longer one may be cut short or run over a page
_LINES_OF_THE_HEAD = 12  # among which the name stands


class Strip(NamedTuple):
    """A line of the file."""

    number: int
    cells: list[tuple[float, str]]  # those that are filled, each after its column, or its centre on a page

    @property
    def text(self) -> str:
        return " ".join(text for _, text in self.cells)


class Filled(NamedTuple):
    """A file's lines."""

    strips: list[Strip]
    is_printed: bool  # so that a cell stands only near its heading

    @property
    def texts(self) -> list[str]:
        return [strip.text for strip in self.strips]

    @property
    def name(self) -> str:
        found = (re.fullmatch(rf"{NAME}\b:?(.*?)(?:{CODE}.*)?", text) for text in self.texts[:_LINES_OF_THE_HEAD])
        return next((each[1].strip() for each in found if each), "")

    def reworded(self, statement: Sequence[str]) -> Iterator[str]:
        """The label of each line, such as `Problem: maximise x^2`, that is still there but says something else."""

        def in_ascii(text: str) -> str:
            """A file that was saved in a code page has lost its other letters."""
            return plainly(text).encode("ascii", "ignore").decode()

        whole = in_ascii("".join(self.texts))
        labels = {plainly(label) for label, _, rest in (text.partition(":") for text in self.texts) if rest}
        for line, label in ((line, line.partition(":")[0]) for line in statement):
            if plainly(label) in labels and in_ascii(line)[:_LONGEST_LINE] not in whole:
                yield label


def read_filled(data: bytes, suffix: str, find: StringFinder = no_strings) -> Filled:
    if is_printed := data.startswith(b"%PDF"):
        lines = enumerate(pdf_pieces(data), 1)
        strips = [Strip(number, [(each.centre, each.text.strip()) for each in pieces]) for number, pieces in lines]
    else:
        rows = read_lines(data, suffix, find, label_column().heading)
        strips = [Strip(row.number, [(at, text) for at, text in enumerate(row.cells) if text]) for row in rows]
    return Filled([strip for strip in strips if strip.cells], is_printed)


class FoundRow(NamedTuple):
    line: int
    cells: list[str | None]  # None where the column is missing


class FoundTable(NamedTuple):
    line: int
    rows: list[FoundRow | None]

    @property
    def filled(self) -> int:
        return sum(bool(cell) for row in self.rows if row for cell in row.cells)


def plainly(text: str) -> str:
    """Without what a format may change: case, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", normalize("NFKC", text).casefold())


@dataclass
class _Sighting:
    """A row of headings, and the lines under it."""

    table: BoxTable
    headings: Strip
    columns: list[float | None]
    under: list[Strip] = field(default_factory=list)


def _columns(table: BoxTable, strip: Strip) -> list[float | None] | None:
    """Where each of the table's columns stands, if this line holds more than half of its headings."""
    free, found = [(at, plainly(text)) for at, text in strip.cells], list[float | None]()
    for wanted in (plainly(column.heading) for column in table.columns):
        own = next((each for each in free if each[1] == wanted), None)
        found.append(own and own[0])
        free = [each for each in free if each is not own]
    is_of_figures = all(column.heading.isdigit() or len(column.heading) == 1 for column in table.columns[1:])
    if 2 * found.count(None) >= len(found) or (found[0] is None and is_of_figures):
        return None
    # A heading that was typed over, or that a format could not hold, is still between its neighbours.
    for at in (at for at, place in enumerate(found) if place is None):
        left = max((each for each in found[:at] if each is not None), default=-1)
        right = min((each for each in found[at:] if each is not None), default=float("inf"))
        between = [place for place, _ in free if left < place < right]
        if len(between) == 1 or (between and right == float("inf")):
            found[at] = between[0]
    return found


def _sightings(tables: Sequence[BoxTable], strips: Sequence[Strip]) -> Iterator[_Sighting]:
    by_title = {plainly(table.title): table for table in tables}
    first_headings = {plainly(table.columns[0].heading) for table in tables}
    titled: BoxTable | None = None
    current: _Sighting | None = None
    passed = 0  # how many of the tables come before the next one that could lack its title
    for strip in strips:
        first = plainly(strip.cells[0][1])
        if table := by_title.get(first) or by_title.get(plainly(strip.text)):
            titled, current = table, None
            continue
        if current and strip.text == current.headings.text and len(current.under) < len(current.table.rows):
            continue  # it has run on to a new page
        untitled = (each for each in tables[passed:] if first in first_headings and _has_every_heading(each, strip))
        table = titled if titled and _columns(titled, strip) else next(untitled, None)
        if table and (columns := _columns(table, strip)):
            titled, passed = None, tables.index(table) + 1
            yield (current := _Sighting(table, strip, columns))
        elif current:
            current.under.append(strip)


def _has_every_heading(table: BoxTable, strip: Strip) -> bool:
    return [plainly(column.heading) for column in table.columns] == [plainly(text) for _, text in strip.cells]


def _cells(sighting: _Sighting, strip: Strip, is_printed: bool) -> list[str | None]:
    by_column: dict[float, str] = dict(strip.cells)
    if is_printed:
        by_column, centres = {}, [centre for centre, _ in sighting.headings.cells]
        for centre, text in strip.cells:
            nearest = min(centres, key=lambda each: abs(each - centre))
            by_column[nearest] = f"{by_column.get(nearest, '')} {text}".strip()
    return [None if column is None else by_column.get(column, "") for column in sighting.columns]


def _label(text: str | None) -> str:
    return plainly((text or "").removesuffix(".0"))


def _found(sighting: _Sighting, is_printed: bool) -> FoundTable:
    lines = [FoundRow(strip.number, _cells(sighting, strip, is_printed)) for strip in sighting.under]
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


def find_tables(tables: Sequence[BoxTable], filled: Filled) -> dict[BoxTable, list[FoundTable]]:
    """Each copy of each table, the fullest first. A student may leave the empty one above their own."""
    found: dict[BoxTable, list[FoundTable]] = {}
    for sighting in list(_sightings(tables, filled.strips)):
        if (own := _found(sighting, filled.is_printed)).filled:
            found.setdefault(sighting.table, []).append(own)
    return {table: sorted(copies, key=lambda each: -each.filled) for table, copies in found.items()}
