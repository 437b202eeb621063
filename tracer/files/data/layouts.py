"""A data file as rows of cells: a table, or what a program printed, with statements like `Capacity = 50` among it."""

import csv
import re

from tracer.files.data.figures import bare, is_figure, is_number, is_quantity
from tracer.files.rows import MAX_LINE_CHARACTERS, Row, check_line_count, is_workbook, parse_rows
from tracer.files.text import table_text

EQUALS = "="  # the cell between the name and the figure of a statement, which no row of a table has

_STATEMENT = re.compile(r"[-•*#\s]*+([^\W\d][^=:;|\t]{0,60}?)[*\s]*+(?:[=:]|<-)[*\s]*+(.+)")
_WRAPPER = re.compile(r"(?:(?:np\.|numpy\.)?array|c)\(")
_ONLY_NUMBERS = re.compile(r"[-+\d.eE,;\s\[\](){}]+")
_CODE = re.compile(r"\s*+(?:[\w.]++\s*+(?:=|<-)\s*+(?:[\w.]*+[\[({]|-?\d)|(?:array\()?\[)")
COMMENT = re.compile(r"\s(?:#|//|% ).*")
_R_VECTOR_GOES_ON = re.compile(r"^ *+\[(?!1\])\d+\](?= +\S)")
_QUOTED_WORDS = re.compile(r'"[^"]*"(?: +"[^"]*")+')
_WORDS_OF_A_SENTENCE = 5


def data_rows(data: bytes) -> list[Row]:
    rows = parse_rows(data) if is_workbook(data) else _text_rows(table_text(data))
    # A line of mere markup, such as a code fence, is then a blank one.
    return [Row(row.line, cells if any(cells := list(map(bare, row.cells))) else []) for row in rows]


def _text_rows(text: str) -> list[Row]:
    check_line_count(text.count("\n"))
    lines = list(map(_without_r_indices, _unwrapped(text.split("\n"))))
    apart: dict[int, list[list[str]]] = {}
    for at, line in enumerate(lines):
        if (rows := _standing_apart(line)) is not None:
            apart[at + 1], lines[at] = rows, ""
    table = [row for row in _table_rows(lines) if row.line not in apart]
    others = [Row(line, cells) for line, rows in apart.items() for cells in rows]
    return sorted(table + others, key=lambda row: row.line)


def _unwrapped(lines: list[str]) -> list[str]:
    """Bring a wrapped list onto its first line. The others stay, empty, so that lines keep their numbers."""
    pieces = [[COMMENT.sub("", line) if _CODE.match(line) else line] for line in lines]
    first, depth = 0, 0
    for at, (line,) in enumerate(pieces):
        more = COMMENT.sub("", line)
        if (depth > 0 and _ONLY_NUMBERS.fullmatch(more)) or (at and _R_VECTOR_GOES_ON.match(line)):
            # Between square brackets, MATLAB ends a row with the line.
            ends_row = depth > 0 and pieces[first][-1].rstrip()[-1:].isdigit() and "=" in pieces[first][0]
            pieces[first].append(";" * ends_row + _R_VECTOR_GOES_ON.sub("", more))
            pieces[at] = []
        else:
            first, depth = at, 0
        if depth or _CODE.match(line):
            depth += sum(map(more.count, "[({")) - sum(map(more.count, "])}"))
    return [" ".join(each) for each in pieces]


def _without_r_indices(text: str) -> str:
    """R prints [,1] over a column, and [1,] or [1] in front of a row."""
    return re.sub(r"(?m)\[ *, *\d+\]|^ *\[\d+,\]|^ *\[\d+\](?= +\S)", "", text)


def _standing_apart(line: str) -> list[list[str]] | None:
    """The rows of a line that is no part of a table, and whose commas must not be taken for the table's."""
    if len(line) > MAX_LINE_CHARACTERS:
        return None
    if (found := _STATEMENT.fullmatch(line.rstrip(";. \t"))) and (rows := _stated(found[1], found[2])):
        return rows
    if re.match(r"\s*(array)?[\[({]", line) and (listed := _lists(_WRAPPER.sub("(", line))):
        return listed
    if _is_prose(line):
        return [[], [line.strip()], []]
    return None


def _stated(name: str, text: str) -> list[list[str]]:
    if rows := _lists(_WRAPPER.sub("(", text)):
        if len(rows) > 1:
            return [[], [name], *rows, []]
        return [[name, *rows[0]]] if len(rows[0]) > 1 else [[], [name, EQUALS, *rows[0]], []]
    return [[], [name, EQUALS, text], []] if is_quantity(text) or (is_figure(text) and len(text.split()) <= 2) else []


def _lists(text: str) -> list[list[str]]:
    """The rows of `[[1, 2], [3, 4]]`, `[1 2; 3 4]` or `1, 2, 3`."""
    if not _ONLY_NUMBERS.fullmatch(text) or (is_number(text) and " " not in text and text[0] not in "[({"):
        return []
    is_bracketed = bool(re.search(r"[\[({\])}]", text))
    parts = re.split(r"[\])}]\s*+[,;]?\s*+[\[({]|;" if is_bracketed else "\n", text)
    # Where spaces or semicolons part the numbers, a comma between two digits belongs to its number.
    rows = [
        [each.strip(",") for each in re.split(r"[\s;]+" if re.search(r"[\s;]", part) else ",", part) if each.strip(",")]
        for part in (re.sub(r"[\[\](){}]", "", part).strip(" ,") for part in parts)
    ]
    rows = [row for row in rows if row]
    return rows if all(is_number(cell) for row in rows for cell in row) else []


def _is_prose(line: str) -> bool:
    words = line.split()
    if re.search(r'[\t;|"&]|\S,\S|\S {2,}\S', line) or len(words) < _WORDS_OF_A_SENTENCE:
        return False
    is_marked = line.lstrip().startswith(("#", "%", "//", ">")) and any(map(is_figure, words))
    return is_marked or (line.rstrip().endswith((".", ":")) and not is_number(words[-1]))


def _table_rows(lines: list[str]) -> list[Row]:
    filled = [line.strip() for line in lines if line.strip()]
    if filled and _QUOTED_WORDS.fullmatch(filled[0]) and max(map(len, filled)) <= MAX_LINE_CHARACTERS:
        return _as_r_writes_it(lines)
    # One heading over lines like 20,5 is one column with decimal commas, not two columns.
    is_one_heading = bool(filled) and re.fullmatch(r"[^\d,;\t|][^,;\t|]*", filled[0])
    if is_one_heading and all(is_number(line) and " " not in line for line in filled[1:]):
        return [Row(number, [line.strip()] if line.strip() else []) for number, line in enumerate(lines, 1)]
    # Where cells hold units or decimal commas, none looks like a clean number, so a steady separator is trusted first.
    steady = (mark for mark in "\t;" if len(filled) > 1 and all(mark in line for line in filled[1:]))
    return parse_rows("\n".join(lines).encode(), delimiter=next(steady, None))


def _as_r_writes_it(lines: list[str]) -> list[Row]:
    """Words in quotation marks, parted by spaces. The rows' names have no heading."""
    cells = [next(csv.reader([line.strip()], delimiter=" ", skipinitialspace=True)) for line in lines]
    headings, *body = (row for row in cells if row)
    if body and len(body[0]) == len(headings) + 1:
        headings.insert(0, "")
    return [Row(number, row) for number, row in enumerate(cells, 1)]
