"""Which words of the glossary a run uses, and the step at which each first comes up."""

from tracer.model import events as ev
from tracer.notation import glossary
from tracer.operators.plan import Plan
from tracer.trace.state import State


def _of_the_start(plan: Plan) -> list[str]:
    return [glossary.DRAW, *[glossary.BAR] * (plan.ga.start != "random")]


def _of_selection(plan: Plan) -> list[str]:
    return [glossary.SPIN] * ("spin" in plan.selection.roles)


def _of_crossover(plan: Plan) -> list[str]:
    return [glossary.SITE] * ("sites" in plan.crossover.fields_used)


def words_of_a_run(plan: Plan) -> list[str]:
    """For a report, which has no steps."""
    return [*_of_the_start(plan), glossary.FITSUM, *_of_selection(plan), *_of_crossover(plan)]


def words_new_at(state: State) -> list[str]:
    match state.event:
        case ev.Generated(id=1):
            return _of_the_start(state.plan)
        case ev.Generation(number=0):
            return [glossary.FITSUM]
        case ev.Selected(pick=1) if state.generation == 1:
            return _of_selection(state.plan)
        case ev.Crossed(pair=1) if state.generation == 1:
            return _of_crossover(state.plan)
    return []
