"""An .xls workbook."""

from io import StringIO
from typing import Any

from tracer.errors import InputError
from tracer.files.workbook import shown


def old_workbook_rows(data: bytes) -> list[tuple[int, list[str]]]:
    """Every visible worksheet in turn, with its numbers as it shows them."""
    import xlrd

    def text(cell: Any) -> str:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code[cell.value])
        style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        return shown(cell.value, style.format_str if style else "")

    rows: list[tuple[int, list[str]]] = []
    try:
        book = xlrd.open_workbook(file_contents=data, formatting_info=True, ragged_rows=True, logfile=StringIO())
        for sheet in (sheet for sheet in book.sheets() if not sheet.visibility):
            rows += [(0, []), *((at + 1, list(map(text, sheet.row(at)))) for at in range(sheet.nrows))]
    except Exception as error:  # xlrd raises almost anything for another kind of file
        kind = "an old Word file (.doc)" if "WordDocument".encode("utf-16-le") in data else None
        kind = kind or f"an Office file that has a password or is damaged ({error})"
        raise InputError(f"this is {kind}. Save it as .docx or .xlsx, without a password.") from None
    return rows
