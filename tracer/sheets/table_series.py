"""A table as series: its body, each of its blocks, and each summary row."""

import re
from collections import Counter
from collections.abc import Hashable, Iterator
from itertools import groupby

from tracer.sheets.figures import Figure, Kind, stem
from tracer.sheets.passages import Passage, Row
from tracer.sheets.series import Record, Series, principal, with_fields, with_repeats_counted


def table_series(table: Passage, has_a_margin: bool) -> Iterator[Series]:
    """A margin is a first column that numbers blocks of rows, as one for the generation does."""
    blocks = _blocks(table.rows)
    openers = [block[0][0].figures[0] for block in blocks]
    # A mating pool may also hold runs of one string of digits.
    is_counted = all(each.whole is not None for each in openers) and not all(each.genes for each in openers)
    if has_a_margin and is_counted and len(blocks) < len(table.rows) and len(table.rows[0]) > 1:
        yield _series_of(table, [row[:1] for row in table.rows])
        blocks = [[row[1:] for row in block] for block in blocks]
    elif not is_counted or any(len(block) < 3 for block in blocks):
        blocks = [table.rows]
    for at, block in enumerate(blocks):
        for rows in _alike_rows(block):
            series = _series_of(table, rows)
            series.opens_a_later_block = at > 0 and rows[0] is block[0] and has_a_margin
            yield series


def _series_of(table: Passage, rows: list[Row]) -> Series:
    records = [[figure for cell in row for figure in cell.figures] for row in rows]
    is_under_strings = _has_a_string(table.rows[0])
    series = Series(table, records, [_row_lead(row, is_under_strings) for row in rows], (table.title,))
    by_column = [_column_keys([principal(row[at].figures) for row in rows]) for at in range(len(rows[0]))]
    keys = [[(at, key) for at, column in enumerate(by_column) for key in column[row]] for row in range(len(rows))]
    return with_fields(series, keys)


def _column_keys(cells: list[Record]) -> list[list[Hashable]]:
    if all(len(cell) < 2 for cell in cells):
        return [[0] * len(cell) for cell in cells]
    usual = Counter(len(cell) for cell in cells if cell).most_common(1)[0][0]
    has_strings = any(figure.kind is Kind.STRING for cell in cells for figure in cell)

    def sort_of(figure: Figure) -> str:
        is_string = figure.kind is Kind.STRING or (has_strings and figure.kind in (Kind.BLANK, Kind.WORD))
        return "string" if is_string else "name" if figure.is_name else "number"

    def keys(cell: Record) -> list[Hashable]:
        # In −2.5 → 0 among single figures, it is the 0 that belongs with the others.
        leads_on = len(cell) > usual and re.fullmatch(r"\s*(→|->|⇒|=>)\s*", cell[-1].before)
        steps = len(cell) - usual if leads_on and not has_strings else 0
        return with_repeats_counted(["step"] * steps + [sort_of(figure) for figure in cell[steps:]])

    return list(map(keys, cells))


def _has_a_string(row: Row) -> bool:
    return any(figure.kind is Kind.STRING for cell in row for figure in cell.figures)


def _row_lead(row: Row, is_under_strings: bool) -> str:
    """Its first filled cell. But the word of a summary row may stand in any column."""
    filled = [cell for cell in row if cell.figures and cell.figures[0].kind is not Kind.BLANK]
    worded = [cell for cell in filled if cell.figures[0].kind is Kind.WORD and re.search(r"[^\W\d_]|∑", cell.text)]
    is_a_summary = is_under_strings and worded and not _has_a_string(row) and not _opening_word(row)
    return next((cell.text for cell in (worded if is_a_summary else filled)), "")


def _opening_word(row: Row) -> str:
    """The first word of a row that opens with words, and not with a number, a label or a string."""
    first = next((cell.figures[0] for cell in row if cell.text and cell.figures), None)
    words = first.text if first and first.kind is Kind.WORD else first.before if first else ""
    found = re.search(r"[^\W\d_]+|∑", words)
    return stem(found[0]) or found[0] if found else ""


def _alike_rows(rows: list[Row]) -> Iterator[list[Row]]:
    """Summary rows are series of their own."""
    has_string = list(map(_has_a_string, rows))
    words = list(map(_opening_word, rows))
    filled = [[cell.figures[0].kind for cell in row[1:] if cell.figures] for row in rows]
    are_names = len(rows[0]) > 2 and all(words) and all(each == filled[0] for each in filled)
    last_numbered = max((at for at, word in enumerate(words) if not word and has_string[at]), default=len(rows))

    def kind_of(at: int) -> Hashable:
        has_words = any(f.kind is Kind.WORD and len(f.text) > 2 for cell in rows[at] for f in cell.figures)
        is_unlabelled = at > 0 and not rows[at][0].text and all(row[0].text for row in rows[max(at - 3, 0) : at])
        is_numbered = (rows[0][0].text, rows[at][0].text) in (("1", str(at + 1)), ("0", str(at)))
        is_lacking = any(has_string) and not has_string[at] and not is_numbered
        if are_names or (has_string[at] and not (words[at] and at > last_numbered)):
            return ""
        return words[at] or (at if is_lacking and (has_words or is_unlabelled) else "")

    for _, group in groupby(range(len(rows)), kind_of):
        yield [rows[at] for at in group]


def _blocks(rows: list[Row]) -> list[list[Row]]:
    """Runs of rows whose first cells are the same, or empty."""
    blocks: list[list[Row]] = []
    for row in rows:
        if not blocks or row[0].text not in ("", blocks[-1][0][0].text):
            blocks.append([])
        blocks[-1].append(row)
    return blocks
