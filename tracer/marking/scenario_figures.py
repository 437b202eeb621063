"""The figures that a sheet may quote from its scenario."""

import re
from collections.abc import Iterator

from tracer.model.scenario import Scenario
from tracer.operators.plan import Plan
from tracer.problems.dispatch.dispatch import ByLambda, ByOutputs, Dispatch
from tracer.problems.formulas.syntax import Literal, walk
from tracer.problems.problem import Problem

_MOST_DATA = 1000  # of one table


def scenario_figures(plan: Plan) -> list[float]:
    """Every number that the scenario states, and the few that follow from those alone."""
    return [0, 1, *_of_the_problem(plan.problem), *_of_the_ranges(plan.scenario), *_of_the_settings(plan)]


def _of_the_problem(problem: Problem) -> Iterator[float]:
    dispatch = problem.dispatch
    for formula in filter(
        None, (problem.formula, *problem.terms.values(), dispatch.system.costing.formula if dispatch else None)
    ):
        yield from (node.value for node in walk(formula.tree) if isinstance(node, Literal))
    yield from (float(each) for array in problem.data.values() for each in array.ravel()[:_MOST_DATA])
    yield from problem.encoding.constants()
    if problem.known_best is not None:
        yield problem.known_best
    if dispatch:
        yield from _of_the_dispatch(dispatch)


def _of_the_dispatch(dispatch: Dispatch) -> Iterator[float]:
    system = dispatch.system
    yield system.demand
    yield from (dispatch.k, *dispatch.lambda_range) if isinstance(dispatch, ByLambda) else ()
    yield from (dispatch.penalty,) if isinstance(dispatch, ByOutputs) else ()
    yield from (each for unit in system.units for each in unit.columns.values())
    yield from (edge for unit in system.units for zone in unit.zones for edge in zone)
    if losses := system.losses:
        for figures in (losses.stated, losses.matrix, 2 * losses.matrix, losses.linear):
            yield from figures.ravel()[:_MOST_DATA].tolist()
        yield from (losses.stated_constant, losses.constant, losses.base or 1)


def _of_the_ranges(scenario: Scenario) -> Iterator[float]:
    for variable in scenario.problem.variables.values() if scenario.problem else ():
        if variable.min is not None and variable.max is not None:
            yield from (variable.min, variable.max, variable.max - variable.min)


def _of_the_settings(plan: Plan) -> Iterator[float]:
    ga, genes = plan.ga, plan.ga.children * plan.problem.encoding.length
    yield from (float(each) for each in re.findall(r"[0-9]+\.?[0-9]*", ga.weight or ""))
    stated = (ga.threshold, ga.threshold_fitness, plan.scenario.seed, ga.generations, ga.elitism)
    yield from (each for each in stated if each is not None)
    yield from (ga.population, ga.elites, ga.children, ga.tournament_size, ga.crossover_rate, ga.mutation_rate)
    if plan.problem.encoding.kind == "real":  # those of its operators' formulas
        yield from (0.5, 2, ga.blend_alpha)
        yield from (each for eta in (ga.crossover_eta, ga.mutation_eta) for each in (eta, eta + 1, 1 / (eta + 1)))
    yield from (genes, ga.mutation_rate * genes, int(ga.mutation_rate * genes + 1e-9))
