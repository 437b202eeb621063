"""Each unit's checked figures, from the rows that a scenario holds."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from tracer.errors import InputError, excerpt
from tracer.scenario.units_table.columns import (
    NAME,
    RAMPS,
    START,
    ZONES,
    UnitCell,
    column_name,
    formula_columns,
    needed_columns,
)
from tracer.scenario.units_table.zones import checked_zones


class UnitFigures(NamedTuple):
    name: str
    columns: dict[str, float]
    zones: tuple[tuple[float, float], ...]


def unit_figures(rows: Sequence[Mapping[str, UnitCell]], formula: str) -> list[UnitFigures]:
    tidy = [{column_name(name): value for name, value in row.items()} for row in rows]
    names = list(dict.fromkeys(name for row in tidy for name in row))
    used = formula_columns(names, formula)
    units = []
    for number, row in enumerate(tidy, 1):
        label = row.get(NAME, number)
        name = excerpt(f"{label:g}" if isinstance(label, int | float) else label)
        unit = {}
        for column in needed_columns(names, used):
            value = row.get(column)
            if column == ZONES or (column not in used and value in (None, "", "-", "none", "∞", math.inf)):
                continue
            if not isinstance(value, int | float) or not abs(value) <= 1e50:
                has = ", ".join(f"{key} = {excerpt(each)}" for key, each in row.items() if key != NAME)
                raise InputError(f"unit {name} has no usable number for {column} (it has {has}). Add one.")
            unit[column] = float(value)
        if unit.get("Pmin", -math.inf) > unit.get("Pmax", math.inf):
            raise InputError(
                f"unit {name} has Pmin {unit['Pmin']:g} above Pmax {unit['Pmax']:g}. Correct or swap them."
            )
        for ramp in (each for each in RAMPS if each in unit and each not in used):
            if START not in unit:
                raise InputError(f"unit {name} has {ramp} but no P0, the output that it ramps from. Add P0.")
            if unit[ramp] < 0:
                raise InputError(f"unit {name} has {ramp} {unit[ramp]:g}, below 0. Write it without its sign.")
        units.append(UnitFigures(name, unit, checked_zones(row.get(ZONES, []), f"unit {name}")))
    return units


def unused_columns(rows: Sequence[Mapping[str, UnitCell]], formula: str) -> list[str]:
    names = list(dict.fromkeys(column_name(key) for row in rows for key in row))
    needed = needed_columns(names, formula_columns(names, formula))
    return [
        f"the column {name} is not used." + " Loss coefficients go under [dispatch.loss]." * (name == "B")
        for name in names
        if name not in (NAME, *needed)
    ]
