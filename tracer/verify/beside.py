"""A marked sheet set beside a run: which of its tables and rows go with a step."""

from typing import NamedTuple

from tracer.trace.state import State
from tracer.trace.trace import Trace
from tracer.verify.book import pair_up
from tracer.verify.cells import Cell
from tracer.verify.marking import Marks
from tracer.verify.sheet import SheetTable

# For each hand table, the roles of the sheet's columns that list the same chromosomes, the likeliest first.
_KEYS = {
    "start": ("chromosome",),
    "population": ("chromosome", "survivor", "mutated", "child"),
    "selection": ("parent",),
    "crossover": ("child",),
    "mutation": ("mutated",),
    "survival": ("mutated", "child"),
}
_GENERATIONS_SEARCHED = 50


class Link(NamedTuple):
    table: SheetTable
    rows: dict[int, int]  # the hand table's row to the sheet's
    same: dict[Cell, bool]  # whether each of the sheet's inputs is what the run has


def _listed(state: State, name: str) -> list[tuple[str, int]]:
    """The chromosomes of a hand table's rows, each with its step."""
    breeding = state.round
    if name == "start":
        return [(each.member.bits, each.step) for each in state.start.accepted]
    if name == "population":
        return [(member.bits, state.population.step) for member in state.members] if state.population else []
    if not breeding:
        return []
    if name == "selection":
        return [(breeding.parents.by_id[event.id].bits, step) for step, event in breeding.picks]
    if name == "crossover":
        made = (state.plan.pairing.step_that_made(breeding, number) for number in range(1, state.plan.pairing.rows + 1))
        return [(breeding.before_mutation(number), step) for number, step in enumerate(made, 1) if step]
    return [(event.bits, step) for step, event in breeding.children]


def _link(table: SheetTable, state: State, name: str) -> Link:
    column = next(filter(None, map(table.column, _KEYS.get(name, ()))), None)
    if not column:
        return Link(table, {}, {})
    length = state.problem.encoding.length
    own, run = [cell.bits(length) for cell in column.cells], [bits for bits, _ in _listed(state, name)]
    pairs = [(row, at) for row, at in enumerate(pair_up(own, run)) if at is not None]
    same = dict.fromkeys(column.cells, False) | {column.cells[row]: own[row] == run[at] for row, at in pairs}
    if name == "start" and (discards := table.column("discards")):
        for row, at in pairs:
            same[discards.cells[row]] = discards.cells[row].whole_numbers == [state.start.accepted[at].discards]
    if breeding := state.round:
        for role in ("parent", "site") if name in ("survival", "crossover") else ():
            if not (other := table.column(role)):
                continue
            for row, at in pairs:
                cell, crossing = other.cells[row], breeding.crossing_of.get(at + 1)
                sites = (crossing and crossing[0].event.sites) or []
                parent = breeding.parent(at + 1).bits
                same[cell] = (
                    (cell.whole_numbers == sites or not cell.text) if role == "site" else cell.bits(length) == parent
                )
    return Link(table, {at: row for row, at in pairs}, same if len(pairs) >= table.size / 2 else {})


def beside(marks: Marks, state: State, name: str) -> Link | None:
    """The sheet's table for the hand table `name`, as that stands in `state`."""
    by_unit = [table for table in marks.tables if table.column("output")]
    if name == "dispatch" and by_unit:
        return Link(by_unit[0], {at: at for at in range(by_unit[0].size)}, {})
    name = "survival" if name == "rejections" else name
    links = [_link(table, state, name) for table in marks.tables if table not in by_unit]
    # Of two tables with the same chromosomes, the one that does this phase's work.
    own_work = {"survival": "survivor", "crossover": "parent", "population": "share"}.get(name, "chromosome")
    best = max(links, key=lambda link: (len(link.rows), bool(link.table.column(own_work))), default=None)
    first = state.survival().first_child_row if name == "survival" else 0
    return best and best._replace(rows={first + at: row for at, row in best.rows.items()})


def step_of(marks: Marks, cell: Cell, trace: Trace) -> tuple[str, int] | None:
    """The hand table and step at which the run does the work of `cell`, if the run has that chromosome."""
    table = marks.tables[cell.table - 1]
    if table.column("output"):
        return "dispatch", len(trace)
    best: tuple[int, str, int] | None = None
    names = ["survival"] if table.column("survivor") else ["mutation", "crossover", "selection", "population", "start"]
    for generation in range(min(trace.generation_of(len(trace)) + 1, _GENERATIONS_SEARCHED)):
        state = trace.state_at_end_of(generation)
        for name in names:
            rows = {row: at for at, row in _link(table, state, name).rows.items()}
            if rows and (best is None or len(rows) > best[0]):
                best = len(rows), name, _listed(state, name)[rows.get(cell.row - 1, max(rows.values()))][1]
    return best[1:] if best else None
