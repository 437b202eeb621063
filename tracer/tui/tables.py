"""Panes for the hand table in view, and for the marked sheet beside it."""

from collections.abc import Callable, Sequence

from rich.cells import cell_len

from tracer.marking.marks import Mark
from tracer.marking.run_links import Link
from tracer.marking.signed_cells import pieces, shown_headings, sign_of
from tracer.notation.table import Column, Marked, Table, joined, marked, plain
from tracer.sheets.figures import Cell
from tracer.tui.grid import Grid, Heading
from tracer.tui.lines import Line, wrapped
from tracer.tui.sheet_beside import SheetBeside

SIGN_MARKS = {"✓": "g", "=": "g", "✗": "x", "≠": "x"}
_BY_INTEREST = ("wrong", "unchecked", "carried", "rounding", "right", "input")
_LONG_BITS = 32
_ROWS_MEASURED = 50


def _shortened(cell: Line) -> Line:
    """Genes that are set apart by spaces are kept whole, since a part of a number reads as another number."""
    text = plain(cell)
    if len(text) <= _LONG_BITS:
        return cell
    if " " not in text:
        return f"{text[:10]}…{text[-4:]}"
    first, *middle, last = text.split()
    while middle and len(f"{first} {middle[0]} … {last}") <= _LONG_BITS:
        first += f" {middle.pop(0)}"
    return f"{first} … {last}" if middle else cell


def pinned_columns(columns: Sequence[Column]) -> list[int]:
    """The row's number, and its first chromosome."""
    return [0, *[at for at, column in enumerate(columns) if column.kind == "genes"][:1]]


class TablePane(Grid):
    def show_table(self, table: Table, current: int | None) -> None:
        count = table.size + len(table.summary)
        self.set_title(table.title)
        remarks = wrapped([marked(text, "d") for text in table.notes], self.size.width)
        lesson = wrapped([marked(table.lesson, "d")], self.size.width)
        spare = self.size.height - 1 - min(count, 12)
        choices = ([Marked(""), *remarks, *lesson], remarks + lesson, remarks)
        self.foot = next((foot for foot in choices if len(foot) <= spare), [] if table.filled else lesson)

        def cells(at: int) -> Sequence[Line]:
            row = table.row(at) if at < table.size else table.summary[at - table.size]
            return [_shortened(cell) if cut else cell for cell, cut in zip(row.cells, too_long, strict=False)]

        columns = table.columns
        # Long chromosomes would push the figures out of view. In crossover and mutation the bits are the point.
        too_long = [column.width > _LONG_BITS and table.name not in ("crossover", "mutation") for column in columns]
        headings = [
            Heading(column.heading, column.kind == "number", 0 if cut else column.width)
            for column, cut in zip(columns, too_long, strict=True)
        ]
        anchor = 0 if table.summary else table.filled - 1
        self.show_grid(headings, count, cells, current, anchor, pinned_columns(columns))


class SheetPane(Grid):
    def show_sheet(
        self,
        sheet: SheetBeside,
        link: Link,
        uncovered: Callable[[int, Cell], bool],
        row: int | None,
        chosen: Mark | None,
    ) -> None:
        passage, marks = link.passage, sheet.marks
        self.marks, self.rows = marks, passage.rows
        self._uncovered = uncovered
        self.set_title(sheet.title + (f": {passage.title}" if passage.title else ""))

        def sign(mark: Mark) -> str:
            is_compared = mark.verdict == "input" and mark in link.same
            if is_compared and link.same[mark] and not mark.is_in_table:
                return " "  # in a line of working, = would read as a part of it
            return ("=" if link.same[mark] else "≠") if is_compared else sign_of(mark)

        def drawn(at: int, cell: Cell) -> Line:
            if not uncovered(at, cell) and not (chosen and cell is chosen.figure.cell):
                return marked("·  " * bool(cell.text), "d")
            parts: list[Line] = []
            for text, mark in pieces(marks, cell):
                parts.append(marked(text, "m" if mark and mark is chosen else " "))
                if mark and sign(mark) != " ":
                    parts += [" ", marked(sign(mark), SIGN_MARKS.get(sign(mark), "h"))]
            line = joined(*parts)
            return line if line.text[-1:] in (*"✓≈↳✗?=≠",) else joined(line, "  ")

        def cells(at: int) -> list[Line]:
            own = self.rows[at]
            return [*([] if passage.is_table else [marked(str(own[0].line), "d")]), *(drawn(at, cell) for cell in own)]

        if passage.is_table:
            # Each column keeps the room that it will need, so that the table stands still as it is uncovered.
            headings = [
                Heading(text, True, max(cell_len(own[at].text) for own in self.rows[:_ROWS_MEASURED]) + 2)
                for at, text in enumerate(shown_headings(passage))
            ]
        else:
            headings = [Heading("line", True), Heading("")]
        of_genes = [at for at, cell in enumerate(self.rows[0]) if at and any(each.genes for each in cell.figures)]
        current = next((at for at, own in enumerate(self.rows) if chosen.figure.cell in own), None) if chosen else row
        self.show_grid(headings, len(self.rows), cells, current, pinned=[0, *of_genes[:1]])
        self.styles.height = len(self.rows) + len(self.head) + 2

    def mark_at(self, line: int, x: int) -> Mark | None:
        """Of a cell's figures, the one that has most to explain."""
        cell = self.rows[line][min(self.column_at(x), len(self.rows[line]) - 1)]
        own = [mark for _, mark in pieces(self.marks, cell) if mark and self._uncovered(line, cell)]
        return min(own, key=lambda mark: _BY_INTEREST.index(mark.verdict), default=None)

    def hints(self) -> list[str]:
        return ["✓ right  ≈ rounding  ↳ carried  ✗ wrong  = as in the run", *super().hints()]
