"""A series with one record for each generating unit, and the figures around it."""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

from tracer.errors import InputError
from tracer.marking import words
from tracer.marking.book import Book
from tracer.marking.reading.cues import cues_of, figure_cues
from tracer.marking.reading.dispatch.lambdas import FACTOR_TWO, Outputs, lambda_slot, optimality, output_mistakes
from tracer.marking.reading.evidence import amount_of, is_counting, mostly
from tracer.marking.reading.numbers import holds_numbers, place_fields, take
from tracer.marking.reading.offers import Offer
from tracer.marking.slots import Slot, closeness
from tracer.notation import rules
from tracer.notation.figures import short
from tracer.notation.rules import Rule
from tracer.problems.dispatch.system import Dispatch, Unit, make_units
from tracer.problems.dispatch.working import (
    balance_fitness_rule,
    cost_rule,
    error_rule,
    incremental_rule,
    limit_rule,
    megawatts,
    output_rule,
    raw_output_rule,
)
from tracer.scenario.units import column_name
from tracer.sheets.figures import Figure, Kind, folded
from tracer.sheets.series import Field, Series

_STATED = ("lambda", "error", "demand", "cost", "total", "fitness")
_OF_MEMBERS = ("fitness", "spin", "cumulative", "error", "share")
_LONGEST_LINE_OF_A_UNIT = 14  # in words
_NEAR = 3  # series before the units, that may state their lambda


def _units_of(series: Series, dispatch: Dispatch) -> list[Unit] | None:
    """The unit of each record, by name or number, or else by order."""
    names = {folded(unit.name): unit for unit in dispatch.units}
    keys = [
        folded(record[0].cell.text if record[0].cell.column is not None else record[0].text)
        for record in series.records
    ]
    for attempt in (keys, [re.sub(r"^\D+", "", key) for key in keys]):
        if all(key in names for key in attempt) and len(set(attempt)) == len(attempt) > min(1, len(names) - 1):
            return [names[key] for key in attempt]
    return list(dispatch.units) if len(series) == len(dispatch.units) and series.passage.is_table else None


def _is_of_units(book: Book, series: Series) -> bool:
    has_strings = any(figure.kind is Kind.STRING for figure in series.records[0])
    is_prose = any(len(record[0].cell.text.split()) > _LONGEST_LINE_OF_A_UNIT for record in series.records)
    if len(series.fields) < 2 or has_strings or is_prose or any(map(words.unit_number, series.passage.headings)):
        return False
    cues = [cues_of(book, each) for each in series.fields if not each.first.is_name]
    if not series.passage.is_table and not any(each.has("output") for each in cues):
        return False
    is_of_members = any(each.has(*_OF_MEMBERS) and not each.has("output") for each in cues)
    return not is_of_members or "unit" in folded(series.fields[0].heading)


