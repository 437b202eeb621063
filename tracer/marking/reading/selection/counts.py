"""Actual counts. They follow from the spins if the sheet has any, and are otherwise the draws themselves."""

from collections import Counter
from collections.abc import Iterator, Sequence

from tracer.marking.book import Book, Pick, Round
from tracer.marking.members import Group
from tracer.marking.reading.cues import cues_of
from tracer.marking.reading.evidence import is_counting
from tracer.marking.reading.numbers import tie_field
from tracer.marking.reading.quantity_offers import Offer
from tracer.marking.reading.selection.picking import Picking
from tracer.marking.reading.subjects import Subject
from tracer.marking.slots import Slot
from tracer.notation.rules import Rule
from tracer.sheets.series import Field, Series

_TALLY = Rule("actual count", lambda picks, place: picks.count(place), lambda picks, place: f"picks of member {place}")


def read_counts(book: Book, series: Series, subjects: Sequence[Subject]) -> None:
    whole = [each for each in subjects if all(each.members) and each.groups and len(each.groups[0]) == len(series) > 1]
    for field in filter(book.is_free, series.fields) if whole else ():
        cues, counts = cues_of(book, field), [figure.whole for figure in field.filled]
        fills = len(counts) == len(series) == sum(each or 0 for each in counts) > 2 and not is_counting(field)
        is_said = cues.main == "count" and not cues.summaries
        has_a_wheel = any(
            book.placed[each].role in ("share", "expected") for each in series.fields if each in book.placed
        )
        if None not in counts and (is_said or (fills and has_a_wheel and cues.main in (None, "expected"))):
            slots = [book.graph.input() for _ in series.records]
            group = book.group_of([member for member in whole[0].members if member])
            tie_field(book, field, Offer("count", slots.__getitem__, whole[0]), "heading" if is_said else "values")
            own = next((each for each in book.rounds[-2:] if all(group.own_place(m) for m in each.members)), None)
            if own is None:
                book.breed_from(group)
            (own or book.round).counts = slots, group
            return


def by_counts(book: Book, target: Field, group: Group) -> Iterator[Picking]:
    """The pool that the actual counts call for, if they fill it."""
    if not book.round.counts or book.round.pool:
        return
    slots, counted = book.round.counts
    counts = [int(slot.as_written or 0) for slot in slots]
    if sum(counts) == len(target.series) and len(counted) == len(group) and min(counts) >= 0:
        rule = Rule("member", lambda place: place, lambda place: "the one that the actual counts still call for")
        places = (place for place, count in enumerate(counts, 1) for _ in range(count))
        picks = [Pick(book.graph.slot(rule, place), counted) for place in places]
        yield Picking(picks, 0, {"count": []}, is_in_rows=False)


def settle_counts(book: Book, own: Round) -> None:
    """Once the round's picks are all known."""
    if not own.counts:
        return
    slots, group = own.counts
    counts = [slot.as_written for slot in slots]
    total, genes = sum(count or 0 for count in counts), [member.written for member in group.members]
    drawn = [pick for pick in own.picks if pick.place.true and pick.place.inputs]
    if drawn and len(drawn) == len(own.picks) >= len(group) - book.plan.survival.elites:
        picks = book.graph.pack([pick.place for pick in drawn])
        for slot, member in zip(slots, group.members, strict=True):
            _derive(slot, _TALLY, picks, drawn[0].group.place_of(member))
    elif None in counts or group.is_partial or total in (len(own.pool) or len(group), book.plan.pairing.pool):
        return
    elif len(own.pool) == len(group) and len(set(genes)) == len(genes):
        pooled = Counter(member.written for member in own.pool)
        for each, slot in zip(genes, slots, strict=True):
            _derive(slot, Rule("actual count", int, lambda count: "its copies in the mating pool"), pooled[each])
    elif None not in (expected := [each.true for each in book.wheels_of(group)[-1].expected]):
        gaps = [count - each for count, each in zip(counts, expected, strict=True)]
        if max(map(abs, gaps)) <= 0.5:  # expected counts rounded, as some books do
            return
        surplus = total - len(group)
        at = gaps.index(max(gaps) if surplus > 0 else min(gaps))
        why = f"what makes the counts add up to {len(group)}, not {total:g} (the slip may be in another of them)"
        _derive(slots[at], Rule("actual count", lambda: counts[at] - surplus, lambda: why))


def _derive(slot: Slot, rule: Rule, *inputs: object) -> None:
    slot.rule, slot.inputs = rule, inputs
    slot.changed()
