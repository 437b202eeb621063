"""A marked sheet as words, and as JSON."""

import shlex
from collections import Counter
from collections.abc import Iterator
from typing import Any

from tracer.notation.figures import counted
from tracer.notation.table import Marked, Working, joined, marked
from tracer.tables.text import aligned
from tracer.verify.cells import Cell
from tracer.verify.marking import Habit, Marks
from tracer.verify.sheet import SheetColumn, SheetTable

SIGNS = {"right": "✓", "rounding": "≈", "carried": "↳", "wrong": "✗", "input": " ", "unchecked": "?"}
LEGEND = "✓ right   ≈ rounding   ↳ carried from a slip   ✗ wrong   ? unchecked   no mark: input"


def tally(marks: Marks) -> str:
    counts = marks.tally
    return ", ".join(f"{counts[verdict]:,} {verdict}" for verdict in SIGNS if counts[verdict] or verdict == "wrong")


def explanation(cell: Cell) -> Working:
    """What a teacher would write beside the cell."""
    written = cell.text or "nothing"
    opening = {
        "right": f"{written} is right.",
        "rounding": f"{written} is {cell.shown} but for rounding.",
        "carried": f"{written} {cell.cause}. Without that slip it is {cell.shown}.",
        "wrong": f"{written} should be {cell.shown}.",
        "input": f"{written} is an input, taken as written.",
        "unchecked": f"Not checked: {cell.cause or 'nothing here says what it should be'}.",
    }[cell.verdict]
    cause = [f"Likely cause: {cell.cause}."] if cell.verdict == "wrong" and cell.cause else []
    place = cell.place[0].upper() + cell.place[1:]
    return [joined(f"{place}: ", marked(opening, "x" if cell.verdict == "wrong" else " ")), *cause, *cell.working()]


def _slip(cell: Cell, carried: int) -> Iterator[str | Marked]:
    first, *rest = explanation(cell)
    yield first
    yield from (f"    {line}" for line in rest if not (cell.by_convention and line == f"Likely cause: {cell.cause}."))
    if carried:
        yield f"    It is carried into {counted(carried, 'later cell')}, and counts once."


def _habit(habit: Habit) -> Iterator[str]:
    columns = ", ".join(dict.fromkeys(f"'{cell.heading}'" for cell in habit.cells))
    yield f"One cause explains {counted(len(habit.cells), 'wrong cell')} in {columns}: {habit.cause}."
    if habit.settings:
        yield "    If that is meant, add: " + " ".join(f"--set {shlex.quote(each)}" for each in habit.settings)


def reading(column: SheetColumn) -> str:
    if column.role is None:
        return "unchecked: could not be placed"
    kind, _, name = column.role.replace("another-", "").partition(":")
    return f"{kind} {name}".strip() + (f" of '{column.of}'" if column.of else "") + f" (by {column.how})"


def grid(table: SheetTable) -> list[list[Cell | str]]:
    """The table's rows and then its summary rows, with text for cells that are only labels."""
    width = max(len(table.columns), 2)
    rows: list[list[Cell | str]] = [[column.cells[at] for column in table.columns] for at in range(table.size)]
    summary: list[list[Cell | str]] = []
    places = [
        table.columns.index(each.column) if each.column in table.columns else width - 1 for each in table.statements
    ]
    label_at = min(set(range(width)) - set(places), default=0)
    for (_, _, cell, _), at in zip(table.statements, places, strict=True):
        at += at == label_at
        row = next((row for row in summary if row[label_at] == cell.row_label and not row[at]), None)
        if row is None:
            row = [cell.row_label if column == label_at else "" for column in range(width)]
            summary.append(row)
        row[at] = cell
    return [row + [""] * (width - len(row)) for row in rows + summary]


def signed(cell: Cell | str) -> str:
    if isinstance(cell, str):
        return f"{cell}  "
    return f"{cell.text} {SIGNS[cell.verdict] if cell.text or cell.shown else ' '}"


def _table(table: SheetTable) -> Iterator[str | Marked]:
    yield marked(f"Table {table.number}" + (f": {table.title}" if table.title else "") + f" (line {table.line})", "h")
    rows = [list(map(signed, row)) for row in grid(table)]
    headings = [f"{column.heading}  " for column in table.columns] + [""] * (len(rows[0]) - len(table.columns))
    for line in aligned([headings, *rows], [True] * len(headings)):
        yield Marked(f"  {line}", "  " + "".join({"✗": "x", "✓": "g"}.get(sign, " ") for sign in line))
    if table.columns:
        yield "  Columns were read as:"
        yield from (f"    {line}" for line in aligned([[each.heading, reading(each)] for each in table.columns]))
    yield from (f"  {note}" for note in table.notes)


def report(marks: Marks) -> Iterator[str | Marked]:
    slips, carried = marks.slips, Counter(cell.source for cell in marks.cells)
    if not slips:
        yield marked("Nothing is wrong" + (" in what could be checked." if marks.tally["unchecked"] else "."), "g")
    for at, cell in enumerate(slips):
        if at == 0 or not cell.by_convention:
            lines = _slip(cell, carried[cell])
            yield joined(marked("First slip. " if at == 0 else "Next slip. ", "h"), next(lines))
            yield from lines
        for habit in marks.habits:
            if cell is habit.cells[0]:
                yield from _habit(habit)
    for table in marks.tables:
        yield ""
        yield from _table(table)
    yield ""
    yield from marks.notes
    if any(column.role is None for column in marks.columns):
        yield 'To place an unchecked column, add --column "HEADING=role".'
    yield marked(LEGEND, "d")
    yield tally(marks)


def one_line_report(marks: Marks) -> str:
    first = next(iter(marks.slips), None)
    if first is None:
        return tally(marks)
    return f"{tally(marks)}. First slip: {first.place}: {first.text} should be {first.shown}"


def _address(cell: Cell) -> dict[str, Any]:
    return {"table": cell.table, "row": cell.row, "column": cell.heading}


def as_json(marks: Marks) -> dict[str, Any]:
    counts = marks.tally
    return {
        "cells": [
            _address(cell)
            | {"written": cell.raw, "expected": cell.expected, "verdict": cell.verdict, "cause": cell.cause}
            | {
                "row_label": cell.row_label,
                "line": cell.line,
                "working": cell.working() if cell.verdict == "wrong" else [],
            }
            | {"carried_from": cell.source and _address(cell.source)}
            for cell in marks.cells
        ],
        "columns": [
            {"table": table.number, "column": column.heading, "role": column.role, "by": column.how or None}
            for table in marks.tables
            for column in table.columns
        ],
        "conventions": [{"cause": habit.cause, "settings": habit.settings} for habit in marks.habits],
        "notes": [note for table in marks.tables for note in table.notes] + marks.notes,
        "counts": {verdict: counts[verdict] for verdict in SIGNS},
    }
