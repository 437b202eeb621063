"""Bring each table to one shape: one thing to a row, one string to a cell, and nothing beside it."""

import re
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from tracer.errors import InputError
from tracer.files.rows import MAX_CELLS
from tracer.notation.written import is_one_string
from tracer.sheets.figures import Cell, Figure, Kind, Lexicon
from tracer.sheets.passages import Passage, Row, is_ellipsis, spelled_out

MAX_TABLE_ROWS = 5_000
MAX_TABLE_COLUMNS = 300
_SHORTEST_SURE_STRING = 4  # 1, 10 and 100 are ordinary numbers


def shaped(table: Passage, lexicon: Lexicon, is_value: Callable[[str], bool]) -> Iterator[Passage]:
    written = [row for row in table.rows if not _is_decoration(row)]
    body = [row for row in written if not is_ellipsis([cell.text for cell in row])]
    body = body if table.headings else _with_rows_joined(body, lexicon)
    grid = ([[Cell(text, table.line) for text in table.headings]] if table.headings else []) + body
    width = max(map(len, grid), default=0)
    if len(grid) * width > MAX_CELLS:
        raise InputError(f"line {table.line}: this table passes the limit of {MAX_CELLS:,} cells. Split it.")
    grid = [row + [Cell("", row[0].line) for _ in range(width - len(row))] for row in grid]

    def is_string(cell: Cell) -> bool:
        return is_one_string(cell.plain, lexicon.find_strings)

    def runs_across(rows: list[Row], has_headings: bool) -> bool:
        return _runs_across(rows, has_headings, lexicon, is_string, is_value)

    for part, has_headings in _parts(grid, table.resumed_at, bool(table.headings), is_string, runs_across):
        if runs_across(part, has_headings):
            part, has_headings = [list(column) for column in zip(*part, strict=True)], True
        if len(part) > MAX_TABLE_ROWS or len(part[0]) > MAX_TABLE_COLUMNS:
            raise InputError(
                f"line {table.line}: this table passes the limit of {MAX_TABLE_ROWS:,} rows and "
                f"{MAX_TABLE_COLUMNS} columns. Check a part of it."
            )
        if not (has_headings and any(lexicon.rules_out_strings(cell.text) for cell in part[0])):
            _join_split_strings(part, has_headings, lexicon, is_string)
        headings = [cell.text for cell in part[0]] if has_headings else []
        if rows := part[has_headings:]:
            for row in rows:
                for at, cell in enumerate(row):
                    cell.column, cell.heading = at, headings[at] if headings else ""
            yield replace(table, rows=rows, headings=headings, line=part[0][0].line, is_elided=len(body) < len(written))


def _with_rows_joined(rows: list[Row], lexicon: Lexicon) -> list[Row]:
    """Rows like `Parent 1, B, K, N` may stand among others, such as `Cuts, 3, 6`."""
    strings = [
        lexicon.names_a_string(row[0].text) and spelled_out([cell.plain for cell in row[1:] if cell.text], lexicon)
        for row in rows
    ]
    return [[row[0], Cell(string, row[0].line)] if string else row for row, string in zip(rows, strings, strict=True)]


def _is_decoration(row: Row) -> bool:
    """A row of nothing but dashes, or the fence of a block of code."""
    return bool(re.fullmatch(r"[-–—]+|`{3,}|~{3,}", "".join(cell.text for cell in row)))


def _shortened_strings(cells: Sequence[Cell], lexicon: Lexicon) -> list[Cell]:
    """Those of a row or column, whole or not, if it holds strings that a spreadsheet took for numbers."""
    with_digits = [cell for cell in cells if re.search(r"\d", cell.text)]
    found = [cell for cell in with_digits if lexicon.restore(cell.text)]
    longest = max((len(cell.text) for cell in found), default=0)
    is_long = longest >= max(sum(lexicon.widths) - 1, _SHORTEST_SURE_STRING)
    return found if is_long and len(found) > max(1, 0.7 * len(with_digits)) else []


def restore_strings(table: Passage, lexicon: Lexicon) -> None:
    """Once its cells have their figures."""
    for column in zip(*table.rows, strict=True):
        for cell in _shortened_strings(column, lexicon):
            first = cell.figures[0]
            cell.figures = [
                Figure(Kind.STRING, cell, 0, len(cell.text), first.numbers, lexicon.restore(cell.text) or "")
            ]


def _parts(
    grid: list[Row],
    resumed_at: Collection[int],
    has_headings: bool,
    is_string: Callable[[Cell], bool],
    runs_across: Callable[[list[Row], bool], bool],
) -> Iterator[tuple[list[Row], bool]]:
    """Each with whether it has headings. Under a table that runs down, after a gap, may stand one that runs across."""
    gaps = [at for at in range(2, len(grid) - 1) if grid[at][0].line in resumed_at][-1:]
    for at in gaps if not runs_across(grid, has_headings) else ():
        (below, *_) = _side_by_side(grid[at:], is_string)
        if runs_across(below, False):
            yield from _parts(grid[:at], resumed_at, has_headings, is_string, runs_across)
            yield below, False
            return
    yield from ((part, has_headings) for part in _side_by_side(grid, is_string))


