"""The incremental cost that a sheet's outputs should follow from, and what goes wrong with it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from tracer.marking.book import Book
from tracer.marking.reading.evidence import amount_of
from tracer.marking.slots import Amount, Slot, closeness
from tracer.notation.figures import short
from tracer.notation.rules import Rule
from tracer.problems.dispatch.system import Dispatch, Unit
from tracer.problems.problem import LAMBDA
from tracer.sheets.figures import Figure
from tracer.sheets.series import Series
from tracer.tables.dispatch import gap

FACTOR_TWO = "a missing factor 2 in the incremental cost"
EXTRA_FACTOR_TWO = "an extra factor 2 in the incremental cost"
Outputs = Sequence[tuple[Unit, Amount]]
_MOST_TRIED = 200


def _explained(lam: float, outputs: Outputs) -> int:
    return sum(bool(closeness(written, unit.clamp(unit.raw_output(lam)))) for unit, written in outputs)


def _unnamed(book: Book, outputs: Outputs) -> Figure | None:
    """A number just above the outputs that gives them all, whatever it is called."""
    figures = (figure for series in book.behind[-2:] if len(series) == 1 for figure in series.records[0])
    numbers = (each for each in figures if each.number and book.is_free(each) and not each.is_name)
    is_free = any(unit.low < written.value < unit.high for unit, written in outputs)
    return next(
        (each for each in numbers if is_free and _explained(each.numbers[0].value, outputs) == len(outputs)), None
    )


def lambda_slot(book: Book, series: Series, outputs: Outputs, stated: Sequence[tuple[str, Figure]]) -> Slot:
    """That of the chromosome in the table's title, or the sheet's own, or the one that it implies, or the optimum."""
    dispatch, graph = book.problem.dispatch, book.graph
    assert dispatch
    exact = dispatch.exact.lam
    optimum = graph.slot(Rule("λ", lambda: exact, lambda: "the one at which the outputs meet the demand", short))
    implied = [unit.incremental_cost(n.value) for unit, n in outputs if unit.low < n.value < unit.high]
    figure = next((figure for kind, figure in stated if kind == "lambda"), None) or _unnamed(book, outputs)
    written = amount_of(figure, exact) if figure else None
    in_title = next(book.encoding.find_written(series.passage.title), None)
    if in_title and book.encoding.is_chromosome(in_title.genes):
        slot = book.new_member(None, "chromosome", graph.input(in_title.genes)).slot(f"value:{LAMBDA}")
        return book.write(figure, "lambda", slot, written) if figure else slot
    if figure and written:
        if not closeness(written, exact) and _explained(exact, outputs) == len(outputs) > _explained(
            written.value, outputs
        ):
            return book.write(figure, "lambda", optimum, written)
        # Books print lambda rounded and work with more digits.
        near = [lam for lam in (exact, *implied) if closeness(written, lam)] if written.unit < 1 else []
        lam = max([written.value, *near], key=lambda lam: _explained(lam, outputs))
        return book.write(figure, "lambda", graph.input(lam), written)
    edges = [unit.incremental_cost(number.value) for unit, number in outputs]
    lam = max([exact, *implied, *edges][:_MOST_TRIED], key=lambda lam: _explained(lam, outputs))
    admits_error = any(kind in ("error", "fitness") for kind, _ in stated) or len(outputs) < len(dispatch.units)
    is_consistent = _explained(lam, outputs) == len(outputs)
    is_meant = (admits_error and (is_consistent or len(implied) > 2)) or (is_consistent and _is_balanced(book, outputs))
    if lam != exact and is_meant:
        return graph.slot(Rule("λ", lambda: lam, lambda: "the one that the sheet's outputs imply", short))
    return optimum


def _is_balanced(book: Book, outputs: Outputs) -> bool:
    """Whether the outputs come as near the demand as the chromosome allows."""
    dispatch = book.problem.dispatch
    assert dispatch
    low, high = dispatch.lambda_range
    step = (
        (high - low)
        / 2**book.encoding.information
        * sum(0.5 / u.square for u, n in outputs if u.low < n.value < u.high)
    )
    total = math.fsum(number.value for _, number in outputs)
    return abs(total - dispatch.demand) <= max(step / 2, sum(number.unit for _, number in outputs) / 2)


def output_mistakes(dispatch: Dispatch, unit: Unit, lam: Slot) -> Iterator[tuple[str, float]]:
    value, at = lam.as_written, dispatch.units.index(unit)
    yield "a limit not applied", unit.raw_output(value)
    for factor, cause in ((0.5, FACTOR_TWO), (2, EXTRA_FACTOR_TWO)):
        other = replace(dispatch, units=tuple(replace(each, square=each.square * factor) for each in dispatch.units))
        yield cause, other.schedule(value).outputs[at]
        yield cause, other.units[at].raw_output(value)
        if not lam.mark:
            yield cause, other.exact.outputs[at]
    if not lam.mark:
        unlimited = replace(dispatch, units=tuple(replace(each, low=-1e9, high=1e9) for each in dispatch.units))
        yield "a limit not applied", unlimited.exact.outputs[at]


def optimality(dispatch: Dispatch, written: Outputs, lam: float) -> str:
    exact = dispatch.exact
    if _explained(exact.lam, written) == len(written):
        return f"These outputs are the optimum, as far as they are written: λ = {short(exact.lam)}."
    found = dispatch.schedule(lam)
    if len(written) == len(dispatch.units):
        total = math.fsum(number.value for _, number in written)
        found = replace(found, total=total, cost=math.fsum(unit.cost(number.value) for unit, number in written))
    return f"These outputs are not the optimum. {gap(dispatch, found)}"
