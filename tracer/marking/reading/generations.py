"""Tables that sum up a run, with a row or a column for each generation."""

import re
from collections.abc import Iterator
from itertools import takewhile

from tracer.marking import words
from tracer.marking.book import Book
from tracer.marking.members import Group
from tracer.marking.reading.cues import SURE, cues_of
from tracer.marking.reading.evidence import Option, string_fit
from tracer.marking.slots import Lookup
from tracer.sheets.figures import Figure
from tracer.sheets.series import Field, Series

_IN_A_HEADING = re.compile(r"(?i)gen\w*\.?\s*(\d+)")


def generations_so_far(book: Book) -> list[Group]:
    listed = [book.group_of(own.members, own.is_partial) for own in book.rounds if own.members]
    following = book.next_population() if book.round.children else None
    return [*listed, following] if following else listed


def is_by_generation(series: Series) -> bool:
    first = series.records[0][0]
    label = first.cell.heading or first.before + first.text
    # Gen alone is also a gene.
    is_abbreviated = words.key_words(label) == ("gen",) and any(map(words.summaries, series.passage.headings))
    is_said = is_abbreviated or words.roles(label)[:1] == ("generation",)
    is_of_one = _IN_A_HEADING.search(first.cell.heading)
    return (
        is_said and not is_of_one and len(series) > 1 and all(record[0].index is not None for record in series.records)
    )


def generation_named(figure: Figure, series: Series, row: int) -> int | None:
    """From 0, whether the sheet counts from 0 or from 1."""
    if is_by_generation(series) and figure is not series.records[row][0]:
        own, first = (series.records[at][0].index or 0 for at in (row, 0))
        return own - min(first, 1)
    if named := _IN_A_HEADING.search(figure.cell.heading):
        numbers = (int(each) for heading in series.passage.headings for each in _IN_A_HEADING.findall(heading))
        return int(named[1]) - min(*numbers, 1)
    return None


def doubt_what_is_beyond(book: Book) -> None:
    """Closing lines may sum up a longer run than the sheet shows, as `after 50 generations` does."""
    closing = takewhile(lambda passage: not passage.is_table, reversed(book.sheet.passages))
    figures = [figure for passage in list(closing)[::-1] for (line,) in passage.rows for figure in line.figures]
    shown = sum(bool(own.couples and own.members) for own in book.rounds)
    is_a_length = (words.mentions(words.GENERATIONS, each.after) and (each.whole or 0) > shown for each in figures)
    start = next((at for at, is_beyond in enumerate(is_a_length) if is_beyond), None)
    if start is None or not any(passage.is_table for passage in book.sheet.passages):
        return
    why = f"it may be of generation {figures[start].whole}, and the sheet does not show the way there"
    for figure in (each for each in figures[start:] if each in book.slot_of and each.cell not in book.of_trials):
        book.doubt(figure, why)


def best_string_options(book: Book, target: Field) -> Iterator[Option]:
    """The best chromosome of each generation."""
    if not is_by_generation(target.series) or cues_of(book, target).summaries[:1] != ("best",):
        return
    generations, slots = generations_so_far(book), {}
    for figure, row in target.rows.items():
        at = generation_named(figure, target.series, row)
        if at is None or at not in range(len(generations)):
            return
        slots[figure] = Lookup(book.graph, generations[at].place_of_rank(1), generations[at].genes, "best")

    def commit() -> None:
        for figure, slot in slots.items():
            book.write(figure, "best", slot, book.genes(figure))

    yield Option(SURE + sum(string_fit(book, figure, slot.values()).evidence for figure, slot in slots.items()), commit)
