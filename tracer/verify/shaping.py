"""Bring each table to one shape: members down the rows, one quantity in each column, summaries set apart."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from tracer.problems.encoding import Encoding
from tracer.verify.cells import Cell
from tracer.verify.headings import bit_hint, hints, summary_kind
from tracer.verify.sheet import SheetColumn, SheetTable, Statement
from tracer.verify.splitting import Block, Line, is_ellipsis, stated


def shaped(block: Block, encoding: Encoding) -> Iterator[SheetTable]:
    grid = ([block.header] if block.header else []) + block.body
    width = max(map(len, grid), default=0)
    grid = [line + [Cell("", line[0].line) for _ in range(width - len(line))] for line in grid]
    parts = [each for part in _side_by_side(grid, encoding.length) for each in _by_generation(part, block)]
    for part in parts:
        has_header = bool(block.header)
        if _runs_across(part, has_header, encoding.length):
            part, has_header = _turned(part), True
        table = _table(block.title, part, has_header)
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


def _table(title: str, grid: list[Line], has_header: bool) -> SheetTable:
    width = len(grid[0]) if grid else 0
    headings = [cell.text for cell in grid[0]] if has_header else [title] if width == 1 else [""] * width
    columns = [SheetColumn(heading or f"column {at}", []) for at, heading in enumerate(headings, 1)]
    table = SheetTable(title, grid[0][0].line if grid else 0, columns)
    body = grid[has_header:]
    for number, line in enumerate(body):
        if is_ellipsis(line):
            table.elided = True
        elif found := _statements(line, columns):
            table.statements += found
        elif number == len(body) - 1 and _is_bare_total(line, body[:-1]):
            table.statements += [Statement(None, "last", c, k) for c, k in zip(line, columns, strict=True) if c.text]
        else:
            for column, cell in zip(columns, line, strict=True):
                column.cells.append(cell)
    if not table.size:
        table.columns = []
        table.statements = [statement._replace(column=None) for statement in table.statements]
    return table


def _statements(line: Line, columns: Sequence[SheetColumn]) -> list[Statement]:
    """The figures of a summary row, each under the nearest label on its left. Empty for any other row."""
    first = next(cell for cell in line if cell.text) if any(cell.text for cell in line) else None
    if not first or first.is_value or not (stated(first) or summary_kind(first.text)):
        return []
    if first.is_label and any(len(cell.digits or "") > 3 for cell in line):
        return []
    found = []
    kind, label = None, ""
    for cell, column in zip(line, columns, strict=True):
        if own := stated(cell):
            kind, label, figure = own
            found.append(Statement(kind, label, figure, column))
        elif cell.text and not cell.is_value and summary_kind(cell.text):
            kind, label = summary_kind(cell.text), cell.text.strip(" =:")
        elif not cell.is_nothing:
            found.append(Statement(kind, label, cell, column))
    return found or [Statement(kind, label, Cell("", first.line), None)]


def _is_bare_total(line: Line, above: list[Line]) -> bool:
    starts_empty = not line[0].text and all(row[0].text for row in above)
    return len(above) > 1 and starts_empty and all(cell.numbers for cell in line if cell.text)


def _join_split_chromosomes(table: SheetTable, encoding: Encoding) -> None:
    """A chromosome typed one bit to a cell, or one variable to a cell, becomes one column."""

    def holds(column: SheetColumn, width: int) -> bool:
        exact = sum(len(cell.digits or "") == width for cell in column.filled)
        return exact > 0 and all(cell.bits(width) for cell in column.filled) and not column.forced

    if encoding.length == 1 or any(holds(column, encoding.length) for column in table.columns):
        return
    for widths in ([gene.width for gene in encoding.genes], [1] * encoding.length):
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
