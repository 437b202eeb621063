"""Fields of numbers that describe members: their values, terms and fitness, and their slots on the wheel."""

import re
from collections.abc import Callable, Sequence

from tracer.marking import words
from tracer.marking.arithmetic import working_draws_on
from tracer.marking.book import Book, Placed
from tracer.marking.members import Member, Totals
from tracer.marking.quantities import kind_of
from tracer.marking.reading import cues as cue
from tracer.marking.reading.cues import cues_of, support
from tracer.marking.reading.evidence import (
    ENOUGH,
    MISFIT,
    amount_of,
    is_a_leading_counter,
    is_counting,
    number_fit,
)
from tracer.marking.reading.quantity_offers import OF_A_WHEEL, Offer
from tracer.marking.reading.weighing import (
    TOO_CLOSE_TO_CALL,
    Weighed,
    nearest_strings,
    offer_fit,
    placed_beside,
    unit_of,
    weigh_all,
    written_in,
)
from tracer.marking.slots import Slot
from tracer.sheets.figures import Figure, Kind
from tracer.sheets.series import Field

_LEARNED_FROM = 3.0  # the evidence from values that a field needs to teach what its words mean


def _is_trusted(book: Book, field: Field, found: Weighed) -> bool:
    """Whether words alone may tie a field whose figures do not fit, and so cross them."""
    offer, subject, cues = found.offer, found.offer.subject, cues_of(book, field)
    if cues.forced:
        return True
    if found.by_words < cue.SURE - 1 or support(book, cues, offer.role) < cue.SURE or not offer.may_be_trusted:
        return False
    slots = {figure: slot for figure, row in field.rows.items() if (slot := offer.slot_at(row))}
    if len(slots) < len(field.present) or any(each.true is None and not each.may_be_input for each in slots.values()):
        return False
    if subject and subject.anchor is field:
        return False  # one figure cannot be both a member's number and its value
    alike = (each for each in placed_beside(book, field) if each.role == offer.role)
    if subject and any(list(each.members) == list(subject.members) for each in alike):
        return False
    if not book.problem.computable and offer.role == "fitness" and subject and subject.has_genes:
        return nearest_strings(book, field) in (None, subject.anchor) or bool(cues.string_role)
    # What follows from a figure that could not be placed is not wrong.
    may_follow_from_a_stranger = any(_is_unplaced(book, each) for each in field.to_the_left)
    may_be_of_others = subject and not subject.has_genes and any(slot.mark for slot in slots.values())
    if may_follow_from_a_stranger or may_be_of_others:
        return not field.filled
    if not book.problem.computable and kind_of(offer.role) != "fitness" and offer.role not in OF_A_WHEEL:
        return False  # nobody has said how the variables are coded
    return all(working_draws_on(book, figure, slot) for figure, slot in slots.items())


def _is_unplaced(book: Book, field: Field) -> bool:
    is_open = bool(field.filled) and book.is_free(field) and holds_numbers(book, field)
    return is_open and not is_counting(field) and not _is_a_draw(book, field)


def _is_a_draw(book: Book, field: Field) -> bool:
    return cues_of(book, field).has("spin", "site", "discards", "count", "generation", "label", "member")


def _holds_members_numbers(book: Book, field: Field) -> bool:
    cues, most = cues_of(book, field), max(book.plan.ga.population, len(book.round.members))
    is_headed_so = cues.is_headed and cues.sure == ("member",) and not cues.forced
    return is_headed_so and all(each.whole and each.whole <= most and not each.start for each in field.filled)


def holds_numbers(book: Book, field: Field) -> bool:
    is_said_otherwise = cues_of(book, field).main in ("rate", "ideal", "tally", "mix", "detail")
    if is_said_otherwise or any(figure.is_spelled for figure in field.filled) or _holds_members_numbers(book, field):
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
    weighed = weigh_all(book, field, offers)
    borne_out = [found for found in weighed if _is_borne_out(book, field, found)]
    chosen = next(iter(borne_out), None)
    trusted = next((found for found in weighed if _is_trusted(book, field, found)), None) if trust_words else None
    if chosen is None and trusted is None:
        return False
    if not trust_words and chosen and chosen.by_words < 0 and chosen.by_values < 2 * cue.SURE:
        return False  # its words say something else, which may fit once other fields are placed
    if chosen is None or (trusted and max(trusted.by_values, MISFIT) + trusted.by_words > chosen.evidence):
        chosen = trusted
    assert chosen
    close_calls = _close_calls(book, field, chosen, borne_out)
    tie_field(book, field, chosen.offer, _how(book, field, chosen))
    has_a_rival = any(each.offer.role != chosen.offer.role and each.by_values >= chosen.by_values for each in borne_out)
    is_telling = chosen.by_values >= _LEARNED_FROM and chosen.fits[0].fits and not has_a_rival
    if is_telling and (key := cues_of(book, field).key):
        book.learned[key][chosen.offer.role] += 1
    for figure, question in close_calls.items():
        if (slot := book.slot_of.get(figure)) and slot.judge().verdict == "wrong":
            book.doubt(figure, question)
    for figure in field.filled if _may_be_of_its_child(book, field, chosen) else ():
        book.doubt(figure, "it does not fit the parent, and may be that of a child which is not written")
    return True


