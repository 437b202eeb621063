"""Find a list by its heading, or a file's one list or matrix, and say what was left."""

import math
import re
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple
from unicodedata import combining, normalize

from tracer.errors import InputError, excerpt
from tracer.files.data.figures import is_figure, is_number, looks_grouped, own_mark, without_unit
from tracer.files.data.layouts import EQUALS, data_rows
from tracer.files.numbers import decimal_mark, read_number, required_number
from tracer.files.rows import Row, by_worksheet, cell_at, filled

Numbers = float | list[float] | list[list[float]]

_TOTAL = re.compile(
    r"\W*((grand|sub) ?)?(total\w*|sum|suma|soma|somme|summe|gesamt|razem|jumlah|toplam|итого|всего|合计|总计|[σ∑]|"
    r"average|mean)(\W|$)"
)

# Each cell with the wanted name is tried as a heading, which takes a pass through the file.
_MOST_NAMESAKES = 10


class _Cell(NamedTuple):
    line: int
    column: int  # from 0
    text: str


def as_a_name(heading: str) -> str:
    """As a formula would name it: `Unit price ($)` is unit_price."""
    bare = re.sub(r"(?<=\S)\s*[\[(].*|,\s.*", "", normalize("NFKD", heading.strip(" *`#")))
    return re.sub(r"[\W_]+", "_", "".join(c for c in bare if not combining(c))).strip("_").lower()


def _is_called(heading: str, name: str) -> bool:
    """Also with its unit spelled out after it, as in `Gewicht in kg`."""
    return name in (plain := as_a_name(heading), re.sub(r"_(in|en|em)_[^_]{1,6}$", "", plain))


def is_total(row: Row) -> bool:
    return any(_TOTAL.match(text.lower()) for text in filled(row)[:1])


def counts_up(texts: Sequence[str]) -> bool:
    return any(list(texts) == [str(first + at) for at in range(len(texts))] for first in (0, 1))


class DataFile:
    """It remembers which cells were taken, so that it can name the figures that were not."""

    def __init__(self, data: bytes, names: Collection[str] = ()) -> None:
        """`names` are all that will be asked for. A row that one of them heads is no part of a table above it."""
        rows = _set_apart(data_rows(data), {as_a_name(name) for name in names})
        self._sums: list[float] = []
        self._mark = decimal_mark(text for row in rows for text in row.cells)
        self._taken: set[tuple[int, _Cell]] = set()
        self._pages = list(by_worksheet(rows))

    def named(self, name: str) -> Numbers | None:
        """The numbers below or beside the heading `name`, if there is one."""
        found = [(page, *each) for page, (_, rows) in enumerate(self._pages) for each in _headed(rows, as_a_name(name))]
        if len(found) > 1:
            lines = " and ".join(dict.fromkeys(f"line {heading.line}" for _, heading, _ in found[:3]))
            raise InputError(f"{lines}: more than one heading is called {name}. Rename all but one.")
        for page, heading, cells in found:
            numbers = self._numbers(page, cells, heading.text if cells[0].line != heading.line else None)
            return numbers[0] if len(numbers) == 1 else numbers
        return None

    def whole(self, name: str, is_indexed: bool = False) -> Numbers:
        """The file's one list or matrix, without its headings. Of several worksheets, the one called `name`.

        `is_indexed`: a formula takes `name[…]`, so several named columns may well be meant as one matrix.
        """
        pages = [at for at, (_, rows) in enumerate(self._pages) if any(map(is_number, _texts(rows)))]
        pages = [at for at in pages if as_a_name(self._pages[at][0]) == as_a_name(name)] or pages
        if not pages:
            raise InputError("no cell holds a number. Put one number in each cell, without its unit.")
        grid = _grid(self._pages[pages[0]][1], is_indexed) if len(pages) == 1 else None
        if not grid:
            raise InputError(
                f"no heading or worksheet is called {name}, and the file is not one list or matrix. It has "
                f"{self.headings()}. Rename the one that you mean, or name the data after it."
            )
        rows = [self._numbers(pages[0], cells, None) for cells in grid]
        if len(rows) > 1 and len(rows[0]) > 1:
            return rows
        numbers = [number for row in rows for number in row]
        return numbers[0] if len(numbers) == 1 else numbers

    def headings(self) -> str:
        words = [text for title, rows in self._pages for text in (title, *_texts(rows)) if text]
        return excerpt(", ".join(dict.fromkeys(word for word in words if not is_figure(word))), 150) or "no headings"

    def _numbers(self, page: int, cells: Sequence[_Cell], heading: str | None) -> list[float]:
        self._taken |= {(page, cell) for cell in cells}
        texts = without_unit([cell.text for cell in cells])
        mark = self._mark or decimal_mark(texts) or own_mark(texts)
        points_are_doubtful = not mark and looks_grouped(texts, ".")
        numbers = []
        for cell, text in zip(cells, texts, strict=True):
            place, column = f"line {cell.line}", excerpt(heading or cell.column + 1)
            if points_are_doubtful and "." in text:
                raise InputError(
                    f"{place}: '{text}' in column {column} can be read two ways. Drop its point or its last 0."
                )
            numbers.append(required_number(text, mark, place, column))
        self._sums.append(math.fsum(numbers))
        return numbers

    def _is_a_total(self, text: str) -> bool:
        number = read_number(text, self._mark or ".")
        return number is not None and any(abs(number.value - each) <= number.unit for each in self._sums)

    def unused(self) -> list[str]:
        """The columns, lines and worksheets whose numbers were not taken. A mere count of 1, 2, 3 is not named."""
        places = []
        for page, (title, rows) in enumerate(self._pages):
            cells = [_Cell(row.line, *each) for row in rows for each in enumerate(row.cells) if is_number(each[1])]
            # Totals of what was taken are not news.
            lines = {row.line for row in rows if is_total(row) and any(map(self._is_a_total, row.cells))}
            column = _totals_column(rows)
            left = [cell for cell in cells if (page, cell) not in self._taken and cell.line not in lines]
            left = [cell for cell in left if cell.column != column or not self._is_a_total(cell.text)]
            if title and left and left == cells:
                places.append(f"worksheet '{excerpt(title)}'")
            else:
                places += _places(left, {cell.line for at, cell in self._taken if at == page}, rows)
        return places


