"""Figures that no step has claimed. Each is an input only for a reason, and is otherwise unchecked."""

import re
from collections.abc import Sequence

from tracer.marking import words
from tracer.marking.book import Book
from tracer.marking.reading.cues import Cues, cues_of, figure_cues
from tracer.marking.reading.draws import is_fraction, is_positions
from tracer.marking.reading.evidence import is_counting
from tracer.marking.reading.selection.picking import GIVEN
from tracer.marking.slots import Amount, closeness
from tracer.sheets.figures import ARROW, Figure, Kind
from tracer.sheets.series import Field, Series

_DRAWS = {"spin": is_fraction, "crossover-draw": is_fraction, "mutation-draw": is_fraction, "site": is_positions}
_WORDS_IN_A_SENTENCE = 4
_BEFORE_A_SECTION = r"^(tab(le|el|la|elle|ela|leau)|fig(ure|ura|\.)|gambar|q\.)$|\bexercise$"
_ENDS_IN_AN_ARROW = re.compile(rf"({ARROW.pattern})\s*$")
_BEFORE_A_SETTING = re.compile(r"(?<![^\W\d])[NnkKLl]\s*=\s*$|[<>≤≥]=?\s*$")


def _is_among(figure: Figure, numbers: list[float]) -> bool:
    amounts = [Amount(abs(number.value), number.unit if number.unit < 1 else 1e-9) for number in figure.numbers]
    return any(closeness(amount, abs(number)) == "right" for amount in amounts for number in numbers)


def take_unclaimed_inputs(book: Book, constants: list[float]) -> None:
    marks = list(book.marks.values())
    start = next((at for at, mark in enumerate(marks) if mark.role), len(marks))
    statement = {mark.figure for mark in marks[:start]}
    for series in book.sheet.series:
        for field in series.fields:
            _take_field(book, field, constants)
        for row, record in enumerate(series.records):
            for figure in filter(book.is_free, record):
                if role := _reason(book, figure, series, row, constants, figure in statement):
                    book.take_as_input([figure], role)


def _take_field(book: Book, field: Field, constants: list[float]) -> None:
    cues, figures = cues_of(book, field), [each for each in field.filled if book.is_free(each)]
    is_data = (
        bool(book.problem.data or book.problem.dispatch)
        and len(figures) > 1
        and cues.main not in ("fitness", "share", "output")
    )
    is_due = (cues.main or cues.string_role) and cues.is_headed and len(field.series) > 1
    if cues.forced == "ignore":
        for figure in figures:
            book.claim(figure, "ignore").cause = "--column says to ignore it"
    elif _holds_labels(field, cues, figures):
        book.take_as_input([each for each in figures if each.kind is not Kind.WORD], "label")
    elif role := _draw_held(cues, figures):
        book.take_as_input(figures, role)
    elif is_data and all(_is_among(figure, constants) for figure in figures):
        book.take_as_input(figures, "scenario")
    elif is_due and not field.filled:
        for figure in filter(book.is_free, field.present):
            book.marks[figure].cause = "it is empty"


def _holds_labels(field: Field, cues: Cues, figures: Sequence[Figure]) -> bool:
    is_said = cues.sure[:1] in (("label",), ("generation",))
    if cues.forced == "label" or (is_said and all(each.name or each.kind is Kind.WORD for each in figures)):
        return True
    record, first = field.series.records[0], field.first
    is_first = first in record and not any(each.kind is Kind.NUMBER for each in record[: record.index(first)])
    opens_a_row = not field.to_the_left and first.whole is not None and first.is_in_table
    is_a_counter = is_counting(field) and (is_first or len(figures) > 2)
    return not cues.main and (is_a_counter or (opens_a_row and len(field.series) == 1))


def _draw_held(cues: Cues, figures: Sequence[Figure]) -> str | None:
    """A draw that no step has used is still an input, if words say what it is."""
    for role, could_be in _DRAWS.items():
        if cues.is_surely(role) and all(could_be(each) or each.kind is Kind.WORD for each in figures):
            return role
    if cues.main in ("mix", "detail"):
        return cues.main
    return cues.forced if cues.forced in (*_DRAWS, "flips", "contestants", "mate", "discards") else None


def _reason(
    book: Book, figure: Figure, series: Series, row: int, constants: list[float], is_statement: bool
) -> str | None:
    """Why a single figure is an input. `is_statement` says that it stands before any working."""
    if figure.kind in (Kind.WORD, Kind.BLANK, Kind.ERROR):
        return "draw" if figure.text == GIVEN else None
    record, cues = series.records[row], figure_cues(book, figure, series, row)
    is_pointed_to = bool(_ENDS_IN_AN_ARROW.search(figure.before)) or cues.is_surely("member")
    is_a_result = is_pointed_to and not any(each.kind in (Kind.STRING, Kind.BLANK) for each in record)
    is_a_pick = is_a_result and figure.kind is Kind.LABEL and figure.name in book.names
    if (figure.is_name and not is_a_pick) or figure.is_spelled:
        return "label"
    if series.passage.is_title and figure.whole is not None and not book.genes(figure):
        return "label"
    if figure.kind is not Kind.NUMBER:
        return None
    if (series.passage.is_title and not figure.start) or words.mentions(_BEFORE_A_SECTION, figure.before):
        return "label"
    alike = (book.marks[each] for each in record if each.text == figure.text)
    if any(mark.verdict == "input" and mark.role != "label" for mark in alike):
        return "repeated"
    is_aside = figure.is_operand or is_statement or series.passage.is_title
    if _is_among(figure, constants) and (is_aside or _reads_like_a_setting(figure, cues, is_a_result)):
        return "scenario"
    is_prose = not figure.is_in_table and not re.search("[=≈]", figure.cell.plain)
    if is_statement and is_prose and len(book.sheet.passages) > 1:
        return "statement"
    return "label" if figure.whole is not None and words.ends_in_a_name(figure.before) and not is_a_result else None


def _reads_like_a_setting(figure: Figure, cues: Cues, is_a_result: bool) -> bool:
    """A result that happens to equal some figure of the scenario is not that figure."""
    if _BEFORE_A_SETTING.search(figure.before) or cues.has("rate"):
        return True
    is_wordy = len(re.findall(r"[^\W\d]{2,}|[\u3040-\u9fff]{2}", figure.cell.plain)) >= _WORDS_IN_A_SENTENCE
    is_stated = re.search(r"[=:≈]\s*$", figure.before) or (cues.summaries and figure.whole is None)
    if is_wordy and not is_stated:
        return True
    if cues.summaries or cues.main not in (None, "tally", "rate", "other", "ideal", "site"):
        return False
    follows_a_word = not figure.is_in_table and figure.whole is not None and figure.before.strip()[-1:].isalpha()
    return bool(re.match(r"\s?[^\W\d]", figure.after)) or (follows_a_word and not is_a_result)
