"""The boxes that lead from a chromosome to its fitness, and the table of a population."""

from collections.abc import Sequence
from functools import partial

from tracer.marking.members import Group, Member
from tracer.marking.quantities import kind_of
from tracer.marking.wheels import Wheel
from tracer.model.generations import Population
from tracer.notation.table import Column, label_column
from tracer.problems.problem import Problem
from tracer.problems.working import FITNESS
from tracer.teaching.skills import Skill
from tracer.teaching.worksheets.boxes import Box, BoxTable, asked
from tracer.teaching.worksheets.calculation import Calculation
from tracer.teaching.worksheets.dispatch import add_usual_mistakes, dispatch_columns

_SKILLS = {"integer": Skill.DECODE, "value": Skill.DECODE, "term": Skill.FITNESS, "fitness": Skill.FITNESS}


def evaluation_columns(problem: Problem) -> list[Column]:
    terms = [Column(f"term:{name}", name) for name in problem.number_terms]
    return [*problem.encoding.columns(problem.used), *terms, *dispatch_columns(problem), FITNESS]


def evaluation_boxes(problem: Problem, member: Member, columns: Sequence[Column]) -> list[Box]:
    roles = [column.role for column in columns]
    if problem.dispatch:
        add_usual_mistakes(problem.dispatch, member, roles)
    return [asked(member.slot(role), _SKILLS.get(kind_of(role), Skill.DISPATCH), member) for role in roles]


def population_table(
    work: Calculation, group: Group, logged: Population, wheel: Wheel | None, is_evaluated: bool
) -> BoxTable:
    """`wheel` is that of the next round, if it has one. Members that are evaluated already skip the steps to it."""
    problem, selection = work.problem, work.plan.selection
    steps = [
        each for each in evaluation_columns(problem) if not is_evaluated or kind_of(each.role) in ("value", "fitness")
    ]
    columns = [label_column(), work.encoding.column("chromosome", "Chromosome"), *steps]
    rows = [
        [Box(str(place)), _chromosome(work, member), *evaluation_boxes(problem, member, steps)]
        for place, member in enumerate(group.members, 1)
    ]
    table = BoxTable(f"Population of generation {logged.number}", columns, rows, logged.number)
    kinds = ("sum", "average", "max" if problem.maximise else "min")
    summaries = {kind: {"fitness": asked(group.totals()[kind], Skill.FITNESS)} for kind in kinds}
    of_the_wheel = []
    if wheel and logged.logged_weights:
        of_the_wheel.append((Column("weight", "Weight"), wheel.weights))
        summaries["sum"]["weight"] = asked(wheel.totals["sum"], Skill.SELECTION)
        table.notes.append(selection.weights.by_name[logged.weighting].why)
    if wheel and "spin" in selection.roles:
        of_the_wheel += [
            (Column("share", "Share"), wheel.shares),
            (Column("cumulative", "Cumulative"), wheel.cumulative),
            (Column("expected", "Expected"), wheel.expected),
        ]
    for column, slots in of_the_wheel:
        columns.append(column)
        for row, box in zip(rows, map(partial(asked, skill=Skill.SELECTION), slots), strict=True):
            box.member = row[1].member
            row.append(box)
    for kind, boxes in summaries.items():
        rows.append([Box(kind.capitalize()), *(boxes.get(column.role, Box()) for column in columns[1:])])
    table.summary_rows = len(summaries)
    return table


def _chromosome(work: Calculation, member: Member) -> Box:
    if member.generation:
        return asked(member.genes, Skill.SURVIVAL, member)
    return Box(work.encoding.shown(member.genes.true), member=member)
