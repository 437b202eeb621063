"""A run's own algorithm in a few lines, and the line that each step belongs to."""

from collections.abc import Iterator
from typing import NamedTuple

from tracer.model import events as ev
from tracer.model.scenario import Settings
from tracer.notation.figures import counted
from tracer.operators.plan import Plan
from tracer.trace.state import State


class Statement(NamedTuple):
    text: str
    depth: int
    events: tuple[type[ev.Event], ...] = ()  # that it logs
    breeds: bool = False  # it is part of the loop over generations


def _admission(ga: Settings) -> str:
    if ga.start == "random":
        return "accept it"
    return "accept it if it reaches the bar" if ga.start == "threshold" else "accept it unless worse than the last"


def _start(plan: Plan) -> Iterator[Statement]:
    yield Statement(f"until there are {plan.ga.population:,} members:", 0)
    yield Statement("draw one, find its fitness", 1, (ev.Generated, ev.Balanced))
    yield Statement(_admission(plan.ga), 1, (ev.Accepted, ev.Discarded))
    yield Statement("add up their fitness", 0, (ev.Generation,))


def _round(plan: Plan) -> Iterator[tuple[str, tuple[type[ev.Event], ...]]]:
    if elites := plan.survival.elites:
        yield f"set aside the best {elites:,}", (ev.Elite,)
    yield f"pick {counted(plan.selection.count, 'parent')}: {plan.selection.title}", (ev.Selected,)
    yield f"cross pairs: {plan.crossover.name}", (ev.Tested, ev.Crossed)
    is_given = any(plan.scope.outright(each) or each.mutation_positions for each in plan.scenario.given.generations)
    never = "" if plan.scope.can_mutate or is_given else ", at rate 0"
    yield f"mutate: {plan.mutation.name}{never}", (ev.Mutated, ev.Spared)
    yield "find each child's fitness", (ev.Generated, ev.Balanced)
    yield plan.survival.pseudocode, (ev.Kept, ev.Rejected, ev.Stayed, ev.Dropped)
    yield "add up the new population", (ev.Generation,)


def pseudocode(plan: Plan) -> list[Statement]:
    ga, lines = plan.ga, list(_start(plan))
    if ga.generations:
        may_end_early = ga.generations > 1 and (ga.stop_on_convergence or ga.start == "best-random-stop")
        lines.append(Statement(f"for {'up to ' * may_end_early}{counted(ga.generations, 'generation')}:", 0))
        lines += [Statement(text, 1, events, breeds=True) for text, events in _round(plan)]
    return [*lines, Statement("stop, and report the best", 0, (ev.Ended,))]


def current_statement(state: State) -> int | None:
    """Its index in `pseudocode`. None for the first step and for a what-if, which are no part of the algorithm."""
    breeds = state.round is not None and not state.ended
    lines = enumerate(pseudocode(state.plan))
    return next((at for at, line in lines if isinstance(state.event, line.events) and line.breeds == breeds), None)
