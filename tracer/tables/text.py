"""Hand tables as plain text."""

from collections.abc import Iterator, Sequence

from rich.cells import cell_len, set_cell_size

from tracer.files.text import one_line
from tracer.notation.table import Table, plain


def pad(text: str, width: int, right: bool) -> str:
    gap = " " * (width - cell_len(text))
    return gap + text if right else text + gap


def cropped(text: str, width: int) -> str:
    return text if cell_len(text) <= width else set_cell_size(text, max(width - 1, 0)) + "…"


def aligned(rows: Sequence[Sequence[str]], right: Sequence[bool] = ()) -> list[str]:
    """Rows of equal length in columns, two spaces apart."""
    safe = [[one_line(cell) for cell in row] for row in rows]
    widths = [max(map(cell_len, column)) for column in zip(*safe, strict=True)]
    sides = right or [False] * len(widths)
    return ["  ".join(map(pad, row, widths, sides)).rstrip() for row in safe]


def table_lines(table: Table, with_working: bool) -> Iterator[str]:
    rows = [*table.rows(), *table.summary]
    cells = [[column.heading for column in table.columns], *map(table.texts, rows)]
    yield table.title
    yield from aligned(cells, [column.kind == "number" for column in table.columns])
    if table.notes:
        yield ""
        yield from table.notes
    if not with_working:
        return
    yield ""
    width = max(cell_len(row[0]) for row in cells[1:])
    for label, lines in table.workings():
        for at, line in enumerate(lines):
            yield f"  {pad('' if at else label, width, False)}  {plain(line)}".rstrip()
