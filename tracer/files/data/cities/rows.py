"""The cells of a file about cities, where `data_rows` needs help: with names, dashes and ∞ among the figures."""

import re
from collections.abc import Collection, Sequence

from tracer.files.data.cities.names import PREFIX, key, regrouped
from tracer.files.data.figures import bare, is_figure, is_number
from tracer.files.data.layouts import COMMENT, data_rows
from tracer.files.rows import Row, check_limits, is_workbook, text_lines, without_invisible
from tracer.files.text import table_text

_NO_FIGURE = re.compile(r"(?i)[-−–—_.*/\\x×∞]*|\+?inf(inity)?|n/?a|nan|none|null")
_UNIT = re.compile(r"km|m|mi|miles?|min|h|€|°[NSEW]?")
_NUMBERED = re.compile(rf"(?i)\b({PREFIX}) (\d+|[a-z])(?!\S)")
_NOT_JUST_SPACES = re.compile(r'[\t;|│&"=:\[\]{}]|^\s*\(')

_INFINITY = re.compile(r"""float\(['"]inf['"]\)|\b(?:np|numpy|math)\.inf\b""")
_NAMES_IN_CODE = re.compile(r"""[\[({]\s*+['"]|\[[-\d.,\s]*+(?i:inf|∞|none|nan|null)\b|\[[-\d.,\s]*+∞""")
# A list with no list inside it, after its name or key and before its value; or else the name of a list of lists.
_LIST = re.compile(
    r"""(?:(?P<name>\b\w++|'[^'\n]{1,60}+'|"[^"\n]{1,60}+")\s*+[:=]\s*+)?"""
    r"""[\[(](?P<items>[^\[\]()]*+)[\])](?:\s*+:\s*+(?P<value>[-\d.]++))?|\b(?P<title>\w++)\s*+="""
)


def is_blank(text: str) -> bool:
    """Empty, or a sign that stands where there is no distance."""
    return bool(_NO_FIGURE.fullmatch(text))


def has_figure(text: str) -> bool:
    return text[:1].isdigit() or is_figure(text)  # the first test spares a large table the second


def is_word(text: str) -> bool:
    return not has_figure(text) and not is_blank(text)


def city_rows(data: bytes, cities: Sequence[str]) -> list[Row]:
    if is_workbook(data):
        return data_rows(data)
    text = _INFINITY.sub("inf", without_invisible(table_text(data)))
    lines = text_lines(text)
    if _NAMES_IN_CODE.search(text):
        return _code_rows("\n".join(COMMENT.sub("", f" {line}") for line in lines))
    # `City 1` is a name if there is also a `City 2`. Alone, it is the corner and the first of the numbers above.
    if len(_NUMBERED.findall(text)) > 1:
        lines = [_NUMBERED.sub("\\1\0\\2", line) for line in lines]
    rows = data_rows(data)
    if all(len(row.cells) < 2 for row in rows):  # cities take more than one column, so 3,4 under a title is two cells
        rows = [Row(line, cells[0].split(",") if cells and is_number(cells[0]) else cells) for line, cells in rows]
    keys = {key(city) for city in cities}
    return [
        Row(row.line, _spaced_cells(line, keys)) if row.cells and _is_spaced(line := lines[row.line - 1]) else row
        for row in rows
    ]


def _is_spaced(line: str) -> bool:
    """Whether only spaces part its cells. Their places mean little in a triangle, so such a line is cut anew."""
    if _NOT_JUST_SPACES.search(line):
        return False
    words = line.split()
    are_decimal = all(is_number(word) and not word.endswith(",") for word in words if "," in word)
    return "," not in line or (are_decimal and sum(map(has_figure, words)) > 1)


def _spaced_cells(line: str, keys: Collection[str]) -> list[str]:
    """A NUL, which no text holds, stands for a space inside a name."""
    pieces = re.split(r"\s{2,}", line.strip())
    cells: list[str] = []
    for piece in pieces:
        words = [bare(word) or word for word in piece.split()]
        if len(pieces) > 1 and all(is_word(word) and len(word) > 1 for word in words):
            cells.append(piece)
            continue
        for word in regrouped(words, keys):
            is_unit = _UNIT.fullmatch(word) and word not in keys and cells and has_figure(cells[-1])
            if is_unit or (cells and re.fullmatch(r"\(\D+\)|(?i:coord\w*)", word)):
                cells[-1] += f" {word}"
            else:
                cells.append(word)
    return [cell.replace("\0", " ") for cell in cells]


def _code_rows(text: str) -> list[Row]:
    """A row for each innermost list, as in `[[inf, 7], [7, inf]]` or `[("A", "B", 7)]`."""
    rows, line, counted = [], 1, 0
    for found in _LIST.finditer(text):
        line, counted = line + text.count("\n", counted, found.start()), found.start()
        if found["title"]:
            rows += [Row(line, []), Row(line, [found["title"]])]
        else:
            items = found["items"].split("," if "," in found["items"] else None)
            cells = [found["name"] or "", *items, found["value"] or ""]
            rows.append(Row(line, [cell.strip().strip("'\"") for cell in cells if cell.strip()]))
    check_limits(rows)
    return rows
