"""Verdicts on a chromosome that rest on its single genes: a flaw, and a slip made in a line of one gene's working."""

from collections.abc import Iterator

from tracer.marking import words
from tracer.marking.arithmetic import pass_the_blame
from tracer.marking.book import Book
from tracer.marking.marks import Mark
from tracer.marking.reading.field_contents import STRING_ROLES
from tracer.marking.slots import Slot
from tracer.problems.scenes import Route, scene_of
from tracer.sheets.figures import Kind


def flaw_of(book: Book, mark: Mark) -> str | None:
    """Why its genes can be no chromosome, worded as a cause."""
    genes = book.genes(mark.figure) if mark.role in STRING_ROLES and mark.figure in book.member_of else None
    if not (flaw := genes and book.encoding.flaw(genes)):
        return None
    if book.encoding.kind != "permutation":
        return flaw
    is_a_city = "repeated" in flaw and isinstance(scene_of(book.problem), Route)
    return f"{'a repeated city' if is_a_city else 'not a permutation'}: {flaw}"


def cross_flawed_inputs(book: Book) -> None:
    """A first chromosome is taken as written, but not if it cannot be one. Alone, it may be some other list."""
    for field in (each for each in book.sheet.fields if each.first.kind is Kind.STRING):
        marks = [book.marks[figure] for figure in field.filled]
        flaws = {mark: flaw for mark in marks if mark.verdict == "input" and (flaw := flaw_of(book, mark))}
        for mark, flaw in flaws.items() if len(flaws) <= len(marks) / 2 else ():
            slot = book.slot_of[mark.figure]
            if slot.rule is None:
                mark.verdict, mark.cause = "wrong", flaw


def doubt_gathered_genes(book: Book) -> None:
    """A chromosome may differ from what is due by genes that were worked singly, in a step that shows no string."""
    worked, mutated = set[float](), set[float]()
    is_of_mutation = False
    for series in book.sheet.series:
        for text in (*series.titles[::-1], series.records[0][0].cell.text):
            is_of_mutation |= words.mentions(words.MUTATION, text)
            is_of_mutation &= not words.mentions(words.CROSSOVER, text)
        for figure in series.figures:
            slot = book.slot_of.get(figure)
            if figure.kind is Kind.NUMBER and figure.working and not slot:
                worked.add(figure.numbers[0].value)
                mutated |= {figure.numbers[0].value} if is_of_mutation else set()
            elif slot and slot.rule and _differs_only_by(book, slot, {"chromosome": worked, "child": mutated}):
                book.doubt(figure, "its genes were worked one by one above, where only the arithmetic was checked")


def _differs_only_by(book: Book, slot: Slot, genes_by_step: dict[str, set[float]]) -> bool:
    allowed = genes_by_step.get(slot.rule.name if slot.rule else "")
    if not allowed or not isinstance(slot.written, str) or slot.judge().verdict != "wrong":
        return False
    return any(genes and {*genes} <= allowed for genes in _unlike_genes(book, slot))


def _unlike_genes(book: Book, slot: Slot) -> Iterator[list[float]]:
    """For each chromosome that could be due, the written genes that are not its own."""
    encoding = book.encoding
    genes = encoding.split(slot.written)
    for due in slot.values():
        if isinstance(due, str) and encoding.is_readable(due):
            yield [float(genes[at]) for at in encoding.differences(slot.written, due)]


def carry_worked_genes(book: Book) -> None:
    """A chromosome that only gathers genes which were worked one by one above it repeats their slips."""
    slips: dict[float, Mark] = {}
    for mark in book.marks.values():
        figure, slot = mark.figure, book.slot_of.get(mark.figure)
        if mark.verdict == "wrong" and figure.kind is Kind.NUMBER and figure.working:
            slips[figure.numbers[0].value] = mark
        if mark.verdict != "wrong" or not slot or not slips or not isinstance(slot.written, str):
            continue
        for genes in _unlike_genes(book, slot):
            sources = list(map(slips.get, genes))
            if sources and (source := sources[0]) and all(sources):
                pass_the_blame(book, mark, source)
                mark.carry(source)
                break
