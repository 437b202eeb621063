"""The classical lambda iteration, a row for each trial. It takes no draws, so it is the same at every step."""

from tracer.model.scenario import IterationSection
from tracer.notation.figures import counted, short, typed
from tracer.notation.table import Column, Row, Table, Working, label_column
from tracer.operators.plan import Plan
from tracer.problems.dispatch import working as by_hand
from tracer.problems.dispatch.iteration import Trial
from tracer.problems.dispatch.system import System
from tracer.problems.dispatch.working import megawatts, money

# More units would push the error off any screen or page, so their outputs stand in the working alone.
_MOST_UNIT_COLUMNS = 12
_LESSON = "The method without a GA: try a λ, see by how much the units miss the demand, and correct λ."


def why_no_iteration(plan: Plan) -> str | None:
    dispatch = plan.problem.dispatch
    if not dispatch:
        return "this is not a dispatch problem"
    fault = dispatch.system.against_lambda or dispatch.why_unproved
    return None if dispatch.goes_by_lambda else f"there is no λ iteration, as {fault}"


def _columns(system: System, method: str) -> list[Column]:
    numbers = range(1, len(system.units) + 1) if len(system.units) <= _MOST_UNIT_COLUMNS else ()
    return [
        label_column("Trial"),
        Column("lambda", "λ", derived=False),
        *(Column(f"output:{number}", f"P{number}") for number in numbers),
        Column("total", "Total"),
        *[Column("loss", "Loss")] * bool(system.losses),
        Column("error", "Error"),
        *[Column("slope", "Σ∂P/∂λ")] * (method == "gradient"),
        Column("step", "Δλ"),
    ]


def _step(step: float) -> str:
    """To the places of lambda if any are left. The edge of a screen would cut off an exponent unseen."""
    return f"{step:.6f}".rstrip("0").rstrip(".") if round(step, 6) else short(step)


def _cells(number: int, trial: Trial) -> dict[str, str]:
    found = trial.found
    cells = {f"output:{at}": megawatts(output) for at, output in enumerate(found.outputs, 1)}
    cells |= {"label": str(number), "lambda": short(trial.lam), "total": megawatts(found.total)}
    cells |= {"loss": megawatts(found.loss), "error": megawatts(found.error)}
    if trial.step is None:
        return cells
    return cells | {"slope": short(trial.slope, 3 if trial.slope >= 100 else 4), "step": _step(trial.step)}


def _working(system: System, trial: Trial) -> Working:
    found, losses = trial.found, system.losses
    lines: Working = [*by_hand.per_unit_in_words(losses)] if losses else []
    for at, unit in enumerate(system.units):
        solving = by_hand.raw_output_rule(system, at)._replace(name=f"P{at + 1}")
        raw = solving.compute(trial.lam, *found.outputs)
        is_held = raw != unit.clamp(raw)
        lines.append(solving.working(trial.lam, *found.outputs) + f", held at {typed(found.outputs[at])}" * is_held)
    lines.append(by_hand.TOTAL.working(*found.outputs))
    lines += [by_hand.loss_rule(losses).working(*found.outputs)] if losses else []
    return [*lines, by_hand.error_rule(system).working(found.total, found.loss), *trial.why]


def _ending(trials: list[Trial], settings: IterationSection) -> str:
    last, tolerance, done = trials[-1], f"{typed(settings.tolerance)} MW", counted(len(trials), "trial")
    if abs(last.found.error) > settings.tolerance:
        return f"After {done} the error is still above {tolerance}. Try another start."
    return f"After {done} the error is within {tolerance}, and the cost is {money(last.found.cost)}."


def iteration_table(plan: Plan) -> Table:
    dispatch = plan.problem.dispatch
    assert dispatch
    system, settings, trials = dispatch.system, dispatch.iteration, dispatch.trials
    columns = _columns(system, settings.method)

    def row(at: int) -> Row:
        cells = _cells(at + 1, trials[at])
        return Row([cells.get(column.role, "") for column in columns], 1, None, lambda: _working(system, trials[at]))

    title, notes = f"λ iteration, by {settings.method}", [_ending(trials, settings)]
    return Table("iteration", title, columns, len(trials), row, len(trials), (), _LESSON, notes)
