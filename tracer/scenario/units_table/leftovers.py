"""Sentences for all that a file holds beside its units, so that nothing is passed over in silence."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from tracer.errors import excerpt
from tracer.files.rows import Row, cell_at, filled
from tracer.scenario.units_table.bodies import Body, Entry
from tracer.scenario.units_table.cells import is_number
from tracer.scenario.units_table.choice import Choice
from tracer.scenario.units_table.columns import BOUNDS, LIMITS, NAME, RAMPS
from tracer.scenario.units_table.headings import Fit, Vocabulary
from tracer.scenario.units_table.hints import about_unused_columns, hint_for, listing, not_used
from tracer.scenario.units_table.naming import Column, about_scale
from tracer.scenario.units_table.pages import Page
from tracer.scenario.units_table.tables import Table
from tracer.scenario.units_table.zones import range_ends

_OF_LOSSES = "[dispatch.loss]"


def _quoted(row: Row) -> str:
    return f"{row.line} ('{excerpt(', '.join(filled(row)), 50)}')"


def _on(page: Page, sentences: Iterable[str]) -> list[str]:
    return [page.named(": ") + sentence for sentence in sentences]


def about_bodies(choice: Choice, vocabulary: Vocabulary) -> list[str]:
    """The columns and rows of the chosen tables that were left, and what was read in a way that is not plain."""
    groups: dict[tuple[str, str], list[Body]] = {}
    for body in choice.bodies:
        groups.setdefault((body.table.page.title, body.table.row_noun), []).append(body)
    sentences = []
    for alike in groups.values():
        readings = dict.fromkeys(each for body in alike for each in _readings(body, vocabulary))
        sentences += _on(alike[0].table.page, [*_about_columns(alike), *_about_rows(alike), *readings])
    return [*sentences, *_about_pieces(choice.main), *_about_names(choice.main)]


def _about_columns(bodies: Sequence[Body]) -> Iterator[str]:
    unused = [column for body in bodies for column in _unused_columns(body)]
    yield from about_unused_columns(dict.fromkeys(heading for heading, _ in unused), bodies[0].table.column_noun)
    if ranged := [excerpt(heading) for heading, cells in unused if _are_ranges(cells)]:
        yield f"{listing(ranged)} holds ranges. Call it zones or limits, if it is either."


def _about_rows(bodies: Sequence[Body]) -> Iterator[str]:
    noun = bodies[0].table.row_noun
    summaries = [f"{row.line} ('{excerpt(filled(row)[0])}')" for body in bodies for row in body.summaries]
    if len(set(summaries)) > 1:
        yield f"{noun}s {listing(summaries)} sum up the units, and are skipped."
    elif summaries:
        yield f"{noun} {summaries[0]} sums up the units, and is skipped."
    # Whole lines are named with the page's other remarks.
    if noun == "column" and (others := [_quoted(row) for body in bodies for row in body.others]):
        yield not_used(noun, others)


def _are_ranges(cells: Sequence[str]) -> bool:
    return any(range_ends(cell) for cell in cells if not is_number(cell))


def _unused_columns(body: Body) -> Iterator[tuple[str, list[str]]]:
    """The heading and the cells of each."""
    table = body.table
    read = {column.at for column in body.columns} | set([each.at for each in table.columns if each.name == NAME][-1:])
    width = max((len(entry.row.cells) for entry in body.entries), default=0)
    counting = [str(number) for number in range(len(body.entries) + 1)]
    for at in range(max(width, len(table.columns))):
        cells = [cell_at(entry.row, at) for entry in body.entries]
        column = table.columns[at] if at < len(table.columns) else Column(at, "", "", None)
        only_counts = at == 0 and cells in (counting[1:], counting[:-1]) and column.name == NAME
        if at not in read and (column.label or any(cells)) and not only_counts:
            yield column.label or f"{table.lines[at] if table.is_transposed else at + 1} (no heading)", cells


def _readings(body: Body, vocabulary: Vocabulary) -> Iterator[str]:
    is_any_exact = any(each.fit < Fit.CASE and each.name in vocabulary.words for each in body.columns)
    for column in body.columns:
        heading = f"'{excerpt(column.heading)}'"
        is_doubtful = {Fit.CASE: is_any_exact, Fit.LOOSE: column.name in BOUNDS, Fit.OTHER_SUBJECT: True}
        if sentence := about_scale(column, vocabulary):
            yield sentence
        elif is_doubtful.get(column.fit):
            yield f"{heading} is read as {column.name}."
        if column.name in LIMITS and body.entries and not any(cell_at(each.row, column.at) for each in body.entries):
            yield f"{heading} is empty, so no unit has that limit."
        if column.name in RAMPS and re.search(r"(?i)(?:/|per) ?min", column.heading):
            yield f"{heading} is read as the whole change allowed from P0, and is not multiplied by any minutes."


def _about_pieces(pieces: Sequence[Body]) -> Iterator[str]:
    lines: dict[str, list[int]] = {}
    for body in pieces:
        lines.setdefault(body.table.page.title, []).append(body.table.line)
    if len(lines) > 1:
        titles = listing(f"'{excerpt(title)}'" for title in lines)
        yield f'the worksheets {titles} are read as one table. To read only one, choose it with worksheet = "...".'
    for page in {body.table.page.title: body.table.page for body in pieces}.values():
        if again := [str(line) for line in lines[page.title] if line != lines[page.title][0]]:
            yield f"{page.named(': ')}the headings come again at line {listing(again)}, and all are read as one table."


def _about_names(pieces: Sequence[Body]) -> Iterator[str]:
    entries = [entry for body in pieces for entry in body.entries]
    if _has_unused_names(pieces[0].table, entries):
        yield "the units are numbered from 1. To use their names, write unit above them in the coefficients' row."
    labels = Counter(entry.label for entry in entries if entry.label)
    if twice := [excerpt(label) for label, count in labels.items() if count > 1]:
        yield f"more than one unit is called {listing(twice)}. Each counts as a unit of its own."
    if spans := [label for label in labels if _is_span(label)]:
        yield f"the name {listing(spans)} counts as one unit. If it stands for several, give each a row."


def _has_unused_names(table: Table, entries: Sequence[Entry]) -> bool:
    tags = [entry.tag for entry in entries]
    if any(entry.label for entry in entries):
        return table.is_numbered and tags != [str(number) for number in range(1, len(tags) + 1)]
    are_names = len(set(tags)) == len(tags) and all(tag and not is_number(tag) for tag in tags)
    return are_names and not hint_for(table.columns[0].label)


def _is_span(label: str) -> bool:
    ends = re.fullmatch(r"(\d{1,4}) ?[-–] ?(\d{1,4})", label)
    return bool(ends and int(ends[1]) < int(ends[2]))


def about_the_rest(page: Page, remarks: Sequence[Row], tables: Sequence[Table]) -> list[str]:
    """A page's lines of text, and its tables that are not the units'."""
    groups: dict[str, dict[int, str]] = {}
    for row in remarks:
        hint = hint_for(filled(row)[0])
        groups.setdefault(hint if _OF_LOSSES in hint else "", {})[row.line] = _quoted(row)
    for table in tables:
        title = [" ".join(filled(row)) for row in table.titles if filled(row)][-1:]
        words = [*title, *(column.label for column in table.columns if column.label)]
        first, span = _lines_of(table)
        opening = excerpt(", ".join(words or filled(table.rows[0])), 50)
        hint = next(filter(None, map(hint_for, words)), "")
        groups.setdefault(hint, {})[first] = f"{span} ('{opening}')"
    sentences = []
    for hint, by_line in groups.items():
        places = [by_line[line] for line in sorted(by_line)]
        is_one = len(places) == 1 and not re.match(r"\d+ to", places[0])
        subject = f"line {places[0]} is" if is_one else f"lines {listing(places)} are"
        sentences.append(f"{subject} not used.{hint}")
    return _on(page, sentences)


def _lines_of(table: Table) -> tuple[int, str]:
    """The first, counting its title, and all of them in words."""
    first = min([row.line for row in table.titles if filled(row)] + [table.line])
    last = max(table.lines or [row.line for row in table.rows if filled(row)] or [table.line])
    return first, f"{first} to {last}" if last > first else str(first)


def about_worksheets(titles: Sequence[str]) -> list[str]:
    if not titles:
        return []
    hints = dict.fromkeys(hint_for(title) for title in titles)
    return [not_used("worksheet", [f"'{excerpt(title)}'" for title in titles]) + "".join(hints)]
