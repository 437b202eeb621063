"""The slots of one chromosome, and of several taken together."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, partial
from typing import Any

from tracer.genes.encoding import CHROMOSOME
from tracer.marking.quantities import Quantities, kind_of
from tracer.marking.slots import Graph, Slot
from tracer.notation import rules
from tracer.notation.rules import Rule
from tracer.sheets.figures import Figure

SUMMARIES = ("sum", "average", "max", "min")
# In a longer sum, some row's absence would explain almost any figure.
_MOST_ROWS_TRIED_AS_MISSING = 12


class Member:
    """One mention of a chromosome. Without genes, the first of its figures that is written is an input."""

    def __init__(self, graph: Graph, steps: Quantities, genes: Slot | None, figure: Figure | None = None) -> None:
        self.graph = graph
        self.steps = steps
        self.genes = genes or graph.input()
        self.figure = figure
        self.generation = 0  # of the population that it is in, or is bred for
        self.origin = self  # the first mention of this individual
        self.slots: dict[str, Slot] = {}
        self.earlier: dict[str, Slot] = {}  # what was written for other individuals with the same genes
        self.parent: Member | None = None
        self.mate: Member | None = None
        self.unmutated: Member | None = None  # as it was first, if it is a mutant

    @property
    def written(self) -> str | None:
        return self.genes.as_written  # type: ignore[no-any-return]

    @property
    def fitness(self) -> Slot:
        return self.slot("fitness")

    def stand_for(self, earlier: "Member") -> None:
        """Be the same individual, with the same parents."""
        self.origin, self.parent, self.mate = earlier.origin, earlier.parent, earlier.mate

    def resembles(self, twin: "Member") -> None:
        self.earlier = twin.earlier | {role: slot for role, slot in twin.slots.items() if slot.written is not None}

    def slot(self, role: str) -> Slot:
        if role == CHROMOSOME:
            return self.genes
        if role not in self.slots:
            step = self.steps.get(role)
            slot = self.graph.slot(step.rule, *map(self.slot, step.inputs)) if step else self.graph.input()
            slot.twin = self.earlier.get(role)
            slot.may_be_input = not step or (kind_of(role) != "term" and self.genes.true is None)
            self.slots[role] = slot
        return self.slots[role]


def scores_of(members: Sequence[Member], sign: int) -> Slot:
    """Their fitness as one tuple, of which more is better."""
    graph = members[0].graph
    return graph.step(lambda *fitness: tuple(sign * each for each in fitness), *(each.fitness for each in members))


def in_order_of(ranks: Sequence[Slot]) -> Slot:
    """Their places from 0, with the least rank first."""
    graph = ranks[0].graph
    return graph.step(lambda found: tuple(sorted(range(len(found)), key=found.__getitem__)), graph.pack(ranks))


class Totals:
    """The summaries of a row of slots, made once so that an average follows from the sum as it is written."""

    def __init__(self, graph: Graph, slots: Sequence[Slot], is_partial: bool = False) -> None:
        self.graph = graph
        self.slots = slots
        self.is_partial = is_partial  # some rows are not listed, so its summaries can only be taken on trust
        self.made: dict[str, Slot] = {}

    def __getitem__(self, kind: str) -> Slot:
        if kind not in self.made:
            self.made[kind] = self.graph.input() if self.is_partial else self._make(kind)
        return self.made[kind]

    def _make(self, kind: str) -> Slot:
        if kind == "average":
            return self.graph.slot(rules.AVERAGE, self["sum"], len(self.slots))
        slot = self.graph.slot({"sum": rules.SUM, "max": rules.MAX, "min": rules.MIN}[kind], *self.slots)
        if kind == "sum":
            slot.mistakes = partial(_rows_left_out, self.slots)
        return slot


def _rows_left_out(slots: Sequence[Slot]) -> Iterator[tuple[str, float]]:
    values = [slot.as_written for slot in slots]
    if None not in values and len(values) <= _MOST_ROWS_TRIED_AS_MISSING:
        yield from (("a row left out of the sum", sum(values) - value) for value in values if value)


class Group:
    """Members in the order in which a sheet lists them."""

    def __init__(self, graph: Graph, members: Sequence[Member], sign: int, totals: dict[str, Totals]) -> None:
        """Lists of the same members share their `totals`."""
        self.graph = graph
        self.members = list(members)
        self.sign = sign
        self.all_totals = totals
        self.is_partial = False
        self.wheels: list[Any] = []  # the one that the sheet last used comes last

    def __len__(self) -> int:
        return len(self.members)

    @cached_property
    def fitness(self) -> list[Slot]:
        return [member.fitness for member in self.members]

    @property
    def is_evaluated(self) -> bool:
        """Whether every member's fitness is known."""
        return all(slot.true is not None for slot in self.fitness)

    @cached_property
    def everyone(self) -> Slot:
        return self.graph.pack(self.fitness)

    @cached_property
    def genes(self) -> list[Slot]:
        return [member.genes for member in self.members]

    @cached_property
    def _places(self) -> dict[Any, int]:
        numbered = list(enumerate(self.members, 1))[::-1]
        return {key: place for place, member in numbered for key in (member.written, member.origin) if key}

    def place_of(self, member: Member | str | None) -> int | None:
        """From 1: of that very individual, or else of the first with its genes."""
        if isinstance(member, Member):
            return self._places.get(member.origin) or self._places.get(member.written)
        return self._places.get(member)

    def own_place(self, member: Member) -> int | None:
        """From 1, if that very individual is among them."""
        return self._places.get(member.origin)

    def totals(self, role: str = "fitness") -> Totals:
        if role not in self.all_totals:
            self.all_totals[role] = Totals(self.graph, [each.slot(role) for each in self.members], self.is_partial)
        return self.all_totals[role]

    @cached_property
    def order(self) -> Slot:
        """Places from 1, best first."""

        def best_first(fitness: tuple[float, ...]) -> tuple[int, ...]:
            return tuple(sorted(range(1, len(fitness) + 1), key=lambda place: -self.sign * fitness[place - 1]))

        return self.graph.step(best_first, self.everyone)

    def place_of_rank(self, rank: Slot | int) -> Slot:
        """Any member with the same fitness serves too, since books break ties in different ways."""
        words: Callable[..., str] = "number {1:g}, sorted best first".format
        slot = self.graph.slot(Rule("member", lambda order, j: order[int(j) - 1], words), self.order, rank)
        if slot.true:
            slot.other_ways = [self.graph.input(at) for at in self._equals.get(self.fitness[slot.true - 1].true, ())]
        return slot

    def equals_of(self, place: int) -> int:
        """How many members have that one's fitness, itself among them."""
        return len(self._equals.get(self.fitness[place - 1].true, ()))

    @cached_property
    def _equals(self) -> dict[float, list[int]]:
        found: dict[float, list[int]] = {}
        for place, slot in enumerate(self.fitness, 1):
            found.setdefault(slot.true, []).append(place)
        return found
