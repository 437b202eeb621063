"""Keys that the user wrote and that have no effect, each with the setting that it needs."""

from collections.abc import Collection, Iterator, Mapping
from typing import Any

from tracer.errors import KeyProblem
from tracer.notation.figures import either, short
from tracer.operators.plan import Plan
from tracer.operators.table import OPERATORS


def idle_keys(plan: Plan, written: Mapping[str, Any]) -> Iterator[KeyProblem]:
    """`written` is the scenario as plain data, in which a key that was left out is absent."""
    stated = {section: _keys(written.get(section)) for section in ("problem", "dispatch", "ga")}
    yield from _of_the_problem(plan, stated["problem"])
    yield from _of_the_dispatch(plan, stated["dispatch"])
    yield from _of_the_start(plan, stated["ga"])
    yield from _of_the_operators(plan, stated["ga"])
    for at, draws in enumerate(plan.scenario.given.generations, 1):
        for name in (name for name in draws.filled if getattr(draws, name) is None):
            yield _needs(f"given.generations[{at}].filled", f"{name} to be given beside it")


def _keys(section: Mapping[str, Any] | None) -> set[str]:
    return {key for key, value in (section or {}).items() if value is not None}


def _needs(key: str, setting: str) -> KeyProblem:
    return KeyProblem(key, f"this has no effect. It needs {setting}.")


def _of_the_problem(plan: Plan, stated: Collection[str]) -> Iterator[KeyProblem]:
    section = plan.scenario.problem
    if not section:
        return
    variables = section.variables.values()
    if "divisor" in stated and all(variable.min is None or not variable.bits for variable in variables):
        yield _needs(
            "problem.divisor", "a variable with min and max" + " in bits" * (plan.problem.encoding.kind != "bit")
        )
    if "coding" in stated and all((variable.bits or 1) == 1 for variable in variables):
        yield _needs("problem.coding", "a variable of 2 bits or more")
    if "tolerance" in stated and section.known_best is None:
        yield _needs("problem.tolerance", "known_best")
    for name in plan.problem.data:
        if name not in plan.problem.used:
            yield _needs(f"problem.data.{name}", f"the fitness or a term to use {name}")


def _of_the_dispatch(plan: Plan, stated: Collection[str]) -> Iterator[KeyProblem]:
    section, dispatch = plan.scenario.dispatch, plan.problem.dispatch
    if not section or not dispatch:
        return
    by_lambda = section.encoding == "lambda"
    for keys, has_effect, setting in (
        (("k", "lambda_range"), by_lambda, 'encoding = "lambda"'),
        (("balance", "penalty", "slack_unit"), not by_lambda, 'encoding = "outputs"'),
        (("slack_unit",), by_lambda or section.balance == "slack", 'balance = "slack"'),
        (("divisor", "coding"), section.bits, "bits"),
        (("tolerance",), plan.problem.known_best is not None, "best_known_cost"),
        (("iteration",), dispatch.goes_by_lambda, "convex quadratic costs and losses, and no zones"),
    ):
        yield from (_needs(f"dispatch.{key}", setting) for key in keys if key in stated and not has_effect)


def _of_the_start(plan: Plan, stated: Collection[str]) -> Iterator[KeyProblem]:
    ga = plan.ga
    for key in ("threshold", "threshold_fitness") if ga.start != "threshold" else ():
        if key in stated:
            yield _needs(f"ga.{key}", 'start = "threshold"')
    if ga.start == "threshold" and "threshold" in stated and "threshold_fitness" in stated:
        yield _needs("ga.threshold", "threshold_fitness, which overrides it, to be removed")
    if ga.start == "random" and "draw_limit" in stated:
        yield _needs("ga.draw_limit", 'start = "best-random", "best-random-stop" or "threshold"')
    if not ga.stop_on_convergence and "converge_on" in stated:
        yield KeyProblem(
            "ga.converge_on", "this has no effect on when a run ends. It needs stop_on_convergence = true."
        )


def _of_the_operators(plan: Plan, stated: Collection[str]) -> Iterator[KeyProblem]:
    ga, given = plan.ga, plan.scenario.given.generations
    if "elitism" in stated and ga.elitism and not ga.elites:
        yield KeyProblem(
            "ga.elitism",
            f"{ga.elitism:g} of {ga.population} members is {short(ga.elitism * ga.population)}, which rounds to no "
            "elite. For one elite, write elitism = 1.",
        )
    # Given draws can set off a step whose rate never would.
    steps = zip(plan.steps, plan.step_keys, strict=True)
    overruled = [step for step, keys in steps if any(getattr(each, key) for each in given for key in keys)]
    for setting, chosen in plan.operators.items():
        for key in sorted({*stated} - {*chosen.reads}):
            if readers := [f'"{kind.name}"' for kind in OPERATORS[setting].values() if key in kind.reads]:
                yield _needs(f"ga.{key}", f"{setting} = {either(readers)}")
        if chosen not in overruled:
            yield from chosen.idle_keys(stated)
