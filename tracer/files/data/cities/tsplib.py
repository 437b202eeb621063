"""Files in the format of TSPLIB, the usual collection of travelling-salesman problems."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from tracer.errors import InputError, excerpt
from tracer.files.data.cities.names import is_whole
from tracer.files.data.cities.shapes import mirrored
from tracer.files.data.cities.tables import Cell, Found
from tracer.files.numbers import required_number
from tracer.files.rows import Row

DISTANCES, POINTS = "EDGE_WEIGHT_SECTION", "NODE_COORD_SECTION"

_SECTION = re.compile(r"\s*([A-Z_]+_SECTION|EOF)\b\s*:?(.*)")
_FORMAT = re.compile(r"FULL_MATRIX|(UPPER|LOWER)(_DIAG)?_(ROW|COL)")


class Tsplib(NamedTuple):
    settings: dict[str, str]
    sections: dict[str, list[Row]]


def parse_tsplib(lines: Sequence[str]) -> Tsplib | None:
    """None for any other kind of file."""
    file = Tsplib({}, {})
    section: list[Row] | None = None
    for number, line in enumerate(lines, 1):
        if opening := _SECTION.match(line):
            section, line = file.sections.setdefault(opening[1], []), opening[2]
        if ":" in line:
            setting, _, value = line.partition(":")
            file.settings[setting.strip().upper()] = value.strip().upper()
        elif section is not None and line.strip():
            section.append(Row(number, line.split()))
    return file if DISTANCES in file.sections or POINTS in file.sections else None


def tsplib_distances(file: Tsplib) -> Found:
    size, layout = file.settings.get("DIMENSION", ""), file.settings.get("EDGE_WEIGHT_FORMAT", "")
    if not is_whole(size) or not _FORMAT.fullmatch(layout):
        raise InputError("add lines like DIMENSION: 17 and EDGE_WEIGHT_FORMAT: FULL_MATRIX above its distances.")
    cells = [Cell(line, str(at), text) for line, texts in file.sections[DISTANCES] for at, text in enumerate(texts, 1)]
    count = int(size)
    due = count**2 if layout == "FULL_MATRIX" else count * (count + (1 if "DIAG" in layout else -1)) // 2
    if len(cells) != due:
        raise InputError(
            f"{DISTANCES} has {len(cells)} numbers, but {layout} takes {due} for {size} cities. "
            "Check DIMENSION and EDGE_WEIGHT_FORMAT."
        )
    places = [(start, end) for start in range(count) for end in _ends(layout, start, count)]
    legs = dict(zip(places, map(_number, cells), strict=True))
    return Found([str(at + 1) for at in range(count)], mirrored(count, legs), _unused(file, DISTANCES))


def _ends(layout: str, start: int, size: int) -> range:
    """An upper triangle by columns has its numbers in the order of a lower one by rows."""
    if layout == "FULL_MATRIX":
        return range(size)
    has_diagonal = "DIAG" in layout
    is_upper = layout.startswith("UPPER") == layout.endswith("ROW")
    return range(start + (not has_diagonal), size) if is_upper else range(start + has_diagonal)


def tsplib_points(file: Tsplib) -> Found:
    rows = file.sections[POINTS]
    for line, cells in rows:
        if len(cells) != 3:
            raise InputError(f"line {line} has '{excerpt(' '.join(cells))}'. Give the city's number, its x and its y.")
    # GEO has the latitude first.
    columns = (2, 1) if file.settings.get("EDGE_WEIGHT_TYPE") == "GEO" else (1, 2)
    points = [[_number(Cell(line, str(at + 1), cells[at])) for at in columns] for line, cells in rows]
    unused = _unused(file, POINTS)
    if (rule := file.settings.get("EDGE_WEIGHT_TYPE", "EUC_2D")) != "EUC_2D":
        unused.append(f"TSPLIB's formula for {excerpt(rule)} distances, on which its published lengths rest,")
    return Found([row.cells[0] for row in rows], points, unused)


def _number(cell: Cell) -> float:
    return required_number(cell.text, ".", f"line {cell.line}", cell.column)


def _unused(file: Tsplib, taken: str) -> list[str]:
    return [section for section, rows in file.sections.items() if rows and section != taken]
