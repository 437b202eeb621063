"""A sheet as tables of columns."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from tracer.verify.cells import Cell
from tracer.verify.headings import hints


@dataclass(eq=False)
class SheetColumn:
    heading: str
    cells: list[Cell]
    role: str | None = None
    how: str = ""  # what decided the role
    of: str = ""  # the heading of the bit strings that it describes
    forced: str | None = None  # the role that the user asked for
    term: str | None = None  # the role of the scenario's term that it is headed with

    @cached_property
    def filled(self) -> list[Cell]:
        return [cell for cell in self.cells if cell.text]

    @property
    def hints(self) -> tuple[str, ...]:
        named = self.forced or self.term
        return (named,) if named else hints(self.heading)

    @cached_property
    def is_numeric(self) -> bool:
        return bool(self.filled) and sum(bool(cell.numbers) for cell in self.filled) >= len(self.filled) / 2

    def read_as(self, role: str, how: str) -> None:
        self.role, self.how = role, "--column" if self.forced else how

    def take_as_input(self) -> None:
        for cell in self.filled:
            cell.verdict = "input"


class Statement(NamedTuple):
    """A figure outside the body of a table: a sum, an average, a lambda."""

    kind: str | None  # None where the label is missing or unknown
    label: str
    cell: Cell
    column: SheetColumn | None


@dataclass(eq=False)
class SheetTable:
    title: str
    line: int
    columns: list[SheetColumn]
    statements: list[Statement] = field(default_factory=list)
    elided: bool = False  # some rows are left out, as "..."
    number: int = 0
    notes: list[str] = field(default_factory=list)

    @property
    def size(self) -> int:
        return len(self.columns[0].cells) if self.columns else 0

    def column(self, role: str) -> SheetColumn | None:
        return next((column for column in self.columns if column.role == role), None)

    @property
    def unread(self) -> list[SheetColumn]:
        return [column for column in self.columns if column.role is None]

    def cells(self) -> list[Cell]:
        """In reading order. An empty cell counts only where it leaves something unchecked."""
        body = [column.cells[row] for row in range(self.size) for column in self.columns]
        return [cell for cell in (*body, *(each.cell for each in self.statements)) if cell.text or cell.shown]
