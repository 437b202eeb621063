"""Actual counts. They follow from the spins if the sheet has any, and are otherwise the draws themselves."""

from collections import Counter

from tracer.notation.rules import Rule
from tracer.verify.book import Book
from tracer.verify.members import Group
from tracer.verify.offers import Offer, take
from tracer.verify.sheet import SheetTable

_TALLY = Rule("actual count", lambda picks, place: picks.count(place), lambda picks, place: f"picks of member {place}")


def read_counts(table: SheetTable, book: Book, group: Group) -> list[Offer]:
    for column in table.unread:
        counts = [cell.whole_numbers for cell in column.filled]
        whole = bool(counts) and all(each and len(each) == 1 for each in counts)
        fills = whole and sum(each[0] for each in counts if each) == len(group) > 2
        if column.hints[:1] == ("count",) or (fills and not column.hints):
            settle_counts(book)
            slots = [book.graph.input() for _ in group.members]
            offer = Offer("count", slots.copy)
            take(column, offer, "heading" if column.hints else "values", slots)
            book.counts = column, slots, group
            return [offer]
    return []


def settle_counts(book: Book) -> None:
    """Once this generation's picks are all known."""
    if not book.counts:
        return
    (column, slots, group), book.counts = book.counts, None
    counts = [slot.as_written for slot in slots]
    strings = [member.written for member in group.members]
    total = sum(count or 0 for count in counts)
    if book.picks and all(pick.true for pick in book.picks):
        picks = book.graph.pack(book.picks)
        for place, slot in enumerate(slots, 1):
            slot.rule, slot.inputs = _TALLY, (picks, place)
    elif None in counts or group.partial or total in (len(book.pool) or len(group), book.plan.pairing.pool):
        return
    elif len(book.pool) == len(group) and len(set(strings)) == len(strings):
        pooled = Counter(member.written for member in book.pool)
        for bits, slot in zip(strings, slots, strict=True):
            slot.rule = Rule("actual count", lambda count: count, lambda count: "its copies in the mating pool")
            slot.inputs = (pooled[bits],)
    elif all(each.true is not None for each in group.expected):
        gaps = [count - expected.true for count, expected in zip(counts, group.expected, strict=True)]
        if max(map(abs, gaps)) <= 0.5:  # expected counts rounded, as some books do
            return
        surplus = total - len(group)
        at = gaps.index(max(gaps) if surplus > 0 else min(gaps))
        words = f"what makes the counts add up to {len(group)}, not {total:g} (the slip may be in another of them)"
        slots[at].rule = Rule("actual count", lambda: counts[at] - surplus, lambda: words)
    book.graph.remembering += [
        slot for slot in book.graph.written if slot.cell and slot.cell.table == column.cells[0].table
    ]
    book.graph.forget()
