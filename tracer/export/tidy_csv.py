"""CSV for data tools: one heading row, and one kind of thing in each row."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from msgspec.structs import asdict

from tracer.export.document import Grid
from tracer.export.spreadsheets import csv_lines, harmless
from tracer.model import events as ev
from tracer.trace.trace import Trace

_FORMAT_1_COLUMNS = [
    *("step", "generation", "type", "id", "bits", "fitness", "child", "source", "bar"),
    *("pick", "place", "draw", "contestants", "f", "raw", "j"),
    *("pair", "parent", "mate", "mask", "sites", "first_child", "second_child", "positions", "draws"),
    *("members", "fitsum", "weighting", "weights", "what", "at", "value", "reason", "message"),
]
# These follow, and only for a trace that may have them, so that a script that counts columns keeps working.
_FORMAT_2_COLUMNS = ["picks", "passed", "replaces", "rank"]
_FORMAT_3_COLUMNS = ["mix", "start", "details"]
_FORMAT_4_COLUMNS = ["outputs", "error"]
# Their text may come from the user, and so start like a formula.
_OF_THE_USER = ("message", "value", "bits", "first_child", "second_child", "details")


def _fields(event: ev.Event) -> dict[str, Any]:
    if isinstance(event, ev.Started):
        return {"message": harmless(event.scenario.title)}
    fields = asdict(event)
    if isinstance(event, ev.Crossed):
        fields["parent"], fields["mate"] = event.parents
        fields["first_child"], fields["second_child"] = (*event.children, None)[:2]
    for name, value in fields.items():
        if isinstance(value, list | tuple):
            fields[name] = " ".join(",".join(map(str, each)) if type(each) is list else str(each) for each in value)
    for name in _OF_THE_USER:
        if isinstance(text := fields.get(name), str) and not text.isdigit():
            fields[name] = harmless(text)
    return fields


def event_csv(trace: Trace, generations: range) -> Iterator[bytes]:
    version = trace.event_as(1, ev.Started).format
    columns = _FORMAT_1_COLUMNS + _FORMAT_2_COLUMNS * (version > 1) + _FORMAT_3_COLUMNS * (version > 2)
    columns += _FORMAT_4_COLUMNS * (version > 3)
    yield csv_lines([columns])
    step, generation = trace.span(generations[0])[0], generations[0]
    last = len(trace) if generations[-1] == trace.generation_of(len(trace)) else trace.span(generations[-1])[1]
    for block in trace.blocks(step, last):
        rows = []
        for event in block:
            number = generations[-1] if isinstance(event, ev.Ended) else generation
            rows.append([step, number, event.type, *map(_fields(event).get, columns[3:])])
            step += 1
            generation += isinstance(event, ev.Generation)
        yield csv_lines(rows)


def table_csv(grids: Sequence[tuple[int, Grid]]) -> Iterable[bytes]:
    """One hand table over generations. Sums and averages are left out, since data tools would take them for members."""
    # A what-if may change the survival rule, and with it the columns.
    widest = max((grid.headings for _, grid in grids), key=len)
    others = dict.fromkeys(heading for _, grid in grids for heading in grid.headings if heading not in widest)
    headings = [*widest, *others]
    yield csv_lines([["Generation", *headings]])
    for number, grid in grids:
        # The summary of a dispatch holds its lambda, which no other row does.
        rows = grid.rows + (grid.summary if "Output" in headings else [])
        if grid.headings != headings:
            rows = [_under(headings, dict(zip(grid.headings, row, strict=True))) for row in rows]
        yield csv_lines([number, *map(harmless, row)] for row in rows)


def _under(headings: Sequence[str], cells: dict[str, str]) -> list[str]:
    """A generation whose fitness can serve as its weight has no column for that."""
    cells.setdefault("Weight", cells.get("Fitness", ""))
    return [cells.get(heading, "") for heading in headings]