def _may_be_of_its_child(book: Book, field: Field, found: Weighed) -> bool:
    """After a parent and its site, figures that do not fit the parent may be those of a child that is not written."""
    parents, cues = nearest_strings(book, field), cues_of(book, field)
    if not parents or cues.forced or cues.string_role == "parent" or book.marks[parents.first].role != "parent":
        return False
    between = field.to_the_left[field.to_the_left.index(parents) + 1 :]
    is_mostly_unlike = sum(fit.fits for fit in found.fits) <= len(found.fits) / 2 and bool(found.fits)
    return is_mostly_unlike and any(cues_of(book, each).is_surely("site") for each in between)


def _is_borne_out(book: Book, field: Field, found: Weighed) -> bool:
    offer, fitting = found.offer, sum(fit.fits for fit in found.fits)
    if found.evidence < ENOUGH or found.by_values <= (0 if fitting else 1):
        return False
    is_a_list = len(field.filled) > 1 and len({figure.cell for figure in field.filled}) == 1
    if is_a_list and offer.role.startswith("output:") and fitting < len(found.fits):
        return False  # it is likelier to give each unit's output than one unit's for each member
    if support(book, cues_of(book, field), offer.role) <= 0:
        # With no word for it, one match in a column is chance. And any small numbers are nearly ranks.
        is_mostly_unlike = (
            sum(fit.evidence <= 0 for fit in found.fits) > len(found.fits) / 2 and fitting < len(found.fits) / 2
        )
        is_mostly_unlike |= cues_of(book, field).is_surely("spin") and fitting < len(found.fits) / 2
        if is_mostly_unlike or (offer.role == "rank" and fitting < len(found.fits)):
            return False
    is_a_guess = len(field.filled) == 1 and offer.subject is not None and not offer.subject.anchor and not fitting
    if is_a_guess and (slot := offer.slot_at(field.rows[field.first])) and slot.mark:
        return False  # it may as well be about something else
    return found.by_words >= cue.LIKELY or not is_a_leading_counter(field)


def _how(book: Book, field: Field, chosen: Weighed) -> str:
    if cues_of(book, field).forced:
        return "--column"
    is_said = support(book, cues_of(book, field), chosen.offer.role) > 0
    return "values" if not is_said else "heading and values" if chosen.by_values > 0 else "heading"


def _close_calls(book: Book, field: Field, chosen: Weighed, others: Sequence[Weighed]) -> dict[Figure, str]:
    """Where another reading is as good, the figures that fit it can get no cross, but only a question.

    Asked before the field is written, since the rival may be worked from it, and would then fit anything.
    """
    rival = next((found for found in others if found.offer.role != chosen.offer.role), None)
    if not rival or abs(chosen.evidence - rival.evidence) > TOO_CLOSE_TO_CALL or all(fit.fits for fit in chosen.fits):
        return {}
    question = f"is it the {chosen.offer.role} or the {rival.offer.role}? Say which with --column"
    return {figure: question for figure, row in field.rows.items() if offer_fit(book, field, rival.offer, row).fits}


def tie_field(book: Book, field: Field, offer: Offer, how: str = "values") -> None:
    column = unit_of(book, field)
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
    if field.first.cell.heading or offer.role not in book.scheme.member_roles:
        return
    for figure, row in field.rows.items():
        if not (slot := slots[row]) or not figure.number:
            continue
        is_compared = re.search("[<>≤≥]", figure.before + figure.after[:3]) or figure.before.strip() in (",", "vs")
        names = (each for each in field.series.records[row] if each.is_name or each.genes)
        named = (book.member_of.get(each) or book.named(each) for each in names)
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
