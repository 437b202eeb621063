"""Find the tables in a file's rows, between titles, prose and blank lines."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from tracer.files.numbers import decimal_mark
from tracer.files.rows import Row
from tracer.verify.cells import Cell
from tracer.verify.headings import summary_kind

Line = list[Cell]
_STATED = re.compile(
    r"([^=:≈]{1,60}?)\s*(?:[=:≈](?:.{0,300}[=≈])?|\s)\s*([-−–]?[$₹]?[0-9.,]*[0-9]\s?%?)(\s+\D{0,20}|\.)?"
)


@dataclass
class Block:
    title: str = ""
    header: Line = field(default_factory=list)
    body: list[Line] = field(default_factory=list)
    remarks: list[Cell] = field(default_factory=list)  # lines of prose that state a figure

    @property
    def width(self) -> int:
        return max(map(len, (self.header, *self.body[:1])))


def stated(cell: Cell) -> tuple[str, str, Cell] | None:
    """The kind, label and figure of a cell like `Sum = 1170`."""
    found = _STATED.fullmatch(cell.text) if len(cell.text) < 400 else None
    kind = summary_kind(found[1]) if found else None
    if not found or not kind:
        return None
    return kind, found[1].strip(" -*#•"), Cell(found[2], cell.line, mark=cell.mark)


def is_summary(line: Line) -> bool:
    return any(stated(cell) or (not cell.is_value and summary_kind(cell.text)) for cell in line if cell.text)


def is_ellipsis(line: Line) -> bool:
    return all(re.fullmatch(r"\.{2,}|…|⋮|:|", cell.text) for cell in line) and any(cell.text for cell in line)


def _is_prose(line: Line, block: Block) -> bool:
    filled = [cell for cell in line if cell.text]
    if len(filled) == 1 and len(line) == 1 and "=" in filled[0].text:
        return True
    if len(filled) == 1:
        in_table = (
            block.header and block.body and len(filled[0].text) < 12 and is_summary(line) and not stated(filled[0])
        )
        return not (filled[0].is_value or in_table or (len(line) > 1 and block.body) or is_ellipsis(line))
    return len(line) != block.width and any(len(cell.text.split()) > 6 and not cell.is_value for cell in filled)


def _is_header(line: Line, block: Block, after_gap: bool) -> bool:
    filled = [cell for cell in line if cell.text]
    if is_ellipsis(line) or any(cell.is_value or stated(cell) for cell in filled):
        return False
    if after_gap or not block.width or [c.text for c in line] == [c.text for c in block.header]:
        return True
    return not (filled[0].is_label and (block.body or len(line) == block.width)) and len(filled) > 1


def _merged(upper: Line, lower: Line) -> Line:
    """A heading over two lines. An upper cell spans the empty ones to its right."""
    merged, over = [], ""
    for at, cell in enumerate(lower):
        over = (upper[at].text if at < len(upper) else "") or over
        merged.append(Cell(f"{over} {cell.text}".strip(), cell.line))
    return merged + upper[len(lower) :]


class Splitter:
    def __init__(self) -> None:
        self.blocks = [Block()]
        self.skipped: list[int] = []  # lines of prose that seem to hold calculations
        self._prose: list[Cell] = []
        self._gap = False

    def split(self, rows: Sequence[Row]) -> Iterator[Block]:
        mark = decimal_mark(text for row in rows for text in row.cells) or "."
        for row in rows:
            line = [Cell(text, row.line, mark=mark) for text in row.cells]
            if any(cell.text for cell in line):
                self._add(line)
            else:
                self._gap = True
        early: list[Cell] = []
        for block in self.blocks:
            block.remarks[:0], early = early, []
            if block.body:
                yield block
            else:
                early = block.remarks
        if early:
            yield Block(remarks=early)

    def _add(self, line: Line) -> None:
        block = self.blocks[-1]
        if _is_prose(line, block):
            self._add_prose(Cell(", ".join(cell.raw for cell in line if cell.text), line[0].line, mark=line[0].mark))
            return
        apart = self._gap or bool(self._prose)
        if _is_header(line, block, apart):
            repeated = [cell.text for cell in line] == [cell.text for cell in block.header]
            if block.header and not block.body and not apart and len(block.header) >= len(line) - 1:
                block.header = _merged(block.header, line)
            elif apart or not repeated or any(map(is_summary, block.body[-1:])):
                self._open().header = line
        elif self._continues(block, line):
            block.body.append(line)
        else:
            self._open().body.append(line)
        self._gap, self._prose = False, []

    def _continues(self, block: Block, line: Line) -> bool:
        if not block.width or (self._prose and block.body):
            return False
        if not self._gap:
            return True
        if not block.body:
            return len(line) <= block.width + 1
        if is_summary(line):
            return len(line) <= block.width
        restarts = line[0].text == block.body[0][0].text and bool(line[0].text) and len(line[0].text) < 3
        return len(line) == len(block.body[-1]) and not restarts and not is_summary(block.body[-1])

    def _open(self) -> Block:
        prose = [cell.text for cell in self._prose]
        titles = [text for text in prose if text.startswith("#") or (len(text) < 70 and text[-1] not in ".:")] or prose
        last = self.blocks[-1]
        # One word over a column of values is its heading; a heading with nothing under it was a title.
        title = titles[-1] if titles else "" if last.body else " ".join(cell.text for cell in last.header)
        self.blocks.append(Block(title.strip("# ") or ("" if last.body else last.title)))
        return self.blocks[-1]

    def _add_prose(self, cell: Cell) -> None:
        parts = [Cell(part, cell.line, mark=cell.mark) for part in re.split(r"[,;] +(?=\D)", cell.text)]
        figures = [part for part in parts if stated(part)] if not cell.text.startswith("#") else []
        # Before any table, figures describe the problem; only a lambda says something about the table to come.
        if not any(block.body for block in self.blocks[-2:]):
            figures = figures if all(summary_kind(part.text.split("=")[0]) == "lambda" for part in figures) else []
        if figures:
            if self._prose and self.blocks[-1].body and summary_kind(figures[0].text.split("=")[0]) == "lambda":
                self._open()
            self.blocks[-1].remarks += figures
            return
        self._prose.append(cell)
        if re.search(r"=\s*[-−]?[0-9.]+\W*$|\b[01]{4,}\b.*[=→]", cell.text[-300:]) and not cell.text.startswith("#"):
            self.skipped.append(cell.line)
