"""Verdicts on a chromosome that rest on its single genes: a flaw, and a slip made in a line of one gene's working."""

from tracer.marking.arithmetic import pass_the_blame
from tracer.marking.book import Book
from tracer.marking.marks import Mark
from tracer.marking.reading.contents import STRING_ROLES
from tracer.problems.scenes import Route, scene_of
from tracer.sheets.figures import Kind


def flaw_of(book: Book, mark: Mark) -> str | None:
    """As a cause."""
    genes = book.genes(mark.figure) if mark.role in STRING_ROLES and mark.figure in book.member_of else None
    if not (flaw := genes and book.encoding.flaw(genes)):
        return None
    if book.encoding.kind != "permutation":
        return flaw
    is_a_city = "repeated" in flaw and isinstance(scene_of(book.problem), Route)
    return f"{'a repeated city' if is_a_city else 'not a permutation'}: {flaw}"


def cross_flawed_inputs(book: Book) -> None:
    """A first chromosome is taken as written, but not if it cannot be one. Alone, it may be some other list."""
    for field in (each for series in book.sheet.series for each in series.fields if each.first.kind is Kind.STRING):
        marks = [book.marks[figure] for figure in field.filled]
        flaws = {mark: flaw for mark in marks if mark.verdict == "input" and (flaw := flaw_of(book, mark))}
        for mark, flaw in flaws.items() if len(flaws) <= len(marks) / 2 else ():
            slot = book.slot_of[mark.figure]
            if slot.rule is None:
                mark.verdict, mark.cause = "wrong", flaw


def doubt_gathered_genes(book: Book) -> None:
    """A chromosome that is only listed may differ from its last mention by genes that were worked singly since."""
    worked: set[float] = set()
    for figure in book.marks:
        slot = book.slot_of.get(figure)
        if figure.kind is Kind.NUMBER and figure.working and not slot:
            worked.add(figure.numbers[0].value)
        is_listed = slot and slot.rule and slot.rule.name == "chromosome" and figure in book.member_of
        if not slot or not is_listed or not isinstance(slot.written, str) or slot.judge().verdict != "wrong":
            continue
        genes = book.encoding.split(slot.written)
        for due in filter(lambda each: isinstance(each, str) and book.encoding.is_readable(each), slot.values()):
            if all(float(genes[at]) in worked for at in book.encoding.differences(slot.written, due)):
                book.doubt(figure, "its genes were worked one by one above, where only the arithmetic was checked")


def carry_worked_genes(book: Book) -> None:
    """A chromosome that only gathers genes which were worked one by one above it repeats their slips."""
    slips: dict[float, Mark] = {}
    for mark in book.marks.values():
        figure, slot = mark.figure, book.slot_of.get(mark.figure)
        if mark.verdict == "wrong" and figure.kind is Kind.NUMBER and figure.working:
            slips[figure.numbers[0].value] = mark
        if mark.verdict != "wrong" or not slot or not slips or not isinstance(slot.written, str):
            continue
        genes = book.encoding.split(slot.written)
        for due in filter(lambda each: isinstance(each, str) and book.encoding.is_readable(each), slot.values()):
            sources = [slips.get(float(genes[at])) for at in book.encoding.differences(slot.written, due)]
            if sources and (source := sources[0]) and all(sources):
                pass_the_blame(book, mark, source)
                mark.verdict, mark.source, mark.cause = "carried", source, f"follows from the slip at {source.place}"
                break
