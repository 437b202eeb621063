"""The sums, averages and extremes that a figure could be."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from tracer.marking import words
from tracer.marking.book import Book, Placed
from tracer.marking.members import SUMMARIES, Group, Member
from tracer.marking.quantities import TEXT_KINDS, kind_of
from tracer.marking.reading.cues import AGAINST, LIKELY, Cues, is_apart, sentence_before
from tracer.marking.reading.generations import generation_named, generations_so_far
from tracer.marking.reading.survival.next_population import implied_population
from tracer.marking.slots import Slot
from tracer.sheets.figures import Figure, Kind
from tracer.sheets.series import Series

_GROUPS_TRIED = 4


class Candidate(NamedTuple):
    role: str
    slot: Slot
    prior: float
    is_said: bool = False  # words name this very kind of figure
    is_sure: bool = False  # and leave no room for another, so that any other value is wrong
    scale: float = 1
    member: Member | None = None


@dataclass
class Context:
    """What had been read when a figure came, since it may be placed later."""

    series: Series
    groups: Sequence[Group]  # the latest first
    generations: Sequence[Group]
    above: dict[int | None, Placed]  # in its table, by column
    lists: Sequence[Placed]  # of fitness, in the lines just before
    row: int = 0  # of the figure


def context_of(book: Book, series: Series) -> Context:
    generations = generations_so_far(book)
    whole = [each for each in book.listings[-2:-1] if len(each) >= len(book.round.members)]
    if implied := implied_population(book):
        generations = [*generations[: len(book.rounds)], implied]
    groups = list(dict.fromkeys([*book.listings[-1:], *whole, *generations[:-3:-1], *generations[:1]]))[:_GROUPS_TRIED]
    above: dict[int | None, Placed] = {}
    for earlier in (each for each in book.behind[-8:] if each.passage is series.passage and series.passage.is_table):
        columns = {each.first.cell.column: book.placed[each] for each in earlier.fields if each in book.placed}
        above = columns if len(earlier) > 1 and columns else above
    before = (
        each for earlier in book.behind[-3:] if len(earlier) > 2 for each in earlier.fields if each in book.placed
    )
    lists = [
        book.placed[each] for each in before if book.placed[each].role == "fitness" and book.encoding.kind != "bit"
    ]
    return Context(series, groups, generations, above, lists)


def _kinds(book: Book, said: Sequence[str]) -> list[str]:
    best, worst = ("max", "min") if book.problem.maximise else ("min", "max")
    return [{"best": best, "worst": worst}.get(kind, kind) for kind in said]


def summary_candidates(book: Book, figure: Figure, cues: Cues, context: Context) -> Iterator[Candidate]:
    said = _kinds(book, cues.summaries or words.summaries(sentence_before(figure))[:1])
    yield from _of_columns(figure, cues, context, said)
    yield from _of_groups(book, figure, cues, context, said)
    for listed in context.lists if said else ():
        yield from _each_kind(listed, said, -1, may_be_sure=False)


def _each_kind(of: Placed, said: Sequence[str], prior: float, may_be_sure: bool) -> Iterator[Candidate]:
    for kind in SUMMARIES if of.totals and kind_of(of.role) not in TEXT_KINDS else ():
        assert of.totals
        by_words = LIKELY - said.index(kind) if kind in said else AGAINST * bool(said)
        is_sure, member = may_be_sure and kind in said[:1], next(iter(of.members[-1:]), None)
        yield Candidate(
            f"{kind} of {of.role}", of.totals[kind], prior + by_words, kind in said, is_sure, of.scale, member
        )


def _of_columns(figure: Figure, cues: Cues, context: Context, said: Sequence[str]) -> Iterator[Candidate]:
    """Likeliest of the column that it stands under, but people put summaries in any."""
    column = context.above.get(figure.cell.column)
    is_unlabelled = not re.search(r"[^\W\d]", context.series.leads[context.row])
    for each in _each_kind(column, said, 4, is_apart(context.series) or bool(cues.summaries)) if column else ():
        yield each._replace(is_sure=True) if is_unlabelled and each.role.startswith("sum") else each
    for other in (each for each in context.above.values() if each is not column):
        yield from _each_kind(other, said, -1 if column else -0.5, may_be_sure=False)


def _of_groups(book: Book, figure: Figure, cues: Cues, context: Context, said: Sequence[str]) -> Iterator[Candidate]:
    label = next(filter(words.summaries, (cues.caption, figure.cell.heading)), context.series.leads[context.row])
    measures = [role for role in book.scheme.steps if kind_of(role) == "term" and book.encoding.kind != "bit"]
    is_measured = bool(cues.summaries) and words.mentions(words.MEASURE, label) and book.encoding.kind != "bit"
    is_plain = (bool(cues.summaries) and words.is_about_fitness(label)) or (is_measured and not measures)
    column = context.above.get(figure.cell.column)
    is_elsewhere = column is not None and is_apart(context.series) and column.role != "fitness"
    may_be_of_fitness = not is_elsewhere and (column is not None or not _is_under_an_unplaced_column(figure, context))
    for at, (group, is_named) in enumerate(groups_meant(figure, context)):
        may_be_sure = may_be_of_fitness and (is_plain or is_named) and len(group) > 1
        fitness = Placed("fitness", (), group.members, totals=group.totals())
        yield from _each_kind(fitness, said, 3 * is_named - 0.3 * at - 2 * is_elsewhere, may_be_sure)
        for role in measures:
            term = Placed(role, (), group.members, totals=group.totals(role))
            yield from _each_kind(term, said, 3 * is_named - 0.3 * at - 0.1, is_measured and len(measures) == 1)
        for wheel in (each for each in group.wheels[-2:] if each.weights is not group.fitness):
            yield from _each_kind(Placed("weight", (), group.members, totals=wheel.totals), said, -0.3 * at, False)


def _is_under_an_unplaced_column(figure: Figure, context: Context) -> bool:
    is_in_a_column = is_apart(context.series) and context.above and figure.cell.heading and not figure.caption
    if not is_in_a_column or not figure.cell.column:
        return False
    top = context.series.passage.rows[0][figure.cell.column]
    return any(each.kind is Kind.NUMBER and not each.is_name for each in top.figures)


def groups_meant(figure: Figure, context: Context) -> list[tuple[Group, bool]]:
    """Each with whether the figure's generation is named, and is that one."""
    at = generation_named(figure, context.series, context.row)
    if at is not None:
        return [(group, True) for group in context.generations[at : at + 1]]
    is_new = words.mentions(words.NOW, figure.caption) and not words.mentions(words.EARLIER, figure.caption)
    latest = (*context.groups[:1], *context.generations[-1:])
    return [(group, False) for group in context.groups if group in latest or not is_new]
