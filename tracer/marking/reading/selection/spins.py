"""Picks by spins of a wheel."""

import re
from collections.abc import Iterator, Sequence

from tracer.marking import words
from tracer.marking.book import Book, Pick
from tracer.marking.members import Group
from tracer.marking.reading.cues import AGAINST, LIKELY, LOOSE, SURE, cues_of
from tracer.marking.reading.draws import LONG_DRAW, nearby_series
from tracer.marking.reading.evidence import amount_of, is_counting, mostly
from tracer.marking.reading.quantity_offers import Offer
from tracer.marking.reading.selection.picking import Picking
from tracer.marking.slots import Slot, closeness
from tracer.marking.wheels import Wheel
from tracer.operators.selection.sus import POINTER
from tracer.operators.selection.wheel import LANDING, neighbouring_slots
from tracer.sheets.figures import Figure, Kind
from tracer.sheets.series import Field, Series

Spins = Sequence[Figure | None]  # one for each record of the picks
_WEIGHTS = 0  # in place of 1, 100 or 360, for a wheel that runs to the sum of its weights
# On a larger wheel almost any spin is near the end of some slot.
_MOST_SLOTS_QUOTED = 50
# On a wheel that runs to more than this, spins below 1 would nearly all pick the first member.
_SMALL_SUM = 10


def by_spins(book: Book, target: Field, group: Group) -> Iterator[Picking]:
    wheel = book.wheels_of(group)[-1]
    for field, spins in _spin_fields(book, target):
        cues, present = cues_of(book, field), [figure for figure in spins if figure and figure.number]
        is_said, is_own = cues.is_surely("spin") or cues.is_surely("pointer"), field.series is target.series
        may_be_on_an_edge = is_said and (cues.is_headed or cues.main != "cumulative")
        if not present or (not may_be_on_an_edge and _are_of_the_wheel(present, wheel)):
            continue
        largest = max(figure.numbers[0].value for figure in present)
        is_beside = is_own and (largest <= 1 or target.first.kind is not Kind.NUMBER)
        is_pool_full = len(book.round.pool) >= len(group) and not book.round.children
        prior = _said(book, field, is_said) + (LOOSE if is_beside else -1) - LIKELY * (is_pool_full and not is_said)
        for at, turn in enumerate(_turns(largest, wheel.totals["sum"].true or 0)):
            picks, offers = _spun(book, wheel, spins, turn, are_pointers=cues.is_surely("pointer"))
            yield Picking(picks, prior - at, {"spin": list(filter(None, spins))}, offers, is_own)


def _said(book: Book, field: Field, is_said: bool) -> float:
    cues = cues_of(book, field)
    about = " ".join([cues.caption, field.heading, *field.series.titles[:1]])
    is_of_another_step = words.mentions(words.CROSSOVER_OR_MUTATION, about) and not cues.forced
    against = AGAINST * (cues.main not in (None, "spin", "pointer")) - SURE * is_of_another_step
    return against + (LIKELY if is_said else LOOSE * cues.has("spin"))


def _turns(largest: float, total: float) -> list[int]:
    """What a whole wheel could be written as, the likeliest first."""
    turns = (_WEIGHTS, 100, 360) if largest > 1 else (1, _WEIGHTS) if total < _SMALL_SUM else (1,)
    return [turn for turn in turns if largest <= (turn or total)]


def _spin_fields(book: Book, target: Field) -> Iterator[tuple[Field, Spins]]:
    series = target.series
    for each in series.fields:
        is_in_place = each in target.to_the_left or cues_of(book, each).is_surely("spin")
        if is_in_place and each is not target and book.is_free(each) and _could_be(book, each, each.figures, series):
            yield each, each.figures
    for distance, earlier in nearby_series(book):
        for each in earlier.fields:
            fresh: list[Figure | None] = [figure for figure in each.filled if book.is_free(figure)]
            is_near = distance < 2 or cues_of(book, each).has("spin")
            is_enough = len(fresh) >= len(series) or (len(fresh) == 1 and "pointer" in book.plan.selection.roles)
            if is_enough and is_near and _could_be(book, each, fresh, series):
                yield each, [*fresh, *[None] * len(series)][: len(series)]


