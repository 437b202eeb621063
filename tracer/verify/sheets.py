"""Sheets from files, from standard input and from scenarios, ready marked."""

import sys
from collections.abc import Mapping, Sequence
from pathlib import Path

from tracer.errors import InputError, located
from tracer.files.rows import Row, parse_rows
from tracer.files.text import MAX_FILE_BYTES, read_bytes, within_limit
from tracer.model.events import Changed
from tracer.operators.plan import Plan
from tracer.verify.marking import Marks, mark, why_nothing


def mark_file(
    name: str,
    plan: Plan,
    roles: Mapping[str, str] | None = None,
    changes: Sequence[Changed] = (),
    every_heading: bool = True,
) -> Marks:
    """`name` is a path, or `-` for standard input."""
    with located("standard input" if name == "-" else name):
        data = within_limit(sys.stdin.buffer.read(MAX_FILE_BYTES + 1)) if name == "-" else read_bytes(Path(name))
        marks = mark(parse_rows(data, plan.problem.encoding.length), plan, roles, changes, every_heading)
        if not marks.checked:
            raise InputError(f"nothing to check: {why_nothing(marks, plan.problem)}")
    return marks


def mark_printed(plan: Plan) -> Marks | None:
    """The scenario's own printed table, if it has one."""
    if not isinstance(plan.scenario.sheet, list):
        return None
    return mark([Row(line, cells) for line, cells in enumerate(plan.scenario.sheet, 1)], plan)
