"""The tables of a dispatch exercise: its units, each member's outputs, and the dispatch of the best member."""

from collections.abc import Collection, Iterator
from functools import partial

from tracer.marking.members import Group, Member
from tracer.marking.quantities import kind_of
from tracer.marking.reading.dispatch import mistakes
from tracer.marking.reading.dispatch.point import with_mistakes
from tracer.marking.slots import Lookup
from tracer.notation.figures import typed
from tracer.notation.table import Column, label_column
from tracer.problems.dispatch.dispatch import LAMBDA, ByLambda, Dispatch
from tracer.problems.dispatch.system import System
from tracer.problems.dispatch.working import spans_in_words
from tracer.problems.problem import Problem
from tracer.teaching.skills import Skill
from tracer.teaching.worksheets.boxes import Box, BoxTable, asked
from tracer.teaching.worksheets.calculation import Calculation, from_the_top

# The outputs of more units than this do not fit beside a chromosome.
_MOST_OUTPUT_COLUMNS = 6


def units_table(system: System) -> BoxTable:
    names = list(dict.fromkeys(name for unit in system.units for name in unit.columns))
    columns = [label_column("Unit"), *(Column("given", name, derived=False) for name in names)]
    rows = [
        [Box(unit.name), *(Box(typed(unit.columns[name]) if name in unit.columns else "") for name in names)]
        for unit in system.units
    ]
    if not all(unit.has_plain_limits for unit in system.units):
        columns.append(Column("given", "May run at", "word", derived=False))
        for row, unit in zip(rows, system.units, strict=True):
            row.append(Box(spans_in_words(unit)))
    return BoxTable("Units", columns, rows)


def dispatch_columns(problem: Problem) -> Iterator[Column]:
    """Of each member, between its values and its fitness."""
    if not (dispatch := problem.dispatch):
        return
    count, is_by_lambda = len(dispatch.system.units), isinstance(dispatch, ByLambda)
    if count <= _MOST_OUTPUT_COLUMNS:
        yield from (Column(f"output:{number}", f"Output {number}", width=8) for number in range(1, count + 1))
    elif is_by_lambda:
        yield Column("total", "Total output")
    if dispatch.system.losses:
        yield Column("loss", "Loss")
    if is_by_lambda:
        yield Column("error", "Error", width=9)


def add_usual_mistakes(dispatch: Dispatch, member: Member, roles: Collection[str]) -> None:
    system = dispatch.system
    for role in roles:
        kind, _, number = role.partition(":")
        if kind in ("output", "raw-output") and isinstance(dispatch, ByLambda):
            usual = partial(mistakes.of_an_output, system, int(number) - 1, is_the_optimum=False)
            with_mistakes(member.slot(role), usual, member.slot(f"value:{LAMBDA}"))
        elif kind == "loss" and system.losses:
            outputs = member.graph.pack(member.slot(role).inputs)
            with_mistakes(member.slot(role), partial(mistakes.of_the_loss, system.losses), outputs)
        elif kind == "error" and system.losses:
            with_mistakes(member.slot(role), partial(mistakes.of_the_error, system), *member.slot(role).inputs)


def best_dispatch_table(work: Calculation, dispatch: Dispatch, last: Group) -> BoxTable:
    place = from_the_top(last, 1)
    best = work.one_of(last.members, place, "the best member")
    for role in (role for role in work.steps if kind_of(role) == "value"):
        best.slots[role] = Lookup(work.graph, place, [each.slot(role) for each in last.members], "")
    columns = [Column("raw-output", "Raw output", width=10)] * isinstance(dispatch, ByLambda)
    columns += [Column("output", "Output", width=10), Column("unit-cost", "Cost", width=10)]
    rows = []
    for number, unit in enumerate(dispatch.system.units, 1):
        roles = [f"{column.role}:{number}" for column in columns]
        add_usual_mistakes(dispatch, best, roles)
        rows.append([Box(unit.name), *(asked(best.slot(role), Skill.DISPATCH, best) for role in roles)])
    totals = [asked(best.slot(role), Skill.DISPATCH, best) for role in ("total", "cost")]
    rows.append([Box("Total"), *(Box() for _ in columns[: -len(totals)]), *totals])
    title = f"Dispatch of the best member of generation {best.generation}"
    notes = ["A raw output is the one that λ gives, before it is held within the unit's limits."]
    notes *= isinstance(dispatch, ByLambda)
    return BoxTable(title, [label_column("Unit"), *columns], rows, best.generation, notes, summary_rows=1)
