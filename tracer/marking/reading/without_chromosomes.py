"""Members that a sheet gives by their values or their fitness alone, and wheels with weights of its own."""

from collections.abc import Sequence

from tracer.marking import words
from tracer.marking.book import Book
from tracer.marking.members import Group, Member
from tracer.marking.quantities import kind_of
from tracer.marking.reading.cues import SURE, cues_of, support
from tracer.marking.reading.dispatch.mistakes import NO_LIMIT
from tracer.marking.reading.evidence import ENOUGH, is_a_leading_counter, mostly
from tracer.marking.reading.numbers import holds_numbers, place_fields, tie_field
from tracer.marking.reading.quantity_offers import Offer, offers_for, wheel_offers
from tracer.marking.reading.subjects import Subject
from tracer.marking.reading.weighing import weigh
from tracer.marking.slots import Slot
from tracer.marking.wheels import Wheel
from tracer.sheets.figures import Kind
from tracer.sheets.series import Field, Series

_OWN_WEIGHTS = "the wheel is sized by these, and no rule is stated that gives them. Add --set ga.weight=FORMULA"
_INPUTS = ("integer", "value", "fitness")


def _free_numbers(book: Book, series: Series) -> list[Field]:
    fields = (each for each in series.fields if book.is_free(each) and holds_numbers(book, each) and each.filled)
    return [each for each in fields if not is_a_leading_counter(each) and all(f.number for f in each.filled)]


def _values(book: Book, field: Field) -> list[Slot]:
    return [
        book.graph.input(figure.numbers[0].value if figure and figure.numbers else None) for figure in field.figures
    ]


def _explained(book: Book, others: Sequence[Field], offers: Sequence[Offer]) -> float:
    """The evidence that other fields would gain."""
    best = (
        max((found.by_values for offer in offers if (found := weigh(book, each, offer, 2 * ENOUGH))), default=0)
        for each in others
    )
    return sum(each for each in best if each > 2 * ENOUGH)


def read_members_without_chromosomes(book: Book, series: Series) -> list[Subject]:
    """With no chromosomes, the earliest quantity that the records have is their input."""
    fields = _free_numbers(book, series)
    if not fields or not _could_be_of_members(book, series, fields):
        return []
    if found := _children_and_parents(book, series, fields):
        return found
    members = [book.new_member(None, "chromosome") for _ in series.records]
    subject = Subject(members, [book.group_of(members, series.passage.is_elided)], has_genes=True)
    if not _take_inputs(book, fields, members, subject):
        return []
    own = book.round
    if not own.members:
        own.members, own.is_open, own.is_partial = members, False, series.passage.is_elided
        labels = series.fields[0].rows.items()
        book.names |= {label.name: members[row] for label, row in labels if label.name and label not in book.slot_of}
    else:
        for figure in (figure for each in fields if each in book.placed for figure in each.filled):
            book.doubt(figure, "it is not that of any chromosome listed before, and none stands beside it")
    book.list_together(members, series.passage.is_elided)
    return [subject]


def _could_be_of_members(book: Book, series: Series, fields: Sequence[Field]) -> bool:
    if series.passage.is_title or any(each in book.placed or each.first in book.member_of for each in series.fields):
        return False
    # A table of distances looks like one of members and their fitness.
    is_a_start = series.passage.is_table and book.encoding.kind == "bit"
    is_doubtful = not book.problem.computable or not (is_a_start or book.round.members)
    if is_doubtful and book.remembered("has strings", lambda: any(each.genes for each in book.marks)):
        return False  # it may be the statement of the problem
    # In a dispatch, lines that are alike are of its units.
    has_columns = len(fields) > 1 and not book.problem.dispatch
    is_a_list_of_members = len(series) > 2 and (has_columns or cues_of(book, fields[0]).main == "fitness")
    return series.passage.is_table or is_a_list_of_members


def _take_inputs(book: Book, fields: Sequence[Field], members: Sequence[Member], subject: Subject) -> bool:
    """By their headings, or else the first field if it explains another."""
    series = fields[0].series
    roles = [role for role in book.scheme.member_roles if kind_of(role) in _INPUTS]

    def offer(role: str) -> Offer:
        return Offer(role, [member.slot(role) for member in members].__getitem__, subject)

    has_rows_of_members = (len(series) > 1 or series.passage.headings) and not _opens_with_a_generation(book, series)
    for role in roles if has_rows_of_members and (len(fields) > 1 or not book.round.members) else ():
        said = [each for each in fields if book.is_free(each) and support(book, cues_of(book, each), role) >= SURE]
        if said and members[0].slot(role).true is None:
            tie_field(book, said[0], offer(role), "heading")
    if any(each in book.placed for each in fields) or _take_outputs(book, fields, members, subject):
        return True
    first = next((role for role in roles[-2:] if len(series) > 1 and _explains(book, role, fields)), None)
    if first:
        tie_field(book, fields[0], offer(first))
    return bool(first)


