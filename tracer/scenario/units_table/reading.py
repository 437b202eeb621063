"""A file of units as the rows that a scenario holds."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from tracer.errors import InputError, excerpt, located
from tracer.files.rows import Row
from tracer.files.text import read_bytes
from tracer.scenario.units_table.bodies import Body
from tracer.scenario.units_table.choice import Choice, best_table, choose
from tracer.scenario.units_table.columns import UnitRow, needed_columns
from tracer.scenario.units_table.headings import RANGE, Vocabulary
from tracer.scenario.units_table.hints import listing, used_columns
from tracer.scenario.units_table.leftovers import about_bodies, about_the_rest, about_worksheets, check_remarks
from tracer.scenario.units_table.naming import is_idle_ramp, names_of
from tracer.scenario.units_table.pages import Page, is_workbook, text_pages, workbook_pages
from tracer.scenario.units_table.tables import Table, filled, upright_tables
from tracer.scenario.units_table.transposed import transposed_tables
from tracer.scenario.units_table.values import unit_rows


class UnitsRead(NamedTuple):
    rows: list[UnitRow]
    unused: list[str]  # sentences that name whatever else the file holds


class _Layout(NamedTuple):
    page: Page
    tables: list[Table]
    after: list[Row]  # the text below the last table


def read_units(path: Path, formula: str, worksheet: str | None) -> UnitsRead:
    """The rows hold only the columns that the dispatch needs."""
    data, vocabulary = read_bytes(path), Vocabulary(formula)
    if is_workbook(data):
        pages, titles = workbook_pages(data, worksheet)
        layouts = [_layout(page, vocabulary) for page in pages]
    elif worksheet is not None:
        raise InputError(
            f"this is no workbook, so it has no worksheet '{excerpt(worksheet)}'. Remove dispatch.worksheet."
        )
    else:
        layouts, titles = [_text_layout(data, vocabulary)], []
    tables = [table for layout in layouts for table in layout.tables]
    best = best_table(tables, vocabulary)
    if best is None:
        wanted = f", such as {listing(vocabulary.coefficients)}," if vocabulary.coefficients else ""
        raise InputError(f"there is no row of headings{wanted} with figures under it. Give each unit a row below one.")
    choice = choose(tables, best)
    used = _keep_needed_columns(choice, vocabulary)
    if not any(body.entries for body in choice.main):
        raise InputError(f"{best.place('line', best.line)}: no unit follows these headings. Give each unit a row.")
    bodies = [*choice.main, *choice.further]
    read = {body.table.page.title for body in bodies}
    rest = [each for layout in layouts if layout.page.title in read for each in _about_page(layout, bodies)]
    rows = unit_rows(choice, used, vocabulary)
    idle = [title for title in titles if title not in read and len(titles) > 1]
    return UnitsRead(rows, [*about_bodies(choice, vocabulary), *rest, *about_worksheets(idle)])


def _layout(page: Page, vocabulary: Vocabulary) -> _Layout:
    turned, rows = transposed_tables(page, vocabulary)
    upright, after = upright_tables(page, rows, vocabulary)
    return _Layout(page, sorted(turned + upright, key=lambda table: table.line), after)


def _text_layout(data: bytes, vocabulary: Vocabulary) -> _Layout:
    """Commas and semicolons among zones or in prose can mislead the guess at a separator, so the headings decide."""
    layouts = []
    for page in text_pages(data):
        layouts.append(_layout(page, vocabulary))
        if any(len(table.claimed) > 1 or _serves(table, vocabulary) for table in layouts[-1].tables):
            return layouts[-1]
    return layouts[0]


def _serves(table: Table, vocabulary: Vocabulary) -> bool:
    return len(table.columns) > 1 and vocabulary.serves(names_of(table.columns, vocabulary))


def _keep_needed_columns(choice: Choice, vocabulary: Vocabulary) -> set[str]:
    """Leave each body with those, and give the ones that the formula uses."""
    bodies, first = [*choice.main, *choice.further], choice.main[0].table
    names = names_of([column for body in bodies for column in body.table.columns], vocabulary)
    context = [column.heading for column in first.columns]
    context += [first.page.title, *(cell for row in (*first.titles, *first.rows[:1]) for cell in row.cells)]
    with located(first.place("line", first.line)):
        used = used_columns(names, vocabulary.formula, context)
    needed = [*needed_columns(names, used), RANGE]
    for body in bodies:
        body.columns = [each for each in body.columns if each.name in needed and not is_idle_ramp(each, names)]
    return used


def _about_page(layout: _Layout, bodies: Sequence[Body]) -> list[str]:
    mine = [body for body in bodies if body.table.page is layout.page]
    remarks = [row for body in mine for row in (*body.table.titles, *body.others * (not body.table.lines))]
    others = [table for table in layout.tables if all(table is not body.table for body in mine)]
    remarks = [row for row in (*remarks, *layout.after) if filled(row)]
    check_remarks(remarks, mine[0])
    return about_the_rest(layout.page.title, remarks, others)
