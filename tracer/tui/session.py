"""Where the viewer is in a trace. The screen is a function of this alone, so going back restores it exactly."""

from collections.abc import Sequence
from pathlib import Path

from tracer.marking.marks import Mark
from tracer.marking.report import explanation
from tracer.marking.run_links import Link, beside, passage_of, step_of
from tracer.model.events import Changed, Generated, Mutated, Spared
from tracer.notation.figures import fixed
from tracer.notation.table import Row, Table, Working, marked
from tracer.pictures.choice import PICTURE_NAMES, picture_of
from tracer.pictures.costs import CostCurves
from tracer.tables import steps
from tracer.tables.discards import Discards
from tracer.trace.search import Search
from tracer.trace.state import State
from tracer.trace.trace import Trace
from tracer.tui.actions import tab_key
from tracer.tui.sheet_beside import PrintedSheet, SheetBeside

CHART_TABS = ("plot", *PICTURE_NAMES, "curve")
_OF_THE_PRINTED = (
    "This scenario comes with a printed table. It is uncovered below the run's own as you step, and checked."
)


def _ending(trace: Trace) -> str:
    last = trace.summaries[-1]
    return (
        f"reaches generation {len(trace.summaries) - 1} with fitsum {fixed(last.fitsum)} and best {fixed(last.best)}."
    )


class Session:
    def __init__(self, trace: Trace, sheet: SheetBeside | None, inputs: Sequence[Path]) -> None:
        self.trace = trace
        self.sheet = sheet
        self.picture = picture_of(trace.problem)
        self.tabs = steps.tabs(trace.plan, self.picture.name if self.picture else None)
        self.picture_top = 0  # the first line in view, which stays as the steps go by
        self.inputs = inputs
        self.original: Session | None = None  # that this is a what-if of
        self.what_if: Session | None = None
        self.filter: Search | None = None
        self.practising = False
        self.covered: Table | None = None  # in place of the table in view, while practice asks for its cells
        self.rejections_only = False
        self.show_sheet = True
        self.chosen_tab: str | None = None
        self.came_from: list[int] = []
        self._finished: State | None = None
        self.go(1)

    def go(self, step: int) -> None:
        self.state = self.trace.state(min(max(step, 1), len(self.trace)))
        self.phase, self._own_row = steps.place_of(self.state)
        self.focus: int | None = None
        self.cell: Mark | None = None  # of the sheet, whose working is shown
        self.carried: Generated | None = None  # from the table in which it had the focus
        # A chart or the dispatch is worth watching across phases; a phase's table gives way to the next.
        if self.chosen_tab in steps.PHASE_TABS:
            self.chosen_tab = None

    def jump(self, step: int) -> None:
        """A move that `back` can undo."""
        self.came_from.append(self.step)
        self.go(step)

    @property
    def step(self) -> int:
        return self.state.step

    @property
    def tab(self) -> str:
        return self.chosen_tab or steps.tab_of(self.phase)

    def choose_tab(self, tab: str | None) -> None:
        row = self.focused_row
        of_row = row.member if row and tab in PICTURE_NAMES else None
        self.carried = self.member if tab in ("dispatch", CostCurves.name) else of_row
        self.chosen_tab, self.focus, self.cell = tab, None, None

    @property
    def table(self) -> Table:
        """The table in view, or behind the chart in view."""
        if self.covered:
            return self.covered
        name = self.tab
        if name in CHART_TABS or (name == "selection" and self.phase == "elites"):
            name = self.phase
        if name == "survival" and self.rejections_only:
            name = "rejections"
        if name == "start" and self.rejections_only and self.has_a_bar:
            return Discards(self.trace, self.state).table()
        return steps.table(name, self.state, self.carried)

    @property
    def has_a_bar(self) -> bool:
        return self.trace.scenario.ga.start != "random"

    @property
    def row(self) -> int | None:
        """The row of `table` that is pointed at. Summary rows follow the others."""
        if self.focus is not None:
            return self.focus
        table = self.table
        if self.covered:
            return table.pointed_at
        if table.name in ("rejections", "discards") and table.size and table.row(table.size - 1).step == self.step:
            return table.size - 1
        return self._own_row if table.name == self.phase else None

    @property
    def focused_row(self) -> Row | None:
        if self.focus is None:
            return None
        table = self.table
        return table.row(self.focus) if self.focus < table.size else table.summary[self.focus - table.size]

    def focus_on(self, row: int) -> None:
        table = self.table
        last = table.size + len(table.summary) - 1
        self.focus, self.cell = (min(max(row, 0), last) if last >= 0 else None), None

    @property
    def member(self) -> Generated | None:
        """The chromosome in focus."""
        row = self.focused_row
        return (row and row.member) or self.carried or steps.in_focus(self.state)

    @property
    def chromosome(self) -> int | None:
        """The id in focus. A mutation is about a child that the log has yet to give."""
        event, member = self.state.event, self.member
        if isinstance(event, Mutated | Spared) and self.focus is None and event.id < len(self.trace.index.births):
            return event.id
        return member.id if member else None

    @property
    def working(self) -> Working:
        if self.practising:
            return []
        if self.cell:
            return explanation(self.cell)
        if row := self.focused_row:
            return row.working() or ["This row is not worked yet."]
        if self.step == 1:
            description, *settings = steps.working(self.state)
            shown = self.picture
            picture = f" {tab_key(self.tabs.index(shown.name) + 1)} to watch the {shown.subject}," if shown else ""
            first_keys = marked(f"Press → to take the first step,{picture} or ? for help.", "h")
            return [description, first_keys, *[_OF_THE_PRINTED] * isinstance(self.sheet, PrintedSheet), *settings]
        if isinstance(self.state.event, Changed) and self.original:
            endings = (("Original", self.original.trace), ("What-if ", self.trace))
            return [*steps.working(self.state), *(f"{name} {_ending(trace)}" for name, trace in endings)]
        return steps.working(self.state)

    @property
    def link(self) -> Link | None:
        """The sheet's table to show, set against the generation as it will end."""
        if not self.sheet or not self.show_sheet or self.practising or self.tab in CHART_TABS:
            return None
        last = self.trace.span(self.state.generation)[1]
        if not self._finished or self._finished.step != last:
            self._finished = self.trace.state(last)
        name, marks = self.table.name, self.sheet.marks
        state = self.state if name == "population" and self.state.round else self._finished
        link = None if name == "discards" else beside(marks, state, name)
        if self.cell and (not link or link.passage is not passage_of(marks, self.cell)):
            return Link(passage_of(marks, self.cell), {}, {})
        return link if self.cell or (link and self.sheet.has_begun(link.passage, self.step)) else None

    def next_slip(self, backward: bool) -> bool:
        slips = self.sheet.marks.slips if self.sheet else []
        if not self.sheet or not slips:
            return False
        at = slips.index(self.cell) + (-1 if backward else 1) if self.cell in slips else -backward
        cell = slips[at % len(slips)]
        if found := step_of(self.sheet.marks, cell, self.trace):
            self.jump(found[1])
        self.choose_tab(found[0] if found and found[0] in self.tabs else None)
        self.cell, self.show_sheet = cell, True
        return True
