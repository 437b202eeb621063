"""The slots of a roulette wheel, sized by the scenario's weights or by the sheet's own."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, partial

import numpy as np

from tracer.marking.members import Group, Totals
from tracer.marking.slots import Lookup, Slot
from tracer.notation import rules
from tracer.notation.rules import Rule
from tracer.operators.selection import indexed
from tracer.operators.selection.base import Selection
from tracer.operators.selection.rank import rank_rule
from tracer.operators.selection.weights import FITNESS, Weighting

# A running total that only added to the one before would recurse as deep as the population is large.
_LONGEST_CHAIN = 12
_START = Rule("start of the slot", lambda end: end, lambda end: "the end of the slot before")
_INVERSES = (
    Rule("weight", lambda f: 1 / (1 + f), "1/(1 + {:g})".format),
    Rule("weight", lambda f: 1 / f, "1/{:g}".format),
)
_MOST_TIES_TRIED = 20


class Wheel:
    def __init__(self, group: Group, weights: list[Slot], name: str = "weight") -> None:
        self.graph = group.graph
        self.group = group
        self.weights = weights
        self.is_planned = False  # sized as the scenario says
        self.name = name  # the role of a column that holds its weights
        self.totals = group.totals() if weights is group.fitness else Totals(self.graph, weights, group.is_partial)

    @cached_property
    def shares(self) -> list[Slot]:
        return [self.graph.slot(rules.SHARE, weight, self.totals["sum"]) for weight in self.weights]

    def _accumulated(self, rule: Rule, slots: list[Slot]) -> list[Slot]:
        sums = self.graph.step(lambda values: tuple(np.cumsum(values).tolist()), self.graph.pack(slots))
        totals = [self.graph.slot(rule, 0.0, slots[0])]
        for at, slot in enumerate(slots[1:], 1):
            before = totals[-1]
            if at % _LONGEST_CHAIN:
                totals.append(self.graph.slot(rule, before, slot))
            else:
                totals.append(self.graph.slot(rule, self.graph.step(tuple.__getitem__, sums, at - 1), slot))
                totals[-1].other_ways.append(self.graph.slot(rule, before, slot))
            totals[-1].other_ways.append(self.graph.step(tuple.__getitem__, sums, at))
        return totals

    @cached_property
    def running(self) -> list[Slot]:
        return self._accumulated(rules.RUNNING, self.weights)

    @cached_property
    def cumulative(self) -> list[Slot]:
        totals = self._accumulated(rules.CUMULATIVE, self.shares)
        for slot, running in zip(totals, self.running, strict=True):
            slot.other_ways.append(self.graph.slot(rules.SHARE, running, self.totals["sum"]))
        totals[-1].other_ways.append(self.graph.input(1.0))  # people write 1, whatever the shares add up to
        return totals

    def _starts(self, ends: Sequence[Slot]) -> list[Slot]:
        slots = [self.graph.slot(_START, end) for end in (0.0, *ends[:-1])]
        for slot in slots:  # 0.15 to 0.63 after 0.00 to 0.14
            slot.other_ways = [self.graph.step(lambda end, gap: end + gap, *slot.inputs, 10.0**-n) for n in range(5)]
        return slots

    @cached_property
    def cumulative_starts(self) -> list[Slot]:
        return self._starts(self.cumulative)

    @cached_property
    def running_starts(self) -> list[Slot]:
        return self._starts(self.running)

    @cached_property
    def cumulative_ends(self) -> Slot:
        return self.graph.pack(self.cumulative)

    @cached_property
    def running_ends(self) -> Slot:
        return self.graph.pack(self.running)

    @cached_property
    def expected(self) -> list[Slot]:
        by_average = [self.graph.slot(rules.SHARE, weight, self.totals["average"]) for weight in self.weights]
        if self.group.is_partial:
            return by_average
        counts = [self.graph.slot(rules.EXPECTED, share, len(self.group)) for share in self.shares]
        for slot, other in zip(counts, by_average, strict=True):
            slot.other_ways.append(other)
        return counts

    def eq2(self, picks: int) -> dict[str, list[Slot]]:
        """The columns of the paper's Eq. 2. Picks past the last member take that member's f(i)."""
        group, size = self.group, len(self.group)
        ranks = (group.place_of_rank(min(pick, size)) for pick in range(1, picks + 1))
        weights: list[Slot] = [Lookup(self.graph, rank, self.weights, "f(i)") for rank in ranks]
        raws = [self.graph.slot(indexed.EQ2, f, i, size, self.totals["sum"]) for i, f in enumerate(weights, 1)]
        indices = [self.graph.slot(indexed.INDEX, raw, size) for raw in raws]
        for slot, raw in zip(indices, raws, strict=True):
            slot.mistakes = partial(_mistakes_in_j, raw)
        return {"sorted-fitness": weights, "eq2": raws, "j": indices}


def _mistakes_in_j(raw: Slot) -> Iterable[tuple[str, int]]:
    return indexed.usual_mistakes(raw.as_written or 0)


def _weighted(group: Group, weighting: Weighting) -> list[Slot]:
    return [
        group.graph.slot(
            weighting.rule, each.fitness, group.everyone, *(each.slot(f"term:{t}") for t in weighting.terms)
        )
        for each in group.members
    ]


def planned_wheel(group: Group, selection: Selection) -> Wheel:
    known = np.array([slot.true for slot in group.fitness if slot.true is not None] or [1.0], np.float64)
    weighting = selection.weights.weighting_for(known)
    if weighting is FITNESS:
        return Wheel(group, group.fitness)
    weights = _weighted(group, weighting)
    has_no_slot = all(f.true is not None and not w.true for f, w in zip(group.fitness, weights, strict=True))
    if has_no_slot and selection.weights.fallback:
        weights = _weighted(group, selection.weights.fallback)
    return Wheel(group, weights)


def ranks(group: Group, from_the_best: bool) -> list[Slot]:
    """Equal members may share the mean of their ranks, or take any of them."""
    sign = -group.sign if from_the_best else group.sign
    rule = rank_rule(sign, "best" if from_the_best else "worst")._replace(name="rank")
    slots = [group.graph.slot(rule, fitness, group.everyone) for fitness in group.fitness]
    for place, slot in enumerate(slots, 1):
        ties = min(group.equals_of(place), _MOST_TIES_TRIED)
        if ties > 1:
            mean = group.graph.slot(rule, *slot.inputs)
            slot.other_ways = [group.graph.step(float.__add__, mean, at - (ties - 1) / 2) for at in range(ties)]
    return slots


def other_wheels(group: Group) -> Iterator[Wheel]:
    """Those that a sheet may use whatever the scenario says, if it shows their weights."""
    yield Wheel(group, ranks(group, from_the_best=False), "rank")
    for rule in _INVERSES if group.sign < 0 else ():
        yield Wheel(group, [group.graph.slot(rule, fitness) for fitness in group.fitness])
