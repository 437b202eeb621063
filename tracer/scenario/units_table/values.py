"""The units of the chosen tables as rows of numbers."""

from collections import Counter
from collections.abc import Sequence

from tracer.errors import InputError, excerpt, located
from tracer.files.numbers import decimal_mark
from tracer.files.rows import cell_at
from tracer.model.scenario import UnitRow
from tracer.scenario.units_table.bodies import Body, Entry
from tracer.scenario.units_table.cells import is_nothing, number_in, number_text
from tracer.scenario.units_table.choice import Choice
from tracer.scenario.units_table.columns import BOUNDS, LIMITS, NAME, RANGE, ZONES
from tracer.scenario.units_table.figures import check_bounds
from tracer.scenario.units_table.headings import Vocabulary
from tracer.scenario.units_table.naming import Column, power_of_ten
from tracer.scenario.units_table.scales import scaled
from tracer.scenario.units_table.separators import check_separators
from tracer.scenario.units_table.zones import checked_zones, range_ends, zones_across


def unit_rows(choice: Choice, used: set[str], vocabulary: Vocabulary) -> list[UnitRow]:
    cells = (cell for body in choice.bodies for entry in body.entries for cell in entry.row.cells)
    mark = decimal_mark(map(number_text, cells))
    powers = {id(body): _powers(body, vocabulary) for body in choice.bodies}
    listed = _in_order(choice.main)
    rows: list[UnitRow] = [
        {NAME: entry.label if entry.label and not body.table.is_numbered else str(number)}
        for number, (body, entry) in enumerate(listed, 1)
    ]
    places = [
        f"{body.place(entry.row)}: unit {excerpt(row[NAME])}" for (body, entry), row in zip(listed, rows, strict=True)
    ]
    for (body, entry), row, place in zip(listed, rows, places, strict=True):
        row |= _figures(body, entry, powers[id(body)], used, mark, place)
    for body in choice.further:
        for entry in body.entries:
            place = f"{body.place(entry.row)}: unit {excerpt(entry.tag)}"
            row = rows[_namesake(entry, [each for _, each in listed], place)]
            _add(row, _figures(body, entry, powers[id(body)], used, mark, place), place)
    for row, place in zip(rows, places, strict=True):
        check_bounds({name: value for name, value in row.items() if isinstance(value, float)}, used, place)
    return rows


def _in_order(pieces: Sequence[Body]) -> list[tuple[Body, Entry]]:
    """As written, except that blocks which stand side by side may be numbered across."""
    listed = [(body, entry) for body in pieces for entry in body.entries]
    is_in_blocks = len({(body.table.page.title, body.table.line) for body in pieces}) < len(pieces)
    if is_in_blocks and all(entry.number is not None for _, entry in listed):
        listed.sort(key=lambda each: each[1].number or 0)
    return listed


def _powers(body: Body, vocabulary: Vocabulary) -> dict[int, int]:
    """Of ten, for each column, once its heading has been checked."""
    with located(body.table.heading_place):
        for name, count in Counter(column.name for column in body.columns).items():
            is_one_range = name == RANGE and count == len(LIMITS)
            if count > 1 and name != ZONES and not is_one_range:
                raise InputError(f"two {body.table.column_noun}s are called {name}. Rename one.")
        return {column.at: power_of_ten(column, vocabulary) for column in body.columns}


def _figures(body: Body, entry: Entry, powers: dict[int, int], used: set[str], mark: str | None, place: str) -> UnitRow:
    check_separators(body, entry, place)
    figures: UnitRow = {}
    for column in body.columns:
        alike = [each for each in body.columns if each.name == column.name]
        if column is not alike[0]:
            continue
        power = powers[column.at]
        if column.name == ZONES:
            cells = [[(each.label, cell_at(row, each.at)) for each in alike] for row in (entry.row, *entry.more)]
            zones = [zone for row in cells for zone in zones_across(row, mark, place)]
            figures |= _zones_cell([[scaled(end, power) for end in zone] for zone in zones], place)
            continue
        for name, cell in _cells(alike, entry, place):
            if name in BOUNDS and cell.endswith("%"):
                raise InputError(f"{place} has '{excerpt(cell)}' in column {name}. Write it in MW.")
            if name in used or name not in BOUNDS or not is_nothing(cell):
                figures[name] = scaled(number_in(cell, mark, place, name), power)
    return figures


def _cells(alike: Sequence[Column], entry: Entry, place: str) -> list[tuple[str, str]]:
    cells = [cell_at(entry.row, column.at) for column in alike]
    if alike[0].name != RANGE:
        return [(alike[0].name, cells[0])]
    if len(cells) == 1:
        cells = ["", ""] if is_nothing(cells[0]) else range_ends(cells[0])
    if len(cells) != len(LIMITS):
        found = excerpt(cell_at(entry.row, alike[0].at))
        raise InputError(f"{place} has '{found}' for its limits. Write them as in 150-600, or under Pmin and Pmax.")
    return list(zip(LIMITS, cells, strict=True))


def _zones_cell(zones: list[float | list[float]], place: str) -> UnitRow:
    return {ZONES: [list(zone) for zone in checked_zones(zones, place)]} if zones else {}


def _namesake(entry: Entry, units: Sequence[Entry], place: str) -> int:
    """The place among the `units` of the one that a row of a further table is about."""
    same = [at for at, unit in enumerate(units) if unit.tag.casefold() == entry.tag.casefold()]
    if not same and entry.number is not None:
        same = [at for at, unit in enumerate(units) if (unit.number if unit.tag else at + 1) == entry.number]
    if len(same) != 1:
        raise InputError(
            f"{place} is not the name of exactly one unit in the table of costs. Name the units alike in both tables, "
            "or remove this one."
        )
    return same[0]


def _add(row: UnitRow, figures: UnitRow, place: str) -> None:
    for name, value in figures.items():
        earlier = row.get(name)
        if isinstance(earlier, list) and isinstance(value, list):
            row |= _zones_cell(earlier + value, place)
        elif earlier not in (None, value):
            raise InputError(f"{place} is given a second {name}, which differs from the first. Keep one.")
        else:
            row[name] = value
