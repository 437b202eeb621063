"""What every way of choosing the genes to mutate answers. A scope is the step of a round that uses the operator."""

from abc import abstractmethod
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import pairwise, repeat
from typing import Any, ClassVar

import numpy as np
from msgspec import Struct

from tracer.errors import InputError, KeyProblem
from tracer.model.arrays import Places, Words
from tracer.model.events import Changed, Event, Generated, Mutated, Source, Spared
from tracer.model.generations import Round
from tracer.model.scenario import GivenGeneration, Settings
from tracer.notation.figures import listed, origin
from tracer.notation.table import Column
from tracer.operators.base import Knob, Step, parse_numbers
from tracer.operators.members import Brood
from tracer.operators.mutation.base import Mutation
from tracer.problems.problem import Problem


class MutationDraws(Struct, gc=False):
    """Where mutation strikes does not depend on the children, so a round's draws are already its events."""

    first_id: int
    words: Words
    events: Sequence[Mutated | Spared]
    places: Places | None = None  # of the mutated genes, through all the children; None once `events` has changed


class Scope(Step[MutationDraws]):
    """Mutations can be given outright under any scope, so that is handled here."""

    given_keys: ClassVar[tuple[str, ...]]
    columns: ClassVar[Sequence[Column]] = ()  # in front of the positions

    def __init__(self, ga: Settings, problem: Problem, operator: Mutation) -> None:
        super().__init__(ga, problem)
        self.operator = operator
        self.rate = ga.mutation_rate
        self.children = ga.children
        self.length = problem.encoding.length

    # Particular to each scope.

    @abstractmethod
    def audit(self, event: Mutated | Spared) -> None: ...

    def audit_round(self, events: Sequence[Mutated | Spared]) -> None:
        """Check that nothing is missing from a round in which no mutation was named outright."""

    @abstractmethod
    def reason(self, event: Mutated | Spared) -> str | None:
        """Why the child did or did not mutate, if its draws tell."""

    def cells(self, event: Mutated | Spared | None) -> list[str]:
        """One for each of `columns`."""
        return []

    def notes(self, breeding: Round | None) -> list[str]:
        return []

    @property
    def can_mutate(self) -> bool:
        return self.rate > 0

    def instructions(self) -> list[str]:
        return []

    # The same for all.

    def idle_keys(self, stated: Collection[str]) -> Iterator[KeyProblem]:
        for key in ("mutation", "mutation_per") if not self.rate else ():
            if key in stated:
                yield KeyProblem(f"ga.{key}", "this has no effect. It needs a mutation_rate above 0.")

    def _rounds(self, words: Words, first_id: int, places: Places, draws: list[float] | None) -> list[MutationDraws]:
        """From the rising `places` of the mutated genes through all the rounds, and the draw of each."""
        rows, columns = np.divmod(places, self.length)
        starts = np.flatnonzero(np.diff(rows, prepend=-1))
        owners, positions = rows[starts], (columns + 1).tolist()
        stretches = list(map(slice, starts.tolist(), [*starts[1:].tolist(), None]))
        events = list(
            map(
                Mutated,
                (owners + first_id).tolist(),
                (owners % self.children + 1).tolist(),
                map(positions.__getitem__, stretches),
                repeat(None) if draws is None else map(draws.__getitem__, stretches),
            )
        )
        firsts = np.arange(len(words) + 1) * self.children
        own_events, own_places = (pairwise(each.searchsorted(firsts).tolist()) for each in (owners, rows))
        within = places % (self.children * self.length)
        return [
            MutationDraws(first_id + first, row, events[a:b], within[c:d])
            for first, row, (a, b), (c, d) in zip(firsts.tolist(), words, own_events, own_places, strict=False)
        ]

    def mutate(self, brood: Brood, draws: MutationDraws) -> Sequence[Event]:
        """Changes `brood`."""
        places, mutated = draws.places, [event for event in draws.events if type(event) is Mutated]
        if places is None:
            places = np.array([(e.child - 1) * self.length + at - 1 for e in mutated for at in e.positions], np.intp)
        if mutated:
            self.operator.mutate(brood.genes, places)
            rows = [event.child - 1 for event in mutated]
            for row, text in zip(rows, self.encoding.to_strings(brood.genes.take(rows, axis=0)), strict=True):
                brood.texts[row] = text
        return draws.events

    def check_given(self, given: GivenGeneration, key: str) -> None:
        seen, gene = set(), self.encoding.gene
        for at, (child, position) in enumerate(given.flips or (), 1):
            if child > self.children or position > self.length:
                raise KeyProblem(
                    f"{key}.flips[{at}]",
                    f"[{child}, {position}] is out of range. Give [child, {gene}], with child 1 to {self.children} "
                    f"and {gene} 1 to {self.length}.",
                )
            if (child, position) in seen:
                raise KeyProblem(f"{key}.flips[{at}]", f"[{child}, {position}] is listed twice. Remove one.")
            seen.add((child, position))

    def names_outright(self, given: GivenGeneration) -> bool:
        return given.flips is not None

    def _give_outright(self, draws: MutationDraws, genes: Iterable[tuple[int, int]], source: Source) -> None:
        """`genes` are each a child and a position."""
        by_child: dict[int, list[int]] = {}
        for child, position in sorted(genes):
            by_child.setdefault(child, []).append(position)
        draws.events = [
            Mutated(draws.first_id + c - 1, c, positions, None, source) for c, positions in by_child.items()
        ]
        draws.places = None

    def knobs(self) -> list[Knob]:
        gene, participle = self.encoding.gene, self.operator.participle

        def positions(text: str) -> list[int]:
            numbers = parse_numbers(text)
            if not all(1 <= number <= self.length for number in numbers):
                raise InputError(f"Give {gene} positions from 1 to {self.length}.")
            return numbers

        meaning = f"the {gene}s {participle} in a child, or none"
        sentence = f"the {gene}s {participle} in child {{}} are {{}}".format
        example = str(min(3, self.length))
        return [Knob("flips", "flip", "mutation", self.children, example, meaning, positions, sentence, _step_of_child)]

    def change(self, draws: MutationDraws, change: Changed) -> None:
        assert isinstance(change.value, list)
        events = [event for event in draws.events if event.child != change.at]
        if change.value:
            events.append(Mutated(draws.first_id + change.at - 1, change.at, change.value, None, "changed"))
        draws.events, draws.places = sorted(events, key=lambda event: event.child), None

    def suggestion(self, event: Event) -> str | None:
        if isinstance(event, Mutated):
            return f"flip {event.child} = {listed(event.positions)}"
        return f"flip {event.child} = 1" if isinstance(event, Spared | Generated) and event.child else None

    def for_worksheet(self, breeding: Round) -> dict[str, Any]:
        return {"flips": [(child, at) for child, (_, event) in breeding.mutations.items() for at in event.positions]}

    def why(self, number: int, event: Mutated | Spared | None) -> str:
        gene, participle = self.encoding.gene, self.operator.participle
        if event and (reason := self.reason(event)):
            return reason
        if isinstance(event, Mutated):
            return f"Child {number} has {gene} {listed(event.positions)} {participle}{origin(event.source)}."
        return f"No {gene} of child {number} is {participle}."


def _step_of_child(breeding: Round, number: int) -> int:
    later = (logged.step for child, logged in breeding.mutated_or_spared.items() if child >= number)
    return next(later, breeding.children[0].step)
