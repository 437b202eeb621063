"""How strongly figures speak for a reading.

Evidence is counted in bits: a figure that a reading foretells counts for as much as it would have taken to guess it,
and one that it does not counts against it, as a slip. So the reading with the most evidence needs the fewest slips,
and a match of four digits outweighs a match of one.
"""

import math
import re
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import median_low
from typing import NamedTuple

from tracer.marking.arithmetic import values_of
from tracer.marking.book import Book
from tracer.marking.slots import Amount, Slot, closeness, is_one_slip_of_the_pen
from tracer.sheets.figures import Figure, Kind
from tracer.sheets.series import Field

ENOUGH = 4.5  # to tie a number to a quantity: about one chance in twenty
MISFIT = -2.0  # a number that is nothing like the one foretold
_SLIP = 5.0  # about one figure in thirty is a slip
_WORST_STRING = -3.5
_MOST_FOR_A_NUMBER = 14.0
_CLOSE = 0.02  # of the value
_MOST_SAMPLED = 12  # rows, so that weighing a long field takes no longer than a short one


@dataclass
class Option:
    """One reading of a field."""

    evidence: float
    commit: Callable[[], object]


def best(options: Iterable[Option]) -> Option | None:
    return max(options, key=lambda option: option.evidence, default=None)


class Fit(NamedTuple):
    evidence: float
    fits: bool


def string_fit(book: Book, figure: Figure | None, foretold: Collection[str | None]) -> Fit:
    written, known = book.genes(figure), [each for each in foretold if each and book.encoding.is_readable(each)]
    if not written or not known:
        return Fit(0.0, False)
    slips = 0 if written in known else min(book.encoding.distance(written, each) for each in known)
    if not slips:
        return Fit(book.encoding.information, True)
    cost = _SLIP + slips * book.encoding.slip_information
    return Fit(max(book.encoding.information - cost, _WORST_STRING), False)


def usual_mistake_fit(book: Book, figure: Figure | None, fit: Fit, mistaken: Callable[[], Iterable[str]]) -> Fit:
    """A known mistake is one slip, however many genes it changes. Short bit strings would match one by chance."""
    written, encoding = book.genes(figure), book.encoding
    if fit.fits or not written or encoding.kind == "bit":
        return fit
    is_a_usual_mistake = any(not encoding.distance(written, each) for each in mistaken())
    return Fit(max(fit.evidence, encoding.information - _SLIP), False) if is_a_usual_mistake else fit


def column_unit(figures: Iterable[Figure]) -> float | None:
    """Precision belongs to the column, since a spreadsheet drops the last zero of 0.40."""
    units = [figure.number.unit for figure in figures if figure.number]
    return median_low(units) if units else None


def amount_of(figure: Figure, near: object, scale: float = 1, column: float | None = None) -> Amount | None:
    """Where 1,170 can be read two ways, the one that is `near` counts."""
    amounts = []
    for number in figure.numbers:
        own = 1 if number.percent else scale
        unit = min(number.unit, column) if column else number.unit
        digits = abs(number.value) / number.unit if number.unit else 0
        slack = 0 if unit == number.unit or digits < 10 else number.unit * (1 if digits >= 100 else 0.5001)
        amounts.append(Amount(number.value / own, unit / own, slack / own))
    if len(amounts) > 1 and isinstance(near, int | float) and near:
        return min(amounts, key=lambda amount: not 0.1 < abs(amount.value / near) < 10)
    return next(iter(amounts), None)


def information(figure: Figure) -> float:
    number = figure.number
    if not number or not number.unit:
        return 0.0
    return min(math.log2(min(abs(number.value) / number.unit, 1e9) + 1.6), _MOST_FOR_A_NUMBER)


def number_fit(book: Book, figure: Figure, amount: Amount | None, slot: Slot) -> Fit:
    values = slot.values() if amount else []
    if not amount or not values:
        return Fit(0.0 if figure.kind in (Kind.BLANK, Kind.WORD, Kind.ERROR) else MISFIT, False)
    bits = information(figure)
    # Working that gives the value shows what the figure was meant to be, whatever it says.
    scale = amount.value / figure.numbers[0].value if figure.numbers[0].value else 1
    worked = [each * scale for expression in figure.working for each in values_of(book, expression)]
    worked += [each / 100 for each in worked if figure.text.endswith("%")]
    is_worked = any(closeness(Amount(each, amount.unit), value) for each in worked for value in values)
    bits += 3 * is_worked
    verdicts = {closeness(amount, value) for value in values}
    if verdicts != {None}:
        is_exact = any(amount.value == value for value in values)
        # The more values would have fitted, the less a fit says.
        is_plain = closeness(amount, values[0]) == "right"
        price = 0 if is_plain else ("right" not in verdicts) + math.log2(len({*map(_roughly, values)})) / 2
        # Almost anything small is 0 or 1 to the nearest unit.
        return Fit((bits if is_exact or bits > (3.5 if amount.unit >= 1 else 2) else 0.2) - min(price, bits / 2), True)
    if is_worked:
        return Fit(bits - 1, False)
    if any(is_one_slip_of_the_pen(amount, value) for value in values):
        digits = len(re.sub(r"\D", "", figure.text).strip("0")) or 1
        return Fit(max(min(digits * math.log2(10) - 1 - math.log2(10 * digits), bits - 4), MISFIT / 2), False)
    is_close = any(
        isinstance(v, int | float) and abs(v) < 1e300 and abs(amount.value - v) < _CLOSE * abs(v) for v in values
    )
    return Fit(2.0 if is_close else MISFIT, False)


def _roughly(value: object) -> str:
    return f"{value:.3g}" if isinstance(value, float) else str(value)


def sampled(count: int) -> range:
    """Places spread evenly over so many rows."""
    return range(0, count, 1 + (count - 1) // _MOST_SAMPLED) if count else range(0)


def is_counting(field: Field) -> bool:
    """Whether it numbers its records, as 1, 2, 3 or 1, 1, 2, 2 does."""
    numbers = [figure.index for figure in field.filled if figure.index is not None and not figure.working]
    if len(numbers) < max(len(field.filled), 2):
        return False
    steps = [after - before for before, after in pairwise(numbers)]
    return all(step == 1 for step in steps) or (len(steps) > 2 and all(step == at % 2 for at, step in enumerate(steps)))


def is_a_leading_counter(field: Field) -> bool:
    return is_counting(field) and not field.to_the_left


def mostly(flags: Sequence[object]) -> bool:
    return sum(map(bool, flags)) >= 0.6 * len(flags) > 0
