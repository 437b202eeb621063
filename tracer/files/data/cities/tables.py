"""Pick the table of cities out of a file's titles, notes and worksheets, and read its figures."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from statistics import median
from typing import NamedTuple

from tracer.errors import InputError, excerpt
from tracer.files.data.cities.names import key, listed
from tracer.files.data.cities.rows import has_figure, is_blank, is_word
from tracer.files.data.figures import looks_grouped, own_mark, without_unit
from tracer.files.data.layouts import EQUALS
from tracer.files.data.tables import is_total
from tracer.files.numbers import decimal_mark, required_number
from tracer.files.rows import Row, by_worksheet, filled

LEG_SIGN = re.compile(r"\s*(?:<?-+>|[→↔–—]|\bto\b|-)\s*")  # between the cities of A-B
_HALFWAY_TO_A_THOUSAND = 1000**0.5  # as a factor


class Cell(NamedTuple):
    line: int
    column: str  # as a message names it
    text: str


class Found(NamedTuple):
    """Distances or points in the file's own order."""

    labels: list[str] | None
    numbers: list[list[float]]
    unused: list[str]


class Table(NamedTuple):
    sheet: str
    above: list[Row]  # the lines without figures since the table before: titles and headings
    body: list[Row]
    below: list[Row]  # likewise, up to the next table


def numbers_of(cells: Sequence[Cell]) -> list[float]:
    """Read together, since a table has one unit and one decimal mark. Each spelling is read once."""
    firsts = list({cell.text: cell for cell in reversed(cells)}.values())[::-1]
    texts = without_unit([cell.text for cell in firsts])
    mark = decimal_mark(text for text in texts if not text.isdigit()) or own_mark(texts)
    mark = mark or ("." if _are_thousands(texts, ",") else None)
    points_are_doubtful = not mark and looks_grouped(texts, ".")
    may_be_thousands = not mark and _are_thousands(texts, ".")
    numbers = {}
    for cell, text in zip(firsts, texts, strict=True):
        if points_are_doubtful and "." in text:
            raise InputError(f"line {cell.line}: '{text}' can be read two ways. Drop its point or its last 0.")
        if may_be_thousands and "." in text:
            raise InputError(
                f"line {cell.line}: '{text}' can be read two ways. Drop its point, or add a fourth decimal."
            )
        numbers[cell.text] = required_number(text, mark, f"line {cell.line}", excerpt(cell.column))
    return [numbers[cell.text] for cell in cells]


def _are_thousands(texts: Sequence[str], sign: str) -> bool:
    """Like 1,971 beside 983: all are whole if the sign groups digits, and then also closer in size than if not."""
    sizes = [text.lstrip("-−") for text in texts]
    plain = [int(text) for text in sizes if re.fullmatch("[0-9]{1,3}", text)]
    grouped = [int(text.replace(sign, "")) for text in sizes if re.fullmatch(rf"[1-9]\d?\d?[{sign}]\d{{3}}", text)]
    if not plain or not grouped or len(plain) + len(grouped) < len(texts):
        return False
    return median(grouped) < max(plain) * _HALFWAY_TO_A_THOUSAND


def pick_table(rows: Sequence[Row], name: str, usual_title: str, size: int) -> tuple[Table, list[str]]:
    """The table of `size` cities, and the places of all other figures. `usual_title` is a pattern."""
    tables = [table for sheet, page in by_worksheet(rows) for table in _tables(sheet, page) if _count(table.body)]
    if not tables:
        raise InputError("no cell holds a number. Put one number in each cell.")
    likely = [table for table in tables if key(table.sheet) == key(name)] or tables
    likely = [table for table in likely if _count(table.body) >= size] or [max(likely, key=lambda t: _count(t.body))]
    likely = [table for table in likely if _kind(table.body[0]) != "remark"] or likely
    for title in (f"^{re.escape(key(name))}$", usual_title):
        likely = [table for table in likely if any(re.search(title, each) for each in _titles(table))] or likely
    chosen, *rivals = likely
    if rivals:
        places = listed([_place(table, table.sheet != "") for table in likely])
        raise InputError(f"it has more than one table ({places}). Keep one, or give it the title {name}.")
    others = (_place(table, table.sheet != chosen.sheet) for table in tables if table is not chosen)
    return chosen, list(dict.fromkeys(others))


