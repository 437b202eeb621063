"""A report before it has a format."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from tracer.files.text import one_line
from tracer.notation.table import Column, Marked, Table, Working
from tracer.pictures.drawing import Drawing

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass
class Grid:
    title: str
    columns: Sequence[Column]
    rows: list[list[str]]
    summary: list[list[str]] = field(default_factory=list)
    notes: Sequence[str] = ()
    working: list[tuple[str, Working]] = field(default_factory=list)  # under each row's label
    asked: Collection[tuple[int, int]] = ()  # on a worksheet, the row and column of each cell to fill in
    marks: Mapping[tuple[int, int], str] = field(default_factory=dict)  # by row and column, as in `Marked`
    wheel: str = ""  # as SVG

    @classmethod
    def of(cls, table: Table, with_working: bool = False) -> "Grid":
        filled = list(table.rows())
        rows, summary = ([list(map(one_line, table.texts(row))) for row in part] for part in (filled, table.summary))
        marks = {
            (at, column): cell.marks
            for at, row in enumerate(filled)
            for column, cell in enumerate(row.cells)
            if isinstance(cell, Marked)
        }
        working = list(table.workings()) if with_working else []
        return cls(table.title, table.columns, rows, summary, table.notes, working, marks=marks)

    @property
    def headings(self) -> list[str]:
        return [column.heading for column in self.columns]

    @property
    def all_rows(self) -> list[list[str]]:
        return [*self.rows, *self.summary]


@dataclass
class Section:
    heading: str
    lines: Sequence[str] = ()
    grids: list[Grid] = field(default_factory=list)
    small_print: Sequence[str] = ()  # that follows all the rest of it


@dataclass
class Document:
    title: str
    description: str
    sections: list[Section]
    figure: Callable[[], "Figure"] | None = None
    sketch: Sequence[str] = ()  # the figure in characters, for a format without pictures
    drawings: Sequence[Drawing] = ()  # the problem's picture, for a format that draws it itself
    caption: str = ""  # of the drawings

    @property
    def grids(self) -> list[Grid]:
        return [grid for section in self.sections for grid in section.grids]


def labelled(pairs: Sequence[tuple[str, str]]) -> list[str]:
    return [f"{name}: {text}" for name, text in pairs]
