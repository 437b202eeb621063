"""The questions that a step of a run can ask."""

from collections.abc import Iterator
from functools import partial

from tracer.genes.reals import Reals
from tracer.model import events as ev
from tracer.model.generations import Round
from tracer.notation.figures import compared, fixed, short, typed
from tracer.notation.question import Question
from tracer.notation.rules import Rule
from tracer.notation.table import Column, plain
from tracer.operators.selection.indexed import EQ2, INDEX
from tracer.operators.selection.sus import POINTER
from tracer.tables import steps
from tracer.teaching.practice.asking import StepQuestion, by_rule, with_a_known_answer
from tracer.teaching.practice.evaluation import evaluation_questions
from tracer.teaching.practice.population import population_questions
from tracer.teaching.skills import Skill
from tracer.teaching.worksheets.boxes import Box, asked
from tracer.teaching.worksheets.calculation import Calculation
from tracer.teaching.worksheets.variation import crossed_slot, mutated_slot
from tracer.trace.state import State

Questions = Iterator[StepQuestion]


def questions(state: State) -> Questions:
    """About the event of `state`."""
    event, breeding = state.event, state.round
    if isinstance(event, ev.Generated):
        yield from evaluation_questions(state, event)
    elif isinstance(event, ev.Generation) and state.population:
        yield from population_questions(state, state.population)
    elif isinstance(event, ev.Accepted | ev.Discarded):
        yield from _of_the_bar(state, event)
    elif not breeding:
        return
    elif isinstance(event, ev.Elite):
        yield _from_the_top(state, Skill.SURVIVAL, "The next elite is", len(breeding.elites), event.place)
    elif isinstance(event, ev.Selected):
        yield from _of_a_pick(state, breeding, event)
    elif isinstance(event, ev.Tested | ev.Crossed):
        yield from _of_a_crossing(state, breeding, event)
    elif isinstance(event, ev.Mutated):
        yield _of_a_mutation(state, breeding.before_mutation(event.child), event)
    elif isinstance(event, ev.Kept | ev.Rejected | ev.Stayed | ev.Dropped):
        yield from _of_survival(state, breeding, event)


def _last_line_of_working(state: State) -> list[str]:
    return [plain(line) for line in steps.working(state)[-1:]]


def _best_first(state: State) -> str:
    return f"the {'highest' if state.problem.maximise else 'lowest'} fitness first"


def _of_the_bar(state: State, event: ev.Accepted | ev.Discarded) -> Questions:
    if event.bar is None or not state.start.latest:
        return
    fitness, _, bar = compared(state.start.latest.fitness, event.bar).split()
    text = [f"This draw has fitness {fitness}, and the bar is {bar}.", "Is it accepted, yes or no?"]
    hint = f"It must be at least as good as the bar, and {'more' if state.problem.maximise else 'less'} is better."
    is_accepted, why = isinstance(event, ev.Accepted), _last_line_of_working(state)
    yield with_a_known_answer(state, Skill.SURVIVAL, "start", Question(text, hint), is_accepted, why)


def _nth(rank: int) -> str:
    """To stand before `best`."""
    ending = "th" if 10 < rank % 100 < 14 else {1: "st", 2: "nd", 3: "rd"}.get(rank % 10, "th")
    return f"{rank}{ending} " if rank > 1 else ""


def _from_the_top(state: State, skill: Skill, what: str, rank: int, place: int) -> StepQuestion:
    assert state.population
    text = [f"{what} the {_nth(rank)}best member. Of equals, the earlier comes first.", "Which member is that?"]
    why = [f"Member {place} has fitness {fixed(state.population.fitness[place - 1])}."]
    hint = f"Sort the members with {_best_first(state)}."
    return with_a_known_answer(state, skill, "population", Question(text, hint), place, why)


def _worked(state: State, text: list[str], hint: str, rule: Rule, *inputs: float) -> StepQuestion:
    make = by_rule(rule, inputs, [float(fixed(each)) for each in inputs])
    about, column = (rule.name, *inputs), Column(rule.name, "")
    return StepQuestion(state, Skill.SELECTION, "population", Question(text, hint), about, column, make)


def _of_a_pick(state: State, breeding: Round, event: ev.Selected) -> Questions:
    selection, parents = state.plan.selection, breeding.parents
    if "pointer" in selection.roles and event.draw is not None:
        text = [f"The one spin is {short(event.draw)}, for {selection.count} picks.", f"Where is pointer {event.pick}?"]
        hint = "Pointer i is (spin + i − 1)/picks."
        yield _worked(state, text, hint, POINTER, event.draw, event.pick, selection.count)
    if event.f is not None:
        size, total = len(parents.members), parents.total_weight
        text = [
            f"i = {event.pick}, f(i) = {fixed(event.f)}, N = {size}, sum = {fixed(total)}.",
            "What does Eq. 2 give?",
        ]
        yield _worked(state, text, "It is 0.5 × f(i) × i × N/sum.", EQ2, event.f, event.pick, size, total)
    if event.raw is not None and event.j:
        text = [f"Eq. 2 gives {fixed(event.raw)}, and N = {len(parents.members)}.", "What is j?"]
        hint, why = "Drop the fraction, and hold it between 1 and N.", INDEX.working(event.raw, len(parents.members))
        yield with_a_known_answer(state, Skill.SELECTION, "population", Question(text, hint), event.j, [why])
    if found := selection.pick_question(parents, event, state.step):
        why_picked = [plain(selection.pick_working(parents, event)[not selection.has_figures(event)])]
        yield with_a_known_answer(state, Skill.SELECTION, "population", found, event.place, why_picked)
    if event.j:
        yield _from_the_top(state, Skill.SELECTION, "This pick is", event.j, event.place)


