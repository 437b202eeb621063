"""Questions on a population's sums and on its wheel. Its table comes all at once, so it is uncovered cell by cell."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from tracer.model.generations import Population
from tracer.notation import rules
from tracer.notation.figures import short
from tracer.notation.question import Question
from tracer.notation.rules import Rule, four_places
from tracer.notation.table import Column, Row, Table, marked, plain
from tracer.tables import steps
from tracer.tables.population import share_of
from tracer.teaching.practice.asking import StepQuestion, by_rule
from tracer.teaching.skills import Skill
from tracer.trace.state import State

_ROWS_ASKED = 4  # of each column, after which the rest is the same again
_MOST_ADDED = 8
_ORDER = ("fitness", "weight", "share", "cumulative", "expected")  # in which the columns are worked


class _Cell(NamedTuple):
    role: str
    row: int  # summary rows follow the others
    text: list[str]
    hint: str
    rule: Rule
    inputs: Sequence[Any]
    as_shown: Sequence[Any] = ()


def population_questions(state: State, population: Population) -> Iterator[StepQuestion]:
    table = steps.table("population", state)
    for cell in (
        *_summaries(table, population),
        *(_wheel(state, population) if state.plan.selection.goes_by_shares else ()),
    ):
        skill = Skill.FITNESS if cell.role == "fitness" else Skill.SELECTION
        wording, about = Question(cell.text, cell.hint), (cell.rule.name, *cell.inputs)
        make, covered = by_rule(cell.rule, cell.inputs, cell.as_shown), partial(_covered, table, cell)
        yield StepQuestion(state, skill, "population", wording, hash(about), Column(cell.role, ""), make, (), covered)


def _covered(table: Table, cell: _Cell, is_answered: bool) -> Table:
    def row_at(at: int, own: Row) -> Row:
        cells = [*own.cells]
        for column, role in enumerate(each.role for each in table.columns):
            is_known = role not in _ORDER or (role == "fitness" and at < table.size)
            if not is_known and (_ORDER.index(role), at) >= (_ORDER.index(cell.role), cell.row + is_answered):
                cells[column] = marked("?", "h") if (role, at) == (cell.role, cell.row) else ""
        return own._replace(cells=cells, working=list)

    summary = [row_at(at, own) for at, own in enumerate(table.summary, table.size)]
    return replace(table, row=lambda at: row_at(at, table.row(at)), summary=summary, pointed_at=cell.row)


def _rounded(values: Sequence[float]) -> list[float]:
    return [float(short(each)) for each in values]


def _sum(role: str, values: Sequence[float]) -> _Cell:
    """Of many, only the last few are left to add."""
    noun, parts = "fitness" if role == "fitness" else "weights", [*values]
    stated = f"The members' {noun}: {', '.join(map(short, values[:_MOST_ADDED]))}."
    if len(values) > _MOST_ADDED:
        parts = [math.fsum(values[:-3]), *values[-3:]]
        stated = f"The first {len(values) - 3:,} members' {noun} come to {short(parts[0])}. "
        stated += f"The last three have {', '.join(map(short, parts[1:]))}."
    return _Cell(role, len(values), [stated, "What is the sum?"], "Add them up.", rules.SUM, parts, _rounded(parts))


def _summaries(table: Table, population: Population) -> Iterator[_Cell]:
    fitness, size = population.fitness, len(population.members)
    yield _sum("fitness", fitness)
    text = [f"The fitness of {size:,} members sums to {short(population.fitsum)}.", "What is the average?"]
    inputs = population.fitsum, size
    yield _Cell("fitness", size + 1, text, "Divide by the number of members.", rules.AVERAGE, inputs, _rounded(inputs))
    label, rule, word = ("Max", rules.MAX, "largest") if population.sign > 0 else ("Min", rules.MIN, "least")
    row = size + [plain(each.cells[0]) for each in table.summary].index(label)
    yield _Cell("fitness", row, [f"What is the {word} fitness?"], "Look down the Fitness column.", rule, fitness)


def _weights(state: State, population: Population, rows: Sequence[int]) -> Iterator[_Cell]:
    weighting, everyone = state.plan.selection.weights.by_name[population.weighting], tuple(population.fitness)
    if len({*population.weights}) == 1:
        return
    for at in rows:
        terms = {name: state.problem.terms_of(population.members[at].bits)[name] for name in weighting.terms}
        known = ", ".join(f"{name} {short(value)}" for name, value in {"fitness": everyone[at], **terms}.items())
        extremes = f"Fitness runs from {short(min(everyone))} to {short(max(everyone))}."
        text = [f"{weighting.why} {extremes}", f"Member {at + 1} has {known}. What is its weight?"]
        inputs = everyone[at], everyone, *terms.values()
        shown = *_rounded([everyone[at]]), tuple(_rounded(everyone)), *_rounded([*terms.values()])
        yield _Cell("weight", at, text, "Put its figures into that rule.", weighting.rule, inputs, shown)
    yield _sum("weight", population.weights)


def _wheel(state: State, population: Population) -> Iterator[_Cell]:
    size, total = len(population.members), population.total_weight
    noun, rows = "weight" if population.logged_weights else "fitness", range(min(size, _ROWS_ASKED))
    shares = [share_of(population, at) for at in rows]
    if population.logged_weights:
        yield from _weights(state, population, rows)
    for at in rows:
        inputs = population.weights[at], total
        text = [f"Member {at + 1} has {noun} {short(inputs[0])}, and the sum is {short(total)}.", "What is its share?"]
        yield _Cell("share", at, text, f"Divide its {noun} by the sum.", rules.SHARE, inputs, _rounded(inputs))
    # The first cumulative share is the first share again, and the last is always 1.
    for at in (at for at in rows if 0 < at < size - 1 and shares[at] and population.cumulative[at - 1]):
        inputs = population.cumulative[at - 1], shares[at]
        before, own = map(four_places, inputs)
        text = [
            f"The wheel is filled up to {before}, and member {at + 1} has a share of {own}.",
            "What is its cumulative share?",
        ]
        yield _Cell(
            "cumulative",
            at,
            text,
            "Add its share to those before it.",
            rules.CUMULATIVE,
            inputs,
            (float(before), float(own)),
        )
    for at in (at for at in rows if shares[at]):
        own = four_places(shares[at])
        text = [f"Member {at + 1} has a share of {own}, among {size:,} members.", "What is its expected count?"]
        yield _Cell(
            "expected",
            at,
            text,
            "Multiply its share by the number of members.",
            rules.EXPECTED,
            (shares[at], size),
            (float(own), size),
        )
