"""A series with one record for each generating unit, and the figures around it."""

import math
import re
from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from tracer.errors import InputError
from tracer.marking import words
from tracer.marking.book import Book
from tracer.marking.reading.cues import cues_of, figure_cues
from tracer.marking.reading.dispatch.chosen import chosen_point, standing
from tracer.marking.reading.dispatch.labels import states_the_problem
from tracer.marking.reading.dispatch.lambdas import Outputs, free_of, lambda_slot, optimality
from tracer.marking.reading.dispatch.point import Point
from tracer.marking.reading.evidence import amount_of, is_counting, mostly
from tracer.marking.reading.numbers import holds_numbers, place_fields, take
from tracer.marking.reading.offers import Offer
from tracer.marking.slots import Slot, closeness
from tracer.notation import rules
from tracer.notation.figures import short
from tracer.notation.rules import Rule
from tracer.problems.dispatch import coordination
from tracer.problems.dispatch.dispatch import ByOutputs, Dispatch
from tracer.problems.dispatch.system import System
from tracer.problems.dispatch.units import Unit, columns_of, make_units
from tracer.problems.dispatch.working import limit_rule, megawatts
from tracer.scenario.units_table.columns import column_name
from tracer.sheets.figures import Figure, Kind, folded
from tracer.sheets.series import Field, Series

_STATED = ("lambda", "error", "demand", "loss", "cost", "total", "fitness")
_OF_MEMBERS = ("fitness", "spin", "cumulative", "error", "share")
_LONGEST_LINE_OF_A_UNIT = 14  # in words
_NO_LIMIT = 1e99
_NEAR = 3  # series before the units, that may state their lambda


def _places_of(series: Series, system: System) -> list[int] | None:
    """From 0, the unit of each record: by name or number, or else by order."""
    names = {folded(unit.name): at for at, unit in enumerate(system.units)}
    keys = [
        folded(record[0].cell.text if record[0].cell.column is not None else record[0].text)
        for record in series.records
    ]
    for attempt in (keys, [re.sub(r"^\D+", "", key) for key in keys]):
        if all(key in names for key in attempt) and len(set(attempt)) == len(attempt) > min(1, len(names) - 1):
            return [names[key] for key in attempt]
    return list(range(len(series))) if len(series) == len(system.units) and series.passage.is_table else None


def _lists_coefficients(series: Series, system: System) -> bool:
    names = {name.lower() for name in system.units[0].columns}
    return any(column_name(each).lower() in names for each in series.passage.headings)


def _is_of_units(book: Book, series: Series, system: System) -> bool:
    has_strings = any(figure.kind is Kind.STRING for figure in series.records[0])
    is_prose = any(len(record[0].cell.text.split()) > _LONGEST_LINE_OF_A_UNIT for record in series.records)
    if len(series.fields) < 2 or has_strings or is_prose or any(map(words.unit_number, series.passage.headings)):
        return False
    names = [unit.name for unit in system.units]
    if not series.passage.is_table and any(states_the_problem(record[0].cell, names) for record in series.records):
        return False
    cues = [cues_of(book, each) for each in series.fields if not each.first.is_name]
    # Where the genes are outputs, any table of children holds figures within the limits.
    needs_a_word = not series.passage.is_table or isinstance(book.problem.dispatch, ByOutputs)
    if needs_a_word and not any(each.has("output") for each in cues) and not _lists_coefficients(series, system):
        return False
    is_of_members = any(each.has(*_OF_MEMBERS) and not each.has("output") for each in cues)
    return not is_of_members or "unit" in folded(series.fields[0].heading)


