"""Cells of tables that only spaces hold together, such as text pasted from a PDF."""

import re
from collections import Counter
from collections.abc import Callable
from itertools import groupby
from typing import NamedTuple

from tracer.files.numbers import readings

_MOST_COMPARISONS = 10_000  # of a line's pieces with the columns, so that a very wide table takes no quadratic time


class _Piece(NamedTuple):
    text: str
    start: int
    end: int


def split_aligned(lines: list[str], is_string: Callable[[str], bool] = lambda word: False) -> list[list[str]]:
    """One list of cells for each line. Prose stays whole. `is_string` tells values that are not numbers."""
    lines = [line.expandtabs().replace("\xa0", " ") for line in lines]
    rows: list[list[str]] = [[line] for line in lines]
    is_data = [_is_data(line, is_string) for line in lines]
    blocks = [list(group) for is_block, group in groupby(range(len(lines)), is_data.__getitem__) if is_block]
    for block in blocks:
        wide = sum(bool(re.search(r"\S {2,}\S", lines[at])) for at in block) > len(block) / 2
        pieces = [(_wide_pieces if wide else _words)(lines[at]) for at in block]
        counts = Counter(len(row) for row in pieces)
        width = max(counts) if wide else max(counts, key=lambda count: (counts[count], count))
        columns = _columns([row for row in pieces if len(row) == width])
        for at, row in zip(block, pieces, strict=True):
            rows[at] = _placed(row, columns) if wide and len(row) < width else [piece.text for piece in row]
            if not wide and row[0].text.isalpha():  # "Sum 1170 1.00": its figures are under the last columns
                rows[at][1:1] = [""] * (width - len(row))
        above = next((at for at in range(block[0] - 1, max(block[0] - 3, -1), -1) if lines[at].strip()), None)
        if above is not None and not is_data[above]:
            rows[above] = _headings(lines[above], columns, wide)
    return rows


def _is_data(line: str, is_string: Callable[[str], bool]) -> bool:
    words = line.split()
    values = sum(bool(readings(word) or is_string(word) or re.fullmatch(r"#\d+", word)) for word in words)
    if re.search(r"[=:]", line) and values <= 1:
        return False
    if len(pieces := re.split(r" {2,}", line.strip())) >= 3:
        return values > 0 and any(readings(piece) or is_string(piece) for piece in pieces)
    if len(words) == 2 and re.fullmatch(r"(?i)table|generation|step|iteration|round|page", words[0]):
        return False
    return values > 0 and values >= len(words) / 2


def _wide_pieces(line: str) -> list[_Piece]:
    pieces: list[_Piece] = []
    for found in re.finditer(r"\S+(?: \S+)*", line):
        words = _words(found[0])
        # Two numbers one space apart are two cells, unless they read as one (1 170) or are a list (2, 6).
        if not readings(found[0]) and ", " not in found[0] and all(readings(word.text) for word in words):
            pieces += [_Piece(w.text, w.start + found.start(), w.end + found.start()) for w in words]
        else:
            pieces.append(_Piece(found[0], *found.span()))
    return pieces


def _words(line: str) -> list[_Piece]:
    return [_Piece(found[0], *found.span()) for found in re.finditer(r"[\[(][^\])]{0,80}[\])]\S*|\S+(?: %)?", line)]


def _columns(rows: list[list[_Piece]]) -> list[tuple[int, int]]:
    return [(min(p.start for p in column), max(p.end for p in column)) for column in zip(*rows, strict=True)]


def _placed(pieces: list[_Piece], columns: list[tuple[int, int]]) -> list[str]:
    """Each piece under the column that it overlaps most, or lies nearest to."""
    cells = [""] * len(columns)
    if len(pieces) * len(columns) > _MOST_COMPARISONS:
        return [piece.text for piece in pieces]
    for piece in pieces:
        overlaps = [min(end, piece.end) - max(start, piece.start) for start, end in columns]
        at = overlaps.index(max(overlaps))
        cells[at] = f"{cells[at]} {piece.text}".strip()
    return cells


def _headings(line: str, columns: list[tuple[int, int]], wide: bool) -> list[str]:
    phrases = [_Piece(found[0], *found.span()) for found in re.finditer(r"\S+(?: \S+)*", line)]
    words = line.split()
    if len(phrases) == len(columns):
        return [phrase.text for phrase in phrases]
    if wide and len(phrases) > 1:
        return _placed(phrases, columns)
    if len(words) == len(columns):
        return words
    # Headings of several words, one space apart: join the likeliest neighbours until there is one for each column.
    joins = len(words) - len(columns)
    gaps = sorted(range(1, len(words)), key=lambda at: -_belong_together(words[at - 1], words[at]))[: max(joins, 0)]
    if joins < 0 or not all(_belong_together(words[at - 1], words[at]) > 0 for at in gaps):
        return [line]
    return "".join((" " if at in gaps else "\n") + word for at, word in enumerate(words)).strip().split("\n")


def _belong_together(left: str, right: str) -> int:
    opens = r"initial|new|mating|crossover|cross|mutation|expected|actual|random|cumulative|after|before|of|power|%"
    closes = r"no\.?|value|count|population|pool|site|point|number|probability|of|after|\d|\(.*\)"
    alone = re.fullmatch(r"fitness|pselect|eval|\w|\w\(.*", right)
    return (
        2 * bool(re.fullmatch(opens, left.lower()))
        + 2 * bool(re.fullmatch(closes, right.lower()))
        + (right.islower() and not alone)
    )
