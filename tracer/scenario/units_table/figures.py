"""Each unit's checked figures, from the rows that a scenario holds."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from tracer.errors import InputError, excerpt
from tracer.scenario.units_table.cells import is_nothing
from tracer.scenario.units_table.columns import NAME, RAMPS, START, ZONES, UnitCell, needed_columns
from tracer.scenario.units_table.headings import RANGE, Fit, Vocabulary
from tracer.scenario.units_table.hints import about_unused_columns, used_columns
from tracer.scenario.units_table.naming import Column, is_idle_ramp, names_of, power_of_ten, single_column
from tracer.scenario.units_table.scales import scaled
from tracer.scenario.units_table.zones import Zones, checked_zones

_LARGEST_FIGURE = 1e50  # so that products of a few figures stay finite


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
    units = []
    for number, row in enumerate(rows, 1):
        # Of two keys with one meaning, the closer spelling counts.
        ranked = sorted((key for key in row if columns[key].claim), key=lambda key: -_fit(columns[key]))
        keys = {columns[key].name: key for key in ranked}
        label = row[keys[NAME]] if NAME in keys else number
        name = excerpt(f"{label:g}" if isinstance(label, int | float) else label)
        figures = {}
        for column in needed:
            value = row[keys[column]] if column in keys else ""
            if column == ZONES or (column not in used and is_nothing(value)):
                continue
            if not isinstance(value, int | float) or not abs(value) <= _LARGEST_FIGURE:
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


def unused_columns(rows: Sequence[Mapping[str, UnitCell]], formula: str) -> list[str]:
    """Warnings for the keys of rows that were written in the scenario."""
    columns, _, needed = _keys(rows, Vocabulary(formula))
    unused = [key for key, column in columns.items() if column.name not in (NAME, *needed)]
    for row in rows:
        ranked = sorted(row, key=lambda key: -_fit(columns[key]))
        taken = {columns[key].name: key for key in ranked}
        unused += [key for key in row if taken[columns[key].name] != key]
    return about_unused_columns(dict.fromkeys(unused))


def check_bounds(figures: Mapping[str, float], used: set[str], place: str) -> None:
    """A ramp that the formula has `used` is a mere coefficient."""
    if figures.get("Pmin", -math.inf) > figures.get("Pmax", math.inf):
        raise InputError(f"{place} has Pmin {figures['Pmin']:g} above Pmax {figures['Pmax']:g}. Correct or swap them.")
    for ramp in (each for each in RAMPS if each in figures and each not in used):
        if START not in figures:
            raise InputError(f"{place} has {ramp} but no P0, the output that it ramps from. Add P0, or remove {ramp}.")
        if figures[ramp] < 0:
            raise InputError(f"{place} has {ramp} {figures[ramp]:g}, which is below 0. Write it without its sign.")


def _fit(column: Column) -> Fit:
    return column.claim.fit if column.claim else Fit.OTHER_SUBJECT


def _keys(rows: Sequence[Mapping[str, UnitCell]], vocabulary: Vocabulary) -> _Keys:
    columns = {}
    for at, key in enumerate(dict.fromkeys(key for row in rows for key in row)):
        column = single_column(at, key, vocabulary)
        # Keys are typed beside the formula, so B is never b, and `zone = "north"` is no prohibited zone.
        is_area = key.lower() == "zone" and not any(isinstance(row.get(key), list) for row in rows)
        is_meant = _fit(column) <= Fit.SPELLED and column.name != RANGE and not is_area
        columns[key] = column if is_meant else column._replace(claim=None)
    names = names_of(list(columns.values()), vocabulary)
    used = used_columns(names, vocabulary.formula, columns)
    columns |= {key: column._replace(claim=None) for key, column in columns.items() if is_idle_ramp(column, names)}
    return _Keys(columns, used, needed_columns(names, used))
