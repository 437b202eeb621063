"""Stochastic universal sampling: evenly spaced pointers on the wheel, all set by one spin."""

from collections.abc import Sequence
from itertools import repeat
from typing import Any

import numpy as np

from tracer.model.arrays import Floats, Places
from tracer.model.events import Selected
from tracer.model.generations import Population
from tracer.notation.figures import short
from tracer.notation.question import Question
from tracer.notation.rules import Rule
from tracer.notation.table import Column, Working
from tracer.operators.auditing import expect
from tracer.operators.given import check_count
from tracer.operators.members import Members
from tracer.operators.selection.base import Details
from tracer.operators.selection.wheel import HOW_TO_SPIN, SPIN, Wheel, landings, short_spin, slot_question

POINTER = Rule(
    "pointer",
    lambda spin, pick, count: (spin + (pick - 1)) / count,
    lambda spin, pick, count: f"({short(spin)} + {pick - 1})/{count}",
    short,
)


class UniversalSampling(Wheel):
    name = "sus"
    trace_format = 1
    reads = ("weight",)
    lesson = "One spin sets evenly spaced pointers on the wheel, so each member is picked about as often as expected."
    columns = (SPIN, Column("pointer", "Pointer", width=8))

    @property
    def spins(self) -> int:
        return 1

    def point(self, event: Selected) -> float:
        return float(POINTER.compute(event.draw, event.pick, self.count))

    def choose(self, members: Members, weights: Floats, numbers: Floats) -> tuple[Places, Details]:
        spin = float(numbers[0])
        return landings(weights, (spin + np.arange(self.count, dtype=np.float64)) / self.count), (repeat(spin),)

    def check_own_draws(self, entries: list[Any], key: str) -> None:
        check_count(entries, 1, key, f"{self.name} spins once, so")

    def audit(self, population: Population, event: Selected, earlier: Sequence[Selected]) -> tuple[int, str]:
        found = super().audit(population, event, earlier)
        spin = next((each.draw for each in earlier if each.draw is not None), event.draw)
        expect("the spin", event.draw, spin, "this generation's one spin is")
        return found

    def cells(self, event: Selected) -> list[str]:
        return [*super().cells(event), short(self.point(event))]

    def point_in_words(self, event: Selected) -> str:
        return f"From the one spin, {POINTER.working(event.draw, event.pick, self.count)}, which"

    def working_if_given(self, population: Population, place: int) -> Working:
        return []  # it has no spin of its own that could have picked it

    def instructions(self) -> list[str]:
        return [f"Pointer i is (spin + i − 1)/{self.count}, and serves as that pick's spin. {HOW_TO_SPIN}"]

    def short_draws(self, population: Population, picks: Sequence[Selected]) -> list[Any]:
        return [short_spin(picks[0].draw or 0.0, population, self.count)]

    def question(self, population: Population, event: Selected, turn: int) -> Question:
        return slot_question(population, event.place, turn, f"The pointer is {short(self.point(event))}.")
