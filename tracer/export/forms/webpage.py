"""Worksheets as one HTML file for printing."""

from collections.abc import Iterator, Sequence

from tracer.export import webpage
from tracer.export.document import Grid
from tracer.export.forms import form as forms
from tracer.export.forms.form import Form
from tracer.export.webpage import text

_STYLE = f"""<style>
body {{ font-size: 9pt; line-height: 1.25; print-color-adjust: exact; -webkit-print-color-adjust: exact }}
article + article {{ break-before: page }} h1 {{ font-size: 13pt; margin: 0 0 2mm }}
h2, h3 {{ display: block; font-size: 9pt; margin: 2mm 0 .6mm; break-after: avoid }} p {{ margin: .6mm 0 }}
header {{ display: flex; justify-content: space-between; border-bottom: 1px solid #808080 }}
section, tr {{ break-inside: avoid }}
table {{ table-layout: fixed; white-space: normal }} tbody tr:nth-child(even) {{ background: none }}
th, td, td.number {{ border: 1px solid #808080; padding: 0; height: 5.3mm; line-height: 1.1; text-align: center }}
th {{ background: #{forms.HEADING_SHADE}; height: 4mm; font-size: 90%; white-space: nowrap }}
.asked {{ background: #{forms.ANSWER_SHADE} }} .genes {{ font-size: 95% }}
.small {{ margin: 0; font: 5.5pt/1.3 monospace; color: #707070 }}
@media screen {{ section {{ overflow-x: auto }} article {{ margin-bottom: 3rem }} }}
@media print {{ body {{ margin: 0; padding: 0; max-width: none }} }}
</style>"""


def _table(grid: Grid, is_landscape: bool) -> Iterator[str]:
    widths = forms.widths(grid)
    scale = forms.scale_to_fit(sum(widths), is_landscape)
    size = f"width: {sum(widths) * forms.MM_A_CHARACTER * scale - 0.5:.1f}mm; font-size: {scale:.0%}"
    yield f'<section><h3>{text(grid.title)}</h3><table style="{size}"><thead><tr>'
    for heading, width in zip(grid.headings, widths, strict=True):
        yield f'<th style="width: {width / sum(widths):.2%}">{text(heading)}</th>'
    yield "</tr></thead><tbody>"
    for number, row in enumerate(grid.all_rows):
        kinds = (column.kind + " asked" * ((number, at) in grid.asked) for at, column in enumerate(grid.columns))
        cells = (f'<td class="{kind}">{text(cell)}</td>' for cell, kind in zip(row, kinds, strict=True))
        yield f"<tr>{''.join(cells)}</tr>"
    yield "</tbody></table>"
    yield from (f"<p>{text(note)}</p>" for note in grid.notes)
    yield "</section>"


def _article(form: Form, is_landscape: bool) -> Iterator[str]:
    yield f"<article><h1>{text(form.title)}</h1>"
    yield f"<header><p><b>{forms.NAME}:</b> <bdi>{text(form.name)}</bdi></p>"
    yield f"<p><b>{forms.CODE}:</b> {form.code}</p></header>"
    for section in form.sections:
        yield from [f"<h2>{text(section.heading)}</h2>"] * bool(section.heading and section.lines)
        yield from (f"<p>{text(line)}</p>" for line in section.lines)
        for grid in section.grids:
            yield from _table(grid, is_landscape)
        yield from (f'<p class="small">{text(line)}</p>' for line in section.small_print)
    yield "</article>"


def forms_webpage(sheets: Sequence[Form]) -> bytes:
    """Each starts on a new page. The browser chooses the paper."""
    is_landscape = any(form.is_landscape for form in sheets)
    page = (
        f"<style>@page {{ size: {'landscape' if is_landscape else 'portrait'}; margin: {forms.MARGIN_MM}mm }}</style>"
    )
    parts = [webpage.HEAD, _STYLE, page, f"<title>{text(sheets[0].title)}</title></head><body>"]
    parts += [line for form in sheets for line in _article(form, is_landscape)]
    return "\n".join([*parts, "</body></html>\n"]).encode()
