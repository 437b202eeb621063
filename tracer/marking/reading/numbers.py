"""Fields of numbers that describe members: their values, terms and fitness, and their slots on the wheel."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from tracer.marking import words
from tracer.marking.arithmetic import draws_on
from tracer.marking.book import Book, Placed
from tracer.marking.conventions import fits_another_convention
from tracer.marking.members import Member, Totals
from tracer.marking.quantities import kind_of
from tracer.marking.reading import cues as cue
from tracer.marking.reading.cues import cues_of, support
from tracer.marking.reading.evidence import (
    ENOUGH,
    MISFIT,
    Fit,
    amount_of,
    column_unit,
    information,
    is_counting,
    number_fit,
    sampled,
)
from tracer.marking.reading.offers import OF_A_WHEEL, Offer
from tracer.marking.slots import Amount, Slot
from tracer.sheets.figures import Figure, Kind
from tracer.sheets.series import Field

_TOO_CLOSE_TO_CALL = 0.75
_ROWS_BEFORE_GIVING_UP = 3
_LEARNED_FROM = 3.0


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


def _fit(book: Book, figure: Figure, offer: Offer, row: int, column: float | None) -> Fit:
    slot = offer.slot_at(row)
    if slot is None:
        return Fit(MISFIT / 2, False)
    written = written_in(book, figure, offer, slot, column)
    if isinstance(slot.true, str):
        return Fit(len(figure.text), True) if written in slot.values() else Fit(MISFIT, False)
    if figure.number and figure.number.percent and offer.role not in OF_A_WHEEL:
        return Fit(MISFIT, False)
    found = number_fit(book, figure, written, slot)
    member = offer.subject.members[row] if offer.subject else None
    if found.evidence <= 2 and written and member and fits_another_convention(book, member, offer.role, written):
        return Fit(max(found.evidence, information(figure) - 4), found.fits)
    return found


def _by_words(book: Book, field: Field, offer: Offer) -> float:
    return support(book, cues_of(book, field), offer.role) + _by_place(book, field, offer)


def weigh(book: Book, field: Field, offer: Offer, least: float = -math.inf) -> Weighed | None:
    """None as soon as the values cannot give `least` evidence, which spares most of the work."""
    rows = [row for figure, row in field.rows.items() if figure.kind is not Kind.BLANK]
    if offer.scale > 1 and rows and field.first.text.endswith("%"):
        return None
    figures = [(row, figure) for at in sampled(len(rows)) if (figure := field.figures[row := rows[at]])]
    most = [max(information(figure) + 3 * bool(figure.working), len(figure.text)) for _, figure in figures]
    column, fits, seen = _unit(book, field), list[Fit](), set()
    for at, (row, figure) in enumerate(figures):
        is_hopeless = len(fits) == _ROWS_BEFORE_GIVING_UP and all(each.evidence < 0 for each in fits) and least > 0
        if is_hopeless or sum(each.evidence for each in fits) + sum(most[at:]) < least:
            return None
        found = _fit(book, figure, offer, row, column)
        # Once one 0 fits, the next says little more.
        fits.append(
            found._replace(evidence=found.evidence / 2) if found.evidence > 0 and figure.text in seen else found
        )
        seen.add(figure.text)
    return Weighed(offer, fits, sum(each.evidence for each in fits), _by_words(book, field, offer))


def _weigh_all(book: Book, field: Field, offers: Sequence[Offer]) -> list[Weighed]:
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
                to_beat = max(to_beat, found.evidence - _TOO_CLOSE_TO_CALL) if found.by_values > 1 else to_beat
        if any(found.by_values > 0 and all(fit.fits for fit in found.fits) for found in weighed):
            break
    return sorted(weighed, key=lambda found: -found.evidence)


def _unit(book: Book, field: Field) -> float | None:
    return book.remembered(("unit", field), lambda: column_unit(field.filled))


def _by_place(book: Book, field: Field, offer: Offer) -> float:
    """A figure is likeliest to be about the member on its left, and to say something new about it."""
    fields, anchor = field.series.fields, offer.subject.anchor if offer.subject else None
    others = _placed_beside(book, field)
    mine = [each for each in others if offer.subject and each.members == offer.subject.members]
    evidence = 1.0 * bool(mine) - 3 * any(each.role == offer.role and each.scale == offer.scale for each in mine)
    if anchor and anchor in fields and offer.subject and offer.subject.prior > -0.5:
        between = fields[fields.index(anchor) + 1 : fields.index(field)]
        is_next = fields.index(anchor) < fields.index(field) and not any(e.first in book.member_of for e in between)
        evidence += 1.5 * is_next + 2 * _names_its_role(book, field, anchor)
        evidence -= cue.SURE * (not is_next and _is_the_only_figure_after_an_arrow(field))
    if len(field.series) == 1 and offer.subject and not anchor:
        cues = cues_of(book, field)
        evidence -= cue.LOOSE * (support(book, cues, offer.role) <= 0) + cue.LIKELY * (
            len(words.key_words(cues.caption)) > 2
        )
    if offer.scale > 1 and support(book, cues_of(book, field), offer.role) <= 0:
        evidence -= cue.LOOSE
    is_whole = offer.role == "expected" and all(figure.whole is not None for figure in field.filled)
    if is_whole and field.filled and cues_of(book, field).main != "expected":
        evidence -= cue.SURE  # whole numbers beside a wheel are the actual counts
    return evidence


def _is_the_only_figure_after_an_arrow(field: Field) -> bool:
    """In `A → B, fitness 6`, the 6 cannot be about A."""
    *earlier, last = field.series.fields
    is_in_a_line = field.first.cell.column is None
    follows_a_result = bool(earlier) and earlier[-1].first.genes and re.search("→|->", earlier[-1].first.before)
    return is_in_a_line and field is last and bool(follows_a_result)


def _placed_beside(book: Book, field: Field) -> list[Placed]:
    return [book.placed[each] for each in field.series.fields if each in book.placed]


def _names_its_role(book: Book, field: Field, anchor: Field) -> bool:
    """As `Child fitness` does."""
    role = cues_of(book, field).string_role
    return role not in (None, "chromosome") and role == (book.marks[anchor.first].role or "").rstrip("2")


def _is_trusted(book: Book, field: Field, found: Weighed) -> bool:
    """Whether words alone may tie a field whose figures do not fit, and so cross them."""
    offer, cues, fields = found.offer, cues_of(book, field), field.series.fields
    if cues.forced:
        return True
    if found.by_words < cue.SURE - 1 or support(book, cues, offer.role) < cue.SURE or not offer.may_be_trusted:
        return False
    pairs = [(figure, offer.slot_at(row)) for row, figure in enumerate(field.figures) if figure]
    if not all(slot and (slot.true is not None or slot.may_be_input) for _, slot in pairs):
        return False
    if any(
        each.role == offer.role and offer.subject and list(each.members) == list(offer.subject.members)
        for each in _placed_beside(book, field)
    ):
        return False
    is_unplaced = [holds_numbers(book, each) and book.is_free(each) and not is_counting(each) for each in fields]
    # What follows from a figure that could not be placed is not wrong.
    if any(
        is_unplaced[at] and each.filled and not _is_a_draw(book, each)
        for at, each in enumerate(fields[: fields.index(field)])
    ):
        return not field.filled
    if offer.subject and not offer.subject.has_genes and any(slot and slot.mark for _, slot in pairs):
        return not field.filled
    if not book.problem.computable and kind_of(offer.role) != "fitness" and offer.role not in OF_A_WHEEL:
        return False  # nobody has said how the variables are coded
    return all(slot and draws_on(book, figure, slot) for figure, slot in pairs)


def _is_a_draw(book: Book, field: Field) -> bool:
    return cues_of(book, field).has("spin", "site", "discards", "count", "generation", "label", "member")


def _holds_members_numbers(book: Book, field: Field) -> bool:
    cues, most = cues_of(book, field), max(book.plan.ga.population, len(book.round.members))
    is_headed_so = cues.is_headed and cues.sure == ("member",) and not cues.forced
    return is_headed_so and all(each.whole and each.whole <= most and not each.start for each in field.filled)


def holds_numbers(book: Book, field: Field) -> bool:
    if cues_of(book, field).main in ("rate", "ideal", "tally") or any(figure.is_spelled for figure in field.filled):
        return False
    if _holds_members_numbers(book, field):
        return False
    if not field.filled:
        return not cue.is_apart(field.series)
    kinds = [bool(figure.numbers) or figure.kind is Kind.ERROR for figure in field.filled]
    are_names = (
        all(figure.is_name or words.ends_in_a_name(figure.before) for figure in field.filled)
        and not cues_of(book, field).forced
    )
    return any(kinds) and not are_names


def place_field(book: Book, field: Field, offers: Sequence[Offer], trust_words: bool) -> bool:
    """Tie a field to the quantity that has the most evidence, if that is enough."""
    weighed = _weigh_all(book, field, offers)
    is_plain_count = is_counting(field) and field is field.series.fields[0]

    def is_borne_out(found: Weighed) -> bool:
        has_values = found.by_values > 0 and (any(fit.fits for fit in found.fits) or found.by_values > 1)
        subject = found.offer.subject
        is_a_guess = len(field.filled) == 1 and subject is not None and not subject.anchor and not found.fits[0].fits
        if is_a_guess and (slot := found.offer.slot_at(field.rows[field.first])) and slot.mark:
            return False  # it may as well be about something else
        return has_values and found.evidence >= ENOUGH and (not is_plain_count or found.by_words >= cue.LIKELY)

    chosen = next(filter(is_borne_out, weighed), None)
    trusted = next((found for found in weighed if _is_trusted(book, field, found)), None) if trust_words else None
    if chosen is None and trusted is None:
        return False
    if not trust_words and chosen and chosen.by_words < 0 and chosen.by_values < 2 * cue.SURE:
        return False  # its words say something else, which may fit once other fields are placed
    if chosen is None or (trusted and max(trusted.by_values, MISFIT) + trusted.by_words > chosen.evidence):
        chosen = trusted
    assert chosen
    take(book, field, chosen.offer, _how(book, field, chosen))
    if chosen.by_values >= _LEARNED_FROM and (key := cues_of(book, field).key) and all(f.fits for f in chosen.fits[:1]):
        book.learned[key][chosen.offer.role] += 1
    _doubt_close_calls(book, field, chosen, [found for found in weighed if is_borne_out(found)])
    return True


def _how(book: Book, field: Field, chosen: Weighed) -> str:
    if cues_of(book, field).forced:
        return "--column"
    is_said = support(book, cues_of(book, field), chosen.offer.role) > 0
    return "values" if not is_said else "heading and values" if chosen.by_values > 0 else "heading"


def _doubt_close_calls(book: Book, field: Field, chosen: Weighed, others: Sequence[Weighed]) -> None:
    """Where another reading is as good, a figure on which the two disagree gets neither tick nor cross."""
    rival = next((found for found in others if found.offer.role != chosen.offer.role), None)
    if not rival or abs(chosen.evidence - rival.evidence) > _TOO_CLOSE_TO_CALL or all(fit.fits for fit in chosen.fits):
        return
    question = f"is it the {chosen.offer.role} or the {rival.offer.role}? Say which with --column"
    for row, figure in enumerate(field.figures):
        if figure and _fit(book, figure, rival.offer, row, _unit(book, field)).fits:
            slot = book.slot_of.get(figure)
            if slot and slot.judge().verdict == "wrong":
                book.doubt(figure, question)


def take(book: Book, field: Field, offer: Offer, how: str = "values") -> None:
    column = _unit(book, field)
    members: Sequence[Member | None] = offer.subject.members if offer.subject else [None] * len(field.figures)
    members, slots = list(members), [offer.slot_at(row) for row in range(len(field.figures))]
    _reassign(book, field, offer, members, slots)
    rows = [
        (figure, slot, member)
        for figure, slot, member in zip(field.figures, slots, members, strict=True)
        if figure and slot
    ]
    values = [written_in(book, figure, offer, slot, column) for figure, slot, _ in rows]
    for (figure, slot, member), written in zip(rows, values, strict=True):
        if figure.kind is Kind.WORD and offer.role in OF_A_WHEEL:
            continue  # a member with no slot has a dash for its interval
        book.write(figure, offer.role, slot, written, member).scale = 100 if figure.text.endswith("%") else offer.scale
        anchor = offer.subject.anchor if offer.subject and offer.subject.has_genes else None
        book.marks[figure].how, book.marks[figure].of = how, anchor.heading if anchor else ""
    present = [
        book.slot_of.get(figure, slot) if figure else slot for figure, slot in zip(field.figures, slots, strict=True)
    ]
    totals = offer.totals() or Totals(book.graph, [slot for slot in present if slot], field.series.passage.is_elided)
    book.placed[field] = Placed(offer.role, present, members, offer.scale, totals)
    offer.on_taken()


def _reassign(book: Book, field: Field, offer: Offer, members: list[Member | None], slots: list[Slot | None]) -> None:
    """In `A vs C → A (144 > 25)`, which member a figure is about changes from line to line."""
    for row, (figure, slot) in enumerate(zip(field.figures, slots, strict=True)):
        if (
            not figure
            or not slot
            or figure.cell.heading
            or not figure.number
            or offer.role not in (*book.setting.steps, "fitness")
        ):
            continue
        is_compared = re.search("[<>≤≥]", figure.before + figure.after[:3]) or figure.before.strip() in (",", "vs")
        named = (
            book.member_of.get(each) or book.named(each)
            for each in field.series.records[row]
            if each.is_name or each.genes
        )
        amount = amount_of(figure, slot.true)
        for member in filter(None, (members[row], *named)) if is_compared else ():
            if number_fit(book, figure, amount, member.slot(offer.role)).fits:
                members[row], slots[row] = member, member.slot(offer.role)
                break


def place_fields(book: Book, fields: Sequence[Field], offers: Callable[[], Sequence[Offer]], trust_words: bool) -> None:
    """From left to right, and again while that helps, since a figure may follow from another as it is written."""
    waiting = [
        field for field in fields if (book.is_free(field) and holds_numbers(book, field)) or _is_a_part(book, field)
    ]
    on_offer = offers() if waiting else []
    trusting = False
    while waiting:
        before = len(waiting)
        for field in list(waiting):
            if place_field(book, field, on_offer, trusting):
                waiting.remove(field)
                # A new wheel, or the fitness that one needs, brings new offers.
                on_offer = offers() if book.placed[field].role in ("weight", "rank", "fitness") else on_offer
                if trusting:
                    break
        if len(waiting) == before and (trusting or not trust_words):
            return
        trusting = len(waiting) == before


def _is_a_part(book: Book, field: Field) -> bool:
    return book.is_free(field) and field.first.kind is Kind.STRING and not book.genes(field.first)
