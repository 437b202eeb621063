"""A population, with each member's slot on the wheel."""

from tracer.model.generations import Population
from tracer.notation import rules
from tracer.notation.figures import fixed, short
from tracer.notation.rules import four_places
from tracer.notation.table import ID, Column, Row, Table, Working, blank_row, label_column
from tracer.problems.problem import Problem
from tracer.problems.working import decoding_cells, decoding_columns, decoding_working
from tracer.trace.outcome import best_of
from tracer.trace.state import State

_LESSON = "A member's share is its part of the total. The larger the share, the likelier it is to be a parent."
_IDLE_SHARES = "A share is the slot that a member would have on a wheel. This run picks its parents without one."


def population_table(state: State) -> Table:
    problem, population, members = state.problem, state.population, state.members
    weighted = bool(population and population.logged_weights)
    number = population.number if population else 0
    columns = [
        label_column(),
        ID,
        problem.encoding.column("chromosome", "Chromosome", derived=number > 0),
        *decoding_columns(problem),
        *([Column("weight", "Weight")] if weighted else []),
        Column("share", "Share", width=6),
        Column("cumulative", "Cumulative"),
        Column("expected", "Expected"),
    ]

    def row(at: int) -> Row:
        if at >= len(members):
            return blank_row(at + 1)
        member = members[at]
        cells = [str(at + 1), f"#{member.id}", member.bits, *decoding_cells(problem, member)]
        if not population:
            return Row(cells, state.start.accepted[at].step, member, lambda: decoding_working(problem, member))
        share = share_of(population, at)
        cells += [fixed(population.weights[at])] * weighted
        cells += map(four_places, (share, population.cumulative[at], rules.EXPECTED.compute(share, len(members))))
        return Row(
            cells, population.step, member, lambda: decoding_working(problem, member) + _slot(state, population, at)
        )

    return Table(
        "population",
        f"Population of generation {number}",
        columns,
        state.scenario.ga.population,
        row,
        len(members),
        _summary(problem, population, [column.role for column in columns]) if population else (),
        _LESSON if state.plan.selection.goes_by_shares else _IDLE_SHARES,
        _why_weights(state, population) if population else (),
    )


def share_of(population: Population, at: int) -> float:
    return float(rules.SHARE.compute(population.weights[at], population.total_weight or 1))


def _why_weights(state: State, population: Population) -> list[str]:
    why = state.plan.selection.weights.by_name[population.weighting].why
    return [why] if why else []


def _slot(state: State, population: Population, at: int) -> Working:
    weight, share = population.weights[at], share_of(population, at)
    lines: Working = []
    if population.logged_weights:
        weighting = state.plan.selection.weights.by_name[population.weighting]
        terms = map(state.problem.terms_of(population.members[at].bits).get, weighting.terms)
        lines.append(weighting.rule.working(population.fitness[at], tuple(population.fitness), *terms, result=weight))
    before = population.cumulative[at - 1] if at else 0.0
    return [
        *lines,
        f"{rules.SHARE.working(weight, population.total_weight, result=share)};  "
        f"{rules.CUMULATIVE.working(before, share, result=population.cumulative[at])}",
        rules.EXPECTED.working(share, len(population.members)),
    ]


def _summary(problem: Problem, population: Population, roles: list[str]) -> list[Row]:
    fitness, size = population.fitness, len(population.members)

    def row(label: str, working: str, **cells: str) -> Row:
        return Row([label, *(cells.get(role, "") for role in roles[1:])], population.step, None, lambda: [working])

    total = {"weight": fixed(population.total_weight), "share": four_places(1), "expected": four_places(size)}
    average = (short if population.fitsum.is_integer() else fixed)(population.fitsum / size)
    rows = [
        row("Sum", rules.SUM.working(*fitness, result=population.fitsum), fitness=fixed(population.fitsum), **total),
        row("Average", rules.AVERAGE.working(population.fitsum, size), fitness=average),
        row("Max", rules.MAX.working(*fitness), fitness=fixed(max(fitness))),
    ]
    return rows if problem.maximise else [*rows, row("Min", rules.MIN.working(*fitness), fitness=fixed(min(fitness)))]


def generation_working(state: State) -> Working:
    population = state.population
    assert population
    size = len(population.members)
    best = best_of(population.members, state.problem)
    place = population.members.index(best) + 1
    change = ""
    if state.round:
        step = population.fitsum - state.round.parents.fitsum
        change = f" Its fitsum {'rose' if step > 0 else 'fell'} by {short(abs(step))}." if step else " Fitsum is level."
    return [
        f"Generation {population.number} is complete, with {size:,} members.{change}",
        "fit" + rules.SUM.working(*population.fitness, result=population.fitsum),
        f"{rules.AVERAGE.working(population.fitsum, size)}. The best is member {place}, with {fixed(best.fitness)}.",
        *_why_weights(state, population),
    ]
