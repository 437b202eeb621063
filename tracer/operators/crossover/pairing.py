"""What every way of pairing the pool answers. A pairing is the step of a round that uses the crossover."""

from abc import abstractmethod
from collections.abc import Collection, Iterator, Sequence
from itertools import repeat
from typing import Any, ClassVar

from msgspec import Struct
from msgspec.structs import replace

from tracer.errors import InputError, KeyProblem, excerpt
from tracer.model.arrays import Flags, Genes
from tracer.model.events import Changed, Crossed, Event, Source, Tested
from tracer.model.generations import Round
from tracer.model.scenario import GivenGeneration, Settings
from tracer.notation.figures import counted, origin, short
from tracer.notation.table import Column, Marked, Row, Working
from tracer.operators.auditing import BY_THE_WHAT_IF, expect
from tracer.operators.base import Knob, Step
from tracer.operators.crossover.base import Crossover
from tracer.operators.given import check_count
from tracer.operators.members import Brood
from tracer.problems.problem import Problem

DRAW = Column("crossover-draw", "Draw", derived=False, width=8)


class PairDraws(Struct, gc=False):
    """Indices count from 0. The dictionaries hold only what did not come from the seed."""

    draws: list[Any]  # against the crossover rate; None where a pair needs none
    shapes: Any
    crossing: Flags  # for each pair
    prepared: tuple[Any, list[Any]] | None  # by the crossover, from those two; None once either has changed
    pair_sources: dict[int, Source] = {}
    draw_sources: dict[int, Source] = {}


