"""Figures that stand alone: summaries, and figures of a member that are said again."""

import math
import re
from collections.abc import Iterator, Sequence

from tracer.marking import words
from tracer.marking.arithmetic import working_draws_on, working_holds
from tracer.marking.book import Book
from tracer.marking.members import Group
from tracer.marking.quantities import NUMBER_KINDS, kind_of
from tracer.marking.reading.cues import LIKELY, LOOSE, Cues, figure_cues, sentence_before, support
from tracer.marking.reading.evidence import amount_of, column_unit, information, number_fit
from tracer.marking.reading.summaries import Candidate, Context, groups_meant, summary_candidates
from tracer.marking.slots import Amount, Lookup, closeness, is_one_slip_of_the_pen
from tracer.sheets.figures import Figure, Kind

_MOST_MEMBERS_TRIED = 24
_ENOUGH_ALONE = 5.5
_ENOUGH_FOR_A_CROSS_WITHOUT_WORDS = 9.0  # all but one of five digits, or working that gives the value
_BEYOND_CHANCE = 6.0  # the information of a figure with two digits or so
_SAME_SIZE = 2.0  # as a ratio

Scored = list[tuple[float, Candidate]]


def place_alone(book: Book, figure: Figure, context: Context, widely: bool) -> None:
    """`widely` tries every member too, which must wait until no later step can want the figure as its draw."""
    cues = figure_cues(book, figure, context.series, context.row)
    if cues.main in ("ignore", "tally", "mix", "detail") or (cues.main == "rate" and not context.above):
        return
    candidates = [*summary_candidates(book, figure, cues, context), *_as_a_percentage(book, figure, context)]
    if widely and figure.number and cues.summaries[:1] not in (("sum",), ("average",)):
        candidates += _of_members(book, figure, cues, context)
    fitting, slips = _scored(book, figure, cues, candidates)
    if any(each.is_sure for _, each in slips):
        # A figure that happens to equal some other quantity is still wrong, if it is surely meant as this one.
        is_free_to_move = figure.cell.column not in context.above or information(figure) > _BEYOND_CHANCE
        fitting = [(n, each) for n, each in fitting if each.is_said and (is_free_to_move or each.prior > LIKELY + 2)]
    elif not widely and any(each.is_said for _, each in slips):
        slips = []  # it may yet turn out to be some member's
    if fitting or slips:
        _, chosen = max(fitting or slips, key=lambda pair: pair[0])
        amount = amount_of(figure, chosen.slot.true, chosen.scale, column_unit([figure]))
        slot = book.write(figure, chosen.role, chosen.slot, amount, chosen.member)
        slot.scale = 100 if figure.text.endswith("%") else chosen.scale


def _scored(book: Book, figure: Figure, cues: Cues, candidates: Sequence[Candidate]) -> tuple[Scored, Scored]:
    """Those that the figure fits, and those that it could be a slip for."""
    fitting: Scored = []
    slips: Scored = []
    column = column_unit([figure])
    for each in candidates:
        due = each.slot.true
        amount = amount_of(figure, due, each.scale, column)
        if due is None or isinstance(due, str):
            fitting += [(each.prior, each)] * (each.is_sure and each.slot.may_be_input and bool(amount))
            continue
        fit = number_fit(book, figure, amount, each.slot)
        if fit.fits and fit.evidence + each.prior >= _ENOUGH_ALONE:
            fitting.append((fit.evidence + each.prior, each))
        elif not fit.fits and _may_cross(book, figure, amount, each, fit.evidence, cues):
            slips.append((max(fit.evidence, 0) + each.prior + _nearness(amount, due) + (not each.slot.mark), each))
    return fitting, slips


def _nearness(amount: Amount | None, value: float) -> float:
    ratio = amount.value / value if amount and value else 0
    return -abs(math.log2(ratio)) if ratio > 0 else -LIKELY


