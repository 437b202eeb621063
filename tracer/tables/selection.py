"""Elites, and the picking of parents."""

from bisect import bisect_left

from tracer.model.events import Selected
from tracer.notation.figures import counted, fixed, listed, origin, short
from tracer.notation.table import ID, Column, Marked, Row, Table, Working, blank_row, joined, label_column, marked
from tracer.problems.working import FITNESS
from tracer.tables import rules as operator_rules
from tracer.trace.state import Population, State

_WHEEL_WIDTH = 68
_SPIN = Column("spin", "Spin", derived=False, width=8)
_METHOD_COLUMNS = {
    "roulette": [_SPIN],
    "rank": [_SPIN],
    "sus": [_SPIN, Column("pointer", "Pointer", width=8)],
    "tournament": [Column("contestants", "Contestants", "word", derived=False)],
    "indexed": [Column("sorted-fitness", "f(i)", width=8), Column("eq2", "Eq. 2", width=8), Column("j", "j")],
}
_LESSONS = {
    "roulette": "Parents are picked by a wheel on which fitter members have wider slots. A member may be picked twice.",
    "rank": "Parents are picked by a wheel whose slots follow each member's rank, not its fitness.",
    "sus": "One spin sets evenly spaced pointers on the wheel, so each member is picked about as often as expected.",
    "tournament": "For each parent a few members are drawn at random, and the best of them wins.",
    "indexed": "The paper's Eq. 2 needs no chance: sort the members best first, and a formula names each parent.",
}


def elites_table(state: State) -> Table:
    ga, breeding = state.scenario.ga, state.round
    elites = breeding.elites if breeding else []

    def row(at: int) -> Row:
        if not breeding or at >= len(elites):
            return blank_row(at + 1)
        step, event = elites[at]
        member = breeding.parents.by_id[event.id]
        working: Working = [
            f"Elitism {ga.elitism:g} × population {ga.population} gives {counted(ga.elites, 'elite')}.",
            f"Member {event.place}, {member.bits}, is number {at + 1} from the top with fitness "
            f"{fixed(member.fitness)}, so it goes on unchanged.",
        ]
        cells = [str(at + 1), str(event.place), f"#{member.id}", member.bits, fixed(member.fitness)]
        return Row(cells, step, member, lambda: working)

    columns = [label_column(), Column("member", "Member"), ID, state.problem.encoding.column("elite", "Elite"), FITNESS]
    lesson = "Elites are the best members. They pass straight to the next generation, so the best is never lost."
    return Table(
        "elites", f"Elites for generation {state.generation or 1}", columns, ga.elites, row, len(elites), (), lesson
    )


def selection_table(state: State) -> Table:
    ga, breeding = state.scenario.ga, state.round
    picks = breeding.picks if breeding else []
    middle = _METHOD_COLUMNS[ga.selection]

    def row(at: int) -> Row:
        if not breeding or at >= len(picks):
            return blank_row(at + 1)
        step, event = picks[at]
        member = breeding.parents.by_id[event.id]
        draws = (_draw_cells(state, event) + [""] * len(middle))[: len(middle)]
        cells = [str(at + 1), *draws, str(event.place), f"#{member.id}", member.bits, fixed(member.fitness)]
        return Row(cells, step, member, lambda: _working(state, breeding.parents, event))

    columns = [
        label_column("Pick"),
        *middle,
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
    return Table("selection", title, columns, 2 * ga.pairs, row, len(picks), (), _LESSONS[ga.selection], notes)


def _draw_cells(state: State, event: Selected) -> list[str]:
    if event.draw is not None:
        pointer = operator_rules.POINTER.compute(event.draw, event.pick, 2 * state.scenario.ga.pairs)
        return [short(event.draw), short(pointer)]
    if event.contestants:
        return [listed(event.contestants)]
    if event.f is not None and event.raw is not None:
        return [fixed(event.f), fixed(event.raw), str(event.j)]
    return ["given"]


def _working(state: State, population: Population, event: Selected) -> Working:
    ga = state.scenario.ga
    member = population.by_id[event.id]
    result = f"member {event.place}, {member.bits}, is parent {2 - event.pick % 2} of pair {(event.pick + 1) // 2}."
    if event.contestants:
        rivals = "; ".join(f"member {place} has {fixed(population.fitness[place - 1])}" for place in event.contestants)
        return [f"Drawn for the tournament{origin(event.source)}: {rivals}.", f"The best wins, so {result}"]
    if event.f is not None and event.raw is not None:
        size, of = ga.population, "fitness" if population.weighting == "fitness" else "weight"
        figures = operator_rules.EQ2.words(event.f, event.pick, size, population.total_weight)
        return [
            f"Sorted best first, number {min(event.pick, size)} has {of} f(i) = {fixed(event.f)}.",
            f"0.5 × f(i) × i × N/sum = {figures} = {fixed(event.raw)}",
            operator_rules.INDEX.working(event.raw, size, result=event.j),
            f"Number {event.j} in the sorted order, {result}",
        ]
    low, high = population.cumulative[event.place - 2] if event.place > 1 else 0, population.cumulative[event.place - 1]
    slot = f"the slot from {short(low)} to {short(high)}"
    if event.draw is None:
        lines: Working = [f"This pick needs no draw{origin(event.source)}: {result}"]
        if ga.selection in ("roulette", "rank") and high > low:
            lines += [f"Any spin in {slot} would pick it.", *wheel(population, event.place, None)]
        return lines
    point, what = event.draw, f"The spin {short(event.draw)}{origin(event.source)}"
    if ga.selection == "sus":
        point = operator_rules.POINTER.compute(event.draw, event.pick, 2 * ga.pairs)
        what = f"From the one spin, {operator_rules.POINTER.working(event.draw, event.pick, 2 * ga.pairs)}, which"
    return [f"{what} lands in {slot}, so {result}", *wheel(population, event.place, point)]


def wheel(population: Population, place: int, spin: float | None) -> list[Marked]:
    """The wheel unrolled from 0 to 1, with the picked slot solid and a pointer at the spin."""
    owners = [bisect_left(population.cumulative, (cell + 0.5) / _WHEEL_WIDTH) + 1 for cell in range(_WHEEL_WIDTH)]
    pointer = None if spin is None else min(int(spin * _WHEEL_WIDTH), _WHEEL_WIDTH - 1)
    if pointer is not None:
        owners[pointer] = place
    shades = {owner: "░▒"[turn % 2] for turn, owner in enumerate(dict.fromkeys(owners))}
    slots = [marked("█", "h") if owner == place else marked(shades[owner], "d") for owner in owners]
    under = [" "] * (_WHEEL_WIDTH + 8)
    if pointer is not None:
        under[pointer : pointer + 1 + len(str(place))] = f"▲{place}"
    for owner in shades:
        label, room = str(owner), owners.count(owner)
        at = owners.index(owner) + (room - len(label)) // 2
        free = not "".join(under[max(at - 1, 0) : at + len(label) + 1]).strip()
        if free and room > len(label) + 1 and (owner != place or pointer is None):
            under[at : at + len(label)] = label
    labels = "  " + "".join(under).rstrip()
    return [joined("0 ", *slots, " 1"), Marked(labels, "".join("h" if c == "▲" else "d" for c in labels))]
