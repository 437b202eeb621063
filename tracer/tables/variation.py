"""Crossover and mutation, with every gene marked by where it came from."""

import re

from tracer.model.events import Mutated, Spared
from tracer.model.generations import Round
from tracer.notation.table import Marked, Row, Table, Working, blank_row, joined, label_column, marked
from tracer.operators.crossover.by_draw import ByDraw
from tracer.operators.crossover.pairing import Pairing
from tracer.trace.state import State

_RING_LESSON = (
    "A row that passes is mixed with its mate, the next in the ring of those that pass, and gives the one child in "
    "that row. The other rows are copied."
)


def _crossover_lesson(pairing: Pairing) -> str:
    """A ring's table has a child for every parent, so "two parents into one child" would seem to deny it."""
    return _RING_LESSON if isinstance(pairing, ByDraw) and pairing.per_pair == 1 else pairing.lesson


def crossover_table(state: State) -> Table:
    pairing, breeding = state.plan.pairing, state.round

    def row(at: int) -> Row:
        return pairing.row(breeding, at) if breeding else blank_row(at + 1)

    notes = pairing.notes()
    if breeding and breeding.crossings and breeding.crossings[0].event.source == "filled":
        notes.append(f"The {pairing.shape_key} are filled in: the source does not print them.")
    title, filled = f"Crossover for generation {state.generation or 1}", pairing.filled(breeding) if breeding else 0
    return Table("crossover", title, pairing.columns, pairing.rows, row, filled, (), _crossover_lesson(pairing), notes)


def mutation_table(state: State) -> Table:
    plan, breeding, count = state.plan, state.round, state.scenario.ga.children
    # A child with no event of its own is known to be unchanged once a later event has passed it.
    filled = 0 if not breeding else count if breeding.children else max(breeding.mutated_or_spared, default=0)

    def row(at: int) -> Row:
        number = at + 1
        made = breeding and plan.pairing.step_that_made(breeding, number)
        if not breeding or not made:
            return blank_row(number)
        cells: list[str | Marked] = [str(number), breeding.before_mutation(number)]
        if at >= filled:
            return Row(cells)
        step, event = breeding.mutated_or_spared.get(number) or (made, None)
        after = plan.as_bred(breeding, number)
        after = Marked(after.text, re.sub("[^m]", " ", after.marks))
        struck = (event.positions, event.details or ()) if isinstance(event, Mutated) else ((), ())
        cells += [*plan.scope.cells(event), *plan.mutation.cells(*struck), after]
        member = breeding.children[at].event if at < len(breeding.children) else None
        return Row(cells, step, member, lambda: _mutating(state, breeding, number, event, after))

    columns = [
        label_column(),
        plan.problem.encoding.column("child", "Before mutation"),
        *plan.scope.columns,
        *plan.mutation.columns,
        plan.problem.encoding.column("mutated", "After mutation"),
    ]
    title = f"Mutation for generation {state.generation or 1}"
    return Table("mutation", title, columns, count, row, filled, (), plan.mutation.lesson, plan.scope.notes(breeding))


def _mutating(state: State, breeding: Round, number: int, event: Mutated | Spared | None, after: Marked) -> Working:
    why = state.plan.scope.why(number, event)
    if not isinstance(event, Mutated):
        return [*why]
    pointers = after.marks.replace("m", "^").rstrip()
    before = breeding.before_mutation(number)
    shown: Working = [
        f"before {state.problem.encoding.shown(before)}",
        joined("after  ", after),
        marked(f"       {pointers}", "h"),
    ]
    return [*why, *state.plan.mutation.working(before, event.positions, event.details or ()), *shown]
