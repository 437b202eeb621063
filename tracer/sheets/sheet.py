"""A whole file, read."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import takewhile
from string import ascii_lowercase, ascii_uppercase

from tracer.errors import InputError
from tracer.files.workbook import ShownNumber
from tracer.sheets.captions import add_captions
from tracer.sheets.expressions import find_arithmetic, join_working_to_results
from tracer.sheets.figures import Cell, Figure, Kind, Lexicon
from tracer.sheets.line_series import line_series, note_series
from tracer.sheets.lines import Line
from tracer.sheets.passages import Passage, Splitter
from tracer.sheets.scanner import Scanner, decimal_mark
from tracer.sheets.series import Field, Series
from tracer.sheets.table_series import table_series
from tracer.sheets.tables import restore_strings, shaped

MAX_FIGURES_IN_A_LINE = 1_000  # each is read with the whole line in view, so the time grows as their square


@dataclass
class Sheet:
    passages: list[Passage]
    series: list[Series]
    stored_as_numbers: set[tuple[int, str]]  # the line and the text of each cell that a spreadsheet held as one

    @property
    def fields(self) -> Iterator[Field]:
        return (field for series in self.series for field in series.fields)

    @property
    def cells(self) -> Iterator[Cell]:
        return (cell for passage in self.passages for row in passage.rows for cell in row)

    def is_from_spreadsheet(self, figure: Figure) -> bool:
        """Whether its digits may have been rounded. Only a spreadsheet writes a string with an exponent."""
        return (figure.line, figure.cell.text) in self.stored_as_numbers or "e" in figure.text.lower()


def read_sheet(lines: Sequence[Line], lexicon: Lexicon) -> Sheet:
    texts = [cell for line in lines for cell in line.cells]
    scanner = Scanner(lexicon, decimal_mark(texts), _label_letters(texts, lexicon))
    splitter = Splitter(scanner)
    passages = [
        each
        for passage in splitter.split(lines)
        for each in (shaped(passage, lexicon, splitter.is_value) if passage.is_table else [passage])
    ]
    tables = 0
    for passage in passages:
        tables += passage.is_table
        passage.number = max(tables, 1)
        for row in passage.rows:
            for cell in row:
                _scan(cell, scanner)
            join_working_to_results(row, lexicon.functions)
        if passage.is_table:
            restore_strings(passage, lexicon)
    numbers = {(line.number, str(cell)) for line in lines for cell in line.cells if isinstance(cell, ShownNumber)}
    return Sheet(passages, list(_series(passages, lexicon)), numbers)


def _label_letters(texts: Sequence[str], lexicon: Lexicon) -> set[str]:
    """Single letters are labels on a sheet where several in a row have a cell of their own, or stand by a string."""
    found = {text[0] for text in texts if re.fullmatch(r"[A-Za-z]['′]*", text)}
    for text in (text for text in texts if re.search(r"\b[A-Za-z]\b", text)):
        for string in lexicon.find_strings(text):
            found.update(re.findall(r"(?<!\w)([A-Za-z])['′]*[\s:=(\[).]{1,6}$", text[: string.start][-12:]))
            found.update(re.findall(r"(?:#|//) ([A-Za-z])$", text[string.end :]))
    found -= {*lexicon.names}
    small = set(takewhile(found.__contains__, ascii_lowercase))
    capitals = found & set(ascii_uppercase)
    in_a_run = {each for each in capitals if capitals & {chr(ord(each) - 1), chr(ord(each) + 1)}}
    return in_a_run | (small if len(small) > 2 else set())


def _scan(cell: Cell, scanner: Scanner) -> None:
    cell.figures = scanner.figures(cell)
    if len(cell.figures) > MAX_FIGURES_IN_A_LINE:
        raise InputError(f"line {cell.line}: more than the limit of {MAX_FIGURES_IN_A_LINE:,} figures. Split the line.")
    if not cell.figures and cell.column is not None:
        cell.figures = [Figure(Kind.WORD if cell.text else Kind.BLANK, cell, 0, len(cell.text))]
    find_arithmetic(cell, scanner.lexicon.functions)
    add_captions(cell)


def _series(passages: Sequence[Passage], lexicon: Lexicon) -> Iterator[Series]:
    title = ""
    for passage in passages:
        if passage.is_title:
            title = passage.rows[0][0].text
        if passage.note_on:
            yield from note_series(passage)
            continue
        has_a_margin = any(map(lexicon.is_margin, passage.headings[:1]))
        for series in table_series(passage, has_a_margin) if passage.is_table else line_series(passage, (title,)):
            series.titles = tuple(dict.fromkeys(filter(None, (*series.titles, title))))
            yield series
