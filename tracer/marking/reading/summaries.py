"""Figures that stand alone: sums, averages and extremes, and figures that are said again."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from tracer.marking import words
from tracer.marking.arithmetic import draws_on, holds
from tracer.marking.book import Book, Placed
from tracer.marking.members import SUMMARIES, Group, Member, Totals
from tracer.marking.quantities import TEXT_KINDS, kind_of
from tracer.marking.reading import cues as cue
from tracer.marking.reading.cues import LIKELY, Cues, figure_cues, sentence_before, support
from tracer.marking.reading.evidence import amount_of, column_unit, information, number_fit
from tracer.marking.reading.generations import generation_named, generations_so_far
from tracer.marking.slots import Amount, Lookup, Slot, closeness, is_one_slip_of_the_pen
from tracer.sheets.figures import Figure, Kind
from tracer.sheets.series import Series

_GROUPS_TRIED = 4
_MOST_MEMBERS_TRIED = 24
_ENOUGH_ALONE = 5.5
_ENOUGH_FOR_A_CROSS_WITHOUT_WORDS = 9.0  # all but one of five digits, or working that gives the value
_SAME_SIZE = 2.0  # as a ratio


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
    row: int = 0  # of the figure


def context_of(book: Book, series: Series) -> Context:
    generations = generations_so_far(book)
    whole = [each for each in book.listings[-2:-1] if len(each) >= len(book.round.members)]
    groups = list(dict.fromkeys([*book.listings[-1:], *whole, *generations[:-3:-1], *generations[:1]]))[:_GROUPS_TRIED]
    above: dict[int | None, Placed] = {}
    for earlier in (each for each in book.behind[-8:] if each.passage is series.passage and series.passage.is_table):
        columns = {each.first.cell.column: book.placed[each] for each in earlier.fields if each in book.placed}
        above = columns if len(earlier) > 1 and columns else above
    return Context(series, groups, generations, above)


def _kinds(book: Book, said: Sequence[str]) -> list[str]:
    best, worst = ("max", "min") if book.problem.maximise else ("min", "max")
    return [{"best": best, "worst": worst}.get(kind, kind) for kind in said]


def _summaries(book: Book, figure: Figure, cues: Cues, context: Context) -> Iterator[Candidate]:
    said = _kinds(book, cues.summaries or words.summaries(sentence_before(figure))[:1])
    is_apart = cue.is_apart(context.series)
    label = (
        cues.caption
        if words.summaries(cues.caption)
        else figure.cell.heading
        if words.summaries(figure.cell.heading)
        else context.series.leads[context.row]
    )
    is_plain = bool(cues.summaries) and words.is_about_fitness(label)

    def of(
        role: str, totals: Totals, prior: float, may_be_sure: bool, members: Sequence[Member | None], scale: float = 1
    ) -> Iterator[Candidate]:
        for kind in SUMMARIES:
            is_said = kind in said
            own = prior + (LIKELY - said.index(kind) if is_said else -3 if said else 0)
            yield Candidate(
                f"{kind} of {role}",
                totals[kind],
                own,
                is_said,
                may_be_sure and is_said and kind == said[0],
                scale,
                next(iter(members[-1:]), None),
            )

    column = context.above.get(figure.cell.column)
    if column and column.totals and kind_of(column.role) not in TEXT_KINDS:
        found = list(of(column.role, column.totals, 4, is_apart or bool(cues.summaries), column.members, column.scale))
        is_unlabelled = not re.search(r"[^\W\d]", context.series.leads[context.row])
        yield from (
            each._replace(is_sure=True) if is_unlabelled and each.role.startswith("sum") else each for each in found
        )
    for other in (
        each
        for each in context.above.values()
        if each is not column and each.totals and kind_of(each.role) not in TEXT_KINDS
    ):
        assert other.totals
        yield from of(other.role, other.totals, -1 if column else -0.5, False, other.members, other.scale)
    for at, (group, is_named) in enumerate(_groups(book, figure, context)):
        is_elsewhere = bool(column) and is_apart and column.role != "fitness"  # type: ignore[union-attr]
        is_under_a_stranger = (
            is_apart
            and not column
            and bool(figure.cell.heading)
            and bool(context.above)
            and not figure.caption
            and _is_under_figures(figure, context)
        )
        may_be_sure = (is_plain or (is_named and bool(said))) and not is_elsewhere and not is_under_a_stranger
        yield from of("fitness", group.totals(), 3 * is_named - 0.3 * at - 2 * is_elsewhere, may_be_sure, group.members)
        for wheel in (each for each in group.wheels[-2:] if each.weights is not group.fitness):
            yield from of("weight", wheel.totals, -0.3 * at, False, group.members)


def _is_under_figures(figure: Figure, context: Context) -> bool:
    cell = context.series.passage.rows[0][figure.cell.column or 0]
    return any(each.kind is Kind.NUMBER and not each.is_name for each in cell.figures) and bool(figure.cell.column)


def _groups(book: Book, figure: Figure, context: Context) -> list[tuple[Group, bool]]:
    """Each with whether the figure's generation is named, and is that one."""
    at = generation_named(figure, context.series, context.row)
    if at is not None:
        return [(group, True) for group in context.generations[at : at + 1]]
    is_new = words.mentions(words.NOW, figure.caption) and not words.mentions(words.EARLIER, figure.caption)
    latest = (*context.groups[:1], *context.generations[-1:])
    return [(group, False) for group in context.groups if group in latest or not is_new]


