"""A row for each student, as CSV or as a workbook. Scores are from 0 to 1."""

from collections.abc import Callable, Sequence
from typing import Any

from rich.cells import cell_len

from tracer.export.spreadsheets import Page, csv_for_people, workbook_bytes
from tracer.teaching.classes.grading import Common, Grade, Graded
from tracer.teaching.worksheets.result import Points

Cell = str | int | float
_WIDEST = 70  # characters, after which a cell wraps


def _score(points: Points | None) -> Cell:
    return round(points.share, 4) if points else ""


def _row(graded: Graded, grade: Grade) -> dict[str, Cell]:
    student, sheet = grade.student, grade.counted
    who = {"ID": student.id} if graded.issued.is_named else {"Name on the sheet": sheet.name_on_it if sheet else ""}
    return {
        "Name": student.name,
        **who,
        "Score": _score(grade.points),
        "Points": grade.points.earned,
        "Out of": grade.points.possible,
        **{skill.capitalize(): _score(grade.by_skill.get(skill)) for skill in graded.skills},
        "Slips": sheet.slips.total() if sheet and sheet.by_skill else "",
        "Empty": sheet.empty if sheet and sheet.by_skill else "",
        "Flags": ". ".join(grade.flags),
        "First slip": sheet.first_slip if sheet else "",
        "Issued as": student.file,
        "Handed in as": sheet.file if sheet else "",
    }


def _rows(graded: Graded) -> list[list[Cell]]:
    rows = [_row(graded, grade) for grade in graded.grades]
    return [list(rows[0]), *(list(row.values()) for row in rows)]


def _as_csv(graded: Graded) -> bytes:
    return csv_for_people(_rows(graded))


def _commonest(heading: str, found: Sequence[Common]) -> list[list[Cell]]:
    rows: list[list[Cell]] = [[each.what, each.students, each.slips] for each in found]
    return [[heading, "Students", "Slips"], *rows]


def _fill(sheet: Any, name: str, rows: Sequence[Sequence[Cell]]) -> None:
    from openpyxl.styles import Alignment
    from openpyxl.utils import get_column_letter

    page, wrapped = Page(sheet, name), Alignment(vertical="top", wrap_text=True)
    for row in rows:
        page.row += 1
        for at, value in enumerate(row, 1):
            cell = page.text(at, value, page.row == 1) if isinstance(value, str) else sheet.cell(page.row, at, value)
            cell.alignment, cell.number_format = wrapped, "0.0%" if isinstance(value, float) else "General"
    for at, column in enumerate(zip(*rows, strict=True), 1):
        longest = max(cell_len(str(value)) for value in column)
        sheet.column_dimensions[get_column_letter(at)].width = min(longest, _WIDEST) + 3
    sheet.freeze_panes = "B2"
    page.print_one_page_wide()


def _as_workbook(graded: Graded) -> bytes:
    from openpyxl import Workbook
    from openpyxl.utils import get_column_letter

    book, rows = Workbook(), _rows(graded)
    scores = book.worksheets[0]
    _fill(scores, "Scores", rows)
    # With the long columns after the flags, the print would be tiny.
    scores.print_area = f"A1:{get_column_letter(rows[0].index('Flags') + 1)}{len(rows)}"
    _fill(book.create_sheet(), "Commonest slips", _commonest("Table and column", graded.commonest_slips))
    _fill(book.create_sheet(), "Commonest causes", _commonest("Cause", graded.commonest_causes))
    if graded.strays:
        _fill(
            book.create_sheet(),
            "Not marked",
            [["File", "Why"], *([each.file, each.unmarked] for each in graded.strays)],
        )
    return workbook_bytes(book)


WRITERS: dict[str, Callable[[Graded], bytes]] = {".csv": _as_csv, ".xlsx": _as_workbook}
