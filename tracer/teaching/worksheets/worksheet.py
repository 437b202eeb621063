"""One exercise as a worksheet and its key."""

from collections import Counter
from functools import cached_property

from tracer.export.document import Grid, Section
from tracer.export.forms.form import Form, Paper
from tracer.sheets.small_print import as_small_print, code_of
from tracer.teaching.skills import Skill
from tracer.teaching.worksheets import wording
from tracer.teaching.worksheets.boxes import BoxTable, answer_text
from tracer.teaching.worksheets.calculation import Calculation
from tracer.teaching.worksheets.layout import tables_to_work
from tracer.teaching.worksheets.stamp import stamp_of
from tracer.trace.trace import Trace


class Worksheet:
    """Marking writes into its slots, so each sheet that is marked needs one of its own."""

    def __init__(self, exercise: Trace, shows_every_draw: bool = False) -> None:
        self.exercise, self.plan = exercise, exercise.plan
        self.work = Calculation(self.plan, shows_every_draw)
        self.given = list(wording.given_tables(self.plan.problem))
        self.to_work = list(tables_to_work(self.work, exercise))

    @property
    def tables(self) -> list[BoxTable]:
        return [*self.given, *self.to_work]

    @property
    def boxes_by_skill(self) -> dict[Skill, int]:
        """How many it asks for."""
        counts = Counter(box.skill for table in self.to_work for _, _, box in table.asked_boxes())
        return {skill: counts[skill] for skill in Skill if counts[skill]}

    @cached_property
    def stamp(self) -> bytes:
        return stamp_of(self.plan.scenario)

    @property
    def code(self) -> str:
        return code_of(self.stamp)

    def form(self, is_key: bool, name: str = "", paper: Paper = Paper.A4, number: int | None = None) -> Form:
        """`number` is by default the seed."""
        scenario = self.plan.scenario
        title = f"{scenario.title}: {'answers to ' * is_key}exercise {scenario.seed if number is None else number}"
        sections = [
            Section("", wording.statement(self.plan), [self._grid(table, is_key) for table in self.given]),
            # The small print stands above the tables, so that it is still there when the last of them are cut off.
            Section("Rules", list(wording.rules(self.plan, self.to_work)), small_print=as_small_print(self.stamp)),
            Section("Tables", (), [self._grid(table, is_key) for table in self.to_work]),
        ]
        return Form(title, name, self.code, sections, paper)

    def _grid(self, table: BoxTable, is_key: bool) -> Grid:
        rows, columns = [[box.text for box in row] for row in table.rows], list(table.columns)
        for row, at, box in table.asked_boxes():
            assert box.slot
            answer = answer_text(box.slot.true, table.places[at], self.work.encoding, columns[at])
            rows[row][at] = answer if is_key else ""
            columns[at] = columns[at]._replace(width=max(columns[at].width, len(answer)))
        end, notes = len(rows) - table.summary_rows, [*table.notes, *wording.notes_on_precision(table)]
        asked = {(row, at) for row, at, _ in table.asked_boxes()}
        return Grid(table.title, columns, rows[:end], rows[end:], notes, asked=asked)
