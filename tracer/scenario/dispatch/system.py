"""The units, the losses and the demand that [dispatch] states, checked."""

import math

import numpy as np

from tracer.errors import KeyProblem, at_key
from tracer.model.arrays import Floats
from tracer.model.scenario import MAX_UNITS, MAX_UNITS_WITH_LOSSES, DispatchSection, LossSection
from tracer.notation.figures import counted
from tracer.problems.dispatch.coordination import deliverable
from tracer.problems.dispatch.losses import Losses
from tracer.problems.dispatch.system import System
from tracer.problems.dispatch.units import Costing, make_units
from tracer.problems.dispatch.working import limits_in_words
from tracer.scenario.units_table.columns import unit_formula
from tracer.scenario.units_table.figures import unit_figures

_LARGEST_COEFFICIENT = 1e12
_MOST_UNITS_LISTED = 12


def cost_key(section: DispatchSection) -> str:
    return "dispatch.cost" if section.incremental_cost is None else "dispatch.incremental_cost"


def cost_source(section: DispatchSection) -> str:
    """The one formula that the section gives."""
    if section.cost is not None and section.incremental_cost is not None:
        raise KeyProblem("dispatch.incremental_cost", "this takes the place of cost. Remove one of them.")
    source = section.incremental_cost if section.cost is None else section.cost
    if source is None:
        raise KeyProblem(
            "dispatch",
            """the key 'cost' is missing. Add it, like cost = "a + b*P + c*P^2", or in its place """
            'incremental_cost = "b + d*P".',
        )
    return source


def system_of(section: DispatchSection) -> System:
    source = cost_source(section)
    if isinstance(section.units, str) or not 1 <= len(section.units) <= MAX_UNITS:
        raise KeyProblem("dispatch.units", f"list between 1 and {MAX_UNITS:,} units, each with its figures.")
    with at_key("dispatch.units"):
        figures = unit_figures(section.units, source)
    with at_key(cost_key(section)):
        costing = Costing(unit_formula(source, figures[0].columns), section.cost is None)
    units = make_units(figures, costing, cost_key(section))
    return System(units, section.demand, costing, _losses(section.loss, len(units)) if section.loss else None)


def _matrix(section: LossSection, count: int) -> Floats:
    stated = [section.B] if isinstance(section.B, int | float) else section.B
    rows = [row for row in stated if isinstance(row, list)]
    cure = f"Give {count} rows of {counted(count, 'number')}, or only the {count} on the diagonal."
    if isinstance(stated, str) or len(stated) != count or 0 < len(rows) < count:
        has = counted(len(rows), "row") if rows else counted(len(stated), "number")
        raise KeyProblem("dispatch.loss.B", f"this has {has}, for {counted(count, 'unit')}. {cure}")
    for number, row in enumerate(rows, 1):
        if len(row) != count:
            raise KeyProblem(f"dispatch.loss.B[{number}]", f"this row has {counted(len(row), 'number')}. {cure}")
    return np.array(rows, np.float64) if rows else np.diag(np.array(stated, np.float64))


def _losses(section: LossSection, count: int) -> Losses:
    if count > MAX_UNITS_WITH_LOSSES:
        raise KeyProblem("dispatch.loss", f"losses are worked for up to {MAX_UNITS_WITH_LOSSES} units. Use fewer.")
    if section.B0 is not None and len(section.B0) != count:
        has = counted(len(section.B0), "number")
        raise KeyProblem("dispatch.loss.B0", f"this has {has}, for {counted(count, 'unit')}. Give one for each.")
    matrix, linear = _matrix(section, count), np.array(section.B0 or [0.0] * count, np.float64)
    for key, values in (("B", matrix), ("B0", linear), ("B00", section.B00)):
        if np.abs(values).max() > _LARGEST_COEFFICIENT:
            raise KeyProblem(f"dispatch.loss.{key}", f"a coefficient passes ±{_LARGEST_COEFFICIENT:g}. Correct it.")
    return Losses(matrix, linear, section.B00, section.base_mva)


def loss_advice(system: System) -> str:
    """For losses that are past belief."""
    if not system.losses:
        return ""
    if system.losses.base:
        return " Check the scale of B under [dispatch.loss]."
    return " If B is per unit, add base_mva = 100 (or your base) under [dispatch.loss]."


def check_demand(system: System) -> None:
    least, most = deliverable(system)
    # Less could reach the load only from outputs so vast that one more MW adds more than one MW of loss.
    if system.losses and system.losses.slopes(system.lows).max() < 1:
        least = system.delivered(system.lows)
    if least - 1e-9 <= system.demand <= most + 1e-9:
        return
    limits = "; ".join(f"unit {unit.name}: {limits_in_words(unit)}" for unit in system.units[:_MOST_UNITS_LISTED])
    reach, verb = f"outside the {least:g} to {most:g}", "can"
    if not math.isfinite(most - least):
        reach, verb = (f"above the {most:g}", "can") if system.demand > most else (f"below the {least:g}", "must")
    raise KeyProblem(
        "dispatch.demand",
        f"{system.demand:g} MW is {reach} MW that the units {verb} give together"
        f"{', after losses' * bool(system.losses)} ({limits}). Change the demand or the limits."
        + (loss_advice(system) if system.demand > most else ""),
    )
