"""What every way of picking parents answers."""

from abc import abstractmethod
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any, ClassVar

import numpy as np
from msgspec import Struct
from msgspec.structs import replace

from tracer.chance import fractions
from tracer.errors import InputError
from tracer.model.arrays import Floats, Places, Words
from tracer.model.events import Changed, Event, Selected, Source
from tracer.model.generations import Population, Round
from tracer.model.scenario import GivenGeneration, Settings
from tracer.notation.figures import origin
from tracer.notation.question import Question
from tracer.notation.table import Column, Working
from tracer.operators.auditing import BY_THE_WHAT_IF, expect
from tracer.operators.base import Knob, Step, parse_numbers
from tracer.operators.crossover.pairing import Pairing
from tracer.operators.given import check_count, check_one_of, check_places, says_none, with_entry
from tracer.operators.members import Members
from tracer.operators.selection.weights import FitnessWeights, FormulaWeights, Weights
from tracer.problems.problem import Problem

# The fields of `Selected` that follow `place`, each with an entry for every pick.
Details = tuple[Iterable[Any], ...]
_FIGURE_FIELDS = ("draw", "contestants", "f", "raw", "j")


class PickDraws(Struct, gc=False):
    """Picks count from 0. The dictionaries hold only what did not come from the seed."""

    numbers: Any  # an array, as the operator makes it of its fractions
    places: dict[int, int] = {}  # decided without a draw
    sources: dict[int, Source] = {}


def is_given(event: Selected) -> bool:
    """Whether the pick was named outright, by the scenario or a what-if."""
    return bool(event.source) and event.draw is None and event.contestants is None and event.j is None


