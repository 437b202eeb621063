"""A [dispatch] section as trace formats 1 to 3 know it.

They read Pmin, Pmax and the columns of the cost, each under its plain name. Any other column bound nothing, and no
heading scaled its figures.
"""

from msgspec.structs import replace

from tracer.errors import InputError
from tracer.model.scenario import DispatchSection, UnitRow
from tracer.problems.dispatch.polynomials import OUTPUT
from tracer.problems.dispatch.system import System
from tracer.problems.formulas.formula import Formula
from tracer.scenario.dispatch.system import system_of
from tracer.scenario.units_table.columns import LIMITS, NAME, column_name

EARLY_KEYS = ("demand", "cost", "units", "bits", "k", "divisor", "coding", "known_best", "tolerance")


def _early_rows(section: DispatchSection) -> list[UnitRow] | None:
    """With only what those formats read. None if they cannot hold these units."""
    rows = section.units
    if isinstance(rows, str) or section.cost is None:
        return None
    if any(isinstance(cell, list) for row in rows for cell in row.values()):
        return None
    names = {key: column_name(key) for key in dict.fromkeys(key for row in rows for key in row)}
    try:
        used = Formula.parse(section.cost, dict.fromkeys({OUTPUT, *names.values()} - {NAME, ""}, ())).names
    except InputError:
        return None
    read = {NAME, *LIMITS, *used} - {OUTPUT}
    return [{names[key]: cell for key, cell in row.items() if names[key] in read} for row in rows]


def _are_read_alike(rows: list[UnitRow], system: System) -> bool:
    return all(
        unit.has_plain_limits
        and all(unit.columns.get(name) == cell for name, cell in row.items() if name != NAME)
        and {*LIMITS, *system.costing.formula.names} - {OUTPUT} <= row.keys()
        for row, unit in zip(rows, system.units, strict=True)
    )


def is_early(section: DispatchSection, system: System) -> bool:
    """Whether those formats hold it, and mean by it the same `system`."""
    if section != DispatchSection(**{key: getattr(section, key) for key in EARLY_KEYS}):
        return False
    rows = _early_rows(section)
    return rows is not None and _are_read_alike(rows, system)


def as_older_formats_meant(section: DispatchSection) -> DispatchSection:
    """As it stands, unless a column would now mean something that it did not."""
    if (rows := _early_rows(section)) is None:
        return section
    try:
        is_unchanged = _are_read_alike(rows, system_of(section))
    except InputError:
        is_unchanged = False
    return section if is_unchanged else replace(section, units=rows)
