"""A pane of rows and columns. As it scrolls sideways, the columns that say which row is which stay put."""

from collections.abc import Callable, Collection, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from rich.cells import cell_len

from tracer.files.text import one_line
from tracer.notation.table import Marked, joined, marked, plain
from tracer.tui.lines import Line, Lines, top_for

_CHARACTERS_A_STOP = 12
_MOST_PINNED = 0.55  # of the pane's width, so that there is room left to scroll in


class Heading(NamedTuple):
    text: str
    is_right: bool = False  # its column is aligned on the right
    least: int = 0  # width to keep, so that the table does not shift as it fills


def _in_two_lines(heading: str) -> tuple[str, str]:
    words = heading.split(" ")
    halves = ((" ".join(words[:at]), " ".join(words[at:])) for at in range(len(heading.split())))
    return min(halves, key=lambda each: max(map(cell_len, each)), default=("", heading))


class Grid(Lines):
    _stop = 0  # how far it is scrolled sideways
    _stops: Sequence[Sequence[int]] = ((),)  # for each, how much of every column is out of view on the left

    def show_grid(
        self,
        headings: Sequence[Heading],
        count: int,
        cells: Callable[[int], Sequence[Line]],
        current: int | None,
        anchor: int | None = None,
        pinned: Collection[int] = (0,),
    ) -> None:
        """Scrolled to `current`, or else to `anchor`."""
        self._headings, self._pinned = headings, pinned
        self._cells = cache(cells)
        self.head = [""]
        self.count, self.current, self.line = count, current, self._line
        for _ in range(2):  # the rows in view decide whether the headings take two lines, and that how many rows fit
            self.top = top_for(anchor if current is None else current, count, self.room)
            self.scrolled()

    def scrolled(self) -> None:
        if self.head:
            self._lay_out()
        super().scrolled()

    def _lay_out(self) -> None:
        # Only the rows in view are measured, so a long table costs no more than a short one.
        needed = [heading.least for heading in self._headings]
        for at in range(self.top, min(self.top + self.room, self.count)):
            for column, cell in enumerate(self._cells(at)):
                needed[column] = max(needed[column], cell_len(one_line(plain(cell))))

        def widths_under(head: Sequence[Sequence[str]]) -> list[int]:
            return [max(least, *map(cell_len, texts)) for least, *texts in zip(needed, *head, strict=True)]

        def fits(widths: Sequence[int], gap: int) -> bool:
            return sum(widths) + gap * len(widths) <= self.size.width

        head: list[Sequence[str]] = [[one_line(heading.text) for heading in self._headings]]
        broken = list(zip(*map(_in_two_lines, head[0]), strict=True))
        if not fits(widths_under(head), 1) and fits(widths_under(broken), 1):
            head = [*broken]
        self._widths = widths_under(head)
        self._gap = 2 if fits(self._widths, 2) else 1
        self._stops = list(self._find_stops())
        self._stop = min(self._stop, len(self._stops) - 1)
        self.head = [self._join(" ", texts, is_heading=True) for texts in head]

    def _find_stops(self) -> Iterator[list[int]]:
        """A column leaves whole, since a part of a number reads as another. Only one too wide to show goes by parts."""
        widths, room = [width + self._gap for width in self._widths], self.size.width
        pinned: list[int] = []
        for column in self._pinned:
            if sum(widths[each] for each in (*pinned, column)) <= _MOST_PINNED * room:
                pinned.append(column)
        free, hidden = room - self._gap - sum(widths[each] for each in pinned), [0] * len(widths)
        yield [*hidden]
        for column in (each for each in range(len(widths)) if each not in pinned and free > 1):
            while hidden[column] < widths[column] and sum(widths) - sum(hidden) > room:
                is_cut_off = widths[column] - hidden[column] > free
                hidden[column] = hidden[column] + min(_CHARACTERS_A_STOP, free - 1) if is_cut_off else widths[column]
                yield [*hidden]

    def scroll_sideways(self, by: int) -> None:
        self._stop = max(self._stop + (1 if by > 0 else -1), 0)
        self.scrolled()

    def bring_into_view(self, column: int) -> None:
        def is_in_view(hidden: Sequence[int]) -> bool:
            return not hidden[column] and self._ends(hidden)[column] <= self.size.width + self._gap

        stops = [at for at, hidden in enumerate(self._stops) if is_in_view(hidden)]
        begun = max(at for at, hidden in enumerate(self._stops) if not hidden[column])
        self._stop = min(stops, key=lambda at: abs(at - self._stop), default=begun)
        self.scrolled()

    def _ends(self, hidden: Sequence[int]) -> list[int]:
        """Where each column ends, with the gap after it."""
        edge, found = self._gap, []
        for width, gone in zip(self._widths, hidden, strict=True):
            found.append(edge := edge + width + self._gap - gone)
        return found

    def column_at(self, x: int) -> int:
        ends = self._ends(self._stops[self._stop])
        return next((column for column, end in enumerate(ends) if x < end), len(ends) - 1)

    def hints(self) -> list[str]:
        return [*super().hints(), *["< > wider"] * (len(self._stops) > 1)]

    def _line(self, at: int) -> Marked:
        return self._join("▶" if at == self.current else " ", self._cells(at))

    def _join(self, pointer: str, cells: Sequence[Line], is_heading: bool = False) -> Marked:
        parts: list[Line] = [pointer.ljust(self._gap)]
        hidden = self._stops[self._stop]
        columns = zip(cells, self._widths, self._headings, hidden, self._ends(hidden), strict=False)
        for cell, width, heading, gone, end in columns:
            if heading.is_right and end - self._gap > self.size.width > 2 * width:  # or 0.074 might read as 0.07
                return joined(*parts, marked("…", "d"))
            text = Marked(one_line(plain(cell)), "" if isinstance(cell, str) else cell.marks)
            if gone and is_heading:  # it stays over what is left of its column
                width, gone = (width - gone, 0) if gone < width else (width, gone)
                text = Marked(text.text[:width])
            padding = " " * (width - cell_len(text.text))
            whole = joined(*((padding, text) if heading.is_right else (text, padding)), " " * self._gap)
            if not gone:
                parts.append(whole)
            elif gone < width:
                parts += [marked("…", "d"), Marked(whole.text[gone + 1 :], whole.marks[gone + 1 :])]
        return joined(*parts)
