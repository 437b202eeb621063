"""Which of a file's tables hold the units."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from tracer.errors import InputError, excerpt
from tracer.model.scenario import MAX_UNITS
from tracer.scenario.units_table.bodies import Body, Entry, body_of
from tracer.scenario.units_table.columns import LIMITS, NAME
from tracer.scenario.units_table.headings import Fit, Vocabulary
from tracer.scenario.units_table.hints import listing
from tracer.scenario.units_table.naming import BOUNDS, names_of
from tracer.scenario.units_table.tables import Table, filled, too_many_units

_GOES_ON = re.compile(r"(?i)\bcont(?:inued|inuation|'?d|\b)|\bpage\b")
_A_CASE = re.compile(r"(?i)\b(?:case|scenario|system|example|problem)\b")


class Choice(NamedTuple):
    main: list[Body]  # the pieces of one table
    further: list[Body]  # with other columns for the same units


def best_table(tables: Sequence[Table], vocabulary: Vocabulary) -> Table | None:
    def merit(table: Table) -> tuple[bool, int, bool, bool]:
        serves = bool(table.claimed) and vocabulary.serves(names_of(table.columns, vocabulary))
        has_names = any(column.name == NAME for column in table.columns)
        return serves, len(table.claimed - set(BOUNDS)), bool(table.claimed), has_names

    return max((table for table in tables if table.columns), key=merit, default=None)


def choose(tables: Sequence[Table], best: Table) -> Choice:
    costs = best.claimed - set(BOUNDS)
    pieces = [table for table in tables if table is best or (costs and costs <= table.claimed)]
    if len(sheets := list(dict.fromkeys(table.page.title for table in pieces))) > 1:
        quoted = [f"'{excerpt(title)}'" for title in sheets]
        raise InputError(
            f"the worksheets {listing(quoted)} each hold units. Choose one under [dispatch], as in "
            f'worksheet = "{excerpt(sheets[0])}".'
        )
    main: list[Body] = []
    for table in pieces:
        body = body_of(table)
        if main and body.entries and not _goes_on(main, body):
            raise _two_tables(main[0].table, table)
        main.append(body)
        if sum(len(each.entries) for each in main) > MAX_UNITS:
            raise too_many_units()
    further = [body_of(table) for table in tables if _adds_to(best, table)]
    return Choice(main, further)


def _adds_to(best: Table, table: Table) -> bool:
    close = {column.name for column in table.columns if column.claim and column.claim.fit < Fit.CASE}
    repeats_only_limits = table.claimed & best.claimed <= set(LIMITS)
    return NAME in close and bool(close - {NAME} - best.claimed) and repeats_only_limits


def number_of(entry: Entry) -> int | None:
    """The 3 of `3`, `G3` and `Unit 3`."""
    found = re.fullmatch(r"\D*(\d{1,6})(?:\.0)?", entry.tag)
    return int(found[1]) if found else None


def _goes_on(before: Sequence[Body], body: Body) -> bool:
    """Whether a table only continues the one before it, under repeated headings."""
    earlier = [entry for each in before for entry in each.entries]
    first, table = before[0].table, body.table
    if table.claimed != first.claimed or {entry.tag for entry in earlier} & {entry.tag for entry in body.entries} - {
        ""
    }:
        return False
    seen = [filled(row) for row in first.titles]
    titles = " ".join(cell for row in table.titles if filled(row) not in seen for cell in row.cells).strip()
    last = number_of(earlier[-1]) if earlier else None
    if _GOES_ON.search(titles) or (last is not None and number_of(body.entries[0]) == last + 1):
        return True
    if not body.entries[0].tag:
        return not table.follows_gap
    return not _A_CASE.search(titles) and not re.search(r"(?i)\btable\b", titles)


def _two_tables(first: Table, second: Table) -> InputError:
    def named(table: Table) -> str:
        titles = [filled(row)[0] for row in table.titles if filled(row)]
        return f"line {table.line}" + (f" ('{excerpt(titles[-1], 40)}')" if titles else "")

    where = f"side by side at {named(first)}" if first.line == second.line else f"at {named(first)} and {named(second)}"
    sheet = f"worksheet '{excerpt(first.page.title)}': " * bool(first.page.title)
    return InputError(
        f"{sheet}two tables hold units, {where}. Keep one in the file, or give each a worksheet and choose with "
        'worksheet = "...". If they are one table, give them the same headings and number their units straight on.'
    )
