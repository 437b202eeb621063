"""Outputs that follow from no lambda: those that genes are balanced into, or any that the writer chose."""

from collections.abc import Sequence

from tracer.marking.book import Book
from tracer.marking.quantities import balanced_output_rule
from tracer.marking.reading.dispatch.lambdas import Outputs, schedule_of, unrounded_gene
from tracer.marking.reading.dispatch.mistakes import NO_LIMIT
from tracer.marking.reading.dispatch.point import Point
from tracer.marking.slots import Slot
from tracer.problems.dispatch.dispatch import ByOutputs, Dispatch
from tracer.problems.dispatch.gap import gap
from tracer.problems.dispatch.units import Unit
from tracer.problems.dispatch.working import allowed_output_rule, megawatts


def chosen_point(book: Book, units: Sequence[Slot | Unit], written: Outputs, genes: Outputs | None) -> Point:
    dispatch, graph = book.problem.dispatch, book.graph
    assert dispatch
    point = Point(graph, dispatch.system, graph.input(), units)
    point.raw = []
    if genes and isinstance(dispatch, ByOutputs) and genes.keys() >= {*dispatch.balance.coded}:
        values = [unrounded_gene(book, place, genes[at]) for place, at in enumerate(dispatch.balance.coded)]
        point.outputs = [graph.slot(balanced_output_rule(dispatch, at), *values) for at in point.places]
        return point
    point.are_outputs_chosen = True
    wanted = [written[at].value if at in written else None for at in point.places]
    point.outputs = [point.of_unit(allowed_output_rule, at, graph.input(wanted[at])) for at in point.places]
    for slot, unit, each in zip(point.outputs, dispatch.system.units, wanted, strict=True):
        is_within = each is not None and unit.is_free_at(each)
        slot.mistakes = [("an output inside a prohibited zone" if is_within else NO_LIMIT, each)].copy
    return point


def balance_note(dispatch: Dispatch, written: Outputs) -> str:
    """Of outputs for all the units."""
    found = schedule_of(dispatch.system, written)
    if abs(found.error) > sum(each.unit for each in written.values()) / 2:
        return f"These outputs miss the balance by {megawatts(abs(found.error))} MW."
    return f"These outputs meet the balance, as far as they are written. {gap(dispatch, found, is_balanced=True)}"