class Pairing(Step[PairDraws]):
    given_keys: ClassVar[tuple[str, ...]] = ("crossover_draws",)

    def __init__(self, ga: Settings, problem: Problem, crossover: Crossover) -> None:
        super().__init__(ga, problem)
        self.crossover = crossover
        self.children = ga.children
        self.per_pair = ga.children_per_pair
        self.shape_key = crossover.given_keys[0]

    # Particular to each pairing.

    @property
    @abstractmethod
    def pool(self) -> int:
        """How many parents it needs picked."""

    @property
    @abstractmethod
    def most_pairs(self) -> int: ...

    @property
    def tests(self) -> int:
        """How many `Tested` events a round has."""
        return 0

    @abstractmethod
    def couples(self, passed: Sequence[int]) -> list[tuple[int, int]]:
        """The picks of each pair, given those that passed their tests."""

    @abstractmethod
    def cross(self, pool: Genes, ids: list[int], draws: PairDraws) -> tuple[Brood, list[Event]]: ...

    @property
    @abstractmethod
    def own_parents(self) -> slice:
        """Of the pool, the parent of each child."""

    @abstractmethod
    def audit_draw(self, event: Crossed | Tested) -> None: ...

    @abstractmethod
    def why_pool(self) -> str:
        """Words that the size of the pool can follow."""

    @abstractmethod
    def part_of(self, pick: int) -> str:
        """What a pick becomes, as in: member 3 is *parent 1 of pair 2*."""

    @property
    @abstractmethod
    def columns(self) -> list[Column]: ...

    @property
    @abstractmethod
    def rows(self) -> int: ...

    @abstractmethod
    def filled(self, breeding: Round) -> int: ...

    @abstractmethod
    def row(self, breeding: Round, at: int) -> Row: ...

    @abstractmethod
    def row_of(self, event: Crossed | Tested) -> int: ...

    def step_that_made(self, breeding: Round, child: int) -> int | None:
        """None while the child is not made yet."""
        return breeding.crossing_of[child][0].step if child in breeding.crossing_of else None

    def notes(self) -> list[str]:
        return []

    # The same for all.

    @property
    def lesson(self) -> str:
        made = "two children" if self.per_pair == 2 else "one child"
        return f"Crossover mixes two parents into {made}, in the hope of joining the good parts of both."

    def idle_keys(self, stated: Collection[str]) -> Iterator[KeyProblem]:
        if not self.ga.crossover_rate and "crossover" in stated:
            yield KeyProblem("ga.crossover", "this has no effect. It needs a crossover_rate above 0.")

    def cure_for_pool(self, picks: int) -> str:
        """The setting under which that many picks would be right."""
        ga = self.ga
        candidates: list[tuple[str, dict[str, int]]] = [
            ("elitism = 0", {"elitism": 0}),
            ("children_per_pair = 1", {"children_per_pair": 1}),
            ("elitism = 0 and children_per_pair = 1", {"elitism": 0, "children_per_pair": 1}),
            (f"children = {picks}", {"stated_children": picks}),
            (f"children = {picks // 2}", {"stated_children": picks // 2}),
        ]
        for words, settings in candidates if picks else ():
            if type(self)(replace(ga, **settings), self.problem, self.crossover).pool == picks:
                return f", or set {words} under [ga]"
        return ""

    def _why_children(self) -> str:
        if self.ga.stated_children:
            return f"ga.children is {self.children}"
        elites, children = counted(self.ga.elites, "elite"), counted(self.children, "child")
        return f"a population of {self.ga.population} with {elites} breeds {children}"

    def _check_shapes(self, given: GivenGeneration, pairs: int, key: str, why: str) -> None:
        if (entries := getattr(given, self.shape_key)) is not None:
            check_count(entries, pairs, f"{key}.{self.shape_key}", why)
            for at, entry in enumerate(entries, 1):
                self.crossover.check_entry(entry, f"{key}.{self.shape_key}[{at}]")

    def _set_shape(self, draws: PairDraws, pair: int, entry: Any) -> None:
        shape = self.crossover.shape_from(entry)
        draws.crossing[pair], draws.prepared = shape is not None, None
        if shape is not None:
            draws.shapes[pair] = shape

    def _cross_pairs(
        self, parents: Genes, ids: list[int], draws: PairDraws, pair_draws: Sequence[float | None] | None
    ) -> tuple[Brood, list[Crossed]]:
        """The children of consecutive `parents`, one or two from each pair."""
        pairs = len(ids) // 2
        prepared, logged = draws.prepared or self.crossover.prepare(draws.shapes[:pairs], draws.crossing[:pairs])
        genes = self.crossover.cross(parents, prepared)
        if self.per_pair == 1:
            genes = genes[::2].copy()
        texts = self.encoding.to_strings(genes)
        # One iterator, taken twice at each turn, goes through a list in twos.
        parent_ids, children = iter(ids), [iter(texts)] * self.per_pair
        events = list(
            map(
                Crossed,
                range(1, pairs + 1),
                zip(parent_ids, parent_ids, strict=False),
                pair_draws or repeat(None),
                zip(*children, strict=False),
                *self.crossover.fields(logged),
            )
        )
        for pair, source in draws.pair_sources.items():
            if pair < pairs:
                events[pair] = replace(events[pair], source=source)
        return Brood(genes, texts), events

    def knobs(self) -> list[Knob]:
        what, word, example, meaning = self.crossover.what_if()
        parse, sentence = self.crossover.parse, self.crossover.change_in_words
        return [
            Knob(what, word, "crossover", Crossed, self.most_pairs, example, meaning, parse, sentence, _step_of_pair)
        ]

    def change(self, draws: PairDraws, change: Changed) -> None:
        self._set_shape(draws, change.at - 1, change.value)
        draws.pair_sources[change.at - 1] = "changed"

    def audit_change(self, change: Changed, event: Event) -> None:
        assert isinstance(event, Crossed)
        logged, due = self.crossover.shape_of(event), self.crossover.shape_changed_to(change.value)
        expect(f"the {self.crossover.what_if().word}", logged, due, BY_THE_WHAT_IF)

    def suggestion(self, event: Event) -> str | None:
        if isinstance(event, Crossed):
            return f"{self.crossover.what_if().word} {event.pair} = {self.crossover.as_typed(event)}"
        return None

    @property
    def typed_roles(self) -> set[str]:
        return {DRAW.role, self.crossover.column.role}

    def how_to_type(self, role: str) -> str:
        if role == DRAW.role:
            return f"Give a number from 0 to 1. Below {self.ga.crossover_rate:g}, it calls for a crossover."
        return f"Write it like {excerpt(self.crossover.what_if().example, 40)}, or none for no crossover."

    def _against_the_rate(self, draw: float) -> str:
        rate = self.ga.crossover_rate
        return f"Draw {short(draw)} {'<' if draw < rate else '≥'} {rate:g}, the crossover rate"

    def _child_cell(self, breeding: Round, event: Crossed, side: int) -> Marked:
        return self.encoding.painted(
            event.children[side], self.crossover.sources(breeding.parents_of(event), event, side)
        )

    def _crossing_working(self, breeding: Round, event: Crossed, opening: str) -> Working:
        if not event.is_crossed:
            copies = (
                "Its children are copies of the parents" if self.per_pair == 2 else "Its child is a copy of parent 1"
            )
            return [f"{opening} is not crossed{origin(event.source)}. {copies}."]
        action = self.crossover.action(event)
        return [
            f"{opening} {action}{origin(event.source)}.",
            *self.crossover.diagram(breeding.parents_of(event), event),
        ]


def _step_of_pair(breeding: Round, pair: int) -> int:
    if pair > len(breeding.crossings):
        raise InputError(f"This generation has {counted(len(breeding.crossings), 'pair')}. Change a draw to make more.")
    return breeding.crossings[pair - 1].step
