"""A marked sheet set beside a run: which of its passages and rows go with a step."""

from typing import NamedTuple

from tracer.marking.marks import Mark, Marks
from tracer.marking.quantities import NUMBER_KINDS, TEXT_KINDS, kind_of
from tracer.marking.reading.listings.copies import pair_up
from tracer.sheets.passages import Passage
from tracer.trace.state import State
from tracer.trace.trace import Trace

# For each hand table, the roles of the sheet's figures that list the same chromosomes, the likeliest first.
_KEYS = {
    "start": ("chromosome",),
    "population": ("chromosome", "survivor", "mutated", "child"),
    "elites": ("elite",),
    "selection": ("parent", "member"),
    "crossover": ("child",),
    "mutation": ("mutated",),
    "survival": ("candidate", "mutated", "child"),
}
# The hand table that works a figure, for those that belong to a step of breeding.
_TABLES = {
    **dict.fromkeys(("member", "parent", "pointer", "sorted-fitness", "eq2", "j"), "selection"),
    **dict.fromkeys(("child", "child2", "mate"), "crossover"),
    **dict.fromkeys(("mutated", "flips", "struck-child", "struck-gene"), "mutation"),
    **dict.fromkeys(("verdict", "survivor", "replaced", "replaced-member", "candidate"), "survival"),
    "elite": "elites",
}
_OF_ONE_MEMBER = (*TEXT_KINDS, *NUMBER_KINDS, "ones")
_OF_A_DRAW = ("chromosome", "discards", "bar")
_GENERATIONS_SEARCHED = 50


class Link(NamedTuple):
    passage: Passage
    rows: dict[int, int]  # the hand table's row to the passage's
    same: dict[Mark, bool]  # whether each of the sheet's inputs is what the run has


def _listed(state: State, name: str) -> list[tuple[str, int]]:
    """The chromosomes of a hand table's rows, each with its step."""
    breeding = state.round
    if name == "start":
        return [(each.member.bits, each.step) for each in state.start.accepted]
    if name == "population":
        return [(member.bits, state.population.step) for member in state.members] if state.population else []
    if not breeding:
        return []
    if name in ("selection", "elites"):
        events = breeding.picks if name == "selection" else breeding.elites
        return [(breeding.parents.by_id[event.id].bits, step) for step, event in events]
    made = [state.plan.pairing.step_that_made(breeding, number) for number in range(1, state.plan.pairing.rows + 1)]
    if name == "crossover":
        return [(breeding.before_mutation(number), step) for number, step in enumerate(made, 1) if step]
    mutations = breeding.mutated_or_spared if name == "mutation" else {}
    return [
        (event.bits, mutations[at].step if at in mutations else step)
        for at, (step, event) in enumerate(breeding.children, 1)
    ]


def _with_role(marks: Marks, passage: Passage, role: str) -> list[tuple[int, Mark]]:
    """Each after the row that it stands in."""
    found = (
        (at, marks.by_figure[figure]) for at, row in enumerate(passage.rows) for cell in row for figure in cell.figures
    )
    return [(at, mark) for at, mark in found if (mark.role or "").rstrip("2") == role]


def _link(marks: Marks, passage: Passage, state: State, name: str) -> tuple[Link, int]:
    """With the number of chromosomes that both have."""
    listed = next(filter(None, (_with_role(marks, passage, role) for role in _KEYS.get(name, ()))), [])
    own, run = [mark.chromosome for _, mark in listed], [genes for genes, _ in _listed(state, name)]
    pairs = [(*listed[row], at) for row, at in enumerate(pair_up(own, run)) if at is not None and own[row] == run[at]]
    same = dict.fromkeys((mark for _, mark in listed), False) | dict.fromkeys((mark for _, mark, _ in pairs), True)
    rows = {row: at for row, _, at in reversed(pairs)}
    for role in ("discards",) if name == "start" else ("parent", "site") if name in ("survival", "crossover") else ():
        for row, mark in _with_role(marks, passage, role) if passage.is_table else ():
            if row in rows and (found := _is_as_in_the_run(mark, role, state, rows[row])) is not None:
                same[mark] = found
    return Link(passage, {at: row for row, _, at in pairs}, same if len(pairs) >= len(listed) / 2 else {}), len(pairs)