class Selection(Step[PickDraws]):
    """Any pick can be given outright, so that is handled here. The abstract methods see only the other picks."""

    given_keys: ClassVar[tuple[str, ...]] = ("picks",)  # and then the key for its own draws, if it has any
    fields_used: ClassVar[tuple[str, ...]]  # of `Selected`, to hold its draw or its figures
    lesson: ClassVar[str]
    columns: ClassVar[Sequence[Column]]  # between the pick's number and the member
    draw_in_words: ClassVar[str] = ""  # if it has a draw

    def __init__(self, ga: Settings, problem: Problem, pairing: Pairing) -> None:
        super().__init__(ga, problem)
        self.pairing = pairing
        self.count = pairing.pool

    @cached_property
    def weights(self) -> Weights:
        if self.ga.weight is not None and "weight" in self.reads:
            return FormulaWeights(self.ga.weight, self.problem)
        return FitnessWeights(self.problem)

    def check(self) -> None:
        if self.ga.weight is not None:  # even where it is not used, so that a fault does not wait for a later day
            FormulaWeights(self.ga.weight, self.problem)

    @property
    def goes_by_shares(self) -> bool:
        """Whether a member's share of the total weight has any say in the picks."""
        return "weight" in self.reads or "spin" in self.roles

    # Particular to each operator.

    @abstractmethod
    def choose(self, members: Members, weights: Floats, numbers: Any) -> tuple[Places, Details]:
        """Every pick at once, on arrays."""

    @abstractmethod
    def audit(self, population: Population, event: Selected, earlier: Sequence[Selected]) -> tuple[int, str]:
        """Check the logged figures, without `choose`. Gives the place that they lead to, and words for why."""

    @abstractmethod
    def cells(self, event: Selected) -> list[str]:
        """One for each of `columns`."""

    @abstractmethod
    def working(self, population: Population, event: Selected, result: str) -> Working:
        """`result` ends the last sentence."""

    def question(self, population: Population, event: Selected, turn: int) -> Question | None:
        """About its own draw. `turn` differs from one question to the next."""
        return None

    def question_if_given(self, population: Population, event: Selected, turn: int) -> Question | None:
        return None

    def numbers(self, drawn: Floats) -> Any:
        """What `choose` takes, from a row of fractions for each round."""
        return drawn

    def check_own_draws(self, entries: list[Any], key: str) -> None:
        self.check_one_for_each_pick(entries, key)

    def given_numbers(self, entries: list[Any]) -> Any:
        return np.array(entries)

    def short_draws(self, population: Population, picks: Sequence[Selected]) -> list[Any]:
        """The entries of its own key, for a worksheet."""
        return []

    def typed_draw(self, text: str) -> Any:
        """One entry of its own key, as someone types it."""
        raise NotImplementedError

    def draws_that_pick(self, population: Population, places: Sequence[int]) -> list[Any]:
        """Entries of its own key that give those picks, as far as any can."""
        return []

    def working_if_given(self, population: Population, place: int) -> Working:
        return []

    def sorted_place(self, pick: int, size: int) -> int | None:
        """The number from the top that a pick takes, if neither draws nor weights have a say."""
        return None

    # The same for all.

    @property
    def title(self) -> str:
        return self.name

    @property
    def words(self) -> int:
        return self.count

    @property
    def roles(self) -> set[str]:
        return {column.role for column in self.columns}

    def draws(self, words: Words, first_id: int) -> list[PickDraws]:
        return list(map(PickDraws, self.numbers(fractions(words))))

    def select(self, members: Members, weights: Floats, draws: PickDraws) -> tuple[Places, list[int], list[Selected]]:
        """The pool's places and ids, and its events."""
        places, details = self.choose(members, weights, draws.numbers)
        for at, place in draws.places.items():
            places[at] = place
        ids = members.ids_at(places)
        events = list(map(Selected, ids, range(1, self.count + 1), (places + 1).tolist(), *details))
        for at, place in draws.places.items():
            events[at] = Selected(ids[at], at + 1, place + 1)
        for at, source in draws.sources.items():
            events[at] = replace(events[at], source=source)
        return places, ids, events

    def has_figures(self, event: Selected) -> bool:
        """Whether the event holds this operator's own draw or figures."""
        return getattr(event, self.fields_used[0]) is not None

    @cached_property
    def _left_out(self) -> tuple[bool, ...]:
        return tuple(name not in self.fields_used for name in _FIGURE_FIELDS)

    def check_logged(self, event: Selected) -> None:
        """Refuse an event that could not be shown or worked."""
        # Spelled out, since a third of all events pass through here.
        left_out = event.draw is None, event.contestants is None, event.f is None, event.raw is None, event.j is None
        if left_out != self._left_out and not all(left_out):
            own = ", ".join(f"'{name}'" for name in self.fields_used)
            raise InputError(f"a pick by {self.name} has {own} and no other figures, or none if it is given.")
        if event.j is not None and event.j > self.ga.population:
            raise InputError(f"'j' must be from 1 to {self.ga.population}.")
        if event.contestants is not None and len(event.contestants) != self.ga.tournament_size:
            raise InputError(f"a tournament must list {self.ga.tournament_size} contestants in this run.")

    def check_one_for_each_pick(self, entries: list[Any], key: str) -> None:
        check_count(entries, self.count, key, self.pairing.why_pool(), self.pairing.cure_for_pool(len(entries)))

    def check_given(self, given: GivenGeneration, key: str) -> None:
        check_one_of(given, self.given_keys, key)
        if given.picks is not None:
            self.check_one_for_each_pick(given.picks, f"{key}.picks")
            check_places(given.picks, self.ga.population, f"{key}.picks", "member")
        for name in self.given_keys[1:]:
            if (entries := getattr(given, name)) is not None:
                self.check_own_draws(entries, f"{key}.{name}")

    def give(self, draws: PickDraws, given: GivenGeneration, source: Source) -> None:
        draws.sources = dict.fromkeys(range(self.count), source)
        if given.picks is None:
            draws.numbers = self.given_numbers(getattr(given, self.given_keys[1]))
        else:
            draws.places = {at: place - 1 for at, place in enumerate(given.picks)}

    def leaves_to_chance(self, given: GivenGeneration) -> bool:
        return len(self.given_keys) > 1 and all(getattr(given, key) is None for key in self.given_keys)

    def _member(self, text: str) -> list[int]:
        numbers = parse_numbers(text)
        if len(numbers) != 1 or not 1 <= numbers[0] <= self.ga.population:
            raise InputError(f"Give one member from 1 to {self.ga.population}.")
        return numbers

    def knobs(self) -> list[Knob]:
        meaning, sentence = "the member that a pick takes", "pick {} is member {}".format
        return [
            Knob("pick", "pick", "selection", Selected, self.count, "2", meaning, self._member, sentence, step_of_pick)
        ]

    def change(self, draws: PickDraws, change: Changed) -> None:
        assert isinstance(change.value, list)
        draws.places[change.at - 1] = change.value[0] - 1
        draws.sources[change.at - 1] = "changed"

    def audit_change(self, change: Changed, event: Event) -> None:
        assert isinstance(event, Selected) and isinstance(change.value, list)
        expect("the place", event.place, change.value[0], BY_THE_WHAT_IF)

    def suggestion(self, event: Event) -> str | None:
        return f"pick {event.pick} = {event.place}" if isinstance(event, Selected) else None

    def for_worksheet(self, breeding: Round) -> dict[str, Any]:
        picks = [event for _, event in breeding.picks]
        if is_given(picks[0]):
            return {"picks": [event.place for event in picks]}
        return {key: self.short_draws(breeding.parents, picks) for key in self.given_keys[1:]}

    @property
    def typed_roles(self) -> set[str]:
        return {"member", *(column.role for column in self.columns[: len(self.given_keys) - 1])}

    def how_to_type(self, role: str) -> str:
        if role == "member":
            return f"Give the member that this pick takes, from 1 to {self.ga.population}."
        return f"Give {self.draw_in_words}; or none, to name the members yourself."

    def retyped(self, breeding: Round, given: GivenGeneration, role: str, row: int, text: str) -> dict[str, Any]:
        places, own_keys = [event.place for _, event in breeding.picks], self.given_keys[1:]
        if role == "member":
            return {"picks": with_entry(places, row, self._member(text)[0])}
        if says_none(text):
            return {"picks": places, **dict.fromkeys(own_keys)}
        entries = getattr(given, own_keys[0]) or self.draws_that_pick(breeding.parents, places)
        # Where one draw serves every pick, it stands in every row.
        return {"picks": None, own_keys[0]: with_entry(entries, min(row, len(entries) - 1), self.typed_draw(text))}

    def pick_working(self, population: Population, event: Selected) -> Working:
        genes = self.encoding.shown(population.by_id[event.id].bits)
        result = f"member {event.place}, {genes}, is {self.pairing.part_of(event.pick)}."
        if self.has_figures(event):
            return self.working(population, event, result)
        return [
            f"This pick needs no draw{origin(event.source)}: {result}",
            *self.working_if_given(population, event.place),
        ]

    def pick_cells(self, event: Selected) -> list[str]:
        return self.cells(event) if self.has_figures(event) else ["given", *[""] * (len(self.columns) - 1)]

    def pick_question(self, population: Population, event: Selected, turn: int) -> Question | None:
        return (self.question if self.has_figures(event) else self.question_if_given)(population, event, turn)


def step_of_pick(breeding: Round, pick: int) -> int:
    return breeding.picks[pick - 1].step
