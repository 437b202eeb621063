"""Mark a filled-in worksheet against its exercise. Its givens are the exercise's, whatever the sheet now says."""

import re
from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from tracer.marking.book import Book, Placed
from tracer.marking.causes import find_causes
from tracer.marking.mark_scheme import MarkScheme
from tracer.marking.marks import Mark, Marks
from tracer.marking.slots import Amount, Slot
from tracer.marking.verdicts import CUT_SHORT, EMPTY, UNREADABLE, cross_if_an_error, record_verdict, wrong_length
from tracer.notation.table import Column
from tracer.sheets.figures import Cell, Figure, Kind
from tracer.sheets.passages import Passage
from tracer.sheets.scanner import is_spreadsheet_error
from tracer.sheets.sheet import Sheet
from tracer.teaching.worksheets import answers
from tracer.teaching.worksheets.boxes import Box, BoxTable, answer_text
from tracer.teaching.worksheets.calculation import Calculation, CopiedFigure, Misshapen
from tracer.teaching.worksheets.filled import Filled
from tracer.teaching.worksheets.finding import FoundRow, FoundTable, find_tables
from tracer.teaching.worksheets.result import CHANGED, TOO_FEW_PLACES, Entry, Result
from tracer.teaching.worksheets.worksheet import Worksheet

_AFTER_MISSHAPEN = "it rests on a string that is no chromosome, so its own working cannot be followed"


class Written(NamedTuple):
    """A box that was asked for, as the file has it."""

    entry: Entry
    slot: Slot
    text: str  # perhaps with the digits that a spreadsheet hides


def mark_worksheet(worksheet: Worksheet, filled: Filled, statement: Sequence[str] = ()) -> Result:
    """`statement` is the problem as it was worded on this sheet, if there is a record of that."""
    found, marker = find_tables(worksheet.tables, filled, worksheet.work.encoding), BoxMarker(worksheet.work)
    marker.mark({table: found[table][0] for table in worksheet.tables if table in found})
    return Result(worksheet, marker.marks, marker.entries, found, list(filled.reworded(statement)))


