"""Chromosomes that are listed: for the first time, or again as they stood before."""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

from tracer.marking.book import Book, Round
from tracer.marking.members import Member
from tracer.marking.reading.cues import FORCED, LIKELY, LOOSE, SURE, Cues, cues_of, is_a_childs_parent, is_of_mutation
from tracer.marking.reading.evidence import Option, mostly, string_fit
from tracer.marking.reading.naming import later_strings, name_before, restates
from tracer.marking.slots import copy_rule
from tracer.sheets.figures import Figure, Kind
from tracer.sheets.passages import Passage
from tracer.sheets.series import Field

NO_DRAW = "no draw is written that picks it"
UNSEEN_MUTATION = "the sheet shows no mutation, so any bit of it may have been changed by one"
_STEP_ROLES = ("parent", "child", "elite", "mutated", "replaced")
_STRANGER = -4.0  # a chromosome that comes from nowhere, among those that do not
_JUMP = -3.0  # a whole list from nowhere, in the middle of a sheet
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
    strings = sum(figure.kind is Kind.STRING for record in field.series.records for figure in record)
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
        is_mostly_unlike = len(field.filled) > 2 and sum(fit.fits for fit in fits) <= len(field.filled) / 2 - 0.5
        if not is_mostly_unlike and (any(fit.fits for fit in fits) or has_support(book, field, prior)):
            cost = at * _OUT_OF_ORDER * len(figures) - _STRANGER * members.count(None)
            yield Option(sum(fit.evidence for fit in fits) + prior - cost, partial(commit, members))


def write_copies(book: Book, field: Field, role: str, where: str, sources: Sequence[Member | None]) -> list[Member]:
    return [
        book.mention(figure, role, source, where) if source else stranger(book, figure, role)
        for figure, source in zip(field.present, sources, strict=True)
    ]


def stranger(book: Book, figure: Figure, role: str) -> Member:
    book.doubts[figure] = lambda: "nothing on the sheet leads to it"
    return book.new_member(figure, role)


def unseen_mutation(book: Book, own: Round) -> str | None:
    return UNSEEN_MUTATION if book.may_mutate_unseen and not own.shows_mutation else None


def listing_options(book: Book, field: Field) -> Iterator[Option]:
    cues = cues_of(book, field)
    yield _fresh(book, field, cues)
    yield from _later_children(book, field, cues)
    for find in (_repeated, _by_name, _population_again, _pool_again, _children_again, _by_value):
        yield from find(book, field, cues)


def _role(cues: Cues, usual: str) -> str:
    return cues.forced or usual


def _fresh(book: Book, field: Field, cues: Cues) -> Option:
    """Chromosomes that follow from nothing before them."""
    own, count = book.round, len(field.present)
    role = cues.forced or (cues.string_role if cues.string_role in _STEP_ROLES else None)
    is_an_aside = count == 1 and (cues.string_role == "optimum" or bool(cues.summaries) or cues.main == "ideal")
    forced = FORCED - SURE if cues.forced else 0
    if is_an_aside:
        make = partial(book.new_member if cues.string_role == "optimum" else partial(stranger, book), field.first)
        return Option(forced + (2 * LIKELY if cues.string_role == "optimum" else -1), partial(make, "chromosome"))
    if (
        own.is_open
        and role in (None, "chromosome")
        and (
            len(own.members) < book.plan.ga.population
            or (
                len(own.members) <= count
                and field.series.passage.is_table
                and not any(
                    each.is_table
                    for each in book.sheet.passages[: book.sheet.passages.index(field.series.passage)]
                    if _lists(book, each)
                )
            )
        )
    ):
        return Option(
            forced + (3.0 * min(count, 2) if len(own.members) < 2 or count < 3 else 0),
            partial(_add_members, book, field),
        )
    # A sheet that shows single steps, with no population, brings new chromosomes for each.
    are_inputs = len(own.members) < min(3, book.plan.ga.population) or (count > 2 and not own.children and role is None)
    prior = LOOSE * bool(role) if len(own.members) < min(3, book.plan.ga.population) else _JUMP
    return Option(forced + prior, partial(_bring_in, book, field, role, are_inputs))


def _later_children(book: Book, field: Field, cues: Cues) -> Iterator[Option]:
    """One table of children against their parents may follow another, with none of the breeding between."""
    own, beside = book.round, {cues_of(book, each).string_role for each in later_strings(field)}

    def commit() -> None:
        book.begin_round([*own.elites, *own.survivors], is_partial=True)
        _bring_in(book, field, "child", are_inputs=False)

    if own.survivors and cues.is_headed and cues.string_role == "child" and "parent" in beside:
        yield Option(book.encoding.information * len(field.filled), commit)


def _lists(book: Book, passage: Passage) -> bool:
    cells = {member.figure.cell for member in book.round.members if member.figure}
    return any(cell in cells for row in passage.rows for cell in row)


