"""The cells of an .xlsx workbook as text."""

import math
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, time
from io import BytesIO
from typing import Any, NamedTuple

from tracer.errors import InputError
from tracer.files.rows import check_cell_count

MAX_UNPACKED_BYTES = 32 * 2**20

_LAST_ROW = 2**20  # of any worksheet
_OTHER_KINDS = {"word/document.xml": "a Word document", "content.xml": "an OpenDocument file"}
_FILLED = re.compile(rb"[^>]</v>|</is>")
_MERGED = re.compile(rb'mergeCell ref="([A-Z]+[0-9]+:[A-Z]+[0-9]+)"')


class ShownNumber(str):
    """The text of a cell that holds a number, of which a spreadsheet keeps only so many digits."""

    stored: str  # with all of those, whatever its format shows

    @classmethod
    def of(cls, text: str, stored: str) -> "ShownNumber":
        number = cls(text)
        number.stored = stored
        return number


class Worksheet(NamedTuple):
    title: str
    is_visible: bool
    merged: list[tuple[int, int, int, int]]  # left, top, right and bottom, from 1


def workbook_rows(
    data: bytes, as_shown: bool, only: str | None = None, needs_results: bool = True
) -> list[tuple[int, list[str]]]:
    """Every visible worksheet in turn, each under its name, or `only` one. Numbers are rounded `as_shown`, or full.

    A formula with no stored result is refused if the reader `needs_results`, and is otherwise its own text.
    """
    with _opened(data) as archive:
        _check_size(data, archive, only)
        return _rows(data, as_shown, only, needs_results)


def worksheets(data: bytes) -> list[Worksheet]:
    from openpyxl.utils import range_boundaries

    found = []
    with _opened(data) as archive:
        for title, is_visible, part in _parts(data):
            # openpyxl gives merged ranges only after making an object for every cell in them.
            merged: list[Any] = [range_boundaries(each.decode()) for each in _MERGED.findall(archive.read(part))]
            found.append(Worksheet(title, is_visible, merged))
    return found


def _parts(data: bytes) -> Iterator[tuple[str, bool, str]]:
    """Each worksheet's title, whether it is visible, and its name in the archive. None of its cells is read."""
    from openpyxl.reader.excel import ExcelReader

    reader = ExcelReader(BytesIO(data), read_only=True)
    reader.read_manifest()
    reader.read_workbook()
    for sheet, part in reader.parser.find_sheets():
        if "chartsheet" not in part.Type and part.target in reader.valid_files:
            yield sheet.name, sheet.state == "visible", part.target


def _check_size(data: bytes, archive: zipfile.ZipFile, only: str | None) -> None:
    """From the bare XML, since openpyxl would take half a minute to reach the limit."""
    wanted = (part for title, is_visible, part in _parts(data) if (title == only if only else is_visible))
    check_cell_count(sum(len(_FILLED.findall(archive.read(part))) for part in wanted))


@contextmanager
def _opened(data: bytes) -> Iterator[zipfile.ZipFile]:
    try:
        with zipfile.ZipFile(BytesIO(data)) as archive, warnings.catch_warnings():
            for part, what in _OTHER_KINDS.items():
                if part in archive.namelist():
                    raise InputError(f"this is {what}, which is not read here. Save the table as .xlsx or .csv.")
            if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
                cure = "Split it, or save it as .csv, which drops any empty cells that are only formatted."
                raise InputError(f"unpacks to more than the limit of {MAX_UNPACKED_BYTES // 2**20} MiB. {cure}")
            warnings.simplefilter("ignore")
            yield archive
    except InputError:
        raise
    except Exception as error:  # openpyxl raises almost anything for a damaged file
        raise InputError(f"not a readable .xlsx workbook ({error}). Save it again as .xlsx or .csv.") from None


def _rows(data: bytes, as_shown: bool, only: str | None, needs_results: bool) -> list[tuple[int, list[str]]]:
    from openpyxl import load_workbook

    values = load_workbook(BytesIO(data), read_only=True, data_only=True)
    formulas = load_workbook(BytesIO(data), read_only=True)
    sheets = [sheet for sheet in values.worksheets if (sheet.title == only if only else sheet.sheet_state == "visible")]
    rows: list[tuple[int, list[str]]] = []
    count = 0
    for sheet in sheets:
        if len(sheets) > 1:
            rows += [(0, []), (0, [f"# {sheet.title}"]), (0, [])]
        twin = formulas[sheet.title]
        # Some programs store a wrong size, which would hide cells.
        for each in (sheet, twin):
            each.reset_dimensions()
        for line, (cells, sources) in enumerate(zip(sheet.iter_rows(), twin.iter_rows(), strict=False), 1):
            if line > _LAST_ROW:  # openpyxl would go on giving empty rows up to any number that the file claims
                raise InputError(f"a row lies past the limit of {_LAST_ROW:,}, so the file is damaged. Save it again.")
            # A cell that is only coloured counts for nothing, and nor do the empty rows that lead to it.
            if not any(cell.value is not None for cell in sources):
                rows += [(line, [])] * bool(rows and rows[-1][1])
                continue
            count += max(at for at, cell in enumerate(sources, 1) if cell.value is not None)
            check_cell_count(math.ceil(count / 2))  # this count takes in empty cells too, so it may reach double
            pairs = zip(cells, sources, strict=False)
            rows.append((line, [_text(cell, source, as_shown, needs_results) for cell, source in pairs]))
    return rows


def _text(cell: Any, source: Any, as_shown: bool, needs_results: bool) -> str:
    """`source` is the same cell with its formula."""
    if cell.value is not None or source.data_type != "f" or cell.data_type != "n":
        return shown(cell.value, (as_shown and cell.number_format) or "")
    if needs_results:
        raise InputError(
            f"cell {source.coordinate} holds a formula with no stored result. "
            "Open the workbook in a spreadsheet program and save it again."
        )
    return str(source.value)


def shown(value: object, style: str) -> str:
    if value is None:
        return ""
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value)
    return ShownNumber.of(_formatted(value, style), _formatted(value, ""))


def _formatted(value: float, style: str) -> str:
    style = re.sub(r'"[^"]*"|\[[^\]]*\]|\\.|_.', "", style.split(";")[0])
    digits = re.search(r"(0+)(?:\.(0*)(#*))?", style)
    if digits and "E+" in style.upper():
        return f"{value:.{len(digits[2] or '')}e}"
    if not digits or digits[3]:
        return str(value) if isinstance(value, int) else f"{value:.15g}"
    places = len(digits[2] or "")
    if "%" in style:
        return f"{value * 100:.{places}f}%"
    return f"{value:.{places}f}".zfill(len(digits[1]))
