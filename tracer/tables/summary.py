"""A run in words: its settings before, and its result after."""

from collections.abc import Iterator
from math import isqrt

from tracer.model.events import Generated
from tracer.model.scenario import Scenario
from tracer.notation.figures import counted, fixed, short, typed, written_row
from tracer.operators.plan import Plan
from tracer.problems.dispatch.dispatch import ByLambda, ByOutputs, Dispatch
from tracer.problems.dispatch.gap import feasibility, gap
from tracer.problems.dispatch.system import Schedule
from tracer.problems.dispatch.working import megawatts, money
from tracer.problems.problem import Problem
from tracer.problems.working import stated_values
from tracer.trace.outcome import Outcome

INCOMPLETE = "This trace is incomplete: its run was cut short. It holds every whole event up to then."
# Of one list. The trace holds them all.
_MOST_DATA_SHOWN = 100


def settings(plan: Plan) -> list[tuple[str, str]]:
    """Enough to work the run by hand."""
    scenario, ga = plan.scenario, plan.ga
    bar = f"{ga.threshold} of the known best" if ga.threshold_fitness is None else f"fitness {ga.threshold_fitness:g}"
    population = f"{ga.population:,}"
    if plan.survival.child_by_child:
        population += f", with {counted(ga.elites, 'elite')}"
    if ga.stated_children or not plan.survival.child_by_child:
        population += f", breeding {counted(ga.children, 'child')} a generation"
    return [
        *problem_settings(scenario, plan.problem),
        ("Population", population),
        ("Start", f"threshold, at {bar}" if ga.start == "threshold" else ga.start),
        ("Selection", plan.selection.title),
        *([("Weight", formula)] if (formula := plan.selection.weights.formula_in_words) else []),
        ("Crossover", plan.pairing.title),
        ("Mutation", plan.scope.title),
        ("Survival", plan.survival.title),
        ("Seed", str(scenario.seed)),
    ]


def _dispatch_settings(dispatch: Dispatch, most_data: int) -> Iterator[tuple[str, str]]:
    system, losses = dispatch.system, dispatch.system.losses
    costing = "each with incremental cost" if system.costing.is_incremental else "each costing"
    units = counted(len(system.units), "unit")
    yield "Problem", f"meet {typed(system.demand)} MW with {units}, {costing} {system.costing.formula.written()}"
    if losses:
        stated = [f"B = {written_row(losses.stated.tolist(), typed, isqrt(most_data))}"]
        stated += [f"B0 = {written_row(losses.linear.tolist(), typed, most_data)}"] * bool(losses.linear.any())
        stated += [f"B00 = {typed(losses.stated_constant)}"] * bool(losses.stated_constant)
        measure = f"per unit on {typed(losses.base)} MVA" if losses.base else "in MW"
        formula = "P·B·P" + " + B0·P" * bool(losses.linear.any()) + " + B00" * bool(losses.stated_constant)
        yield "Loss", f"{formula}, {measure}, with {', '.join(stated)}"
    if isinstance(dispatch, ByOutputs):
        yield "Balance", dispatch.instruction
        yield "Fitness", f"{dispatch.fitness_formula}, of which less is better"
        return
    yield "Fitness", dispatch.fitness_formula
    if isinstance(dispatch, ByLambda) and dispatch.why_this_range:
        yield "Range of λ", "{} to {}, ".format(*map(typed, dispatch.lambda_range)) + dispatch.why_this_range


def problem_settings(scenario: Scenario, problem: Problem, most_data: int = _MOST_DATA_SHOWN) -> list[tuple[str, str]]:
    lines: list[tuple[str, str]] = []
    if problem.dispatch:
        lines += _dispatch_settings(problem.dispatch, most_data)
    elif scenario.problem:
        formula = problem.formula.written() if problem.formula else scenario.problem.fitness
        lines.append(("Problem", f"{'maximise' if problem.maximise else 'minimise'} {formula}"))
    lines += problem.encoding.description()
    for name, numbers in problem.data.items():
        lines.append((f"Data {name}", written_row(numbers[..., 0].tolist(), typed, most_data)))
    lines += [(f"Term {name}", term.written()) for name, term in problem.terms.items()]
    if problem.known_best is not None:
        lines.append(("Known best", known_best(scenario, problem)))
    return lines


def known_best(scenario: Scenario, problem: Problem) -> str:
    text = short(problem.known_best or 0)
    if isinstance(problem.dispatch, ByOutputs):
        return f"{text}, the {'exact optimum' if problem.dispatch.exact else 'best known cost'}"
    if scenario.dispatch and scenario.dispatch.known_best is None:
        return f"{text}, the best fitness that {scenario.dispatch.bits} bits can reach"
    return text


def _member(problem: Problem, member: Generated) -> str:
    parts = [problem.encoding.shown(member.bits), *stated_values(problem, member.bits)]
    # Genes would be taken for the outputs, which the balance may have moved.
    lead = "genes " * isinstance(problem.dispatch, ByOutputs)
    return f"{lead}{', '.join(parts)}, fitness {fixed(member.fitness)}"


def result(scenario: Scenario, outcome: Outcome) -> list[tuple[str, str]]:
    problem, best, ended = outcome.problem, outcome.best, outcome.ended
    lines = [
        ("Stop", f"{ended.reason}. {ended.message}" if ended else INCOMPLETE),
        ("Work", f"{counted(outcome.generations, 'generation')}, {counted(outcome.evaluations, 'evaluation')}"),
        (
            "Fitsum",
            f"{fixed(outcome.fitsum)} over {counted(len(outcome.members), 'member')} (the sum of their fitness)",
        ),
    ]
    if best:
        lines.append(("Best", _member(problem, best)))
    if best and outcome.best_ever and outcome.best_ever.fitness != best.fitness:
        lines.append(("Best ever", f"{_member(problem, outcome.best_ever)}, since lost"))
    if best and (dispatch := problem.dispatch):
        found = problem.schedule(best.bits)
        lines += [
            ("Gap", gap(dispatch, found)),
            ("Outputs", f"{_outputs(dispatch, found)}, costing {money(found.cost)}"),
            ("Feasible", feasibility(dispatch, found)),
        ]
        lines += [("Optimum", _outputs(dispatch, dispatch.exact))] if dispatch.exact else []
        lines += [("Known best", known_best(scenario, problem))] * isinstance(dispatch, ByLambda)
    return lines


def _outputs(dispatch: Dispatch, found: Schedule) -> str:
    lost = f", with a loss of {megawatts(found.loss)} MW" * bool(dispatch.system.losses)
    return f"{', '.join(map(megawatts, found.outputs))} MW{lost}"
