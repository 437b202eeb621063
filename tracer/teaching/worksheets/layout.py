"""An exercise's tables, in the order in which they are worked. None is there only to repeat another.

A worksheet that was issued is marked by this layout ever after. To change its titles, headings or rows, raise
`small_print.FORMAT` and keep this one for the worksheets before.
"""

from collections.abc import Iterator

from tracer.marking.members import Group
from tracer.marking.wheels import Wheel, planned_wheel
from tracer.teaching.worksheets.boxes import BoxTable
from tracer.teaching.worksheets.calculation import Calculation
from tracer.teaching.worksheets.dispatch import best_dispatch_table
from tracer.teaching.worksheets.evaluation import population_table
from tracer.teaching.worksheets.selection import elites_table, selection_table
from tracer.teaching.worksheets.survival import Bred, survivors
from tracer.teaching.worksheets.variation import crossover_table, mutation_table
from tracer.trace.state import State
from tracer.trace.trace import Trace


def tables_to_work(work: Calculation, trace: Trace) -> Iterator[BoxTable]:
    last, are_evaluated = trace.scenario.ga.generations, False
    members = [work.member(work.graph.step(str, each.bits), 0) for each in trace.population(0).members]
    for number in range(last + 1):
        logged = trace.population(number)
        for member, event in zip(members, logged.members, strict=True):
            work.evaluated(member, event).generation = number
        group = work.group(members)
        wheel = planned_wheel(group, work.plan.selection)
        is_spun = number < last and work.plan.selection.goes_by_shares
        yield population_table(work, group, logged, wheel if is_spun else None, are_evaluated)
        if number < last:
            state = trace.state_at_end_of(number + 1)
            tables, bred = _breeding(work, state, group, wheel)
            of_survival, members, are_evaluated = survivors(work, state, bred)
            yield from filter(None, (*tables, of_survival))
    if work.problem.dispatch:
        yield best_dispatch_table(work, work.problem.dispatch, group)


def _breeding(work: Calculation, state: State, group: Group, wheel: Wheel) -> tuple[list[BoxTable | None], Bred]:
    assert state.round
    own_parents = work.plan.pairing.own_parents
    of_elites, elites = elites_table(work, state, group) if state.round.elites else (None, [])
    of_selection, pool = selection_table(work, state, group, wheel)
    of_crossover, children = None, pool[own_parents]
    if work.shows_every_draw or any(event.is_crossed for _, event in state.round.crossings):
        of_crossover, pool, children = crossover_table(work, state, pool)
    of_mutation = None
    if work.shows_every_draw or state.round.mutations:
        of_mutation, children = mutation_table(work, state, children)
    return [of_elites, of_selection, of_crossover, of_mutation], Bred(group, elites, pool[own_parents], children)
