"""The paper's Eq. 2: with the members sorted best first, parent i is number j = 0.5 f(i) i N / fitsum."""

import math
from collections.abc import Sequence
from itertools import repeat
from typing import Any

import numpy as np

from tracer.model.arrays import Floats, Places
from tracer.model.events import Selected
from tracer.model.generations import Population
from tracer.notation.figures import fixed
from tracer.notation.rules import Rule
from tracer.notation.table import Column, Working
from tracer.operators.auditing import expect
from tracer.operators.members import Members
from tracer.operators.selection.base import Details, Selection

# An index that is whole on paper may come out a hair lower in floating point.
_WHOLE_SLACK = 1e-9

EQ2 = Rule(
    "Eq. 2",
    lambda f, i, size, total: 0.5 * f * i * size / total,
    lambda f, i, size, total: f"0.5 × {fixed(f)} × {i} × {size}/{fixed(total)}",
)
INDEX = Rule(
    "j",
    lambda raw, size: min(max(int(raw + _WHOLE_SLACK), 1), size),
    lambda raw, size: f"{fixed(raw)} cut to a whole number from 1 to {size}",
)


def usual_mistakes(raw: float) -> list[tuple[str, int]]:
    return [("j was rounded to the nearest whole number, where it is cut down", int(raw + 0.5))]


class Indexed(Selection):
    name = "indexed"
    trace_format = 1
    reads = ("weight",)
    fields_used = ("f", "raw", "j")
    lesson = "The paper's Eq. 2 needs no chance: sort the members best first, and a formula names each parent."
    columns = (Column("sorted-fitness", "f(i)", width=8), Column("eq2", "Eq. 2", width=8), Column("j", "j"))

    @property
    def title(self) -> str:
        return "the paper's Eq. 2"

    def choose(self, members: Members, weights: Floats, numbers: Any) -> tuple[Places, Details]:
        size, order = len(weights), members.best_first()
        i = np.arange(1, self.count + 1)
        f = weights[order[np.minimum(i, size) - 1]]
        raw = 0.5 * f / math.fsum(weights.tolist()) * i * size
        j = np.minimum(np.maximum((raw + _WHOLE_SLACK).astype(np.intp), 1), size)
        return order[j - 1], (repeat(None), repeat(None), f.tolist(), raw.tolist(), j.tolist())

    def audit(self, population: Population, event: Selected, earlier: Sequence[Selected]) -> tuple[int, str]:
        size = self.ga.population
        f = population.weights[population.best_first[min(event.pick, size) - 1] - 1]
        raw = EQ2.compute(f, event.pick, size, population.total_weight)
        expect("f(i)", event.f, f)
        expect("Eq. 2", event.raw, raw)
        expect("j", event.j, INDEX.compute(raw, size))
        return population.best_first[INDEX.compute(raw, size) - 1], "Eq. 2 gives"

    def cells(self, event: Selected) -> list[str]:
        return [fixed(event.f or 0.0), fixed(event.raw or 0.0), str(event.j)]

    def working(self, population: Population, event: Selected, result: str) -> Working:
        size, of = self.ga.population, "fitness" if population.logged_weights is None else "weight"
        f, raw, _ = self.cells(event)
        return [
            f"Sorted best first, number {min(event.pick, size)} has {of} f(i) = {f}.",
            f"0.5 × f(i) × i × N/sum = {EQ2.words(event.f, event.pick, size, population.total_weight)} = {raw}",
            INDEX.working(event.raw, size, result=event.j),
            f"Number {event.j} in the sorted order, {result}",
        ]

    def instructions(self) -> list[str]:
        return [
            "Sort the members best first. Eq. 2 is 0.5 × f(i) × i × N/sum, and j is its whole part, held within 1 to N."
        ]