def _is_as_in_the_run(mark: Mark, role: str, state: State, at: int) -> bool | None:
    if role == "discards":
        return mark.figure.whole == state.start.accepted[at].discards
    if not state.round or mark.role == "parent2":
        return None
    crossing = state.round.crossing_of.get(at + 1)
    sites = (crossing and crossing[0].event.sites) or []
    if role == "site":
        return mark.figure.whole in sites if mark.figure.whole else not sites
    return mark.chromosome == state.round.parent(at + 1).bits


def _of_units(marks: Marks) -> list[Passage]:
    return [passage for passage in marks.sheet.passages if _with_role(marks, passage, "output")]


def _of_trials(marks: Marks) -> list[Passage]:
    """Those of a lambda iteration."""
    return [passage for passage in marks.sheet.passages if any(row[0] in marks.of_trials for row in passage.rows)]


def beside(marks: Marks, state: State, name: str) -> Link | None:
    """The sheet's passage for the hand table `name`, as that stands in `state`."""
    by_unit = _of_units(marks)
    if name == "dispatch" and by_unit:
        return Link(by_unit[0], {at: at for at in range(len(by_unit[0].rows))}, {})
    if name == "iteration":
        passages = _of_trials(marks)
        by_trial = [each for each in passages if each.is_table] or passages
        return Link(by_trial[0], {}, {}) if by_trial else None
    name = "survival" if name == "rejections" else name
    # Of two passages with the same chromosomes, the one that does this phase's work.
    own_work = {"survival": "survivor", "crossover": "parent", "population": "share"}.get(name, "chromosome")
    passages = [each for each in marks.sheet.passages if each not in by_unit and not each.is_title]
    links = [_link(marks, passage, state, name) for passage in passages]
    links = [(link, count) for link, count in links if count or link.passage.is_table]
    if not links:
        return None
    best = max(links, key=lambda each: (each[1], bool(_with_role(marks, each[0].passage, own_work))))[0]
    first = state.survival().first_child_row if name == "survival" else 0
    return best._replace(rows={first + at: row for at, row in best.rows.items()})


def passage_of(marks: Marks, mark: Mark) -> Passage:
    return next(each for each in marks.sheet.passages if any(mark.figure.cell in row for row in each.rows))


def step_of(marks: Marks, mark: Mark, trace: Trace) -> tuple[str, int] | None:
    """The hand table and step at which the run does the work of a figure, if the run has that work."""
    if passage_of(marks, mark) in _of_units(marks):
        return "dispatch", len(trace)
    if mark.figure.cell in marks.of_trials:
        return "iteration", len(trace)
    role = mark.role or ""
    if mark.figure.is_operand and mark.of_result:
        return step_of(marks, mark.of_result, trace)
    name = _TABLES.get(role) or (
        ("survival" if mark.generation else "start") if kind_of(role) in _OF_ONE_MEMBER else "population"
    )
    name = "start" if role in _OF_A_DRAW and not mark.generation else name
    due = mark.generation + (name in ("selection", "elites"))
    last = trace.generation_of(len(trace))
    # Several rows may hold one chromosome, and then the sheet's are taken in their order.
    earlier = [each for each in marks.cells[: marks.cells.index(mark)] if each.generation == mark.generation]
    nth = sum(
        (each.role, each.chromosome, each.figure.cell.column) == (role, mark.chromosome, mark.figure.cell.column)
        for each in earlier
    )
    for generation in (*([due] if due <= last else []), *range(min(last + 1, _GENERATIONS_SEARCHED))):
        state = trace.state_at_end_of(generation)
        for table in (name, "population"):
            steps = [
                step
                for genes, step in _listed(state, table)
                if genes == mark.chromosome or (table == "population" and not mark.chromosome)
            ]
            if steps and (table == name or generation == due):
                return table, steps[nth % len(steps)]
    return None
