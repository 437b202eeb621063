"""A worksheet and its key, with draws short enough to work by hand."""

from collections.abc import Iterator

from msgspec.structs import replace

from tracer.engine.run import Run
from tracer.errors import InputError
from tracer.export.document import Document, Grid, Section, labelled
from tracer.model.scenario import MAX_DATA_NUMBERS, Chromosome, Given, GivenGeneration, Scenario
from tracer.operators.plan import Plan
from tracer.problems.problem import Problem
from tracer.tables import steps, summary
from tracer.teaching.dispatch import dispatch_rules
from tracer.trace.trace import Trace

SUFFIXES = (".md", ".csv", ".xlsx", ".tex")
MAX_ROWS = 1_000


def _trace(scenario: Scenario, problem: Problem, generations: int) -> Trace:
    ga = replace(scenario.ga, generations=generations, stop_on_convergence=False)
    given = replace(scenario.given, generations=scenario.given.generations[:generations])
    plan = Plan(replace(scenario, ga=ga, given=given), problem)
    return Trace.record(Run(plan).batches(), scenario.title, plan).load()


def worked_exercise(plan: Plan, generations: int) -> Trace:
    """An ordinary run in which the first population and every draw are given, just as the worksheet prints them."""
    scenario, problem = plan.scenario, plan.problem
    if max(plan.ga.population, plan.ga.children) * generations > MAX_ROWS:
        raise InputError(
            f"more than {MAX_ROWS:,} members in all is too many to work by hand. Add --set ga.population=6."
        )
    start = "best-random" if scenario.ga.start == "best-random-stop" else scenario.ga.start
    first = _trace(replace(scenario, ga=replace(scenario.ga, start=start)), problem, 0).state()
    if not first.population:
        raise InputError(first.ended.message if first.ended else "")
    shortened = problem.encoding.shortened
    population: list[Chromosome] = [each.bits if each.source else shortened(each.bits) for each in first.members]
    given = Given(population, generations=list(scenario.given.generations))
    scenario = replace(scenario, ga=replace(scenario.ga, start="random"), given=given)
    for number in range(generations):
        breeding = _trace(scenario, problem, number + 1).state().round
        assert breeding
        draws = {key: entries for step in plan.steps for key, entries in step.for_worksheet(breeding).items()}
        given.generations[number : number + 1] = [GivenGeneration(**draws)]
    return _trace(scenario, problem, generations)


def _rules(trace: Trace) -> Iterator[str]:
    plan, problem = trace.plan, trace.problem
    yield "Fill in the empty cells, to four decimal places or more. Count from 1, and from the left."
    yield from problem.encoding.instructions()
    if problem.dispatch:
        yield from dispatch_rules(problem.dispatch)
    yield "A share is the member's part of the total, and its expected count is that share times the population."
    if plan.survival.elites:
        yield "The elites are the best members, and open the next population unchanged."
    pairing, *crossing = plan.pairing.instructions()
    yield " ".join([*plan.selection.instructions(), pairing])
    yield from (*crossing, *plan.scope.instructions(), plan.survival.instruction)


def _grid(table: Grid, blank: bool) -> Grid:
    """Without ids, which mean nothing on paper and would give answers away."""
    kept = [at for at, column in enumerate(table.columns) if column.role != "id"]

    def cells(row: list[str]) -> list[str]:
        return ["" if blank and table.columns[at].derived else row[at] for at in kept]

    columns = [table.columns[at] for at in kept]
    return Grid(table.title, columns, list(map(cells, table.rows)), list(map(cells, table.summary)), table.notes)


def worksheet(trace: Trace, blank: bool) -> Document:
    scenario = trace.scenario
    grids = [
        _grid(Grid.of(table), blank)
        for number in steps.generations_of(trace)
        for table in steps.finished_tables(trace, number)
        if table.name not in ("start", "dispatch")
    ]
    # A student needs every number of the data.
    problem = [
        pair for pair in summary.problem_settings(scenario, trace.problem, MAX_DATA_NUMBERS) if pair[0] != "Known best"
    ]
    sections = [
        Section("Problem", labelled(problem)),
        Section("Rules", list(_rules(trace))),
        Section("Tables", (), grids),
    ]
    return Document(f"{scenario.title}: {'exercise' if blank else 'answers to exercise'} {scenario.seed}", "", sections)
