"""A series with one record for each generating unit, and the figures around it."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from tracer.marking.book import Book
from tracer.marking.reading.cues import cues_of
from tracer.marking.reading.dispatch.by_unit import is_of_units, unit_places
from tracer.marking.reading.dispatch.chosen_outputs import balance_note, chosen_point
from tracer.marking.reading.dispatch.given_columns import copied_units, mark_limits, take_ends
from tracer.marking.reading.dispatch.lambdas import Outputs, free_units, lambda_slot, optimality_note
from tracer.marking.reading.dispatch.point import Point
from tracer.marking.reading.dispatch.statements import mark_balance, statements
from tracer.marking.reading.evidence import amount_of, is_counting
from tracer.marking.reading.numbers import holds_numbers, place_fields, tie_field
from tracer.marking.reading.quantity_offers import Offer
from tracer.marking.slots import Slot
from tracer.notation.rules import Rule
from tracer.problems.dispatch import coordination
from tracer.problems.dispatch.dispatch import ByOutputs, Dispatch
from tracer.problems.dispatch.system import System
from tracer.problems.dispatch.units import Unit
from tracer.problems.dispatch.working import limit_rule, megawatts
from tracer.sheets.figures import folded
from tracer.sheets.series import Field, Series

_NO_OUTPUTS = ("raw-output", "optimum", "cost", "incremental", "limit", "incremental-loss", "penalty-factor")


def read_units(book: Book, series: Series, following: Sequence[Series]) -> bool:
    dispatch, graph = book.problem.dispatch, book.graph
    places = unit_places(series, dispatch.system) if dispatch and is_of_units(book, series, dispatch.system) else None
    if not dispatch or not places or not all(map(book.is_free, series.fields[1:])):
        return False
    system, first = dispatch.system, series.fields[0]
    if not holds_numbers(book, first) or is_counting(first) or cues_of(book, first).has("label"):
        book.take_as_input(first.filled, "label")
    units = [system.units[at] for at in places]
    copied = dict(zip(places, copied_units(book, series, system, units), strict=True))
    own: list[Slot | Unit] = [copied.get(at, unit) for at, unit in enumerate(system.units)]
    column = _output_field(book, series, system, units)
    written = _by_unit(column, places) if column else {}
    stated = list(statements(book, system, series, following))
    genes = _gene_field(book, series)
    if dispatch.goes_by_lambda and not genes:
        point = Point(graph, system, lambda_slot(book, series, written, stated), own)
        _carry_an_unwritten_lambda(point, places, written)
        _copy_from_its_trial(book, point)
    else:
        book.take_as_input(genes.filled if genes else (), "gene")
        point = chosen_point(book, own, written, _by_unit(genes, places) if genes else None)
    slots = _columns(dispatch, point)
    offers = {role: Offer(role, [each[at] for at in places].__getitem__) for role, each in slots.items() if each}
    if column:
        tie_field(book, column, offers["output"], "heading" if cues_of(book, column).has("output") else "values")
        book.references.update(column.filled if point.are_outputs_chosen else ())
    take_ends(book, series, units)
    if point.raw:
        mark_limits(book, series, units, [point.of_unit(limit_rule, at, point.raw[at]) for at in places])
    place_fields(book, series.fields, lambda: list(offers.values()), trust_words=True)
    if len(units) == len(system.units):
        mark_balance(book, series, point, slots, stated)
    if column and point.raw and point.lam.true is not None:
        book.note(optimality_note(dispatch, written, point.lam.true))
    elif len(written) == len(system.units):
        book.note(balance_note(dispatch, written))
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


def _copy_from_its_trial(book: Book, point: Point) -> None:
    """An answer may be copied from the iteration, slip and all."""
    if earlier := dict(book.tried).get(point.lam.true):
        for output, twin in zip(point.outputs, earlier, strict=True):
            output.twin = twin if twin.mark else None


def _carry_an_unwritten_lambda(point: Point, places: Sequence[int], written: Outputs) -> None:
    """Outputs that all follow from one wrong lambda, which is not written, are one slip."""
    system, leader = point.system, next(iter(free_units(point.system, written)), None)
    if point.lam.mark or leader is None or len(written) < len(places) or system.is_coupled:
        return

    def led(at: int, output: float) -> float:
        lam = float(coordination.prices(system, np.full(len(system.units), output))[leader])
        return system.units[at].clamp(coordination.raw_output(system, at, lam, ()))

    for at in places[places.index(leader) + 1 :]:
        point.outputs[at].other_ways.append(point.graph.step(partial(led, at), point.outputs[leader]))


def _gene_field(book: Book, series: Series) -> Field | None:
    headed = (each for each in series.fields if folded(each.heading) in ("gene", "genes") and book.is_free(each))
    return next(headed, None) if isinstance(book.problem.dispatch, ByOutputs) else None


def _by_unit(field: Field, places: Sequence[int]) -> Outputs:
    figures = zip(places, field.figures, strict=True)
    return {at: amount for at, figure in figures if figure and (amount := amount_of(figure, None))}


def _output_field(book: Book, series: Series, system: System, units: Sequence[Unit]) -> Field | None:
    count, demand = len(system.units), system.demand

    def likelihood(field: Field) -> float:
        cues = cues_of(book, field)
        pairs = [
            (figure.number.value, unit)
            for figure, unit in zip(field.figures, units, strict=True)
            if figure and figure.number
        ]
        within = sum(unit.low - 0.5 <= value <= unit.high + 0.5 for value, unit in pairs) / len(units)
        is_other = cues.main in _NO_OUTPUTS
        by_words = (-1.6 if cues.has("output") else -0.6) if is_other else cues.has("output")
        # With no limits any number is within them, so a column with no word must be about the size of the demand.
        is_far_too_small = len(pairs) == count and sum(value for value, _ in pairs) < demand / 4
        return within - (is_far_too_small and not cues.has("output")) + by_words + 9 * (cues.forced == "output")

    found = max(filter(book.is_free, series.fields), key=likelihood, default=None)
    return found if found and likelihood(found) > 0.35 else None
