"""HTML, as editors, course sites and notebooks save it."""

import re
from html.parser import HTMLParser

from tracer.files.rows import check_cell_count
from tracer.notation.written import StringFinder
from tracer.sheets.formats.latex import mathematics
from tracer.sheets.formats.plain import laid_out
from tracer.sheets.lines import Line, Style, gap

_UNSEEN = ("script", "style", "title", "template", "svg", "annotation", "del", "s", "strike")
_TITLES = ("h1", "h2", "h3", "h4", "h5", "h6", "caption", "summary")
_BLOCKS = ("p", "div", "li", "br", "dt", "dd", "pre", "blockquote", "section", "ul", "ol", "hr", *_TITLES)
_MATHEMATICS = re.compile(r"\$\$?([^$]+)\$\$?|\\[(\[](.+?)\\[)\]]", re.DOTALL)
_OPENING = re.compile(r"(?is)\s*+(?><\?xml.*?>\s*)?(?><!--.*?-->\s*)*+<(!doctype html|html|head|body|table|meta)")
_WIDEST_SPAN = 100


def is_webpage(text: str) -> bool:
    return bool(_OPENING.match(text))


def webpage_lines(text: str, find: StringFinder) -> list[Line]:
    page = _Page(find)
    page.feed(text)
    page.close()
    page.end_row()
    page.end_text()
    return page.lines


def _span(attributes: list[tuple[str, str | None]], name: str) -> int:
    value = dict(attributes).get(name) or ""
    return min(int(value[:3]) or 1, _WIDEST_SPAN) if value.isascii() and value.isdigit() else 1


class _Page(HTMLParser):
    def __init__(self, find: StringFinder) -> None:
        super().__init__()
        self.find = find
        self.lines: list[Line] = []
        self.text, self.line, self.unseen = "", 1, ""
        self.row: list[str] | None = None
        self.cells_read = 0
        self.open_span = 0  # of the cell being read, in columns
        self.covered: dict[int, int] = {}  # for a column, the rows still to come that a cell above spans

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in _UNSEEN:
            self.unseen = self.unseen or tag
        elif tag in ("table", "tr"):
            self.end_row()
            self.end_text()
            self.lines += [gap(self.line)] * (tag == "table")
        elif tag in ("td", "th"):
            self._start_cell(attrs)
        elif tag in ("sup", "sub"):
            self.text += "^" if tag == "sup" else "_"
        elif tag in _BLOCKS:
            self._end_block(tag == "br")

    def handle_endtag(self, tag: str) -> None:
        if tag == self.unseen:
            self.unseen = ""
        elif tag in ("tr", "table"):
            self.end_row()
            self.lines += [gap(self.line)] * (tag == "table")
        elif tag == "pre" and self.row is None:
            lines = laid_out(self.text.split("\n"), self.find)
            self.lines += [line._replace(number=self.line + line.number - 1) for line in lines]
            self.text = ""
        elif tag in _TITLES and self.row is None:
            self.end_text(Style.TITLE)
        elif tag in _BLOCKS:
            self._end_block(False)

    def handle_data(self, data: str) -> None:
        if not self.unseen:
            if not self.text.strip() and self.row is None:
                self.text, self.line = "", self.getpos()[0]
            self.text += data

    def _taken(self) -> str:
        text, self.text = self.text, ""
        return " ".join(_MATHEMATICS.sub(lambda found: mathematics(found[1] or found[2]), text).split())

    def _end_block(self, is_break: bool) -> None:
        if self.row is None:
            self.end_text()
        else:
            self.text += "; " if is_break and self.text.strip() else " "

    def end_text(self, style: Style = Style.TEXT) -> None:
        line = self.line + self.text[: len(self.text) - len(self.text.lstrip())].count("\n")
        if text := self._taken():
            self.lines.append(Line(line, [text], style))

    def _start_cell(self, attributes: list[tuple[str, str | None]]) -> None:
        if self.row is None:
            self.end_text()
            self.row, self.line = [], self.getpos()[0]
        self._end_cell()
        while self.covered.get(len(self.row)):
            self.row.append("")
        self.open_span = _span(attributes, "colspan")
        self.covered[len(self.row)] = _span(attributes, "rowspan")

    def _end_cell(self) -> None:
        text = self._taken().removesuffix(";")
        if self.row is not None and self.open_span:
            self.row += [text, *[""] * (self.open_span - 1)]
            self.cells_read += self.open_span
            check_cell_count(self.cells_read)
        self.open_span = 0

    def end_row(self) -> None:
        if self.row is not None:
            self._end_cell()
            self.lines.append(Line(self.line, self.row, Style.ROW))
            self.row = None
            self.covered = {column: rows - 1 for column, rows in self.covered.items() if rows > 1}