def read_units(book: Book, series: Series, following: Sequence[Series]) -> bool:
    dispatch, graph = book.problem.dispatch, book.graph
    places = _places_of(series, dispatch.system) if dispatch and _is_of_units(book, series, dispatch.system) else None
    if not dispatch or not places or not all(map(book.is_free, series.fields[1:])):
        return False
    system, first = dispatch.system, series.fields[0]
    if not holds_numbers(book, first) or is_counting(first) or cues_of(book, first).has("label"):
        book.take_as_input(first.filled, "label")
    units = [system.units[at] for at in places]
    copied = dict(zip(places, _unit_slots(book, series, system, units), strict=True))
    own: list[Slot | Unit] = [copied.get(at, unit) for at, unit in enumerate(system.units)]
    column = _output_field(book, series, units)
    figures = zip(places, column.figures if column else (), strict=False)
    written: Outputs = {at: amount for at, figure in figures if figure and (amount := amount_of(figure, None))}
    stated = list(_statements(book, system, series, following))
    genes = _gene_field(book, series)
    if dispatch.goes_by_lambda and not genes:
        point = Point(graph, system, lambda_slot(book, series, written, stated), own)
        _follow_the_leader(point, places, written)
        for earlier in [outputs for lam, outputs in book.tried if lam == point.lam.true][-1:]:
            for output, twin in zip(point.outputs, earlier, strict=True):
                output.twin = twin if twin.mark else None  # it may be copied from there, slip and all
    else:
        point = chosen_point(book, own, written, _genes(book, genes, places) if genes else None)
    slots = _columns(dispatch, point)
    offers = {role: Offer(role, [each[at] for at in places].__getitem__) for role, each in slots.items() if each}
    if column:
        take(book, column, offers["output"], "heading" if cues_of(book, column).has("output") else "values")
        book.references.update(column.filled if point.are_outputs_chosen else ())
    _take_ends(book, series, units)
    if point.raw:
        _limits(book, series, units, [point.of_unit(limit_rule, at, point.raw[at]) for at in places])
    place_fields(book, series.fields, lambda: list(offers.values()), trust_words=True)
    if len(units) == len(system.units):
        _balance(book, series, point, slots, stated)
    if column and point.raw and point.lam.true is not None:
        book.note(optimality(dispatch, written, point.lam.true))
    elif len(written) == len(system.units):
        book.note(standing(dispatch, written))
    return True


def _columns(dispatch: Dispatch, point: Point) -> dict[str, list[Slot]]:
    """By role, a slot for every unit; or none where this problem has no such quantity."""
    best = Rule("optimum", lambda output: output, lambda output: "its output in the exact optimum", megawatts)
    return {
        "raw-output": point.raw,
        "output": point.outputs,
        "cost": point.costs,
        "incremental": [] if dispatch.system.units[0].curve else point.incremental_costs,
        "incremental-loss": point.incremental_losses,
        "penalty-factor": point.penalty_factors,
        "penalised": [] if dispatch.system.units[0].curve else point.penalised,
        "optimum": [point.graph.slot(best, each) for each in (dispatch.exact.outputs if dispatch.exact else ())],
    }


def _follow_the_leader(point: Point, places: Sequence[int], written: Outputs) -> None:
    """Outputs that all follow from one wrong lambda, which is not written, are one slip."""
    system, leader = point.system, next(iter(free_of(point.system, written)), None)
    if point.lam.mark or leader is None or len(written) < len(places) or system.is_coupled:
        return

    def led(at: int, output: float) -> float:
        lam = float(coordination.prices(system, np.full(len(system.units), output))[leader])
        return system.units[at].clamp(coordination.raw_output(system, at, lam, ()))

    for at in places[places.index(leader) + 1 :]:
        point.outputs[at].other_ways.append(point.graph.step(partial(led, at), point.outputs[leader]))


def _take_ends(book: Book, series: Series, units: Sequence[Unit]) -> None:
    """Columns of the lowest and highest outputs, once ramps and zones have narrowed the limits."""
    for field in filter(book.is_free, series.fields):
        amounts = [figure and amount_of(figure, None) for figure in field.figures]
        ends = ([unit.low for unit in units], [min(unit.high, _NO_LIMIT) for unit in units])
        if any(all(map(closeness, amounts, each)) for each in ends) and not cues_of(book, field).has(
            "output", "optimum"
        ):
            book.take_as_input(field.filled, "scenario")


def _gene_field(book: Book, series: Series) -> Field | None:
    headed = (each for each in series.fields if folded(each.heading) in ("gene", "genes") and book.is_free(each))
    return next(headed, None) if isinstance(book.problem.dispatch, ByOutputs) else None