def _add_members(book: Book, field: Field) -> None:
    own, passage = book.round, field.series.passage
    members = [book.new_member(figure, "chromosome") for figure in field.present]
    # A string or two in the statement of the problem are no part of the list that follows.
    is_the_list = (
        len(members) >= len(own.members)
        and passage.is_table + len(members) > 2
        and len(members) + len(own.members) > book.plan.ga.population
    )
    own.members = members if is_the_list else [*own.members, *members]
    if len(members) > 2 and not own.couples:
        own.children = []
    own.is_partial |= passage.is_elided
    own.is_open = len(members) < 3 or not passage.is_table
    book.listings.clear()
    book.list_together(own.members, own.is_partial)


def _bring_in(book: Book, field: Field, role: str | None, are_inputs: bool) -> None:
    own, is_partial = book.round, field.series.passage.is_elided
    make = book.new_member if are_inputs else partial(stranger, book)
    members = [make(figure, role or "chromosome") for figure in field.present]
    if role in (None, "chromosome") and len(members) >= min(3, book.plan.ga.population):
        book.begin_round(members, is_partial)
    elif role == "elite" and not own.elites:
        own.elites = members
    elif role == "parent" and len(members) > 2 and not (own.members or own.pool or own.children):
        own.pool = members
    elif role in ("child", "mutated") and len(members) > 1 and not own.children:
        own.children = members
    book.list_together(members, is_partial)


def _repeated(book: Book, field: Field, cues: Cues) -> Iterator[Option]:
    records = (field.series.records[field.rows[figure]] for figure in field.present)
    sources = [
        book.member_of.get(record[record.index(figure) - 1]) if restates(field, figure) else None
        for figure, record in zip(field.present, records, strict=True)
    ]
    if all(sources):

        def commit(members: Sequence[Member | None]) -> None:
            role = book.marks[members[0].figure].role if members[0] and members[0].figure else None
            _carry_on(book, write_copies(book, field, role or "chromosome", "as it stands just before", members))

        yield from copy_option(book, field, sources, 4, commit)


def _carry_on(book: Book, members: Sequence[Member]) -> None:
    """Later steps start from a child as it was last written."""
    for member in members:
        if (at := book.round.child_at(member)) is not None:
            book.round.children[at] = member


def _by_name(book: Book, field: Field, cues: Cues) -> Iterator[Option]:
    names = [name_before(book, field, figure) for figure in field.present]
    own = book.round
    lists = [book.group_of(own.children)] if own.children and len(names) < len(own.children) else []
    for group in (None, *lists):
        sources = [book.named(name, group) for name in names]
        if mostly(sources):
            is_picked = any(name in book.slot_of for name in names if name)
            prior = 6 if is_picked else 2 if group is None else 1
            prior -= 4 * (
                bool(own.children) and len(names) >= len(own.members) and not is_picked
            )  # likelier the next population
            role = cues.string_role if cues.string_role in ("parent", "elite") else "parent" if is_picked else None
            prior += (
                max(cues.for_string("child", "parent", "chromosome", "elite"), 0)
                if cues.string_role != "mutated"
                else -3
            )
            yield from copy_option(book, field, sources, prior, partial(_commit_named, book, field, role))


def _commit_named(book: Book, field: Field, role: str | None, sources: Sequence[Member | None]) -> None:
    are_children = any(book.round.child_at(source) is not None for source in sources)
    role = _role(cues_of(book, field), role or ("child" if are_children else "chromosome"))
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
        _relist_population(book, write_copies(book, field, _role(cues, "chromosome"), "as listed before", sources))

    if len(own.members) == len(field.present) > 1:
        said = cues.for_string("chromosome") - 2 * (cues.string_role == "parent")
        yield from copy_option(book, field, own.members, said - 2 * bool(own.children), commit, any_order=True)


def _pool_again(book: Book, field: Field, cues: Cues) -> Iterator[Option]:
    """The next parents that the picks call for. A pool may be listed sorted, and a record may hold a whole pair."""
    own, count = book.round, len(field.present)
    due = pool_due(own, Kind.STRING)

    def commit(places: Sequence[int], sources: Sequence[Member | None]) -> None:
        members = write_copies(book, field, _role(cues, "parent"), "as in the mating pool", sources)
        own.cited.setdefault(Kind.STRING, set()).update(places)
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


def pool_due(own: Round, kind: Kind) -> list[int]:
    """Places in the pool that are neither crossed nor, unless all are, named since the last crossing."""
    waiting = list(range(own.paired, len(own.pool)))
    if not (left := [at for at in waiting if at not in own.cited.get(kind, ())]):
        own.cited.pop(kind, None)
    return left or waiting


