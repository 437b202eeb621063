"""Chromosomes that follow from nothing before them."""

from collections.abc import Iterator
from functools import partial

from tracer.marking.book import Book
from tracer.marking.reading.cues import FORCED, LIKELY, LOOSE, SURE, Cues, cues_of
from tracer.marking.reading.evidence import Option
from tracer.marking.reading.listings.copies import stranger
from tracer.marking.reading.member_names import later_strings
from tracer.sheets.series import Field

_STEP_ROLES = ("parent", "child", "elite", "mutated", "replaced")
_JUMP = -3.0  # a whole list from nowhere, in the middle of a sheet
_SMALLEST_LIST = 3  # fewer chromosomes may be a pair, or an example


def new_chromosome_options(book: Book, field: Field, cues: Cues) -> Iterator[Option]:
    """There is always one, so that every field of strings has some reading."""
    own, count = book.round, len(field.present)
    role = cues.forced or (cues.string_role if cues.string_role in _STEP_ROLES else None)
    forced = FORCED - SURE if cues.forced else 0.0
    if count == 1 and cues.string_role == "optimum":
        yield Option(forced + 2 * LIKELY, partial(book.new_member, field.first, "chromosome"))
    elif count == 1 and (cues.summaries or cues.main == "ideal"):
        yield Option(forced - 1, partial(stranger, book, field.first, "chromosome"))
    elif role in (None, "chromosome") and _has_room(book, field):
        is_likely = len(own.members) < 2 or count < _SMALLEST_LIST
        yield Option(forced + LOOSE * min(count, 2) * is_likely, partial(_add_members, book, field))
    elif len(own.members) < min(_SMALLEST_LIST, book.plan.ga.population):
        # A sheet that shows single steps, with no population, brings new chromosomes for each.
        yield Option(forced + LOOSE * bool(role), partial(_bring_in, book, field, role, are_inputs=True))
    else:
        are_inputs = count >= _SMALLEST_LIST and not own.children and role is None
        yield Option(forced + _JUMP, partial(_bring_in, book, field, role, are_inputs))
    yield from _later_children(book, field, cues)


def _has_room(book: Book, field: Field) -> bool:
    """Whether the population is still being listed. Its first table supersedes strings in the lines above."""
    own = book.round
    has_a_table = any(member.figure and member.figure.is_in_table for member in own.members)
    is_its_table = field.series.passage.is_table and not has_a_table and len(own.members) <= len(field.present)
    is_first_cut = bool(field.first.cuts) and not any(each.figure and each.figure.cuts for each in own.members)
    has_moved_on = len(own.members) >= _SMALLEST_LIST and (own.wheel_group is not None or is_first_cut)
    return own.is_open and ((len(own.members) < book.plan.ga.population and not has_moved_on) or is_its_table)


def _later_children(book: Book, field: Field, cues: Cues) -> Iterator[Option]:
    """One table of children against their parents may follow another, with none of the breeding between."""
    own, beside = book.round, {cues_of(book, each).string_role for each in later_strings(field)}

    def commit() -> None:
        book.begin_round([*own.elites, *own.survivors], is_partial=True)
        _bring_in(book, field, "child", are_inputs=False)

    if own.survivors and cues.is_headed and cues.string_role == "child" and "parent" in beside:
        yield Option(book.encoding.information * len(field.filled), commit)


def _add_members(book: Book, field: Field) -> None:
    own, passage = book.round, field.series.passage
    members = [book.new_member(figure, "chromosome") for figure in field.present]
    # A string or two in the statement of the problem are no part of the list that follows.
    is_long = len(members) + passage.is_table >= _SMALLEST_LIST and len(members) >= len(own.members)
    is_the_list = is_long and len(members) + len(own.members) > book.plan.ga.population
    own.members = members if is_the_list else [*own.members, *members]
    if len(members) >= _SMALLEST_LIST and not own.couples:
        own.children = []
    own.is_partial |= passage.is_elided
    own.is_open = len(members) < _SMALLEST_LIST or not passage.is_table
    book.listings.clear()
    book.list_together(own.members, own.is_partial)


def _bring_in(book: Book, field: Field, role: str | None, are_inputs: bool) -> None:
    own, is_partial = book.round, field.series.passage.is_elided
    make = book.new_member if are_inputs else partial(stranger, book)
    members = [make(figure, role or "chromosome") for figure in field.present]
    if role in (None, "chromosome") and len(members) >= min(_SMALLEST_LIST, book.plan.ga.population):
        book.begin_round(members, is_partial)
    elif role == "elite" and not own.elites:
        own.elites = members
    elif role == "parent" and len(members) >= _SMALLEST_LIST and not (own.members or own.pool or own.children):
        own.pool = members
    elif role in ("child", "mutated") and len(members) > 1 and not own.children:
        own.children = members
    book.list_together(members, is_partial)
