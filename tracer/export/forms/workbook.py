"""A worksheet as a workbook. All of it is on one tab, so that saving it as CSV loses nothing."""

import textwrap
from itertools import zip_longest
from math import ceil

from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, PatternFill, Protection, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.pagebreak import Break
from rich.cells import cell_len

from tracer.export.document import Grid
from tracer.export.forms import form as forms
from tracer.export.forms.form import Form, Paper
from tracer.export.spreadsheets import Page, workbook_bytes

_POINTS_A_MM = 72 / 25.4
_TEXT_POINTS, _ROW_POINTS, _GAP_POINTS, _SMALL_PRINT_POINTS = 13.5, 17.0, 6.0, 8.0
_LEAST_WIDTH = 88  # in characters, so that the rules do not stand in a narrow strip
_SPARE_COLUMNS = 12  # to the right, unlocked for rough work
# Programs differ in how wide they draw a column, and so in how far they shrink the page.
_SAFE_SHARE_OF_A_PAGE = 0.97
_MOST_SQUEEZED = 1.2  # pages that are shrunk to one
_MOST_LINES_IN_A_CELL = 12  # a row's height has a limit, which a long list of data would pass
_LETTER_WIDTH = 0.92  # of running text, against the digit in which columns are measured

_TEXT, _BOLD, _TITLE = Font("Arial", 10), Font("Arial", 10, bold=True), Font("Arial", 13, bold=True)
_GENES, _SMALL_PRINT = Font("Courier New", 10), Font("Courier New", 6, color="707070")
_RULE = Side("thin", "808080")
_BOX = Border(left=_RULE, right=_RULE, top=_RULE, bottom=_RULE)
_CENTRED = Alignment(horizontal="center", vertical="center", wrap_text=True)
_WRAPPED = Alignment(vertical="top", wrap_text=True)
_ANSWER, _HEADING = (PatternFill("solid", fgColor=each) for each in (forms.ANSWER_SHADE, forms.HEADING_SHADE))
_UNLOCKED = Protection(locked=False)


def form_workbook(form: Form) -> bytes:
    book = Workbook()
    page = _FormPage(book, form)
    page.paragraph(form.title, _TITLE)
    page.name_and_code()
    for section in form.sections:
        if section.lines:
            page.gap()
        if section.heading and section.lines:
            page.paragraph(section.heading, _BOLD)
        for line in section.lines:
            page.paragraph(line, _TEXT)
        for grid in section.grids:
            page.boxed_table(grid)
        for line in section.small_print:
            page.line_of(line, _SMALL_PRINT, _SMALL_PRINT_POINTS)
    page.finish()
    return workbook_bytes(book)


def _shared_widths(form: Form) -> list[float]:
    """The tables stand one under another, and so share their columns."""
    widths: list[float] = [max(each) for each in zip_longest(*map(forms.widths, form.grids), fillvalue=0)]
    widths[0] = max(widths[0], len(forms.CODE) + 1)
    return [width * max(_LEAST_WIDTH / sum(widths), 1) for width in widths]


