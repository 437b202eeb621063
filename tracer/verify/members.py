"""The slots of one chromosome, and of a population of them."""

from functools import cached_property
from typing import Any

import numpy as np

from tracer.genes.bits.strings import as_bit_strings
from tracer.notation import rules
from tracer.notation.rules import Rule
from tracer.operators.selection import indexed
from tracer.operators.selection.base import Selection
from tracer.operators.selection.weights import FITNESS, Weighting
from tracer.problems.dispatch.working import balance_fitness_rule, cost_rule, error_rule, output_rule, raw_output_rule
from tracer.problems.problem import Problem
from tracer.problems.working import fitness_rule, term_rule
from tracer.verify.slots import Graph, Lookup, Slot


def _first_sum(values: tuple[float, ...], count: int) -> float:
    return sum(values[:count])


class Member:
    """One row's chromosome. Without `bits`, the first of its figures that is written is an input."""

    def __init__(self, graph: Graph, problem: Problem, bits: Slot | None, twin: "Member | None" = None) -> None:
        self.graph = graph
        self.problem = problem
        self.bits = bits or graph.input()
        self.has_bits = bits is not None
        self.slots: dict[str, Slot] = {}
        self._earlier: dict[str, Slot] = (
            {**twin._earlier, **{k: s for k, s in twin.slots.items() if s.cell}} if twin else {}
        )
        self.parent: Member | None = None
        self.mate: Member | None = None

    @property
    def written(self) -> str | None:
        return self.bits.as_written  # type: ignore[no-any-return]

    @property
    def fitness(self) -> Slot:
        return self.slot("fitness")

    def slot(self, role: str) -> Slot:
        if role not in self.slots:
            slot = self.slots[role] = self._make(*role.partition(":")[::2])
            slot.twin = self._earlier.get(role)
            slot.may_be_input = role.startswith(("integer", "value", "fitness")) and (
                not self.has_bits or self.bits.true is None or (role == "fitness" and not self.problem.computable)
            )
        return self.slots[role]

    def _make(self, kind: str, name: str) -> Slot:
        graph, problem = self.graph, self.problem
        encoding = as_bit_strings(problem.encoding)
        segment = next((segment for segment in encoding.listed if segment.name == name), encoding.segments[0])
        if kind == "part":
            return graph.slot(Rule(f"bits of {name}", segment.part, lambda bits: f"its part of {bits}", str), self.bits)
        if kind == "ones":
            return graph.slot(Rule("ones", lambda bits: bits.count("1"), lambda bits: f"the 1s in {bits}"), self.bits)
        if kind == "integer" or (kind == "value" and not segment.bounds):
            return graph.slot(segment.integer_rule, self.bits)
        if kind == "value":
            return graph.slot(segment.scale_rule, self.slot(f"integer:{name}"))
        if problem.dispatch:
            return self._dispatch_slot(kind, name)
        if kind != "term" and not problem.computable:
            return graph.input()
        terms = problem.number_terms[: problem.number_terms.index(name)] if kind == "term" else problem.number_terms
        roles = [*(f"value:{each}" for each in encoding.number_names), *(f"term:{each}" for each in terms)]
        chromosome = self.bits if encoding.needs_chromosome(problem.used) else ""
        rule = term_rule(problem, name) if kind == "term" else fitness_rule(problem)
        return graph.slot(rule, chromosome, *map(self.slot, roles))

    def _dispatch_slot(self, kind: str, name: str) -> Slot:
        graph, dispatch = self.graph, self.problem.dispatch
        assert dispatch
        if kind == "output":
            unit = dispatch.units[int(name) - 1]
            return graph.slot(output_rule(unit), graph.slot(raw_output_rule(unit), self.slot("value:lambda")))
        outputs = [self.slot(f"output:{number}") for number in range(1, len(dispatch.units) + 1)]
        if kind == "total":
            return graph.slot(rules.SUM, *outputs)
        if kind == "cost":
            costs = [graph.slot(cost_rule(dispatch, u), p) for u, p in zip(dispatch.units, outputs, strict=True)]
            return graph.slot(rules.SUM, *costs)
        if kind == "error":
            return graph.slot(error_rule(dispatch), self.slot("total"))
        return graph.slot(balance_fitness_rule(dispatch), self.slot("error"))


