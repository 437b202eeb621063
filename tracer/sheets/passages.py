"""A sheet as its tables and its runs of lines."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from tracer.sheets.figures import Cell, Kind, Lexicon
from tracer.sheets.lines import Line, Style
from tracer.sheets.scanner import Scanner

Row = list[Cell]
_LONGEST_HEADING = 70
_LONGEST_JOINED_LINE = 2000  # each joining copies and scans all of it again


@dataclass(eq=False)
class Passage:
    rows: list[Row]  # outside a table, each has one cell
    is_table: bool = False
    headings: list[str] = field(default_factory=list)
    is_title: bool = False
    title: str = ""  # that a table stands under
    line: int = 0
    is_elided: bool = False  # some rows are left out, as "..."
    resumed_at: set[int] = field(default_factory=set)  # the lines of the rows that follow a gap
    note_on: str | None = None  # the label of the row, in the table above, that these lines explain
    number: int = 0  # of the table, or of the last table before these lines


def spelled_out(cells: Sequence[str], lexicon: Lexicon) -> str | None:
    """The string of which each cell is a gene."""
    joined = lexicon.join_cells([cells], None) if len(cells) == sum(lexicon.widths) > 1 else None
    return joined[0] if joined else None


def is_ellipsis(cells: Sequence[str]) -> bool:
    return any(cells) and all(re.fullmatch(r"\.{2,}|…|⋮|:|", cell) for cell in cells)


class Splitter:
    """Files that do not mark their tables leave that to be told from the rows."""

    def __init__(self, scanner: Scanner) -> None:
        self.scanner = scanner
        self.passages: list[Passage] = []
        self._after_gap = True

    def split(self, lines: Sequence[Line]) -> Iterator[Passage]:
        for at, line in enumerate(lines):
            if not line.cells:
                self._after_gap = True
                continue
            self._add(line, lines[at + 1] if at + 1 < len(lines) else Line(0, []))
            self._after_gap = False
        title = ""
        for passage in self.passages:
            if passage.is_table and not passage.rows:  # words with commas between them, and nothing under them
                passage = Passage([[Cell(", ".join(filter(None, passage.headings)), passage.line)]])
            if passage.is_table:
                passage.title, title = title, ""
            elif not passage.note_on:
                texts = [row[0].text for row in passage.rows]
                titles = [text for text in texts if len(text) < _LONGEST_HEADING and text[-1] != "."]
                title = titles[-1] if titles and (passage.is_title or not title or titles[-1][-1] != ":") else title
            passage.line = passage.line or passage.rows[0][0].line
            yield passage

    @property
    def _table(self) -> Passage | None:
        return self.passages[-1] if self.passages and self.passages[-1].is_table else None

    def is_value(self, text: str) -> bool:
        cell = Cell(text, 0, column=0)
        may_have_figures = re.search(r"[0-9#]", text) or any(self.scanner.lexicon.find_strings(text))
        figures = self.scanner.figures(cell) if may_have_figures else []
        if any(figure.kind in (Kind.STRING, Kind.ERROR) for figure in figures):
            return True
        numbers = [figure for figure in figures if figure.kind is Kind.NUMBER]
        has_no_words = not re.search(r"[^\W\d]", re.sub(r"(?<=[0-9])[eE](?=[-+]?[0-9])| ?MW", "", cell.plain))
        return bool(numbers) and (has_no_words or bool(re.search(r"[=≈:]\s*-?[0-9.,]+ ?%?$", cell.plain)))

    def _is_headings(self, line: Line) -> bool:
        filled = [cell for cell in line.cells if cell]
        if line.style is Style.HEADINGS:
            return not any(self.is_value(cell) and not re.search(r"[^\W\d]", cell) for cell in filled)
        if len(filled) < 2 or is_ellipsis(line.cells) or any(map(self.is_value, filled)):
            return False
        lexicon, table = self.scanner.lexicon, self._table
        if lexicon.names_a_string(filled[0]) and spelled_out(filled[1:], lexicon):
            return False
        if not table or self._after_gap or line.cells == table.headings:
            return True
        is_named = bool(re.search(r"\d'*$", filled[0]) or len(filled[0]) == 1)
        is_as_wide = len(line.cells) <= max(len(table.headings), *map(len, table.rows[-1:]), 0)
        return not (is_named and is_as_wide) and not self._stays_in_columns(line, table)

    def _stays_in_columns(self, line: Line, table: Passage) -> bool:
        """Whether a row of words is like the row above it, and so is one more of them."""
        above = table.rows[-1] if table.rows else []
        if not above or len(above) != len(line.cells) or self.is_value(above[0].text):
            return False
        has_digits = any(re.search(r"\d", cell) for cell in line.cells[1:])
        return has_digits and line.cells[0] not in table.headings

    def _add(self, line: Line, following: Line) -> None:
        table, filled = self._table, [cell for cell in line.cells if cell]
        if line.style is Style.NOTE:
            self.passages.append(Passage([[Cell(line.cells[0], line.number)]], note_on=line.cells[0].split("  ")[0]))
        elif line.style is Style.MORE_OF_A_NOTE:
            self.passages[-1].rows.append([Cell(line.cells[0], line.number)])
        elif line.style in (Style.TEXT, Style.TITLE) or (len(filled) == 1 and not self._is_short_row(line, following)):
            self._add_text(line._replace(cells=filled))
        elif self._is_headings(line):
            self._add_headings(line)
        else:
            if not table or line.style is Style.HEADINGS or not self._continues(table, line):
                self.passages.append(table := Passage([], True, line=line.number))
            table.resumed_at |= {line.number} if self._after_gap else set()
            table.rows.append([Cell(text, line.number) for text in line.cells])

    def _add_headings(self, line: Line) -> None:
        above = None if self._after_gap else self._table
        is_a_repeat = above and line.cells == above.headings and above.line > line.number
        if above and not above.rows and _are_one_heading(above.headings, line):
            above.headings = _merged(above.headings, line.cells)
        elif not is_a_repeat:
            self.passages.append(Passage([], True, line.cells, line=line.number))

    def _is_short_row(self, line: Line, following: Line) -> bool:
        """Whether a row with one cell filled belongs to the table above it."""
        if not self._table or self._after_gap:
            return False
        if len(line.cells) > 1 or is_ellipsis(line.cells) or re.fullmatch(r"[\d |.,]+", line.cells[0]):
            return True
        is_title = len(following.cells) > 1 and self._is_headings(following)
        return len(line.cells[0]) < 12 and bool(self._table.rows) and not is_title and "=" not in line.cells[0]

    def _continues(self, table: Passage, line: Line) -> bool:
        if not self._after_gap:
            return True
        width = max([len(table.headings), *map(len, table.rows[:1])])
        if not table.rows or (table.headings and not re.search(r"\d", line.cells[0])):
            return len(line.cells) <= width + 1
        restarts = line.cells[0] == table.rows[0][0].text and 0 < len(line.cells[0]) < 3
        return len(line.cells) == len(table.rows[-1]) and not restarts and line.number > table.rows[-1][0].line

    def _add_text(self, line: Line) -> None:
        text, is_title = line.cells[0], line.style is Style.TITLE
        is_title |= _looks_like_a_title(text) and not any(self.scanner.lexicon.find_strings(text))
        last = self.passages[-1] if self.passages else None
        if is_title or not last or last.is_table or last.is_title or last.note_on:
            self.passages.append(Passage([[Cell(text.removeprefix("# "), line.number)]], is_title=is_title))
            return
        above = last.rows[-1][0]
        is_broken = above.text.endswith(("=", "+")) or _is_wrapped(above.text, text)
        carries_on = text.startswith(("=", "≈")) or (is_broken and not self._after_gap)
        if carries_on and len(above.text) < _LONGEST_JOINED_LINE:
            above.text += "\n" * max(line.number - above.line - above.text.count("\n"), 0) + f" {text}"
        else:
            last.rows.append([Cell(text, line.number)])


def _looks_like_a_title(text: str) -> bool:
    """As `4. Mutation (pm = 0.1)` does: an item's number, and then a few words."""
    item = re.fullmatch(r"(?:[0-9]{1,2}[.)]|\(?[a-h]\)|[A-Ha-h]\.|\(?[ivx]{1,4}\))\s+([^\d(→>=]+)(\([^()]*\))?:?", text)
    has_a_label = item and re.search(r"\b[A-Z]\b", item[1])
    is_framed = re.fullmatch(r"([-=*~]{2,}) .*[^\W\d]{3}.* \1", text)
    return text.startswith("# ") or bool(is_framed) or bool(item and not has_a_label and len(text) < _LONGEST_HEADING)


def _is_wrapped(above: str, below: str) -> bool:
    """Whether one sentence runs on from a line to the next."""
    is_unfinished = above[0].isupper() and above[-1] not in ".:;!?" and len(re.findall(r"[^\W\d]{3,}", above)) > 2
    opening = re.match(r"([^\W\d]{2,}) (?![=:≈(]|\d+:)", below)
    return is_unfinished and opening is not None and opening[1].islower() and f" {opening[1]} " not in above[-12:]


def _are_one_heading(upper: list[str], line: Line) -> bool:
    """Whether two rows of words are one row of headings."""
    return len(upper) >= len(line.cells) - 1 or "" in upper


def _merged(upper: list[str], lower: list[str]) -> list[str]:
    """A heading over two lines. An upper cell spans the empty ones to its right."""
    merged, over = [], ""
    for at, text in enumerate(lower):
        over = (upper[at] if at < len(upper) else "") or over
        merged.append(f"{over} {text}".strip())
    return merged + upper[len(lower) :]
