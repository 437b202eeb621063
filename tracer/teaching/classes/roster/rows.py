"""A roster's file as rows of cells. In a plain list a comma is part of a name, as in `Okafor, Chidi`."""

import re
import zipfile
from io import BytesIO

from tracer.errors import InputError
from tracer.files.rows import (
    Row,
    check_limits,
    declared_delimiter,
    delimited_rows,
    is_rule,
    text_lines,
    trimmed,
)
from tracer.files.text import CODE_PAGES, decode, unicode_encoding
from tracer.files.workbook import workbook_rows
from tracer.sheets.formats.choice import read_lines
from tracer.sheets.formats.pdf import pdf_pieces
from tracer.sheets.formats.webpage import is_webpage
from tracer.teaching.classes.roster.headings import OF_A_NAME, held_under

MAX_ROWS = 20_000  # room for the largest class, with other matter between its names
_LINES_ABOVE_THE_HEADINGS = 40
_BYTES_SAMPLED = 4_000
_TOO_LONG_FOR_A_HEADING = 60  # characters
_SIGN_IN_A_WORD = re.compile("[A-Za-z][³¹¿¾]|[£¯][a-z]")
_ADDRESSED = re.compile(r"\s*+(?:(?:To|Cc|Bcc):)?+[\s,]*+([^<>;]*+)<([^<>\s@]++@[^<>\s]++)>")


def roster_rows(data: bytes, suffix: str) -> list[Row]:
    rows = [Row(line, _trimmed(cells)) for line, cells in _rows(data, suffix)]
    check_limits(rows)
    _check_length(sum(bool(row.cells) for row in rows))
    return rows


def _check_length(rows: int) -> None:
    if rows > MAX_ROWS:
        raise InputError(f"{rows:,} rows are more than a roster's limit of {MAX_ROWS:,}. Split the class.")


def _trimmed(cells: list[str]) -> list[str]:
    """Persian and Indic names are spelled with the invisible joiners, so those stay."""
    pairs = zip(cells, trimmed(cells), strict=False)
    return [" ".join(own.split()) if re.search(r"\S[\u200c\u200d]\S", own) else tidy for own, tidy in pairs]


def _is_xlsx(data: bytes) -> bool:
    try:
        with zipfile.ZipFile(BytesIO(data)) as archive:
            return "xl/workbook.xml" in archive.namelist()
    except (zipfile.BadZipFile, ValueError, OSError, NotImplementedError):
        return False


def _rows(data: bytes, suffix: str) -> list[tuple[int, list[str]]]:
    if _is_xlsx(data):
        # A name that starts with = may have been stored as a formula.
        return workbook_rows(data, as_shown=True, needs_results=False)
    if data.startswith(b"%PDF"):
        return [(number, [each.text for each in pieces]) for number, pieces in enumerate(pdf_pieces(data), 1)]
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")) or is_webpage(text := _decoded(data)):
        return [(line.number, line.cells) for line in read_lines(data, suffix)]
    return _text_rows(text_lines(text), suffix.lower() in (".csv", ".tsv"))


def _decoded(data: bytes) -> str:
    """A few names are too little to tell a code page by. The one in which the headings make sense is surer."""
    text = decode(data)
    if unicode_encoding(data) or text.encode() in data.replace(b"\r", b""):
        return text

    def headings_known(page: str) -> int:
        """By their length, since a short one may match by chance."""
        head = data[:_BYTES_SAMPLED].decode(page, errors="replace").splitlines()[:_LINES_ABOVE_THE_HEADINGS]
        cells = (cell for line in head for cell in re.split('[,;\t"]', line))
        return sum(len(cell.encode()) for cell in cells if not cell.isascii() and held_under(cell) in OF_A_NAME)

    best = max(CODE_PAGES, key=headings_known)
    if not headings_known(best):
        # Central European letters come out in a Western code page as signs in the middle of words.
        if not _SIGN_IN_A_WORD.search(text):
            return text
        best = "cp1250"
    return decode(data.decode(best, errors="replace").encode())


def _text_rows(lines: list[str], is_delimited: bool) -> list[tuple[int, list[str]]]:
    _check_length(sum(bool(line.strip(" ,;\t")) for line in lines))
    if declared := declared_delimiter(lines):
        return delimited_rows(["", *lines[1:]], declared)
    lines = ["" if is_rule(line) else line for line in lines]
    split = {mark: delimited_rows(lines, mark) for mark in "\t;|,"}
    split[" "] = [(number, re.split(r"\s{2,}", line.strip())) for number, line in enumerate(lines, 1)]
    headed = {mark: max(map(_known_headings, rows[:_LINES_ABOVE_THE_HEADINGS])) for mark, rows in split.items()}
    if max(headed.values()) > 1:
        return split[max(headed, key=headed.__getitem__)]
    if any(line.count("、") > 1 for line in lines):  # the comma of a Chinese or Japanese list
        return [(number, [name]) for number, line in enumerate(lines, 1) for name in line.split("、")]
    if addressed := _addressed(lines):
        return addressed
    filled = sum(bool(line.strip()) for line in lines)
    for mark, rows in split.items():
        parted = [cells for _, cells in rows if len(cells) > 1]
        if len(parted) > filled / 2 and (mark != "," or _commas_part_cells(parted, filled)):
            is_one_line = filled == 1 and mark in ";," and not any(map(_has_figures, parted[0]))
            return [(1, [cell]) for cell in parted[0]] if is_one_line else rows
    return [(number, [_unquoted(line, is_delimited)]) for number, line in enumerate(lines, 1)]


def _known_headings(row: tuple[int, list[str]]) -> int:
    return sum(held_under(cell) is not None for cell in row[1] if len(cell) < _TOO_LONG_FOR_A_HEADING)


def _has_figures(cell: str) -> bool:
    return bool(re.search(r"[0-9@]", cell))


def _commas_part_cells(rows: list[list[str]], lines: int) -> bool:
    are_apart = (
        len(cells) > 3 or any(re.fullmatch(r"\S*[0-9@]\S*|", cell.strip()) for cell in cells) for cells in rows
    )
    return sum(are_apart) > len(rows) / 2 or (lines == 1 and len(rows[0]) > 2)


def _unquoted(line: str, is_delimited: bool) -> str:
    quoted = re.fullmatch(r'\s*"((?:[^"]|"")*)"[\s,;]*', line)
    return quoted[1].replace('""', '"') if quoted else line.strip(",;\t ") if is_delimited else line.rstrip(",; ")


def _addressed(lines: list[str]) -> list[tuple[int, list[str]]]:
    """As a mail program lists people: `Name <address>; Name <address>`."""
    if not any(line.count("<") > 1 and line.count("@") > 1 for line in lines):
        return []
    start = next((at for at, line in enumerate(lines) if line.startswith(("To:", "Bcc:"))), 0)
    entries = re.findall("[^<>;]*+<[^<>]*+>|[^<>;]++", " ".join(lines[start:]))
    found = [each.groups() for entry in entries if (each := _ADDRESSED.fullmatch(entry))]
    return [
        (number, [name.strip().strip("\"' ") or address, address]) for number, (name, address) in enumerate(found, 1)
    ]
