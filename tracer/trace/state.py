"""What is known after some number of events."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import Generic, NamedTuple, TypeVar

from tracer.model.events import (
    Changed,
    Crossed,
    Elite,
    Ended,
    Event,
    Generated,
    Kept,
    Mutated,
    Rejected,
    Selected,
    Weighting,
)
from tracer.model.scenario import Scenario, Survival
from tracer.problems.problem import Problem

E = TypeVar("E")


class Logged(NamedTuple, Generic[E]):
    step: int
    event: E


class Admission(NamedTuple):
    member: Generated
    bar: float | None
    discards: int  # since the member before
    step: int


@dataclass(frozen=True)
class Start:
    accepted: tuple[Admission, ...] = ()
    discards: int = 0  # since the last one accepted
    latest: Generated | None = None
    bar: float | None = None  # that the last judged draw met or missed
    waiting: bool = False  # `latest` is not judged yet


@dataclass(frozen=True)
class Population:
    number: int
    members: tuple[Generated, ...]
    fitsum: float
    weighting: Weighting
    logged_weights: list[float] | None
    step: int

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

    def parent(self, number: int) -> Generated:
        """The parent of child `number`: the one that it takes its unswapped bits from."""
        return self.parents.by_id[self.picks[number - 1].event.id]

    def crossed_bits(self, number: int) -> str:
        return self.crossings[(number - 1) // 2].event.children[(number - 1) % 2]


@dataclass(frozen=True)
class State:
    """The fold of the first `step` events."""

    step: int
    event: Event
    scenario: Scenario
    problem: Problem
    start: Start
    population: Population | None = None  # the last one completed
    round: Round | None = None  # the one under way, or the one that made `population`
    evaluations: int = 0
    best_ever: Generated | None = None
    changes: tuple[Changed, ...] = ()

    @property
    def generation(self) -> int:
        """The generation that this step belongs to."""
        return self.round.number if self.round else 0

    @property
    def members(self) -> tuple[Generated, ...]:
        """The last complete population, or the draws accepted so far."""
        return self.population.members if self.population else tuple(each.member for each in self.start.accepted)

    @property
    def ended(self) -> Ended | None:
        return self.event if isinstance(self.event, Ended) else None

    def survival(self, child: int) -> Survival:
        """The rule that judges this generation's child number `child`."""
        rule = self.scenario.ga.survival
        for change in self.changes:
            if change.what == "survival" and (change.generation, change.at) <= (self.generation, child):
                rule = "better" if change.value == "better" else "child"
        return rule
