"""The figure in one cell, as people write it."""

import math
import re

from tracer.errors import InputError, excerpt
from tracer.files.numbers import not_a_number, readings, required_number
from tracer.model.scenario import UnitCell
from tracer.scenario.units_table.markup import plain

LONGEST_FIGURES = 400  # characters in a cell, which is room for dozens of zones

_NOTHING = re.compile(
    r"(?i)[-_.…/ ]*|none|nil|null|nan?|n[./]a\.?|no(?: limits?| zones?)?|un(?:limited|bounded)|"
    r"[-+]? ?(?:∞|inf|infinity|infinite)|\[ ?\]|\( ?\)"
)
_TIMES_TEN = re.compile(r"(?:^|(?<=\d) ?[×xX*·] ?)10 ?(?:\^|\*\*) ?[({]? ?([-+]?) ?(\d+) ?[)}]?$")
_MEASURE = re.compile(r"(?<=\d) ?(?:MW|[$€£₹]|Rs\.?|rad)(?: ?/ ?\(?(?:MW|h|\^?2|[ ·-])+r?\)?)*$")
_FOOTNOTE_MARK = re.compile(r"(?<=\d) ?[*†‡]+$")


def is_nothing(cell: UnitCell) -> bool:
    """A blank, a dash, `none` or ∞: no limit, or no zone."""
    if isinstance(cell, str):
        return len(cell) < LONGEST_FIGURES and bool(_NOTHING.fullmatch(plain(cell)))
    return isinstance(cell, float) and math.isinf(cell)


def number_text(cell: str) -> str:
    """In a form that the reader of numbers knows, if it is a number."""
    if len(cell) > LONGEST_FIGURES or ("10" not in cell and readings(cell)):
        return cell
    text = _MEASURE.sub("", _FOOTNOTE_MARK.sub("", plain(cell)))
    text = _TIMES_TEN.sub(lambda ten: f"{'' if ten.start() else 1}e{ten[1]}{ten[2]}", text)
    # 2x100 is two units of 100 MW, and not 2 × 10^0.
    return text.replace("x", " by ").replace("×", " by ") if re.search(r"[×x] ?100+$", text) else text


def is_number(cell: str) -> bool:
    return bool(cell) and bool(readings(number_text(cell)))


def has_figures(cell: str) -> bool:
    """A number, or a range of them."""
    return is_number(cell) or bool(re.match(r"[\[( ]*\d[\d.,]*(?:[-–—,; ~]|to)+\d", cell[:LONGEST_FIGURES]))


def number_in(cell: str, mark: str | None, place: str, column: str) -> float:
    if is_number(cell):
        return required_number(number_text(cell), mark, place, column)
    if unit := re.fullmatch(r"[\d.,]+ ?([kG]?W|p\.?u\.?)", cell):
        raise InputError(f"{place} has '{excerpt(cell)}' in column {column}. Move {unit[1]} to the column's heading.")
    raise not_a_number(cell, place, column)
