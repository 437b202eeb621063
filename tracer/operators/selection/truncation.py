"""Truncation selection: the best members, in order. After the worst it starts again from the best."""

from collections.abc import Sequence
from itertools import repeat
from typing import Any

import numpy as np

from tracer.model.arrays import Floats, Places
from tracer.model.events import Selected
from tracer.model.generations import Population
from tracer.notation.figures import fixed
from tracer.notation.table import Column, Working
from tracer.operators.auditing import expect
from tracer.operators.members import Members
from tracer.operators.selection.base import Details, Selection


class Truncation(Selection):
    name = "truncation"
    trace_format = 2
    fields_used = ("j",)
    lesson = "The best members are the parents, in order of fitness. The fewer the children, the fewer get to breed."
    columns = (Column("from-the-top", "From the top", "word", derived=False),)

    @property
    def words(self) -> int:
        return 0

    def sorted_place(self, pick: int, size: int) -> int:
        return (pick - 1) % size + 1

    def choose(self, members: Members, weights: Floats, numbers: Any) -> tuple[Places, Details]:
        from_the_top = np.arange(self.count) % len(weights)
        return members.best_first()[from_the_top], (*[repeat(None)] * 4, (from_the_top + 1).tolist())

    def audit(self, population: Population, event: Selected, earlier: Sequence[Selected]) -> tuple[int, str]:
        j = self.sorted_place(event.pick, self.ga.population)
        expect("j", event.j, j)
        return population.best_first[j - 1], f"number {j} from the top is"

    def cells(self, event: Selected) -> list[str]:
        return [str(event.j)]

    def working(self, population: Population, event: Selected, result: str) -> Working:
        again = ["Every member has been picked, so the picks start again from the best."]
        fitness = fixed(population.fitness[event.place - 1])
        return [
            *(again if event.pick > 1 and event.j == 1 else []),
            f"Sorted best first, number {event.j} has fitness {fitness}, so {result}",
        ]

    def instructions(self) -> list[str]:
        return ["The picks are the members in order, best first. Equal members keep the population's order."]
