"""Columns that are headed like ramps or zones, and yet bound nothing."""

import re
from collections.abc import Sequence

from tracer.model.scenario import UnitCell
from tracer.scenario.units_table.cells import has_figures, is_nothing
from tracer.scenario.units_table.columns import RAMPS, START, ZONES
from tracer.scenario.units_table.naming import Column
from tracer.scenario.units_table.zones import range_ends

Filled = tuple[Column, Sequence[UnitCell]]  # a column and its cells


def idle_columns(columns: Sequence[Filled], used: set[str]) -> list[Column]:
    """One that the formula has `used` is a coefficient, whatever it is called."""

    def has_numbers(name: str) -> bool:
        return any(_is_numeric(cell) for column, cells in columns if column.name == name for cell in cells)

    # Data for dynamic dispatch have ramp rates, and no output to ramp from.
    idle = {ramp for ramp in RAMPS if not (has_numbers(ramp) and has_numbers(START))}
    if idle == set(RAMPS):
        idle.add(START)
    if _hold_no_zones([(column, cells) for column, cells in columns if column.name == ZONES]):
        idle.add(ZONES)
    return [column for column, _ in columns if column.name in idle - used]


def _is_numeric(cell: UnitCell) -> bool:
    return not isinstance(cell, str) or has_figures(cell)


def _hold_no_zones(columns: Sequence[Filled]) -> bool:
    """As where a zone is the area that a unit stands in. Zones with a slip in them are refused later."""
    cells = [cell for _, own in columns for cell in own if not is_nothing(cell)]
    if not cells or any(isinstance(cell, list) for cell in cells):
        return False
    texts = [cell for cell in cells if isinstance(cell, str)]
    if any(map(range_ends, texts)):
        return False
    if len(columns) > 1:  # which may hold an end each
        return not any(map(_is_numeric, cells))
    return columns[0][0].label.lower() == "zone" or not any(re.search(r"\d[^\d.]+\d", text) for text in texts)