class BoxMarker:
    def __init__(self, work: Calculation) -> None:
        self.encoding = work.encoding
        self.book = Book(Sheet([], [], set()), MarkScheme(work.plan), {})
        self.book.graph = work.graph
        self.entries: list[Entry] = []
        self.written: list[Written] = []

    @np.errstate(all="ignore")  # a writer's figures need not make sense
    def mark(self, found: dict[BoxTable, FoundTable]) -> None:
        """The tables are in the order in which they are worked."""
        book = self.book
        for table, filled in found.items():
            self._take_table(table, filled)
        for each in self.written:
            self._write(each)
        self._allow_copies()
        book.graph.settle()
        for each in self.written:
            self._judge(each)
        habits = find_causes(book, self._columns())
        for habit in habits:
            habit.settings = []  # the worksheet says which way is meant
        for each in self.written:
            self._explain(each)
        self.marks = Marks(book.sheet, book.marks, book.scheme, [], habits)

    def text_to_read(self, text: str, slot: Slot, column: Column) -> str:
        """On a worksheet, just what the box says."""
        return text

    def places_for(self, written: Written) -> int:
        """The decimal places to which a number is judged."""
        return written.entry.table.places[written.entry.at]

    # The file's cells as figures.

    def _take_table(self, table: BoxTable, found: FoundTable) -> None:
        passages = self.book.sheet.passages
        number, headings = len(passages) // 2 + 1, [column.heading for column in table.columns]
        rows = [list(self._take_row(table, number, at, row)) for at, row in enumerate(found.rows) if row]
        passages.append(Passage([[Cell(table.title, found.line)]], is_title=True, line=found.line, number=number))
        passages.append(Passage(rows, True, headings, title=table.title, line=found.line, number=number))

    def _take_row(self, table: BoxTable, number: int, row: int, found: FoundRow) -> Iterator[Cell]:
        for at, (box, column, text) in enumerate(zip(table.rows[row], table.columns, found.cells, strict=True)):
            cell = Cell(str(text or ""), found.line, heading=column.heading, column=at)
            yield cell
            if text is None or not (box.slot or box.text):
                continue
            kind = Kind.STRING if column.kind == "genes" else Kind.NUMBER
            kind = Kind.BLANK if not text else Kind.ERROR if is_spreadsheet_error(text) else kind
            cell.figures = [figure := Figure(kind, cell, 0, len(text))]
            mark = Mark(figure, number, row + 1, table.rows[row][0].text, column.role, "heading")
            mark.table_title, mark.generation = table.title, table.generation
            mark.chromosome = box.member.genes.true if box.member else None
            self.book.marks[figure] = mark
            self.entries.append(entry := Entry(table, row, at, mark))
            if box.slot:
                self.written.append(Written(entry, box.slot, self.text_to_read(text, box.slot, column)))
            else:
                self._check_given(entry, box, text)

    def _check_given(self, entry: Entry, box: Box, text: str) -> None:
        mark = entry.mark
        mark.verdict = "input"
        if not answers.is_as_given(text, box.text, entry.column, self.encoding):
            mark.verdict, mark.expected, mark.shown, mark.cause = "wrong", box.text, box.text, CHANGED
            mark.figure.kind = Kind.WORD
            if box.member and entry.column.kind == "genes":  # so that all that is worked from it is traced to it
                box.member.genes.write(mark, answers.genes_in(self.encoding, text))

    def _write(self, written: Written) -> None:
        entry, slot, text = written
        places, figure = entry.table.places[entry.at], entry.mark.figure
        answer = (
            answers.answer_in(text, entry.column, slot.true, self.places_for(written), self.encoding) if text else None
        )
        if isinstance(slot.true, float) and not isinstance(answer, int):
            # Someone may write down more places than are asked for, and still go on from the rounded figure.
            rounded = partial(answers.as_precise_as_asked, places)
            slot.restatements += [slot.graph.step(rounded, each) for each in (slot.true, slot)]
        slot.write(entry.mark, answer)
        if isinstance(answer, str) and entry.column.kind == "genes" and entry.box.member:
            figure.genes, self.book.member_of[figure] = answer, entry.box.member

    def _allow_copies(self) -> None:
        """The same genes have the same figures, so a slip in them counts only where it is first made."""
        latest: dict[tuple[str, object], Written] = {}
        for each in self.written:
            member = each.entry.box.member
            role = member and next((role for role, slot in member.slots.items() if slot is each.slot), None)
            if not member or not role or each.slot.written is None:
                continue
            self.book.graph.settle(each.slot.order)
            genes = member.genes.read("written")
            key = role, genes.value if genes.slip else member.genes.true
            if (earlier := latest.get(key)) and (twin := earlier.entry.box.member):
                each.slot.other_ways.append(CopiedFigure(earlier.slot, [twin, member]))
                each.slot.changed()
            latest[key] = each

    # Verdicts.

    def _judge(self, written: Written) -> None:
        (entry, slot, text), mark = written, written.entry.mark
        answer = answer_text(slot.true, entry.table.places[entry.at], self.encoding, entry.column)
        if slot.written is None:
            mark.expected, mark.shown, mark.working = slot.true, answer, slot.working
            mark.cause = EMPTY if answers.is_left_empty(text) else UNREADABLE
            mark.cause = CUT_SHORT if answers.is_cut_short(self.encoding, text) else mark.cause
            cross_if_an_error(mark)
            return
        record_verdict(self.book, slot)
        mark.shown, (verdict, slip) = answer, slot.judge()
        if verdict == "carried" and slip:  # whatever became of that one's own verdict
            mark.verdict, mark.source, mark.cause = verdict, slip, f"follows from the slip at {slip.place}"
        if isinstance(slot.written, Misshapen) and mark.verdict == "wrong":
            mark.cause = self._why_misshapen(slot.written)
        elif mark.verdict == "wrong" and self._rests_on_no_chromosome(slot):
            mark.verdict, mark.cause = "unchecked", _AFTER_MISSHAPEN

    def _rests_on_no_chromosome(self, slot: Slot) -> bool:
        """The rules do not say how to go on from a gene too few, a repeated city or a gene out of its bounds."""
        strings = (way.slip.figure.genes for way in slot.ways() if way.slip)
        return any(genes and not self.encoding.is_chromosome(genes) for genes in strings)

    def _why_misshapen(self, genes: str) -> str:
        if len(self.encoding.split(genes)) == self.encoding.length:
            return f"it is not {self.encoding.requirement}"
        return wrong_length(self.encoding, genes)

    def _columns(self) -> list[Placed]:
        """Each column's figures with their members, among which one way of decoding may explain several slips."""
        columns: dict[tuple[BoxTable, int], list[Written]] = {}
        for each in self.written:
            genes = each.entry.box.member and each.entry.box.member.written
            if genes and self.encoding.is_chromosome(genes) and not isinstance(genes, Misshapen):
                columns.setdefault((each.entry.table, each.entry.at), []).append(each)
        return [
            Placed(own[0].entry.column.role, [each.slot for each in own], [each.entry.box.member for each in own])
            for own in columns.values()
        ]

    def _explain(self, written: Written) -> None:
        mark, slot = written.entry.mark, written.slot
        if mark.verdict != "wrong" or mark.by_convention:
            return
        if _is_rounded_from(slot.written, [slot.true, *(way.value for way in slot.ways())]):
            mark.cause = TOO_FEW_PLACES
        elif mark.cause:  # whole numbers are judged to four places, but are not to be shown so
            mark.cause = re.sub(r"(?<=[0-9])\.0+\b", "", mark.cause)


def _is_rounded_from(answer: object, values: Sequence[object]) -> bool:
    """Whether it is one of them, but to fewer places."""
    if not isinstance(answer, Amount | str) or isinstance(answer, Misshapen):
        return False
    own = [answer.value] if isinstance(answer, Amount) else _floats(answer)
    for due in ([each] if isinstance(each, float) else _floats(each) for each in values):
        if own and len(due) == len(own) and any(_are_rounded(own, due, places) for places in range(9)):
            return any(own)
    return False


def _are_rounded(written: Sequence[float], due: Sequence[float], places: int) -> bool:
    """A half may go either way."""
    half = 0.5 * 10.0**-places * (1 + 1e-9)
    return all(own == round(own, places) and abs(own - each) <= half for own, each in zip(written, due, strict=True))


def _floats(genes: object) -> list[float]:
    try:
        return [float(gene) for gene in genes.split()] if isinstance(genes, str) else []
    except ValueError:
        return []
