"""Elites, and the picking of parents."""

from tracer.model.scenario import Settings
from tracer.notation.figures import counted, fixed
from tracer.notation.table import ID, Column, Row, Table, Working, blank_row, label_column
from tracer.problems.working import FITNESS
from tracer.trace.state import State


def _why_an_elite(ga: Settings, number: int) -> str:
    if number > ga.elites:
        taken = f"{counted(ga.elites, 'elite')} and " * bool(ga.elites) + counted(ga.children, "child")
        spare = counted(ga.population - ga.elites - ga.children, "place")
        return f"With {taken}, a population of {ga.population} has {spare} left over, for the best that remain."
    if ga.elitism >= 1:
        return f"Elitism is a count here: {counted(ga.elites, 'elite')}."
    return f"Elitism {ga.elitism:g} × population {ga.population} gives {counted(ga.elites, 'elite')}."


def elites_table(state: State) -> Table:
    ga, breeding = state.scenario.ga, state.round
    elites = breeding.elites if breeding else []

    def row(at: int) -> Row:
        if not breeding or at >= len(elites):
            return blank_row(at + 1)
        step, event = elites[at]
        member = breeding.parents.by_id[event.id]
        genes = state.problem.encoding.shown(member.bits)
        working: Working = [
            _why_an_elite(ga, at + 1),
            f"Member {event.place}, {genes}, is number {at + 1} from the top with fitness "
            f"{fixed(member.fitness)}, so it goes on unchanged.",
        ]
        cells = [str(at + 1), str(event.place), f"#{member.id}", member.bits, fixed(member.fitness)]
        return Row(cells, step, member, lambda: working)

    columns = [label_column(), Column("member", "Member"), ID, state.problem.encoding.column("elite", "Elite"), FITNESS]
    lesson = "Elites are the best members. They pass straight to the next generation, so the best is never lost."
    return Table(
        "elites",
        f"Elites for generation {state.generation or 1}",
        columns,
        state.survival().elites,
        row,
        len(elites),
        (),
        lesson,
    )


def selection_table(state: State) -> Table:
    selection, breeding = state.plan.selection, state.round
    picks = breeding.picks if breeding else []

    def row(at: int) -> Row:
        if not breeding or at >= len(picks):
            return blank_row(at + 1)
        step, event = picks[at]
        member = breeding.parents.by_id[event.id]
        draws = selection.pick_cells(event)
        cells = [str(at + 1), *draws, str(event.place), f"#{member.id}", member.bits, fixed(member.fitness)]
        return Row(cells, step, member, lambda: selection.pick_working(breeding.parents, event))

    columns = [
        label_column("Pick"),
        *selection.columns,
        Column("member", "Member"),
        ID,
        state.problem.encoding.column("parent", "Parent"),
        FITNESS,
    ]
    notes = (
        ["The picks are filled in: the source does not print them."]
        if picks and picks[0].event.source == "filled"
        else []
    )
    title = f"Selection for generation {state.generation or 1}"
    return Table("selection", title, columns, selection.count, row, len(picks), (), selection.lesson, notes)
