"""Figures that no step has claimed. Each is an input only for a reason, and is otherwise unchecked."""

import re
from collections.abc import Iterator

from tracer.marking import words
from tracer.marking.book import Book
from tracer.marking.reading.cues import cues_of, figure_cues
from tracer.marking.reading.draws import is_fraction, is_positions
from tracer.marking.reading.evidence import is_counting
from tracer.marking.reading.selection.picking import GIVEN
from tracer.marking.slots import Amount, closeness
from tracer.operators.plan import Plan
from tracer.problems.formulas.syntax import Literal, walk
from tracer.sheets.figures import Figure, Kind
from tracer.sheets.series import Field, Series

_DRAWS = {"spin": is_fraction, "crossover-draw": is_fraction, "mutation-draw": is_fraction, "site": is_positions}
_WORDS_IN_A_SENTENCE = 4


def scenario_figures(plan: Plan) -> list[float]:
    """Every number that the scenario states, and the few that follow from those alone."""
    problem, ga, scenario = plan.problem, plan.ga, plan.scenario
    formulas = [problem.formula, *problem.terms.values(), problem.dispatch.cost if problem.dispatch else None]
    found = [node.value for each in formulas if each for node in walk(each.tree) if isinstance(node, Literal)]
    found += [float(each) for array in problem.data.values() for each in array.ravel()[:1000]]
    found += [float(each) for each in re.findall(r"[0-9]+\.?[0-9]*", ga.weight or "")]
    for width in {*problem.encoding.widths, problem.encoding.length}:
        found += [width, *([2**width - 1, 2**width] if width < 60 else [])]
    for variable in scenario.problem.variables.values() if scenario.problem else ():
        found += (
            [variable.min, variable.max, variable.max - variable.min]
            if variable.min is not None and variable.max is not None
            else []
        )
    if problem.dispatch:
        found += [problem.dispatch.demand, problem.dispatch.k, *problem.dispatch.lambda_range]
        found += [each for unit in problem.dispatch.units for each in unit.columns.values()]
    stated = (problem.known_best, ga.threshold, ga.threshold_fitness, scenario.seed, ga.generations, ga.elitism)
    genes = ga.children * problem.encoding.length
    sizes = (
        ga.population,
        ga.elites,
        ga.children,
        ga.tournament_size,
        genes,
        ga.mutation_rate * genes,
        int(ga.mutation_rate * genes + 1e-9),
    )
    return [0, 1, *found, *(each for each in stated if each is not None), *sizes, ga.crossover_rate, ga.mutation_rate]


def _is_among(figure: Figure, numbers: list[float]) -> bool:
    amounts = [Amount(abs(number.value), number.unit if number.unit < 1 else 1e-9) for number in figure.numbers]
    return any(closeness(amount, abs(number)) == "right" for amount in amounts for number in numbers)


def take_leftovers(book: Book, constants: list[float]) -> None:
    marks = list(book.marks.values())
    start = next((at for at, mark in enumerate(marks) if mark.role), len(marks))
    statement = {mark.figure for mark in marks[:start]}
    for series in book.sheet.series:
        for field in series.fields:
            _take_field(book, field, constants)
        for row, record in enumerate(series.records):
            for figure in filter(book.is_free, record):
                if role := next(_reasons(book, figure, series, row, constants, figure in statement), None):
                    book.take_as_input([figure], role)


def _take_field(book: Book, field: Field, constants: list[float]) -> None:
    cues, series, figures = cues_of(book, field), field.series, [each for each in field.filled if book.is_free(each)]
    is_first = (
        not any(each.kind is Kind.NUMBER for each in series.records[0][: series.records[0].index(field.first)])
        if field.first in series.records[0]
        else False
    )
    is_named_so = cues.sure[:1] in (("label",), ("generation",)) and all(
        each.name or each.kind is Kind.WORD for each in figures
    )
    is_a_row_number = (
        len(series) == 1
        and field is series.fields[0]
        and field.first.whole is not None
        and field.first.cell.column is not None
        and not cues.main
    )
    if cues.forced == "ignore":
        for figure in figures:
            book.claim(figure, "ignore").cause = "--column says to ignore it"
    elif (
        cues.forced == "label"
        or is_named_so
        or is_a_row_number
        or (is_counting(field) and (is_first or len(figures) > 2) and not cues.main)
    ):
        book.take_as_input([each for each in figures if each.kind is not Kind.WORD], "label")
    elif role := next(
        (
            role
            for role, could_be in _DRAWS.items()
            if cues.is_surely(role) and all(could_be(f) or f.kind is Kind.WORD for f in figures)
        ),
        None,
    ):
        book.take_as_input(figures, role)
    elif cues.forced in (*_DRAWS, "flips", "contestants", "mate", "discards"):
        book.take_as_input(figures, cues.forced or "")
    elif (
        book.problem.data
        and len(figures) > 1
        and cues.main not in ("fitness", "share")
        and all(_is_among(f, constants) for f in figures)
    ):
        book.take_as_input(figures, "scenario")
    elif not field.filled and (cues.main or cues.string_role) and field.first.cell.heading and len(series) > 1:
        for figure in filter(book.is_free, field.present):
            book.marks[figure].cause = "it is empty"


def _reasons(
    book: Book, figure: Figure, series: Series, row: int, constants: list[float], is_statement: bool
) -> Iterator[str]:
    if figure.kind in (Kind.WORD, Kind.BLANK, Kind.ERROR):
        yield from ["draw"] * (figure.text == GIVEN)
        return
    text, cues = figure.cell.plain, figure_cues(book, figure, series, row)
    is_a_result = bool(re.search(r"(→|->|=>|⇒|➜)\s*$", figure.before)) or cues.is_surely("member")
    is_a_result &= not any(each.kind in (Kind.STRING, Kind.BLANK) for each in series.records[row])
    if figure.is_name and not (is_a_result and figure.kind is Kind.LABEL and figure.name in book.names):
        yield "label"
    yield from ["label"] * figure.is_spelled
    if figure.kind is not Kind.NUMBER:
        return
    if series.passage.is_title and figure.whole is not None:
        yield "label"
    if any(
        each.text == figure.text and book.marks[each].verdict == "input" and book.marks[each].role != "label"
        for each in series.records[row]
    ):
        yield "repeated"
    is_in_a_sentence = len(
        re.findall(r"[^\W\d]{2,}|[\u3040-\u9fff]{2}", text)
    ) >= _WORDS_IN_A_SENTENCE and not re.search(r"[=:≈]\s*$", figure.before)
    is_a_figure_of_the_run = bool(cues.summaries) or cues.main not in (None, "tally", "rate", "other", "ideal", "site")
    if _is_among(figure, constants):
        is_a_setting = re.search(r"(?<![^\W\d])[NnkKLl]\s*=\s*$|[<>≤≥]=?\s*$", figure.before) or cues.has("rate")
        if (
            figure.is_operand
            or is_statement
            or series.passage.is_title
            or is_a_setting
            or (is_in_a_sentence and not (cues.summaries and figure.whole is None))
            or (
                not is_a_figure_of_the_run
                and (
                    re.match(r"\s?[^\W\d]", figure.after)
                    or (
                        figure.cell.column is None
                        and figure.whole is not None
                        and figure.before.strip()[-1:].isalpha()
                        and not is_a_result
                    )
                )
            )
        ):
            yield "scenario"
    if is_statement and figure.cell.column is None and not re.search("[=≈]", text) and len(book.sheet.passages) > 1:
        yield "statement"
    is_a_name = figure.whole is not None and words.ends_in_a_name(figure.before)
    if is_a_name and not is_a_result:
        yield "label"