def read_units(book: Book, series: Series, following: Sequence[Series]) -> bool:
    dispatch, graph = book.problem.dispatch, book.graph
    units = _units_of(series, dispatch) if dispatch and _is_of_units(book, series) else None
    if not dispatch or not units or not all(map(book.is_free, series.fields[1:])):
        return False
    first = series.fields[0]
    if not holds_numbers(book, first) or is_counting(first) or cues_of(book, first).has("label"):
        book.take_as_input(first.filled, "label")
    own = _unit_slots(book, series, dispatch, units)
    column = _output_field(book, series, units)
    figures = zip(units, column.figures if column else (), strict=False)
    written: Outputs = [(unit, amount) for unit, figure in figures if figure and (amount := amount_of(figure, None))]
    stated = list(_statements(book, series, following))
    lam = lambda_slot(book, series, written, stated)

    def each_unit(make: Callable[[Unit], Rule], inputs: Sequence[Any]) -> list[Slot]:
        """A unit's rule, with the unit as its first input."""
        rule = make(units[0])._replace(compute=lambda u, x: make(u).compute(x), words=lambda u, x: make(u).words(x))
        return [graph.slot(rule, unit, value) for unit, value in zip(own, inputs, strict=True)]

    slots = {"raw-output": each_unit(raw_output_rule, [lam] * len(units))}
    slots["output"] = outputs = each_unit(output_rule, slots["raw-output"])
    slots["cost"] = each_unit(partial(cost_rule, dispatch), outputs)
    slots["incremental"] = each_unit(incremental_rule, outputs)
    best = Rule("optimum", lambda output: output, lambda output: "its output at the exact λ", megawatts)
    slots["optimum"] = [graph.slot(best, dispatch.exact.outputs[dispatch.units.index(unit)]) for unit in units]
    leader = next((at for at, (u, n) in enumerate(written) if u.low < n.value < u.high), None)
    for at, unit in enumerate(units):
        slots["raw-output"][at].mistakes = outputs[at].mistakes = partial(output_mistakes, dispatch, unit, lam)
        slots["incremental"][at].mistakes = partial(_without_the_factor, unit, outputs[at])
        if not lam.mark and leader is not None and at > leader and len(written) == len(units):
            # Outputs that all follow from one wrong lambda are one slip.
            outputs[at].other_ways.append(graph.step(partial(_led_by, unit, units[leader]), outputs[leader]))
    offers = {role: Offer(role, each.__getitem__) for role, each in slots.items()}
    if column:
        take(book, column, offers["output"], "heading" if cues_of(book, column).has("output") else "values")
    _limits(book, series, each_unit(limit_rule, slots["raw-output"]))
    place_fields(book, series.fields, lambda: list(offers.values()), trust_words=True)
    if len(units) == len(dispatch.units):
        _balance(book, series, slots, stated)
    if column and lam.true is not None:
        book.note(optimality(dispatch, written, lam.true))
    return True


def _without_the_factor(unit: Unit, output: Slot) -> list[tuple[str, float]]:
    return [(FACTOR_TWO, unit.linear + unit.square * (output.as_written or 0))]


def _led_by(unit: Unit, leader: Unit, output: float) -> float:
    return unit.clamp(unit.raw_output(leader.incremental_cost(output)))


def _unit_slots(book: Book, series: Series, dispatch: Dispatch, units: Sequence[Unit]) -> list[Slot]:
    """Each unit as the sheet has it: a miscopied coefficient is one slip, and is carried."""
    names, figures = list(units[0].columns), []
    for name in names:
        rule = Rule(name, lambda value: value, lambda value: "the scenario's figure", short)
        slots = [book.graph.slot(rule, unit.columns[name]) for unit in units]
        figures.append(slots)
        for field in filter(book.is_free, series.fields):
            cues, pairs = cues_of(book, field), zip(field.figures, slots, strict=True)
            fits = [bool(figure and closeness(amount_of(figure, slot.true), slot.true)) for figure, slot in pairs]
            is_named = column_name(field.heading).lower() == name.lower()
            if not cues.forced and (sum(fits) >= len(fits) / 2 if is_named else all(fits) and not cues.has("output")):
                take(
                    book,
                    field,
                    Offer(f"unit:{name}", slots.__getitem__),
                    "heading and values" if is_named else "values",
                )
                book.references.update(field.filled)
                break

    def rebuilt(unit: Unit, *values: float) -> Unit | None:
        try:
            return make_units([unit.name], [dict(zip(names, values, strict=True))], dispatch.cost)[0]
        except InputError:
            return None

    return [book.graph.step(partial(rebuilt, unit), *own) for unit, *own in zip(units, *figures, strict=True)]


def _output_field(book: Book, series: Series, units: Sequence[Unit]) -> Field | None:
    def likelihood(field: Field) -> float:
        cues = cues_of(book, field)
        pairs = [
            (figure.number.value, unit)
            for figure, unit in zip(field.figures, units, strict=True)
            if figure and figure.number
        ]
        within = sum(unit.low - 0.5 <= value <= unit.high + 0.5 for value, unit in pairs) / len(units)
        is_other = cues.main in ("raw-output", "optimum", "cost", "incremental", "limit")
        by_words = (-1.6 if cues.has("output") else -0.6) if is_other else cues.has("output")
        return within + by_words + 9 * (cues.forced == "output")

    found = max(filter(book.is_free, series.fields), key=likelihood, default=None)
    return found if found and likelihood(found) > 0.35 else None