def _of_members(book: Book, figure: Figure, cues: Cues, context: Context) -> Iterator[Candidate]:
    """Of the best member, of the one just mentioned, or of any."""
    roles = [
        role
        for role in dict.fromkeys([*book.setting.steps, "fitness"])
        if kind_of(role) in ("integer", "value", "term", "fitness")
    ]
    plain = Cues(cues.sure, cues.loose, key=cues.key)
    of_the_best = {"best", "max" if book.problem.maximise else "min"} & {
        *words.summaries(sentence_before(figure)),
        *cues.summaries,
    }
    groups = _groups(book, figure, context)
    for at, (group, _) in enumerate(groups if of_the_best else ()):
        for role in (each for each in roles if each != "fitness" and support(book, plain, each) > 0):
            slots = [member.slot(role) for member in group.members]
            yield Candidate(role, Lookup(book.graph, group.place_of_rank(1), slots, role), 4 - 0.3 * at, True)
    beside = [
        book.member_of.get(each) or book.named(each)
        for each in context.series.records[context.row]
        if each is not figure and (each.is_name or each.kind is Kind.STRING)
    ]
    for member in dict.fromkeys(filter(None, beside)):
        for role in roles:
            said = support(book, plain, role)
            yield Candidate(
                role, member.slot(role), 2 + min(said, 3) + (role == "fitness") * 0.5, said > 0, member=member
            )
    for at, (group, _) in enumerate(groups[:3]):
        price = -math.log2(len(group)) - 0.3 * at
        for member in group.members[:_MOST_MEMBERS_TRIED]:
            yield from (
                Candidate(role, member.slot(role), price + min(support(book, plain, role), 3), member=member)
                for role in roles
            )
        for wheel in group.wheels[-1:] if len(group) <= _MOST_MEMBERS_TRIED else ():
            for role, slots in (("share", wheel.shares), ("cumulative", wheel.cumulative)):
                yield from (
                    Candidate(role, slot, price + 2 * bool(slot.mark), scale=slot.scale) for slot in slots if slot.mark
                )


def _as_a_percentage(book: Book, figure: Figure, context: Context) -> Iterator[Candidate]:
    """The share just before it, as in 0.49 (49%)."""
    record = context.series.records[context.row]
    for earlier in record[: record.index(figure)][-1:] if figure.text.endswith("%") else ():
        if (
            earlier in book.slot_of
            and figure.before.strip() in ("(", "=", "≈", "→")
            and earlier.number
            and earlier.number.value <= 1
        ):
            slot = book.slot_of[earlier]
            yield Candidate(book.marks[earlier].role or "share", slot.original or slot, 2 * LIKELY, True, True)


