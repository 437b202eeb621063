"""A document as a workbook or as CSV. No text of the user's becomes a formula."""

import csv
import gc
import re
import sys
import traceback
from collections.abc import Iterable
from io import BytesIO, StringIO
from typing import Any

from tracer.export.document import Document, Grid
from tracer.export.figures import image_bytes
from tracer.files.text import one_line
from tracer.files.writing import TEMPORARY_FOLDER, writing
from tracer.notation.table import Column

_NUMBER = re.compile(r"-?\d+(?:\.(\d+))?(e[-+]\d+)?")
_LONGEST_TEXT = 32_000  # a cell of Excel holds 32,767 characters
_LONGEST_NUMBER = 16  # characters; a longer one stays text, since Excel would drop its last digits


def harmless(text: str) -> str:
    """CSV has no way to say that a cell is text, so a leading apostrophe has to."""
    text = one_line(text)
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) and not _NUMBER.fullmatch(text) else text


def csv_lines(rows: Iterable[Iterable[object]]) -> bytes:
    out = StringIO()
    csv.writer(out, lineterminator="\n").writerows(rows)
    return out.getvalue().encode()


def csv_for_people(rows: Iterable[Iterable[object]]) -> bytes:
    """To be opened in a spreadsheet. Excel takes a file for UTF-8 only if it starts with this mark."""
    safe = ([harmless(cell) if isinstance(cell, str) else cell for cell in row] for row in rows)
    return b"\xef\xbb\xbf" + csv_lines(safe)


def csv_document(document: Document) -> bytes:
    """Tables one under another, with their titles."""
    rows = [[document.title], [document.description]]
    for section in document.sections:
        rows += [[], [section.heading]] * bool(section.heading) + [[line] for line in section.lines]
        for grid in section.grids:
            rows += [[], [grid.title], grid.headings, *grid.all_rows, *([note] for note in grid.notes)]
        rows += [[]] * bool(section.small_print) + [[line] for line in section.small_print]
    return csv_for_people(rows)


def workbook(document: Document) -> bytes:
    """A worksheet for each section that has tables, after one for the rest."""
    from openpyxl import Workbook

    book = Workbook()
    front = Page(book.worksheets[0], "About")
    front.line(document.title, bold=True)
    front.line(document.description)
    for section in document.sections:
        page = Page(book.create_sheet(), section.heading) if section.grids else front
        if not section.grids:
            page.line("")
            page.line(section.heading, bold=True)
        for text in section.lines:
            page.line(text)
        for grid in section.grids:
            page.table(grid)
    if document.figure:
        from openpyxl.drawing.image import Image

        image = Image(BytesIO(image_bytes(document.figure, "png")))
        image.width, image.height = image.width // 2, image.height // 2
        front.sheet.add_image(image, f"A{front.row + 2}")
    return workbook_bytes(book)


def workbook_bytes(book: Any) -> bytes:
    """openpyxl writes each worksheet to the temporary folder first."""
    out = BytesIO()
    with writing(TEMPORARY_FOLDER):
        try:
            book.save(out)
        except OSError as error:
            _drop_half_written_worksheet(error)
            raise
    return out.getvalue()


def _drop_half_written_worksheet(error: OSError) -> None:
    """Its writer fails once more when it is collected, and Python would print that as a traceback."""
    hook, sys.unraisablehook = sys.unraisablehook, lambda _: None
    try:
        traceback.clear_frames(error.__traceback__)
        gc.collect()
    finally:
        sys.unraisablehook = hook


class Page:
    def __init__(self, sheet: Any, name: str) -> None:
        from openpyxl.styles import Alignment, Font

        self.sheet, self.row = sheet, 0
        sheet.title = name
        self.bold, self.right = Font(bold=True), Alignment(horizontal="right")

    def text(self, column: int, text: str, bold: bool = False) -> Any:
        cell = self.sheet.cell(self.row, column)
        if text:
            cell.value = one_line(text)[:_LONGEST_TEXT]
            cell.data_type = "s"
            cell.quotePrefix = harmless(text) != text
        if bold:
            cell.font = self.bold
        return cell

    def line(self, text: str, bold: bool = False) -> None:
        self.row += 1
        self.text(1, text, bold)

    def widen(self, column: int, characters: int) -> None:
        from openpyxl.utils import get_column_letter

        size = self.sheet.column_dimensions[get_column_letter(column)]
        size.width = min(max(size.width, characters + 3), 120)

    def print_one_page_wide(self) -> None:
        self.sheet.sheet_properties.pageSetUpPr.fitToPage = True
        self.sheet.page_setup.fitToHeight, self.sheet.page_setup.orientation = 0, "landscape"

    def table(self, grid: Grid) -> None:
        self.row += bool(self.row)
        self.line(grid.title, bold=True)
        self.row += 1
        for at, column in enumerate(grid.columns, 1):
            cell = self.text(at, column.heading, bold=True)
            if column.kind == "number":
                cell.alignment = self.right
            self.widen(at, max(len(column.heading), column.width, *(len(row[at - 1]) for row in grid.rows)))
        for row in grid.all_rows:
            self.row += 1
            for at, (text, column) in enumerate(zip(row, grid.columns, strict=True), 1):
                self.value(at, text, column)
        for note in grid.notes:
            self.line(note)

    def value(self, at: int, text: str, column: Column) -> Any:
        number = (
            _NUMBER.fullmatch(text) if column.kind in ("number", "label") and len(text) <= _LONGEST_NUMBER else None
        )
        if number:
            cell = self.sheet.cell(self.row, at, float(text) if number[1] or number[2] else int(text))
            cell.number_format = "0" + ("." + "0" * len(number[1]) if number[1] else "") + "E+00" * bool(number[2])
            return cell
        cell = self.text(at, text)
        if column.kind == "number":
            cell.alignment = self.right
        else:  # as text, so that bits typed here later keep their zeros too
            cell.number_format = "@"
        return cell
