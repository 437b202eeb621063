"""A list of chromosomes once more: by name, or as the population, the pool or the children."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial

from tracer.marking.book import Book, Round
from tracer.marking.members import Member
from tracer.marking.reading.cues import (
    AGAINST,
    LIKELY,
    LOOSE,
    SURE,
    Cues,
    cues_of,
    is_a_childs_parent,
)
from tracer.marking.reading.evidence import Option, mostly, string_fit
from tracer.marking.reading.listings.by_value import by_value_options
from tracer.marking.reading.listings.copies import carry_on, copy_option, doubt_if_mutated_unseen, write_copies
from tracer.marking.reading.listings.new_chromosomes import new_chromosome_options
from tracer.marking.reading.member_names import name_before, restates
from tracer.sheets.figures import Figure, Kind
from tracer.sheets.series import Field


def listing_options(book: Book, field: Field) -> Iterator[Option]:
    cues = cues_of(book, field)
    for find in (
        new_chromosome_options,
        _repeated,
        _by_name,
        _population_again,
        _pool_again,
        _children_again,
        _pool_after_crossing,
        by_value_options,
    ):
        yield from find(book, field, cues)


def _repeated(book: Book, field: Field, cues: Cues) -> Iterator[Option]:
    def source(figure: Figure) -> Member | None:
        record = field.record_of(figure)
        return book.member_of.get(record[record.index(figure) - 1]) if restates(field, figure) else None

    def commit(members: Sequence[Member | None]) -> None:
        role = book.marks[members[0].figure].role if members[0] and members[0].figure else None
        carry_on(book, write_copies(book, field, role or "chromosome", "as it stands just before", members))

    if all(sources := list(map(source, field.present))):
        yield from copy_option(book, field, sources, 4, commit)


def _by_name(book: Book, field: Field, cues: Cues) -> Iterator[Option]:
    own, names = book.round, [name_before(book, field, figure) for figure in field.present]
    is_picked = any(name in book.slot_of for name in names if name)
    role = cues.string_role if cues.string_role in ("parent", "elite") else "parent" if is_picked else None
    said = max(cues.for_string("child", "parent", "chromosome", "elite"), 0)
    said = AGAINST if cues.string_role == "mutated" else said
    may_be_the_next_population = bool(own.children) and len(names) >= len(own.members)
    among_children = [book.group_of(own.children)] if len(names) < len(own.children) else []
    for group in (None, *among_children):
        sources = [book.named(name, group) for name in names]
        if mostly(sources):
            prior = 6 if is_picked else (2 if group is None else 1) - 4 * may_be_the_next_population
            yield from copy_option(book, field, sources, prior + said, partial(_commit_named, book, field, role))


def _commit_named(book: Book, field: Field, role: str | None, sources: Sequence[Member | None]) -> None:
    are_children = any(book.round.child_at(source) is not None for source in sources)
    role = cues_of(book, field).forced or role or ("child" if are_children else "chromosome")
    members = write_copies(book, field, role, "as it was listed under that name", sources)
    if are_children:
        _list_children(book, field, members)
    elif len({member.origin for member in members}) == len(book.round.members) == len(members):
        _relist_population(book, members)


def _relist_population(book: Book, members: Sequence[Member]) -> None:
    by_origin = {member.origin: member for member in members}
    book.round.members = [by_origin.get(member.origin, member) for member in book.round.members]
    book.list_together(members)


def _population_again(book: Book, field: Field, cues: Cues) -> Iterator[Option]:
    own = book.round

    def commit(sources: Sequence[Member | None]) -> None:
        _relist_population(book, write_copies(book, field, cues.forced or "chromosome", "as listed before", sources))

    surplus = Counter(map(book.genes, field.present)) - Counter(member.written for member in own.members)
    is_a_pool = any(member.written in surplus for member in own.members) and cues.string_role != "chromosome"
    if len(own.members) == len(field.present) > 1 and not is_a_pool:
        said = cues.for_string("chromosome") - 2 * (cues.string_role == "parent")
        yield from copy_option(book, field, own.members, said - 2 * bool(own.children), commit, any_order=True)


def _pool_again(book: Book, field: Field, cues: Cues) -> Iterator[Option]:
    """The next parents that the picks call for. A pool may be listed sorted, and a record may hold a whole pair."""
    own, count = book.round, len(field.present)
    due = _pool_due(own)

    def commit(places: Sequence[int], sources: Sequence[Member | None]) -> None:
        members = write_copies(book, field, cues.forced or "parent", "as in the mating pool", sources)
        own.cited.update(places)
        if count == len(own.pool):
            own.pool = members

    said = cues.for_string("parent") + 1
    has_a_pair = sum(each.first.kind is Kind.STRING for each in field.series.fields) > 2
    # Where the records hold whole pairs, the first parents are every other one.
    is_first = (
        has_a_pair and len(due[::2]) >= count and not any(each.first in book.member_of for each in field.series.fields)
    )
    for places, prior in (
        (due[:count], said - SURE * (is_first and count > 1)),
        (due[::2][:count], said - LOOSE * (not is_first)),
    ):
        if len(places) == count:
            sources = [own.pool[at] for at in places]
            yield from copy_option(book, field, sources, prior, partial(commit, places), count == len(own.pool))


def _pool_due(own: Round) -> list[int]:
    """Places in the pool that are neither crossed nor, unless all are, named since the last crossing."""
    waiting = list(range(own.paired, len(own.pool)))
    if not (left := [at for at in waiting if at not in own.cited]):
        own.cited.clear()
    return left or waiting


def _children_again(book: Book, field: Field, cues: Cues) -> Iterator[Option]:
    own, count = book.round, len(field.present)
    # An odd number of children leaves a spare one.
    children = own.children[:count] if len(own.children) == count + 1 and count % 2 else own.children

    def commit(sources: Sequence[Member | None]) -> None:
        _list_children(book, field, write_copies(book, field, cues.forced or "child", "as it was bred", sources))

    said = max(cues.for_string("child"), cues.for_string("chromosome"), cues.for_string("mutated") - LIKELY)
    if is_a_childs_parent(book, field):
        return
    if len(children) == count:
        yield from copy_option(book, field, children, said, commit, any_order=True)
    elif own.couples and len(own.couples[-1].children) == count:
        yield from copy_option(book, field, own.children[-count:], said - 1, commit)


def _in_their_parents_places(book: Book, figures: Sequence[Figure] = ()) -> list[Member] | None:
    """Where only some of the pool were crossed, each child takes its own parent's place, and the rest go on."""
    own = book.round
    is_a_ring = book.encoding.kind != "bit" and len(own.couples) == len(own.children) > max(2, len(own.pool) / 2)
    if not (0 < len(own.children) < len(own.pool) and (book.plan.pairing.tests or is_a_ring)) or own.shows_mutation:
        return None
    sources = list(own.pool)
    for child in own.children:
        parent = child.parent and child.parent.written
        # A member may stand in the pool twice, and be crossed only once.
        places = [at for at, each in enumerate(sources) if each is own.pool[at] and each.written == parent]
        if not places or not child.written:
            return None
        if figures:
            places.sort(key=lambda at: -string_fit(book, figures[at], [child.written]).evidence)
        sources[places[0]] = child
    return sources