def _may_cross(
    book: Book, figure: Figure, amount: Amount | None, meant: Candidate, evidence: float, cues: Cues
) -> bool:
    if not amount:
        is_due = figure.kind is Kind.BLANK and meant.role in ("sum of fitness", "average of fitness")
        return meant.is_sure and (is_due or figure.kind is Kind.ERROR)
    is_said_otherwise = cues.main == "other" or {"ideal", "optimum"} & {*words.roles(sentence_before(figure))}
    rates = (book.plan.ga.crossover_rate, book.plan.ga.mutation_rate)
    is_a_rate = amount.value in rates and words.mentions(words.CROSSOVER_OR_MUTATION, figure.before)
    if is_said_otherwise or is_a_rate or not working_draws_on(book, figure, meant.slot):
        return False
    is_a_pen_slip = any(is_one_slip_of_the_pen(amount, value) for value in meant.slot.values())
    if meant.is_sure:
        names_the_fitness = cues.has("fitness") or figure.text.endswith("%") or figure.is_in_table
        return names_the_fitness or is_a_pen_slip or _nearness(amount, meant.slot.true) > -math.log2(_SAME_SIZE)
    has_digits = len(re.sub(r"\D", "", figure.text).lstrip("0")) > 1
    if meant.is_said and is_a_pen_slip and has_digits and not working_holds(book, figure):
        return True
    is_worked_out = meant.role.startswith(("sum", "average")) or bool(figure.working)
    return is_worked_out and evidence + meant.prior >= _ENOUGH_FOR_A_CROSS_WITHOUT_WORDS and not closeness(amount, 0)


def _as_a_percentage(book: Book, figure: Figure, context: Context) -> Iterator[Candidate]:
    """The share just before it, as in 0.49 (49%)."""
    record = context.series.records[context.row]
    if figure.text.endswith("%") and figure.before.strip() in ("(", "=", "≈", "→") and figure is not record[0]:
        earlier = record[record.index(figure) - 1]
        if (slot := book.slot_of.get(earlier)) and earlier.number and earlier.number.value <= 1:
            yield Candidate(book.marks[earlier].role or "share", slot.original or slot, 2 * LIKELY, True, True)


def _of_members(book: Book, figure: Figure, cues: Cues, context: Context) -> Iterator[Candidate]:
    """Of the best member, of one that its record names, or of any."""
    plain = Cues(cues.sure, cues.loose, key=cues.key)
    roles = (role for role in book.scheme.member_roles if kind_of(role) in NUMBER_KINDS)
    said = {role: min(support(book, plain, role), LOOSE) for role in roles}
    groups = [group for group, _ in groups_meant(figure, context)]
    summaries = {*words.summaries(sentence_before(figure)), *cues.summaries}
    for at, group in enumerate(groups if summaries & {"best", "max" if book.problem.maximise else "min"} else ()):
        for role in (each for each in said if each != "fitness" and said[each] > 0):
            slots = [member.slot(role) for member in group.members]
            yield Candidate(role, Lookup(book.graph, group.place_of_rank(1), slots, role), 4 - 0.3 * at, True)
    beside = (each for each in context.series.records[context.row] if each.is_name or each.kind is Kind.STRING)
    for member in dict.fromkeys(book.member_of.get(each) or book.named(each) for each in beside if each is not figure):
        for role, prior in said.items() if member else ():
            assert member
            yield Candidate(role, member.slot(role), 2 + prior + 0.5 * (role == "fitness"), prior > 0, member=member)
    for at, group in enumerate(groups[:3]):
        yield from _of_any_member(group, said, price=math.log2(len(group)) + 0.3 * at)


def _of_any_member(group: Group, said: dict[str, float], price: float) -> Iterator[Candidate]:
    for member in group.members[:_MOST_MEMBERS_TRIED]:
        yield from (Candidate(role, member.slot(role), prior - price, member=member) for role, prior in said.items())
    for wheel in group.wheels[-1:] if len(group) <= _MOST_MEMBERS_TRIED else ():
        for role, slots in (("share", wheel.shares), ("cumulative", wheel.cumulative)):
            yield from (Candidate(role, slot, 2 - price, scale=slot.scale) for slot in slots if slot.mark)