def _genes(book: Book, field: Field, places: Sequence[int]) -> Outputs:
    book.take_as_input(field.filled, "gene")
    figures = zip(places, field.figures, strict=True)
    return {at: amount for at, figure in figures if figure and (amount := amount_of(figure, None))}


def _unit_slots(book: Book, series: Series, system: System, units: Sequence[Unit]) -> list[Slot]:
    """Each unit as the sheet has it: a miscopied coefficient is one slip, and is carried."""
    names, figures = list(columns_of(units)), []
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
        if list(values) == [unit.columns[name] for name in names]:
            return unit
        try:
            return make_units(
                [(unit.name, {**unit.columns, **dict(zip(names, values, strict=True))}, unit.zones)], system.costing
            )[0]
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
        is_other = cues.main in (
            "raw-output",
            "optimum",
            "cost",
            "incremental",
            "limit",
            "incremental-loss",
            "penalty-factor",
        )
        by_words = (-1.6 if cues.has("output") else -0.6) if is_other else cues.has("output")
        return within + by_words + 9 * (cues.forced == "output")

    found = max(filter(book.is_free, series.fields), key=likelihood, default=None)
    return found if found and likelihood(found) > 0.35 else None


def _limits(book: Book, series: Series, units: Sequence[Unit], slots: Sequence[Slot]) -> None:
    for field in filter(book.is_free, series.fields):
        if cues_of(book, field).is_surely("limit") and not mostly([figure.numbers for figure in field.filled]):
            for figure, slot, unit in zip(field.figures, slots, units, strict=True):
                if figure:
                    word = folded(figure.text)
                    said = (
                        unit.end_name(False)
                        if re.search("max|upper|highest", word)
                        else unit.end_name(True)
                        if re.search("min|lowe[rs]", word)
                        else "free"
                    )
                    book.write(figure, "limit", slot, said if word else None)


def _statements(
    book: Book, system: System, series: Series, following: Sequence[Series]
) -> Iterator[tuple[str, Figure]]:
    """Figures that stand alone near the units, each with what its words call it."""
    before = [each for each in book.behind[-_NEAR:] if len(each) == 1]
    after = []
    for each in following:
        if (
            len(each) > 1
            and (each.passage.is_table or _is_of_units(book, each, system))
            and each.passage is not series.passage
        ):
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


def _balance(
    book: Book, series: Series, point: Point, slots: dict[str, list[Slot]], stated: Sequence[tuple[str, Figure]]
) -> None:
    dispatch, graph = book.problem.dispatch, book.graph
    assert dispatch
    system, exact, error = dispatch.system, dispatch.exact, point.error
    sums = {role: graph.slot(rules.SUM, *each) for role, each in slots.items() if each}
    sums |= {"output": point.total, "cost": point.cost}
    error.other_ways.append(
        graph.step(lambda total, loss: total - loss - system.demand, point.total, point.loss)
    )  # its sign is a convention
    due = {
        "total": point.total,
        "cost": point.cost,
        "loss": point.loss,
        "error": error,
        "fitness": graph.slot(dispatch.fitness_rule, *([point.cost] if isinstance(dispatch, ByOutputs) else []), error),
        "demand": graph.slot(Rule("demand", lambda: system.demand, lambda: "the scenario's figure")),
    }
    of_the_optimum = {"lambda": exact.lam, "loss": exact.loss} if exact else {}
    above = {field.first.cell.column: book.placed[field].role for field in series.fields if field in book.placed}
    for kind, figure in stated:
        role = above.get(figure.cell.column) if figure.cell.column is not None else None
        slot = sums.get(role) if kind == "total" and role else due.get(kind)
        if (kind == "exact-lambda" or role == "optimum") and (name := kind.removeprefix("exact-")) in of_the_optimum:
            rule = Rule("λ" if name == "lambda" else name, lambda value: value, lambda _: "the exact one", short)
            slot = graph.slot(rule, of_the_optimum[name])
        if slot and book.is_free(figure) and math.isfinite(figure.numbers[0].value):
            book.write(figure, kind, slot, amount_of(figure, slot.true))
            book.references.update([figure] * (kind == "demand"))
