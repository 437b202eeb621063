"""A file of units as the rows that a scenario holds."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from tracer.errors import InputError, excerpt, located
from tracer.files.rows import Row, cell_at, is_workbook
from tracer.files.text import read_bytes
from tracer.model.scenario import UnitRow
from tracer.scenario.units_table.bodies import Body
from tracer.scenario.units_table.choice import Choice, best_table, choose
from tracer.scenario.units_table.columns import RANGE, needed_columns
from tracer.scenario.units_table.headings import Vocabulary
from tracer.scenario.units_table.hints import listing, used_columns
from tracer.scenario.units_table.idle_columns import idle_columns
from tracer.scenario.units_table.leftovers import about_bodies, about_the_rest, about_worksheets
from tracer.scenario.units_table.measures import about_measures, check_measures
from tracer.scenario.units_table.naming import names_of
from tracer.scenario.units_table.pages import Page, text_pages, workbook_pages
from tracer.scenario.units_table.remarks import check_remarks, clauses_of, remarks_around
from tracer.scenario.units_table.tables import Table, upright_tables
from tracer.scenario.units_table.transposed import transposed_tables
from tracer.scenario.units_table.values import unit_rows


class UnitsRead(NamedTuple):
    rows: list[UnitRow]
    unused: list[str]  # warnings, which name whatever else the file holds and any doubtful reading


class _Layout(NamedTuple):
    page: Page
    tables: list[Table]
    after: list[Row]  # the text below the last table


def read_units(path: Path, formula: str, worksheet: str | None) -> UnitsRead:
    """The rows hold only the columns that the dispatch needs."""
    vocabulary = Vocabulary(formula)
    layouts, titles = _layouts(read_bytes(path), worksheet, vocabulary)
    tables = [table for layout in layouts for table in layout.tables]
    best = best_table(tables, vocabulary)
    if best is None:
        wanted = f", such as {listing(vocabulary.coefficients)}," if vocabulary.coefficients else ""
        raise InputError(f"there is no row of headings{wanted} with figures under it. Give each unit a row below one.")
    choice = choose(tables, best)
    used = _keep_needed_columns(choice, vocabulary)
    if not any(body.entries for body in choice.main):
        raise InputError(f"{best.heading_place}: no unit follows these headings. Give each unit a row.")
    measures, rest = _about_pages(layouts, choice, vocabulary)
    rows = unit_rows(choice, used, vocabulary)
    read = {body.table.page.title for body in choice.bodies}
    unread = [title for title in titles if title not in read and len(titles) > 1]
    return UnitsRead(rows, [*measures, *about_bodies(choice, vocabulary), *rest, *about_worksheets(unread)])


def _layouts(data: bytes, worksheet: str | None, vocabulary: Vocabulary) -> tuple[list[_Layout], list[str]]:
    """Those of the pages to search, and the names of all worksheets."""
    if is_workbook(data):
        pages, titles = workbook_pages(data, worksheet)
        return [_layout(page, vocabulary) for page in pages], titles
    if worksheet is not None:
        raise InputError(
            f"this is no workbook, so it has no worksheet '{excerpt(worksheet)}'. Remove dispatch.worksheet."
        )
    return [_text_layout(data, vocabulary)], []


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
    bodies, first = choice.bodies, choice.main[0].table
    names = names_of([column for body in bodies for column in body.table.columns], vocabulary)
    context = [column.heading for column in first.columns]
    context += [first.page.title, *(cell for row in (*first.titles, *first.rows[:1]) for cell in row.cells)]
    with located(first.heading_place):
        used = used_columns(names, vocabulary.formula, context)
    filled_columns = [
        (column, [cell_at(row, column.at) for entry in body.entries for row in (entry.row, *entry.more)])
        for body in bodies
        for column in body.columns
    ]
    idle = idle_columns(filled_columns, used)
    needed = [*needed_columns(names, used), RANGE]
    for body in bodies:
        body.columns = [column for column in body.columns if column.name in needed and column not in idle]
    return used


def _about_pages(layouts: Sequence[_Layout], choice: Choice, vocabulary: Vocabulary) -> tuple[list[str], list[str]]:
    """Warnings about units of measure, and about all else on the units' pages. Refuses what changes the figures."""
    clauses, rest = [], []
    for layout in layouts:
        if bodies := [body for body in choice.bodies if body.table.page is layout.page]:
            remarks = remarks_around(bodies, layout.after)
            check_remarks(remarks, bodies[0], vocabulary)
            clauses += [clause for row in remarks for clause in clauses_of(row)]
            rest += about_the_rest(layout.page, remarks, _other_tables(layout, bodies))
    columns = [column for body in choice.bodies for column in body.columns]
    with located(choice.main[0].table.heading_place):
        check_measures(columns, clauses, vocabulary)
    return about_measures(columns, clauses, vocabulary), rest


def _other_tables(layout: _Layout, bodies: Sequence[Body]) -> list[Table]:
    # A worksheet of bare rows is read as a copy, which has headings.
    copied = {body.table.line for body in bodies}
    others = [table for table in layout.tables if all(table is not body.table for body in bodies)]
    return [table for table in others if table.columns or table.line not in copied]
