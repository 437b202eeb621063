"""Text with no markup: tables that delimiters, bars or spaces hold together, among lines of working."""

import csv
import re
from collections.abc import Iterator
from functools import partial
from itertools import groupby, takewhile

from tracer.files.aligned import split_aligned
from tracer.files.numbers import readings
from tracer.files.rows import declared_delimiter, delimited_rows, is_rule
from tracer.notation.written import StringFinder, is_one_string
from tracer.sheets.lines import Line, Style, gap

_WORKING = re.compile(r"[=≈→⇒]|->|[:：](\s|$)|\w, ")
_WORD_AMONG_FIGURES = re.compile(r"\d [a-zà-ÿ]+ \d")
_NOTE = re.compile(r"  (\S+(?: \S+)?) {2,}\S")
_BULLET = re.compile(r"^( *)[•▪◦‣](?= )")
_FIGURE = re.compile(r"(?<![\w^(/])\d+(?![\w/])")
_LONGEST_TABLE_OF_WORKING = 50
_FRAME = re.compile(r"\s*[|│┃]\s+|\s+[|│┃]\s*|^[|│┃]|[|│┃]$")
_ABSOLUTE = re.compile(r"[=+] ?\|[^|=]*[-+−][^|=]*\|")
_GENES = re.compile(r"[A-Z]|[A-Z0-9]{1,2}( [A-Z0-9]{1,2}){3,}")  # a letter in a cell of its own, or a tour
_SAMPLED_LINES = 300
_GLUE = "\ue000"  # holds the spaced genes of one string together while a line is cut at its spaces


def delimiter_of(lines: list[str], is_expected: bool) -> str | None:
    """The mark that parts the cells. Unless one `is_expected`, most lines with figures must show it."""
    if declared := declared_delimiter(lines):
        return declared
    sample = [line for line in lines if re.search(r"\d", line) and not re.fullmatch(r"[\d.]+|\w+ \d+", line)][
        :_SAMPLED_LINES
    ]

    def rows_parted(mark: str, is_any_row: bool) -> int:
        # A line at a time, so that a stray quotation mark in prose cannot swallow the rest.
        rows = (next(csv.reader([line], delimiter=mark)) for line in sample)
        return sum(len(cells) > 1 and _is_row(cells, mark, is_expected, is_any_row) for cells in rows)

    parted = {mark: rows_parted(mark, False) for mark in "\t;,"}
    if is_expected and not any(parted.values()):
        parted = {mark: rows_parted(mark, True) for mark in "\t;,"}
    # Decimal commas also part every row, and so the other two go first.
    mark = next((mark for mark in "\t;" if parted[mark] > parted[","] / 2), ",")
    is_marked_up = any(re.match(r"\s*(\|.*\||```)", line) for line in sample)
    if is_marked_up or not parted[mark]:
        return None
    return mark if is_expected or parted[mark] > len(sample) / 3 else None


def _is_row(cells: list[str], mark: str, is_expected: bool, is_any_row: bool) -> bool:
    if mark == "\t":
        return any(cell.strip() for cell in cells[:-1])
    if not is_expected and any(re.search(r"[=→:]|\d\s+\S+\s+\d{2}|\s{2}\S", cell.strip()) for cell in cells):
        return False
    has_genes = len(cells) > 2 and all(cell == cell.strip() for cell in cells) and any(map(_GENES.fullmatch, cells))
    return is_any_row or has_genes or any(readings(cell.strip()) for cell in cells)


def delimited_lines(lines: list[str], delimiter: str) -> Iterator[Line]:
    if re.match(r'"?sep=', lines[0]):
        lines = ["", *lines[1:]]
    for number, cells in delimited_rows(lines, delimiter):
        yield Line(number, cells, Style.ROW)


def laid_out(lines: list[str], find: StringFinder) -> Iterator[Line]:
    """A line for each of `lines` that is not a ruled one."""
    numbered = [
        (number, _BULLET.sub(r"\1 ", line.expandtabs().rstrip()))
        for number, line in enumerate(lines, 1)
        if not is_rule(line)
    ]
    labels: set[str] = set()  # of the rows of the last table
    for is_filled, group in groupby(numbered, lambda pair: bool(pair[1])):
        block = list(group)
        texts = [text for _, text in block]
        if not is_filled:
            yield from (gap(number) for number, _ in block)
        elif _are_notes(texts, labels):
            for number, text in block:
                yield Line(number, [text.strip()], Style.NOTE if _NOTE.match(text) else Style.MORE_OF_A_NOTE)
        else:
            rows = _block_cells(texts, find)
            labels = {cells[0] for cells in rows if len(cells) > 1} or labels
            for (number, text), cells in zip(block, rows, strict=True):
                yield Line(number, cells, Style.ROW) if len(cells) > 1 else Line(number, [text.strip()])


