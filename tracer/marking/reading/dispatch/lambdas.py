"""The incremental cost that a sheet's outputs should follow from."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from tracer.genes.bits.strings import BitStrings
from tracer.marking.book import Book
from tracer.marking.reading.evidence import amount_of
from tracer.marking.slots import Amount, Slot, closeness
from tracer.notation.figures import short
from tracer.notation.rules import Rule
from tracer.problems.dispatch import coordination
from tracer.problems.dispatch.dispatch import LAMBDA, ByLambda, Dispatch
from tracer.problems.dispatch.gap import gap
from tracer.problems.dispatch.iteration import free_slopes
from tracer.problems.dispatch.system import Schedule, System
from tracer.sheets.figures import Figure
from tracer.sheets.series import Series

Outputs = dict[int, Amount]  # as they are written, by the unit's place from 0
_MOST_TRIED = 200
_FINE = 1e-4  # a lambda written finer than this matches the value of some bits only if it is that


def exact_optimum(dispatch: Dispatch) -> tuple[Schedule, float]:
    """The optimum and its lambda, of a dispatch that lambda can solve."""
    assert dispatch.exact and dispatch.exact.lam is not None
    return dispatch.exact, dispatch.exact.lam


def schedule_of(system: System, outputs: Outputs) -> Schedule:
    """Of outputs for all the units."""
    return system.schedule(outputs[at].value for at in sorted(outputs))


def explained(system: System, lam: float, outputs: Outputs) -> int:
    if not coordination.is_solvable_at(system, lam):
        return 0
    due = coordination.outputs_at(system, lam).tolist()
    return sum(bool(closeness(written, due[at])) for at, written in outputs.items())


def free_units(system: System, outputs: Outputs) -> list[int]:
    return [at for at, written in outputs.items() if system.units[at].is_free_at(written.value)]


def prices_of(dispatch: Dispatch, outputs: Outputs) -> dict[int, float]:
    """The lambda at which each unit would run where it is written. Any others are taken to be at the optimum."""
    every = [outputs[at].value if at in outputs else best for at, best in enumerate(exact_optimum(dispatch)[0].outputs)]
    with np.errstate(all="ignore"):
        prices = coordination.prices(dispatch.system, np.array(every)).tolist()
    return {at: prices[at] for at in outputs if math.isfinite(prices[at])}


def unrounded_gene(book: Book, place: int, gene: Amount) -> float:
    """The value of some bits has more digits than a table shows."""
    segment = book.encoding.segments[place] if isinstance(book.encoding, BitStrings) else None
    if not segment or not segment.bounds:
        return gene.value
    low, high = segment.bounds
    nearest = float(segment.scale(round((gene.value - low) / (high - low) * segment.divisor)))
    return nearest if closeness(gene, nearest) else gene.value


def _unnamed(book: Book, system: System, outputs: Outputs) -> Figure | None:
    """A number just above the outputs that gives them all, whatever it is called."""
    figures = (figure for series in book.behind[-2:] if len(series) == 1 for figure in series.records[0])
    numbers = (each for each in figures if each.number and book.is_free(each) and not each.is_name)
    giving = (each for each in numbers if explained(system, each.numbers[0].value, outputs) == len(outputs))
    return next(giving, None) if free_units(system, outputs) else None


def lambda_slot(book: Book, series: Series, outputs: Outputs, stated: Sequence[tuple[str, Figure]]) -> Slot:
    """That of the chromosome in the table's title, or the sheet's own, or the one that it implies, or the optimum."""
    dispatch, graph = book.problem.dispatch, book.graph
    assert dispatch
    system, (_, exact), prices = dispatch.system, exact_optimum(dispatch), prices_of(dispatch, outputs)

    def fits(lam: float) -> int:
        return explained(system, lam, outputs)

    optimum = graph.slot(Rule("λ", lambda: exact, lambda: "the one at which the outputs meet the demand", short))
    implied = [prices[at] for at in free_units(system, outputs) if at in prices]
    figure = next((figure for kind, figure in stated if kind == "lambda"), None) or _unnamed(book, system, outputs)
    written = amount_of(figure, exact) if figure else None
    in_title = next(book.encoding.find_written(series.passage.title), None) if isinstance(dispatch, ByLambda) else None
    if in_title and book.encoding.is_chromosome(in_title.genes):
        slot = book.new_member(None, "chromosome", graph.input(in_title.genes)).slot(f"value:{LAMBDA}")
        return book.write(figure, "lambda", slot, written) if figure else slot
    if figure and written:
        if not closeness(written, exact) and fits(exact) == len(outputs) > fits(written.value):
            return book.write(figure, "lambda", optimum, written)
        # Books print lambda rounded and work with more digits.
        shared = [lam for lam in implied if fits(lam) - (len(outputs) - len(implied)) >= min(len(implied), 2)]
        near = [lam for lam in (exact, *shared) if closeness(written, lam)] if written.unit < 1 else []
        decoded = (
            unrounded_gene(book, 0, written)
            if isinstance(dispatch, ByLambda) and written.unit < _FINE
            else written.value
        )
        return book.write(figure, "lambda", graph.input(max([decoded, written.value, *near], key=fits)), written)
    tried = max((lam for lam, _ in reversed(book.tried[-_MOST_TRIED:])), key=fits, default=exact)
    if fits(tried) > fits(exact):
        return graph.slot(Rule("λ", lambda: tried, lambda: "that of the iteration", short))
    lam = max([exact, *implied, *prices.values()][:_MOST_TRIED], key=fits)
    admits_error = any(kind in ("error", "fitness") for kind, _ in stated) or len(outputs) < len(system.units)
    is_consistent = fits(lam) == len(outputs)
    is_meant = (admits_error and (is_consistent or len(implied) > 2)) or (
        is_consistent and _is_balanced(book, lam, outputs)
    )
    if lam != exact and is_meant:
        return graph.slot(Rule("λ", lambda: lam, lambda: "the one that the sheet's outputs imply", short))
    return optimum


def _is_balanced(book: Book, lam: float, outputs: Outputs) -> bool:
    """Whether all the units' outputs come as near the demand as the chromosome allows."""
    dispatch = book.problem.dispatch
    assert dispatch
    low, high = dispatch.lambda_range if isinstance(dispatch, ByLambda) else (0, 0)
    found = schedule_of(dispatch.system, outputs)
    step = (high - low) / 2**book.encoding.length * sum(free_slopes(dispatch.system, lam, found.outputs))
    return abs(found.error) <= max(step, sum(each.unit for each in outputs.values())) / 2


def optimality_note(dispatch: Dispatch, written: Outputs, lam: float) -> str:
    system, (_, exact) = dispatch.system, exact_optimum(dispatch)
    if explained(system, exact, written) == len(written):
        return f"These outputs are the optimum, as far as they are written: λ = {short(exact)}."
    if len(written) == len(system.units):
        found = replace(schedule_of(system, written), lam=lam)
    elif coordination.is_solvable_at(system, lam):
        found = coordination.schedule_at(system, lam)
    else:
        return "These outputs are not the optimum."
    return f"These outputs are not the optimum. {gap(dispatch, found)}"
