"""Which rows of a table are units."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from tracer.errors import InputError, excerpt
from tracer.files.rows import Row
from tracer.model.scenario import MAX_UNITS
from tracer.scenario.units_table.cells import has_figures, is_nothing, is_number
from tracer.scenario.units_table.columns import LIMITS, NAME, ZONES
from tracer.scenario.units_table.headings import RANGE
from tracer.scenario.units_table.markup import plain
from tracer.scenario.units_table.naming import BOUNDS, Column
from tracer.scenario.units_table.summaries import is_called_a_summary, may_be_a_summary, sums_up
from tracer.scenario.units_table.tables import COMMENT, Table, cell_at, filled, is_measures, too_many_units
from tracer.scenario.units_table.zones import range_ends

_STATEMENT = re.compile(r"(?i)\W*(?:(?:total|system|power|load) )*(?:demand|load|p_?d|loss(?:es)?|base|lambda|λ|B0+)\b")
_SCALES = re.compile(r"(?i)\W*(?:scale|scaling|multipl\w+|factor|[×x*])(?: factor| by)?\W*")


class Entry(NamedTuple):
    """A unit as it is written."""

    row: Row
    label: str  # from the column of names, if there is one
    tag: str  # what tells it from the others: its label, or else an unused first cell
    more: list[Row]  # that go on with its zones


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
    names = [column for column in table.columns if column.name == NAME]
    first = next((column.at for column in table.columns if any(cell_at(row, column.at) for row in table.rows)), 0)
    has_tags = all(column.at != first for column in body.columns)
    gap: list[Row] = []
    since_summary = 0
    for row in table.rows:
        if len(filled(row)) < 2 and not _goes_on_with_zones(row, body):
            gap.append(row)
            body.others += [row] * bool(filled(row))
            continue
        label = _label(row, names)
        entry = Entry(row, label, label or cell_at(row, first) * has_tags, [])
        if _goes_on_with_zones(row, body):
            body.entries[-1].more.append(row)
        elif _is_summary(entry, body, figures, since_summary):
            body.summaries.append(row)
            since_summary = len(body.entries)
        elif _is_aside(entry, body, figures, bool(gap)):
            body.others.append(row)
            continue
        else:
            _check_is_a_unit(entry, body, gap)
            body.entries.append(entry)
        gap = []
        if len(body.entries) > MAX_UNITS:
            raise too_many_units()
    return body


def _label(row: Row, names: Sequence[Column]) -> str:
    label = cell_at(row, names[-1].at) if names else ""
    return plain(label) if re.fullmatch(r"([*$`]+).{1,80}\1", label) else label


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
    zones = [column for column in read if column.name == ZONES]
    if len(zones) == 1 and zones[0].label.lower() == "zone":  # which may be the area that a unit stands in
        has_ranges = any(range_ends(cell_at(row, zones[0].at)) for row in table.rows)
        return [column for column in read if has_ranges or column.name != ZONES]
    return read


def _goes_on_with_zones(row: Row, body: Body) -> bool:
    zones = {column.at for column in body.columns if column.name == ZONES}
    if not zones or not body.entries or not any(has_figures(cell_at(row, at)) for at in zones):
        return False
    return all(at in zones or cell in ("", body.entries[-1].tag) for at, cell in enumerate(row.cells))


def _is_summary(entry: Entry, body: Body, figures: Sequence[Column], since: int) -> bool:
    words = [plain(excerpt(text)) for text in (filled(entry.row)[0], entry.label)]
    cells = [cell_at(entry.row, column.at) for column in figures]
    if any(map(is_called_a_summary, words)):
        return True
    is_unnamed = not entry.tag and bool(body.entries) and all(each.tag for each in body.entries)
    if not is_unnamed and not any(map(may_be_a_summary, words)):
        return False
    lacks_costs = not any(has_figures(cell) for column, cell in zip(figures, cells, strict=True) if _is_cost(column))
    if lacks_costs and not is_unnamed and any(map(_is_cost, figures)):
        return True
    above = [[cell_at(each.row, column.at) for column in figures] for each in body.entries]
    return any(sums_up(cells, rows, " ".join(words)) for rows in (above, above[since:]))


def _is_cost(column: Column) -> bool:
    return column.name not in BOUNDS


def _is_aside(entry: Entry, body: Body, figures: Sequence[Column], follows_gap: bool) -> bool:
    """A remark, or figures of another kind. A unit with a slip in it is neither, and is refused later."""
    cells = [cell_at(entry.row, column.at) for column in figures]
    numbers, opening = sum(map(has_figures, cells)), filled(entry.row)[0]
    is_whole = numbers == len(cells)
    if re.match(r"# |% |//", opening) or is_measures(entry.row):
        return True
    if not is_whole and (COMMENT.match(opening) or (_STATEMENT.match(opening) and numbers <= 1)):
        return True
    if not any(map(_is_cost, figures)):  # in a table of limits or zones, a unit may have none
        return not entry.tag and not numbers
    is_prose = any(len(cell.split()) > 3 for cell in entry.row.cells)
    if not numbers:
        return is_prose or follows_gap or not all(cells) or all(map(is_nothing, cells))
    return follows_gap and numbers == 1 < len(cells) - 1 and len(filled(entry.row)) <= 3


def _check_is_a_unit(entry: Entry, body: Body, gap: Sequence[Row]) -> None:
    place = body.place(entry.row)
    if _SCALES.fullmatch(entry.tag) or (len(entry.tag) > 0 and _STATEMENT.fullmatch(entry.tag)):
        raise InputError(
            f"{place}: '{excerpt(entry.tag)}' is no unit. Remove it; a scale belongs in a heading, as in 'c (×10^-3)'."
        )
    if not body.entries or not gap:
        return
    tags = [each.tag for each in body.entries]
    is_plant = any(re.search(r"(?i)plant|station|area|bus", "".join(row.cells)) for row in gap)
    if entry.tag and entry.tag == tags[0] and not is_plant:
        raise InputError(
            f"{place}: the units begin again with {excerpt(entry.tag)}, as a second case would. Keep one case in the "
            'file, or give each a worksheet and choose with worksheet = "...".'
        )
    if is_number(entry.tag) and re.match(r"-|0[.,]|.*[eE]-", entry.tag):
        raise InputError(
            f"{place} begins with {excerpt(entry.tag)}, which is no unit's name. Remove these figures from the file; "
            "loss coefficients go under [dispatch.loss]."
        )


def check_separators(body: Body, entry: Entry, place: str) -> None:
    """A separator too many or too few shifts every figure after it."""
    table, cells = body.table, entry.row.cells
    if not table.page.is_text or table.lines:
        return
    headed = max(column.at for column in (*body.columns, *(each for each in table.columns if each.heading))) + 1
    is_long = bool(cell_at(entry.row, headed)) and len(cells) > len(table.columns)
    # Without both limits, or without zones, a row may well stop early.
    lost = [column for column in body.columns if column.at >= len(cells) and column.name != ZONES]
    is_short = len(lost) == 1 and lost[0].name in BOUNDS and lost[0].name != RANGE
    is_miscounted = table.page.is_pasted and len(cells) < sum(column.name != ZONES for column in table.columns)
    if is_long or is_short or is_miscounted:
        cure = f", or write none for no {'limit' if lost[0].name in LIMITS else lost[0].name}" if is_short else ""
        raise InputError(f"{place} has {len(cells)} cells under {headed} headings. Check its separators{cure}.")
