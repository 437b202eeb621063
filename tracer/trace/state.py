"""What is known after some number of events."""

from dataclasses import dataclass
from typing import NamedTuple

from tracer.model.events import Changed, Ended, Event, Generated
from tracer.model.generations import Population, Round
from tracer.model.scenario import Scenario
from tracer.operators.plan import Plan
from tracer.operators.survival.base import Survival
from tracer.problems.problem import Problem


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
class State:
    """The fold of the first `step` events."""

    step: int
    event: Event
    plan: Plan
    start: Start
    population: Population | None = None  # the last one completed
    round: Round | None = None  # the one under way, or the one that made `population`
    evaluations: int = 0
    best_ever: Generated | None = None
    changes: tuple[Changed, ...] = ()

    @property
    def scenario(self) -> Scenario:
        return self.plan.scenario

    @property
    def problem(self) -> Problem:
        return self.plan.problem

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

    def survival(self, child: int = 1) -> Survival:
        """The rule that judges this generation's child number `child`."""
        return self.plan.survival_at(self.changes, self.generation, child)
