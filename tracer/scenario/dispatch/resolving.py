"""A [dispatch] section that stands alone: its files read, and its encoding settled."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from msgspec.structs import replace

from tracer.errors import KeyProblem, at_key, located
from tracer.files.data.tables import DataFile
from tracer.files.text import read_bytes
from tracer.model.scenario import DispatchSection
from tracer.problems.dispatch.system import System
from tracer.scenario.data import unused_figures
from tracer.scenario.dispatch.system import cost_key, cost_source, system_of
from tracer.scenario.units_table.figures import about_inline_rows
from tracer.scenario.units_table.reading import read_units


class ResolvedDispatch(NamedTuple):
    section: DispatchSection
    files: list[Path]
    warnings: list[KeyProblem]


def resolve_dispatch(section: DispatchSection, stated: Mapping[str, Any], folder: Path) -> ResolvedDispatch:
    """`stated` is the section as plain data, in which a key that was left out is absent."""
    files, warnings = [], []
    if isinstance(name := section.units, str):
        files.append(folder / name)
        source = cost_source(section)
        with at_key("dispatch.units"), located(name):
            rows, unused = read_units(folder / name, source, section.worksheet)
        warnings += [KeyProblem("dispatch.units", f"{name}: {each}") for each in unused]
        section = replace(section, units=rows)
    elif section.worksheet is not None:
        warnings.append(KeyProblem("dispatch.worksheet", "this has no effect. It needs units to name a workbook."))
    if section.loss and isinstance(matrix_name := section.loss.B, str):
        files.append(folder / matrix_name)
        with at_key("dispatch.loss.B"), located(matrix_name):
            file = DataFile(read_bytes(folder / matrix_name))
            section = replace(section, loss=replace(section.loss, B=file.whole("B", is_indexed=True)))
        if places := file.unused():
            warnings.append(unused_figures("dispatch.loss.B", matrix_name, places))
    system = system_of(section)
    if not isinstance(name, str):
        warnings += [KeyProblem("dispatch.units", each) for each in about_inline_rows(name, cost_source(section))]
    if "encoding" not in stated and _has_linear_costs(system) and not system.may_be_incremental:
        section = replace(section, encoding="outputs", bits=stated.get("bits"), tolerance=stated.get("tolerance"))
        warnings.append(
            KeyProblem(
                cost_key(section),
                f"{system.against_lambda}. One lambda then gives no one output, so this runs with "
                'encoding = "outputs". Write that under [dispatch] if it is what you mean.',
            )
        )
    return ResolvedDispatch(replace(section, worksheet=None), files, warnings)


def _has_linear_costs(system: System) -> bool:
    """And nothing else that lambda could not take."""
    unlike = [unit for unit in system.units if unit.unlike_a_convex_quadratic]
    return bool(unlike) and all(unit.is_linear for unit in unlike)
