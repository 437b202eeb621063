"""Chromosomes as the engine and the operators hold them: on arrays."""

from collections.abc import Iterable, Sequence

import numpy as np
from msgspec import Struct

from tracer.model.arrays import Floats, Genes, Places
from tracer.model.events import Event, Generated
from tracer.problems.problem import Problem


class Members(Struct, gc=False):
    records: list[Generated]
    ids: list[int]
    genes: Genes
    fitness: Floats
    sign: int

    @classmethod
    def of(cls, records: Sequence[Generated], problem: Problem) -> "Members":
        genes = problem.encoding.to_matrix([record.bits for record in records])
        ids, fitness = [record.id for record in records], np.array([record.fitness for record in records])
        return cls(list(records), ids, genes, fitness, problem.sign)

    @property
    def scores(self) -> Floats:
        return self.fitness if self.sign > 0 else -self.fitness

    def best_first(self) -> Places:
        """Equal members keep their order."""
        return (-self.fitness if self.sign > 0 else self.fitness).argsort(kind="stable")

    def ids_at(self, places: Places) -> list[int]:
        ids = self.ids
        return [ids[place] for place in places.tolist()]

    def take(self, places: Places) -> "Members":
        records = self.records
        taken = [records[place] for place in places.tolist()]
        return Members(
            taken, [record.id for record in taken], self.genes.take(places, axis=0), self.fitness[places], self.sign
        )

    def __add__(self, other: "Members") -> "Members":
        genes, fitness = np.concatenate((self.genes, other.genes)), np.concatenate((self.fitness, other.fitness))
        return Members(self.records + other.records, self.ids + other.ids, genes, fitness, self.sign)


class Brood(Struct, gc=False):
    """Children on their way to being evaluated, both on an array and as text."""

    genes: Genes
    texts: list[str]


def interleaved(records: Sequence[Generated], verdicts: Iterable[Event]) -> list[Event]:
    """Each new chromosome, followed by its verdict."""
    events: list[Event] = [*records, *records]
    events[::2] = records
    events[1::2] = verdicts
    return events
