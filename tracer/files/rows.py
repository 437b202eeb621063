"""A file of data as rows of cells: CSV, TSV, Markdown, space-aligned text or a workbook."""

import csv
import re
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import NamedTuple

from tracer.errors import InputError
from tracer.files.aligned import split_aligned
from tracer.files.numbers import readings
from tracer.files.text import decode

MAX_CELLS = 400_000
MAX_COLUMNS = 2_000
MAX_LINE_CHARACTERS = 100_000

_RULE = re.compile(r"[\s|+:=_─━│┼├┤┌┐└┘┬┴═-]*")
_COLOUR_CODE = re.compile(r"\x1b\[[0-9;]*m")
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200c\u200d\u200e\u200f\u2060\u00ad"))


class Row(NamedTuple):
    line: int
    cells: list[str]  # without empty cells at the end, so a blank line has none

    @property
    def text(self) -> str:
        return " ".join(filled(self))


def filled(row: Row) -> list[str]:
    return [cell for cell in row.cells if cell]


def cell_at(row: Row, column: int) -> str:
    return row.cells[column] if column < len(row.cells) else ""


def margin(row: Row) -> int:
    """The place of its first filled cell."""
    return next(at for at, cell in enumerate(row.cells) if cell)


def is_workbook(data: bytes) -> bool:
    """Any zip passes, and is refused later if it is something else."""
    return data.startswith(b"PK\x03\x04")


def by_worksheet(rows: Iterable[Row], title: str = "") -> Iterator[tuple[str, list[Row]]]:
    """Each worksheet's name and its rows. Text and a lone worksheet come with no name, and get `title`."""
    for is_page, group in groupby(rows, lambda row: row.line > 0):  # rows numbered 0 name a worksheet
        if is_page:
            yield title, list(group)
        else:
            title = [row.cells[0] for row in group if row.cells][-1].removeprefix("# ")


def parse_rows(data: bytes, delimiter: str | None = None) -> list[Row]:
    """The format comes from the content, unless text is known to have a `delimiter`."""
    if is_workbook(data):
        from tracer.files.workbook import workbook_rows

        found = workbook_rows(data, as_shown=False)
    else:
        lines = text_lines(decode(data))
        found = delimited_rows(lines, delimiter) if delimiter else laid_out_rows(lines)
    rows = [Row(line, trimmed(cells)) for line, cells in found]
    check_limits(rows)
    # Rows numbered 0 stand between worksheets.
    return [row for _, page in groupby(rows, lambda row: row.line > 0) for row in _without_margin(list(page))]


def _without_margin(rows: list[Row]) -> list[Row]:
    left = min((margin(row) for row in rows if row.cells), default=0)
    return [Row(row.line, row.cells[left:]) for row in rows]


def trimmed(cells: list[str]) -> list[str]:
    tidy = list(map(single_spaced, cells))
    while tidy and not tidy[-1]:
        tidy.pop()
    return tidy


def single_spaced(cell: str) -> str:
    return " ".join(without_invisible(cell).split())


def without_invisible(text: str) -> str:
    return text.translate(_INVISIBLE)


def check_limits(rows: Iterable[tuple[int, list[str]]]) -> None:
    count = 0
    for line, cells in rows:
        count += len(cells)
        check_cell_count(count)
        if len(cells) > MAX_COLUMNS:
            raise InputError(f"line {line}: more than the limit of {MAX_COLUMNS:,} columns. Split the table.")


def check_line_count(count: int) -> None:
    if count > MAX_CELLS:
        raise InputError(f"more than the limit of {MAX_CELLS:,} lines. Split it into smaller files.")


def check_cell_count(count: int) -> None:
    if count > MAX_CELLS:
        raise InputError(f"more than the limit of {MAX_CELLS:,} cells. Split it into smaller files.")


def text_lines(text: str) -> list[str]:
    lines = _COLOUR_CODE.sub("", text).split("\n")
    check_line_count(len(lines))
    for number, line in enumerate(lines, 1):
        if len(line) > MAX_LINE_CHARACTERS:
            raise InputError(f"line {number}: longer than the limit of {MAX_LINE_CHARACTERS:,} characters. Split it.")
    return lines


def declared_delimiter(lines: list[str]) -> str | None:
    """By a first line such as `sep=;`, which Excel understands."""
    found = re.fullmatch(r'"?sep=([^"\n])"?\s*', lines[0])
    return found[1] if found else None


def laid_out_rows(lines: list[str]) -> list[tuple[int, list[str]]]:
    """Each line's number and its cells, untrimmed."""
    if declared := declared_delimiter(lines):
        return delimited_rows(["", *lines[1:]], declared)
    if has_latex_table(lines):
        return [(number, row) for number, row in enumerate(map(_latex_cells, lines), 1) if row is not None]
    if _is_markdown(lines):
        return [(number, _markdown_cells(line)) for number, line in enumerate(lines, 1) if not is_rule(line)]
    if delimiter := _delimiter(lines):
        return delimited_rows(lines, delimiter)
    return aligned_rows(lines)


