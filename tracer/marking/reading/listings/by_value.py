"""Any members of a list, in any order. Then a string only says which one is meant."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from tracer.marking.book import Book
from tracer.marking.members import Member
from tracer.marking.reading.cues import LIKELY, Cues, is_a_childs_parent, is_of_mutation
from tracer.marking.reading.evidence import Option, string_fit
from tracer.marking.reading.listings.copies import NO_DRAW, STRANGER, carry_on, has_support, stranger
from tracer.sheets.figures import Kind
from tracer.sheets.series import Field

# With more than one stranger in this many, the list is likelier to be of other chromosomes than to be miscopied.
_MEMBERS_TO_A_SLIP = 8


class _List(NamedTuple):
    members: Sequence[Member]
    role: str
    prior: float


def by_value_options(book: Book, field: Field, cues: Cues) -> Iterator[Option]:
    written, lists = list(map(book.genes, field.present)), _lists(book, field, cues)
    for members, role, prior in lists if any(written) else ():
        if not members or not cues.allows(role, "chromosome"):
            continue
        known = {member.written: member for member in reversed(members)}
        must_be_among = _must_be_among(book, field, prior, strangers=sum(genes not in known for genes in written))
        sources = [known.get(genes) or (_nearest(book, genes, members) if must_be_among else None) for genes in written]
        price, evidence = math.log2(len(known) + 1) + 0.5, 0.0  # any of them would have fitted
        for figure, source in zip(field.present, sources, strict=True):
            fit = string_fit(book, figure, [source.written if source else None])
            evidence += fit.evidence - price * fit.fits if source else STRANGER
        yield Option(evidence + prior - 0.5, partial(_commit, book, field, cues.forced or role, members, sources))


def _has_a_partner(field: Field) -> bool:
    return sum(each.first.kind is Kind.STRING for each in field.series.fields) > 1


def _lists(book: Book, field: Field, cues: Cues) -> list[_List]:
    own, following, has_a_partner = book.round, book.next_population(), _has_a_partner(field)
    is_mutated = is_of_mutation(field) or cues.section_role == "mutated"
    as_parent, waiting = cues.for_string("parent") - LIKELY * is_mutated, own.unpaired
    as_member = max(as_parent, -LIKELY * is_mutated) - 4 * (bool(waiting) and as_parent > 0)
    old = [
        _List(waiting, "parent", as_parent - 0.5),
        _List(own.members, "parent" if as_parent > 0 or has_a_partner else "chromosome", as_member),
    ]
    as_next_parent = as_parent + 2 * (has_a_partner and len(field.present) > 1) - 0.5
    new = [
        _List(own.children, "child", max(cues.for_string("child"), 2 * (is_mutated and has_a_partner))),
        _List(following.members if following else [], "parent", as_next_parent),
        _List([*own.members, *own.children], "chromosome", 0.0),
    ]
    return old if is_a_childs_parent(book, field) else old + new


def _must_be_among(book: Book, field: Field, prior: float, strangers: int) -> bool:
    """Whether a string that is not in the list is a slip, and not some chromosome that the sheet leaves out."""
    own, count = book.round, len(field.present)
    is_all_listed = bool(own.couples or own.pool) or (len(own.members) > 1 and not own.children)
    is_said = has_support(book, field, prior) and (prior > 1 or _has_a_partner(field) or strangers < count / 2)
    return is_all_listed and is_said and strangers <= max(1, count / _MEMBERS_TO_A_SLIP)


def _nearest(book: Book, genes: str | None, members: Sequence[Member]) -> Member | None:
    """One that a single slip of the pen would turn into these genes."""
    near = (each for each in members if genes and each.written and book.encoding.distance(genes, each.written) == 1)
    return next(near, None)


def _commit(book: Book, field: Field, role: str, among: Sequence[Member], sources: Sequence[Member | None]) -> None:
    own, members = book.round, []
    is_a_pick = role.startswith("parent") and not own.unpaired
    for figure, source in zip(field.present, sources, strict=True):
        if source is None:
            members.append(stranger(book, figure, role))
            continue
        where = "as listed before" if source.written == book.genes(figure) else "the member that is most like it"
        members.append(book.mention(figure, role, source, where))
        is_a_changed_child = source.written != book.genes(figure) and own.child_at(source) is not None
        if is_a_changed_child and book.encoding.kind != "bit" and not figure.is_in_table:
            book.doubt(figure, "it may be a mutant of a child, but its mutation could not be read")
        if is_a_pick:
            book.undrawn[figure] = NO_DRAW
        else:
            book.references.add(figure)
    is_of_the_population = Counter(each.origin for each in among) == Counter(each.origin for each in own.members)
    if is_a_pick and len(members) > 2 and is_of_the_population:
        own.pool += members
        own.is_open = False
    if role == "child":
        carry_on(book, members)
    elif role == "chromosome" and own.children and len(members) == len(own.members):
        own.following = members
    book.list_together(members)
