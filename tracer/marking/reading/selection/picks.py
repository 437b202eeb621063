"""A field of picks: strings, labels or members' numbers."""

from collections.abc import Iterator, Sequence
from functools import partial

from tracer.marking import words
from tracer.marking.book import Book, Pick
from tracer.marking.members import Group
from tracer.marking.reading.cues import AGAINST, FORCED, LOOSE, SURE, cues_of, is_of_mutation
from tracer.marking.reading.evidence import Option, is_counting, mostly
from tracer.marking.reading.numbers import place_fields
from tracer.marking.reading.selection.by_fitness import by_being_best, by_being_worst, by_order
from tracer.marking.reading.selection.counts import by_counts
from tracer.marking.reading.selection.picking import (
    Picking,
    in_listed_order,
    is_given,
    pick_fit,
    place_named,
    undrawn_pick,
    write_pick,
)
from tracer.marking.reading.selection.spins import by_spins
from tracer.marking.reading.selection.tournaments import by_tournament
from tracer.sheets.figures import ARROW, Kind
from tracer.sheets.series import Field

_WAYS = (by_spins, by_tournament, by_order, by_being_worst, by_being_best, by_counts)
_NEVER_A_PICK = {
    "fitness",
    "weight",
    "share",
    "value",
    "site",
    "flips",
    "contestants",
    "j",
    "eq2",
    "rank",
    "mate",
    "count",
}
_ENOUGH_FOR_A_NAME = 2.0
_OUT_OF_ORDER = 0.75  # for each pick
_BEHIND_THE_TIMES = -4.0  # picks from a population whose children have been bred


def pick_options(book: Book, target: Field) -> Iterator[Option]:
    cues, is_name = cues_of(book, target), any(figure.name for figure in target.filled)
    is_headed_otherwise = _NEVER_A_PICK & {*words.roles(target.first.cell.heading)} and not cues.is_surely("member")
    # Even that of a parent.
    is_a_fitness = cues.is_headed and cues.main == "fitness" and target.first.kind is Kind.NUMBER
    if (is_name and (is_headed_otherwise or is_a_fitness)) or _spells_out_a_pick(book, target, is_name):
        return
    said = _said_of_names(book, target) - _ENOUGH_FOR_A_NAME if is_name else _said_of_strings(book, target)
    is_under_mutation = book.encoding.kind != "bit" and cues.section_role == "mutated" and not cues.has("member")
    said -= SURE * (
        (is_of_mutation(target) or is_under_mutation) + _numbers_the_picks(target) + _is_from_a_full_pool(book, target)
    )
    for group, from_here in _groups(book):
        for picking in (each for way in _WAYS for each in way(book, target, group)):
            needs_words = is_name and not picking.figures and picking.role == "parent"  # small numbers fit by chance
            if not any(picking.picks) or (needs_words and not cues.has("member")):
                continue
            # Elites are often listed after the children, and are still those of the old population.
            is_of_the_latest = picking.role == "parent" or book.round.following
            prior = said + picking.prior + (from_here if is_of_the_latest else -from_here / 4)
            relisted = [] if picking.is_in_rows else [in_listed_order(book, target, picking.picks)]
            for at, picks in enumerate([picking.picks, *relisted]):
                fits = [pick_fit(book, figure, pick) for figure, pick in zip(target.figures, picks, strict=True)]
                evidence = sum(fit.evidence for fit in fits) - at * len(fits) * _OUT_OF_ORDER
                yield Option(evidence + prior, partial(_commit, book, target, picking, picks))


def _numbers_the_picks(target: Field) -> bool:
    """As the last number does in `member 3 is chosen as parent 1`."""
    return is_counting(target) and words.mentions(r"\b(as|sebagai|como|comme|als|come) \w+$", target.first.before)


def _is_from_a_full_pool(book: Book, target: Field) -> bool:
    """Once the pool is full, those chosen under the title of crossover are chosen from it."""
    own, about = book.round, " ".join([target.first.cell.text, *target.series.titles])
    is_full = len(own.pool) >= max(len(own.members), 3) and len(own.children) < len(own.pool)
    return is_full and book.encoding.kind != "bit" and words.mentions(rf"{words.CROSSOVER}|\bp_?c\b", about)


def _spells_out_a_pick(book: Book, target: Field, is_name: bool) -> bool:
    """As the string or the label after a picked member's number does."""
    before = target.to_the_left[-2:]
    is_pick = [book.marks[each.first].role == "member" for each in before]
    if not is_name:
        return any(is_pick)
    return is_pick[-1:] == [True] and (before[-1].first.kind, target.first.kind) == (Kind.NUMBER, Kind.LABEL)


def _said_of_strings(book: Book, target: Field) -> float:
    cues = cues_of(book, target)
    if target.filled or (cues.string_role and cues.forced != "member"):
        return max(cues.for_string("parent"), cues.for_string("elite"))
    return SURE if cues.is_surely("member") else -SURE