def _of_a_crossing(state: State, breeding: Round, event: ev.Tested | ev.Crossed) -> Questions:
    rate, ask = state.scenario.ga.crossover_rate, partial(with_a_known_answer, state, Skill.CROSSOVER, "crossover")
    if event.draw is not None and 0 < rate < 1:
        who, fate = ("member", "Does it pass") if isinstance(event, ev.Tested) else ("pair", "Is it crossed")
        passed = event.passed if isinstance(event, ev.Tested) else event.is_crossed
        text = [f"The next {who} draws {short(event.draw)}, and the crossover rate is {rate:g}.", f"{fate}, yes or no?"]
        why = [f"It is {'' if passed else 'not '}below the rate."]
        yield ask(Question(text, "A draw passes if it is below the rate."), passed, why)
    if not isinstance(event, ev.Crossed) or not event.is_crossed:
        return
    if event.picks:
        text = [f"In generation {state.generation}, row {event.picks[0]} passes.", "Which row is its mate?"]
        yield ask(Question(text, state.plan.pairing.instructions()[1]), event.picks[1], ["It is the next that passes."])
    parents = breeding.parents_of(event)
    if parents[0] != parents[1]:  # or else the children stand there already
        for side, wording in enumerate(state.plan.crossover.questions(parents, event)):
            yield _of_a_child(state, event, wording, side, parents[side], parents[1 - side])


def _with_bounds(state: State, wording: Question) -> Question:
    """A real gene that is worked out may have to be held within them."""
    encoding = state.problem.encoding
    if not isinstance(encoding, Reals):
        return wording
    spans = [f"{typed(low)} to {typed(high)}" for low, high in encoding.bounds]
    bounds = f"Every gene is held within {spans[0]}" if len({*spans}) == 1 else f"The genes' bounds: {', '.join(spans)}"
    return wording._replace(text=[f"{bounds}.", *wording.text])


def _of_a_child(state: State, event: ev.Crossed, wording: Question, side: int, own: str, mate: str) -> StepQuestion:
    def make(work: Calculation) -> Box:
        return asked(
            crossed_slot(work, event, side, *(work.graph.step(str, each) for each in (own, mate))), Skill.CROSSOVER
        )

    about, column = (own, mate, state.plan.crossover.cell(event), event.children[side]), Column("child", "", "genes")
    return StepQuestion(state, Skill.CROSSOVER, "crossover", _with_bounds(state, wording), about, column, make)


def _of_a_mutation(state: State, before: str, event: ev.Mutated) -> StepQuestion:
    def make(work: Calculation) -> Box:
        return asked(mutated_slot(work, event, work.graph.step(str, before)), Skill.MUTATION)

    mutation, struck = state.plan.mutation, (event.positions, event.details or ())
    wording, about = mutation.question(event.child, before, *struck), (before, *mutation.cells(*struck))
    return StepQuestion(
        state, Skill.MUTATION, "mutation", _with_bounds(state, wording), about, Column("mutated", "", "genes"), make
    )


def _of_survival(state: State, breeding: Round, event: ev.Kept | ev.Rejected | ev.Stayed | ev.Dropped) -> Questions:
    rule, size = state.survival(len(breeding.children)), state.scenario.ga.population
    ask, why = partial(with_a_known_answer, state, Skill.SURVIVAL), _last_line_of_working(state)
    child = f"child {len(breeding.verdicts)} of generation {state.generation}"
    if isinstance(event, ev.Stayed | ev.Dropped):
        asked_of = f"Is member {event.place} kept for generation {state.generation}, yes or no?"
        text = [f"Members and children are ranked together, with {_best_first(state)}, for {size} places.", asked_of]
        yield ask("survival", Question(text, rule.instruction), isinstance(event, ev.Stayed), why)
    elif event.rank:
        text = [
            f"Members and children are ranked together, with {_best_first(state)}.",
            f"What is the rank of {child}?",
        ]
        yield ask("survival", Question(text, rule.instruction), event.rank, why)
    elif isinstance(event, ev.Kept) and event.replaces:
        text = [rule.instruction, f"Which member does {child} replace?"]
        yield ask("population", Question(text, rule.lesson), event.replaces, why)
    elif found := rule.question(breeding):
        yield ask("survival", found, isinstance(event, ev.Kept), why)