class _FormPage(Page):
    def __init__(self, book: Workbook, form: Form) -> None:
        super().__init__(book.worksheets[0], "Worksheet")
        self.form, self.widths = form, _shared_widths(form)
        self.is_landscape = forms.needs_landscape(sum(self.widths))
        scale = forms.scale_to_fit(sum(self.widths), self.is_landscape)
        self.page_points = forms.room_mm(self.is_landscape)[1] * _POINTS_A_MM / scale * _SAFE_SHARE_OF_A_PAGE
        self.points_used = 0.0  # of the page being filled
        self.breaks: list[int] = []  # the last row of each full page

    def _keep_together(self, points: float) -> None:
        if self.points_used and self.points_used + points > self.page_points:
            self.breaks.append(self.row)
            self.points_used = 0

    def _new_row(self, points: float) -> None:
        self._keep_together(points)
        self.row += 1
        self.points_used += points
        self.sheet.row_dimensions[self.row].height = points

    def _span(self, first_column: int) -> None:
        self.sheet.merge_cells(None, self.row, first_column, self.row, len(self.widths))

    def gap(self) -> None:
        self._new_row(_GAP_POINTS)

    def line_of(self, text: str, font: Font, points: float) -> None:
        self._new_row(points)
        self.text(1, text).font = font

    def paragraph(self, text: str, font: Font) -> None:
        """A merged cell does not grow with its text, so its height is worked out here."""
        size = (font.sz or 10) / 10
        a_line = sum(self.widths) / (_LETTER_WIDTH * size)
        for part in textwrap.wrap(text, int(a_line * _MOST_LINES_IN_A_CELL), break_on_hyphens=False):
            self.line_of(part, font, ceil(cell_len(part) / a_line) * _TEXT_POINTS * size)
            self.sheet.cell(self.row, 1).alignment = _WRAPPED
            self._span(1)

    def name_and_code(self) -> None:
        for label, text in ((forms.NAME, self.form.name), (forms.CODE, self.form.code)):
            self.line_of(label, _BOLD, _ROW_POINTS)
            cell = self.text(2, text)
            cell.font, cell.number_format, cell.alignment = _TEXT, "@", Alignment(horizontal="left")
            if not text:
                cell.fill, cell.protection, cell.border = _ANSWER, _UNLOCKED, _BOX
            self._span(2)

    def boxed_table(self, grid: Grid) -> None:
        points = _ROW_POINTS + (forms.lines_in_a_row(grid.columns) - 1) * _TEXT_POINTS
        self.gap()
        self._keep_together(2 * _ROW_POINTS + len(grid.all_rows) * points + len(grid.notes) * _TEXT_POINTS)
        self.line_of(grid.title, _BOLD, _ROW_POINTS)
        self._new_row(_ROW_POINTS)
        for at, heading in enumerate(grid.headings, 1):
            cell = self.text(at, heading)
            cell.font, cell.fill, cell.border, cell.alignment = _BOLD, _HEADING, _BOX, _CENTRED
        for number, row in enumerate(grid.all_rows):
            self._new_row(points)
            for at, (text, column) in enumerate(zip(row, grid.columns, strict=True)):
                cell = self.value(at + 1, text, column)
                cell.font, cell.border, cell.alignment = _GENES if column.kind == "genes" else _TEXT, _BOX, _CENTRED
                if (number, at) in grid.asked:
                    cell.fill, cell.protection = _ANSWER, _UNLOCKED
                    if column.kind == "word":  # in a cell of text a formula would not be worked out
                        cell.number_format = "General"
        for note in grid.notes:
            self.paragraph(note, _TEXT)

    def finish(self) -> None:
        sheet, count = self.sheet, len(self.widths)
        for at, width in enumerate(self.widths, 1):
            sheet.column_dimensions[get_column_letter(at)].width = width
        for at in range(count + 1, count + 1 + _SPARE_COLUMNS):
            sheet.column_dimensions[get_column_letter(at)].protection = _UNLOCKED
        # With no password: the lock is against accidents, and `grade` does not rely on it.
        sheet.protection.sheet = True
        sheet.protection.formatColumns = sheet.protection.formatRows = sheet.protection.formatCells = False
        sheet.sheet_view.showGridLines = False
        sheet.print_area = f"A1:{get_column_letter(count)}{self.row}"
        sheet.sheet_properties.pageSetUpPr.fitToPage = True
        setup, margins = sheet.page_setup, sheet.page_margins
        is_one_page = (
            sum(each.height or 0 for each in sheet.row_dimensions.values()) < self.page_points * _MOST_SQUEEZED
        )
        setup.fitToWidth, setup.fitToHeight = 1, int(is_one_page)
        for row in () if is_one_page else self.breaks:
            sheet.row_breaks.append(Break(row))
        setup.orientation = "landscape" if self.is_landscape else "portrait"
        setup.paperSize = sheet.PAPERSIZE_A4 if self.form.paper is Paper.A4 else sheet.PAPERSIZE_LETTER
        margins.left = margins.right = margins.top = margins.bottom = forms.MARGIN_MM / 25.4
        margins.footer = margins.bottom / 2
        sheet.oddFooter.center.text, sheet.oddFooter.center.size = f"{self.form.code}, page &P of &N", 8