def _said_of_names(book: Book, target: Field) -> float:
    cues = cues_of(book, target)
    said = FORCED if cues.forced == "member" else LOOSE if cues.has("member") else AGAINST * bool(cues.main)
    if target.first.kind is not Kind.NUMBER:
        return max(said, 0) - SURE * (not cues.allows("member"))
    is_another_quantity = cues.main in ("fitness", "count") or (bool(cues.main) and not cues.is_surely("member"))
    is_denied = is_another_quantity or cues.sure[:1] == ("flips",) or not cues.allows("member")
    is_lone = len(target.series) == 1 and not cues.has("member", "spin") and not ARROW.search(target.first.before)
    return said - SURE * (is_denied + is_lone)


def _groups(book: Book) -> Iterator[tuple[Group, float]]:
    """Where the picks could come from, each with its prior."""
    own, following = book.round, book.next_population() if book.round.members else None
    is_pool_waiting = len(own.unpaired) >= book.plan.pairing.pool
    again = _BEHIND_THE_TIMES * bool(following) - 2 * is_pool_waiting
    for group, prior in ((book.population, again), (following, 0.0)):
        if group and len(group) > 1 and group.is_evaluated:
            wheel = own.wheel_group
            is_same = wheel and len(wheel) == len(group) and all(group.own_place(m) for m in wheel.members)
            yield (wheel if wheel and is_same else group), prior


def _holds_strings(book: Book, target: Field) -> bool:
    cues = cues_of(book, target)
    if not target.filled:
        return cues.string_role in ("parent", "elite") and cues.forced != "member"
    return target.first.kind is Kind.STRING or not any(figure.name for figure in target.filled)


def _commit(book: Book, target: Field, picking: Picking, picks: Sequence[Pick | None]) -> None:
    group, is_string = next(filter(None, picks)).group, _holds_strings(book, target)
    if picking.role != "best":
        book.breed_from(group)
    own = book.round
    for role, figures in picking.figures.items():
        book.take_as_input(figures, role)
    place_fields(book, target.to_the_left if picking.offers else [], lambda: picking.offers, trust_words=True)
    for figure, row in target.rows.items():
        pick = (None if is_given(target, figure) else picks[row]) or undrawn_pick(book, target, figure, group)
        member = write_pick(book, figure, pick, picking.role, is_string)
        if picking.role == "parent":
            own.pool.append(member)
            own.picks += [pick] * ("count" not in picking.figures)
        elif picking.role == "elite" and all(member.origin is not each.origin for each in own.elites):
            own.elites.append(member)


def read_named_pool(book: Book, target: Field) -> None:
    """Labels or numbers with no draws beside them: the pool once more, or else picks that cannot be checked."""
    own, population = book.round, book.population
    if not population or not _is_said_a_pool(book, target) or _numbers_the_picks(target):
        return
    places = [place_named(book, figure, population) for figure in target.filled]
    if not mostly(places) or _repeat_the_picks(book, target) or own.unpaired or not all(places):
        return
    alike = (each for each in target.series.fields if each.first.kind is target.first.kind and book.is_free(each))
    is_alone = sum(cues_of(book, each).has("member") for each in alike) == 1
    for figure in target.filled:
        member = write_pick(book, figure, undrawn_pick(book, target, figure, population), "parent", is_string=False)
        own.pool += [member] * is_alone


def _is_said_a_pool(book: Book, target: Field) -> bool:
    cues = cues_of(book, target)
    is_said = cues.has("member") or words.string_role(cues.caption) == "parent"
    is_headed_otherwise = cues.is_headed and "member" not in words.roles(target.heading)
    counts_records = any(figure.is_name and figure.kind is Kind.NUMBER for figure in target.filled)
    is_a_contestant = any(cues_of(book, each).is_surely("contestants") for each in target.to_the_right[:1])
    return is_said and not (cues.main or is_headed_otherwise or counts_records or is_a_contestant)


def _repeat_the_picks(book: Book, target: Field) -> bool:
    """False, with nothing done, if it is not the pool that was drawn."""
    own = book.round
    if not len(own.pool) == len(own.picks) == len(target.filled):
        return False

    def fitting(picks: Sequence[Pick | None]) -> list[bool]:
        return [pick_fit(book, figure, pick).fits for figure, pick in zip(target.figures, picks, strict=False)]

    orders: list[Sequence[Pick | None]] = [own.picks, in_listed_order(book, target, own.picks)]
    picks = max(orders, key=lambda picks: sum(fitting(picks)))
    if not mostly(fitting(picks)) and len(own.picks) != 2:
        return False
    for figure, pick in zip(target.filled, picks, strict=False):
        if pick:
            write_pick(book, figure, pick, "parent", is_string=False)
    return True
