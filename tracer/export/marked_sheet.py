"""A whole sheet with its marks, as a page, as Markdown or as a workbook."""

from collections.abc import Callable, Iterator

from tracer.export import markdown, webpage
from tracer.export.document import Grid
from tracer.export.spreadsheets import Page, workbook_bytes
from tracer.marking.marks import Mark, Marks
from tracer.marking.report import LEGEND, coverage, explanation, remarks, slips, words_of_slips
from tracer.marking.signed_cells import pieces, shown_cell, shown_headings, sign_of
from tracer.notation.table import Column, plain
from tracer.sheets.figures import Cell

STYLE = """<style>
.right, .rounding { color: #11682c } .carried { background: #fff1c9 } .unchecked { background: #e6e9ed }
.wrong { background: #ffd7d4; color: #a3140b; font-weight: 700 } span[title] { padding: 0 .15em; border-radius: .2em }
.line { white-space: pre-wrap; margin: .1rem 0 0 3rem; text-indent: -3rem; font-family: ui-monospace, monospace }
.at { color: #6b7580; font-size: .8rem; font-weight: 400 }
.line .at { display: inline-block; width: 3rem; text-indent: 0 }
.why { border-left: 3px solid #a3140b; padding-left: .7rem; margin: .3rem 0 .6rem; white-space: pre-wrap }
p { white-space: pre-wrap } h2 { display: block } .scroll { margin: .6rem 0 }
</style>"""
# The worst verdict in a cell colours it.
_FILLS = {"wrong": "FFD7D4", "carried": "FFF1C9", "unchecked": "E6E9ED", "rounding": "E3F4E7", "right": "E3F4E7"}


def _why(mark: Mark) -> str:
    return "\n".join(map(plain, explanation(mark)))


def _summary(marks: Marks) -> list[str]:
    return [coverage(marks), *words_of_slips(marks), *marks.scheme.stated, *remarks(marks), LEGEND]


def _html_cell(marks: Marks, cell: Cell) -> str:
    def piece(text: str, mark: Mark | None) -> str:
        if not mark or mark.verdict == "input":
            return webpage.text(text)
        shown = f"{webpage.text(text)}&nbsp;{sign_of(mark)}".removesuffix("&nbsp; ")
        return f'<span class="{mark.verdict}" title="{webpage.text(_why(mark))}">{shown}</span>'

    return "".join(piece(*each) for each in pieces(marks, cell))


def html_passages(marks: Marks) -> Iterator[str]:
    def reasons(cells: list[Cell]) -> Iterator[str]:
        own = (marks.by_figure[figure] for cell in cells for figure in cell.figures)
        return (f'<p class="why">{webpage.text(_why(mark))}</p>' for mark in own if mark.verdict == "wrong")

    for passage in marks.sheet.passages:
        if passage.is_table:
            headings = "".join(f"<th>{webpage.text(each)}</th>" for each in passage.headings)
            yield f'<div class="scroll"><table><thead><tr><th class="at">line</th>{headings}</tr></thead><tbody>'
            for row in passage.rows:
                cells = "".join(f"<td>{_html_cell(marks, cell)}</td>" for cell in row)
                yield f'<tr><td class="at">{row[0].line}</td>{cells}</tr>'
            yield "</tbody></table></div>"
            yield from reasons([cell for row in passage.rows for cell in row])
            continue
        for (cell,) in passage.rows:
            own = _html_cell(marks, cell)
            yield (
                f"<h2>{own}</h2>"
                if passage.is_title
                else f'<p class="line"><span class="at">{cell.line}</span>{own}</p>'
            )
            yield from reasons([cell])


def as_webpage(marks: Marks, name: str) -> bytes:
    title = webpage.text(f"{name}, marked")
    first, *rest = map(webpage.text, _summary(marks))
    parts = [webpage.HEAD, STYLE, f"<title>{title}</title></head><body><h1>{title}</h1><p><b>{first}</b></p>"]
    parts += [*(f"<p>{line}</p>" for line in rest), "<hr>", *html_passages(marks)]
    return "\n".join([*parts, "</body></html>\n"]).encode()


def as_markdown(marks: Marks, name: str) -> bytes:
    blocks = [f"# {markdown.escaped(name)}, marked", *map(markdown.paragraph, _summary(marks))]
    if marks.slips:
        lines = (plain(line) for line in slips(marks))
        blocks += [
            "## Slips",
            "\n".join("  " * line.startswith(" ") + f"- {markdown.paragraph(line)}" for line in lines),
        ]
    blocks.append("## The sheet")
    for passage in marks.sheet.passages:
        rows = [[shown_cell(marks, cell).strip() for cell in row] for row in passage.rows]
        if passage.is_table:
            columns = [Column("", heading.strip(), "word") for heading in shown_headings(passage)]
            blocks.append("\n".join(markdown.table(Grid("", columns, rows))))
        else:
            blocks += [
                f"### {markdown.escaped(text)}" if passage.is_title else markdown.paragraph(text) for (text,) in rows
            ]
    return ("\n\n".join(blocks) + "\n").encode()


def as_workbook(marks: Marks, name: str) -> bytes:
    from openpyxl import Workbook
    from openpyxl.styles import PatternFill

    book = Workbook()
    page = Page(book.worksheets[0], "Marked")
    page.line(f"{name}, marked", bold=True)
    for line in (*_summary(marks), *map(plain, slips(marks))):
        page.line(line)
    for passage in marks.sheet.passages:
        page.row += passage.is_table or passage.is_title
        if passage.headings:
            page.row += 1
            for column, heading in enumerate(passage.headings, 1):
                page.text(column, heading, bold=True)
                page.widen(column, len(heading))
        for row in passage.rows:
            page.row += 1
            for column, cell in enumerate(row, 1):
                text = shown_cell(marks, cell).strip()
                written = page.text(column, text, passage.is_title)
                verdicts = {mark.verdict for _, mark in pieces(marks, cell) if mark}
                if colour := next((colour for verdict, colour in _FILLS.items() if verdict in verdicts), None):
                    written.fill = PatternFill("solid", fgColor=colour)
                page.widen(column, len(text) * passage.is_table)
        page.row += passage.is_table
    page.print_one_page_wide()
    return workbook_bytes(book)


WRITERS: dict[str, Callable[[Marks, str], bytes]] = {".html": as_webpage, ".md": as_markdown, ".xlsx": as_workbook}
