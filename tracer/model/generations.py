"""A population and a round of breeding, as the log tells them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import Generic, NamedTuple, TypeVar

from tracer.model.events import (
    Crossed,
    Dropped,
    Elite,
    Event,
    Generated,
    Kept,
    Mutated,
    Rejected,
    Selected,
    Spared,
    Stayed,
    Tested,
)

E = TypeVar("E")


class Logged(NamedTuple, Generic[E]):
    step: int
    event: E


def child_numbers(crossing: Crossed) -> Sequence[int]:
    """The numbers that a pair's children have in their generation."""
    count = len(crossing.children)
    if crossing.picks:
        return crossing.picks[:count]
    return range(count * (crossing.pair - 1) + 1, count * crossing.pair + 1)


@dataclass(frozen=True)
class Population:
    number: int
    members: tuple[Generated, ...]
    fitsum: float
    weighting: str
    logged_weights: list[float] | None
    step: int
    sign: int  # fitness times this is a score, of which more is better

    @cached_property
    def scores(self) -> list[float]:
        return [self.sign * member.fitness for member in self.members]

    @cached_property
    def best_first(self) -> list[int]:
        """Places from 1. Equal members keep the population's order."""
        return sorted(range(1, len(self.members) + 1), key=lambda place: -self.scores[place - 1])

    @cached_property
    def fitness(self) -> list[float]:
        return [member.fitness for member in self.members]

    @cached_property
    def weights(self) -> list[float]:
        return self.logged_weights or self.fitness

    @cached_property
    def total_weight(self) -> float:
        return math.fsum(self.weights)

    @cached_property
    def cumulative(self) -> list[float]:
        running = list(accumulate(self.weights))
        return [value / (running[-1] or 1) for value in running]

    @cached_property
    def by_id(self) -> dict[int, Generated]:
        return {member.id: member for member in self.members}


@dataclass(frozen=True)
class Round:
    """The breeding of generation `number` from `parents`, as far as it has got."""

    parents: Population
    events: tuple[Event, ...]

    @property
    def number(self) -> int:
        return self.parents.number + 1

    def _logged(self) -> Iterator[tuple[int, Event]]:
        return enumerate(self.events, self.parents.step + 1)

    def _all(self, kind: type[E]) -> list[Logged[E]]:
        return [Logged(step, event) for step, event in self._logged() if type(event) is kind]

    @cached_property
    def elites(self) -> list[Logged[Elite]]:
        return self._all(Elite)

    @cached_property
    def picks(self) -> list[Logged[Selected]]:
        return self._all(Selected)

    @cached_property
    def crossings(self) -> list[Logged[Crossed]]:
        return self._all(Crossed)

    @cached_property
    def mutations(self) -> dict[int, Logged[Mutated]]:
        return {logged.event.child: logged for logged in self._all(Mutated)}

    @cached_property
    def children(self) -> list[Logged[Generated]]:
        return self._all(Generated)

    @cached_property
    def verdicts(self) -> list[Logged[Kept | Rejected]]:
        return [Logged(step, event) for step, event in self._logged() if isinstance(event, Kept | Rejected)]

    @cached_property
    def tests(self) -> list[Logged[Tested]]:
        return self._all(Tested)

    @cached_property
    def mutated_or_spared(self) -> dict[int, Logged[Mutated | Spared]]:
        logged = self._logged()
        return {event.child: Logged(step, event) for step, event in logged if isinstance(event, Mutated | Spared)}

    @cached_property
    def member_verdicts(self) -> list[Logged[Stayed | Dropped]]:
        return [Logged(step, event) for step, event in self._logged() if isinstance(event, Stayed | Dropped)]

    @cached_property
    def crossing_of(self) -> dict[int, tuple[Logged[Crossed], int]]:
        """For each child of a pair so far, its crossing, and whether it is the first (0) or the second (1) of it."""
        return {
            number: (logged, side)
            for logged in self.crossings
            for side, number in enumerate(child_numbers(logged.event))
        }

    def picked(self, pick: int) -> Generated:
        return self.parents.by_id[self.picks[pick - 1].event.id]

    def parents_of(self, crossing: Crossed) -> list[str]:
        return [self.parents.by_id[number].bits for number in crossing.parents]

    def parent(self, number: int) -> Generated:
        """The parent of child `number`: the one that it takes its unswapped genes from."""
        if number not in self.crossing_of:  # a member of the pool that passes on unpaired
            return self.picked(number)
        (_, crossing), side = self.crossing_of[number]
        return self.parents.by_id[crossing.parents[side]]

    def before_mutation(self, number: int) -> str:
        if number not in self.crossing_of:
            return self.picked(number).bits
        (_, crossing), side = self.crossing_of[number]
        return crossing.children[side]
