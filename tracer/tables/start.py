"""The start, in the form of the paper's Table 1."""

from tracer.model.events import Generated
from tracer.notation.figures import compared, counted, fixed, origin, typed
from tracer.notation.table import ID, Column, Row, Table, Working, blank_row, label_column, marked
from tracer.problems.working import FITNESS, decoding_working
from tracer.trace.state import State

_BEST_RANDOM = "Chromosomes are drawn one by one, and each must be at least as good as the last one accepted."
_LESSONS = {
    "random": "{} Its fitness says how good that answer is.",
    "best-random": _BEST_RANDOM,
    "best-random-stop": f"{_BEST_RANDOM} The known best ends the run.",
    "threshold": "Chromosomes are drawn one by one, and only those that reach a fixed bar get in.",
}


def start_table(state: State) -> Table:
    start, ga = state.start, state.scenario.ga
    judged = ga.start != "random"
    # The row being filled shows the latest draw, until one is accepted.
    trying = start.latest if start.waiting or start.discards else None

    def cells(number: str, member: Generated, bar: float | None, discards: int) -> list[str]:
        extra = ["none" if bar is None else fixed(bar), str(discards)] if judged else []
        return [number, f"#{member.id}", member.bits, fixed(member.fitness), *extra]

    def row(at: int) -> Row:
        if at < len(start.accepted):
            member, bar, discards, step = start.accepted[at]
            return Row(
                cells(str(at + 1), member, bar, discards),
                step,
                member,
                lambda: [*_drawing(state, member), _verdict(state, member, bar, at + 1)],
            )
        if at > len(start.accepted) or trying is None:
            return blank_row(at + 1)
        texts = cells("?" if start.waiting else "✗", trying, start.bar, start.discards)
        if start.waiting:
            texts[4:5] = [""] * judged  # the bar, which it has yet to be set against
        verdict = [] if start.waiting else [_verdict(state, trying, start.bar, None)]
        return Row([marked(t, "d") for t in texts], state.step, trying, lambda: _drawing(state, trying) + verdict)

    columns = [label_column(), ID, state.problem.encoding.column("chromosome", "Chromosome", derived=False), FITNESS]
    if judged:
        columns += [Column("bar", "Bar", width=8), Column("discards", "Discarded before", derived=False)]
    filled = len(start.accepted) + (trying is not None)
    size = filled if state.ended else ga.population
    return Table(
        "start",
        "Start",
        columns,
        size,
        row,
        filled,
        lesson=_LESSONS[ga.start].format(state.problem.encoding.lesson),
        notes=_notes(state),
    )


def _notes(state: State) -> list[str]:
    given = state.scenario.given
    shown = state.problem.encoding.shown
    notes = [
        f"Chromosome {shown(str(given.population[number - 1]))} is filled in: the source does not print it."
        for number in given.filled
    ]
    if any(given.discards):
        notes.append("The discarded chromosomes are filled in from the seed.")
    return notes


def _drawing(state: State, member: Generated) -> Working:
    how = origin(member.source) or ", at random"
    genes = state.problem.encoding.shown(member.bits)
    return [f"Draw {member.id:,} is {genes}{how}.", *decoding_working(state.problem, member)]


def _verdict(state: State, member: Generated, bar: float | None, place: int | None) -> str:
    ga = state.scenario.ga
    if bar is None:
        why = "A random start takes every draw" if ga.start == "random" else "The first draw has no bar to meet"
    elif ga.start != "threshold":
        why = f"{compared(member.fitness, bar)}, the fitness last accepted"
    elif ga.threshold_fitness is None:
        why = f"{compared(member.fitness, bar)}, the bar of {ga.threshold} × {typed(state.problem.known_best or 0)}"
    else:
        why = f"{compared(member.fitness, bar)}, the fixed bar"
    if place is None:
        return f"{why}, so it is discarded ({counted(state.start.discards, 'discard')} in a row)."
    return f"{why}, so it is accepted as member {place} of {ga.population}."
