"""What every operator answers, and what those answer that draw from the seed."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterator, Sequence
from copy import copy
from decimal import Decimal
from typing import Any, ClassVar, Generic, NamedTuple, Self, TypeVar, get_args

from tracer.errors import InputError, KeyProblem, excerpt
from tracer.genes.encoding import Encoding
from tracer.model.arrays import Words
from tracer.model.events import Changed, Event, Source, Value
from tracer.model.generations import Round
from tracer.model.scenario import GeneKind, GivenGeneration, Settings
from tracer.problems.problem import Problem

D = TypeVar("D")


class Operator:
    name: ClassVar[str]  # in a scenario
    other_names: ClassVar[tuple[str, ...]] = ()  # that books give it, for pointing a user to `name`
    trace_format: ClassVar[int]  # the first that can hold its events
    suits: ClassVar[tuple[GeneKind, ...]] = get_args(GeneKind)
    # Where books differ on what a name means, each meaning is an operator, and they share a family.
    family: ClassVar[str] = ""
    variant: ClassVar[str] = ""  # what sets it apart in that family
    spoken: ClassVar[str] = ""  # a pattern for the words by which a sheet names it, in lower case with no accents
    step_places = 0  # to which a step on the way is rounded, if there is one
    reads: ClassVar[tuple[str, ...]] = ()  # keys of [ga] that its alternatives may have no use for
    given_keys: ClassVar[tuple[str, ...]] = ()  # keys of [[given.generations]] that it takes

    def __init__(self, ga: Settings, problem: Problem) -> None:
        self.ga = ga
        self.problem = problem
        self.encoding = problem.encoding

    @classmethod
    def why_unsuited(cls, encoding: Encoding) -> str:
        if encoding.kind == "permutation":
            return "a child would repeat some items and lose others"
        if "permutation" in cls.suits:
            return "it is for chromosomes that are an order of some items"
        if cls.suits == ("real",):
            return "it works out new genes by arithmetic, which needs real numbers"
        return "it turns 0 into 1, which needs bits" if cls.suits == ("bit",) else "a bit has only one other value"

    def coarser(self) -> Iterator[Self]:
        """Itself as people work it, who round a step on the way, such as SBX's β, to fewer places."""
        for places in (2, 3, 4) if self.step_places else ():
            rough = copy(self)
            rough.step_places = places
            yield rough

    def check(self) -> None:
        """Refuse, with the reason, settings that it cannot work under."""

    def idle_keys(self, stated: Collection[str]) -> Iterator[KeyProblem]:
        """Of the keys of [ga] that the user wrote, those that it leaves with no effect."""
        return iter(())


class Knob(NamedTuple):
    """Something that a what-if can change, typed as `word at = value`."""

    what: str  # as it is logged
    word: str
    table: str  # the hand table that shows it
    event: type[Event]  # that holds it
    most: int  # `at` runs from 1 to this
    example: str  # of a value
    meaning: str
    parse: Callable[[str], Value]
    sentence: Callable[[int, str], str]  # takes `at` and the value as text
    first_affected: Callable[[Round, int], int]  # the step before which the change is logged
    keeps_case: bool = False  # its value may hold a letter that is a gene

    def in_words(self, change: Changed) -> str:
        return self.sentence(change.at, _as_typed(change.value))

    def check(self, change: Changed) -> None:
        """For a change that was read from a file."""
        if not 1 <= change.at <= self.most:
            raise InputError(f"'at' must be from 1 to {self.most} for a change of {self.word}.")
        if repr(self.parse(_as_typed(change.value))) != repr(change.value):
            raise InputError(f"{excerpt(repr(change.value))} is no value for a {self.word}.")


def _as_typed(value: Value) -> str:
    if isinstance(value, list):
        return ", ".join(map(_as_typed, value)) or "none"
    return format(Decimal(repr(value)), "f") if isinstance(value, float) else str(value)


def parse_fraction(text: str) -> float:
    if not re.fullmatch(r"0?\.[0-9]+|0(\.0*)?|1(\.0*)?", text):
        raise InputError("Give a number from 0 to 1.")
    return float(text)


def parse_numbers(text: str) -> list[int]:
    if text != "none" and not re.fullmatch(r"[0-9]{1,6}([ ,]+[0-9]{1,6})*", text):
        raise InputError("Give whole numbers, or none.")
    return sorted({int(number) for number in re.findall("[0-9]+", text)})


def is_rising(numbers: Sequence[int], least: int, most: int) -> bool:
    last = least - 1
    for number in numbers:
        if number <= last:
            return False
        last = number
    return last <= most


class Step(Operator, ABC, Generic[D]):
    """A step of a round that has draws. `D` holds one round's, and given draws and what-ifs are laid over it."""

    @property
    @abstractmethod
    def words(self) -> int:
        """The raw words that a round takes. They are taken even if unused, so that no draw can shift another."""

    @abstractmethod
    def draws(self, words: Words, first_id: int) -> list[D]:
        """A round's draws from each row of `words`. The first round's first child will have `first_id`.

        Whatever does not depend on the population is best worked out here, for many rounds at once.
        """

    @abstractmethod
    def check_given(self, given: GivenGeneration, key: str) -> None: ...

    @abstractmethod
    def give(self, draws: D, given: GivenGeneration, source: Source) -> None:
        """Called only if `given` has one of this step's keys."""

    @abstractmethod
    def leaves_to_chance(self, given: GivenGeneration) -> bool:
        """Whether the seed can still decide anything."""

    @abstractmethod
    def knobs(self) -> list[Knob]: ...

    @abstractmethod
    def change(self, draws: D, change: Changed) -> None:
        """Called only for one of its `knobs`."""

    @abstractmethod
    def audit_change(self, change: Changed, event: Event) -> None:
        """Check that `event`, which is the one that the change is about, has the changed value."""

    @abstractmethod
    def suggestion(self, event: Event) -> str | None:
        """If `event` is one of this step's, its draw as a what-if, ready to be edited."""

    @abstractmethod
    def for_worksheet(self, breeding: Round) -> dict[str, Any]:
        """The round's draws as given keys, short enough to work by hand."""

    @property
    @abstractmethod
    def typed_roles(self) -> set[str]:
        """Those of its table's columns in which someone can type a draw of their own."""

    @abstractmethod
    def how_to_type(self, role: str) -> str:
        """For one of `typed_roles`."""

    @abstractmethod
    def retyped(self, breeding: Round, given: GivenGeneration, role: str, row: int, text: str) -> dict[str, Any]:
        """The given keys that change when `text` is typed over a draw. `given` holds the round as `for_worksheet` does.

        The draw that was typed last wins: if another contradicts it, that one is changed to agree.
        """

    @abstractmethod
    def instructions(self) -> list[str]:
        """What a worksheet must say for a student to work this step."""

    @property
    @abstractmethod
    def title(self) -> str:
        """For the list of a run's settings."""
