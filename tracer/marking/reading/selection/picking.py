"""What every way of picking has in common."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from string import digits

from tracer.marking.book import Book, Pick
from tracer.marking.members import Group, Member
from tracer.marking.reading.cues import SURE
from tracer.marking.reading.evidence import Fit, string_fit
from tracer.marking.reading.listings.copies import NO_DRAW, pair_up
from tracer.marking.reading.quantity_offers import Offer
from tracer.marking.slots import Lookup
from tracer.notation.rules import Rule
from tracer.sheets.figures import Figure, Kind
from tracer.sheets.series import Field

GIVEN = "given"  # what our own tables show in place of a draw
# The evidence of a label or a number that is not the one foretold.
_NEAR_MISS, _WRONG_MEMBER, _NO_MEMBER = -1.0, -3.0, -6.0


@dataclass
class Picking:
    """What could decide the picks of a series."""

    picks: Sequence[Pick | None]  # one for each record
    prior: float
    figures: dict[str, list[Figure]] = field(default_factory=dict)  # that are its draws, by role
    offers: Sequence[Offer] = ()  # for its other columns
    is_in_rows: bool = True  # each draw stands beside its pick, so the picks cannot be listed in another order
    role: str = "parent"


def place_named(book: Book, figure: Figure | None, group: Group) -> int | None:
    if figure and figure.kind is Kind.STRING:
        return group.place_of(book.genes(figure))
    return group.place_of(book.named(figure, group))


def pick_fit(book: Book, figure: Figure | None, pick: Pick | None) -> Fit:
    if not figure or not pick or figure.kind in (Kind.BLANK, Kind.WORD):
        return Fit(0, False)
    if not figure.name:
        found = string_fit(book, figure, [pick.group.members[int(at) - 1].written for at in pick.place.values()])
        is_another_member = not found.fits and pick.group.place_of(book.genes(figure))
        return Fit(max(found.evidence, book.encoding.information - SURE), False) if is_another_member else found
    place = place_named(book, figure, pick.group)
    if place in pick.place.values():
        return Fit(math.log2(len(pick.group)), True)
    if place:
        return Fit(_NEAR_MISS if place in pick.contestants else _WRONG_MEMBER, False)
    families = {name.rstrip(digits) for name in book.names}
    is_like_a_member = figure.kind is Kind.LABEL and figure.name.rstrip(digits) in families
    return Fit(_NEAR_MISS if is_like_a_member else _NO_MEMBER, False)


def in_listed_order(book: Book, target: Field, picks: Sequence[Pick | None]) -> list[Pick | None]:
    """A pool may be listed in another order than it was drawn in."""

    def who(pick: Pick | None, place: int | None) -> str | int | None:
        return (pick.group.members[place - 1].written or place) if pick and place else None

    some = next(filter(None, picks))
    written = [who(some, place_named(book, figure, some.group)) for figure in target.figures]
    order = pair_up(written, [who(pick, pick and pick.place.as_written) for pick in picks])
    return [None if at is None else picks[at] for at in order]


def is_given(target: Field, figure: Figure) -> bool:
    return any(each.text == GIVEN for each in target.record_of(figure))


def undrawn_pick(book: Book, target: Field, figure: Figure, group: Group) -> Pick:
    if is_given(target, figure):
        book.references.add(figure)
    else:
        book.undrawn[figure] = NO_DRAW
    place = place_named(book, figure, group)
    return Pick(book.graph.slot(Rule("member", lambda: place, lambda: "as written")), group)


def write_pick(book: Book, figure: Figure, pick: Pick, role: str, is_string: bool) -> Member:
    group, written, place = pick.group, place_named(book, figure, pick.group), pick.place
    if not is_string:
        place = book.write(figure, "member", place, written or figure.index)
    genes = Lookup(book.graph, place, group.genes, role)
    if is_string:
        genes.mistakes = partial(_as_genes, place.mistakes, group)
    chosen = written or place.as_written
    earlier = group.members[int(chosen) - 1] if chosen and chosen <= len(group) else group.members[0]
    member = book.member_of[figure] = book.mention(figure if is_string else None, role, earlier, genes)
    book.claim(figure, book.marks[figure].role or role, member)
    return member


def _as_genes(mistakes: Callable[[], Iterable[tuple[str, int]]], group: Group) -> Iterator[tuple[str, str | None]]:
    return ((cause, group.members[place - 1].written) for cause, place in mistakes() if place)