class Group:
    """Members taken together as a population. Its slots are made when first asked for."""

    _WHEEL = ("total_weight", "shares", "running", "cumulative", "expected", "sorted_weights", "eq2", "j")

    def __init__(self, graph: Graph, problem: Problem, members: list[Member], selection: Selection) -> None:
        self.graph = graph
        self.problem = problem
        self.members = members
        self.selection = selection
        self.labels: list[str] = []
        self.twin: Group | None = None  # the same population in an earlier table
        self.partial = False  # some members are not listed, so its sum can only be taken on trust

    def __len__(self) -> int:
        return len(self.members)

    def _inherit(self, name: str, made: Any) -> Any:
        """Let each slot copy from the earlier table's, where that one was written."""
        earlier = self.twin.__dict__.get(name) if self.twin else None
        pairs = zip(made, earlier or (), strict=False) if isinstance(made, list) else [(made, earlier)]
        for slot, old in pairs:
            slot.twin = old and (old if old.cell else old.twin)
        return made

    @cached_property
    def fitness(self) -> list[Slot]:
        return [member.fitness for member in self.members]

    @cached_property
    def total(self) -> Slot:
        slot = self.graph.input() if self.partial else self.graph.slot(rules.SUM, *self.fitness)
        return self._inherit("total", slot)  # type: ignore[no-any-return]

    @cached_property
    def average(self) -> Slot:
        slot = self.graph.input() if self.partial else self.graph.slot(rules.AVERAGE, self.total, len(self))
        return self._inherit("average", slot)  # type: ignore[no-any-return]

    @cached_property
    def weights(self) -> list[Slot]:
        if self.twin and self.twin.__dict__.get("weights", self.twin.fitness) is not self.twin.fitness:
            return [self.graph.step(lambda weight: weight, weight) for weight in self.twin.weights]
        known = np.array([slot.true for slot in self.fitness if slot.true is not None] or [1.0], np.float64)
        weighting = self.selection.weights.weighting_for(known)
        if weighting is FITNESS:
            return self.fitness
        weights = self.weighted(weighting)
        if self.selection.weights.fallback and all(
            f.true is not None and not w.true for f, w in zip(self.fitness, weights, strict=True)
        ):
            return self.weighted(self.selection.weights.fallback)
        return weights

    def weighted(self, weighting: Weighting) -> list[Slot]:
        everyone = self.graph.pack(self.fitness)
        return [
            self.graph.slot(weighting.rule, each.fitness, everyone, *(each.slot(f"term:{t}") for t in weighting.terms))
            for each in self.members
        ]

    def reweigh(self, weights: list[Slot]) -> None:
        """Size the wheel as the sheet does."""
        self.__dict__["weights"] = weights
        for name in self._WHEEL:
            self.__dict__.pop(name, None)

    @cached_property
    def total_weight(self) -> Slot:
        if self.weights is self.fitness:
            return self.total
        return self._inherit("total_weight", self.graph.slot(rules.SUM, *self.weights))  # type: ignore[no-any-return]

    @cached_property
    def shares(self) -> list[Slot]:
        shares = [self.graph.slot(rules.SHARE, weight, self.total_weight) for weight in self.weights]
        return self._inherit("shares", shares)  # type: ignore[no-any-return]

    def _accumulated(self, rule: Rule, slots: list[Slot]) -> list[Slot]:
        # A chain would recurse as deep as the population is large, so it is tied back to the start now and then.
        totals, everything = [self.graph.slot(rule, 0.0, slots[0])], self.graph.pack(slots)
        for at, slot in enumerate(slots[1:], 1):
            before = totals[-1]
            direct = None if at % 25 else self.graph.step(_first_sum, everything, at)
            totals.append(self.graph.slot(rule, direct or before, slot))
            if direct:
                totals[-1].other_ways.append(self.graph.slot(rule, before, slot))
        return totals

    @cached_property
    def running(self) -> list[Slot]:
        return self._inherit("running", self._accumulated(rules.RUNNING, self.weights))  # type: ignore[no-any-return]

    @cached_property
    def cumulative(self) -> list[Slot]:
        totals = self._accumulated(rules.CUMULATIVE, self.shares)
        shares = self.graph.pack(self.shares)
        for at, (slot, running) in enumerate(zip(totals, self.running, strict=True), 1):
            slot.other_ways.append(self.graph.slot(rules.SHARE, running, self.total_weight))
            slot.other_ways.append(self.graph.step(_first_sum, shares, at))
        return self._inherit("cumulative", totals)  # type: ignore[no-any-return]

    @cached_property
    def expected(self) -> list[Slot]:
        if self.partial:
            return [self.graph.slot(rules.SHARE, weight, self.average) for weight in self.weights]
        counts = [self.graph.slot(rules.EXPECTED, share, len(self)) for share in self.shares]
        if self.weights is self.fitness:
            for slot, fitness in zip(counts, self.fitness, strict=True):
                slot.other_ways.append(self.graph.slot(rules.SHARE, fitness, self.average))
        return self._inherit("expected", counts)  # type: ignore[no-any-return]

    @cached_property
    def order(self) -> Slot:
        """Places from 1, best first."""

        def best_first(fitness: tuple[float, ...]) -> tuple[int, ...]:
            return tuple(sorted(range(1, len(fitness) + 1), key=lambda place: -self.problem.sign * fitness[place - 1]))

        return self.graph.step(best_first, self.graph.pack(self.fitness))

    def place_of_rank(self, rank: Slot | int) -> Slot:
        rule = Rule("member", lambda order, j: order[int(j) - 1], lambda order, j: f"number {j:g}, sorted best first")
        return self.graph.slot(rule, self.order, rank)

    def or_its_equal(self, place: Slot) -> Slot:
        """Let any member with the same fitness serve, since books break ties in different ways."""
        known = [slot.true for slot in self.fitness]
        if place.true and None not in known:
            equals = (at for at, fitness in enumerate(known, 1) if fitness == known[place.true - 1])
            place.other_ways = [self.graph.input(at) for at in equals]
        return place

    @cached_property
    def sorted_weights(self) -> list[Slot]:
        """Eq. 2's f(i). There may be more picks than members, and those take the last member's."""
        ranks = [min(pick, len(self)) for pick in range(1, max(len(self) + 1, self.selection.count) + 1)]
        return [Lookup(self.graph, self.place_of_rank(rank), self.weights, "f(i)") for rank in ranks]

    @cached_property
    def eq2(self) -> list[Slot]:
        total = self.total_weight
        return [self.graph.slot(indexed.EQ2, f, i, len(self), total) for i, f in enumerate(self.sorted_weights, 1)]

    @cached_property
    def j(self) -> list[Slot]:
        indices = [self.graph.slot(indexed.INDEX, raw, len(self)) for raw in self.eq2]
        for slot, raw in zip(indices, self.eq2, strict=True):
            slot.mistakes = lambda raw=raw: indexed.usual_mistakes(raw.as_written or 0)  # type: ignore[misc]
        return indices
