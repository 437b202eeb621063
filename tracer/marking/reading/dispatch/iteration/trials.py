"""A sheet cut into trials, each with its lambda and the figures that are worked from it."""

from collections.abc import Hashable, Iterator, Sequence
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
_OF_A_GA = r"fitness|fitnes|aptitud|chromos|cromos|individ|\bstring|\bmember"
_NEXT = r"new|next|neu|nuev|nouv|nov[oa]|updated|k ?\+ ?1"


class Entry(NamedTuple):
    figure: Figure
    label: Label
    group: Hashable  # figures that hold the same quantity, trial after trial
    is_said: bool = True  # its label is surely its own: a heading, or the left side of its equation


@dataclass(eq=False)
class Trial:
    lam: Entry | None
    entries: list[Entry] = field(default_factory=list)
    is_a_row: bool = False

    @property
    def outputs(self) -> dict[int, Entry]:
        """The last figure for each unit."""
        found = (each for each in self.entries if each.label.kind == OUTPUT and each.is_said and each.figure.number)
        return {each.label.unit: each for each in found if each.label.unit is not None}


def _numbers(cell: Cell) -> list[Figure]:
    return [each for each in cell.figures if each.number and not (each.is_operand or each.is_name or each.is_spelled)]


class Trials:
    def __init__(self, book: Book, system: System) -> None:
        self.book = book
        self.names = [unit.name for unit in system.units]
        self.found: list[Trial] = []
        self.cells: set[Cell] = set()  # that the trials take up
        self.blanks: list[Figure] = []  # that are due to be empty
        self._is_open = False  # further figures belong to the last trial
        # Where none has outputs by unit, a line outside the trials only states the problem or the method.
        self._has_units = any(self._is_by_unit(each) for each in book.sheet.passages if each.is_table)
        # Beside chromosomes, a line that gives a lambda is decoding one.
        is_of_a_ga = len({book.genes(each) for each in book.marks if each.kind is Kind.STRING} - {None}) > 1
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
        label, forced = label_of(text, self.names), self.book.setting.role_of(text)
        return label._replace(kind=forced) if forced else label

    def _is_by_unit(self, table: Passage) -> bool:
        headings = [each for each in table.headings if self._label(each).kind is None]
        return any("output" in words.roles(each) and "limit" not in words.roles(each) for each in headings)

    def _read_table(self, table: Passage) -> None:
        across = list(map(self._label, table.headings))
        down = [self._label(row[0].text) for row in table.rows]
        if self._has_trials(across):
            self._read_rows(table, across, down)
        elif self._has_trials(down) and any(len([c for c in row[1:] if _numbers(c)]) > 1 for row in table.rows):
            for column in range(1, max(map(len, table.rows))):
                cells = [row[column] if column < len(row) else None for row in table.rows]
                self._read_trial(table, cells, down)
            self.cells.update(cell for row in table.rows for cell in row)
        elif all(len([cell for cell in row[1:] if _numbers(cell)]) <= 1 for row in table.rows) and any(
            each.kind for each in down
        ):
            for row, label in zip(table.rows, down, strict=True):
                self._read_pair(row, label)
        elif self._lists_the_outputs(table):
            outputs = [
                Entry(_numbers(row[0])[0], Label("", OUTPUT, at), (table, at)) for at, row in enumerate(table.rows)
            ]
            self._add(outputs, [row[0] for row in table.rows])
        else:  # one by unit, say, which takes the lambda above it for itself
            self._close()

    def _lists_the_outputs(self, table: Passage) -> bool:
        """As a program prints them: a number to a line, under a title."""
        is_a_list = len(table.rows) == len(self.names) and all(
            len(row) == len(_numbers(row[0])) == 1 for row in table.rows
        )
        return is_a_list and words.mentions(r"dispatch|generat|output", table.title)

    def _has_trials(self, labels: Sequence[Label]) -> bool:
        kinds = {each.kind for each in labels}
        return (
            LAMBDA in kinds
            and bool(kinds & {*_WORKED})
            and not any(words.mentions(_OF_A_GA, each.name) for each in labels)
        )

    def _read_rows(self, table: Passage, across: Sequence[Label], down: Sequence[Label]) -> None:
        if any(
            figure.kind is Kind.STRING and figure.cell.column
            for row in table.rows
            for cell in row
            for figure in cell.figures
        ):
            return self._close()
        for row, label in zip(table.rows, down, strict=True):
            is_a_pair = sum(bool(_numbers(cell)) for cell in row[1:]) == 1 and row[0].figures[0].kind is not Kind.NUMBER
            if is_a_pair:
                self._read_pair(row, label)
            else:
                self._read_trial(table, row, across)
            self.cells.update(row)
        return None

    def _read_trial(self, table: Passage, cells: Sequence[Cell | None], labels: Sequence[Label]) -> None:
        entries = [
            Entry(figure, label, (table, at), is_said=figure is shown[0] or label.kind == OUTPUT)
            for at, (cell, label) in enumerate(zip(cells, labels, strict=False))
            if cell and (shown := _numbers(cell) or [each for each in cell.figures if each.kind is Kind.BLANK])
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
        has_outputs = any(each.label.kind == OUTPUT and each.is_said for each in entries)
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
        earlier = (
            last.outputs.get(entry.label.unit)
            if entry.label.kind == OUTPUT and entry.is_said and entry.label.unit is not None
            else None
        )
        if last.is_a_row or (earlier and earlier.figure.cell is not entry.figure.cell):
            self.found.append(Trial(None))
        return self.found[-1]

    def _close(self) -> None:
        if self._is_open and (last := self.found[-1]).lam and not last.outputs and not last.is_a_row:
            self.found.pop()
            self.cells -= {each.figure.cell for each in (last.lam, *last.entries)}
        self._is_open = False

    @property
    def are_worked(self) -> bool:
        """One set of outputs without losses is a plain dispatch, and is read unit by unit."""
        worked = [
            each
            for each in self.found
            if each.lam and any(entry.label.kind in _WORKED and entry.is_said for entry in each.entries)
        ]
        dispatch = self.book.problem.dispatch
        return len(worked) > 1 or any(each.is_a_row or (dispatch and dispatch.system.losses) for each in worked)
