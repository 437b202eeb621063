"""The columns of a table of units that copy the scenario, or that name a limit."""

import math
import re
from collections.abc import Sequence
from functools import partial

from tracer.errors import InputError
from tracer.marking.book import Book
from tracer.marking.reading.cues import cues_of
from tracer.marking.reading.evidence import amount_of, mostly
from tracer.marking.reading.numbers import tie_field
from tracer.marking.reading.quantity_offers import Offer
from tracer.marking.slots import Slot, closeness
from tracer.notation.figures import short
from tracer.notation.rules import Rule
from tracer.problems.dispatch.system import System
from tracer.problems.dispatch.units import Unit, columns_of, make_units
from tracer.scenario.units_table.columns import column_name
from tracer.sheets.figures import folded
from tracer.sheets.series import Series


def copied_units(book: Book, series: Series, system: System, units: Sequence[Unit]) -> list[Slot]:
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
                tie_field(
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


def take_ends(book: Book, series: Series, units: Sequence[Unit]) -> None:
    """Columns of the lowest and highest outputs, once ramps and zones have narrowed the limits."""
    ends = ([unit.low for unit in units], [unit.high for unit in units])
    for field in filter(book.is_free, series.fields):
        amounts = [amount_of(figure, None) if figure else None for figure in field.figures]
        is_worked = cues_of(book, field).has("output", "optimum")
        if not is_worked and any(math.inf not in each and all(map(closeness, amounts, each)) for each in ends):
            book.take_as_input(field.filled, "scenario")


def _limit_named(word: str, unit: Unit) -> str | None:
    if re.search("max|upper|highest", word):
        return unit.end_name(is_low=False)
    return unit.end_name(is_low=True) if re.search("min|lowe[rs]", word) else "free" if word else None


def mark_limits(book: Book, series: Series, units: Sequence[Unit], slots: Sequence[Slot]) -> None:
    for field in filter(book.is_free, series.fields):
        if cues_of(book, field).is_surely("limit") and not mostly([figure.numbers for figure in field.filled]):
            for figure, slot, unit in zip(field.figures, slots, units, strict=True):
                if figure:
                    book.write(figure, "limit", slot, _limit_named(folded(figure.text), unit))
