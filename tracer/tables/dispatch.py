"""What every unit does for one chromosome, in the form of the paper's Table 5."""

from tracer.model.events import Generated
from tracer.notation import rules
from tracer.notation.figures import fixed, short, typed
from tracer.notation.table import Column, Row, Table, Working, label_column
from tracer.problems.dispatch.system import Dispatch, Schedule
from tracer.problems.dispatch.working import (
    cost_rule,
    error_rule,
    limit_rule,
    megawatts,
    money,
    output_rule,
    raw_output_rule,
)
from tracer.problems.problem import LAMBDA, Problem
from tracer.problems.working import decoding_working

_COLUMNS = [
    label_column("Unit"),
    Column("unit:Pmin", "Pmin", derived=False),
    Column("unit:Pmax", "Pmax", derived=False),
    Column("raw-output", "Raw output", width=10),
    Column("output", "Output", width=9),
    Column("limit", "Limit", "word"),
    Column("cost", "Cost", width=9),
    Column("optimum", "Optimum", width=8),
]
_LESSON = "The chromosome is λ. Each unit runs where one more MW would cost λ, unless a limit stops it first."


def dispatch_table(problem: Problem, member: Generated | None, step: int) -> Table:
    dispatch = problem.dispatch
    assert dispatch
    if member is None:
        return Table("dispatch", "Dispatch", _COLUMNS, 0, lambda at: Row([]), 0, lesson=_LESSON)
    found, exact = dispatch.schedule(problem.encoding.numbers(member.bits)[LAMBDA]), dispatch.exact

    def row(at: int) -> Row:
        unit, output = dispatch.units[at], found.outputs[at]
        raw = unit.raw_output(found.lam)
        cells = [unit.name, typed(unit.low), typed(unit.high), megawatts(raw), megawatts(output)]
        cells += [limit_rule(unit).compute(raw), money(unit.cost(output)), megawatts(exact.outputs[at])]
        working: Working = [
            f"Unit {unit.name}: the cost's slope is {typed(unit.linear)} + {typed(2 * unit.square)} × P. Set it to λ:",
            raw_output_rule(unit).working(found.lam),
            output_rule(unit).working(raw),
            cost_rule(dispatch, unit).working(output),
        ]
        return Row(cells, step, member, lambda: working)

    def summary(label: str, output: str, working: Working, cost: str = "", optimum: str = "") -> Row:
        return Row([label, "", "", "", output, "", cost, optimum], step, member, lambda: working)

    totals: Working = [rules.SUM.working(*(round(output, 4) for output in found.outputs)), gap(dispatch, found)]
    summaries = [
        summary("Total", megawatts(found.total), totals, money(found.cost), megawatts(exact.total)),
        summary(
            "Lambda", short(found.lam), [*problem.encoding.working(member.bits, problem.used)], optimum=short(exact.lam)
        ),
        summary("Error", megawatts(found.error), [error_rule(dispatch).working(found.total)]),
        summary("Fitness", fixed(member.fitness), decoding_working(problem, member)),
    ]
    size = len(dispatch.units)
    title = f"Dispatch for #{member.id}, {member.bits}"
    return Table("dispatch", title, _COLUMNS, size, row, size, summaries, _LESSON, [gap(dispatch, found)])


def gap(dispatch: Dispatch, found: Schedule) -> str:
    exact = dispatch.exact
    return (
        f"The exact optimum has λ = {short(exact.lam)} and costs {money(exact.cost)}. "
        f"The gap is {found.total - exact.total:+.4f} MW and {found.cost - exact.cost:+.3f} in cost."
    )