def _count(rows: Sequence[Row]) -> int:
    return sum(has_figure(text) for row in rows for text in row.cells if text)


def _titles(table: Table) -> list[str]:
    corners = [filled(row)[0] for row in table.above[-1:]]
    return [key(text) for text in (table.sheet, *(" ".join(row.cells) for row in table.above[-2:]), *corners)]


def _place(table: Table, by_sheet: bool) -> str:
    first, last = table.body[0].line, table.body[-1].line
    lines = f"line {first}" if first == last else f"lines {first} to {last}"
    return f"worksheet '{excerpt(table.sheet)}'" if by_sheet else lines


def _tables(sheet: str, page: Sequence[Row]) -> Iterator[Table]:
    """Each run of lines with figures. A blank line does not end one, but a line of words does."""
    kinds = [_kind(row) for row in page]
    for at in range(1, len(page) - 1):
        # A row that has lost its figures stays in its table, to be refused there by its line.
        if kinds[at - 1 : at + 2] == ["figures", "words", "figures"] and _is_like(page[at], page[at - 1]):
            kinds[at] = "figures"
    kept = [(kind, row) for kind, row in zip(kinds, page, strict=True) if row.cells]
    runs = [(kind, [row for _, row in run]) for kind, run in groupby(kept, lambda each: each[0])]
    words: list[Row] = []
    for at, (kind, run) in enumerate(runs):
        if kind == "words":
            words += run
        elif kind == "remark":
            yield from (Table(sheet, [], [row], []) for row in run)
        else:
            if any(is_word(row.cells[0]) for row in run):  # among named rows, one of mere dashes is no city's
                run = [row for row in run if not all(map(is_blank, row.cells))]
            if _opens_with_a_count(run) and not _is_under_headings(run, words):
                yield Table(sheet, [], [run.pop(0)], [])
            below = [row for kind, rows in runs[at + 1 : at + 2] if kind == "words" for row in rows]
            yield Table(sheet, words, run, below)
            words = []


def _is_like(row: Row, before: Row) -> bool:
    """Not so the headings under a title that has a number in it."""
    return 1 < len(row.cells) <= len(before.cells) and bool(row.cells[0]) and not has_figure(before.cells[1])


def _kind(row: Row) -> str:
    if not any(map(has_figure, row.cells)):
        is_tip = bool(row.cells) and all(map(is_blank, row.cells))  # of a triangle with dashes on its diagonal
        return "figures" if is_tip else "words"
    is_statement = EQUALS in row.cells and not LEG_SIGN.search(row.cells[0])
    is_comment = row.cells[0].startswith(("# ", "//", "%")) or (row.cells[0] == "#" and is_prose(row))
    return "remark" if is_statement or is_comment or is_total(row) else "figures"


def is_prose(row: Row) -> bool:
    """Told from a row of names by its small letters."""
    return sum(text.isalpha() and text.islower() and len(text) > 1 for text in row.cells[1:]) > 1


def _is_under_headings(run: Sequence[Row], above: Sequence[Row]) -> bool:
    """Then a first row with one figure is a city that has lost the others, to be refused by its line."""
    if not above or above[-1].line + 1 != run[0].line or is_prose(above[-1]):
        return False
    return 1 < len(run[0].cells) <= len(above[-1].cells) == len(run[1].cells)


def _opens_with_a_count(run: Sequence[Row]) -> bool:
    """Like `5` or `Distances for 5 cities`, but not the tip of a triangle, whose rows go on growing."""
    if len(run) < 3 or "" in run[0].cells[len(run[1].cells) :]:  # headings, with a note to their right
        return False
    return _count(run[:1]) == 1 and _count(run[1:2]) >= max(2, _count(run[-1:]))
