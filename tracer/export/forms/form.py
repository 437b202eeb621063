"""A worksheet before it has a format, and the room that its tables take on paper."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from math import ceil

from rich.cells import cell_len

from tracer.export.document import Document, Grid, Section
from tracer.notation.table import Column

NAME, CODE = "Name", "Exercise code"
ANSWER_SHADE, HEADING_SHADE = "FFF8DC", "E4E8EC"

# A page's contents keep to what A4 and Letter have in common, so a file made for one prints on the other.
MARGIN_MM = 13
_SHORT_SIDE_MM, _LONG_SIDE_MM = 210 - 2 * MARGIN_MM, 279 - 2 * MARGIN_MM
MM_A_CHARACTER = 2.1
_PADDING, _LEAST_FOR_AN_ANSWER, _WIDEST_UNWRAPPED = 2, 7, 48  # in characters
# A table that would have to shrink to less than this turns the page on its side.
_LEAST_UPRIGHT_SCALE = 0.8


class Paper(StrEnum):
    A4 = "a4"
    LETTER = "letter"

    @property
    def millimetres(self) -> tuple[float, float]:
        return (210, 297) if self is Paper.A4 else (215.9, 279.4)


@dataclass
class Form:
    title: str
    name: str  # of the student; empty if they are to write it
    code: str
    sections: list[Section]
    paper: Paper = Paper.A4

    @property
    def grids(self) -> list[Grid]:
        return [grid for section in self.sections for grid in section.grids]

    def as_document(self) -> Document:
        """For the formats that have no boxes or shading."""
        heading = Section("", [f"{NAME}: {self.name}".strip(), f"{CODE}: {self.code}"])
        return Document(self.title, "", [heading, *self.sections])

    @cached_property
    def is_landscape(self) -> bool:
        return needs_landscape(max((sum(widths(grid)) for grid in self.grids), default=0))


def widths(grid: Grid) -> list[int]:
    """Of its columns, in characters. They are the same on a worksheet and its key."""
    asked, found = {column for _, column in grid.asked}, []
    for at, column in enumerate(grid.columns):
        given = (row[at] for number, row in enumerate(grid.all_rows) if (number, at) not in grid.asked)
        longest = max(column.width, _LEAST_FOR_AN_ANSWER * (at in asked), *map(cell_len, (column.heading, *given)))
        found.append(min(longest, _WIDEST_UNWRAPPED) + _PADDING)
    return found


def lines_in_a_row(columns: Sequence[Column]) -> int:
    """More than one where long chromosomes wrap."""
    return max(ceil(max(column.width, 1) / _WIDEST_UNWRAPPED) for column in columns)


def needs_landscape(characters: float) -> bool:
    return characters * MM_A_CHARACTER * _LEAST_UPRIGHT_SCALE > _SHORT_SIDE_MM


def room_mm(is_landscape: bool) -> tuple[int, int]:
    """Across and down."""
    return (_LONG_SIDE_MM, _SHORT_SIDE_MM) if is_landscape else (_SHORT_SIDE_MM, _LONG_SIDE_MM)


def scale_to_fit(characters: float, is_landscape: bool) -> float:
    return min(1.0, room_mm(is_landscape)[0] / (characters * MM_A_CHARACTER))
