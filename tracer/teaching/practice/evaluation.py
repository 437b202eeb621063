"""Questions on the way from a chromosome to its fitness."""

from collections.abc import Callable, Iterator
from functools import partial

from tracer.genes.bits.strings import as_bit_strings
from tracer.marking.quantities import kind_of
from tracer.model.events import Generated
from tracer.notation.figures import short, typed, written_row
from tracer.notation.question import Question
from tracer.notation.table import Column
from tracer.problems.dispatch.dispatch import ByLambda, ByOutputs
from tracer.problems.dispatch.system import Schedule, System
from tracer.problems.dispatch.working import cost_rule, megawatts
from tracer.problems.formulas.formula import Formula
from tracer.problems.problem import Problem
from tracer.problems.working import fitness_rule, stated_values
from tracer.teaching.practice.asking import StepQuestion
from tracer.teaching.skills import Skill
from tracer.teaching.working.marking import hint_for
from tracer.teaching.worksheets.boxes import Box
from tracer.teaching.worksheets.calculation import Calculation
from tracer.teaching.worksheets.evaluation import evaluation_boxes
from tracer.trace.state import State

_MOST_NUMBERS_STATED = 12
_LONGEST_QUESTION = 380
# Takes the chromosome, the role that is asked for, and its step with the numbers put in. Gives the question's lines.
Wording = Callable[[Problem, str, str, str], list[str]]


def evaluation_questions(state: State, event: Generated) -> Iterator[StepQuestion]:
    """None for a chromosome whose figures stand in a table already."""
    earlier = (logged.event for logged in state.round.children[:-1]) if state.round else ()
    if any(member.bits == event.bits for member in (*state.members, *earlier)):
        return
    chromosome, table = event.bits, "survival" if event.child else "start"
    for skill, wording in _wordings(state, event):
        column, make = Column(wording.role, ""), partial(_box, chromosome, wording.role)
        yield StepQuestion(state, skill, table, wording, (wording.role, chromosome), column, make)


def _box(chromosome: str, role: str, work: Calculation) -> Box:
    member = work.member(work.graph.step(str, chromosome), 0)
    return evaluation_boxes(work.problem, member, [Column(role, "")])[0]


def _wordings(state: State, event: Generated) -> Iterator[tuple[Skill, Question]]:
    problem, chromosome = state.problem, event.bits

    def of_a_step(skill: Skill, role: str, wording: Wording) -> Iterator[tuple[Skill, Question]]:
        """None if there is nothing to work out, or more than the panel can show."""
        slot = _box(chromosome, role, Calculation(state.plan)).slot
        steps = hint_for(slot) if slot else ""
        text = wording(problem, chromosome, role, steps) if steps else []
        if 0 < sum(map(len, text)) <= _LONGEST_QUESTION:
            yield skill, Question(text, f"Work out {steps}.", role)

    # Of several variables or units, each has its turn.
    if integers := [each.role for each in problem.encoding.columns(problem.used) if kind_of(each.role) == "integer"]:
        yield from of_a_step(Skill.DECODE, integers[event.id % len(integers)], _integer)
    yield from ((Skill.DECODE, each) for each in problem.encoding.questions(chromosome, problem.used))
    for name in problem.number_terms:
        yield from of_a_step(Skill.FITNESS, f"term:{name}", _term)
    if isinstance(problem.dispatch, ByLambda):
        unit = event.id % len(problem.dispatch.system.units) + 1
        for role in (f"output:{unit}", f"unit-cost:{unit}", *["loss"] * bool(problem.dispatch.system.losses), "error"):
            yield from of_a_step(Skill.DISPATCH, role, _by_lambda)
    if problem.computable and not _only_names_a_figure(problem):
        yield Skill.FITNESS, _fitness(problem, chromosome)


def _integer(problem: Problem, chromosome: str, role: str, steps: str) -> list[str]:
    segment = next(each for each in as_bit_strings(problem.encoding).segments if role == f"integer:{each.name}")
    where = f" as {segment.part(chromosome)}" * (segment.width < len(chromosome)) + " in Gray code" * segment.gray
    return [f"Chromosome {chromosome} holds {segment.symbol}{where}.", "What integer do those bits stand for?"]


def _data_of(problem: Problem, formula: Formula) -> list[str] | None:
    """None if it is more than a question has room for."""
    used = {name: numbers[..., 0] for name, numbers in problem.data.items() if name in formula.names}
    if any(numbers.size > _MOST_NUMBERS_STATED for numbers in used.values()):
        return None
    return [f"{name} = {written_row(numbers.tolist(), typed)}" for name, numbers in used.items()]


