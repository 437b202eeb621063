"""How much an exercise teaches: which steps it leaves with nothing to do, and how much work it is."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from tracer.model.events import Crossed, Event, Generated, Generation, Kept, Mutated, Rejected, Selected
from tracer.model.generations import child_numbers
from tracer.notation.figures import counted
from tracer.operators.plan import Plan

# In a larger population some pair is bound to be idle, and the others make up for it.
_MEMBERS_FOR_EACH_FLAW = 5


class Shortfall(NamedTuple):
    """Less is better, and a step left out is worse than any number of flaws."""

    steps: int  # that are never practised
    flaws: int  # more than are allowed


class Review(NamedTuple):
    unpractised: list[str]  # a step that the whole exercise never calls for, in words
    flaws: dict[str, int]  # how often a step is idle, by what that is called
    allowed: int  # flaws
    labour: int  # crossings and mutations
    shape: tuple[bool, ...]  # for each population, whether it needs a column of weights

    @property
    def shortfall(self) -> Shortfall:
        return Shortfall(len(self.unpractised), max(sum(self.flaws.values()) - self.allowed, 0))

    @property
    def in_words(self) -> list[str]:
        flaws = [f"{what} ({counted(count, 'time')})" for what, count in self.flaws.items() if count]
        return [*self.unpractised, *flaws * bool(self.shortfall.flaws)]


@dataclass
class _Round:
    picks: list[int] = field(default_factory=list)  # ids
    crossings: list[Crossed] = field(default_factory=list)
    mutations: list[Mutated] = field(default_factory=list)
    children: list[Generated] = field(default_factory=list)


class _Reviewer:
    def __init__(self, plan: Plan, events: Iterable[Event]) -> None:
        self.plan = plan
        self.by_id: dict[int, Generated] = {}
        self.populations: list[Generation] = []
        self.rounds: list[_Round] = []
        self.verdicts: set[type[Event]] = set()
        for event in events:
            self._take(event)
        self.rounds.pop()  # nothing is bred from the last population
        self.crossed = [each for own in self.rounds for each in own.crossings if each.is_crossed]

    def _take(self, event: Event) -> None:
        match event:
            case Generated():
                self.by_id[event.id] = event
                if event.child:
                    self.rounds[-1].children.append(event)
            case Generation():
                self.populations.append(event)
                self.rounds.append(_Round())
            case Selected():
                self.rounds[-1].picks.append(event.id)
            case Crossed():
                self.rounds[-1].crossings.append(event)
            case Mutated():
                self.rounds[-1].mutations.append(event)
            case Kept() | Rejected():
                self.verdicts.add(type(event))

    def _parents(self, crossing: Crossed) -> set[str]:
        return {self.by_id[each].bits for each in crossing.parents}

    def _gives_new_children(self, crossing: Crossed) -> bool:
        return not self._parents(crossing) & {*crossing.children}

    def _has_a_mutant(self, own: _Round) -> bool:
        """A gene may be reset to the value that it had."""
        crossed = {
            at: child for each in own.crossings for at, child in zip(child_numbers(each), each.children, strict=True)
        }
        before = (crossed.get(each.child) or self.by_id[own.picks[each.child - 1]].bits for each in own.mutations)
        return any(old != own.children[each.child - 1].bits for old, each in zip(before, own.mutations, strict=True))

    def unpractised(self) -> Iterator[str]:
        plan = self.plan
        if len({self.by_id[each].fitness for each in self.populations[0].members}) == 1:
            yield "every member has the same fitness"
        if not self.rounds:
            return
        if plan.ga.crossover_rate and not any(map(self._gives_new_children, self.crossed)):
            yield "crossover gives no child that is unlike its parents"
        if plan.scope.can_mutate and not any(map(self._has_a_mutant, self.rounds)):
            yield "no child mutates"
        if plan.survival.compares or plan.survival.judges_members:
            yield from ["no child is rejected"] * (Rejected not in self.verdicts)
            yield from ["no child is kept"] * (Kept not in self.verdicts and plan.ga.children > 1)

    def flaws(self) -> dict[str, int]:
        first = [self.by_id[each].bits for each in self.populations[0].members]
        pairs = [each for own in self.rounds for each in own.crossings]
        due = math.ceil(self.plan.ga.crossover_rate * self.plan.pairing.most_pairs) * len(self.rounds)
        idle = [each for each in self.crossed if len(self._parents(each)) > 1 and not self._gives_new_children(each)]
        return {
            "the first population repeats a member": len(first) - len({*first}),
            "a pair has the same parent twice": sum(len(self._parents(each)) == 1 for each in pairs),
            "a crossing only gives the parents back": len(idle),
            "fewer pairs are crossed than is usual": max(due - len(self.crossed), 0),
        }


def review(plan: Plan, events: Iterable[Event]) -> Review:
    """Of a run that has at least its first population."""
    found = _Reviewer(plan, events)
    rounds = found.rounds
    allowed = plan.ga.population // _MEMBERS_FOR_EACH_FLAW * len(rounds) + max(len(rounds) - 1, 0)
    labour = len(found.crossed) + sum(len(each.positions) for own in rounds for each in own.mutations)
    weighted = [bool(each.weights) and plan.selection.goes_by_shares for each in found.populations[:-1]]
    return Review(list(found.unpractised()), found.flaws(), allowed, labour, tuple(weighted))
