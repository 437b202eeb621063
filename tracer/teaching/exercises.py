"""An exercise: a run with draws that are short enough to work by hand."""

from msgspec.structs import replace

from tracer.engine.run import Run
from tracer.errors import InputError
from tracer.model.scenario import Chromosome, Given, GivenGeneration, Scenario
from tracer.operators.plan import Plan
from tracer.problems.problem import Problem
from tracer.trace.trace import Trace

MAX_ROWS = 1_000
MAX_GENERATIONS = 20


def plan_to_work(scenario: Scenario, problem: Problem, generations: int) -> Plan:
    """It runs for just that many generations, however soon it finds the best."""
    start = "best-random" if scenario.ga.start == "best-random-stop" else scenario.ga.start
    ga = replace(scenario.ga, start=start, generations=generations, stop_on_convergence=False)
    given = replace(scenario.given, generations=scenario.given.generations[:generations])
    return Plan(replace(scenario, ga=ga, given=given), problem)


def _recorded(plan: Plan) -> Trace:
    return Trace.record(Run(plan).batches(), plan.scenario.title, plan).load()


def _trace(scenario: Scenario, problem: Problem, generations: int) -> Trace:
    return _recorded(plan_to_work(scenario, problem, generations))


def check_size(plan: Plan, generations: int) -> None:
    if max(plan.ga.population, plan.ga.children) * generations > MAX_ROWS:
        raise InputError(
            f"more than {MAX_ROWS:,} members in all is too many to work by hand. Add --set ga.population=6."
        )


def recorded_exercise(plan: Plan) -> Trace:
    """From the scenario of a `worked_exercise`, as a file has kept it."""
    ga, given = plan.ga, plan.scenario.given
    is_all_given = (len(given.population), len(given.generations)) == (ga.population, ga.generations)
    runs_to_its_end = ga.start == "random" and not ga.stop_on_convergence and not any(given.discards)
    if not (is_all_given and runs_to_its_end) or ga.generations > MAX_GENERATIONS:
        raise InputError("this is no exercise that ga-tracer has set. Use the file as it was written.")
    check_size(plan, max(ga.generations, 1))
    return _whole(_recorded(plan))


def _whole(trace: Trace) -> Trace:
    """A fitness or a weight that has no value ends a run early."""
    if len(trace.summaries) <= trace.scenario.ga.generations:
        ended = trace.state().ended
        raise InputError(ended.message if ended else "")
    return trace


def _with_short_draws(plan: Plan, scenario: Scenario, number: int, keeps_given: bool) -> Scenario:
    """With every draw of that generation given. `keeps_given` leaves those that the scenario has as they are."""
    breeding = _whole(_trace(scenario, plan.problem, number)).state().round
    assert breeding
    draws = {key: entries for step in plan.steps for key, entries in step.for_worksheet(breeding).items()}
    rounds = [*scenario.given.generations]
    for stated in rounds[number - 1 : number] if keeps_given else ():
        draws |= {key: own for key in draws if (own := getattr(stated, key))}
    rounds[number - 1 : number] = [GivenGeneration(**draws)]
    return replace(scenario, given=replace(scenario.given, generations=rounds))


def worked_exercise(plan: Plan, generations: int, keeps_given: bool = False) -> Trace:
    """An ordinary run in which the first population and every draw are given, just as the worksheet prints them."""
    scenario, problem = plan.scenario, plan.problem
    check_size(plan, generations)
    shortened, first = problem.encoding.shortened, _whole(_trace(scenario, problem, 0)).state()
    population: list[Chromosome] = [each.bits if each.source else shortened(each.bits) for each in first.members]
    given = Given(population, generations=scenario.given.generations)
    scenario = replace(scenario, ga=replace(scenario.ga, start="random"), given=given)
    for number in range(1, generations + 1):
        scenario = _with_short_draws(plan, scenario, number, keeps_given)
    return _trace(scenario, problem, generations)


def with_another_round(plan: Plan) -> Trace:
    """An exercise, one generation longer."""
    number = plan.ga.generations + 1
    return _trace(_with_short_draws(plan, plan.scenario, number, keeps_given=False), plan.problem, number)
