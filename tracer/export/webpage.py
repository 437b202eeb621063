"""A document as one HTML file that needs nothing else."""

import base64
from collections.abc import Iterator, Sequence
from html import escape

from tracer.export.document import Document, Grid, Section
from tracer.export.figures import image_bytes
from tracer.export.markup import GENE_MARKS
from tracer.files.text import printable
from tracer.notation.table import Marked

HEAD = """<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<style>
body { font: 15px/1.5 system-ui, sans-serif; color: #1d232a; background: #fff; max-width: 62rem; margin: 2rem auto;
  padding: 0 1rem; overflow-wrap: anywhere }
h2 { font-size: 1.2rem; display: inline } h3 { font-size: 1rem; margin: 1.2rem 0 .3rem }
body > details { border-top: 1px solid #ccd3da; padding: .5rem 0 } summary { cursor: pointer }
img { max-width: 100% } ul { margin: .4rem 0 } .scroll { overflow-x: auto } p { margin: .4rem 0 }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; white-space: nowrap }
th, td { padding: .1rem .7rem; text-align: left } th { border-bottom: 1px solid #1d232a }
tbody tr:nth-child(even) { background: #f2f5f8 } tfoot { border-top: 1px solid #1d232a; font-weight: 600 }
.number { text-align: right } .genes, pre { font-family: ui-monospace, Menlo, Consolas, "DejaVu Sans Mono", monospace }
dl { display: grid; grid-template-columns: max-content 1fr; gap: .5rem 1rem; font-size: .85rem }
dd, pre { margin: 0; white-space: pre-wrap }
.a, .h { color: #0b5cad } .b { color: #9a4a00; font-weight: 700 } .m { background: #ffe08a; font-weight: 700 }
.c { color: #6f3fa0; font-style: italic } .d { color: #6b7580 } .g { color: #1b7a3a } .x { color: #c02626 }
[data-key]::before { content: attr(data-key) } .key span { margin-right: 1rem } .key, figcaption { font-size: .85rem }
.beside { display: flex; flex-wrap: wrap; align-items: flex-start; gap: 0 2rem } figure { margin: 0; width: 16rem }
</style>"""
_WHEEL = "The wheel, with a slot for each member and a pointer at any spin"


def text(line: str | Marked) -> str:
    if isinstance(line, str):
        return escape(printable(line))
    return "".join(
        text(run) if mark == " " else f'<span class="{mark}">{text(run)}</span>' for mark, run in line.runs()
    )


def _svg(image: bytes, description: str) -> str:
    return f'<img alt="{text(description)}" src="data:image/svg+xml;base64,{base64.b64encode(image).decode()}">'


def _key(grid: Grid) -> str:
    """Its words are drawn by the style sheet, as `verify` would take them for a part of the working."""
    used = set("".join(grid.marks.values()))
    entries = [f'<span class="{mark}" data-key="{words}"></span>' for mark, words in GENE_MARKS.items() if mark in used]
    return f'<div class="key" data-key="Genes: ">{"".join(entries)}</div>' if entries else ""


def _table(grid: Grid) -> Iterator[str]:
    def row(cells: Sequence[str | Marked], tag: str = "td") -> str:
        kinds = [column.kind if tag == "td" or column.kind == "number" else "word" for column in grid.columns]
        return (
            "<tr>"
            + "".join(f'<{tag} class="{k}">{text(c)}</{tag}>' for c, k in zip(cells, kinds, strict=True))
            + "</tr>"
        )

    opening = f'<div class="scroll"><table><thead>{row(grid.headings, "th")}</thead><tbody>'
    yield f'<h3>{text(grid.title)}</h3>{_key(grid)}<div class="beside">{opening}'
    for at, cells in enumerate(grid.rows):
        yield row([Marked(cell, grid.marks.get((at, column), "")) for column, cell in enumerate(cells)])
    sums = f"<tfoot>{''.join(map(row, grid.summary))}</tfoot>" if grid.summary else ""
    wheel = _svg(grid.wheel.encode(), _WHEEL) + f'<figcaption data-key="{_WHEEL}"></figcaption>'
    yield f"</tbody>{sums}</table></div>" + f"<figure>{wheel}</figure>" * bool(grid.wheel) + "</div>"
    yield from (f"<p>{text(note)}</p>" for note in grid.notes)
    if grid.working:
        yield "<details><summary>Working</summary><dl>"
        for label, lines in grid.working:
            yield f"<dt>{text(label)}</dt><dd><pre>" + "\n".join(map(text, lines)) + "</pre></dd>"
        yield "</dl></details>"


def _section(section: Section, is_open: bool) -> Iterator[str]:
    yield f"<details{' open' * is_open}><summary><h2>{text(section.heading)}</h2></summary>"
    if section.lines:
        yield "<ul>" + "".join(f"<li>{text(line)}</li>" for line in section.lines) + "</ul>"
    for grid in section.grids:
        yield from _table(grid)
    yield "</details>"


def webpage(document: Document) -> bytes:
    title = text(document.title)
    parts = [HEAD, f"<title>{title}</title></head><body><h1>{title}</h1><p>{text(document.description)}</p>"]
    if document.figure:
        titles = dict.fromkeys(each.heading or each.title for each in document.drawings)
        shown = ". ".join([*titles, "Charts of fitness by generation"])
        parts.append(_svg(image_bytes(document.figure, "svg"), shown))
    for at, section in enumerate(document.sections):
        parts += _section(section, is_open=at < 4)
    return "\n".join([*parts, "</body></html>\n"]).encode()
