"""A sheet cut into trials, each with its lambda and the figures that are worked from it."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from tracer.marking import words
from tracer.marking.book import Book
from tracer.marking.reading.dispatch.labels import (
    COUNTER,
    LAMBDA,
    OUTPUT,
    Label,
    is_a_trials_number,
    label_of,
    name_in_its_line,
    words_before,
)
from tracer.problems.dispatch.system import System
from tracer.sheets.figures import Cell, Figure, Kind
from tracer.sheets.passages import Passage, Row

_WORKED = (OUTPUT, "total", "error", "delivered")  # with a lambda, any of these makes a trial
_OF_A_GA = r"fitnes|aptitud|chromos|cromos|individ|\bstring|\bmember"
_LARGEST = 1e50  # the square of a larger figure could overflow
_OF_OUTPUTS = r"dispatch|generat|output"
_NEXT = r"new|next|neu|nuev|nouv|nov[oa]|updated|k ?\+ ?1"


class Entry(NamedTuple):
    figure: Figure
    label: Label
    group: Hashable  # figures that hold the same quantity, trial after trial
    is_said: bool = True  # its label is surely its own: a heading, or the left side of its equation

    @property
    def output_of(self) -> int | None:
        """The unit, from 0, whose output it is said to be."""
        return self.label.unit if self.label.kind == OUTPUT and self.is_said else None


@dataclass(eq=False)
class Trial:
    lam: Entry | None
    entries: list[Entry] = field(default_factory=list)
    is_a_row: bool = False

    @property
    def outputs(self) -> dict[int, Entry]:
        """The last figure for each unit."""
        return {each.output_of: each for each in self.entries if each.output_of is not None and each.figure.number}

    @property
    def is_worked(self) -> bool:
        return bool(self.lam) and any(each.label.kind in _WORKED and each.is_said for each in self.entries)


def _numbers(cell: Cell) -> list[Figure]:
    found = (each for each in cell.figures if not (each.is_operand or each.is_name or each.is_spelled))
    return [each for each in found if each.number and abs(each.number.value) < _LARGEST]


def _numbered_cells(row: Row) -> int:
    """After its first."""
    return sum(bool(_numbers(cell)) for cell in row[1:])


def _has_trials(labels: Sequence[Label]) -> bool:
    kinds = {each.kind for each in labels}
    is_of_a_ga = any(words.mentions(_OF_A_GA, each.name) for each in labels)
    return LAMBDA in kinds and bool(kinds & {*_WORKED}) and not is_of_a_ga


class Trials:
    def __init__(self, book: Book, system: System) -> None:
        self.book = book
        self.names = [unit.name for unit in system.units]
        self.found: list[Trial] = []
        self.cells: set[Cell] = set()  # that the trials take up
        self.blanks: list[Figure] = []  # that are due to be empty
        self._is_open = False  # further figures belong to the last trial
        self._answered = 0  # how many trials a table by unit follows
        # Where none has outputs by unit, a line outside the trials only states the problem or the method.
        self._has_units = any(self._is_by_unit(each) for each in book.sheet.passages if each.is_table)
        # Beside chromosomes, a line that gives a lambda is decoding one.
        is_of_a_ga = self._has_chromosomes(each.cell for each in book.marks if each.kind is Kind.STRING)
        for passage in (each for each in book.sheet.passages if not each.note_on):
            if passage.is_table:
                self._read_table(passage)
            elif not is_of_a_ga:
                for (line,) in passage.rows:
                    self._read_line(line)
            elif self._is_open:  # the line under a table may sum it up
                if not passage.is_title and not any(each.genes for each in passage.rows[0][0].figures):
                    self._read_line(passage.rows[0][0])
                self._is_open = False

    def _label(self, text: str) -> Label:
        label, forced = label_of(text, self.names), self.book.scheme.role_of(text)
        return label._replace(kind=forced) if forced else label

    def _is_by_unit(self, table: Passage) -> bool:
        headings = [each for each in table.headings if self._label(each).kind is None]
        return any("output" in words.roles(each) and "limit" not in words.roles(each) for each in headings)

    def _read_table(self, table: Passage) -> None:
        across = list(map(self._label, table.headings))
        down = [self._label(row[0].text) for row in table.rows]
        is_of_pairs = all(_numbered_cells(row) <= 1 for row in table.rows)
        if _has_trials(across) and not self._has_chromosomes(cell for row in table.rows for cell in row):
            self._read_rows(table, across, down)
        elif _has_trials(down) and not is_of_pairs:
            for column in list(zip(*table.rows, strict=True))[1:]:
                self._read_trial(table, column, down)
            self.cells.update(cell for row in table.rows for cell in row)
        elif is_of_pairs and any(each.kind for each in down):
            for row, label in zip(table.rows, down, strict=True):
                self._read_pair(row, label)
        elif self._lists_the_outputs(table):
            for at, (cell,) in enumerate(table.rows):
                self._add([Entry(_numbers(cell)[0], Label("", OUTPUT, at), cell)], [cell])
        else:  # one by unit, say, which takes the lambda above it for itself
            self._close()
            self._answered = len(self.found) if self._is_by_unit(table) else self._answered

    def _has_chromosomes(self, cells: Iterable[Cell]) -> bool:
        """One may be a number such as 1000."""
        strings = (each for cell in cells for each in cell.figures if each.kind is Kind.STRING)
        return len({*map(self.book.genes, strings)} - {None}) > 1

    def _lists_the_outputs(self, table: Passage) -> bool:
        """As a program prints them: a number to a line, under a title."""
        is_a_list = all(len(row) == len(_numbers(row[0])) == 1 for row in table.rows)
        return is_a_list and len(table.rows) == len(self.names) and words.mentions(_OF_OUTPUTS, table.title)

    def _read_rows(self, table: Passage, across: Sequence[Label], down: Sequence[Label]) -> None:
        for row, label in zip(table.rows, down, strict=True):
            if _numbered_cells(row) == 1 and row[0].figures[0].kind is not Kind.NUMBER:
                self._read_pair(row, label)
            else:
                self._read_trial(table, row, across)
            self.cells.update(row)

    def _read_trial(self, table: Passage, cells: Sequence[Cell], labels: Sequence[Label]) -> None:
        entries = [
            Entry(figure, label, (table, at), is_said=figure is shown[0] or label.kind == OUTPUT)
            for at, (cell, label) in enumerate(zip(cells, labels, strict=False))
            if (shown := _numbers(cell) or [each for each in cell.figures if each.kind is Kind.BLANK])
            for figure in shown
        ]
        lambdas = [each for each in entries if each.label.kind == LAMBDA and each.figure.number]
        own = next((each for each in lambdas if not words.mentions(_NEXT, each.label.name)), None)
        if any(each.figure.number for each in entries):
            self.found.append(Trial(own, [each for each in entries if each.label.kind != LAMBDA], is_a_row=True))
            self.found += [Trial(each) for each in lambdas if each is not own]
            self._is_open = True

    def _read_pair(self, row: Row, label: Label) -> None:
        """A name, and its figure in the next cell."""
        self.blanks += [each for cell in row for each in cell.figures if each.kind is Kind.BLANK]
        self._add([Entry(figure, label, label.name) for cell in row[1:] for figure in _numbers(cell)[:1]], row)

    def _read_line(self, line: Cell) -> None:
        self._add(list(self._entries_of(line)), [line])

    def _entries_of(self, line: Cell) -> Iterator[Entry]:
        for figure in _numbers(line):
            if is_a_trials_number(figure):
                yield Entry(figure, Label("", COUNTER), COUNTER)
            elif name := name_in_its_line(figure):
                yield Entry(figure, label := self._label(name), label.name)
            else:
                hint = self._label(words_before(figure))
                yield Entry(figure, hint if hint.kind != LAMBDA else Label(""), figure, is_said=False)

    def _add(self, entries: list[Entry], cells: Sequence[Cell]) -> None:
        lambdas = [each for each in entries if each.label.kind == LAMBDA]
        has_outputs = any(each.output_of is not None for each in entries)
        if len(lambdas) == 1 and has_outputs and not words.mentions(_NEXT, lambdas[0].label.name):
            entries.sort(key=lambda each: each is not lambdas[0])  # an answer may give its lambda last
        for entry in entries:
            if entry.label.kind == LAMBDA:
                self.found.append(Trial(entry))
                self._is_open = True
            elif self._is_open:
                self._trial_for(entry).entries.append(entry)
        self.cells.update(cells if self._is_open or not self._has_units else ())

    def _trial_for(self, entry: Entry) -> Trial:
        """An output that comes again on a later line opens a trial whose lambda is not said."""
        last = self.found[-1]
        earlier = None if entry.output_of is None else last.outputs.get(entry.output_of)
        if last.is_a_row or (earlier and earlier.figure.cell is not entry.figure.cell):
            self.found.append(Trial(None))
        return self.found[-1]

    def _close(self) -> None:
        if self._is_open and (last := self.found[-1]).lam and not last.outputs and not last.is_a_row:
            self.found.pop()
            self.cells -= {each.figure.cell for each in (last.lam, *last.entries)}
        self._is_open = False

    @property
    def answer(self) -> Trial | None:
        """The last that has outputs, unless a table by unit goes on from there."""
        return next((each for each in reversed(self.found[self._answered :]) if each.outputs), None)

    @property
    def are_worked(self) -> bool:
        """One set of outputs without losses is a plain dispatch, and is read unit by unit."""
        worked = [each for each in self.found if each.is_worked]
        dispatch = self.book.problem.dispatch
        return len(worked) > 1 or any(each.is_a_row or (dispatch and dispatch.system.losses) for each in worked)
