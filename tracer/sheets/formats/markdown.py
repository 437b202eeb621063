"""Markdown, and plain text, which is Markdown with little or no markup."""

import re
from collections.abc import Iterator
from functools import cache
from typing import TYPE_CHECKING

from tracer.notation.written import StringFinder, is_one_string
from tracer.sheets.formats.latex import latex_lines, mathematics
from tracer.sheets.formats.plain import laid_out
from tracer.sheets.lines import Line, Style, gap

if TYPE_CHECKING:
    from markdown_it import MarkdownIt

_MATHEMATICS = re.compile(
    r"(?<!\\)\$\$(?P<a>[^$]{1,5000})\$\$|(?<!\\)\$(?P<b>[^$\n]{1,1000})\$"
    r"|\\\((?P<c>[^\n]{1,1000}?)\\\)|(?<!\w)\\\[(?P<d>(?:(?!\\\]).){0,2000}?[=≈\\].{0,2000}?)\\\]",
    re.DOTALL,
)
# The first two are matched only to pass over an environment that stands inside them.
_ENVIRONMENT = re.compile(
    r"\$\$[^$]{1,5000}\$\$|^```[^`]*^```|(?<!\\\[\n)^ {0,3}"
    r"\\begin\{(?P<name>(?:tabular|longtable|table|center|array|align|aligned|equation|eqnarray|gather)\*?)\}"
    r"(?:(?!\\begin\{(?P=name)\}).)*?\\end\{(?P=name)\} *$",
    re.MULTILINE | re.DOTALL,
)
# A star between two operands is a sign, although Markdown would take two of them for emphasis.
_TIMES = re.compile(r"[\w.)]+(?:\*\*?[\w.(]+\)*)+")
_CODE = re.compile(r"`[^`\n]+`")
_HAS_MARKUP = re.compile(r"[*_`\\<&~\[]")
_BULLET = re.compile(r"^(\s*)(?:>\s?)*(?:[-*+•·▪◦]\s+)?")


@cache
def _parser() -> "MarkdownIt":
    from markdown_it import MarkdownIt

    # Without these, an indented or underlined table of plain text stays text.
    return MarkdownIt("commonmark").enable(["table", "strikethrough"]).disable(["code", "lheading", "html_block"])


def _escaped(text: str) -> str:
    return re.sub(r"[*_`\\<|]", r"\\\g<0>", text)


def _stars_kept(run: re.Match[str]) -> str:
    marks_genes = len(re.findall(r"\*+", run[0])) % 2 == 0 and not run[0].strip("01*")
    closes_emphasis = run.string[: run.start()].count("**") % 2
    return run[0] if marks_genes or closes_emphasis else run[0].replace("*", r"\*")


def _inline(source: str) -> str:
    """Without emphasis, links and tags. What is struck through is dropped, as its writer meant."""
    if not _HAS_MARKUP.search(source):
        return source
    parts, is_struck = [], False
    for token in _parser().parseInline(_TIMES.sub(_stars_kept, source))[0].children or ():
        if token.type in ("s_open", "s_close"):
            is_struck = token.type == "s_open"
        elif token.type in ("text", "code_inline") and not is_struck:
            parts.append(re.sub(r"\\([*|])", r"\1", token.content))
        elif token.type == "html_inline":
            parts.append({"<br": "; ", "<sup": "^", "<sub": "_"}.get(token.content.rstrip("/ >"), ""))
    # Emphasis that CommonMark does not close, as in 01**|**101, is no part of the text either.
    return re.sub(r"(?<![\w)])\*\*|\*\*(?![\w(])", "", "".join(parts))


def _cells(row: str, width: int, find: StringFinder) -> list[str]:
    """The parser drops the cells that a bar at a cut adds to a row, so the row is split again here."""
    from markdown_it.rules_block.table import escapedSplit

    row = _CODE.sub(lambda code: re.sub(r"(?<!\\)\|", r"\\|", code[0]), row.strip())
    cells = [_inline(cell.strip()) for cell in escapedSplit(row.removeprefix("|"))]
    if row.endswith("|") and not cells[-1]:
        cells.pop()
    at = 0
    while width and len(cells) > width and at < len(cells) - 1:
        spans = (span for span in (2, 3) if _is_cut_string(cells[at : at + span], find))
        span = next(spans, 1)
        cells[at : at + span] = ["|".join(cells[at : at + span])]
        at += 1
    return cells


def _is_cut_string(pieces: list[str], find: StringFinder) -> bool:
    whole = "|".join(pieces)
    found = next((each for each in find(whole) if len(each.cuts) == len(pieces) - 1), None)
    return found is not None and not any(is_one_string(piece, find) for piece in pieces)


def markdown_lines(text: str, find: StringFinder) -> Iterator[Line]:
    """Notebooks and pandoc let an environment of LaTeX stand with no dollar signs around it."""
    at, lines_before = 0, 0
    for found in (each for each in _ENVIRONMENT.finditer(text) if each["name"]):
        yield from _after(lines_before, _marked_up_lines(text[at : found.start()], find))
        lines_before += text.count("\n", at, found.start())
        yield from _after(lines_before, latex_lines(found[0]))
        lines_before += found[0].count("\n")
        at = found.end()
    yield from _after(lines_before, _marked_up_lines(text[at:], find))


def _after(lines_before: int, lines: Iterator[Line]) -> Iterator[Line]:
    return (line._replace(number=line.number + lines_before) for line in lines)


def _marked_up_lines(text: str, find: StringFinder) -> Iterator[Line]:
    text = _MATHEMATICS.sub(lambda found: _escaped(mathematics(found[found.lastgroup or 0])), text)
    source = text.split("\n")
    known: dict[int, Line] = {}
    verbatim: set[int] = set()
    width = 0
    for token in _parser().parse(text, {}) if re.search(r"(?m)^\s*(#|```|~~~)|\|", text) else ():
        first, end = token.map or (0, 0)
        if token.type == "table_open":
            width = 0
            known[first + 1] = Line(first + 2, [], Style.ROW)  # the rule under the headings
        elif token.type == "tr_open" and "|" in source[first]:
            cells = _cells(source[first], width, find)
            known[first] = Line(first + 1, cells, Style.ROW if width else Style.HEADINGS)
            width = width or len(cells)
        elif token.type == "heading_open" and not re.search(r"\S {2,}\S", source[first]):
            known[first] = Line(first + 1, [_inline(source[first].strip("# "))], Style.TITLE)
        elif token.type == "fence":
            verbatim.update(range(first, end))
    texts = ["" if at in known else _text(line, at in verbatim) for at, line in enumerate(source)]
    for line in laid_out(texts, find):
        own = known.get(line.number - 1)
        if own is None:
            yield line
        elif own.cells:
            yield from (gap(own.number), own) if own.style is Style.HEADINGS else (own,)


def _text(line: str, is_verbatim: bool) -> str:
    if line.lstrip().startswith(("```", "~~~")):
        return ""
    if is_verbatim:
        return line
    line = _BULLET.sub(r"\1", line)
    return line[: len(line) - len(line.lstrip())] + _inline(line.strip())
