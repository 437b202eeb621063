"""The evidence that a field of numbers holds a quantity: from its values, its words and its place."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from tracer.marking import words
from tracer.marking.book import Book, Placed
from tracer.marking.conventions import fits_another_convention
from tracer.marking.reading import cues as cue
from tracer.marking.reading.cues import cues_of, support
from tracer.marking.reading.evidence import (
    ENOUGH,
    MISFIT,
    Fit,
    amount_of,
    column_unit,
    information,
    number_fit,
    sampled,
)
from tracer.marking.reading.quantity_offers import OF_A_WHEEL, Offer
from tracer.marking.slots import Amount, Slot, closeness
from tracer.sheets.figures import ARROW, Figure, Kind
from tracer.sheets.series import Field

TOO_CLOSE_TO_CALL = 0.75
_ROWS_BEFORE_GIVING_UP = 3


@dataclass
class Weighed:
    offer: Offer
    fits: list[Fit]
    by_values: float
    by_words: float

    @property
    def evidence(self) -> float:
        return self.by_values + self.by_words + self.offer.prior


def written_in(book: Book, figure: Figure, offer: Offer, slot: Slot, column: float | None) -> Any:
    due = slot.true
    if isinstance(due, str):
        return book.encoding.from_cell(figure.genes or figure.text, len(due))
    amount = amount_of(figure, due, offer.scale, column)
    if amount and figure.text.endswith("0%") and book.sheet.is_from_spreadsheet(figure):
        return amount._replace(slack=5.001 * amount.unit)  # it shows a typed 25.4% as 25.40%
    if amount and offer.role in ("share", "cumulative") and amount.unit > 0.1:
        return Amount(amount.value, 0.1)  # no share is written to the nearest whole wheel
    return amount


def offer_fit(book: Book, field: Field, offer: Offer, row: int) -> Fit:
    figure, slot, column = field.figures[row], offer.slot_at(row), unit_of(book, field)
    if figure is None or slot is None:
        return Fit(MISFIT / 2, False)
    written = written_in(book, figure, offer, slot, column)
    if isinstance(slot.true, str):
        return Fit(len(figure.text), True) if written in slot.values() else Fit(MISFIT, False)
    if figure.number and figure.number.percent and offer.role not in OF_A_WHEEL:
        return Fit(MISFIT, False)
    found = number_fit(book, figure, written, slot)
    above = field.figures[row - 1] if row else None
    if not found.fits and above and written and _adds_to(above, written, offer, slot):
        return Fit(max(found.evidence, information(figure) - 2), True)
    member = offer.subject.members[row] if offer.subject else None
    if found.evidence <= 2 and written and member and fits_another_convention(book, member, offer.role, written):
        return Fit(max(found.evidence, information(figure) - 4), found.fits)
    return found


def _adds_to(above: Figure, written: Amount, offer: Offer, slot: Slot) -> bool:
    """One slip in a running total moves every later figure, and the steps between them still show what they are."""
    if offer.role not in ("cumulative", "running"):
        return False
    _, step = slot.inputs
    before = amount_of(above, written.value, offer.scale)
    return before is not None and any(closeness(written, before.value + each) for each in step.values())


def _by_words(book: Book, field: Field, offer: Offer) -> float:
    return support(book, cues_of(book, field), offer.role) + _by_place(book, field, offer)


def weigh(book: Book, field: Field, offer: Offer, least: float = -math.inf) -> Weighed | None:
    """None as soon as the values cannot give `least` evidence, which spares most of the work."""
    rows = [row for figure, row in field.rows.items() if figure.kind is not Kind.BLANK]
    if offer.scale > 1 and rows and field.first.text.endswith("%"):
        return None
    figures = [(row, figure) for at in sampled(len(rows)) if (figure := field.figures[row := rows[at]])]
    most = [max(information(figure) + 3 * bool(figure.working), len(figure.text)) for _, figure in figures]
    fits, seen = list[Fit](), set()
    for at, (row, figure) in enumerate(figures):
        is_hopeless = len(fits) == _ROWS_BEFORE_GIVING_UP and all(each.evidence < 0 for each in fits) and least > 0
        if is_hopeless or sum(each.evidence for each in fits) + sum(most[at:]) < least:
            return None
        found = offer_fit(book, field, offer, row)
        # Once one 0 fits, the next says little more.
        fits.append(
            found._replace(evidence=found.evidence / 2) if found.evidence > 0 and figure.text in seen else found
        )
        seen.add(figure.text)
    return Weighed(offer, fits, sum(each.evidence for each in fits), _by_words(book, field, offer))


def weigh_all(book: Book, field: Field, offers: Sequence[Offer]) -> list[Weighed]:
    """Those that could be chosen, the best first. Where words and every value agree, no other reading is sought."""
    cues, weighed, to_beat = cues_of(book, field), list[Weighed](), ENOUGH
    said = {role: support(book, cues, role) for role in {offer.role for offer in offers}}
    for is_sure in (True, False):
        own = [
            offer for offer in offers if (said[offer.role] >= cue.SURE) == is_sure and said[offer.role] > -cue.FORCED
        ]
        starts = {offer: said[offer.role] + _by_place(book, field, offer) + offer.prior for offer in own}
        for offer in sorted(own, key=lambda offer: -starts[offer]):
            least = -math.inf if is_sure and offer.may_be_trusted else to_beat - starts[offer]
            if found := weigh(book, field, offer, least):
                weighed.append(found)
                to_beat = max(to_beat, found.evidence - TOO_CLOSE_TO_CALL) if found.by_values > 1 else to_beat
        if any(found.by_values > 0 and all(fit.fits for fit in found.fits) for found in weighed):
            break
    return sorted(weighed, key=lambda found: -found.evidence)


def unit_of(book: Book, field: Field) -> float | None:
    return book.remembered(("unit", field), lambda: column_unit(field.filled))


def _by_place(book: Book, field: Field, offer: Offer) -> float:
    """A figure is likeliest to be about the member on its left, and to say something new about it."""
    subject, cues = offer.subject, cues_of(book, field)
    mine = [each for each in placed_beside(book, field) if subject and each.members == subject.members]
    evidence = 1.0 * bool(mine) - 3 * any(each.role == offer.role and each.scale == offer.scale for each in mine)
    is_unsaid = support(book, cues, offer.role) <= 0
    if subject and subject.anchor in field.series.fields and subject.prior > -0.5:
        assert subject.anchor
        evidence += _by_its_anchor(book, field, subject.anchor)
    if subject and not subject.anchor and len(field.series) == 1:
        evidence -= cue.LOOSE * is_unsaid + cue.LIKELY * (len(words.key_words(cues.caption)) > 2)
    evidence -= cue.LOOSE * (offer.scale > 1 and is_unsaid)
    is_whole = offer.role == "expected" and all(figure.whole is not None for figure in field.filled)
    if is_whole and field.filled and cues.main != "expected":
        evidence -= cue.SURE  # whole numbers beside a wheel are the actual counts
    return evidence


def nearest_strings(book: Book, field: Field) -> Field | None:
    """The field of chromosomes that stands next to its left."""
    return next(
        (each for each in reversed(field.to_the_left) if each.first.genes and each.first in book.member_of), None
    )


def _by_its_anchor(book: Book, field: Field, anchor: Field) -> float:
    nearest = next(
        (each for each in reversed(field.to_the_left) if each is anchor or each.first in book.member_of), None
    )
    by_order = 1.5 if nearest is anchor else -2 * cue.SURE * _is_the_only_figure_after_an_arrow(field)
    return by_order + 2 * _names_its_role(book, field, anchor)


def _is_the_only_figure_after_an_arrow(field: Field) -> bool:
    """In `A → B, fitness 6`, the 6 cannot be about A."""
    *earlier, last = field.series.fields
    is_in_a_line = not field.first.is_in_table
    follows_a_result = bool(earlier) and earlier[-1].first.genes and ARROW.search(earlier[-1].first.before)
    return is_in_a_line and field is last and bool(follows_a_result)


def placed_beside(book: Book, field: Field) -> list[Placed]:
    return [book.placed[each] for each in field.series.fields if each in book.placed]


def _names_its_role(book: Book, field: Field, anchor: Field) -> bool:
    """As `Child fitness` does."""
    role = cues_of(book, field).string_role
    return role not in (None, "chromosome") and role == (book.marks[anchor.first].role or "").rstrip("2")
