"""The names of a table's columns, and which of them a dispatch needs."""

import re
from collections.abc import Iterable, Sequence
from unicodedata import normalize

from tracer.errors import InputError, excerpt
from tracer.problems.dispatch.polynomials import OUTPUT
from tracer.problems.formulas.formula import Formula
from tracer.problems.formulas.tokens import words_in

NAME = "unit"
ZONES = "zones"
LIMITS = ("Pmin", "Pmax")
START = "P0"
RAMPS = ("UR", "DR")
RANGE = "Pmin-Pmax"  # both limits in one cell; no formula can have this name
BOUNDS = (*LIMITS, RANGE, START, *RAMPS, ZONES)  # all are amounts of power

LARGEST_FIGURE = 1e50  # so that products of a few figures stay finite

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
        return NAME
    return _LIMITS.get(letters) or re.sub(r"\W+", "_", bare)


def unit_formula(source: str, columns: Iterable[str]) -> Formula:
    """A unit's cost or incremental cost, over its output and its columns."""
    names = [name for name in columns if name not in (NAME, ZONES, "", OUTPUT)]
    return Formula.parse(_with_usual_limits(source), dict.fromkeys([OUTPUT, *names], ()))


def _with_usual_limits(source: str) -> str:
    """A formula may spell a limit as its table does: p_min is Pmin."""
    return re.sub(r"\b[Pp]\w+", lambda word: name if (name := column_name(word[0])) in LIMITS else word[0], source)


def formula_columns(names: Sequence[str], formula: str) -> set[str]:
    """Those of `names` that the formula uses."""
    listed = excerpt(", ".join(dict.fromkeys(filter(None, names))), 200)
    for limit in LIMITS:
        if limit in words_in(_with_usual_limits(formula)) and limit not in names:
            raise InputError(f"the column {limit} is missing; the units have {listed}. The cost uses it, so add it.")
    # A valve-point coefficient without its column would pass for 2.718.
    if "e" not in names and re.search(r"(?<![\w.])e\b(?!\s*(?:\^|\*\*))", formula):
        raise InputError(f"the column e is missing; the units have {listed}. Add it, or write exp(1) for the constant.")
    try:
        return unit_formula(formula, names).names & set(names) - {OUTPUT}
    except InputError as error:
        raise InputError(f"the cost does not fit the units' columns ({listed}), {error}") from None


def needed_columns(names: Sequence[str], used: set[str]) -> list[str]:
    """In the table's order: those that the formula has `used`, and those that bound a unit's output."""
    has_ramps = any(name in names and name not in used for name in RAMPS)
    wanted = {*used, *LIMITS, *RAMPS, ZONES, *([START] if has_ramps else [])}
    return [name for name in dict.fromkeys(names) if name in wanted]
