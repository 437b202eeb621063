"""Each unit's checked figures, from the rows that a scenario holds."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from tracer.errors import InputError, excerpt
from tracer.model.scenario import UnitCell
from tracer.scenario.units_table.cells import is_nothing
from tracer.scenario.units_table.columns import (
    LARGEST_FIGURE,
    NAME,
    RAMPS,
    RANGE,
    START,
    ZONES,
    needed_columns,
)
from tracer.scenario.units_table.headings import Fit, Vocabulary
from tracer.scenario.units_table.hints import about_unused_columns, used_columns
from tracer.scenario.units_table.idle_columns import idle_columns
from tracer.scenario.units_table.measures import about_measures, check_measures
from tracer.scenario.units_table.naming import Column, about_scale, names_of, power_of_ten, single_column
from tracer.scenario.units_table.scales import scaled
from tracer.scenario.units_table.zones import Zones, checked_zones


class UnitFigures(NamedTuple):
    name: str
    columns: dict[str, float]
    zones: Zones


class _Keys(NamedTuple):
    columns: dict[str, Column]
    used: set[str]  # by the formula
    needed: list[str]


def unit_figures(rows: Sequence[Mapping[str, UnitCell]], formula: str) -> list[UnitFigures]:
    vocabulary = Vocabulary(formula)
    columns, used, needed = _keys(rows, vocabulary)
    powers = {key: power_of_ten(column, vocabulary) for key, column in columns.items() if column.name in needed}
    check_measures([columns[key] for key in powers], [], vocabulary)
    units = []
    for number, row in enumerate(rows, 1):
        keys = _keys_by_name(row, columns)
        label = row[keys[NAME]] if NAME in keys else number
        name = excerpt(f"{label:g}" if isinstance(label, int | float) else label)
        figures = {}
        for column in needed:
            value = row[keys[column]] if column in keys else ""
            if column == ZONES or (column not in used and is_nothing(value)):
                continue
            if not isinstance(value, int | float) or not abs(value) <= LARGEST_FIGURE:
                has = ", ".join(f"{excerpt(key)} = {excerpt(row[key])}" for key in row if columns[key].name != NAME)
                raise InputError(f"unit {name} has no usable number for {column} (it has {has}). Add one.")
            figures[column] = scaled(float(value), powers[keys[column]])
        check_bounds(figures, used, f"unit {name}")
        zones = [key for key in row if columns[key].name == ZONES]
        if len(zones) > 1:
            raise InputError(
                f"unit {name} has zones under both {excerpt(zones[0])} and {excerpt(zones[1])}. Join them."
            )
        units.append(UnitFigures(name, figures, checked_zones(row[zones[0]] if zones else [], f"unit {name}")))
    return units


def about_inline_rows(rows: Sequence[Mapping[str, UnitCell]], formula: str) -> list[str]:
    """Warnings for rows that were written in the scenario: the keys that are left, and any doubtful reading."""
    vocabulary = Vocabulary(formula)
    columns, _, needed = _keys(rows, vocabulary)
    unused = [key for key, column in columns.items() if column.name not in (NAME, *needed)]
    for row in rows:
        taken = _keys_by_name(row, columns).values()
        unused += [key for key in row if key not in taken]
    read = [column for column in columns.values() if column.name in needed]
    scales = filter(None, (about_scale(column, vocabulary) for column in read))
    return [*about_unused_columns(dict.fromkeys(unused)), *scales, *about_measures(read, [], vocabulary)]


def check_bounds(figures: Mapping[str, float], used: set[str], place: str) -> None:
    """A ramp that the formula has `used` is a mere coefficient."""
    if figures.get("Pmin", -math.inf) > figures.get("Pmax", math.inf):
        raise InputError(f"{place} has Pmin {figures['Pmin']:g} above Pmax {figures['Pmax']:g}. Correct or swap them.")
    for ramp in (each for each in RAMPS if each in figures and each not in used):
        if START not in figures:
            raise InputError(f"{place} has {ramp} but no P0, the output that it ramps from. Add P0, or remove {ramp}.")
        if figures[ramp] < 0:
            raise InputError(f"{place} has {ramp} {figures[ramp]:g}, which is below 0. Write it without its sign.")


def _keys_by_name(row: Mapping[str, UnitCell], columns: Mapping[str, Column]) -> dict[str, str]:
    """Of two keys with one meaning, the closer spelling counts."""
    ranked = sorted((key for key in row if columns[key].claim), key=lambda key: -columns[key].fit)
    return {columns[key].name: key for key in ranked}


def _keys(rows: Sequence[Mapping[str, UnitCell]], vocabulary: Vocabulary) -> _Keys:
    columns = {}
    for at, key in enumerate(dict.fromkeys(key for row in rows for key in row)):
        column = single_column(at, key, vocabulary)
        # Keys are typed beside the formula, so B is never b.
        is_meant = column.fit <= Fit.SPELLED and column.name != RANGE
        columns[key] = column if is_meant else column._replace(claim=None)
    used = used_columns(names_of(list(columns.values()), vocabulary), vocabulary.formula, columns)
    idle = idle_columns([(column, [row[key] for row in rows if key in row]) for key, column in columns.items()], used)
    columns |= {column.heading: column._replace(claim=None) for column in idle}
    return _Keys(columns, used, needed_columns(names_of(list(columns.values()), vocabulary), used))