def _children_again(book: Book, field: Field, cues: Cues) -> Iterator[Option]:
    own, count = book.round, len(field.present)
    # An odd number of children leaves a spare one.
    children = own.children[:count] if len(own.children) == count + 1 and count % 2 else own.children

    def commit(sources: Sequence[Member | None]) -> None:
        _list_children(book, field, write_copies(book, field, _role(cues, "child"), "as it was bred", sources))

    said = max(cues.for_string("child"), cues.for_string("chromosome"), cues.for_string("mutated") - LIKELY)
    if is_a_childs_parent(book, field):
        return
    if len(children) == count:
        yield from copy_option(book, field, children, said, commit, any_order=True)
    elif own.couples and len(own.couples[-1].children) == count:
        yield from copy_option(book, field, own.children[-count:], said - 1, commit)


def _list_children(book: Book, field: Field, members: Sequence[Member]) -> None:
    own = book.round
    is_before_a_step = any(each.first.kind is Kind.STRING for each in field.to_the_right)
    for figure in field.present if not is_before_a_step and own.couples else ():
        if figure.kind is not Kind.BLANK:
            book.doubts.setdefault(figure, partial(unseen_mutation, book, own))
    _carry_on(book, members)
    book.list_together(members)


def _by_value(book: Book, field: Field, cues: Cues) -> Iterator[Option]:
    """Any members of a list, in any order. Then a string only says which one is meant."""
    own, following = book.round, book.next_population()
    written = list(map(book.genes, field.present))
    is_mutated = is_of_mutation(field) or cues.section_role == "mutated"
    as_parent = cues.for_string("parent") - LIKELY * is_mutated
    has_partner = sum(each.first.kind is Kind.STRING for each in field.series.fields) > 1
    # Only then must a chromosome be one of those that the sheet has listed.
    is_complete = bool(own.couples or own.pool) or (len(own.members) > 1 and not own.children)
    lists = [
        (own.pool[own.paired :], "parent", as_parent - 0.5),
        (
            own.members,
            "parent" if as_parent > 0 or has_partner else "chromosome",
            max(as_parent, -LIKELY * is_mutated) - 4 * bool(own.pool[own.paired :]) * (as_parent > 0),
        ),
        (own.children, "child", max(cues.for_string("child"), 2 * is_mutated * has_partner)),
        (following.members if following else [], "parent", as_parent + 2 * has_partner * (len(written) > 1) - 0.5),
        ([*own.members, *own.children], "chromosome", 0.0),
    ]
    for members, role, prior in lists[:2] if is_a_childs_parent(book, field) else lists:
        if not members or not any(written) or not cues.allows(role, "chromosome"):
            continue
        known = {member.written: member for member in reversed(members)}
        price = math.log2(len(known) + 1) + 0.5
        strangers = sum(genes not in known for genes in written)
        is_said = prior > 1 or has_partner or strangers < len(written) / 2
        is_sure = has_support(book, field, prior) and is_said and strangers <= max(1, len(written) / 8) and is_complete
        nearest = [known.get(genes) or (_nearest(book, genes, members) if is_sure else None) for genes in written]
        fits = [
            string_fit(book, figure, [member and member.written])
            for figure, member in zip(field.present, nearest, strict=True)
        ]
        evidence = sum(
            fit.evidence - price * fit.fits if member else _STRANGER for fit, member in zip(fits, nearest, strict=True)
        )
        yield Option(
            evidence + prior - 0.5, partial(_commit_by_value, book, field, _role(cues, role), members, nearest)
        )


def _nearest(book: Book, genes: str | None, members: Sequence[Member]) -> Member | None:
    """One that a single slip of the pen would turn into these genes."""
    near = (each for each in members if genes and each.written and book.encoding.distance(genes, each.written) == 1)
    return next(near, None)


def _commit_by_value(
    book: Book, field: Field, role: str, among: Sequence[Member], sources: Sequence[Member | None]
) -> None:
    own, population = book.round, book.population
    is_a_pick = role.startswith("parent") and not own.pool[own.paired :]
    members = []
    for figure, source in zip(field.present, sources, strict=True):
        if source is None:
            members.append(stranger(book, figure, role))
            continue
        words = "as listed before" if source.written == book.genes(figure) else "the member that is most like it"
        members.append(
            book.mention(figure, role, source, book.graph.slot(copy_rule("chromosome", words), source.genes))
        )
        if is_a_pick:
            book.undrawn[figure] = NO_DRAW
        else:
            book.references.add(figure)
    if (
        is_a_pick
        and len(members) > 2
        and population
        and Counter(m.origin for m in among) == Counter(m.origin for m in own.members)
    ):
        own.pool += members
        own.is_open = False
    if role == "child":
        _carry_on(book, members)
    elif role == "chromosome" and own.children and len(members) == len(own.members):
        own.following = members
    book.list_together(members)
