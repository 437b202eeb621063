"""A marked sheet as JSON."""

from typing import Any

from tracer.marking.marks import Mark, Marks
from tracer.marking.signed_cells import SIGNS, column_readings


def _address(mark: Mark) -> dict[str, Any]:
    return {"table": mark.table, "row": mark.row, "column": mark.heading}


def _cell(mark: Mark) -> dict[str, Any]:
    return _address(mark) | {
        "written": mark.figure.cell.text if mark.is_in_table else mark.text,
        "figure": mark.text,
        "expected": mark.expected if mark.verdict != "input" else None,
        "verdict": mark.verdict,
        "cause": mark.cause,
        "row_label": mark.row_label,
        "line": mark.line,
        "working": mark.working() if mark.verdict == "wrong" else [],
        "carried_from": mark.source and _address(mark.source),
        "role": mark.role,
    }


def as_json(marks: Marks) -> dict[str, Any]:
    tables = [passage for passage in marks.sheet.passages if passage.is_table]
    return {
        "cells": list(map(_cell, marks.cells)),
        "columns": [
            {"table": table.number, "column": each.heading, "role": each.role, "by": each.how}
            for table in tables
            for each in column_readings(marks, table)
        ],
        "conventions": [{"cause": habit.cause, "settings": habit.settings} for habit in marks.habits],
        "notes": [*marks.scheme.stated, *marks.notes],
        "faults": marks.faults,
        "counts": {verdict: marks.tally[verdict] for verdict in SIGNS},
    }
