"""The names that a sheet gives its chromosomes."""

from tracer.marking.book import Book
from tracer.sheets.figures import Figure, Kind
from tracer.sheets.series import Field


def restates(field: Field, figure: Figure) -> bool:
    """Whether a string is the one just before it once more, as in 1010|11 = 101011."""
    record = field.record_of(figure)
    before = record[: record.index(figure)][-1:]
    return bool(before) and before[0].kind is Kind.STRING and figure.before.strip(" ()[]") in ("=", "≡")


def later_strings(field: Field) -> list[Field]:
    """The fields to its right that hold other strings."""
    return [each for each in field.to_the_right if each.first.kind is Kind.STRING and not restates(each, each.first)]


def names_before(book: Book, field: Field, figure: Figure) -> list[Figure]:
    """The labels and numbers since the string before, that could name this one. The nearest comes first."""
    record, found = field.record_of(figure), []
    for each in reversed(record[: record.index(figure)]):
        if each.kind is Kind.STRING:
            break
        is_row_number = each is record[0] and each.is_in_table
        is_picked = book.marks[each].role in ("member", "replaced-member")
        if each.name and (each.is_name or is_row_number or is_picked):
            found.append(each)
    return found


def name_before(book: Book, field: Field, figure: Figure) -> Figure | None:
    names = names_before(book, field, figure)
    return next((name for name in names if name in book.slot_of), names[0] if names else None)


def learn_names(book: Book, field: Field) -> None:
    for figure in field.present:
        member, record = book.member_of.get(figure), field.record_of(figure)
        if not member:
            continue
        role = book.marks[figure].role or ""
        names = names_before(book, field, figure)
        after = record[record.index(figure) + 1 :][:1]
        if after and after[0].kind is Kind.LABEL and after[0].before.strip() == "(" and after[0].name not in book.names:
            names = after
        if not names and record[-1].kind is Kind.LABEL and record[-1].before.strip() in ("#", "//"):
            names = record[-1:]  # in a comment at the end of a line of code
        for name in names[: 3 if figure.is_in_table else 1]:
            if name.index == 0 and book.round.members[:1] == [member]:
                book.round.first_number = 0
            if name in book.slot_of or name.name.isdigit():
                continue
            known = book.names.get(name.name)
            if role.startswith("parent") and (known is None or name.name in book.passing_names):
                book.passing_names.add(name.name)
            elif role.startswith("parent") and known and known.written != member.written:
                continue  # p1 of this pair is not member P1
            at = book.round.child_at(member)
            latest = member if at is None else book.round.children[at]
            book.names[name.name] = latest if latest.figure else member
