"""A file of units as the rows that a scenario holds."""

import re
from pathlib import Path
from typing import NamedTuple

from tracer.errors import InputError, excerpt
from tracer.files.numbers import decimal_mark, read_number, required_number
from tracer.files.rows import parse_rows
from tracer.files.text import read_bytes
from tracer.scenario.units_table.columns import OUTPUT, UnitRow, column_name, formula_columns, needed_columns


class UnitsRead(NamedTuple):
    rows: list[UnitRow]
    unused: list[str]  # sentences that name whatever else the file holds


def read_units(path: Path, formula: str, worksheet: str | None) -> UnitsRead:
    """The rows of a units file, holding only the columns that the dispatch needs."""
    rows = [row for row in parse_rows(read_bytes(path)) if row.cells]
    top = next((at for at, row in enumerate(rows) if {"Pmin", "Pmax"} & set(map(column_name, row.cells))), None)
    if top is None:
        raise InputError("no row of headings has the columns Pmin and Pmax. Add them, with each unit's limits in MW.")
    names = [_as_in_cost(column_name(cell), formula) for cell in rows[top].cells]
    needed = needed_columns(names, formula_columns(names, formula))
    if twice := [name for name in needed if names.count(name) > 1]:
        raise InputError(f"line {rows[top].line}: two columns are called {twice[0]}. Rename one.")
    body = [
        row
        for row in rows[top + 1 :]
        if sum(map(bool, row.cells)) > 1
        and row.cells != rows[top].cells
        and not re.match(r"(?i)\W*(total|sum)\b|# ", next(filter(None, row.cells)))
    ]
    if body and not any(map(read_number, body[0].cells)):  # a second heading row, of MW and $/h
        del body[0]
    mark = decimal_mark(cell for row in body for cell in row.cells)
    units: list[UnitRow] = []
    for number, row in enumerate(body, 1):
        cells = dict(zip(names, row.cells, strict=False))
        label = cells.get("unit") or str(number)
        place = f"line {row.line}: unit {excerpt(label)}"
        if len(row.cells) > len(names):
            raise InputError(f"{place} has {len(row.cells)} cells under {len(names)} headings. Check its separators.")
        units.append(
            {"unit": label} | {name: required_number(cells.get(name, ""), mark, place, name) for name in needed}
        )
    return UnitsRead(units, [])


def _as_in_cost(name: str, cost: str) -> str:
    """Headings may differ from the formula in case alone."""
    words = re.findall(r"[^\W\d]\w*", cost)
    same = [word for word in words if word.lower() == name.lower() and word != OUTPUT]
    return name if name in words or len(set(same)) != 1 else same[0]
