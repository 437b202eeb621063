"""Which of a file's tables hold the units."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from tracer.errors import InputError, excerpt
from tracer.files.rows import Row, filled, margin
from tracer.model.scenario import MAX_UNITS
from tracer.scenario.units_table.bodies import A_CASE, Body, body_of, names_a_group
from tracer.scenario.units_table.columns import BOUNDS, LIMITS, NAME
from tracer.scenario.units_table.headings import Fit, Vocabulary
from tracer.scenario.units_table.naming import names_of
from tracer.scenario.units_table.tables import Table, counts_on, too_many_units

_GOES_ON = re.compile(r"(?i)\bcont(?:inued|inuation|'?d|\b)|\bpage\b")


class Choice(NamedTuple):
    main: list[Body]  # the pieces of one table
    further: list[Body]  # with other columns for the same units

    @property
    def bodies(self) -> list[Body]:
        return [*self.main, *self.further]


def best_table(tables: Sequence[Table], vocabulary: Vocabulary) -> Table | None:
    def merit(table: Table) -> tuple[bool, int, bool, bool]:
        serves = bool(table.claimed) and vocabulary.serves(names_of(table.columns, vocabulary))
        has_names = any(column.name == NAME for column in table.columns)
        return serves, len(table.claimed - set(BOUNDS)), bool(table.claimed), has_names

    return max((table for table in tables if table.columns), key=merit, default=None)


def choose(tables: Sequence[Table], best: Table) -> Choice:
    costs = best.claimed - set(BOUNDS)
    main: list[Body] = []
    for table in tables:
        if table is best or (costs and costs <= table.claimed):
            body = body_of(table)
            if main and body.entries and not _goes_on(main, body):
                raise _two_tables(main[0].table, table)
        elif main and (headed := _under_headings_of(main, table)):
            body = body_of(headed)
        else:
            continue
        main.append(body)
        if sum(len(each.entries) for each in main) > MAX_UNITS:
            raise too_many_units()
    further = [body_of(table) for table in tables if _adds_to(best, table)]
    return Choice(main, further)


def _under_headings_of(before: Sequence[Body], table: Table) -> Table | None:
    """A worksheet of bare rows that go on with the units of the one before."""
    last = before[-1]
    if table.columns or table.page is last.table.page or last.table.is_transposed or not last.entries:
        return None
    above, first = last.entries[-1], table.rows[0]
    name = filled(first)[0]
    is_new_word = not re.search(r"\d", above.tag + name) and name not in _tags(before)
    if not above.tag or len(filled(first)) != len(filled(above.row)):
        return None
    if not (is_new_word or counts_on(above.row, first)):
        return None
    indent = [""] * margin(above.row)
    rows = [Row(row.line, indent + row.cells[margin(first) :]) for row in table.rows]
    return replace(table, columns=last.table.columns, rows=rows, is_numbered=last.table.is_numbered)


def _tags(bodies: Sequence[Body]) -> set[str]:
    return {entry.tag for body in bodies for entry in body.entries}


def _adds_to(best: Table, table: Table) -> bool:
    close = {column.name for column in table.columns if column.claim and column.claim.fit < Fit.CASE}
    repeats_only_limits = table.claimed & best.claimed <= set(LIMITS)
    return NAME in close and bool(close - {NAME} - best.claimed) and repeats_only_limits


def _goes_on(before: Sequence[Body], body: Body) -> bool:
    """Whether a table only continues the one before it, under repeated headings."""
    first, table = before[0].table, body.table
    earlier, tags = [entry for each in before for entry in each.entries], _tags([body])
    is_same_page = table.page is before[-1].table.page
    if table.claimed != first.claimed or (not is_same_page and "" in tags | _tags(before)):
        return False
    if tags & _tags(before) - {""}:
        return is_same_page and names_a_group(table.titles)
    seen = [filled(row) for row in first.titles]
    titles = " ".join(cell for row in table.titles if filled(row) not in seen for cell in row.cells)
    last = earlier[-1].number if earlier else None
    if _GOES_ON.search(titles) or (last is not None and body.entries[0].number == last + 1):
        return True
    if not body.entries[0].tag:
        return not table.follows_gap
    return not A_CASE.search(titles if is_same_page else f"{titles} {table.page.title}")


def _two_tables(first: Table, second: Table) -> InputError:
    def named(table: Table) -> str:
        titles = [filled(row)[0] for row in table.titles if filled(row)]
        return f"line {table.line}" + (f" ('{excerpt(titles[-1], 40)}')" if titles else "")

    if_one = "If they are one table, give them the same headings and number their units straight on."
    if first.page is not second.page:
        one, other = excerpt(first.page.title), excerpt(second.page.title)
        return InputError(
            f"the worksheets '{one}' and '{other}' each hold units. Choose one under [dispatch], as in "
            f'worksheet = "{one}". {if_one}'
        )
    where = f"side by side at {named(first)}" if first.line == second.line else f"at {named(first)} and {named(second)}"
    return InputError(
        f"{first.page.named(': ')}two tables hold units, {where}. Keep one in the file, or give each a worksheet and "
        f'choose with worksheet = "...". {if_one}'
    )
