"""Panes for the hand table in view, and for the marked sheet beside it."""

from collections.abc import Callable, Sequence
from functools import cache

from rich.cells import cell_len

from tracer.files.text import one_line
from tracer.marking.beside import Link
from tracer.marking.marks import Mark, Marks
from tracer.marking.showing import pieces, shown_headings, sign_of
from tracer.notation.table import Marked, Table, joined, marked, plain
from tracer.sheets.figures import Cell
from tracer.tui.lines import Line, Lines, wrapped

_SIGN_MARKS = {"✓": "g", "=": "g", "✗": "x", "≠": "x"}
_BY_INTEREST = ("wrong", "unchecked", "carried", "rounding", "right", "input")
_LONG_BITS = 32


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


class Grid(Lines):
    def show_grid(
        self,
        headings: Sequence[str],
        least: Sequence[int],
        right: Sequence[bool],
        count: int,
        cells: Callable[[int], Sequence[Line]],
        current: int | None,
        anchor: int | None = None,
    ) -> None:
        """Scrolled to `current`, or else to `anchor`."""
        self._layout = headings, least, right
        self._cells = cache(cells)
        self.head = [""]
        self.count, self.current, self.line = count, current, self._line
        self.top = self.top_for(anchor if current is None else current, count, self.room)
        self.scrolled()

    def scrolled(self) -> None:
        if self.head:
            # Only the rows in view are measured, so a long table costs no more than a short one.
            headings, least, _ = self._layout
            self._widths = [max(cell_len(one_line(h)), w) for h, w in zip(headings, least, strict=True)]
            for at in range(self.top, min(self.top + self.room, self.count)):
                for column, cell in enumerate(self._cells(at)):
                    self._widths[column] = max(self._widths[column], cell_len(one_line(plain(cell))))
            self._gap = 2 if sum(self._widths) + 2 * len(self._widths) <= self.size.width else 1
            self.head = [self._join(" ", headings)]
            self.widest = sum(self._widths) + self._gap * len(self._widths)
        super().scrolled()

    def _line(self, at: int) -> Marked:
        return self._join("▶" if at == self.current else " ", self._cells(at))

    def _join(self, pointer: str, cells: Sequence[Line]) -> Marked:
        parts: list[Line] = [pointer.ljust(self._gap)]
        for cell, width, right in zip(cells, self._widths, self._layout[2], strict=False):
            text = Marked(one_line(plain(cell)), "" if isinstance(cell, str) else cell.marks)
            padding = " " * (width - cell_len(text.text))
            parts += [*((padding, text) if right else (text, padding)), " " * self._gap]
        return joined(*parts)

    def column_at(self, x: int) -> int:
        edge = self._gap
        for column, width in enumerate(self._widths):
            edge += width + self._gap
            if x < edge:
                return column
        return len(self._widths) - 1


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
        headings = [column.heading for column in columns]
        least = [0 if cut else column.width for column, cut in zip(columns, too_long, strict=True)]
        right = [column.kind == "number" for column in columns]
        anchor = 0 if table.summary else table.filled - 1
        self.show_grid(headings, least, right, count, cells, current, anchor)


class SheetPane(Grid):
    def show_sheet(self, marks: Marks, link: Link, title: str, row: int | None, chosen: Mark | None) -> None:
        passage = link.passage
        self.marks, self.rows = marks, passage.rows
        self.set_title(title + (f": {passage.title}" if passage.title else ""))

        def sign(mark: Mark) -> str:
            is_compared = mark.verdict == "input" and mark in link.same
            if is_compared and link.same[mark] and not mark.is_in_table:
                return " "  # in a line of working, = would read as a part of it
            return ("=" if link.same[mark] else "≠") if is_compared else sign_of(mark)

        def drawn(cell: Cell) -> Line:
            parts: list[Line] = []
            for text, mark in pieces(marks, cell):
                parts.append(marked(text, "m" if mark and mark is chosen else " "))
                if mark and sign(mark) != " ":
                    parts += [" ", marked(sign(mark), _SIGN_MARKS.get(sign(mark), "h"))]
            line = joined(*parts)
            if not passage.is_table:
                return joined(marked(f"{cell.line:>3}  ", "d"), line)
            return line if line.text[-1:] in (*"✓≈↳✗?=≠",) else joined(line, "  ")

        current = (
            next((at for at, cells in enumerate(self.rows) if chosen.figure.cell in cells), None) if chosen else row
        )
        headings = shown_headings(passage) if passage.is_table else ["line"]
        count, cells = len(headings), lambda at: list(map(drawn, self.rows[at]))
        self.show_grid(headings, [0] * count, [passage.is_table] * count, len(self.rows), cells, current)

    def mark_at(self, line: int, x: int) -> Mark | None:
        """Of a cell's figures, the one that has most to explain."""
        own = [mark for _, mark in pieces(self.marks, self.rows[line][self.column_at(x)]) if mark]
        return min(own, key=lambda mark: _BY_INTEREST.index(mark.verdict), default=None)

    def hints(self) -> list[str]:
        return ["✓ right  ≈ rounding  ↳ carried  ✗ wrong  = as in the run", *super().hints()]
