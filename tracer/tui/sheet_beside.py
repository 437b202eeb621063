"""The marked sheet that stands beside a run."""

from collections.abc import Callable
from functools import cache

from tracer.files.numbers import read_number
from tracer.marking.marks import Mark, Marks
from tracer.marking.run_links import Link, step_of
from tracer.notation.table import Table
from tracer.sheets.figures import Cell
from tracer.sheets.passages import Passage
from tracer.trace.trace import Trace

_ROWS_TRIED = 20  # a table is worked from its top


class SheetBeside:
    """The viewer's own, all of which is in view."""

    title = "Your sheet"

    def __init__(self, marks: Marks) -> None:
        self.marks = marks

    def has_begun(self, passage: Passage, step: int) -> bool:
        """Whether any of it is in view."""
        return True

    def uncovered(self, link: Link, table: Table, step: int) -> Callable[[int, Cell], bool]:
        """Tells whether a cell is in view, given its row. `table` is the hand table as it stands at `step`."""
        return lambda row, cell: True


def _shows(mark: Mark, role: str, text: str) -> bool:
    """Whether a cell of a hand table holds that figure. The role alone would take a parent's fitness for a child's."""
    number = read_number(text) if isinstance(mark.expected, float) else None
    return role == mark.role and (number is None or abs(number.value - mark.expected) <= number.unit)


class PrintedSheet(SheetBeside):
    """The scenario's. It holds the answers, so each is covered until the run has worked it out."""

    title = "The scenario's printed table, checked"

    def __init__(self, marks: Marks, trace: Trace) -> None:
        super().__init__(marks)
        self._trace = trace
        self._steps = cache(self._find_step)

    def _figures(self, cell: Cell) -> list[Mark]:
        own = (self.marks.by_figure[figure] for figure in cell.figures)
        return [mark for mark in own if mark.is_figure and mark.role != "label"]

    def _find_step(self, cell: Cell, steps_read: int) -> int:
        """`steps_read` keeps an answer from being remembered while the trace is still growing."""
        trace, steps = self._trace, [0]
        for mark in self._figures(cell):
            found = step_of(self.marks, mark, trace)
            # What the run never works out is uncovered with the generation that it is about.
            steps.append(found[1] if found else trace.span(min(mark.generation, len(trace.summaries)))[1])
        return max(steps)

    def _step_of(self, cell: Cell) -> int:
        return self._steps(cell, len(self._trace))

    def has_begun(self, passage: Passage, step: int) -> bool:
        return any(0 < self._step_of(cell) <= step for row in passage.rows[:_ROWS_TRIED] for cell in row)

    def uncovered(self, link: Link, table: Table, step: int) -> Callable[[int, Cell], bool]:
        own_rows = {theirs: own for own, theirs in link.rows.items() if own < table.filled}

        def is_in_the_hand_table(row: int, cell: Cell) -> bool:
            texts = table.texts(table.row(own_rows[row])) if row in own_rows else []
            filled = [(column.role, text) for column, text in zip(table.columns, texts, strict=False) if text]
            return all(any(_shows(mark, *each) for each in filled) for mark in self._figures(cell))

        return lambda row, cell: self._step_of(cell) <= step or is_in_the_hand_table(row, cell)
