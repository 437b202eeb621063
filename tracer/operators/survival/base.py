"""What every survival rule answers."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar

from tracer.errors import InputError, KeyProblem
from tracer.model.arrays import Places
from tracer.model.events import Dropped, Event, Generated, Kept, Rejected, Stayed
from tracer.model.generations import Population, Round
from tracer.notation.figures import counted
from tracer.notation.question import Question
from tracer.notation.table import Column, Marked, Row, Working
from tracer.operators.base import Operator
from tracer.operators.members import Members
from tracer.problems.working import decoding_working

Verdict = Kept | Rejected | Stayed | Dropped
# Gives the child of that number, with its genes marked by where they came from.
Paint = Callable[[int], Marked]


@dataclass
class Contest:
    """A round as far as the audit has followed it."""

    population: Population
    elites: list[Generated] = field(default_factory=list)
    parents: list[Generated] = field(default_factory=list)  # of each child
    children: list[Generated] = field(default_factory=list)
    verdicts: list[Kept | Rejected] = field(default_factory=list)
    memo: Any = None  # for the rule to keep what it works out once a round


class Survival(Operator, ABC):
    title: ClassVar[str]  # for the list of a run's settings
    pseudocode: ClassVar[str]  # in a few words
    lesson: ClassVar[str]
    instruction: ClassVar[str]  # on a worksheet
    fields_used: ClassVar[tuple[str, ...]] = ()  # of a verdict on a child, besides its id and its parent
    # Each verdict stands alone, so a what-if can change from one such rule to another between two children.
    child_by_child: ClassVar[bool] = False
    compares: ClassVar[bool] = False  # a child that is worse than its own parent gives way to it
    # Its verdicts wait until every child is evaluated, and the members get one each before the children do.
    judges_members: ClassVar[bool] = False

    @property
    def elites(self) -> int:
        """How many of the best members are set aside before selection."""
        return 0

    def check(self) -> None:
        ga = self.ga
        if ga.children + ga.elites <= ga.population:
            return
        cure = "lower elitism, " * (ga.children <= ga.population)
        raise KeyProblem(
            "ga.children",
            f"{counted(ga.children, 'child')} and {counted(ga.elites, 'elite')} do not fit a population of "
            f'{ga.population}. Breed fewer, {cure}or let them compete with survival = "best-of-all".',
        )

    @cached_property
    def _has_rank_and_replaces(self) -> tuple[bool, bool]:
        return "rank" in self.fields_used, "replaces" in self.fields_used

    def check_logged(self, event: Verdict) -> None:
        """Refuse a verdict that could not be shown or worked."""
        rank, replaces = event.rank, event.replaces if type(event) is Kept else None
        if (rank is not None, replaces is not None) != self._has_rank_and_replaces:
            own = f"'{self.fields_used[0]}' alone" if self.fields_used else "neither"
            raise InputError(f"of 'rank' and 'replaces', a verdict under survival \"{self.name}\" has {own}.")
        if rank and rank > (everyone := self.ga.population + self.ga.children):
            raise InputError(f"a rank must be from 1 to {everyone}.")

    @abstractmethod
    def survive(
        self, members: Members, elites: Members, parents: Places, parent_ids: list[int], children: Members
    ) -> tuple[Members, list[Event]]:
        """The next population, and the children's records with the verdicts among them.

        `parents` holds the place of each child's own parent.
        """

    @abstractmethod
    def due(self, contest: Contest, event: Verdict) -> tuple[Verdict, str]:
        """The verdict that should stand where `event` does, worked without `survive`, and words for why."""

    @abstractmethod
    def next_population(self, contest: Contest) -> list[Generated]:
        """Once every verdict has been checked."""

    @property
    @abstractmethod
    def columns(self) -> list[Column]: ...

    @property
    def first_child_row(self) -> int:
        """Any rows before it are the members'."""
        return self.ga.population if self.judges_members else 0

    @abstractmethod
    def row(self, breeding: Round, at: int, paint: Paint) -> Row:
        """Called only for a member, or a child that has been evaluated."""

    def evaluating(self, child: Generated) -> Working:
        """The working of a child that has no verdict yet."""
        opening = f"Child {child.child} is {self.encoding.shown(child.bits)}. Its fitness is worked out:"
        return [opening, *decoding_working(self.problem, child)]

    def question(self, breeding: Round) -> Question | None:
        """About the latest verdict."""
        return None


class Replacement(Survival):
    """A rule that goes by the scores alone, and not by whose child is whose."""

    @abstractmethod
    def by_hand(self, members: Sequence[Any], children: Sequence[Any]) -> list[int]:
        """Who takes each place of the next population, counted from 0 through the members and then the children.

        The scores may be anything that can be sorted.
        """

    def next_population(self, contest: Contest) -> list[Generated]:
        everyone = [*contest.population.members, *contest.children]
        scores = [self.problem.sign * child.fitness for child in contest.children]
        return [everyone[at] for at in self.by_hand(contest.population.scores, scores)]
