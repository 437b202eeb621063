"""A sheet, marked."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

from tracer.marking.mark_scheme import MarkScheme
from tracer.sheets.figures import Cell, Figure, Kind
from tracer.sheets.sheet import Sheet

if TYPE_CHECKING:
    from tracer.marking.book import Round

Verdict = Literal["right", "rounding", "carried", "wrong", "input", "unchecked"]
CHECKED: tuple[Verdict, ...] = ("right", "rounding", "carried", "wrong")


@dataclass(eq=False)
class Mark:
    figure: Figure
    table: int = 0  # outside a table, the one before it
    row: int = 0
    row_label: str = ""
    role: str | None = None  # None until a reading ties it to something
    how: str = "values"  # what decided the role
    of: str = ""  # the heading of the chromosomes that it describes
    generation: int = 0  # of the member that it is about
    chromosome: str | None = None  # that it is, or is about, as the sheet's inputs alone make it
    of_result: "Mark | None" = None  # for an operand
    verdict: Verdict = "unchecked"
    expected: Any = None
    shown: str = ""  # the expected value, a little finer than it was written
    cause: str | None = None
    working: Callable[[], list[str]] = list  # made only when asked for
    source: "Mark | None" = None  # the slip that it carries
    by_convention: bool = False  # its cause is said once for the whole column
    table_title: str = ""  # where it is known for certain, as on a worksheet

    @property
    def text(self) -> str:
        return self.figure.text

    @property
    def line(self) -> int:
        return self.figure.line

    @property
    def is_in_table(self) -> bool:
        return self.figure.is_in_table

    @property
    def heading(self) -> str:
        cell = self.figure.cell
        if cell.column is None:
            return " ".join(self.figure.caption.strip(" \n=≈:,;(→").split())[-40:]
        return cell.heading or f"column {cell.column + 1}"

    @property
    def place(self) -> str:
        if not self.is_in_table:
            return f"line {self.line}"
        table = f"'{self.table_title}'" if self.table_title else self.table
        return f"table {table}, row {self.row_label or self.row}, column '{self.heading}'"

    @property
    def is_figure(self) -> bool:
        """An empty cell, or one of words, counts only where a step should have filled it."""
        if self.figure.kind is Kind.BLANK:
            return self.verdict == "unchecked" and bool(self.cause)
        return self.figure.kind is not Kind.WORD or self.role is not None

    def carry(self, slip: "Mark") -> None:
        self.verdict, self.source, self.cause = "carried", slip, f"follows from the slip at {slip.place}"

    def overrule(self, verdict: Verdict, cause: str | None = None) -> None:
        """With a verdict that carries no slip."""
        self.verdict, self.source, self.cause = verdict, None, cause


@dataclass
class Habit:
    """One convention that explains a whole column."""

    cells: list[Mark]
    cause: str
    settings: list[str]


@dataclass
class Marks:
    sheet: Sheet
    by_figure: dict[Figure, Mark]  # in reading order
    scheme: MarkScheme
    rounds: list["Round"]  # the run that the sheet is of
    habits: list[Habit] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    of_trials: set[Cell] = field(default_factory=set)  # the cells of a lambda iteration
    faults: list[str] = field(default_factory=list)  # of a worksheet as a whole, such as a missing table

    @cached_property
    def cells(self) -> list[Mark]:
        return [mark for mark in self.by_figure.values() if mark.is_figure]

    @cached_property
    def slips(self) -> list[Mark]:
        return [mark for mark in self.cells if mark.verdict == "wrong"]

    @cached_property
    def unchecked(self) -> list[Mark]:
        return [mark for mark in self.cells if mark.verdict == "unchecked"]

    @cached_property
    def tally(self) -> Counter[str]:
        return Counter(mark.verdict for mark in self.cells)

    @property
    def checked(self) -> int:
        return sum(self.tally[verdict] for verdict in CHECKED)
