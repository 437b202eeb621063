"""A sheet's own cells and lines, with a sign after each figure."""

from collections.abc import Iterator
from typing import NamedTuple

from tracer.marking.marks import Mark, Marks
from tracer.sheets.figures import Cell
from tracer.sheets.passages import Passage

SIGNS = {"right": "✓", "rounding": "≈", "carried": "↳", "wrong": "✗", "input": " ", "unchecked": "?"}


def sign_of(mark: Mark) -> str:
    """The tick on a result covers its working, which would be hard to read with a tick on each operand."""
    return " " if mark.verdict == "right" and mark.figure.is_operand else SIGNS[mark.verdict]


def pieces(marks: Marks, cell: Cell) -> Iterator[tuple[str, Mark | None]]:
    """The cell's text, cut where a figure starts or ends."""
    at = 0
    for mark in (mark for figure in cell.figures if (mark := marks.by_figure[figure]).is_figure):
        yield from [(cell.text[at : mark.figure.start], None), (mark.text, mark)]
        at = mark.figure.end
    yield cell.text[at:], None


def shown_cell(marks: Marks, cell: Cell) -> str:
    """In a table it always ends in room for a sign, so that the figures of a column stand under each other."""
    text = "".join(
        f"{text} {sign_of(mark)}" if mark and sign_of(mark) != " " else text for text, mark in pieces(marks, cell)
    )
    return text if cell.column is None or text[-1:] in tuple("✓≈↳✗?") else f"{text}  "


def shown_headings(table: Passage) -> list[str]:
    return [f"{cell.heading or f'column {at}'}  " for at, cell in enumerate(table.rows[0], 1)]


class ColumnReading(NamedTuple):
    heading: str
    role: str | None
    how: str | None
    of: str

    @property
    def in_words(self) -> str:
        if self.role is None:
            return "unchecked: could not be placed"
        return self.role.replace(":", " ") + (f" of '{self.of}'" if self.of else "") + f" (by {self.how})"


def column_readings(marks: Marks, table: Passage) -> Iterator[ColumnReading]:
    """Each column, as the first of its figures that is neither a name nor an operand was read."""
    for at, cell in enumerate(table.rows[0]):
        own = [marks.by_figure[figure] for row in table.rows for figure in row[at].figures if not figure.is_operand]
        first = next((mark for mark in own if mark.role not in (None, "label")), None) or next(
            (mark for mark in own if mark.role), None
        )
        heading = cell.heading or f"column {at + 1}"
        is_words = not any(mark.is_figure for mark in own)
        yield (
            ColumnReading(heading, first.role, first.how, first.of)
            if first
            else ColumnReading(heading, "label" if is_words else None, "values" if is_words else None, "")
        )