def _texts(rows: Sequence[Row]) -> Iterator[str]:
    return (text for row in rows for text in row.cells)


def _places(left: Sequence[_Cell], lines_used: set[int], rows: Sequence[Row]) -> list[str]:
    columns: dict[int, list[_Cell]] = {}
    lines: dict[int, list[str]] = {}
    for cell in left:
        if cell.line in lines_used:
            columns.setdefault(cell.column, []).append(cell)
        else:
            lines.setdefault(cell.line, []).append(cell.text)
    places, rows = [], [row for row in rows if row.cells]  # each column goes through them, so blank ones must go
    for column, cells in columns.items():
        above = [cell_at(row, column) for row in rows if row.line < cells[0].line and cell_at(row, column)]
        if not counts_up([cell.text for cell in cells]):
            places.append(f"column '{excerpt(above[-1])}'" if above else f"column {column + 1}")
    return places + [f"line {line}" for line, texts in lines.items() if len(texts) == 1 or not counts_up(texts)]


def _headed(rows: Sequence[Row], name: str) -> Iterator[tuple[_Cell, list[_Cell]]]:
    """Each heading called `name` that has figures beside or below it, with those."""
    seen: list[list[str]] = []
    for at, row in enumerate(rows):
        columns = [column for column, text in enumerate(row.cells) if text and _is_called(text, name)]
        if not columns or row.cells in seen:  # a heading row may repeat on each page
            continue
        seen += [row.cells] * len(columns)
        if len(seen) > _MOST_NAMESAKES:
            raise InputError(f"line {row.line}: {name} stands on too many lines to be a heading. Rename them.")
        later, totals = rows[at + 1 :], _totals_column(rows[:at])
        for column in columns:
            if cells := _beside(row, column, later, totals) or _below(row, column, later):
                yield _Cell(row.line, column, row.cells[column]), cells


def _totals_column(rows: Sequence[Row]) -> int | None:
    """In a table that runs across, the last column may be headed as a total."""
    headed = (row for row in rows if len(row.cells) > 2 and _TOTAL.fullmatch(row.cells[-1].lower()))
    return next((len(row.cells) - 1 for row in headed), None)


def _set_apart(rows: Sequence[Row], names: Collection[str]) -> list[Row]:
    """Make a statement of each row like `Capacity, 15`."""
    found = []
    for row in rows:
        texts = filled(row)
        if _is_one_figure_after_a_name(texts, names):
            found += [Row(row.line, []), Row(row.line, [texts[0], EQUALS, texts[1]])]
        else:
            found.append(row)
    return found