def _term(problem: Problem, chromosome: str, role: str, steps: str) -> list[str]:
    name = role.partition(":")[2]
    stated = stated_values(problem, chromosome)
    earlier = stated[: len(stated) - len(problem.number_terms) + problem.number_terms.index(name)]
    data, formula = _data_of(problem, problem.terms[name]), problem.terms[name].written()
    known = ", ".join([problem.encoding.shown(chromosome), *earlier, *(data or ())])
    return [f"Chromosome {known}.", f"What is {name}, {steps if data is None else formula}?"]


def _stated_unit(system: System, at: int) -> str:
    unit = system.units[at]
    figures = ", ".join(f"{name} = {typed(value)}" for name, value in unit.columns.items())
    costing = f"{'incremental ' * system.costing.is_incremental}cost {system.costing.formula.written()}"
    return f"Unit {unit.name} has {costing}, with {figures}."


def _by_lambda(problem: Problem, chromosome: str, role: str, steps: str) -> list[str]:
    assert problem.dispatch
    system, found = problem.dispatch.system, problem.schedule(chromosome)
    if role == "loss":
        outputs = written_row(list(found.outputs), megawatts, _MOST_NUMBERS_STATED)
        return [f"The outputs are {outputs} MW.", f"What is the loss, {steps}?"]
    if role == "error":
        loss = f", and the loss is {megawatts(found.loss)} MW" * bool(system.losses)
        return [
            f"The outputs add up to {megawatts(sum(found.outputs))} MW{loss}.",
            f"What is the error, {typed(system.demand)}{' + loss' * bool(system.losses)} − total output?",
        ]
    kind, _, number = role.partition(":")
    at = int(number) - 1
    if kind == "unit-cost":
        return [_stated_unit(system, at), f"What does it cost at {megawatts(found.outputs[at])} MW?"]
    # With losses the units depend on each other, and one cannot be worked alone.
    if system.losses or not system.units[at].has_plain_limits:
        return []
    lam = ", ".join(problem.encoding.stated(chromosome, problem.used))
    return [_stated_unit(system, at), f"What is its output at {lam}?"]


def _fitness_of_outputs(dispatch: ByOutputs, found: Schedule) -> Question:
    """One unit's cost is left to work out, since the whole cost is mostly the answer itself."""
    unit, output = dispatch.system.units[0], found.outputs[0]
    own, others = cost_rule(dispatch.system.costing, unit).words(output), short(found.cost - unit.cost(output))
    missed = short(round(abs(found.error), 6))
    text = [
        f"Once balanced, unit {unit.name} gives {megawatts(output)} MW, at a cost of {own}.",
        f"The other units cost {others}, and the balance is missed by {missed} MW.",
        f"What is the fitness to two decimals, {dispatch.fitness_formula}?",
    ]
    hint = f"Work out the cost of unit {unit.name}, then add {others} + {typed(dispatch.penalty)} × {missed}."
    return Question(text, hint, "fitness")


def _only_names_a_figure(problem: Problem) -> bool:
    """Then the fitness has just been asked for under that name."""
    return bool(problem.formula and problem.formula.written() in (*problem.terms, *problem.encoding.number_names))


def _fitness(problem: Problem, chromosome: str) -> Question:
    if isinstance(problem.dispatch, ByOutputs):
        return _fitness_of_outputs(problem.dispatch, problem.schedule(chromosome))
    steps = fitness_rule(problem).words(chromosome, *problem.encoding.numbers(chromosome).values())
    data = _data_of(problem, problem.formula) if problem.formula else []
    known = ", ".join([problem.encoding.shown(chromosome), *stated_values(problem, chromosome), *(data or ())])
    formula = problem.formula.written() if problem.formula else ""
    if dispatch := problem.dispatch:
        known += f", and {dispatch.in_brief(problem.encoding.values(chromosome))}"
        formula = dispatch.fitness_formula
    asked = formula if data is not None or len(steps) > _LONGEST_QUESTION / 2 else f"{formula} = {steps}"
    hint = f"Work out {formula if _is_one_number(steps) else steps}."
    return Question([f"Chromosome {known}.", f"What is its fitness, {asked}?"], hint, "fitness")


def _is_one_number(steps: str) -> bool:
    return steps.strip("()-").replace(".", "").isdigit()
