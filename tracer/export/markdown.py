"""A document as Markdown."""

import re
from collections.abc import Iterator

from rich.cells import cell_len

from tracer.export.document import Document, Grid
from tracer.files.text import one_line
from tracer.tables.text import pad


def escaped(text: str) -> str:
    return re.sub(r"[\\`*_\[\]<>|$&~]", r"\\\g<0>", one_line(text))


def paragraph(text: str) -> str:
    """At the start of a line, more signs have a meaning."""
    return re.sub(r"^(\d*)([-+#=.)])", r"\1\\\2", escaped(text).strip())


def table(grid: Grid) -> Iterator[str]:
    rows = [[escaped(cell) for cell in row] for row in (grid.headings, *grid.all_rows)]
    widths = [max(3, column.width, *(cell_len(row[at]) for row in rows)) for at, column in enumerate(grid.columns)]
    right = [column.kind == "number" for column in grid.columns]
    rule = ["-" * (width - 1) + (":" if side else "-") for width, side in zip(widths, right, strict=True)]
    for row in (rows[0], rule, *rows[1:]):
        yield f"| {' | '.join(map(pad, row, widths, right))} |"


def markdown(document: Document) -> bytes:
    blocks = [f"# {escaped(document.title)}", paragraph(document.description)]
    blocks.append("\n".join(f"    {one_line(line)}" for line in document.sketch))
    for section in document.sections:
        blocks += [f"## {escaped(section.heading)}"] * bool(section.heading)
        blocks.append("\n".join(f"- {paragraph(line)}" for line in section.lines))
        for grid in section.grids:
            blocks += [f"### {escaped(grid.title)}", "\n".join(table(grid)), *map(paragraph, grid.notes)]
        blocks.append("\n".join(f"<small>{escaped(line)}</small>" for line in section.small_print))
    return ("\n\n".join(filter(None, blocks)) + "\n").encode()
