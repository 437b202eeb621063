"""Someone's own working of a run: the chromosomes and draws that they start from, and what they have typed."""

from collections import Counter
from pathlib import Path
from typing import NamedTuple

from msgspec.structs import replace

from tracer.errors import InputError, KeyProblem
from tracer.marking.marks import Mark, Marks
from tracer.model.scenario import Given, Scenario
from tracer.notation.figures import counted
from tracer.operators.base import Step
from tracer.operators.given import with_entry
from tracer.operators.plan import Plan
from tracer.scenario.build import build_plan
from tracer.scenario.schema import convert
from tracer.scenario.writing import as_data
from tracer.teaching.exercises import MAX_GENERATIONS, recorded_exercise, with_another_round, worked_exercise
from tracer.teaching.working.marking import TypedMarker
from tracer.teaching.working.typed import plain_draw
from tracer.teaching.worksheets import answers
from tracer.teaching.worksheets.boxes import BoxTable
from tracer.teaching.worksheets.worksheet import Worksheet
from tracer.trace.trace import Trace

# Members times generations. All of it is marked again after each entry, which must not take long.
MAX_MEMBERS = 200


class Place(NamedTuple):
    """Of a box, in terms that outlast a change of draws."""

    title: str
    heading: str
    row: int  # from 0


def place_of(table: BoxTable, row: int, at: int) -> Place:
    """A term may have the name of another column, so a heading that repeats is numbered."""
    heading = table.columns[at].heading
    repeats = sum(column.heading == heading for column in table.columns[:at])
    return Place(table.title, f"{heading} ({repeats + 1})" if repeats else heading, row)


def _most_generations(plan: Plan) -> int:
    return min(MAX_MEMBERS // max(plan.ga.population, plan.ga.children), MAX_GENERATIONS)


def check_workable(plan: Plan, generations: int) -> None:
    if not plan.problem.computable:
        raise InputError("This run's fitness was a Python function, so working cannot be marked against it.")
    if not _most_generations(plan):
        raise InputError(f"More than {MAX_MEMBERS} members is too many to work by hand. Lower ga.population.")
    if generations > _most_generations(plan):
        raise InputError(f"With this population, working ends after {counted(_most_generations(plan), 'generation')}.")


class OwnWorking:
    def __init__(self, exercise: Trace, typed: dict[Place, str]) -> None:
        self.typed = typed
        self.file: tuple[Path, bytes] | None = None  # where it was last saved, and as what
        self.is_saved = True  # or has nothing of the user's in it yet
        self._work(exercise)

    @classmethod
    def of_run(cls, plan: Plan, generation: int) -> "OwnWorking":
        """With that run's chromosomes and draws, as far as `generation` if there is room."""
        check_workable(plan, 1)
        wanted = max(generation, len(plan.scenario.given.generations), 1)
        plain = Plan(replace(plan.scenario, sheet=None), plan.problem)
        return cls(worked_exercise(plain, min(wanted, _most_generations(plan)), keeps_given=True), {})

    def _work(self, exercise: Trace) -> None:
        """Nothing changes unless the exercise can be worked."""
        worksheet = Worksheet(exercise, shows_every_draw=True)
        marker = TypedMarker(worksheet.work)
        marker.mark_typed(worksheet.tables, lambda *box: self.typed.get(place_of(*box), ""))
        self.exercise, self.plan, self.worksheet = exercise, exercise.plan, worksheet
        self.marks: Marks = marker.marks
        self._marks = {
            place_of(each.entry.table, each.entry.row, each.entry.at): each.entry.mark for each in marker.written
        }

    @property
    def tables(self) -> list[BoxTable]:
        return self.worksheet.tables

    @property
    def asked(self) -> int:
        return len(self._marks)

    @property
    def entered(self) -> Counter[str]:
        """How many boxes have each verdict, of those that are filled in."""
        return Counter(mark.verdict for mark in self._marks.values() if mark.text)

    @property
    def strays(self) -> list[Place]:
        """Where something was typed before a change of draws took the box away. It comes back with the box."""
        return [place for place, text in self.typed.items() if text and place not in self._marks]

    def mark_at(self, table: BoxTable, row: int, at: int) -> Mark | None:
        """None for a box that is not asked for."""
        return self._marks.get(place_of(table, row, at))

    def is_input(self, table: BoxTable, row: int, at: int) -> bool:
        """Whether the box holds a chromosome or a draw that can be typed over."""
        box, role = table.rows[row][at], table.columns[at].role
        if box.slot or table.is_summary(row):
            return False
        step = self.step_of(table)
        return role in step.typed_roles if step else role == "chromosome"

    def step_of(self, table: BoxTable) -> Step[object] | None:
        """The one whose draws stand in that table."""
        steps = dict(zip(("Selection", "Crossover", "Mutation"), self.plan.steps, strict=True))
        return None if table in self.worksheet.given else steps.get(table.step)

    def enter(self, table: BoxTable, row: int, at: int, text: str) -> None:
        """Raises InputError, and changes nothing, for a chromosome or a draw that cannot be used."""
        if table.rows[row][at].slot:
            self.typed[place_of(table, row, at)] = text
            self._work(self.exercise)
        elif self.is_input(table, row, at):
            self._run_with(table, row, at, text)
        else:
            raise InputError("This cell is only to be read, so it stays as it is.")
        self.is_saved = False

    def _run_with(self, table: BoxTable, row: int, at: int, text: str) -> None:
        try:
            scenario = replace(self.plan.scenario, description="", given=self._given_with(table, row, at, text))
            checked = convert(as_data(scenario), Scenario)
            exercise = recorded_exercise(build_plan(checked, self.plan.problem))
        except KeyProblem as error:
            # A cell has no key, which is otherwise the subject of the sentence.
            lacks_a_subject = error.problem.startswith(("has", "must"))
            raise InputError(f"It {error.problem}" if lacks_a_subject else error.problem) from None
        self._work(exercise)

    def _given_with(self, table: BoxTable, row: int, at: int, text: str) -> Given:
        given, encoding = self.plan.scenario.given, self.plan.problem.encoding
        if not (step := self.step_of(table)):
            read = answers.genes_in(encoding, text)
            # For bits, the lenient reading would put zeros in front of a string that is too short.
            is_sound = read and encoding.is_chromosome(read) and answers.is_of_full_length(encoding, text)
            genes = encoding.given(str(read) if is_sound else text, "")
            return replace(given, population=with_entry(given.population, row, genes))
        # A table of picks is about the generation that they are picked from.
        number = table.generation + (step is self.plan.selection)
        breeding, rounds = self.exercise.state_at_end_of(number).round, [*given.generations]
        assert breeding
        role = table.columns[at].role
        changes = step.retyped(breeding, rounds[number - 1], role, row, plain_draw(text, role, encoding))
        rounds[number - 1] = replace(rounds[number - 1], **changes)
        return replace(given, generations=rounds)

    def become(self, other: "OwnWorking") -> None:
        """As when its file has been edited elsewhere."""
        self.typed, self.file = other.typed, other.file
        self._work(other.exercise)

    def add_generation(self) -> None:
        check_workable(self.plan, self.plan.ga.generations + 1)
        self._work(with_another_round(self.plan))
