"""The figures that stand alone around a table of units: its lambda, totals, loss and error."""

import math
import re
from collections.abc import Iterator, Sequence

from tracer.marking import words
from tracer.marking.book import Book
from tracer.marking.reading.cues import figure_cues
from tracer.marking.reading.dispatch.by_unit import is_of_units
from tracer.marking.reading.dispatch.point import Point
from tracer.marking.reading.evidence import amount_of
from tracer.marking.slots import Slot
from tracer.notation import rules
from tracer.notation.figures import short
from tracer.notation.rules import Rule
from tracer.problems.dispatch.dispatch import ByOutputs
from tracer.problems.dispatch.system import System
from tracer.sheets.figures import Figure, Kind
from tracer.sheets.series import Series

_STATED = ("lambda", "error", "demand", "loss", "cost", "total", "fitness")
_NEAR = 3  # series before the units, that may state their lambda


def statements(book: Book, system: System, series: Series, following: Sequence[Series]) -> Iterator[tuple[str, Figure]]:
    """Figures that stand alone near the units, each with what its words call it."""
    before = [each for each in book.behind[-_NEAR:] if len(each) == 1]
    after = []
    for each in following:
        if (
            len(each) > 1
            and (each.passage.is_table or is_of_units(book, each, system))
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
    label = (
        series.leads[row]
        if figure.is_in_table and not figure.caption
        else figure_cues(book, figure, series, row).caption
    )
    own = words.key_words(label)
    if len(own) > 3 or not (figure.is_in_table or re.search(r"[=:≈]\s*\W?$", figure.before)):
        return None
    said = ("lambda" if role == "incremental" else role for role in words.roles(" ".join(own)))
    is_a_total = "sum" in words.summaries(label) or not label
    return next((role for role in said if role in _STATED), "total" if is_a_total else None)


def mark_balance(
    book: Book, series: Series, point: Point, slots: dict[str, list[Slot]], stated: Sequence[tuple[str, Figure]]
) -> None:
    dispatch, graph = book.problem.dispatch, book.graph
    assert dispatch
    system, exact, error = dispatch.system, dispatch.exact, point.error
    sums = {role: graph.slot(rules.SUM, *each) for role, each in slots.items() if each}
    sums |= {"output": point.total, "cost": point.cost}
    # Its sign is a convention.
    error.other_ways.append(graph.step(lambda total, loss: total - loss - system.demand, point.total, point.loss))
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
        role = above.get(figure.cell.column) if figure.is_in_table else None
        slot = sums.get(role) if kind == "total" and role else due.get(kind)
        if (kind == "exact-lambda" or role == "optimum") and (name := kind.removeprefix("exact-")) in of_the_optimum:
            rule = Rule("λ" if name == "lambda" else name, lambda value: value, lambda _: "the exact one", short)
            slot = graph.slot(rule, of_the_optimum[name])
        if slot and book.is_free(figure) and math.isfinite(figure.numbers[0].value):
            book.write(figure, kind, slot, amount_of(figure, slot.true))
            book.references.update([figure] * (kind == "demand"))