def _side_by_side(grid: list[Row], is_string: Callable[[Cell], bool]) -> list[list[Row]]:
    """Drop empty columns. One that parts two tables of strings is a border."""
    used = [any(row[at].text for row in grid) for at in range(len(grid[0]) if grid else 0)]
    runs = [list(run) for is_used, run in groupby(range(len(used)), used.__getitem__) if is_used]
    if not all(len(run) > 1 and any(is_string(row[at]) for row in grid for at in run) for run in runs):
        runs = [[at for run in runs for at in run]]
    parts = [[[row[at] for at in run] for row in grid] for run in runs]
    return [[row for row in part if any(cell.text for cell in row)] for part in parts]


def _runs_across(
    grid: list[Row],
    has_headings: bool,
    lexicon: Lexicon,
    is_string: Callable[[Cell], bool],
    is_value: Callable[[str], bool],
) -> bool:
    """Whether each row holds one quantity, and each column one thing."""
    body = grid[has_headings:]
    if has_headings and len(grid[0]) > 2 and lexicon.are_gene_names([row[0].text for row in body]):
        return True
    if _has_a_string_to_each_row(grid, has_headings, lexicon):
        return False
    if len(grid) < 2 or len(grid[0]) < 3 or any(is_value(row[0].text) for row in body):
        return False
    strings = [max(sum(map(is_string, row[1:])), len(_shortened_strings(row[1:], lexicon))) for row in body]
    full = sum(count > max(1, len(grid[0]) / 2 - 1) for count in strings)
    has_names_on_top = all(re.fullmatch(r"\D{0,12}\d+'*|[A-Z]|", cell.text) for cell in grid[0][1:-1])
    starts_alike = len({re.sub(r"[\d']", "", row[0].text) for row in body}) == 1 or len(body[0][0].text) == 1
    if any(strings):
        are_all_across = full == len(body) - strings.count(0)
        names_differ = len({cell.text[:1] for cell in grid[0][1:-1] if len(cell.text) > 1}) > 1
        has_other_rows = strings.count(0) >= full or (has_names_on_top and not names_differ and len(grid[0]) > 3)
        return are_all_across and has_other_rows and not (starts_alike and len(body) > 1 and full == len(body))
    if not has_headings and _has_a_style_to_each_row(body):
        return True
    are_letters_on_top = (
        has_headings and all(re.fullmatch("[A-Z]'*", cell.text) for cell in grid[0][1:-1]) and len(grid[0]) > 3
    )
    are_things_on_top = are_letters_on_top or (has_headings and has_names_on_top and not grid[0][0].text)
    quantities = len(body) if are_things_on_top else sum(lexicon.is_quantity(row[0].text) for row in body)
    is_open_on_top = has_names_on_top or not has_headings
    return is_open_on_top and quantities > len(body) / 2 and not (starts_alike and len(body) > 2) and _is_even(body)


def _has_a_string_to_each_row(grid: list[Row], has_headings: bool, lexicon: Lexicon) -> bool:
    """As in `Parent 1, 2, 9, 4, 1`: a word for a string, and then a cell for each of its genes."""
    body, length = grid[has_headings:], sum(lexicon.widths)
    is_each_named = sum(lexicon.names_a_string(row[0].text) for row in body) > len(body) / 2
    is_as_wide = len(grid[0]) == length + 1 > 2
    return is_each_named and is_as_wide and bool(lexicon.join_cells([[c.plain for c in row[1:]] for row in body], None))


def _has_a_style_to_each_row(rows: list[Row]) -> bool:
    """Whether the figures of a row are written alike, as all 0.00 or all 0, and unlike those of some other row."""
    styles = [{re.sub(r"^-?\d+", "", re.sub(r"\d", "0", cell.text)) for cell in row[1:]} for row in rows]
    return len(rows) < len(rows[0]) - 1 and all(len(each) == 1 for each in styles) and styles[0] != styles[-1]


def _is_even(rows: list[Row]) -> bool:
    return len({sum(bool(cell.text) for cell in row[1:-1]) for row in rows}) == 1


def _join_split_strings(
    grid: list[Row], has_headings: bool, lexicon: Lexicon, is_string: Callable[[Cell], bool]
) -> None:
    """A string typed one gene to a cell, or one variable to a cell, becomes one column."""
    body, length = grid[has_headings:], sum(lexicon.widths)
    if not body or any(is_string(cell) and len(cell.text) >= length > 1 for row in body for cell in row):
        return
    is_each_named = _has_a_string_to_each_row(grid, has_headings, lexicon)
    for count in dict.fromkeys((len(lexicon.widths), length)):
        at = 0
        while 1 < count <= len(grid[0]) - at:
            headings = [cell.text for cell in grid[0][at : at + count]] if has_headings else []
            texts = [[cell.plain for cell in row[at : at + count]] for row in body]
            is_vouched_for = is_each_named and at == 1 and count == length
            if joined := lexicon.join_cells(texts, None if is_vouched_for else headings):
                names = " ".join(filter(None, headings))
                for row, text in zip(grid, [names] * has_headings + joined, strict=True):
                    row[at : at + count] = [Cell(text, row[at].line)]
            at += 1
