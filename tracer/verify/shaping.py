"""Bring each table to one shape: members down the rows, one quantity in each column, summaries set apart."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from tracer.errors import InputError
from tracer.files.rows import MAX_CELLS
from tracer.genes.bits.strings import BitStrings
from tracer.verify.cells import Cell
from tracer.verify.headings import bit_hint, hints, summary_kind
from tracer.verify.sheet import SheetColumn, SheetTable, Statement
from tracer.verify.splitting import Block, Line, is_ellipsis, stated

MAX_TABLE_ROWS = 5_000
MAX_TABLE_COLUMNS = 300


def shaped(block: Block, encoding: BitStrings) -> Iterator[SheetTable]:
    grid = ([block.header] if block.header else []) + block.body
    width = max(map(len, grid), default=0)
    if len(grid) * width > MAX_CELLS:
        raise InputError(f"line {grid[0][0].line}: this table passes the limit of {MAX_CELLS:,} cells. Split it.")
    grid = [line + [Cell("", line[0].line) for _ in range(width - len(line))] for line in grid]
    parts = [each for part in _side_by_side(grid, encoding.length) for each in _by_generation(part, block)]
    for part in parts:
        has_header = bool(block.header)
        if _runs_across(part, has_header, encoding.length):
            part, has_header = _turned(part), True
        if len(part) > MAX_TABLE_ROWS or (part and len(part[0]) > MAX_TABLE_COLUMNS):
            raise InputError(
                f"line {part[0][0].line}: this table passes the limit of {MAX_TABLE_ROWS:,} rows and "
                f"{MAX_TABLE_COLUMNS} columns. Check a part of it."
            )
        table = _table(block.title, part, has_header, encoding.length)
        if part is parts[-1] or len(parts) == 1:
            table.statements += [Statement(*found, None) for found in map(stated, block.remarks) if found]
        _join_split_chromosomes(table, encoding)
        _split_intervals(table)
        yield table


def _is_bits(cell: Cell, length: int) -> bool:
    return length > 2 and len(cell.digits or "") == length


def _side_by_side(grid: list[Line], length: int) -> list[list[Line]]:
    """Drop empty columns. One that parts two tables of chromosomes is a border."""
    used = [any(line[at].text for line in grid) for at in range(len(grid[0]) if grid else 0)]
    runs = [list(run) for is_used, run in groupby(range(len(used)), used.__getitem__) if is_used]
    if not all(len(run) > 1 and any(_is_bits(line[at], length) for line in grid for at in run) for run in runs):
        runs = [[at for run in runs for at in run]]
    parts = [[[line[at] for at in run] for line in grid] for run in runs]
    return [[line for line in part if any(cell.text for cell in line)] for part in parts] or [[]]


def _by_generation(grid: list[Line], block: Block) -> list[list[Line]]:
    """One long table with a first column for the generation is a table for each."""
    if not block.header or len(grid) < 3 or not re.fullmatch(r"(?i)generation|gen\.?|iteration", grid[0][0].text):
        return [grid]
    parts: list[list[Line]] = []
    number = None
    for first, *rest in grid[1:]:
        if not parts or (first.text.isdigit() and first.text != number):
            parts.append([grid[0][1:]])
            number = first.text
        parts[-1].append(rest if first.text.isdigit() or not first.text else [first, *rest[1:]])
    return parts if len(parts) < len(grid) - 1 and len(grid[0]) > 1 else [grid]


def _is_heading(cell: Cell) -> bool:
    if cell.is_value or summary_kind(cell.text) not in (None, "fitness", "cost"):
        return False
    return bool(hints(cell.text) or bit_hint(cell.text))


def _runs_across(grid: list[Line], has_header: bool, length: int) -> bool:
    if len(grid) < 2 or len(grid[0]) < 2 or any(line[0].is_value for line in grid[1:]):
        return False
    with_bits = [line for line in grid if any(_is_bits(cell, length) for cell in line)]
    rest = [line for line in grid[has_header:] if line not in with_bits and not summary_kind(line[0].text)]
    if rest and any(sum(_is_bits(cell, length) for cell in line) > max(1, len(line) / 2 - 1) for line in with_bits):
        return True
    # Labels like "String 1" and "String 2" all suggest one thing; headings suggest several.
    down = {(hints(line[0].text), bit_hint(line[0].text)) for line in grid if _is_heading(line[0])}
    across = {(hints(cell.text), bit_hint(cell.text)) for cell in grid[0][1:] if _is_heading(cell)}
    return len(down) >= 2 and len(across) < 2 and not (len(with_bits) > 1 and len(grid[0]) > 2 and across)


def _turned(grid: list[Line]) -> list[Line]:
    names = [line[0].text for line in grid]
    # "Parent 1, Parent 2, Child 1, Child 2", over and over, is one row for each repeat.
    period = names.index(names[0], 1) if names[0] in names[1:] else len(names)
    if names != names[:period] * (len(names) // period):
        period = len(names)
    rows = [[line[0] for line in grid[:period]]]
    for top in range(0, len(grid), period):
        rows += [[line[at] for line in grid[top : top + period]] for at in range(1, len(grid[0]))]
    return rows


def _table(title: str, grid: list[Line], has_header: bool, length: int) -> SheetTable:
    width = len(grid[0]) if grid else 0
    headings = [cell.text for cell in grid[0]] if has_header else [title] if width == 1 else [""] * width
    columns = [SheetColumn(heading or f"column {at}", []) for at, heading in enumerate(headings, 1)]
    table = SheetTable(title, grid[0][0].line if grid else 0, columns)
    for line in grid[has_header:]:
        if is_ellipsis(line):
            table.elided = True
        elif found := _statements(line, columns) or _unnamed_statements(line, table, length):
            table.statements += found
        else:
            for column, cell in zip(columns, line, strict=True):
                column.cells.append(cell)
    if not table.size:
        table.columns = []
        table.statements = [statement._replace(column=None) for statement in table.statements]
    return table


def _statements(line: Line, columns: Sequence[SheetColumn]) -> list[Statement]:
    """The figures of a summary row, each under the nearest label on its left. Empty for any other row."""
    labels = [cell for cell in line if cell.text and not cell.is_value and (stated(cell) or summary_kind(cell.text))]
    if not labels:
        return []
    leads = labels[0] is next(cell for cell in line if cell.text)
    if (labels[0].is_label or not leads) and any(len(cell.digits or "") > 3 and "." not in cell.text for cell in line):
        return []  # a member that is marked "best" or "max"
    if not leads and all(cell.text for cell in line):
        return []
    found = []
    kind, label = summary_kind(labels[0].text), labels[0].text.strip(" =:")
    for cell, column in zip(line, columns, strict=True):
        if own := stated(cell):
            kind, label, figure = own
            found.append(Statement(kind, label, figure, column))
        elif cell in labels:
            kind, label = summary_kind(cell.text), cell.text.strip(" =:")
        elif not cell.is_nothing:
            found.append(Statement(kind, label, cell, column))
    return found or [Statement(kind, label, Cell("", line[0].line), None)]


def _unnamed_statements(line: Line, table: SheetTable, length: int) -> list[Statement]:
    """A row under the members with no label, or with one in a language that we do not know."""
    if table.size < 2 or not any(cell.numbers for cell in line):
        return []
    words = [cell for cell in line if cell.text and not cell.is_value]
    pairs = list(zip(line, table.columns, strict=True))
    lacks_bits = any(
        not cell.digits and all(_is_bits(above, length) for above in column.cells[-9:]) for cell, column in pairs
    )
    lacks_label = not line[0].text and all(above.text for above in table.columns[0].cells[-9:]) and not words
    if any(cell.is_label or _is_bits(cell, length) for cell in line) or line[0].numbers or len(words) > 1:
        return []
    if not lacks_bits and not lacks_label:
        return []
    label = words[0].text if words else ""
    return [Statement(None, label, cell, column) for cell, column in pairs if cell.numbers]


def _join_split_chromosomes(table: SheetTable, encoding: BitStrings) -> None:
    """A chromosome typed one bit to a cell, or one variable to a cell, becomes one column."""

    def holds(column: SheetColumn, width: int) -> bool:
        exact = sum(len(cell.digits or "") == width for cell in column.filled)
        return exact > 0 and all(cell.bits(width) for cell in column.filled) and not column.forced

    if encoding.length == 1 or any(holds(column, encoding.length) for column in table.columns):
        return
    for widths in ([segment.width for segment in encoding.segments], [1] * encoding.length):
        at = 0
        while at + len(widths) <= len(table.columns) and len(widths) > 1:
            run = table.columns[at : at + len(widths)]
            if all(map(holds, run, widths)):
                rows = zip(*(column.cells for column in run), strict=True)
                cells = [
                    Cell(" ".join(c.bits(w) or "" for c, w in zip(row, widths, strict=True)).strip(), row[0].line)
                    for row in rows
                ]
                names = [column.heading for column in run if not re.fullmatch(r"column \d+", column.heading)]
                table.columns[at : at + len(widths)] = [SheetColumn(" ".join(names) or run[0].heading, cells)]
            at += 1


def _split_intervals(table: SheetTable) -> None:
    """A slot of the wheel written as `0.14 - 0.63` becomes two columns."""
    for column in list(table.columns):
        spans = [cell.interval for cell in column.cells]
        rising = [span for span in spans if span]
        if len(rising) <= table.size / 2 or {"site", "flips", "contestants", "mate"} & set(column.hints):
            continue
        if not re.fullmatch(r"[0.,%]+|0?1|0[.,]0*1", rising[0][0].strip()) or len({span[1] for span in rising}) < 2:
            continue
        if all(re.fullmatch(r"\d{1,2}", end) for span in rising for end in span) and "cumulative" not in column.hints:
            continue
        halves = [
            SheetColumn(
                f"{column.heading} ({word})",
                [Cell(s[side] if s else c.raw, c.line, mark=c.mark) for s, c in zip(spans, column.cells, strict=True)],
            )
            for side, word in enumerate(("from", "to"))
        ]
        at = table.columns.index(column)
        table.columns[at : at + 1] = halves