def _is_one_figure_after_a_name(texts: Sequence[str], names: Collection[str]) -> bool:
    """Its unit may follow."""
    is_named = 2 <= len(texts) <= 3 and as_a_name(texts[0]) in names
    return is_named and [*map(is_figure, texts[1:])] in ([True], [True, False])


def _beside(row: Row, column: int, later: Sequence[Row], totals: int | None) -> list[_Cell]:
    cells = [_Cell(row.line, *each) for each in enumerate(row.cells) if each[1] != EQUALS][column + 1 :]
    if len(cells) > 1 and cells[-1].column == totals:
        cells.pop()
    if not cells or not is_figure(cells[0].text):
        return []
    # The corner of a matrix whose rows and columns are numbered.
    if len(cells) > 1 and counts_up([cell.text for cell in cells]) and later and is_number(cell_at(later[0], column)):
        return []
    # A word at the end is a unit or a remark, as in "Capacity, 15, kg".
    return cells if is_figure(cells[-1].text) else cells[:-1]


def _below(headings: Row, column: int, later: Sequence[Row]) -> list[_Cell]:
    body = _body(headings, later)
    if not any(is_figure(cell_at(row, column)) for row in body):
        return []
    is_title = len(filled(headings)) == 1 and len(filled(body[0])) > 1
    if is_title or (column == 0 and counts_up(headings.cells[1:]) and len(headings.cells) > 2):
        return []
    for row in body:
        if any(map(is_number, row.cells[len(headings.cells) :])):
            raise InputError(
                f"line {row.line} has {len(row.cells)} cells under {len(headings.cells)} headings. "
                "Check its separators."
            )
    return [_Cell(row.line, column, cell_at(row, column)) for row in body]


def _body(headings: Row | None, later: Sequence[Row]) -> list[Row]:
    """The rows of one table. It ends at a total, or at a row of another pattern after a gap."""
    body: list[Row] = []
    after_gap = False
    for row in later:
        is_remark = len(filled(row)) == 1 and bool(body) and len(filled(body[0])) > 1
        if not row.cells or (headings and row.cells == headings.cells):
            after_gap = True
        elif not body and not any(map(is_figure, row.cells)):
            continue  # a second heading row, of units
        elif body and _ends_the_table(row, body[0], after_gap):
            break
        elif not is_remark or any(map(is_number, row.cells)):
            body.append(row)
            after_gap = False
    return body


def _ends_the_table(row: Row, first: Row, after_gap: bool) -> bool:
    return is_total(row) or EQUALS in row.cells or (after_gap and _pattern(row) != _pattern(first))


def _pattern(row: Row) -> list[bool | None]:
    return [is_figure(text) if text else None for text in row.cells]


def _grid(rows: Sequence[Row], is_indexed: bool) -> list[list[_Cell]] | None:
    """The cells of a list or a matrix. None for a table of several named columns or rows."""
    first = next(at for at, row in enumerate(rows) if any(map(is_number, row.cells)))
    top = rows[first]
    is_numbered = len(top.cells) > 2 and not is_number(top.cells[0]) and counts_up(top.cells[1:])
    is_numbered = is_numbered and any(row.cells for row in rows[first + 1 :])
    above = [row for row in rows[:first] if row.cells]
    headings = top if is_numbered else above[-1] if above and len(filled(above[-1])) > 1 else None
    body = _body(headings, rows[first + is_numbered :])
    width = max((len(row.cells) for row in body), default=0)
    columns = [column for column in range(width) if any(is_figure(cell_at(row, column)) for row in body)]
    totals = _totals_column(rows[: first + 1])
    columns = [column for column in columns if column != totals]
    labels = [cell_at(row, 0) for row in body]
    if headings and len(columns) > 1 and columns[0] == 0 and (is_numbered or counts_up(labels)):
        del columns[0]  # the rows' numbers
    has_named_columns = not (is_numbered or is_indexed) and len(columns) > 1 and len(body) > 1
    if not columns or (
        has_named_columns and headings and not _are_like([cell_at(headings, at) for at in columns], len(body))
    ):
        return None
    return [[_Cell(row.line, column, cell_at(row, column)) for column in columns] for row in body]


def _are_like(headings: Sequence[str], rows: int) -> bool:
    """Whether these head a matrix, as towns or `Job 1, Job 2` do, and not quantities such as price and weight."""
    stems = {re.sub(r"(?<![^\W\d])[A-Z]$|\d+$", "", heading) for heading in headings}
    return len(headings) == rows or len(stems) == 1
