"""What every way of choosing the genes to mutate answers. A scope is the step of a round that uses the operator."""

from abc import abstractmethod
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import pairwise, repeat
from typing import Any, ClassVar

import numpy as np
from msgspec import Struct

from tracer.errors import InputError, KeyProblem, excerpt
from tracer.model.arrays import Places, Words
from tracer.model.events import Changed, Detail, Event, Generated, Mutated, Source, Spared
from tracer.model.generations import Round
from tracer.model.scenario import GivenGeneration, Settings
from tracer.notation.figures import origin
from tracer.notation.table import Column
from tracer.operators.auditing import BY_THE_WHAT_IF, expect
from tracer.operators.base import Knob, Step
from tracer.operators.given import says_none
from tracer.operators.members import Brood
from tracer.operators.mutation.base import Mutation, Named
from tracer.problems.problem import Problem


class MutationDraws(Struct, gc=False):
    """Where mutation strikes does not depend on the children, so a round's draws are already its events."""

    first_id: int
    words: Words  # the scope's own
    detail_words: Words  # one for each gene of each child, unless the operator needs none
    events: Sequence[Mutated | Spared]
    places: Places | None = None  # of the mutated genes, through all the children; None once `events` has changed


class Scope(Step[MutationDraws]):
    """Mutations can be given outright under any scope, so that is handled here."""

    columns: ClassVar[Sequence[Column]] = ()  # in front of the positions

    def __init__(self, ga: Settings, problem: Problem, operator: Mutation) -> None:
        super().__init__(ga, problem)
        self.operator = operator
        self.rate = ga.mutation_rate
        self.children = ga.children
        self.length = problem.encoding.length
        self.genes = self.children * self.length
        self.outright_key = operator.given_keys[0]

    # Particular to each scope.

    @property
    @abstractmethod
    def own_words(self) -> int:
        """The raw words that choose the positions of a round."""

    @abstractmethod
    def struck(self, words: Words, detail_words: Words, first_id: int) -> list[MutationDraws]:
        """As `draws`, with its words parted."""

    @property
    @abstractmethod
    def rate_in_words(self) -> str: ...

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
        return self.operator.instructions()

    # The same for all.

    @property
    def title(self) -> str:
        return f"{self.operator.name}, at {self.rate_in_words}" if self.operator.has_details else self.rate_in_words

    @property
    def words(self) -> int:
        return self.own_words + self.genes * self.operator.has_details

    def draws(self, words: Words, first_id: int) -> list[MutationDraws]:
        return self.struck(words[:, : self.own_words], words[:, self.own_words :], first_id)

    def idle_keys(self, stated: Collection[str]) -> Iterator[KeyProblem]:
        for key in ("mutation", "mutation_per") if not self.rate else ():
            if key in stated:
                yield KeyProblem(f"ga.{key}", "this has no effect. It needs a mutation_rate above 0.")

    def _rounds(
        self, words: Words, detail_words: Words, first_id: int, places: Places, draws: list[float] | None
    ) -> list[MutationDraws]:
        """From the rising `places` of the mutated genes through all the rounds, and the draw of each."""
        rows, columns = np.divmod(places, self.length)
        starts = np.flatnonzero(np.diff(rows, prepend=-1))
        owners, positions = rows[starts], (columns + 1).tolist()
        stretches = list(map(slice, starts.tolist(), [*starts[1:].tolist(), None]))
        details: Iterable[list[Detail] | None] = repeat(None)
        if self.operator.has_details:
            details = map(
                self.operator.details(detail_words[np.divmod(places, self.genes)], columns).__getitem__, stretches
            )
        events = list(
            map(
                Mutated,
                (owners + first_id).tolist(),
                (owners % self.children + 1).tolist(),
                map(positions.__getitem__, stretches),
                repeat(None) if draws is None else map(draws.__getitem__, stretches),
                repeat(None),
                details,
            )
        )
        firsts = np.arange(len(words) + 1) * self.children
        own_events, own_places = (pairwise(each.searchsorted(firsts).tolist()) for each in (owners, rows))
        within = places % self.genes
        rounds = zip(firsts.tolist(), words, detail_words, own_events, own_places, strict=False)
        return [
            MutationDraws(first_id + first, row, more, events[a:b], within[c:d])
            for first, row, more, (a, b), (c, d) in rounds
        ]

    def mutate(self, brood: Brood, draws: MutationDraws) -> Sequence[Event]:
        """Changes `brood`."""
        places, mutated = draws.places, [event for event in draws.events if type(event) is Mutated]
        if places is None:
            places = np.array([(e.child - 1) * self.length + at - 1 for e in mutated for at in e.positions], np.intp)
        if mutated:
            details = [each for event in mutated for each in event.details or ()] if self.operator.has_details else ()
            self.operator.mutate(brood.genes, places, details)
            rows = [event.child - 1 for event in mutated]
            for row, text in zip(rows, self.encoding.to_strings(brood.genes.take(rows, axis=0)), strict=True):
                brood.texts[row] = text
        return draws.events

    def outright(self, given: GivenGeneration, key: str = "") -> dict[int, list[Named]] | None:
        """The mutations that are given as such, by child."""
        if (entries := getattr(given, self.outright_key)) is None:
            return None
        found: dict[int, list[Named]] = {}
        seen: set[tuple[int, int]] = set()
        for at, (child, *rest) in enumerate((entry or [0] for entry in entries), 1):
            place, entry = f"{key}.{self.outright_key}[{at}]", excerpt([child, *rest])
            try:
                is_a_child = isinstance(child, int) and 1 <= child <= self.children
                named = self.operator.named(rest if is_a_child else [self.length + 1], f"1 to {self.children}")
            except InputError as error:
                raise KeyProblem(place, f"{entry} is out of range. {error}") from None
            if (child, named[0]) in seen:
                raise KeyProblem(place, f"[{child}, {named[0]}] is listed twice. Remove one.")
            seen.add((child, named[0]))
            found.setdefault(child, []).append(named)
        return found

    def check_given(self, given: GivenGeneration, key: str) -> None:
        self.outright(given, key)

    def names_outright(self, given: GivenGeneration) -> bool:
        return getattr(given, self.outright_key) is not None

    def leaves_to_chance(self, given: GivenGeneration) -> bool:
        if (outright := self.outright(given)) is None:
            return self.positions_left_to_chance(given) or (self.operator.has_details and self.may_strike(given))
        return any(self.operator.is_partial(*named) for own in outright.values() for named in own)

    @abstractmethod
    def positions_left_to_chance(self, given: GivenGeneration) -> bool:
        """Where no mutation is given outright."""

    @abstractmethod
    def may_strike(self, given: GivenGeneration) -> bool: ...

    def _event(
        self,
        draws: MutationDraws,
        child: int,
        named: Sequence[Named],
        chances: list[float] | None,
        source: Source | None,
    ) -> Mutated:
        """Any detail that is not named comes from the seed."""
        event_id, positions = draws.first_id + child - 1, [position for position, _ in named]
        if not self.operator.has_details:
            return Mutated(event_id, child, sorted(positions), chances, source)
        words = draws.detail_words[(child - 1) * self.length :]
        details = [self.operator.completed(at, detail, words[at - 1 : at]) for at, detail in named]
        return Mutated(event_id, child, positions, chances, source, details)

    def _give_outright(self, draws: MutationDraws, by_child: Mapping[int, list[Named]], source: Source) -> None:
        draws.events = [self._event(draws, child, by_child[child], None, source) for child in sorted(by_child)]
        draws.places = None

    def knobs(self) -> list[Knob]:
        word, example, meaning = self.operator.what_if()
        parse, sentence = self.operator.parse, self.operator.change_in_words
        return [
            Knob(
                self.outright_key,
                word,
                "mutation",
                Mutated,
                self.children,
                example,
                meaning,
                parse,
                sentence,
                _step_of_child,
                self.operator.has_details,
            )
        ]

    def change(self, draws: MutationDraws, change: Changed) -> None:
        events = [event for event in draws.events if event.child != change.at]
        if named := self.operator.named_by(change.value):
            events.append(self._event(draws, change.at, named, None, "changed"))
        draws.events, draws.places = sorted(events, key=lambda event: event.child), None

    def audit_change(self, change: Changed, event: Event) -> None:
        named = self.operator.named_by(change.value)
        positions, details = (event.positions, event.details or ()) if isinstance(event, Mutated) else ([], ())
        expect(f"the mutation of child {change.at}", positions, [at for at, _ in named], BY_THE_WHAT_IF)
        for (at, due), logged in zip(named, details, strict=False):
            if not self.operator.is_partial(at, due):
                expect(f"the detail at position {at}", logged, due, BY_THE_WHAT_IF)

    def suggestion(self, event: Event) -> str | None:
        if not isinstance(event, Mutated | Spared | Generated) or not event.child:
            return None
        positions, details = (event.positions, event.details or ()) if isinstance(event, Mutated) else ((), ())
        return f"{self.operator.what_if()[0]} {event.child} = {self.operator.as_typed(positions, details)}"

    def for_worksheet(self, breeding: Round) -> dict[str, Any]:
        events = (event for _, event in breeding.mutations.values())
        return {self.outright_key: [entry for event in events for entry in self.operator.entries(event)]}

    @property
    def typed_roles(self) -> set[str]:
        return {column.role for column in (*self.columns, *self.operator.columns)}

    def how_to_type(self, role: str) -> str:
        if any(column.role == role for column in self.columns):
            return f"Give a number from 0 to 1. Below {self.rate:g}, it calls for a mutation."
        return "Give one for each position, with ; between them." if role == "detail" else self.operator.how_to_type

    def retyped(self, breeding: Round, given: GivenGeneration, role: str, row: int, text: str) -> dict[str, Any]:
        event = breeding.mutations[row + 1].event if row + 1 in breeding.mutations else None
        before = (event.positions, event.details or ()) if event else ((), ())
        named = [] if says_none(text) and role != "detail" else self.operator.retyped(role, text, *before)
        return self._with_mutations(given, row + 1, named)

    def _with_mutations(self, given: GivenGeneration, child: int, named: Sequence[Named]) -> dict[str, Any]:
        others = [entry for entry in getattr(given, self.outright_key) if entry[0] != child]
        own = [self.operator.entry(child, *each) for each in named]
        return {self.outright_key: sorted([*others, *own], key=lambda entry: entry[0])}

    def why(self, number: int, event: Mutated | Spared | None) -> list[str]:
        reason = self.reason(event) if event else None
        if not isinstance(event, Mutated):
            return [reason or f"No {self.encoding.gene} of child {number} is {self.operator.participle}."]
        action = f"Child {number} has {self.operator.action(event.positions, event.details or ())}"
        if not reason:
            return [f"{action}{origin(event.source)}."]
        return [reason, f"{action}."] if self.operator.has_details else [reason]


def _step_of_child(breeding: Round, number: int) -> int:
    later = (logged.step for child, logged in breeding.mutated_or_spared.items() if child >= number)
    return next(later, breeding.children[0].step)
