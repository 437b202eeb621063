"""From [dispatch] to a problem, with lambda or with the outputs in its chromosome."""

import math
from dataclasses import replace

import numpy as np

from tracer.errors import KeyProblem, excerpt, suggest
from tracer.genes.bits.segments import Segment
from tracer.genes.bits.strings import BitStrings, as_bit_strings
from tracer.genes.direct import Stretch
from tracer.genes.encoding import Encoding
from tracer.genes.numeric import LARGEST_BOUND
from tracer.genes.reals import Reals
from tracer.model.scenario import MAX_CHROMOSOME_GENES, DispatchSection, IterationSection
from tracer.problems.dispatch.balance import Balance, Repair, Slack
from tracer.problems.dispatch.bounded_quadratic import Unsolved
from tracer.problems.dispatch.coordination import is_solvable_at
from tracer.problems.dispatch.dispatch import LAMBDA, ByLambda, ByOutputs
from tracer.problems.dispatch.lambda_range import usual_range
from tracer.problems.dispatch.optimum import optimum
from tracer.problems.dispatch.system import Schedule, System
from tracer.problems.problem import Problem
from tracer.scenario.dispatch.system import check_demand, cost_key, loss_advice, system_of

USE_OUTPUTS = 'Write encoding = "outputs" under [dispatch]'
# Of the known cost. Published costs are rounded, and real genes never land on an optimum exactly.
_COST_TOLERANCE = 1e-4
_COST_SAMPLES = 200
_LEAST_PENALTY = 1_000.0
_LARGEST_FIGURE = 1e100  # of a lambda or a cost, so that products of a few stay finite
_LARGEST_OUTPUT = LARGEST_BOUND / 1e4  # which leaves a real gene room for its four decimals


def dispatch_problem(section: DispatchSection) -> Problem:
    system = system_of(section)
    if section.encoding == "lambda" and (fault := system.against_lambda):
        is_of_a_cost = any(unit.unlike_a_convex_quadratic for unit in system.units)
        raise KeyProblem(
            cost_key(section) if is_of_a_cost else "dispatch.units",
            f"{fault}. Equal incremental cost needs convex quadratics with no zones, so that one lambda gives one "
            f"output. {USE_OUTPUTS}, which takes any cost."
            + " Or, if the formula is the slope of the cost, call it incremental_cost."
            * system.may_be_incremental,
        )
    check_demand(system)
    exact, why_unproved = _proved(system)
    _check_iteration(section, system)
    return (_by_lambda if section.encoding == "lambda" else _by_outputs)(section, system, exact, why_unproved)


def _proved(system: System) -> tuple[Schedule | None, str]:
    try:
        exact = optimum(system)
    except Unsolved as reason:
        return None, str(reason)
    if exact:
        return exact, ""
    raise KeyProblem(
        "dispatch.demand",
        f"no outputs outside the prohibited zones give {system.demand:g} MW. Change the demand or the zones.",
    )


def _check_iteration(section: DispatchSection, system: System) -> None:
    start = section.iteration.start if section.iteration and not system.against_lambda else []
    for lam in start if isinstance(start, list) else [start]:
        if abs(lam) > _LARGEST_FIGURE or not is_solvable_at(system, lam):
            raise KeyProblem("dispatch.iteration.start", f"lambda = {lam:g} gives no one set of outputs. Try another.")


def _by_lambda(section: DispatchSection, system: System, exact: Schedule | None, why_unproved: str) -> Problem:
    assert section.bits and section.tolerance is not None
    if section.known_best is not None and not 0 <= section.known_best <= 1:
        raise KeyProblem("dispatch.known_best", "a fitness is from 0 to 1 here. For a cost, write best_known_cost.")
    if not exact or exact.lam is None:
        if not system.losses:
            raise KeyProblem("dispatch.units", f"no lambda meets the demand, as {why_unproved}. Check their scale.")
        raise KeyProblem(
            "dispatch.loss",
            f"with these losses one lambda need not give one set of outputs.{loss_advice(system)} "
            f"{USE_OUTPUTS} if B is right.",
        )
    ends, why = (section.lambda_range, "") if section.lambda_range else usual_range(system, exact.lam)
    if section.lambda_range and not -_LARGEST_FIGURE < ends[0] < ends[1] < _LARGEST_FIGURE:
        raise KeyProblem("dispatch.lambda_range", "write the lowest lambda and then the highest, like [7, 9].")
    for end in (end for end in ends if not is_solvable_at(system, end)):
        raise KeyProblem(
            "dispatch.lambda_range",
            f"with these losses lambda = {end:g} gives no one set of outputs. Keep nearer to {exact.lam:g}.",
        )
    dispatch = ByLambda(
        system,
        exact,
        why_unproved,
        section.best_known_cost,
        section.iteration or IterationSection(),
        section.k,
        ends,
        why,
    )
    encoding = _bit_strings(section, {LAMBDA: ends})
    problem = Problem(encoding, True, section.known_best, section.tolerance, dispatch=dispatch)
    if section.known_best is None:
        return replace(problem, known_best=problem.fitness_of(best_reachable(problem, dispatch)))
    return problem


