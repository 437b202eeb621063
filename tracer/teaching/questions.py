"""The questions that a step of a run can ask."""

from collections.abc import Iterator
from dataclasses import dataclass

from tracer.model import events as ev
from tracer.notation.question import ASKED, Question
from tracer.problems.dispatch.dispatch import ByOutputs
from tracer.problems.working import fitness_rule, stated_values
from tracer.teaching.dispatch import cost_question
from tracer.teaching.skills import Skill
from tracer.trace.state import State


@dataclass(frozen=True)
class StepQuestion:
    step: int
    skill: Skill
    table: str  # the one to look at meanwhile
    text: list[str]
    hint: str
    sheet: list[list[str]]


def questions(state: State) -> Iterator[StepQuestion]:
    """About the event of `state`, to be asked while the step before it is on screen."""
    for skill, table, question in _questions(state):
        yield StepQuestion(state.step, skill, table, *question)


def _questions(state: State) -> Iterator[tuple[Skill, str, Question]]:
    event, breeding, plan = state.event, state.round, state.plan
    if isinstance(event, ev.Generated):
        table = "survival" if event.child else "start"
        yield from (
            (Skill.DECODE, table, each) for each in plan.problem.encoding.questions(event.bits, plan.problem.used)
        )
        if plan.problem.computable:
            yield Skill.FITNESS, table, _fitness_question(state, event.bits)
    elif not breeding:
        return
    elif isinstance(event, ev.Selected):
        yield Skill.SELECTION, "population", plan.selection.pick_question(breeding.parents, event, state.step)
    elif isinstance(event, ev.Crossed) and event.is_crossed:
        parents = breeding.parents_of(event)
        yield from ((Skill.CROSSOVER, "crossover", each) for each in plan.crossover.questions(parents, event))
    elif isinstance(event, ev.Mutated):
        before = breeding.before_mutation(event.child)
        yield (
            Skill.MUTATION,
            "mutation",
            plan.mutation.question(event.child, before, event.positions, event.details or ()),
        )
    elif isinstance(event, ev.Kept | ev.Rejected) and (
        found := state.survival(len(breeding.children)).question(breeding)
    ):
        yield Skill.SURVIVAL, "survival", found


def _fitness_question(state: State, chromosome: str) -> Question:
    problem, sheet = state.problem, [["Chromosome", "Fitness"], [chromosome, ASKED]]
    if isinstance(problem.dispatch, ByOutputs):
        return Question(*cost_question(problem.dispatch, problem.schedule(chromosome)), sheet)
    numbers = problem.encoding.numbers(chromosome).values()
    known = ", ".join([problem.encoding.shown(chromosome), *stated_values(problem, chromosome)])
    formula = problem.formula.written() if problem.formula else ""
    if dispatch := problem.dispatch:
        known += f", and {dispatch.in_brief(problem.encoding.values(chromosome))}"
        formula = dispatch.fitness_formula
    return Question(
        [f"Chromosome {known}.", f"What is its fitness, {formula}?"],
        f"Work out {fitness_rule(problem).words(chromosome, *numbers)}.",
        sheet,
    )
