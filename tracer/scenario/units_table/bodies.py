"""Which rows of a table are units."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from tracer.errors import InputError, excerpt
from tracer.files.rows import Row, cell_at, filled
from tracer.model.scenario import MAX_UNITS
from tracer.scenario.units_table.cells import LONGEST_FIGURES, has_figures, is_nothing, is_number
from tracer.scenario.units_table.columns import BOUNDS, NAME, RANGE, ZONES
from tracer.scenario.units_table.markup import plain
from tracer.scenario.units_table.naming import Column
from tracer.scenario.units_table.summaries import is_called_a_summary, may_be_a_summary, sums_up
from tracer.scenario.units_table.tables import COMMENT, Table, is_measures, number_in_name, too_many_units

_STATEMENT = re.compile(
    r"(?i)\W*(?:(?:total|system|power|load) )*(?:demand|load|p_?d|loss(?:es)?|base (?:mva|power)|lambda|λ|B0+)\b"
)
A_CASE = re.compile(r"(?i)\b(?:case|scenario|system|example|problem)(?:\b|\d)")
_A_GROUP = re.compile(r"(?i)plant|station|area|bus|\b(?:coal|lignite|gas|oil|diesel|hydro|nuclear)\b")
_SUMS_BEYOND_CHANCE = 4
_SCALES = re.compile(r"(?i)\W*(?:scale|scaling|multipl\w+|factor|[×x*])(?: factor| by)?\W*")


class Entry(NamedTuple):
    """A unit as it is written."""

    row: Row
    label: str  # from the column of names, if there is one
    tag: str  # what tells it from the others: its label, or else an unused first cell
    more: list[Row]  # that go on with its zones

    @property
    def number(self) -> int | None:
        return number_in_name(self.tag)


@dataclass
class Body:
    table: Table
    columns: list[Column]  # those that are read
    entries: list[Entry] = field(default_factory=list)
    summaries: list[Row] = field(default_factory=list)
    others: list[Row] = field(default_factory=list)

    def place(self, row: Row) -> str:
        return self.table.place(self.table.row_noun, row.line)


def body_of(table: Table) -> Body:
    body = Body(table, _read_columns(table))
    figures = [column for column in body.columns if column.name != ZONES] or body.columns
    names_at, tags_at = _name_places(body)
    gap: list[Row] = []
    since_summary = 0
    last = max((row.line for row in table.rows if any(map(has_figures, row.cells))), default=0)
    for row in (_with_whole_name(each, table) for each in table.rows):
        label, tag = ("" if at is None else cell_at(row, at) for at in (names_at, tags_at))
        entry = Entry(row, label, label or tag, [])
        if _goes_on_with_zones(row, body):
            body.entries[-1].more.append(row)
        elif len(filled(row)) < 2:
            _check_is_no_lost_unit(row, body)
            gap.append(row)
            if filled(row):
                body.others.append(row)
            continue
        elif _is_summary(entry, body, figures, since_summary, last):
            body.summaries.append(row)
            since_summary = len(body.entries)
        elif _is_aside(entry, figures, bool(gap)):
            body.others.append(row)
            continue
        else:
            _check_is_a_unit(entry, body, gap)
            body.entries.append(entry)
        gap = []
        if len(body.entries) > MAX_UNITS:
            raise too_many_units()
    return body


def _name_places(body: Body) -> tuple[int | None, int | None]:
    """Of the column of names, and of the first column if it is not read."""
    table = body.table
    names = [column.at for column in table.columns if column.name == NAME]
    first = next((column.at for column in table.columns if any(cell_at(row, column.at) for row in table.rows)), 0)
    return names[-1] if names else None, first if all(column.at != first for column in body.columns) else None


def _with_whole_name(row: Row, table: Table) -> Row:
    """Where spaces part the cells, they also cut a name such as Sum Creek."""
    spare = len(filled(row)) - len(table.columns)
    if not table.page.is_text or spare <= 0 or table.columns[0].name != NAME:
        return row
    words = row.cells[: spare + 1]
    is_a_name = all(word.isalpha() for word in words) and all(map(is_number, filled(row)[spare + 1 :]))
    return Row(row.line, [" ".join(words), *row.cells[spare + 1 :]]) if is_a_name else row


def _check_is_no_lost_unit(row: Row, body: Body) -> None:
    """A line that is all one cell, and yet holds a unit's figures, has other separators than the rest."""
    pieces = re.split(r"[\s;,|]+", excerpt("".join(row.cells), LONGEST_FIGURES))
    figures = sum(map(is_number, pieces))
    if figures >= max(len(body.columns), len(pieces) - 1, 3):
        raise InputError(f"{body.place(row)} has all its figures in one cell. Part them as the headings are parted.")


