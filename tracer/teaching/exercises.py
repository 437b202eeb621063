"""A worksheet and its key, with draws short enough to work by hand."""

from collections.abc import Iterator

import numpy as np
from msgspec.structs import replace

from tracer.engine.run import Run
from tracer.errors import InputError
from tracer.export.document import Document, Grid, Section, labelled
from tracer.model.scenario import Given, GivenGeneration, Scenario
from tracer.notation.figures import typed
from tracer.tables import steps, summary
from tracer.trace.state import Round
from tracer.trace.trace import Trace

SUFFIXES = (".md", ".csv", ".xlsx", ".tex")
MAX_ROWS = 1_000
_WHEEL = "A spin picks the first member whose cumulative share reaches it."
_PICKING = {
    "roulette": _WHEEL,
    "rank": f"A member's weight is its rank, from 1 for the worst; equals share the mean of their ranks. {_WHEEL}",
    "sus": f"Pointer i is (spin + i − 1)/picks, and serves as that pick's spin. {_WHEEL}",
    "tournament": "The best of the contestants is picked; in a tie, the first.",
    "indexed": (
        "Sort the members best first. Eq. 2 is 0.5 × f(i) × i × N/sum, and j is its whole part, held within 1 to N."
    ),
}


def _trace(scenario: Scenario, generations: int) -> Trace:
    ga = replace(scenario.ga, generations=generations, stop_on_convergence=False)
    given = replace(scenario.given, generations=scenario.given.generations[:generations])
    return Trace.record(Run(replace(scenario, ga=ga, given=given)).batches(), scenario.title).load()


def _short_spin(spin: float, breeding: Round, pointers: int) -> float:
    """The nearest short spin that is clear of every slot's edge, so that a student's rounding cannot move the pick."""
    ends = np.array(breeding.parents.cumulative[:-1])
    for steps_in_a_turn in (100, 1000, 10_000) if len(ends) < 12 else (1000, 10_000):
        for nudge in range(20):
            candidate = (int(spin * (steps_in_a_turn - 1)) + nudge) % (steps_in_a_turn - 1) + 1
            points = (candidate / steps_in_a_turn + np.arange(pointers)) / pointers
            if np.abs(points[:, None] - ends).min() > 0.3 / steps_in_a_turn:
                return candidate / steps_in_a_turn
    return round(spin, 6)


def _short_draws(scenario: Scenario, breeding: Round) -> GivenGeneration:
    ga = scenario.ga
    picks, pairs = [event for _, event in breeding.picks], [event for _, event in breeding.crossings]
    spins = [event.draw for event in picks if event.draw is not None]
    if ga.selection == "sus":
        spins = [_short_spin(spin, breeding, len(picks)) for spin in spins[:1]]
    else:
        spins = [_short_spin(spin, breeding, 1) for spin in spins]
    # Two digits, on the same side of the rate as the draw was, and never equal to it.
    sides = [
        [n / 100 for n in range(100) if (n / 100 < ga.crossover_rate) == crossed and n / 100 != ga.crossover_rate]
        for crossed in (False, True)
    ]
    draws = [
        min(sides[bool(event.mask or event.sites)] or [1.0], key=lambda short: abs(short - (event.draw or 0)))
        for event in pairs
        if event.draw is not None
    ]
    return GivenGeneration(
        picks=[event.place for event in picks] if picks[0].source and not spins and not picks[0].contestants else None,
        spins=spins or None,
        contestants=[event.contestants for event in picks if event.contestants] or None,
        crossover_draws=draws or None,
        sites=[event.sites or 0 for event in pairs] if ga.cuts else None,
        masks=None if ga.cuts else [event.swapped for event in pairs],
        flips=[(child, bit) for child, (_, event) in breeding.mutations.items() for bit in event.positions],
    )


def worked_exercise(scenario: Scenario, generations: int) -> Trace:
    """An ordinary run in which the first population and every draw are given, just as the worksheet prints them."""
    if scenario.ga.population * generations > MAX_ROWS:
        raise InputError(
            f"more than {MAX_ROWS:,} members in all is too many to work by hand. Add --set ga.population=6."
        )
    start = "best-random" if scenario.ga.start == "best-random-stop" else scenario.ga.start
    first = _trace(replace(scenario, ga=replace(scenario.ga, start=start)), 0).state()
    if not first.population:
        raise InputError(first.ended.message if first.ended else "")
    given = Given([member.bits for member in first.members], generations=list(scenario.given.generations))
    scenario = replace(scenario, ga=replace(scenario.ga, start="random"), given=given)
    for number in range(generations):
        breeding = _trace(scenario, number + 1).state().round
        assert breeding
        given.generations[number : number + 1] = [_short_draws(scenario, breeding)]
    return _trace(scenario, generations)


def _rules(trace: Trace) -> Iterator[str]:
    ga, problem = trace.scenario.ga, trace.problem
    yield "Fill in the empty cells, to four decimal places or more. Count from 1, and from the left."
    yield from problem.encoding.instructions()
    if problem.dispatch:
        yield "Each unit runs where the slope of its cost equals λ, held within its limits."
        for unit in problem.dispatch.units:
            yield (
                f"Unit {unit.name} has "
                + ", ".join(f"{name} {typed(value)}" for name, value in unit.columns.items())
                + "."
            )
    yield "A share is the member's part of the total, and its expected count is that share times the population."
    if ga.elites:
        yield "The elites are the best members, and open the next population unchanged."
    yield f"{_PICKING[ga.selection]} Consecutive picks pair."
    swap = ("where the mask has a 1", "after the site", "between the sites")[ga.cuts]
    yield f"A pair whose draw is below {ga.crossover_rate:g} swaps its bits {swap}; any other is copied."
    if ga.survival == "better":
        yield "A child is kept if it is at least as good as its own parent, and otherwise rejected."
    else:
        yield "Every child is kept."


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
    problem = [pair for pair in summary.problem_settings(scenario, trace.problem) if pair[0] != "Known best"]
    sections = [
        Section("Problem", labelled(problem)),
        Section("Rules", list(_rules(trace))),
        Section("Tables", (), grids),
    ]
    return Document(f"{scenario.title}: {'exercise' if blank else 'answers to exercise'} {scenario.seed}", "", sections)