def _are_notes(texts: list[str], labels: set[str]) -> bool:
    """Whether they are paragraphs that each hang from the label of a table's row."""
    openings = [found for text in texts if (found := _NOTE.match(text))]
    if not _NOTE.match(texts[0]) or not all(text.startswith("  ") for text in texts):
        return False
    are_paragraphs = len(openings) < len(texts) or all(text.endswith(".") for text in texts)
    return are_paragraphs and all(found[1] in labels for found in openings)


def _block_cells(texts: list[str], find: StringFinder) -> list[list[str]]:
    if sum(bool(_ABSOLUTE.search(text)) and not text.lstrip().startswith("|") for text in texts) > len(texts) / 2:
        return [[text] for text in texts]
    framed = [_FRAME.split(text.strip()) if len(_FRAME.findall(text)) > 1 else [text] for text in texts]
    is_numbered = any(text.split()[0] == "2" for text in texts[:5])
    glued = [_glued(text, find, is_numbered) for text in texts]
    if sum(len(_FRAME.findall(text)) > 1 for text in glued) > max(1, len(texts) / 2):
        return [_framed_cells(cells, text) for cells, text in zip(framed, glued, strict=True)]
    candidates = ["" if _is_working(texts, at) else text for at, text in enumerate(glued)]
    rows = [[cell.replace(_GLUE, " ") for cell in row] for row in split_aligned(candidates, partial(_is_string, find))]
    # One line alone is no table.
    return [
        row if any(len(each) > 1 for each in (*rows[max(at - 1, 0) : at], *rows[at + 1 : at + 2])) else [texts[at]]
        for at, row in enumerate(rows)
    ]


def _framed_cells(cells: list[str], glued: str) -> list[str]:
    """A bar inside a string is a cut, unless the row has no other reading."""
    kept = [cell.replace(_GLUE, " ") for cell in _FRAME.split(glued.strip())]
    cells = kept if len(kept) > 2 else cells
    return cells[not cells[0] :]


def _is_working(texts: list[str], at: int) -> bool:
    """Working may stand in a table's cells, but only under headings that are spaced like it."""

    def pieces(text: str) -> int:
        return len(re.split(r" {2,}", text.strip()))

    if not _WORKING.search(texts[at]):
        length, neighbours = len(texts[at].split()), (*texts[max(at - 1, 0) : at], *texts[at + 1 : at + 2])
        is_like_a_neighbour = any(len(text.split()) == length for text in neighbours)
        is_too_long_for_headings = all(length > 2 * len(text.split()) + 1 for text in texts[at + 1 : at + 2])
        is_a_sentence = _WORD_AMONG_FIGURES.search(texts[at]) or (texts[at][-1] in ".:" and is_too_long_for_headings)
        return pieces(texts[at]) == 1 and bool(is_a_sentence) and not is_like_a_neighbour
    alike = takewhile(
        lambda text: pieces(text) == pieces(texts[at]), reversed(texts[max(at - _LONGEST_TABLE_OF_WORKING, 0) : at])
    )
    headings = (text for text in (*texts[: min(at + 1, 3)], *alike) if not _FIGURE.search(text))
    return not any(pieces(text) == pieces(texts[at]) > 2 for text in headings)


def _is_string(find: StringFinder, word: str) -> bool:
    return _GLUE in word or bool(re.fullmatch(r"[\[(]?\d+(\|\d+)*[\])]?", word)) or is_one_string(word, find)


def _glued(text: str, find: StringFinder, is_numbered: bool) -> str:
    """Row number 1 must not be taken for the first of some spaced genes."""
    number = re.match(r"\s*[01] ", text) if is_numbered else None
    head, rest = text[: number.end() if number else 0], text[number.end() if number else 0 :]
    for found in find(rest):
        written = rest[found.start : found.end]
        if "  " not in written:
            rest = rest[: found.start] + written.replace(" ", _GLUE) + rest[found.end :]
    return head + rest
