"""Which members a series speaks of."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from tracer.marking.book import Book
from tracer.marking.members import Group, Member
from tracer.marking.reading.evidence import mostly
from tracer.marking.reading.generations import is_by_generation
from tracer.sheets.figures import Figure, Kind
from tracer.sheets.series import Field, Series

_LISTINGS_TRIED = 2


@dataclass(eq=False)
class Subject:
    members: Sequence[Member | None]  # one for each record
    groups: list[Group]  # that they could be counted among
    prior: float = 0
    anchor: Field | None = None  # that names them
    has_genes: bool = False  # they stand in the very records, so a figure there is surely about one of them


def current_groups(book: Book) -> list[Group]:
    """The likeliest first."""
    own = book.round
    lists = (own.following, own.survivors, own.children, own.members, own.pool)
    found = [*book.listings[: -_LISTINGS_TRIED - 1 : -1], own.wheel_group]
    found += [book.group_of(members, own.is_partial and members is own.members) for members in lists if members]
    return list(dict.fromkeys(filter(None, found)))


def _among(book: Book, members: Sequence[Member | None], series: Series, known: Sequence[Group]) -> list[Group]:
    present = [member for member in members if member]
    own = [book.group_of(present, series.passage.is_elided)] if len(present) == len(members) > 1 else []
    wider = [group for group in known if all(group.own_place(member) for member in present)]
    is_all_of_one = len(present) == len(book.round.members) or any(len(group) <= len(present) for group in wider)
    if book.round.wheel_group in wider:
        wider.insert(0, book.round.wheel_group)
    return list(dict.fromkeys([*own, *wider[:1]] if is_all_of_one else [*wider[:1], *own]))


def subjects_of(book: Book, series: Series) -> list[Subject]:
    known = current_groups(book)
    found: dict[tuple[int, ...], Subject] = {}
    for members, prior, anchor in sorted(_candidates(book, series, known), key=lambda each: -each[1]):
        key = (*(id(member and member.slots) for member in members), id(anchor) if prior == 0 else 0)
        if any(members) and key not in found:
            has_genes = bool(anchor and prior == 0)
            found[key] = Subject(members, _among(book, members, series, known), prior, anchor, has_genes)
    return list(found.values())


def _candidates(
    book: Book, series: Series, known: Sequence[Group]
) -> Iterator[tuple[Sequence[Member | None], float, Field | None]]:
    has_strings = False
    for field in series.fields:
        members = book.members_in(field)
        if any(members):
            is_string = field.first.kind is not Kind.LABEL and not field.first.name
            has_strings |= is_string or field.first.kind is Kind.BLANK
            yield members, 0 if is_string else -0.1, field
        elif mostly([book.named(figure) for figure in field.filled]):
            yield list(map(book.named, field.figures)), -0.1, field
    if has_strings or is_by_generation(series):
        return
    for field in series.fields:
        if mostly([_could_index(figure, field) for figure in field.filled]):
            for at, group in enumerate(known):
                yield (
                    [book.named(figure, group) or _at_index(figure, group) for figure in field.figures],
                    -0.5 - 0.2 * at,
                    field,
                )
    for at, group in enumerate(known):
        if len(group) == len(series):
            yield group.members, -1 - 0.2 * at, None
    if len(series) == 1 and book.recent:
        yield [book.recent[-1]], -1, None


def _could_index(figure: Figure, field: Field) -> bool:
    is_first = field is field.series.fields[0]
    return figure.index is not None and (figure.is_name or is_first or figure.before.endswith(("(", "[")))


def _at_index(figure: Figure | None, group: Group) -> Member | None:
    index = figure.index if figure else None
    return group.members[index - 1] if index and index <= len(group) else None
