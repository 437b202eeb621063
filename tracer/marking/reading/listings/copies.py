"""A chromosome that should be the same as one that stood before."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

from tracer.marking.book import Book, Round
from tracer.marking.members import Member
from tracer.marking.reading.cues import LIKELY
from tracer.marking.reading.evidence import Option, string_fit
from tracer.sheets.figures import Figure, Kind
from tracer.sheets.series import Field

NO_DRAW = "no draw is written that picks it"
UNSEEN_MUTATION = "the sheet shows no mutation, so any gene of it may have been changed by one"
STRANGER = -4.0  # a chromosome that comes from nowhere, among those that do not
_OUT_OF_ORDER = 1.0  # for each member


def pair_up(written: Sequence[Any], earlier: Sequence[Any]) -> list[int | None]:
    """For each written value, the earlier one that it stands for: an equal one, or else one that is left over."""
    matches: list[int | None] = [at if earlier[at : at + 1] == [value] else None for at, value in enumerate(written)]
    free: dict[Any, list[int]] = {}
    for at in sorted(set(range(len(earlier))) - set(matches), reverse=True):
        free.setdefault(earlier[at], []).append(at)
    for at, value in enumerate(written):
        if matches[at] is None and value is not None and free.get(value):
            matches[at] = free[value].pop()
    left = sorted((at for places in free.values() for at in places), reverse=True)
    return [left.pop() if match is None and left else match for match in matches]


def has_support(book: Book, field: Field, said: float) -> bool:
    """Whether anything but its likeness says that a string is a copy. Alone, it may be like one by chance."""
    strings = sum(figure.kind is Kind.STRING for figure in field.series.figures)
    return said > 1 or strings > 1 or book.encoding.information > 2 * LIKELY


def copy_option(
    book: Book,
    field: Field,
    sources: Sequence[Member | None],
    prior: float,
    commit: Callable[[Sequence[Member | None]], object],
    any_order: bool = False,
) -> Iterator[Option]:
    """`sources` has an entry for each of the field's figures."""
    figures = field.present
    orders = [list(sources)]
    if any_order:
        order = pair_up(list(map(book.genes, figures)), [each and each.written for each in sources])
        orders.append([None if at is None else sources[at] for at in order])
    for at, members in enumerate(orders):
        pairs = zip(figures, members, strict=True)
        fits = [string_fit(book, figure, member.genes.values() if member else ()) for figure, member in pairs]
        is_mostly_unlike = len(field.filled) > 2 and sum(fit.fits for fit in fits) < len(field.filled) / 2
        if not is_mostly_unlike and (any(fit.fits for fit in fits) or has_support(book, field, prior)):
            cost = at * _OUT_OF_ORDER * len(figures) - STRANGER * members.count(None)
            yield Option(sum(fit.evidence for fit in fits) + prior - cost, partial(commit, members))


def write_copies(book: Book, field: Field, role: str, where: str, sources: Sequence[Member | None]) -> list[Member]:
    return [
        book.mention(figure, role, source, where) if source else stranger(book, figure, role)
        for figure, source in zip(field.present, sources, strict=True)
    ]


def stranger(book: Book, figure: Figure, role: str) -> Member:
    book.doubt(figure, "nothing on the sheet leads to it")
    return book.new_member(figure, role)


def unseen_mutation(book: Book, own: Round) -> str | None:
    return UNSEEN_MUTATION if book.may_mutate_unseen and not own.shows_mutation else None


def doubt_if_mutated_unseen(book: Book, figure: Figure) -> None:
    """For a copy of a child. Whether its round shows a mutation is known only once the sheet has been read."""
    book.doubts.setdefault(figure, partial(unseen_mutation, book, book.round))


def carry_on(book: Book, members: Sequence[Member]) -> None:
    """Later steps start from a child as it was last written."""
    for member in members:
        if (at := book.round.child_at(member)) is not None:
            book.round.children[at] = member
