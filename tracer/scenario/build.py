"""From a scenario's words to a checked plan."""

import math
from dataclasses import replace

from tracer.errors import InputError, KeyProblem, at_key
from tracer.genes.bits.segments import Segment
from tracer.genes.bits.strings import BitStrings, as_bit_strings
from tracer.model.scenario import (
    MAX_POPULATION_GENES,
    MAX_UNITS,
    DispatchSection,
    Scenario,
    Settings,
)
from tracer.operators.plan import Plan
from tracer.problems.dispatch.system import Dispatch, make_units
from tracer.problems.problem import LAMBDA, Problem
from tracer.scenario.formulas import formula_problem
from tracer.scenario.given import check_given
from tracer.scenario.units import cost_formula, unit_figures


def build_plan(scenario: Scenario) -> Plan:
    """The scenario's problem and operators, after every check that spans several keys."""
    problem = _problem(scenario)
    _check_sizes(scenario.ga, problem)
    plan = Plan(scenario, problem)
    for operator in plan.operators.values():
        operator.check()
    _check_start(scenario.ga, problem)
    check_given(plan)
    return plan


def _problem(scenario: Scenario) -> Problem:
    if scenario.problem and scenario.dispatch:
        raise KeyProblem("dispatch", "a scenario has [problem] or [dispatch], not both. Remove one.")
    if scenario.dispatch:
        return _dispatch_problem(scenario.dispatch)
    if scenario.problem:
        return formula_problem(scenario.problem)
    raise InputError("there is no [problem] or [dispatch] section. 'ga-tracer new FILE' writes one to start from.")


def threshold_bar(ga: Settings, problem: Problem) -> float:
    """The fitness that a draw must reach under a fixed threshold."""
    if ga.threshold_fitness is not None:
        return ga.threshold_fitness
    # 0.07 × 100 must be 7, as on paper, and not a hair above it.
    return float(f"{(ga.threshold or 0) * (problem.known_best or 0):.15g}")


def _dispatch_problem(section: DispatchSection) -> Problem:
    if isinstance(section.units, str) or not 1 <= len(section.units) <= MAX_UNITS:
        raise KeyProblem("dispatch.units", f"list between 1 and {MAX_UNITS:,} units, each with its figures.")
    with at_key("dispatch.units"):
        names, figures = unit_figures(section.units, section.cost)
    with at_key("dispatch.cost"):
        cost = cost_formula(section.cost, figures[0])
        units = make_units(names, figures, cost)
    low, high = math.fsum(unit.low for unit in units), math.fsum(unit.high for unit in units)
    if not low - 1e-9 <= section.demand <= high + 1e-9:
        limits = "; ".join(f"unit {unit.name}: {unit.low:g} to {unit.high:g}" for unit in units[:12])
        raise KeyProblem(
            "dispatch.demand",
            f"{section.demand:g} MW is outside the {low:g} to {high:g} MW that the units can give together "
            f"({limits}). Change the demand or the limits.",
        )
    dispatch = Dispatch(units, section.demand, section.k, cost)
    gene = Segment(LAMBDA, 0, section.bits, dispatch.lambda_range, section.divisor == "2^n", section.coding == "gray")
    problem = Problem(BitStrings((gene,)), True, section.known_best, section.tolerance, dispatch=dispatch)
    if section.known_best is None:
        return replace(problem, known_best=problem.fitness_of(best_reachable(problem, dispatch)))
    return problem


def best_reachable(problem: Problem, dispatch: Dispatch) -> str:
    """Output only rises with lambda, so the best chromosome is a neighbour of the exact lambda."""
    gene = as_bit_strings(problem.encoding).segments[0]
    low, high = dispatch.lambda_range
    near = int((dispatch.exact.lam - low) / (high - low) * gene.divisor) if high > low else 0
    candidates = [min(max(near + offset, 0), 2**gene.width - 1) for offset in (0, 1, -1)]
    return max(map(gene.bits_of, candidates), key=problem.fitness_of)


def _check_sizes(ga: Settings, problem: Problem) -> None:
    if ga.elitism >= 1 and (ga.elitism != ga.elites or ga.elites >= ga.population):
        percent = f" For {ga.elitism:g}% write {ga.elitism / 100:g}." if ga.population <= ga.elitism < 100 else ""
        raise KeyProblem(
            "ga.elitism",
            f"must be a share below 1, or a whole number of members up to {ga.population - 1}, which leaves a "
            f"population of {ga.population} room for a child; not {ga.elitism:g}.{percent}",
        )
    length, gene = problem.encoding.length, problem.encoding.gene
    for key, count, noun in (("population", ga.population, "members"), ("children", ga.children, "children")):
        if count * length > MAX_POPULATION_GENES:
            raise KeyProblem(
                f"ga.{key}",
                f"{count:,} {noun} of {length:,} {gene}s pass the limit of {MAX_POPULATION_GENES:,} {gene}s. "
                "Use fewer.",
            )


def _check_start(ga: Settings, problem: Problem) -> None:
    for key, value in (("start", ga.start), ("converge_on", ga.converge_on)):
        if value in ("best-random-stop", "known-best") and problem.known_best is None:
            raise KeyProblem(f"ga.{key}", f'"{value}" needs the best fitness. Add known_best under [problem].')
    if ga.start != "threshold" or ga.threshold_fitness is not None:
        return
    instead = "set ga.threshold_fitness to the fitness that a draw must reach"
    if ga.threshold is None:
        raise KeyProblem("ga.start", f"add threshold = 0.85 (a share of the known best), or {instead}.")
    if not problem.maximise:
        raise KeyProblem("ga.threshold", f"a share of the best has no meaning when minimising. Instead, {instead}.")
    if problem.known_best is None:
        raise KeyProblem("ga.threshold", f"a share of the best needs known_best under [problem]. Add it, or {instead}.")
    if problem.known_best <= 0:
        raise KeyProblem(
            "ga.threshold", f"a share of a known best of {problem.known_best:g} has no meaning. Instead, {instead}."
        )
