"""A table that was pasted from a PDF with single spaces, whose rows differ in length because their zones do."""

import re

from tracer.scenario.units_table.cells import has_figures

_CELL = re.compile(r"[\[(][^\])]{0,80}[\])]\S*|\S+")
_HEADING = re.compile(
    r"(?i)(?:(?:prohibited|forbidden)(?: operating)? zones?|(?:up|down) ramp|ramp (?:up|down)|unit no\.?|"
    r"P_?i? (?:min|max)|\S+)(?: [\[(][^\])]{0,40}[\])])?"
)
_MEASURES = re.compile(r"\s*(?:[\[($]|MW)")


def pasted_rows(lines: list[str]) -> list[tuple[int, list[str]]]:
    """Only figures, and the headings next above them, are cut into cells."""
    rows = []
    heads_figures = False
    for number, line in reversed(list(enumerate(lines, 1))):
        cells = _CELL.findall(line)
        if len(cells) > 2 and 2 * sum(map(has_figures, cells)) > len(cells):
            heads_figures = True
        elif heads_figures and cells and not _MEASURES.match(line):
            cells, heads_figures = _HEADING.findall(line), False
        else:
            cells = [line]
        rows.append((number, cells))
    return rows[::-1]
