"""Go through a sheet in order, and give each field the reading that has the most evidence."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

from tracer.marking import words
from tracer.marking.book import Book
from tracer.marking.reading.admissions import read_start
from tracer.marking.reading.crossover.cycles import read_cycles
from tracer.marking.reading.cues import cues_of
from tracer.marking.reading.dispatch.iteration.reader import read_iteration
from tracer.marking.reading.dispatch.units import read_units
from tracer.marking.reading.evidence import is_a_leading_counter
from tracer.marking.reading.field_contents import counts_marks, holds_verdicts, is_of_another_row, numbers_its_rows
from tracer.marking.reading.generations import doubt_what_is_beyond
from tracer.marking.reading.listings.relisted import fill_in_the_uncrossed
from tracer.marking.reading.lone_figures import place_alone
from tracer.marking.reading.mentions import read_mentions
from tracer.marking.reading.mutation.addresses import read_table_of_positions
from tracer.marking.reading.numbers import place_fields
from tracer.marking.reading.quantity_offers import offers_for
from tracer.marking.reading.row_notes import read_row_notes
from tracer.marking.reading.selection.by_fitness import read_eq2_alone
from tracer.marking.reading.selection.counts import read_counts, settle_counts
from tracer.marking.reading.subjects import Subject, subjects_of
from tracer.marking.reading.summaries import Context, context_of
from tracer.marking.reading.survival.replacements import read_ranking
from tracer.marking.reading.survival.survivors import read_verdicts
from tracer.marking.reading.without_chromosomes import read_members_without_chromosomes, read_own_weights
from tracer.sheets.figures import Figure, Kind
from tracer.sheets.series import Field, Series

_OPENS_A_RESULT = r"^\W*best( ever)?(:|$)"
_LOOK_AHEAD = 7  # series
_LONGEST_LIST_OF_SUMMARIES = 3  # more like figures than these, with no word for a summary, are a column


class _Unfinished(NamedTuple):
    """A series with figures left over, to be tried again when the writer's words have been learned."""

    slots_written: int
    series: Series
    fields: list[Field]
    subjects: list[Subject]
    context: Context


def read(book: Book) -> None:
    book.of_trials = read_iteration(book)
    all_series = [
        each for each in book.sheet.series if not each.passage.note_on and each.records[0][0].cell not in book.of_trials
    ]
    unfinished = []
    for at, series in enumerate(all_series):
        last, following = series.records[-1][-1].cell, all_series[at + 1 : at + 1 + _LOOK_AHEAD]
        book.ahead = [each for each in following[:3] if each.records[0][0].cell is last and last.column is None]
        if series.opens_a_later_block and not (book.round.members and book.round.couples):
            book.start_afresh()
        if not read_units(book, series, following) and (left := _read_series(book, series)):
            unfinished.append(left)
        book.behind.append(series)
        book.graph.settle()
    for own in book.rounds:
        settle_counts(book, own)
    for left in unfinished:
        book.graph.settle(left.slots_written)
        place_fields(book, left.fields, partial(offers_for, book, left.subjects), trust_words=True)
        _read_lone_figures(book, left.series, left.context, widely=True)
    read_row_notes(book)
    doubt_what_is_beyond(book)
    book.graph.settle()


def _read_series(book: Book, series: Series) -> _Unfinished | None:
    figures = series.figures
    fields = [each for each in series.fields if cues_of(book, each).forced not in ("ignore", "label")]
    book.take_as_input((figure for each in fields if numbers_its_rows(book, each) for figure in each.filled), "label")
    book.take_as_input(filter(counts_marks, figures), "label")
    if _is_a_result_ahead_of_its_work(book, series):
        for figure in filter(book.is_free, figures):
            book.claim(figure, "ignore").cause = "it sums up work that comes later"
        return None
    read_cycles(book, series)
    if words.mentions(words.MUTATION, " ".join([series.records[0][0].cell.text, *series.titles])):
        fill_in_the_uncrossed(book)
    read_mentions(book, series)
    book.graph.settle()
    read_table_of_positions(book, series)
    read_eq2_alone(book, series)
    fields = [each for each in fields if not is_of_another_row(book, each)]
    subjects = _read_numbers(book, series, fields)
    _read_decisions(book, series, fields)
    if len(series) > 1 and not any(book.is_free(figure) and figure.kind is Kind.NUMBER for figure in figures):
        return None
    context = context_of(book, series)
    _read_lone_figures(book, series, context, widely=False)
    return _Unfinished(len(book.graph.written), series, fields, subjects, context)


def _is_a_result_ahead_of_its_work(book: Book, series: Series) -> bool:
    """A report may open with its best chromosomes, which are no part of the first population."""
    if book.round.members or not all(words.mentions(_OPENS_A_RESULT, each[0].cell.text) for each in series.records):
        return False
    passages = book.sheet.passages
    return any(each.is_table for each in passages[passages.index(series.passage) + 1 :])


def _read_numbers(book: Book, series: Series, fields: list[Field]) -> list[Subject]:
    """First all that the values bear out, and only then what words alone can place."""
    subjects = subjects_of(book, series)
    place_fields(book, fields, partial(offers_for, book, subjects), trust_words=False)
    if not any(each.has_genes for each in subjects):
        subjects = read_members_without_chromosomes(book, series) or subjects
    read_own_weights(book, series, subjects)
    read_counts(book, series, subjects)
    place_fields(book, fields, partial(offers_for, book, subjects), trust_words=True)
    read_own_weights(book, series, subjects)
    return subjects


def _read_decisions(book: Book, series: Series, fields: list[Field]) -> None:
    """Words for yes and no are about a ranking, about children, or else about the start."""
    decisions = next((each for each in fields if book.is_free(each) and holds_verdicts(book, each)), None)
    read_ranking(book, series, fields)
    if not (decisions and book.is_free(decisions) and read_verdicts(book, decisions)):
        read_start(book, series, decisions)


def _read_lone_figures(book: Book, series: Series, context: Context, widely: bool) -> None:
    for field in series.fields:
        cues = cues_of(book, field)
        is_said = bool(cues.summaries or words.summaries(series.leads[0]))
        is_a_column = len(field.filled) > _LONGEST_LIST_OF_SUMMARIES and not is_said
        if (
            is_a_leading_counter(field)
            or (is_a_column and not widely)
            or (series.passage.is_title and not cues.summaries)
        ):
            continue
        for figure, row in field.rows.items():
            if book.is_free(figure) and _could_stand_alone(figure, context, widely):
                place_alone(book, figure, replace(context, row=row), widely)


def _could_stand_alone(figure: Figure, context: Context, widely: bool) -> bool:
    if figure.kind is Kind.BLANK:  # where a sum is due
        column = context.above.get(figure.cell.column)
        return column is not None and column.role == "fitness" and not widely
    return not (figure.is_name or figure.is_spelled or figure.kind is Kind.WORD)