def _limits(book: Book, series: Series, slots: Sequence[Slot]) -> None:
    for field in filter(book.is_free, series.fields):
        if cues_of(book, field).is_surely("limit") and not mostly([figure.numbers for figure in field.filled]):
            for figure, slot in zip(field.figures, slots, strict=True):
                if figure:
                    word = folded(figure.text)
                    said = (
                        "Pmax" if re.search("max|upper", word) else "Pmin" if re.search("min|lower", word) else "free"
                    )
                    book.write(figure, "limit", slot, said if word else None)


def _statements(book: Book, series: Series, following: Sequence[Series]) -> Iterator[tuple[str, Figure]]:
    """Figures that stand alone near the units, each with what its words call it."""
    before = [each for each in book.behind[-_NEAR:] if len(each) == 1]
    after = []
    for each in following:
        if len(each) > 1 and (each.passage.is_table or _is_of_units(book, each)) and each.passage is not series.passage:
            break
        after.append(each)
    for each in (*before, *after):
        for row, record in enumerate(each.records):
            numbers = (figure for figure in record if figure.kind is Kind.NUMBER and book.is_free(figure))
            for figure in (each for each in numbers if not each.is_operand and not each.is_name):
                kind = _stated_as(book, figure, each, row)
                if each in after and kind == "lambda" and words.mentions(words.EXACT, figure.cell.text[: figure.start]):
                    yield "exact-lambda", figure
                elif kind and (each in after or kind in ("lambda", "demand")):
                    yield kind, figure


def _stated_as(book: Book, figure: Figure, series: Series, row: int) -> str | None:
    is_in_a_table = figure.cell.column is not None
    label = (
        series.leads[row] if is_in_a_table and not figure.caption else figure_cues(book, figure, series, row).caption
    )
    own = words.key_words(label)
    if len(own) > 3 or not (is_in_a_table or re.search(r"[=:≈]\s*\W?$", figure.before)):
        return None
    said = ("lambda" if role == "incremental" else role for role in words.roles(" ".join(own)))
    is_a_total = "sum" in words.summaries(label) or not label
    return next((role for role in said if role in _STATED), "total" if is_a_total else None)


def _balance(book: Book, series: Series, slots: dict[str, list[Slot]], stated: Sequence[tuple[str, Figure]]) -> None:
    dispatch, graph = book.problem.dispatch, book.graph
    assert dispatch
    sums = {role: graph.slot(rules.SUM, *each) for role, each in slots.items()}
    error = graph.slot(error_rule(dispatch), sums["output"])
    error.other_ways = [graph.step(lambda total: total - dispatch.demand, sums["output"])]  # its sign is a convention
    due = {
        "total": sums["output"],
        "cost": sums["cost"],
        "error": error,
        "fitness": graph.slot(balance_fitness_rule(dispatch), error),
        "demand": graph.slot(Rule("demand", lambda: dispatch.demand, lambda: "the scenario's figure")),
    }
    above = {field.first.cell.column: book.placed[field].role for field in series.fields if field in book.placed}
    for kind, figure in stated:
        role = above.get(figure.cell.column) if figure.cell.column is not None else None
        slot = sums.get(role) if kind == "total" and role else due.get(kind)
        if kind == "exact-lambda" or (kind == "lambda" and role == "optimum"):
            slot = graph.slot(Rule("λ", lambda: dispatch.exact.lam, lambda: "the exact one", short))
        if slot and book.is_free(figure) and math.isfinite(figure.numbers[0].value):
            book.write(figure, kind, slot, amount_of(figure, slot.true))
            book.references.update([figure] * (kind == "demand"))
