"""A file as pages of cells: its worksheets, or its one text."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import groupby
from typing import NamedTuple

from tracer.errors import InputError, excerpt, suggest
from tracer.files.aligned import split_aligned
from tracer.files.numbers import readings
from tracer.files.rows import (
    MAX_CELLS,
    Row,
    aligned_rows,
    by_worksheet,
    check_limits,
    delimited_rows,
    has_latex_table,
    laid_out_rows,
    single_spaced,
    text_lines,
)
from tracer.files.text import table_text
from tracer.files.workbook import Worksheet, workbook_rows, worksheets
from tracer.model.scenario import MAX_UNITS
from tracer.scenario.units_table.markup import spelled_out
from tracer.scenario.units_table.pasted import pasted_rows

_Cut = Callable[[list[str]], list[tuple[int, list[str]]]]

MOST_HEADING_ROWS = 3  # a group, a name and a unit of measure
_MOST_LINES = 12 * MAX_UNITS  # room for a year of hourly demand below the units


class Page(NamedTuple):
    title: str  # of its worksheet, in a workbook that has several
    rows: list[Row]  # which keep the empty cells at their ends
    is_text: bool  # so a lost or stray separator can shift its cells
    is_pasted: bool = False  # so only counting ties a figure to its heading

    def named(self, after: str) -> str:
        """To open a message with, where a workbook has several worksheets."""
        return f"worksheet '{excerpt(self.title)}'{after}" if self.title else ""


def workbook_pages(data: bytes, chosen: str | None) -> tuple[list[Page], list[str]]:
    """The pages to search, and the names of all worksheets."""
    sheets = worksheets(data)
    titles = [sheet.title for sheet in sheets]
    only = None if chosen is None else _title_of(chosen, titles)
    wanted = [sheet for sheet in sheets if (sheet.title == only if only else sheet.is_visible)]
    rows = _tidy(workbook_rows(data, as_shown=False, only=only))
    found = dict(by_worksheet(rows, single_spaced(wanted[0].title) if wanted else ""))
    pages = [
        Page(sheet.title if len(sheets) > 1 else "", _unmerged(found.get(single_spaced(sheet.title), []), sheet), False)
        for sheet in wanted
    ]
    return pages, titles


def _title_of(chosen: str, titles: Sequence[str]) -> str:
    for title in sorted(titles, key=lambda title: title != chosen):
        if title.strip().casefold() == chosen.strip().casefold():
            return title
    raise InputError(f"no worksheet is called '{excerpt(chosen)}'. {suggest(chosen, titles)}")


def _unmerged(rows: list[Row], sheet: Worksheet) -> list[Row]:
    """A figure that is merged over several units belongs to each, where an empty cell would mean no limit."""
    by_line = dict(rows)
    shared: dict[int, dict[int, str]] = {}
    room = MAX_CELLS
    for left, top, right, bottom in sheet.merged:
        text = "".join(by_line.get(top, [])[left - 1 : left])
        if not re.match(r"\W{0,2}\d", text):
            continue
        room -= (right - left + 1) * (bottom - top + 1)
        if room < 0:
            raise InputError(f"its merged figures cover more than the limit of {MAX_CELLS:,} cells. Unmerge them.")
        for line in range(top, bottom + 1):
            columns = range(left - 1, right if readings(text) else left)
            shared.setdefault(line, {}).update(dict.fromkeys(columns, text))
    return [Row(line, _with_shared(cells, shared.get(line, {}))) for line, cells in rows]


def _with_shared(cells: list[str], shared: dict[int, str]) -> list[str]:
    own = [column for column, text in enumerate(cells) if text]
    # As where a unit's second zone has a row to itself, and all else is merged.
    goes_on_from_above = bool(own) and len(shared) > len(own) and min(shared) < own[0]
    if not own or not shared or goes_on_from_above:
        return cells
    padded = cells + [""] * (max(shared) + 1 - len(cells))
    return [text or shared.get(column, "") for column, text in enumerate(padded)]


def text_pages(data: bytes) -> Iterator[Page]:
    """The one page of a text, cut into cells in each way that may be meant, the likeliest first."""
    lines = text_lines(table_text(data))
    if (count := sum(map(bool, lines))) > _MOST_LINES:
        raise InputError(f"{count:,} lines are too many for the limit of {MAX_UNITS:,} units. Keep only the units.")
    if has_latex_table(lines):
        lines = list(map(spelled_out, lines))
    delimited: list[_Cut] = [partial(delimited_rows, delimiter=mark) for mark in "\t;,"]
    for cut in [laid_out_rows, *delimited, aligned_rows]:
        rows = _tidy([(number, _as_written(cells, lines[number - 1])) for number, cells in cut(lines)])
        yield Page("", _with_upper_headings(rows, lines), is_text=True)
    yield Page("", _tidy(pasted_rows(lines)), is_text=True, is_pasted=True)


def _tidy(found: list[tuple[int, list[str]]]) -> list[Row]:
    rows = [Row(line, list(map(single_spaced, cells))) for line, cells in found]
    check_limits((line, list(filter(None, cells))) for line, cells in rows)
    return rows


def _as_written(cells: list[str], line: str) -> list[str]:
    """Single spaces cannot mark an empty cell, so one that the layout supposed would hide a lost figure."""
    return line.split() if list(filter(None, cells)) == line.strip().split(" ") != [line] else _rejoined(cells, line)


def _rejoined(cells: list[str], line: str) -> list[str]:
    """A zone such as [210, 240] is one cell, even if no quotation marks keep its comma from the separators."""
    if "[" not in line and "(" not in line:
        return cells
    joined: list[str] = []
    depth = 0
    for cell in cells:
        is_numeric = bool(re.fullmatch(r"[-\d\s.,;\[\]()]+", cell))
        if depth > 0 and is_numeric:
            joined[-1] += f", {cell}"
        else:
            joined.append(cell)
            depth = 0
        depth += is_numeric * (sum(map(cell.count, "[(")) - sum(map(cell.count, "])")))
    return joined


def _with_upper_headings(rows: list[Row], lines: list[str]) -> list[Row]:
    """Aligned text comes with only the line next above its figures cut into columns."""

    def is_spaced(row: Row) -> bool:
        return len(row.cells) > 1 and " ".join(row.cells).split() == lines[row.line - 1].split()

    rows = list(rows)
    is_figures = [is_spaced(row) and any(map(readings, row.cells)) for row in rows]
    for is_block, group in groupby(range(len(rows)), is_figures.__getitem__):
        block = list(group)
        for at in range(max(block[0] - MOST_HEADING_ROWS, 0), block[0]) if is_block else ():
            line = lines[rows[at].line - 1]
            stands_over_columns = re.search(r"\S {2,}\S|^ {4}", line) or len(line.split()) == len(rows[block[0]].cells)
            if len(rows[at].cells) == 1 and stands_over_columns:
                cells = split_aligned([line, *(lines[rows[below].line - 1] for below in block)])[0]
                rows[at] = Row(rows[at].line, list(map(single_spaced, cells)))
    return rows