def _could_be(book: Book, field: Field, spins: Spins, picks: Series) -> bool:
    cues = cues_of(book, field)
    numbers = [figure.numbers[0] for figure in spins if figure and figure.kind is Kind.NUMBER]
    if not numbers or any(number.value < 0 for number in numbers) or not cues.allows("spin"):
        return False
    if field.first.is_name or is_counting(field) or _is_headed_otherwise(book, field):
        return False
    counts_something = re.match(r" [^\W\d]{4}", field.first.after)  # spin 4 times
    is_said = (cues.is_surely("spin") and not counts_something) or (cues.has("spin") and len(numbers) > 1)
    return is_said or any(number.unit < 1 for number in numbers) or (field.series is picks and len(picks) > 2)


def _is_headed_otherwise(book: Book, field: Field) -> bool:
    """A column headed Draw in a table of crossover holds no spins."""
    own = cues_of(book, field)
    if not own.is_headed or own.forced or own.main == "pointer" or words.mentions(words.WHEEL, field.heading):
        return False
    beside = [(cues_of(book, each), each.first) for each in field.series.fields]
    has_cuts = any(cues.is_headed and (cues.has("site", "mate") or cues.string_role == "mask") for cues, _ in beside)
    has_a_wheel = any(cues.has("cumulative", "share") or (cues.is_surely("member") and f.name) for cues, f in beside)
    return bool(own.main) or (has_cuts and not has_a_wheel)


def _are_of_the_wheel(figures: Sequence[Figure], wheel: Wheel) -> bool:
    """Whether these are the ends of slots, quoted beside the spins, or the members' own figures."""
    if len(wheel.group) > _MOST_SLOTS_QUOTED:
        return False
    slots = (*wheel.cumulative, *wheel.cumulative_starts, *wheel.running, *wheel.weights, *wheel.group.fitness)
    known = {value for slot in slots for value in (slot.true, slot.as_written)}
    amounts = [[amount_of(figure, None, scale) for scale in (1, 100)] for figure in figures]
    return mostly([any(closeness(each, value) == "right" for each in own for value in known) for own in amounts])


def _spun(
    book: Book, wheel: Wheel, figures: Spins, turn: int, are_pointers: bool
) -> tuple[list[Pick | None], list[Offer]]:
    """The picks, and the pointers if one spin sets them all."""
    graph, ends = book.graph, wheel.cumulative_ends if turn else wheel.running_ends
    spins = [amount_of(figure, None, turn or 1) if figure else None for figure in figures]

    def pick(point: Slot, unit: float, spin: float | None) -> Pick:
        slot = graph.slot(LANDING, point, ends)
        slack = unit / 2 if unit < LONG_DRAW else 1e-9  # a spin on an edge goes either way
        nudged = (graph.step(float.__add__, point, each) for each in (slack, -slack))
        slot.other_ways = [graph.slot(LANDING, each, ends) for each in nudged]
        slot.mistakes = lambda: neighbouring_slots(slot.true or 0, range(1, len(wheel.group) + 1))
        return Pick(slot, wheel.group, spin if turn and wheel.is_planned else None)

    first, count = spins[0], len(spins)
    if "pointer" in book.plan.selection.roles and first and len({*filter(None, spins)}) == 1 and not are_pointers:
        pointers = [graph.slot(POINTER, first.value, at, count) for at in range(1, count + 1)]
        unrounded = (first.value - first.unit / 2, first.value + first.unit / 2)
        for at, pointer in enumerate(pointers, 1):
            pointer.other_ways = [graph.slot(POINTER, each, at, count) for each in unrounded]
        return [pick(each, first.unit, first.value) for each in pointers], [Offer("pointer", pointers.__getitem__)]
    return [pick(graph.input(spin.value), spin.unit, spin.value) if spin else None for spin in spins], []
