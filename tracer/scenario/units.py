"""The generating units of a dispatch, from a file or from inline tables."""

import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from unicodedata import normalize

from tracer.errors import InputError, excerpt
from tracer.files.numbers import decimal_mark, read_number, required_number
from tracer.files.rows import parse_rows
from tracer.files.text import read_bytes
from tracer.problems.dispatch.quadratic import OUTPUT
from tracer.problems.formulas.formula import Formula

UnitRow = dict[str, float | str]
_NAME_COLUMNS = ("unit", "name", "generator", "gen", "plant", "no", "id", "i", "unitno", "units")
_LIMITS = {
    **dict.fromkeys(("pmin", "min", "minimum", "pimin", "pgmin", "minmw"), "Pmin"),
    **dict.fromkeys(("pmax", "max", "maximum", "pimax", "pgmax", "maxmw"), "Pmax"),
}


def column_name(heading: str) -> str:
    """A heading as a formula can name it: `a[i]`, `a ($/h)` and `P min` become a, a and Pmin."""
    bare = re.sub(r"[\[(].*", "", normalize("NFKC", heading)).strip(" *`")
    letters = re.sub(r"[\W_]", "", bare).lower()
    if letters in _NAME_COLUMNS or bare == "#":
        return "unit"
    return _LIMITS.get(letters) or re.sub(r"\W+", "_", bare)


def cost_formula(source: str, columns: Iterable[str]) -> Formula:
    names = [name for name in columns if name not in ("unit", "", OUTPUT)]
    return Formula.parse(source, dict.fromkeys([OUTPUT, *names], ()))


def read_units(path: Path, cost: str) -> list[UnitRow]:
    """The rows of a units file, holding only the columns that the dispatch needs."""
    rows = [row for row in parse_rows(read_bytes(path)) if row.cells]
    top = next((at for at, row in enumerate(rows) if {"Pmin", "Pmax"} & set(map(column_name, row.cells))), None)
    if top is None:
        raise InputError("no row of headings has the columns Pmin and Pmax. Add them, with each unit's limits in MW.")
    names = [_as_in_cost(column_name(cell), cost) for cell in rows[top].cells]
    needed = _needed_columns(names, cost)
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
    return units


def _as_in_cost(name: str, cost: str) -> str:
    """Headings may differ from the formula in case alone."""
    words = re.findall(r"[^\W\d]\w*", cost)
    same = [word for word in words if word.lower() == name.lower() and word != OUTPUT]
    return name if name in words or len(set(same)) != 1 else same[0]


def _needed_columns(names: Sequence[str], cost: str) -> list[str]:
    listed = ", ".join(dict.fromkeys(filter(None, names)))
    for limit in ("Pmin", "Pmax"):
        if limit not in names:
            raise InputError(f"the column {limit} is missing; the units have {listed}. Add it for every unit.")
    try:
        used = cost_formula(cost, names).names
    except InputError as error:
        raise InputError(f"the cost does not fit the units' columns ({listed}), {error}") from None
    return [name for name in dict.fromkeys(names) if name in (used - {OUTPUT}) | {"Pmin", "Pmax"}]


def unit_figures(rows: Sequence[Mapping[str, float | str]], cost: str) -> tuple[list[str], list[dict[str, float]]]:
    """Each unit's name, and its checked figures."""
    tidy = [{column_name(name): value for name, value in row.items()} for row in rows]
    needed = _needed_columns([name for row in tidy for name in row], cost)
    names, figures = [], []
    for number, row in enumerate(tidy, 1):
        label = row.get("unit", number)
        name = excerpt(label if isinstance(label, str) else f"{label:g}")
        for column in needed:
            value = row.get(column)
            if value is None or isinstance(value, str) or abs(value) > 1e50:
                has = ", ".join(f"{key} = {excerpt(each)}" for key, each in row.items() if key != "unit")
                raise InputError(f"unit {name} has no usable number for {column} (it has {has}). Add one.")
        unit = {column: float(row[column]) for column in needed}
        if unit["Pmin"] > unit["Pmax"]:
            raise InputError(
                f"unit {name} has Pmin {unit['Pmin']:g} above Pmax {unit['Pmax']:g}. Correct or swap them."
            )
        names.append(name)
        figures.append(unit)
    return names, figures
