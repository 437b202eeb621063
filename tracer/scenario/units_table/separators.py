"""Rows of text that have a cell too many or too few."""

from tracer.errors import InputError
from tracer.files.rows import cell_at
from tracer.scenario.units_table.bodies import Body, Entry
from tracer.scenario.units_table.columns import BOUNDS, LIMITS, NAME, RANGE, ZONES


def check_separators(body: Body, entry: Entry, place: str) -> None:
    """A separator too many or too few shifts every figure after it."""
    table, cells = body.table, entry.row.cells
    if not table.page.is_text:
        return
    if table.is_transposed:
        for column in body.columns:
            if column.name != ZONES and table.lengths[column.at] < entry.row.line:
                raise InputError(
                    f"line {table.lines[column.at]}: {column.name} has fewer figures than there are units. "
                    "Check its separators, or write none for no limit."
                )
        return
    headed = max(column.at for column in (*body.columns, *(each for each in table.columns if each.heading))) + 1
    is_long = bool(cell_at(entry.row, headed)) and len(cells) > len(table.columns)
    # Without both limits, or without zones, a row may well stop early.
    lost = [column for column in table.columns[len(cells) :] if column.name not in ("", NAME, ZONES)]
    is_short = len(lost) == 1 and lost[0].name in BOUNDS and lost[0].name != RANGE
    is_miscounted = table.page.is_pasted and len(cells) < sum(column.name != ZONES for column in table.columns)
    if is_long or is_short or is_miscounted:
        cure = f", or write none for no {'limit' if lost[0].name in LIMITS else lost[0].name}" if is_short else ""
        raise InputError(f"{place} has {len(cells)} cells under {headed} headings. Check its separators{cure}.")