def _read_columns(table: Table) -> list[Column]:
    """A heading of ranges also covers the columns without a heading that follow it."""
    width = max(len(row.cells) for row in table.rows)
    unheaded = [Column(at, "", "", None) for at in range(len(table.columns), width)]
    read: list[Column] = []
    for column in (*table.columns, *unheaded):
        cells = [cell_at(row, column.at) for row in table.rows]
        follows_ranges = bool(read) and read[-1].at == column.at - 1 and read[-1].name in (RANGE, ZONES)
        if not column.heading and follows_ranges and any(map(has_figures, cells)):
            read.append(read[-1]._replace(at=column.at))
        elif column.name not in ("", NAME):
            read.append(column)
    return read


def _goes_on_with_zones(row: Row, body: Body) -> bool:
    zones = {column.at for column in body.columns if column.name == ZONES}
    if not zones or not body.entries or not any(has_figures(cell_at(row, at)) for at in zones):
        return False
    return all(at in zones or cell in ("", body.entries[-1].tag) for at, cell in enumerate(row.cells))


def _is_summary(entry: Entry, body: Body, figures: Sequence[Column], since: int, last: int) -> bool:
    words = [plain(excerpt(text)) for text in (filled(entry.row)[0], entry.label)]
    cells = [cell_at(entry.row, column.at) for column in figures]
    if any(map(is_called_a_summary, words)):
        return True
    is_unnamed = not entry.tag and bool(body.entries) and all(each.tag for each in body.entries)
    # Whatever its language, the last row is a total if enough of its figures are sums to rule out chance.
    is_counted = re.search(r"\d|^[A-Z]$", entry.tag)
    may_close = entry.row.line == last and len(cells) >= _SUMS_BEYOND_CHANCE and not is_counted
    is_suspect = any(map(may_be_a_summary, words))
    if not (is_unnamed or is_suspect or may_close):
        return False
    lacks_costs = not any(has_figures(cell) for column, cell in zip(figures, cells, strict=True) if _is_cost(column))
    if lacks_costs and is_suspect and any(map(_is_cost, figures)):
        return True
    above = [[cell_at(each.row, column.at) for column in figures] for each in body.entries]
    return any(sums_up(cells, rows, plain(excerpt(entry.tag))) for rows in (above, above[since:]))


def _is_cost(column: Column) -> bool:
    return column.name not in BOUNDS


def _is_aside(entry: Entry, figures: Sequence[Column], follows_gap: bool) -> bool:
    """A remark, or figures of another kind. A unit with a slip in it is neither, and is refused later."""
    cells = [cell_at(entry.row, column.at) for column in figures]
    numbers, opening = sum(map(has_figures, cells)), filled(entry.row)[0]
    if re.match(r"# |% |//", opening) or is_measures(entry.row):
        return True
    if (COMMENT.match(opening) and 2 * numbers <= len(cells)) or (_STATEMENT.match(opening) and numbers <= 1):
        return True
    if not any(map(_is_cost, figures)):  # in a table of limits or zones, a unit may have none
        return not entry.tag and not numbers
    is_prose = any(len(cell.split()) > 3 for cell in entry.row.cells)
    if not numbers:
        return is_prose or follows_gap or not all(cells) or all(map(is_nothing, cells))
    return follows_gap and numbers == 1 < len(cells) - 1 and not re.search(r"\d", entry.tag)


def names_a_group(titles: Sequence[Row]) -> bool:
    """A plant or a kind of fuel, whose units may be numbered from 1 again."""
    text = " ".join(cell for row in titles for cell in row.cells)
    return bool(_A_GROUP.search(text)) and not A_CASE.search(text)


def _check_is_a_unit(entry: Entry, body: Body, gap: Sequence[Row]) -> None:
    place = body.place(entry.row)
    figures = [cell for cell in entry.row.cells if is_number(cell)]
    # X may well be a unit's name, but no unit's figures are all powers of ten.
    if _SCALES.fullmatch(entry.tag) and all(re.match(r"[0.,]*1[0.,]*(?!\d|[.,])", cell) for cell in figures):
        raise InputError(
            f"{place}: '{excerpt(entry.tag)}' is no unit. Remove it; a scale belongs in a heading, as in 'c (×10^-3)'."
        )
    if not body.entries or not gap:
        return
    if entry.tag and entry.tag == body.entries[0].tag and not names_a_group(gap):
        raise InputError(
            f"{place}: the units begin again with {excerpt(entry.tag)}, as a second case would. Keep one case in the "
            'file, or give each a worksheet and choose with worksheet = "...".'
        )
    if is_number(entry.tag) and re.match(r"-|0[.,]|.*[eE]-", entry.tag):
        raise InputError(
            f"{place} begins with {excerpt(entry.tag)}, which is no unit's name. Remove these figures from the file; "
            "loss coefficients go under [dispatch.loss]."
        )
