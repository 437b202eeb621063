"""The slots of the units' outputs at one lambda, and of all that follows from those."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import Any

from tracer.marking.reading.dispatch import mistakes
from tracer.marking.slots import Graph, Slot
from tracer.notation import rules
from tracer.notation.figures import short, term, typed
from tracer.notation.rules import Rule
from tracer.problems.dispatch import coordination
from tracer.problems.dispatch import working as by_hand
from tracer.problems.dispatch.system import System
from tracer.problems.dispatch.units import Unit
from tracer.problems.dispatch.working import megawatts

_SLOPE = by_hand.TOTAL._replace(name="Σ∂P/∂λ")
_DELIVERED = Rule(
    "power delivered",
    lambda total, loss: total - loss,
    lambda total, loss: f"{megawatts(total)} − {term(megawatts(loss))}",
    megawatts,
)


def with_mistakes(slot: Slot, usual: Callable[..., Iterable[tuple[str, float]]], *inputs: Slot) -> Slot:
    """`usual` takes the inputs as they are written, and is asked only about a figure that is wrong."""

    def found() -> Iterable[tuple[str, float]]:
        values = [each.as_written for each in inputs]
        return () if None in values else usual(*values)

    slot.mistakes = found
    return slot


class Point:
    def __init__(self, graph: Graph, system: System, lam: Slot, units: Sequence[Slot | Unit] = ()) -> None:
        """`units` are those of the system, or slots for them where the sheet copies their figures."""
        self.graph, self.system, self.lam = graph, system, lam
        self.units = units or system.units
        self.places = range(len(system.units))
        self.are_outputs_chosen = False  # by the writer, and so only inputs

    def of_unit(self, make: Callable[[Unit], Rule], at: int, *inputs: Any) -> Slot:
        """A unit's rule, with the unit as its first input."""
        rule = make(self.system.units[at])._replace(
            compute=lambda unit, *rest: make(unit).compute(*rest), words=lambda unit, *rest: make(unit).words(*rest)
        )
        return self.graph.slot(rule, self.units[at], *inputs)

    def _solving(self, at: int, unit: Unit) -> Rule:
        system = self.system
        if unit is not system.units[at]:
            system = replace(system, units=(*system.units[:at], unit, *system.units[at + 1 :]))
        return by_hand.solved_raw_output_rule(system, at)

    def output_mistakes(self, at: int) -> mistakes.Mistakes:
        return mistakes.of_an_output(self.system, at, self.lam.as_written, not self.lam.mark and bool(self.lam.rule))

    @cached_property
    def raw(self) -> list[Slot]:
        slots = [self.of_unit(partial(self._solving, at), at, self.lam) for at in self.places]
        for at, slot in enumerate(slots):
            slot.mistakes = partial(self.output_mistakes, at)
        return slots

    @cached_property
    def outputs(self) -> list[Slot]:
        slots = [self.of_unit(by_hand.output_rule, at, self.raw[at]) for at in self.places]
        for at, slot in enumerate(slots):
            slot.mistakes = partial(self.output_mistakes, at)
            if self.system.is_coupled and at:
                slot.other_ways.append(self.graph.step(partial(self._after, at), self.lam, *slots[:at]))
        return slots

    def _after(self, at: int, lam: float, *earlier: float) -> float:
        """Where the loss ties the units together, a slip in one output is carried into the next."""
        system = self.system
        others = [*earlier, *coordination.outputs_at(system, lam).tolist()[at:]]
        return system.units[at].clamp(coordination.raw_output(system, at, lam, others))

    @cached_property
    def all_outputs(self) -> Slot:
        return self.graph.pack(self.outputs)

    @cached_property
    def costs(self) -> list[Slot]:
        return [
            self.of_unit(partial(by_hand.cost_rule, self.system.costing), at, self.outputs[at]) for at in self.places
        ]

    @cached_property
    def cost(self) -> Slot:
        return self.graph.slot(rules.SUM, *self.costs)

    @cached_property
    def incremental_costs(self) -> list[Slot]:
        def without_the_factor(unit: Unit, output: float) -> mistakes.Mistakes:
            yield mistakes.FACTOR_TWO, unit.linear + unit.square * output

        return [
            with_mistakes(self.of_unit(by_hand.incremental_rule, at, output), partial(without_the_factor, unit), output)
            for at, (unit, output) in enumerate(zip(self.system.units, self.outputs, strict=True))
        ]

    @cached_property
    def total(self) -> Slot:
        return self.graph.slot(by_hand.TOTAL, *self.outputs)

    @cached_property
    def loss(self) -> Slot:
        if not (losses := self.system.losses):
            return self.graph.slot(Rule("loss", lambda: 0.0, lambda: "none in this scenario", megawatts))
        slot = self.graph.slot(by_hand.loss_rule(losses), *self.outputs)
        return with_mistakes(slot, partial(mistakes.of_the_loss, losses), self.all_outputs)

    @cached_property
    def incremental_losses(self) -> list[Slot]:
        """Empty without losses, like the two that follow."""
        losses = self.system.losses
        return [
            with_mistakes(
                self.graph.slot(by_hand.incremental_loss_rule(losses, at), *self.outputs),
                partial(mistakes.of_an_incremental_loss, losses, at),
                self.all_outputs,
            )
            for at in self.places
            if losses
        ]

    @cached_property
    def penalty_factors(self) -> list[Slot]:
        losses = self.system.losses
        return [
            with_mistakes(
                self.graph.slot(by_hand.PENALTY_FACTOR, slope),
                partial(mistakes.of_a_penalty_factor, losses, at),
                self.all_outputs,
            )
            for at, slope in enumerate(self.incremental_losses)
            if losses
        ]

    @cached_property
    def penalised(self) -> list[Slot]:
        pairs = zip(self.incremental_costs, self.penalty_factors, strict=False)
        return [self.graph.slot(by_hand.PENALISED, *pair) for pair in pairs]

    @cached_property
    def delivered(self) -> Slot:
        slot = self.graph.slot(_DELIVERED, self.total, self.loss)
        return with_mistakes(slot, lambda total: [(mistakes.NO_LOSS_IN_BALANCE, total)], self.total)

    @cached_property
    def needed(self) -> Slot:
        demand = self.system.demand
        rule = Rule(
            "demand and loss",
            lambda loss: demand + loss,
            lambda loss: f"{typed(demand)} + {term(megawatts(loss))}",
            megawatts,
        )
        return self.graph.slot(rule, self.loss)

    @cached_property
    def error(self) -> Slot:
        demand = self.system.demand
        if not self.system.losses:
            return self.graph.slot(by_hand.error_rule(self.system), self.total)
        slot = self.graph.slot(by_hand.error_rule(self.system), self.total, self.loss)
        slot.other_ways = [
            self.graph.step(lambda delivered: demand - delivered, self.delivered),
            self.graph.step(lambda needed, total: needed - total, self.needed, self.total),
        ]
        return with_mistakes(slot, partial(mistakes.of_the_error, self.system), self.total, self.loss)

    @cached_property
    def slopes(self) -> list[Slot]:
        """∂P/∂λ of each unit, limits aside."""

        def slot(at: int) -> Slot:
            rule = Rule("∂P/∂λ", partial(coordination.sensitivity, self.system, at), lambda *_: "", short)
            return self.graph.slot(rule, self.lam, self.all_outputs if self.system.is_coupled else ())

        return list(map(slot, self.places))

    @cached_property
    def slope(self) -> Slot:
        """Over the free units. Books also sum over all of them, which only changes the size of the next step."""
        free = (at for at in self.places if self.system.units[at].is_free_at(self.outputs[at].true or 0))
        slot = self.graph.slot(_SLOPE, *(self.slopes[at] for at in free))
        slot.other_ways = [self.slope_of_all]
        return slot

    @cached_property
    def slope_of_all(self) -> Slot:
        return self.graph.slot(_SLOPE, *self.slopes)
