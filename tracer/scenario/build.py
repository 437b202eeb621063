"""From a scenario's words to a checked plan."""

from tracer.errors import InputError, KeyProblem
from tracer.model.scenario import (
    MAX_POPULATION_GENES,
    Scenario,
    Settings,
)
from tracer.operators.plan import Plan
from tracer.problems.problem import Problem
from tracer.scenario.dispatch.problem import dispatch_problem
from tracer.scenario.formulas import formula_problem
from tracer.scenario.given import check_given


def build_plan(scenario: Scenario, built: Problem | None = None) -> Plan:
    """The scenario's problem, unless it is `built` already, and its operators, after every check on several keys."""
    problem = built or _problem(scenario)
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
        return dispatch_problem(scenario.dispatch)
    if scenario.problem:
        return formula_problem(scenario.problem)
    raise InputError("there is no [problem] or [dispatch] section. 'ga-tracer new FILE' writes one to start from.")


def threshold_bar(ga: Settings, problem: Problem) -> float:
    """The fitness that a draw must reach under a fixed threshold."""
    if ga.threshold_fitness is not None:
        return ga.threshold_fitness
    share, best = ga.threshold or 1, problem.known_best or 0
    # 0.07 × 100 must be 7, as on paper, and not a hair above it. A cost is judged by its reciprocal.
    return float(f"{share * best if problem.maximise else best / share:.15g}")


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
    known_best = "best_known_cost under [dispatch]" if problem.dispatch else "known_best under [problem]"
    for key, value in (("start", ga.start), ("converge_on", ga.converge_on)):
        if value in ("best-random-stop", "known-best") and problem.known_best is None:
            raise KeyProblem(f"ga.{key}", f'"{value}" needs the best fitness. Add {known_best}.')
    if ga.start != "threshold" or ga.threshold_fitness is not None:
        return
    instead = "set ga.threshold_fitness to the fitness that a draw must reach"
    if ga.threshold is None:
        raise KeyProblem("ga.start", f"add threshold = 0.85 (a share of the known best), or {instead}.")
    if not problem.maximise and not problem.dispatch:
        raise KeyProblem("ga.threshold", f"a share of the best has no meaning when minimising. Instead, {instead}.")
    if problem.known_best is None:
        raise KeyProblem("ga.threshold", f"a share of the best needs {known_best}. Add it, or {instead}.")
    if problem.known_best <= 0:
        raise KeyProblem(
            "ga.threshold", f"a share of a known best of {problem.known_best:g} has no meaning. Instead, {instead}."
        )
