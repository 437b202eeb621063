"""Whether a series has one record for each generating unit, and which."""

import re

from tracer.marking import words
from tracer.marking.book import Book
from tracer.marking.reading.cues import cues_of
from tracer.marking.reading.dispatch.labels import states_the_problem
from tracer.problems.dispatch.dispatch import ByOutputs
from tracer.problems.dispatch.system import System
from tracer.scenario.units_table.columns import column_name
from tracer.sheets.figures import Kind, folded
from tracer.sheets.series import Series

_OF_MEMBERS = ("fitness", "spin", "cumulative", "error", "share")
_LONGEST_LINE_OF_A_UNIT = 14  # in words


def unit_places(series: Series, system: System) -> list[int] | None:
    """From 0, the unit of each record: by name or number, or else by order."""
    names = {folded(unit.name): at for at, unit in enumerate(system.units)}
    keys = [folded(record[0].cell.text if record[0].is_in_table else record[0].text) for record in series.records]
    for attempt in (keys, [re.sub(r"^\D+", "", key) for key in keys]):
        if all(key in names for key in attempt) and len(set(attempt)) == len(attempt) > min(1, len(names) - 1):
            return [names[key] for key in attempt]
    return list(range(len(series))) if len(series) == len(system.units) and series.passage.is_table else None


def _lists_coefficients(series: Series, system: System) -> bool:
    names = {name.lower() for name in system.units[0].columns}
    return any(column_name(each).lower() in names for each in series.passage.headings)


def is_of_units(book: Book, series: Series, system: System) -> bool:
    has_strings = any(figure.kind is Kind.STRING for figure in series.records[0])
    is_prose = any(len(record[0].cell.text.split()) > _LONGEST_LINE_OF_A_UNIT for record in series.records)
    if len(series.fields) < 2 or has_strings or is_prose or any(map(words.unit_number, series.passage.headings)):
        return False
    names = [unit.name for unit in system.units]
    if not series.passage.is_table and any(states_the_problem(record[0].cell, names) for record in series.records):
        return False
    cues = [cues_of(book, each) for each in series.fields if not each.first.is_name]
    # Where the genes are outputs, any table of children holds figures within the limits.
    needs_a_word = not series.passage.is_table or isinstance(book.problem.dispatch, ByOutputs)
    if needs_a_word and not any(each.has("output") for each in cues) and not _lists_coefficients(series, system):
        return False
    is_of_members = any(each.has(*_OF_MEMBERS) and not each.has("output") for each in cues)
    return not is_of_members or "unit" in folded(series.fields[0].heading)
