"""Notes under a table that work its rows one by one, as `show` prints them. They add no step to the run."""

from collections.abc import Sequence
from functools import cached_property

from tracer.marking import words
from tracer.marking.arithmetic import inputs_of, is_one_of
from tracer.marking.book import Book
from tracer.marking.members import Member
from tracer.marking.quantities import kind_of
from tracer.marking.reading.cues import figure_cues
from tracer.marking.reading.dispatch.labels import LAMBDA, label_of, name_in_its_line
from tracer.marking.reading.evidence import amount_of, number_fit
from tracer.marking.slots import Slot
from tracer.sheets.figures import Figure, Kind
from tracer.sheets.passages import Passage
from tracer.sheets.series import Series

QUOTED = "quoted"


class NotedRow:
    """What a table's row holds, once it has been read."""

    def __init__(self, book: Book, table: Passage, label: str) -> None:
        self.book = book
        at = next((at for at, row in enumerate(table.rows) if row[0].text == label), len(table.rows))
        self.figures = [figure for row in table.rows[at : at + 1] for cell in row for figure in cell.figures]
        self.next_row = [figure for row in table.rows[at + 1 : at + 2] for cell in row for figure in cell.figures]
        self.largest_count = max(len(table.rows), book.plan.ga.population, book.encoding.length)

    @cached_property
    def member(self) -> Member | None:
        return next(
            (self.book.member_of[each] for each in self.figures if each.genes and each in self.book.member_of), None
        )

    @cached_property
    def slots(self) -> list[tuple[str, Slot]]:
        """With their roles: those of its own figures, and then the steps that it leaves out."""
        book = self.book
        own = [(book.marks[each].role or "", book.slot_of[each]) for each in self.figures if each in book.slot_of]
        # Where a gene is its own value, a line like x = … works a gene of the row's child.
        steps = (role for role in book.scheme.steps if book.encoding.kind == "bit" or kind_of(role) != "value")
        return own + [(role, self.member.slot(role)) for role in steps if self.member]

    @cached_property
    def values(self) -> list[object]:
        """All that a note on it may quote. A pair's second row has no note of its own."""
        figures = (*self.figures, *self.next_row)
        found: list[object] = [number.value for figure in figures for number in figure.numbers]
        found += [each for figure in figures for each in (figure.genes, figure.index)]
        for _, slot in self.slots:
            for values in (slot.values(), *(each for _, each in inputs_of(slot))):
                found += [part for value in values for part in (value if isinstance(value, tuple) else [value])]
        return found


def read_row_notes(book: Book) -> None:
    """Once the tables have been read."""
    table, rows = None, dict[Passage, NotedRow]()
    for series in book.sheet.series:
        passage = series.passage
        table = passage if passage.is_table else table
        if table and passage.note_on:
            if passage not in rows:
                rows[passage] = NotedRow(book, table, passage.note_on)
            _read_line(book, series, rows[passage])


def _read_line(book: Book, series: Series, row: NotedRow) -> None:
    """The result of a line of working is checked against the row. Any other figure can only quote it."""
    (record,) = series.records
    for figure in record:
        if figure.working and (found := _quantity(book, figure, series, row.slots)):
            role, slot = found
            book.write(figure, role, slot.original or slot, amount_of(figure, slot.true), row.member)
    book.late_claims.append(lambda: _take_quotations(book, record, row))


def _quantity(book: Book, figure: Figure, series: Series, slots: Sequence[tuple[str, Slot]]) -> tuple[str, Slot] | None:
    """The one that its words name, or else the one that its value or its working gives."""
    said = figure_cues(book, figure, series, 0).main
    if book.problem.dispatch:  # the nearest words may be those of its formula, as in error = demand + loss − total
        name = name_in_its_line(figure) or ""
        is_named_so = said in words.roles(name) and label_of(name, ()).kind in (said, None)
        said = said if is_named_so and said != LAMBDA else None  # a lambda that is worked out is the next row's
    numbers = [(role, slot) for role, slot in slots if isinstance(slot.true, int | float) and slot.rule]
    fitting = [each for each in numbers if number_fit(book, figure, amount_of(figure, None), each[1]).evidence > 0]
    named = [each for each in (*fitting, *numbers) if each[0] == said]
    exact = [each for each in fitting if is_one_of(figure, each[1].values())]
    return next(iter([each for each in named if each in exact] or exact or named), None)


def _take_quotations(book: Book, record: Sequence[Figure], row: NotedRow) -> None:
    for figure in filter(book.is_free, record):
        is_a_count = figure.whole is not None and figure.whole <= row.largest_count
        is_text = figure.kind is Kind.STRING or figure.text.isdigit()
        if is_a_count or (is_text and (figure.genes or figure.text) in row.values) or is_one_of(figure, row.values):
            book.take_as_input([figure], QUOTED)
