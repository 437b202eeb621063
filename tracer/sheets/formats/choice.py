"""Which kind of file this is. The content decides; a suffix only helps between kinds of text."""

import re
import zipfile
from collections.abc import Iterable
from io import BytesIO

from tracer.errors import InputError
from tracer.files.rows import check_limits, text_lines, without_invisible
from tracer.files.text import decode
from tracer.files.workbook import MAX_UNPACKED_BYTES, ShownNumber, workbook_rows
from tracer.notation.written import StringFinder, no_strings
from tracer.sheets.formats.latex import is_latex, latex_lines
from tracer.sheets.formats.markdown import markdown_lines
from tracer.sheets.formats.notebook import is_notebook, notebook_lines
from tracer.sheets.formats.office import office_lines
from tracer.sheets.formats.old_workbook import old_workbook_rows
from tracer.sheets.formats.pdf import pdf_text
from tracer.sheets.formats.plain import delimited_lines, delimiter_of, laid_out
from tracer.sheets.formats.webpage import is_webpage, webpage_lines
from tracer.sheets.lines import Line, Style

# That sheets usually have.
SUFFIXES = (
    *(".xlsx", ".xlsm", ".xls", ".ods", ".csv", ".tsv", ".md", ".txt"),
    *(".docx", ".odt", ".html", ".htm", ".tex", ".ipynb", ".pdf"),
)
_BODIES = ("word/document.xml", "content.xml")
_UNREADABLE = {
    "ppt/": "a PowerPoint file. Export it as a PDF",
    "Index/": "a Pages, Numbers or Keynote file. Export it as .docx, .xlsx or PDF",
    "xl/workbook.bin": "a binary workbook (.xlsb). Save it as .xlsx",
}


def read_lines(data: bytes, suffix: str, find: StringFinder = no_strings, first_heading: str = "") -> list[Line]:
    """`find` tells strings of genes, whose spaces and bars are no edges of cells.

    Where a table is known to open with `first_heading`, the mark after that settles what parts the cells.
    """
    lines = [_tidied(line) for line in _lines(data, suffix.lower(), find, first_heading)]
    check_limits((line.number, line.cells) for line in lines)
    return lines


def _tidied(line: Line) -> Line:
    cells = [without_invisible(cell).strip() for cell in line.cells]
    if line.style in (Style.TITLE, Style.ROW, Style.HEADINGS):
        # A spreadsheet's mark for text.
        cells = [" ".join(cell.removeprefix("'").split()) for cell in cells]
    cells = [own if isinstance(own, ShownNumber) else cell for own, cell in zip(line.cells, cells, strict=True)]
    while cells and not cells[-1]:
        cells.pop()
    return line._replace(cells=cells)


def _rows(rows: Iterable[tuple[int, list[str]]]) -> Iterable[Line]:
    return (Line(number, cells, Style.ROW) for number, cells in rows)


def _lines(data: bytes, suffix: str, find: StringFinder, first_heading: str) -> Iterable[Line]:
    if data.startswith(b"PK\x03\x04"):
        return _packed_lines(data, find)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        return _rows(old_workbook_rows(data))
    if data.startswith(b"%PDF"):
        return laid_out(text_lines(pdf_text(data)), find)
    text = decode(data)
    if is_notebook(text):
        return notebook_lines(text, find)
    if is_webpage(text) or suffix in (".html", ".htm"):
        return webpage_lines(text, find)
    lines = text_lines(without_invisible(text).replace("\xa0", " "))
    if suffix == ".tex" or (suffix != ".md" and is_latex(text)):
        return latex_lines("\n".join(lines))
    if first_heading and (known := re.search(rf'(?m)^[,;\t]*"?{re.escape(first_heading)}"?([,;\t])', text)):
        return delimited_lines(lines, known[1])
    if suffix != ".md" and (delimiter := delimiter_of(lines, suffix in (".csv", ".tsv"))):
        return delimited_lines(lines, delimiter)
    return markdown_lines(re.sub(r"(?s)<!--.{0,5000}?-->", _line_ends, "\n".join(lines)), find)


def _line_ends(comment: re.Match[str]) -> str:
    return "\n" * comment[0].count("\n")


def _packed_lines(data: bytes, find: StringFinder) -> Iterable[Line]:
    try:
        with zipfile.ZipFile(BytesIO(data)) as archive:
            names = archive.namelist()
            if body := next((name for name in _BODIES if name in names), None):
                if archive.getinfo(body).file_size > MAX_UNPACKED_BYTES:
                    raise InputError(f"unpacks to more than the limit of {MAX_UNPACKED_BYTES // 2**20} MiB. Split it.")
                return list(office_lines(archive.read(body), find))
    except InputError:
        raise
    except Exception as error:  # of the archive or of its XML
        raise InputError(f"not a readable workbook or document ({error}). Save it again.") from None
    for start, what in _UNREADABLE.items():
        if any(name.startswith(start) for name in names):
            raise InputError(f"this is {what}.")
    if not any(name.startswith("xl/") for name in names):
        raise InputError("this is a zip archive. Unpack it, and name the sheets inside.")
    return _rows(workbook_rows(data, as_shown=True))
