"""Sentences for all that a file holds beside its units, so that nothing is passed over in silence."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from tracer.errors import InputError, excerpt
from tracer.files.rows import Row
from tracer.scenario.units_table.bodies import Body
from tracer.scenario.units_table.cells import is_number
from tracer.scenario.units_table.choice import Choice
from tracer.scenario.units_table.columns import NAME, RAMPS
from tracer.scenario.units_table.headings import Fit, Vocabulary
from tracer.scenario.units_table.hints import about_unused_columns, hint_for, listing, not_used
from tracer.scenario.units_table.markup import plain
from tracer.scenario.units_table.naming import BOUNDS, Column, power_of_ten
from tracer.scenario.units_table.scales import other_power, scale_of, speaks_of_a_scale
from tracer.scenario.units_table.tables import Table, cell_at, filled, is_measures
from tracer.scenario.units_table.zones import range_ends

_OF_LOSSES = "[dispatch.loss]"


def _quoted(row: Row) -> str:
    return f"{row.line} ('{excerpt(', '.join(filled(row)), 50)}')"


def _on(title: str, sentences: Iterable[str]) -> list[str]:
    return [f"worksheet '{excerpt(title)}': " * bool(title) + sentence for sentence in sentences]


def about_bodies(choice: Choice, vocabulary: Vocabulary) -> list[str]:
    """The columns and rows of the chosen tables that were left, and what was read in a way that is not plain."""
    sentences = []
    bodies = [*choice.main, *choice.further]
    for title, noun in dict.fromkeys((body.table.page.title, body.table.row_noun) for body in bodies):
        alike = [body for body in bodies if (body.table.page.title, body.table.row_noun) == (title, noun)]
        headings = dict.fromkeys(heading for body in alike for heading, _ in _unused_columns(body))
        found = about_unused_columns(headings, alike[0].table.column_noun)
        if ranged := [heading for body in alike for heading, cells in _unused_columns(body) if _are_ranges(cells)]:
            found.append(f"{listing(map(excerpt, ranged))} holds ranges. Call it zones or limits, if it is either.")
        if summaries := [f"{row.line} ('{excerpt(filled(row)[0])}')" for body in alike for row in body.summaries]:
            verb = "s {} sum up the units, and are" if len(set(summaries)) > 1 else " {} sums up the units, and is"
            found.append(f"{noun}{verb.format(listing(summaries))} skipped.")
        if noun == "column" and (others := [_quoted(row) for body in alike for row in body.others]):
            found.append(not_used(noun, others))
        found += dict.fromkeys(each for body in alike for each in _readings(body, vocabulary))
        sentences += _on(title, found)
    return sentences + _on(choice.main[0].table.page.title, _about_pieces(choice.main))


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
            yield column.label or f"{table.lines[at] if table.lines else at + 1} (no heading)", cells


def _readings(body: Body, vocabulary: Vocabulary) -> Iterator[str]:
    is_any_exact = any(
        each.claim and each.claim.fit < Fit.CASE and each.name in vocabulary.words for each in body.columns
    )
    for column in body.columns:
        heading, fit = f"'{excerpt(column.heading)}'", column.claim.fit if column.claim else Fit.EXACT
        if scale_of(plain(column.heading)).is_product and (power := power_of_ten(column, vocabulary)):
            yield f"{heading} is read as {column.name} times 10^{-power}, so its figures are divided by that."
        elif (
            fit == Fit.OTHER_SUBJECT
            or (fit == Fit.CASE and is_any_exact)
            or (fit == Fit.LOOSE and column.name in BOUNDS)
        ):
            yield f"{heading} is read as {column.name}."
        if column.name in RAMPS and re.search(r"(?i)(?:/|per) ?min", column.heading):
            yield f"{heading} is read as the whole change allowed from P0, and is not multiplied by any minutes."


def _about_pieces(pieces: Sequence[Body]) -> Iterator[str]:
    if again := [str(body.table.line) for body in pieces if body.table.line != pieces[0].table.line]:
        yield f"the headings come again at line {listing(again)}, and all are read as one table."
    labels = Counter(entry.label for body in pieces for entry in body.entries if entry.label)
    if twice := [excerpt(label) for label, count in labels.items() if count > 1]:
        yield f"more than one unit is called {listing(twice)}. Each counts as a unit of its own."
    if spans := [label for label in labels if _is_span(label)]:
        yield f"the name {listing(spans)} counts as one unit. If it stands for several, give each a row."


def _is_span(label: str) -> bool:
    ends = re.fullmatch(r"(\d{1,4}) ?[-–] ?(\d{1,4})", label)
    return bool(ends and int(ends[1]) < int(ends[2]))


def about_the_rest(title: str, remarks: Sequence[Row], tables: Sequence[Table]) -> list[str]:
    """A page's lines of text, and its tables that are not the units'."""
    groups: dict[str, dict[int, str]] = {}
    for row in remarks:
        hint = hint_for(filled(row)[0])
        groups.setdefault(hint if _OF_LOSSES in hint else "", {})[row.line] = _quoted(row)
    for table in tables:
        words = [" ".join(filled(row)) for row in table.titles if filled(row)][-1:]
        words += [column.label for column in table.columns if column.label]
        last = max(table.lines or [row.line for row in table.rows if filled(row)] or [table.line])
        first = min([row.line for row in table.titles if filled(row)] + [table.line])
        opening = excerpt(", ".join(words or filled(table.rows[0])), 50)
        span = f"{first} to {last}" if last > first else str(first)
        groups.setdefault(next(filter(None, map(hint_for, words)), ""), {})[first] = f"{span} ('{opening}')"
    sentences = []
    for hint, by_line in groups.items():
        places = [by_line[line] for line in sorted(by_line)]
        is_one = len(places) == 1 and not re.match(r"\d+ to", places[0])
        sentences.append(f"line{'s' * (not is_one)} {listing(places)} {'is' if is_one else 'are'} not used.{hint}")
    return _on(title, sentences)


def about_worksheets(titles: Sequence[str]) -> list[str]:
    if not titles:
        return []
    hints = dict.fromkeys(hint_for(title) for title in titles)
    return [not_used("worksheet", [f"'{excerpt(title)}'" for title in titles]) + "".join(hints)]


def check_remarks(remarks: Iterable[Row], body: Body) -> None:
    """A title or a footnote that rescales the figures cannot be left aside."""
    headings = [plain(column.heading) for column in body.columns]
    has_scale = any(scale_of(heading).power != 0 for heading in headings)
    says_megawatts = any(re.search(r"MW(?![h^2])", heading) for heading in headings)
    for row in remarks:
        text = plain(excerpt(", ".join(filled(row)), 400))
        clauses = [clause for clause in re.split(r";|\. ", text) if not re.search(r"(?i:loss)|\bB(?:\b|ij|0)", clause)]
        place = f"{body.table.place('line', row.line)}: '{excerpt(text)}'"
        if not has_scale and any(map(speaks_of_a_scale, clauses)):
            raise InputError(
                f"{place} seems to scale the figures. Put the scale in its column's heading, as in 'c (×10^-3)', "
                "or remove the line."
            )
        stated = [text] if is_measures(row) else re.findall(r"(?:\bin |[(/])(.{1,9})", " ".join(clauses))
        if not says_megawatts and (unit := next(filter(None, map(other_power, stated)), None)):
            raise InputError(
                f"{place} speaks of {unit}, but a dispatch works in MW. Convert the figures if they need it, and "
                "remove the line."
            )