def _go_on_as_children(own: Round, listed: list[Member], sources: Sequence[Member | None]) -> None:
    for member, source, picked in zip(listed, sources, own.pool, strict=True):
        if source is picked:
            member.origin, member.parent = member, picked
    own.children, own.paired = listed, len(own.pool)


def fill_in_the_uncrossed(book: Book) -> None:
    """For a sheet that goes on to mutation without listing the pool again."""
    own = book.round
    if book.encoding.kind != "bit" and (sources := _in_their_parents_places(book)):
        listed = [book.mention(None, "child", each, "as in the pool") if each in own.pool else each for each in sources]
        _go_on_as_children(own, listed, sources)


def _pool_after_crossing(book: Book, field: Field, cues: Cues) -> Iterator[Option]:
    def commit(members: Sequence[Member | None]) -> None:
        listed = write_copies(book, field, cues.forced or "child", "as it was bred, or as in the pool", members)
        _go_on_as_children(book.round, listed, members)
        _list_children(book, field, listed)

    if len(book.round.pool) == len(field.present) and (sources := _in_their_parents_places(book, field.present)):
        yield from copy_option(book, field, sources, max(cues.for_string("child"), 0), commit)


def _list_children(book: Book, field: Field, members: Sequence[Member]) -> None:
    own = book.round
    is_before_a_step = field.has_strings_to_the_right
    for figure in field.present if not is_before_a_step and own.couples else ():
        if figure.kind is not Kind.BLANK:
            doubt_if_mutated_unseen(book, figure)
    carry_on(book, members)
    book.list_together(members)
