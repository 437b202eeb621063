"""What a hand table is made of."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from tracer.model.events import Generated


class Marked(NamedTuple):
    """Text with one mark for each character, which a face may turn into colour. The text is complete without them.

    Marks: a and b for genes from the first and second parent, c for genes that combine both, m mutated,
    h highlighted, d dim, g good, x bad.
    """

    text: str
    marks: str = ""

    def runs(self) -> Iterator[tuple[str, str]]:
        """Each stretch of text that has one mark, after that mark; a space for none."""
        for run in re.finditer(r"(.)\1*", self.marks[: len(self.text)].ljust(len(self.text))):
            yield run[1], self.text[run.start() : run.end()]


def marked(text: str, mark: str) -> Marked:
    return Marked(text, mark * len(text))


def joined(*parts: str | Marked) -> Marked:
    pieces = [Marked(part) if isinstance(part, str) else part for part in parts]
    return Marked("".join(p.text for p in pieces), "".join(p.marks.ljust(len(p.text)) for p in pieces))


def plain(line: str | Marked) -> str:
    return line if isinstance(line, str) else line.text


Working = list[str | Marked]


class Column(NamedTuple):
    role: str
    heading: str
    kind: Literal["label", "genes", "number", "word"] = "number"
    derived: bool = True  # follows from other cells, unlike a draw or a label
    width: int = 0  # room to keep, so that the table does not shift as it fills


class Row(NamedTuple):
    cells: Sequence[str | Marked]
    step: int | None = None  # that completed it; None while it is blank
    member: Generated | None = None
    working: Callable[[], Working] = list


@dataclass(frozen=True)
class Table:
    """Rows are made on demand, since a screen needs few of a large population."""

    name: str
    title: str
    columns: Sequence[Column]
    size: int
    row: Callable[[int], Row]
    filled: int  # rows with something in them so far
    summary: Sequence[Row] = ()
    lesson: str = ""  # what this phase is for, for someone new to GAs
    notes: Sequence[str] = ()
    pointed_at: int | None = None  # a row that a question is about

    def rows(self) -> Iterator[Row]:
        return map(self.row, range(self.filled))

    def workings(self) -> Iterator[tuple[str, Working]]:
        """Each row's label and working. The two rows of a pair share one."""
        previous = None
        for row in (*self.rows(), *self.summary):
            if (working := row.working()) != previous:
                yield plain(row.cells[0]), working
            previous = working

    def texts(self, row: Row) -> list[str]:
        return [plain(cell) for cell in row.cells] + [""] * (len(self.columns) - len(row.cells))


def blank_row(number: int) -> Row:
    return Row([str(number), marked("·", "d")])


def label_column(heading: str = "No.") -> Column:
    return Column("label", heading, "label", derived=False)


ID = Column("id", "Id", "label", derived=False)
