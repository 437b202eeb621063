"""Lines that work out a cycle or a mapping. Their small numbers would otherwise fit almost anything."""

from collections.abc import Sequence

from tracer.marking import words
from tracer.marking.book import Book
from tracer.notation.figures import listed
from tracer.notation.rules import Rule
from tracer.operators.crossover.cycle import cycles
from tracer.sheets.figures import Cell, Figure, Kind
from tracer.sheets.series import Series


def read_cycles(book: Book, series: Series) -> None:
    if book.encoding.kind != "permutation":
        return
    for line in dict.fromkeys(record[0].cell for record in series.records):
        numbers = [each for each in line.figures if each.kind is Kind.NUMBER and book.is_free(each)]
        if not numbers or any(each.genes for each in line.figures):
            continue
        if words.mentions(words.CYCLE, line.text):
            book.take_as_input(numbers[:1], "label")
            _check_cycle(book, line, numbers[1:])
        elif words.mentions(words.MAPPING, line.text):
            _pass_over(book, numbers)


def _pass_over(book: Book, figures: Sequence[Figure]) -> None:
    for figure in figures:
        book.claim(figure, "ignore").cause = "this working is checked only by the children that it gives"


def _cycles_of_the_last_pair(book: Book) -> list[tuple[list[int], set[str]]]:
    """Each one's positions from 1, and its items."""
    pair = [each.written or "" for each in book.recent[-2:] if book.round.child_at(each) is None]
    if len(pair) < 2 or not all(map(book.encoding.is_chromosome, pair)):
        return []
    own, mate = map(book.encoding.split, pair)
    return [([at + 1 for at in cycle], {own[at] for at in cycle}) for cycle in cycles(own, mate, 0)]


def _check_cycle(book: Book, line: Cell, figures: Sequence[Figure]) -> None:
    """It may list positions or items. Only one that says positions, and has one stranger, gets a cross."""
    numbers, found = [each.whole or 0 for each in figures], _cycles_of_the_last_pair(book)
    is_right = any({*numbers} == {*places} or {*map(str, numbers)} == items for places, items in found)
    places = next((places for places, _ in found if numbers[:1] and numbers[0] in places), [])
    strangers, missing = {*numbers} - {*places}, {*places} - {*numbers}
    is_of_positions = words.mentions(words.POSITION, line.text) and not words.counts_from_zero(book.text)
    if not is_right and not (is_of_positions and len(strangers) == len(missing) == 1):
        _pass_over(book, figures)
        return
    rule = Rule("cycle", lambda due: due, lambda _: f"one of {listed(numbers if is_right else places)}", str)
    for figure, number in zip(figures, numbers, strict=True):
        due = number if is_right or number in places else min(missing)
        book.write(figure, "cycle", book.graph.slot(rule, due), number)