def _opens_with_a_generation(book: Book, series: Series) -> bool:
    return cues_of(book, series.fields[0]).has("generation")


def _explains(book: Book, role: str, fields: Sequence[Field]) -> bool:
    """Try the first field as the input of some scratch members, and see whether any other follows from it."""
    members = [Member(book.graph, book.scheme.steps, None) for _ in fields[0].figures]
    for member, slot in zip(members, _values(book, fields[0]), strict=True):
        member.slots[role] = slot
    group = Group(book.graph, members, book.problem.sign, {})
    offers = [
        offer
        for offer in offers_for(book, [Subject(members, [group])])
        if offer.role != role and not offer.role.startswith("running")
    ]
    return _explained(book, fields[1:], offers) > 0 and cues_of(book, fields[0]).main in (None, kind_of(role))


def _children_and_parents(book: Book, series: Series, fields: Sequence[Field]) -> list[Subject]:
    """A child's fitness set against its parent's."""
    said = {cues_of(book, each).string_role: each for each in fields if cues_of(book, each).main == "fitness"}
    subjects = []
    for role in ("child", "parent") if {"child", "parent"} <= said.keys() else ():
        members = [book.new_member(None, role) for _ in series.records]
        subjects.append(Subject(members, [], has_genes=True))
        tie_field(
            book,
            said[role],
            Offer("fitness", [member.fitness for member in members].__getitem__, subjects[-1]),
            "heading",
        )
        book.survival_in[series].first_parent = members[0]
    return subjects


def _take_outputs(book: Book, fields: Sequence[Field], members: Sequence[Member], subject: Subject) -> bool:
    """A dispatch to a record, with no lambda: any outputs will do that keep to their limits."""
    numbered = {words.unit_number(each.heading): each for each in fields}
    roles = [role for role in book.scheme.steps if kind_of(role) == "output"]
    if not roles or not all(at in numbered for at in range(1, len(roles) + 1)):
        return False
    for at, role in enumerate(roles, 1):
        for member, raw in zip(members, _values(book, numbered[at]), strict=True):
            member.slot(role).inputs = (raw,)
            member.slot(role).mistakes = [(NO_LIMIT, raw.given)].copy
            member.slot(role).changed()
        tie_field(
            book, numbered[at], Offer(role, [member.slot(role) for member in members].__getitem__, subject), "heading"
        )
        book.references.update(numbered[at].filled)
    return True


def read_own_weights(book: Book, series: Series, subjects: Sequence[Subject]) -> None:
    """Shares may follow from a column that nothing else explains. That is then unchecked, and they are not wrong."""
    fields = _free_numbers(book, series)
    whole = [
        (each, group)
        for each in subjects
        for group in each.groups[:1]
        if len(group) == len(series) > 1 and all(each.members)
    ]
    for subject, group in whole[:1] if len(fields) > 1 else ():
        group = book.group_of([member for member in subject.members if member])
        for at, field in enumerate(fields[:-1]):
            are_numbers = mostly([figure.kind is Kind.NUMBER for figure in field.filled])
            if not are_numbers or cues_of(book, field).main in ("share", "cumulative"):
                continue
            wheel, usual = Wheel(group, _values(book, field)), list(book.wheels_of(group))
            group.wheels.append(wheel)
            offers = [
                offer
                for offer in wheel_offers(book, subject, group, 0)
                if offer.may_be_trusted and offer.role != wheel.name
            ]
            if _explained(book, fields[at + 1 :], offers):
                place_fields(book, fields[at + 1 :], offers.copy, trust_words=False)
                _take_weights(book, field, subject, group)
                return
            group.wheels = usual


def _take_weights(book: Book, field: Field, subject: Subject, group: Group) -> None:
    """Where no fitness is given or written, that is what they are."""
    if not book.problem.computable and all(each.written is None for each in group.fitness):
        tie_field(book, field, Offer("fitness", group.fitness.__getitem__, subject))
        return
    for figure in field.filled:
        book.marks[figure].cause = _OWN_WEIGHTS
        book.doubt(figure, _OWN_WEIGHTS)
