"""A question asks for one box, which is marked like a cell of someone's own working."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import Any

from tracer.marking.marks import Mark
from tracer.notation.question import Question
from tracer.notation.rules import Rule
from tracer.notation.table import Column, Table, label_column
from tracer.teaching.skills import Skill
from tracer.teaching.working.marking import mark_one
from tracer.teaching.worksheets.boxes import Box, BoxTable, asked
from tracer.teaching.worksheets.calculation import Calculation
from tracer.teaching.worksheets.survival import KEPT, REJECTED
from tracer.trace.state import State

MakeBox = Callable[[Calculation], Box]  # anew for each answer, since marking writes into it


@dataclass(frozen=True)
class StepQuestion:
    """About the event of `state`. It is asked while the step before is on screen."""

    state: State
    skill: Skill
    table: str  # the one to look at meanwhile
    wording: Question
    about: Hashable  # two questions about the same have the same answer, however they are worded
    column: Column
    make: MakeBox
    why: Sequence[str] = ()  # in place of the box's own working
    # In place of `table`, for a cell of a table that comes all at once. It is told whether the cell is answered.
    covered: Callable[[bool], Table] | None = None

    @property
    def step(self) -> int:
        return self.state.step

    @property
    def text(self) -> list[str]:
        return self.wording.text

    def marked(self, text: str) -> Mark:
        work = Calculation(self.state.plan)
        return mark_one(work, BoxTable("", [label_column(), self.column], [[Box(), self.make(work)]]), text)

    def working(self, mark: Mark) -> list[str]:
        """Its own step alone. Those before it have had questions of their own."""
        return [*self.why] or mark.working()[-1:]


def spoken(answer: str) -> str:
    return {KEPT: "yes", REJECTED: "no"}.get(answer, answer)


def by_rule(rule: Rule, inputs: Sequence[Any], as_shown: Sequence[Any]) -> MakeBox:
    """`as_shown` are the inputs as the question rounds them, since those are what the answer is worked from."""

    def make(work: Calculation) -> Box:
        slot = work.graph.slot(rule, *inputs)
        slot.other_ways = [work.graph.slot(rule, *as_shown)] if as_shown else []
        return asked(slot, Skill.FITNESS)

    return make


def with_a_known_answer(
    state: State, skill: Skill, table: str, wording: Question, answer: int | bool, why: Sequence[str]
) -> StepQuestion:
    """Yes or no, or a place among others."""
    is_yes_or_no = isinstance(answer, bool)

    def make(work: Calculation) -> Box:
        slot = work.graph.step(lambda: (KEPT if answer else REJECTED) if is_yes_or_no else answer)
        slot.mistakes = lambda: wording.mistakes
        return asked(slot, skill)

    # A place may be read off the table, and then the same words ask something else once the population is another.
    of_the_table = None if is_yes_or_no or wording.mistakes or not state.population else tuple(state.population.fitness)
    about, column = hash((*wording.text, of_the_table)), Column("verdict" if is_yes_or_no else "member", "")
    return StepQuestion(state, skill, table, wording, about, column, make, why)
