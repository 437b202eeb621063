"""Notes to the right of a table of distances, and under it."""

from collections.abc import Collection, Sequence
from itertools import takewhile

from tracer.files.data.cities.names import stem
from tracer.files.data.cities.rows import has_figure, is_word
from tracer.files.data.cities.tables import Table, is_prose
from tracer.files.rows import Row, cell_at, filled


def without_notes(table: Table, cities: Sequence[str], size: int) -> tuple[list[Row], list[str]]:
    """The table's lines, with its titles, and the places of the figures that were left out."""
    stems = set(map(stem, cities))
    end = _end(table.body, stems)
    body, under = table.body[:end], table.body[end:]
    edge = _edge(body, size)
    unused = [f"the note in line {row.line}" for row in body if any(map(has_figure, row.cells[edge:]))]
    stems |= {stem(text) for row in body for text in filled(row)[:1]}
    rows = [_cut(row, edge, stems) for row in (*table.above, *body, *([] if under else table.below))]
    return rows, unused + [f"line {row.line}" for row in under]


def _end(body: Sequence[Row], stems: Collection[str]) -> int:
    """Where a footer or the questions start: after a blank line, with no row of distances among them."""

    def is_note(row: Row) -> bool:
        words = sum(map(is_word, " ".join(row.cells).split()))
        is_wordy = words >= max(1, sum(map(has_figure, row.cells)))
        return is_prose(row) or (is_wordy and stem(filled(row)[0]) not in stems)

    first = len(body) - len(list(takewhile(is_note, reversed(body))))
    return next((at for at in range(max(first, 1), len(body)) if body[at].line > body[at - 1].line + 1), len(body))


def _edge(body: Sequence[Row], size: int) -> int:
    """The first column past the distances that has only words, or nothing."""
    width = max(len(row.cells) for row in body)
    columns = ((at, filter(None, (cell_at(row, at) for row in body))) for at in range(size, width))
    edge = next((at for at, texts in columns if all(map(is_word, texts))), width)
    # As many figures as a triangle has may be a second table, and perhaps the one that is meant.
    figures = sum(has_figure(text) for row in body for text in row.cells[edge:])
    return edge if figures < size * (size - 1) / 2 else width


def _cut(row: Row, edge: int, stems: Collection[str]) -> Row:
    """A heading may reach past the figures, as over a triangle."""
    cells = row.cells[:edge]
    if not any(map(has_figure, cells)):
        cells += takewhile(lambda text: stem(text) in stems, row.cells[edge:])
    while cells and not cells[-1]:
        cells.pop()
    return Row(row.line, cells)