def aligned_rows(lines: list[str]) -> list[tuple[int, list[str]]]:
    kept = {number: line for number, line in enumerate(lines, 1) if not is_rule(line)}
    return list(zip(kept, split_aligned(list(kept.values())), strict=True))


def has_latex_table(lines: list[str]) -> bool:
    return any(re.search(r"\\begin\{(tabular|longtable)", line) for line in lines)


def is_rule(line: str) -> bool:
    return bool(_RULE.fullmatch(line)) and sum(map(line.count, "-=_─━═")) >= 2


def _is_markdown(lines: list[str]) -> bool:
    """A bar also marks a crossover cut, so bars count only as a table's frame or as its one separator."""
    if sum(line.lstrip().startswith(("|", "│")) for line in lines) >= 2:
        return True
    if any("|" in line and is_rule(line) for line in lines):
        return True
    written = [line for line in lines if line.strip()]
    return bool(written) and sum("|" in line for line in written) > 0.8 * len(written) and not _delimiter(lines)


def _markdown_cells(line: str) -> list[str]:
    line = line.strip().replace("│", "|")
    if not re.search(r"(?<!\\)\|", line):
        return [line]
    # A bar inside backticks is a cut in a bit string, not a cell's edge.
    line = re.sub(r"`[01 |]+`", lambda span: span[0].replace("|", r"\|"), line)
    cells = re.split(r"(?<!\\)\|", line.removeprefix("|"))
    return [re.sub(r"\\([^\w\s]|_)", r"\1", cell) for cell in cells]


def _latex_cells(line: str) -> list[str] | None:
    """A row of a table that has a line to itself, or a title. None for a line of mere layout."""
    line = re.sub(r"(?<!\\)%.*|\\(hline|toprule|midrule|bottomrule|endhead)\b", "", line).strip()
    if title := re.match(r"\\(?:(?:sub)*section\*?|caption)\{(.*)\}", line):
        line = f"# {title[1]}"
    elif line.startswith(r"\end{"):
        return []
    elif not re.search(r"(?<!\\)&", line) or line.endswith(r"\kill"):
        return None
    cells = re.split(r"(?<!\\)&", line.removesuffix(r"\\").replace(r"\lambda", "λ"))
    return [re.sub(r"\\([#%&_])|\\[A-Za-z]+|[{}$]", r"\1", cell) for cell in cells]


def _delimiter(lines: list[str]) -> str | None:
    """The separator that cuts the most lines into clean numbers, if it beats plain spaces."""
    sample = [line for line in lines if line.strip()][:300]

    def score(split: list[list[str]]) -> int:
        return sum(1 + sum(_is_value(cell) for cell in cells) for cells in split if len(cells) > 1)

    # A line at a time, so that a stray quotation mark in prose cannot swallow the rest.
    scores = {mark: score([next(csv.reader([line], delimiter=mark)) for line in sample]) for mark in "\t;,"}
    for mark in "\t;":
        if scores[mark] and scores[mark] >= scores[","]:
            return mark
    if not scores[","]:
        return None
    # Commas inside numbers only (0,14 or 1,170), between spaces: aligned text.
    spaced = [line.split() for line in sample if "," in line]
    in_numbers = sum(len(words) > 1 and all(_is_inner(word) for word in words if "," in word) for words in spaced)
    with_digits = [line for line in sample if re.search(r"\d", line)]
    headed = any("," in line and not re.search(r"\d,\d|, ", line) for line in sample)
    if not headed and (in_numbers > len(spaced) / 2 or len(spaced) < len(with_digits) / 2):
        return None
    return ","


def _is_inner(word: str) -> bool:
    return not word.endswith(",") and bool(readings(word))


def _is_value(cell: str) -> bool:
    return bool(readings(cell.strip())) or bool(re.fullmatch(r"[01][01 |]*", cell.strip()))


def delimited_rows(lines: list[str], delimiter: str) -> list[tuple[int, list[str]]]:
    rows = []
    start = 0
    while start < len(lines):
        # A quoted cell may run over a few lines; a quote that never closes is taken as it stands.
        end = start + 1
        if lines[start].count('"') % 2:
            closing = [at for at in range(end, min(start + 6, len(lines))) if lines[at].count('"') % 2]
            end = closing[0] + 1 if closing and re.search(f'(^|{re.escape(delimiter)})"', lines[start]) else end
        try:
            cells = next(csv.reader([" ".join(lines[start:end])], delimiter=delimiter, skipinitialspace=True), [])
        except csv.Error as error:
            raise InputError(f"line {start + 1}: {error}. Check its quotation marks.") from None
        rows.append((start + 1, cells))
        start = end
    return rows
