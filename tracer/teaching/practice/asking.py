"""The two kinds of question, and how an answer to each is marked."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import Any

from msgspec.structs import replace

from tracer.marking.files import lines_of_rows
from tracer.marking.marks import Mark
from tracer.marking.setting import Setting
from tracer.marking.verdicts import mark
from tracer.model.scenario import Settings
from tracer.notation.question import ASKED, Question
from tracer.notation.rules import Rule
from tracer.notation.table import Column, Table, label_column
from tracer.operators.plan import Plan
from tracer.sheets.figures import Cell
from tracer.teaching.skills import Skill
from tracer.teaching.working.marking import mark_one
from tracer.teaching.worksheets.boxes import Box, BoxTable, asked
from tracer.teaching.worksheets.calculation import Calculation
from tracer.teaching.worksheets.survival import KEPT, REJECTED
from tracer.trace.state import State

_ROLES = {"Fitness": "fitness", "Selected": "member", "j": "j", "Verdict": "verdict", "Spin": "spin"}
_ROLES |= {"Chromosome": "chromosome", "Parent": "parent", "Child": "child", "After mutation": "mutated"}
_ROLES |= {"Mask": "mask", "Site": "site", "Start point": "site"}
_ROLES |= {"Bits flipped": "flips", "Position": "flips", "Positions": "flips"}
_SPOKEN = {"yes": "the child", "no": "the parent", KEPT: "yes", REJECTED: "no"}


@dataclass(frozen=True)
class StepQuestion:
    """About the event of a step. It is asked while the step before is on screen."""

    step: int
    skill: Skill
    table: str  # the one to look at meanwhile
    text: list[str]
    hint: str
    about: Hashable  # two questions about the same have the same answer, however they are worded
    marked: Callable[[str], Mark]
    # In place of `table`, for a cell of a table that comes all at once. It is told whether the cell is answered.
    covered: Callable[[bool], Table] | None = None


def spoken(answer: str) -> str:
    return _SPOKEN.get(answer, answer)


# A question that an operator or an encoding puts as a small sheet. It is marked like any other sheet.


def on_a_sheet(state: State, skill: Skill, table: str, question: Question) -> StepQuestion:
    about = hash(tuple(map(tuple, question.sheet)))
    return StepQuestion(
        state.step,
        skill,
        table,
        question.text,
        question.hint,
        about,
        lambda text: _marked(state, skill, question, text),
    )


def _marked(state: State, skill: Skill, question: Question, text: str) -> Mark:
    sheet = question.sheet
    line = next(at for at, row in enumerate(sheet) if ASKED in row)
    headings = sheet[max((at + 1 for at in range(line) if not sheet[at]), default=0)]
    lines = lines_of_rows([[cell.replace(ASKED, "") for cell in row] for row in sheet])
    roles = _ROLES | {f"Value {name}": f"value:{name}" for name in state.problem.encoding.number_names}
    answer = (line + 1, headings[sheet[line].index(ASKED)])

    def fill(cell: Cell) -> str | None:
        return text if (cell.line, cell.heading) == answer else None

    marks = mark(lines, Setting(_standing_alone(state, skill), roles), every_heading=False, fill=fill)
    found = [each for each in marks.by_figure.values() if (each.line, each.heading) == answer]
    # Of 169/1170 = 0.14, the answer is the result.
    results = [each for each in found if not each.figure.is_operand or each is found[0]]
    return next((each for each in found if each.verdict == "wrong"), results[-1])


def _standing_alone(state: State, skill: Skill) -> Plan:
    """A question has no start behind it, and a pair in it has both its children."""
    plan, usual = state.plan, Settings()
    survival = state.survival(len(state.round.children) if state.round else 1)
    ga = replace(plan.ga, start=usual.start, survival=survival.name)
    if skill is Skill.CROSSOVER:
        ga = replace(ga, pairing=usual.pairing, children_per_pair=usual.children_per_pair)
    return Plan(replace(plan.scenario, ga=ga), plan.problem)


# A question about one box. It is marked like a cell of someone's own working.

MakeBox = Callable[[Calculation], Box]


def marker(plan: Plan, column: Column, make: MakeBox, why: Sequence[str] = ()) -> Callable[[str], Mark]:
    """`why` stands in for the box's own working."""

    def marked(text: str) -> Mark:
        work = Calculation(plan)
        found = mark_one(work, BoxTable("", [label_column(), column], [[Box(), make(work)]]), text)
        found.working = (lambda: [*why]) if why else found.working
        return found

    return marked


def by_rule(rule: Rule, inputs: Sequence[Any], as_shown: Sequence[Any] = ()) -> MakeBox:
    """`as_shown` are the inputs as the question rounds them, since those are what the answer is worked from."""

    def make(work: Calculation) -> Box:
        slot = work.graph.slot(rule, *inputs)
        slot.other_ways = [work.graph.slot(rule, *as_shown)] if as_shown else []
        return asked(slot, Skill.FITNESS)

    return make


def with_a_known_answer(
    state: State, skill: Skill, table: str, text: list[str], hint: str, answer: int | bool, why: Sequence[str]
) -> StepQuestion:
    """Yes or no, or a place among others."""
    is_yes_or_no = isinstance(answer, bool)
    value = (KEPT if answer else REJECTED) if is_yes_or_no else answer
    column, rule = Column("verdict" if is_yes_or_no else "member", ""), Rule("", lambda: value, str)
    # A place is read off the table, so the same words ask something else once the population is another.
    about = (*text, None if is_yes_or_no or not state.population else hash(tuple(state.population.fitness)))
    return StepQuestion(state.step, skill, table, text, hint, about, marker(state.plan, column, by_rule(rule, ()), why))