def best_reachable(problem: Problem, dispatch: ByLambda) -> str:
    """What reaches the load only rises with lambda, so the best chromosome is a neighbour of the exact lambda."""
    assert dispatch.exact and dispatch.exact.lam is not None
    gene = as_bit_strings(problem.encoding).segments[0]
    low, high = dispatch.lambda_range
    near = int(min(max((dispatch.exact.lam - low) / (high - low), 0), 1) * gene.divisor) if high > low else 0
    candidates = [min(max(near + offset, 0), 2**gene.width - 1) for offset in (0, 1, -1)]
    return max(map(gene.bits_of, candidates), key=problem.fitness_of)


def _bit_strings(section: DispatchSection, ranges: dict[str, tuple[float, float]]) -> BitStrings:
    bits = section.bits or 0
    if bits * len(ranges) > MAX_CHROMOSOME_GENES:
        raise KeyProblem(
            "dispatch.bits",
            f"{bits * len(ranges):,} bits in all pass the limit of {MAX_CHROMOSOME_GENES:,}. Use fewer.",
        )
    full_divisor, gray = section.divisor == "2^n", section.coding == "gray"
    return BitStrings(
        tuple(
            Segment(name, at * bits, bits, ends, full_divisor, gray) for at, (name, ends) in enumerate(ranges.items())
        )
    )


def _by_outputs(section: DispatchSection, system: System, exact: Schedule | None, why_unproved: str) -> Problem:
    if section.known_best is not None:
        raise KeyProblem("dispatch.known_best", "with outputs the fitness is the cost. Call this best_known_cost.")
    balance = _balance(section, system)
    if not balance.coded:
        raise KeyProblem("dispatch.encoding", "no unit's output is left to choose. Add a unit, or widen the limits.")
    if np.abs([system.lows, system.reaches]).max() > _LARGEST_OUTPUT:
        raise KeyProblem("dispatch.units", f"an output may pass {_LARGEST_OUTPUT:g} MW. Lower its limit.")
    usual_penalty = _usual_penalty(system, cost_key(section))
    dispatch = ByOutputs(
        system,
        exact,
        why_unproved,
        section.best_known_cost,
        section.iteration or IterationSection(),
        balance,
        section.penalty or usual_penalty,
    )
    ends = [(float(system.lows[at]) + 0, float(system.reaches[at]) + 0) for at in balance.coded]
    ranges = dict(zip(dispatch.gene_names, ends, strict=True))
    known = exact.cost if exact else section.best_known_cost
    tolerance = _COST_TOLERANCE * abs(known or 0) if section.tolerance is None else section.tolerance
    encoding = _bit_strings(section, ranges) if section.bits else _reals(ranges)
    return Problem(encoding, False, known, tolerance, dispatch=dispatch)


def _reals(ranges: dict[str, tuple[float, float]]) -> Encoding:
    """To four decimals, as outputs are printed, or more where that would leave under a thousand steps."""
    decimals = (min(max(4, 3 - math.floor(math.log10(high - low))), 12) for low, high in ranges.values())
    variables = tuple(Stretch(name, at, None) for at, name in enumerate(ranges))
    return Reals(variables, tuple(ranges.values()), tuple(decimals))


def _balance(section: DispatchSection, system: System) -> Balance:
    if section.balance == "repair":
        return Repair(system)
    at = _slack_place(section, system)
    if system.lows[at] == system.reaches[at] and section.slack_unit is not None:
        raise KeyProblem(
            "dispatch.slack_unit",
            f"unit {system.units[at].name} runs only at {system.lows[at]:g} MW, so it can take up nothing. "
            "Name another.",
        )
    return Slack(system, at)


def _slack_place(section: DispatchSection, system: System) -> int:
    named, names = section.slack_unit, [unit.name for unit in system.units]
    if named is None:  # the widest is the least often held at a limit
        return int(np.argmax(system.reaches - system.lows))
    if str(named) in names:
        return names.index(str(named))
    if isinstance(named, int) and named <= len(names):
        return named - 1
    raise KeyProblem("dispatch.slack_unit", f"there is no unit {excerpt(named)}. {suggest(str(named), names[:50])}")


def _usual_penalty(system: System, key: str) -> float:
    """A power of ten, ten times the steepest cost or more, so that a MW left out costs more than it saves."""
    outputs = np.linspace(system.lows, system.reaches, _COST_SAMPLES)
    with np.errstate(all="ignore"):
        costs = system.costs(outputs)
        slopes = np.abs(np.diff(costs, axis=0) / np.diff(outputs, axis=0))
    for row, at in np.argwhere(~(np.abs(costs) < _LARGEST_FIGURE))[:1]:
        raise KeyProblem(
            key,
            f"the cost of unit {system.units[at].name} at {outputs[row, at]:g} MW is {costs[row, at]:g}, which is no "
            "usable number. Correct the formula, or narrow the unit's limits.",
        )
    steepest = float(slopes[np.isfinite(slopes)].max(initial=1))
    return max(10.0 ** math.ceil(math.log10(10 * steepest)), _LEAST_PENALTY)
