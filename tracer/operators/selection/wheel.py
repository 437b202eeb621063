"""What the selections that spin a wheel have in common."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from typing import Any, ClassVar

import numpy as np

from tracer.model.arrays import FLOAT_NOISE, Floats, Places
from tracer.model.events import Changed, Event, Selected
from tracer.model.generations import Population
from tracer.notation.figures import origin, short
from tracer.notation.question import Question
from tracer.notation.rules import Rule
from tracer.notation.table import Column, Marked, Working, joined, marked
from tracer.operators.auditing import BY_THE_WHAT_IF, expect, require
from tracer.operators.base import Knob, parse_fraction
from tracer.operators.members import Members
from tracer.operators.selection.base import Details, PickDraws, Selection, step_of_pick

SPIN = Column("spin", "Spin", derived=False, width=8)
HOW_TO_SPIN = "A spin picks the first member whose cumulative share reaches it."
# A spin of 0 counts as this, so that an empty slot is never hit.
_LEAST_SPIN = 5e-324
_WIDTH = 68  # of the unrolled wheel, so that it fits 80 columns with its labels
_SLOTS_IN_A_QUESTION = 6


def landings(weights: Floats, points: Floats) -> Places:
    running = weights.cumsum()
    return (running / running[-1]).searchsorted(np.maximum(points, _LEAST_SPIN))  # type: ignore[no-any-return]


def landing(point: float, ends: Sequence[float]) -> int:
    """The same by hand: the first place whose slot ends at the point or past it."""
    return min(bisect_left(ends, max(point, _LEAST_SPIN)) + 1, len(ends))


def _landing_by_hand(spin: float, ends: Sequence[float]) -> int:
    """A spin that is on an edge on paper may be a hair past it in floating point."""
    return landing(spin - FLOAT_NOISE * abs(spin), ends)


def _landing_in_words(spin: float, ends: Sequence[float]) -> str:
    place = _landing_by_hand(spin, ends)
    low = short(ends[place - 2]) if place > 1 else 0
    return f"the slot from {low} to {short(ends[place - 1])}, which holds {short(spin)}"


LANDING = Rule("member", _landing_by_hand, _landing_in_words)


def neighbouring_slots(place: int, values: Sequence[Any]) -> Iterator[tuple[str, Any]]:
    """The usual mistake at a wheel, with the entry of `values` that it would give."""
    for step, side in ((-1, "before"), (1, "after")):
        if 0 < place + step <= len(values):
            yield f"the wrong slot of the wheel: the one {side} the slot that holds the spin", values[place + step - 1]


class Wheel(Selection):
    """A spin for each pick."""

    given_keys: ClassVar[tuple[str, ...]] = ("picks", "spins")
    fields_used = ("draw",)
    columns: ClassVar[Sequence[Column]] = (SPIN,)
    draw_in_words = "a spin from 0 to 1"

    @property
    def spins(self) -> int:
        return self.count

    def point(self, event: Selected) -> float:
        """Where on the wheel the pick is read."""
        return event.draw or 0.0

    def choose(self, members: Members, weights: Floats, numbers: Floats) -> tuple[Places, Details]:
        return landings(weights, numbers), (numbers.tolist(),)

    def audit(self, population: Population, event: Selected, earlier: Sequence[Selected]) -> tuple[int, str]:
        require(event.draw is not None, "this pick has no draw, and is not marked as given.")
        return landing(self.point(event), population.cumulative), f"the spin {event.draw} lands on"

    def cells(self, event: Selected) -> list[str]:
        return [short(event.draw or 0.0)]

    def working(self, population: Population, event: Selected, result: str) -> Working:
        landed = f"{self.point_in_words(event)} lands in {_slot(population, event.place)}, so {result}"
        return [landed, *picture(population, event.place, self.point(event))]

    def point_in_words(self, event: Selected) -> str:
        return f"The spin {short(self.point(event))}{origin(event.source)}"

    def working_if_given(self, population: Population, place: int) -> Working:
        low, high = _ends(population, place)
        if high <= low:
            return []
        return [f"Any spin in {_slot(population, place)} would pick it.", *picture(population, place, None)]

    def instructions(self) -> list[str]:
        return [HOW_TO_SPIN]

    def short_draws(self, population: Population, picks: Sequence[Selected]) -> list[Any]:
        return [short_spin(event.draw or 0.0, population, 1) for event in picks]

    def typed_draw(self, text: str) -> float:
        return parse_fraction(text)

    def draws_that_pick(self, population: Population, places: Sequence[int]) -> list[Any]:
        middles = (sum(_ends(population, place)) / 2 for place in places[: self.spins])
        return [short_spin(middle, population, 1) for middle in middles]

    def question(self, population: Population, event: Selected, turn: int) -> Question:
        return slot_question(population, event.place, turn, f"The spin is {short(self.point(event))}.")

    def question_if_given(self, population: Population, event: Selected, turn: int) -> Question | None:
        """With a spin that could have made this pick."""
        (spin,) = self.draws_that_pick(population, [event.place])
        if self.spins < self.count or landing(spin, population.cumulative) != event.place:
            return None
        return slot_question(population, event.place, turn, f"Suppose that the spin is {short(spin)}.")

    def knobs(self) -> list[Knob]:
        meaning, sentence = "the spin of a pick", "spin {} is {}".format
        spin = Knob(
            "spin", "spin", "selection", Selected, self.spins, "0.35", meaning, parse_fraction, sentence, step_of_pick
        )
        return [spin, *super().knobs()]

    def change(self, draws: PickDraws, change: Changed) -> None:
        if change.what != "spin":
            super().change(draws, change)
            return
        draws.numbers[change.at - 1] = change.value
        draws.places.pop(change.at - 1, None)
        draws.sources[change.at - 1] = "changed"

    def audit_change(self, change: Changed, event: Event) -> None:
        if change.what == "spin" and isinstance(event, Selected):
            expect("the spin", event.draw, change.value, BY_THE_WHAT_IF)
        else:
            super().audit_change(change, event)

    def suggestion(self, event: Event) -> str | None:
        if isinstance(event, Selected) and event.draw is not None:
            return f"spin {min(event.pick, self.spins)} = {short(event.draw)}"
        return super().suggestion(event)


def _ends(population: Population, place: int) -> tuple[float, float]:
    return population.cumulative[place - 2] if place > 1 else 0, population.cumulative[place - 1]


def _slot(population: Population, place: int) -> str:
    low, high = _ends(population, place)
    return f"the slot from {short(low)} to {short(high)}"


def short_spin(spin: float, population: Population, pointers: int) -> float:
    """The nearest short spin that is clear of every slot's edge, so that a student's rounding cannot move the pick."""
    ends = np.array(population.cumulative[:-1])
    for steps_in_a_turn in (100, 1000, 10_000) if len(ends) < 12 else (1000, 10_000):
        for nudge in range(20):
            candidate = (int(spin * (steps_in_a_turn - 1)) + nudge) % (steps_in_a_turn - 1) + 1
            points = (candidate / steps_in_a_turn + np.arange(pointers)) / pointers
            if np.abs(points[:, None] - ends).min() > 0.3 / steps_in_a_turn:
                return candidate / steps_in_a_turn
    return round(spin, 6)


def slot_question(population: Population, place: int, turn: int, told: str) -> Question:
    size, shown = len(population.members), _SLOTS_IN_A_QUESTION
    # The answer's place among the slots shown must not give it away.
    first = min(max(place - 1 - turn % shown, 0), max(size - shown, 0))
    ends = (f"{at + 1}: {population.cumulative[at]:.4f}" for at in range(first, min(first + shown, size)))
    heading = "Cumulative shares of some members:" if size > shown else "Cumulative shares:"
    hint = "Take the first member whose cumulative share reaches the spin."
    text = [heading, "  ".join(ends), f"{told} Which member does it pick?"]
    return Question(text, hint, mistakes=list(neighbouring_slots(place, range(1, size + 1))))


class Unrolled(Marked):
    """A line of the wheel in characters, which a face that draws a round wheel can leave out."""


def picture(population: Population, place: int, spin: float | None) -> list[Marked]:
    """The wheel unrolled from 0 to 1, with the picked slot solid and a pointer at the spin."""
    owners = [bisect_left(population.cumulative, (cell + 0.5) / _WIDTH) + 1 for cell in range(_WIDTH)]
    pointer = None if spin is None else min(int(spin * _WIDTH), _WIDTH - 1)
    if pointer is not None:
        owners[pointer] = place
    shades = {owner: "░▒"[turn % 2] for turn, owner in enumerate(dict.fromkeys(owners))}
    slots = [marked("█", "h") if owner == place else marked(shades[owner], "d") for owner in owners]
    under = [" "] * (_WIDTH + 8)
    if pointer is not None:
        under[pointer : pointer + 1 + len(str(place))] = f"▲{place}"
    for owner in shades:
        label, room = str(owner), owners.count(owner)
        at = owners.index(owner) + (room - len(label)) // 2
        free = not "".join(under[max(at - 1, 0) : at + len(label) + 1]).strip()
        if free and room > len(label) + 1 and (owner != place or pointer is None):
            under[at : at + len(label)] = label
    labels = "  " + "".join(under).rstrip()
    return [Unrolled(*joined("0 ", *slots, " 1")), Unrolled(labels, "".join("h" if c == "▲" else "d" for c in labels))]
