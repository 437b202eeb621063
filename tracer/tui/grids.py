"""Panes for the hand table in view, and for the marked sheet beside it."""

from collections.abc import Callable, Sequence
from functools import cache

from rich.cells import cell_len

from tracer.files.text import one_line
from tracer.notation.table import Marked, Table, joined, marked, plain
from tracer.tui.lines import Line, Lines, wrapped
from tracer.verify.beside import Link
from tracer.verify.cells import Cell
from tracer.verify.report import SIGNS, grid

_SIGN_MARKS = {"✓": "g", "=": "g", "✗": "x", "≠": "x"}
_LONG_BITS = 32


def _shortened(cell: Line) -> Line:
    text = plain(cell)
    return f"{text[:10]}…{text[-4:]}" if len(text) > _LONG_BITS else cell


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
    def show_sheet(self, link: Link, title: str, row: int | None, chosen: Cell | None) -> None:
        self.rows = rows = grid(link.table)
        self.set_title(title + (f": {link.table.title}" if link.table.title else ""))

        def drawn(cell: Cell | str) -> Line:
            if isinstance(cell, str) or not (cell.text or cell.shown):
                return f"{cell if isinstance(cell, str) else ''}  "
            sign = SIGNS[cell.verdict]
            if cell.verdict == "input" and cell in link.same:
                sign = "=" if link.same[cell] else "≠"
            return joined(
                marked(cell.text, "m" if cell is chosen else " "), " ", marked(sign, _SIGN_MARKS.get(sign, "h"))
            )

        current = next((at for at, cells in enumerate(rows) if chosen in cells), None) if chosen else row
        headings = [f"{column.heading}  " for column in link.table.columns]
        headings += [""] * (len(rows[0]) - len(headings))
        count = len(headings)
        self.show_grid(headings, [0] * count, [True] * count, len(rows), lambda at: list(map(drawn, rows[at])), current)

    def hints(self) -> list[str]:
        return ["✓ right  ≈ rounding  ↳ carried  ✗ wrong  = as in the run", *super().hints()]