def place_alone(book: Book, figure: Figure, context: Context, widely: bool) -> bool:
    """`widely` tries every member too, which must wait until no later step can want the figure as its draw."""
    cues = figure_cues(book, figure, context.series, context.row)
    if cues.main in ("ignore", "tally") or (cues.main == "rate" and not context.above):
        return False
    candidates = [*_summaries(book, figure, cues, context), *_as_a_percentage(book, figure, context)]
    if widely and figure.number and cues.summaries[:1] not in (("sum",), ("average",)):
        candidates += _of_members(book, figure, cues, context)
    column = column_unit([figure])
    fitting: list[tuple[float, Candidate]] = []
    crossing: list[tuple[float, Candidate]] = []
    for each in candidates:
        amount = amount_of(figure, each.slot.true, each.scale, column)
        if each.slot.true is None or isinstance(each.slot.true, str):
            fitting += [(each.prior, each)] * (each.is_sure and each.slot.may_be_input and bool(amount))
            continue
        fit = number_fit(book, figure, amount, each.slot)
        if fit.fits and fit.evidence + each.prior >= _ENOUGH_ALONE:
            fitting.append((fit.evidence + each.prior, each))
        elif not fit.fits and _may_cross(book, figure, amount, each, fit.evidence, cues):
            nearness = _nearness(amount, each.slot.true)
            crossing.append((max(fit.evidence, 0) + each.prior + nearness + (not each.slot.mark), each))
    # A figure that happens to equal some other quantity is still wrong, if it is surely meant as this one.
    is_sure = any(each.is_sure for _, each in crossing)
    fitting = [
        (score, each)
        for score, each in fitting
        if not is_sure
        or (
            each.is_said
            and (not context.above.get(figure.cell.column) or each.prior > LIKELY + 2 or information(figure) > 6)
        )
    ]
    if not fitting and any(each.is_said for _, each in crossing) and not is_sure and not widely:
        return False
    if not fitting and not crossing:
        return False
    chosen = max(fitting or crossing, key=lambda pair: pair[0])[1]
    amount = amount_of(figure, chosen.slot.true, chosen.scale, column)
    slot = book.write(figure, chosen.role, chosen.slot, amount, chosen.member)
    slot.scale = 100 if figure.text.endswith("%") else chosen.scale
    return True


def _nearness(amount: Amount | None, value: float) -> float:
    return -abs(math.log2(amount.value / value)) if amount and amount.value * value > 0 else -LIKELY


def _may_cross(
    book: Book, figure: Figure, amount: Amount | None, candidate: Candidate, evidence: float, cues: Cues
) -> bool:
    if not amount:
        return (
            candidate.is_sure
            and figure.kind in (Kind.BLANK, Kind.ERROR)
            and (
                figure.kind is Kind.ERROR
                or candidate.role == "sum of fitness"
                or candidate.role == "average of fitness"
            )
        )
    values = candidate.slot.values()
    if (
        not draws_on(book, figure, candidate.slot)
        or cues.main == "other"
        or {"ideal", "optimum"} & {*words.roles(sentence_before(figure))}
    ):
        return False
    is_a_pen_slip = any(is_one_slip_of_the_pen(amount, value) for value in values)
    if candidate.is_sure:
        names_the_fitness = cues.has("fitness") or figure.text.endswith("%") or figure.cell.column is not None
        return names_the_fitness or is_a_pen_slip or _nearness(amount, candidate.slot.true) > -math.log2(_SAME_SIZE)
    has_digits = len(re.sub(r"\D", "", figure.text).lstrip("0")) > 1
    if candidate.is_said and is_a_pen_slip and has_digits and not holds(book, figure):
        return True
    is_a_summary = candidate.role.startswith(("sum", "average"))
    return (
        evidence + candidate.prior >= _ENOUGH_FOR_A_CROSS_WITHOUT_WORDS
        and (is_a_summary or bool(figure.working))
        and not closeness(amount, 0)
    )
