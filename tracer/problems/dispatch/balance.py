"""Outputs that meet the demand and the loss, from genes that do not: by a repair, or by a slack unit.

Each works on a row for every member. The genes stay as they are, so this is a step of decoding.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from tracer.model.arrays import Floats
from tracer.notation.figures import short, term, typed
from tracer.problems.dispatch.system import System
from tracer.problems.dispatch.working import error_rule, megawatts


class Move(NamedTuple):
    """Every unit goes from `start` by a fraction t of its `direction`, which leaves an error of e − s·t + q·t²."""

    start: Floats
    direction: Floats
    e: Any
    s: Any
    q: Any

    @classmethod
    def along(cls, system: System, start: Floats, direction: Floats) -> "Move":
        losses = system.losses
        gain = (direction * (1 - losses.slopes(start)) if losses else direction).sum(axis=-1)
        bend = (direction * losses.times(direction)).sum(axis=-1) if losses else np.zeros_like(gain)
        return cls(start, direction, system.errors(start), gain, bend)

    @property
    @np.errstate(all="ignore")
    def fraction(self) -> Any:
        """The root nearer to 0; if the loss grows too fast for there to be one, the fraction with the least error."""
        square = self.s**2 - 4 * self.q * self.e
        root = np.where(square < 0, self.s / (2 * self.q), 2 * self.e / (self.s + np.copysign(square**0.5, self.s)))
        return np.where(np.isfinite(root), root, 0.0)

    def equation(self, unknown: str) -> str:
        """As far as the figure that is found."""
        s, e = term(megawatts(self.s)), term(megawatts(self.e))
        no_root = ", which has no root. The error is least at" if self.s * self.s < 4 * self.q * self.e else ":"
        return f"{short(float(self.q))} × {unknown}^2 − {s} × {unknown} + {e} = 0{no_root} {unknown} ="


@dataclass(frozen=True)
class Balance(ABC):
    system: System
    slack: int | None = None  # from 0

    @cached_property
    def coded(self) -> list[int]:
        """The units that have a gene, from 0. One that can run at a single output needs none."""
        movable = np.flatnonzero(self.system.lows < self.system.reaches).tolist()
        return [at for at in movable if at != self.slack]

    def spread(self, genes: Floats) -> Floats:
        """With a column for every unit."""
        wanted = np.broadcast_to(self.system.lows, (*genes.shape[:-1], len(self.system.units))).copy()
        wanted[..., self.coded] = genes
        return wanted

    def spans_nearest(self, wanted: Floats) -> tuple[Floats, Floats]:
        """For each output, the ends of the nearest span in which its unit may run. The lower wins a tie."""
        system = self.system
        lows, highs = (np.broadcast_to(ends, wanted.shape).copy() for ends in (system.lows, system.reaches))
        for at, unit in enumerate(system.units):
            if unit.zones:
                spans = np.array(unit.spans)[np.searchsorted(np.mean(unit.zones, axis=1), wanted[..., at])]
                lows[..., at], highs[..., at] = spans[..., 0], np.minimum(spans[..., 1], system.reaches[at])
        return lows, highs

    def allowed(self, wanted: Floats) -> Floats:
        return np.clip(wanted, *self.spans_nearest(wanted))

    @property
    def _zone_instruction(self) -> str:
        """Empty if no unit has a zone."""
        has_zones = any(unit.zones for unit in self.system.units)
        return "An output inside a prohibited zone moves to its nearer edge. " if has_zones else ""

    def _out_of_zones(self, wanted: Floats, at: int) -> list[str]:
        gene = float(wanted[at])
        return [
            f"{megawatts(gene)} is inside the prohibited zone {typed(start)} to {typed(end)}, so it moves to the "
            f"nearer edge, {megawatts(self.allowed(wanted)[at])}."
            for start, end in self.system.units[at].zones
            if start < gene < end
        ]

    def _error_at(self, outputs: Floats) -> str:
        return error_rule(self.system).working(float(outputs.sum()), float(self.system.loss(outputs)))

    @abstractmethod
    def outputs(self, genes: Floats) -> Floats:
        """Each where its unit may run, and as near the balance as this way can get."""

    @property
    @abstractmethod
    def instruction(self) -> str: ...

    @abstractmethod
    def working(self, genes: Floats) -> list[str]:
        """For one member, as far as all its units share it."""

    @abstractmethod
    def unit_working(self, genes: Floats, at: int) -> list[str]: ...

    @abstractmethod
    def output_words(self, genes: Floats, at: int) -> str:
        """The right-hand side that gives one unit's output."""

    @abstractmethod
    def result(self, genes: Floats) -> tuple[str, str]:
        """The name and the figure of what `working` finds."""


class Repair(Balance):
    """Every unit moves by the same fraction of its room, so none is favoured and none passes a limit."""

    def _move(self, genes: Floats) -> Move:
        wanted = self.spread(genes)
        lows, highs = self.spans_nearest(wanted)
        start = np.clip(wanted, lows, highs)
        is_short = np.asarray(self.system.errors(start) > 0)
        return Move.along(self.system, start, np.where(is_short[..., None], highs, lows) - start)

    def outputs(self, genes: Floats) -> Floats:
        move = self._move(genes)
        moved = move.start + np.clip(move.fraction, 0, 1)[..., None] * move.direction
        return self.allowed(moved)  # lest the last digit pass a limit

    @property
    def instruction(self) -> str:
        return (
            self._zone_instruction
            + "To meet the demand"
            + " and the loss" * bool(self.system.losses)
            + ", every unit moves by the same fraction of its room, up or down, to its limit"
            + (" or its next zone." if self._zone_instruction else ".")
        )

    def working(self, genes: Floats) -> list[str]:
        move = self._move(genes)
        fraction, room = float(move.fraction), abs(float(move.direction.sum()))
        opening = f"Before the repair, {self._error_at(move.start)}."
        way = "rise" if move.e > 0 else "fall"
        if not room:
            return [f"{opening} No unit can {way}."]
        if self.system.losses:
            found = f"The loss moves with them, so the fraction t solves {move.equation('t')} {short(fraction)}"
        else:
            found = f"fraction = {megawatts(abs(move.e))}/{megawatts(room)} = {short(fraction)}"
        held = "" if 0 <= fraction <= 1 else f", which is held at {min(max(fraction, 0), 1):g}"
        return [f"{opening} The units can {way} by {megawatts(room)} in all.", f"{found}{held}"]

    def result(self, genes: Floats) -> tuple[str, str]:
        return "Repair", short(float(np.clip(self._move(genes).fraction, 0, 1)))

    def output_words(self, genes: Floats, at: int) -> str:
        move = self._move(genes)
        start, end = megawatts(move.start[at]), megawatts(move.start[at] + move.direction[at])
        return f"{start} + {self.result(genes)[1]} × ({end} − {term(start)})"

    def unit_working(self, genes: Floats, at: int) -> list[str]:
        moved = f"output = {self.output_words(genes, at)} = {megawatts(self.outputs(genes)[at])}"
        shared = f"The repair moves every unit by a fraction {self.result(genes)[1]} of its room."
        return [*self._out_of_zones(self.spread(genes), at), shared, moved]


class Slack(Balance):
    """One unit has no gene, and gives whatever the others leave."""

    slack: int

    def _move(self, genes: Floats) -> Move:
        start, direction = self.allowed(self.spread(genes)), np.zeros((*genes.shape[:-1], len(self.system.units)))
        start[..., self.slack], direction[..., self.slack] = 0, 1
        return Move.along(self.system, start, direction)

    def wanted(self, genes: Floats) -> Floats:
        """Before the slack unit is held where it may run."""
        move = self._move(genes)
        return move.start + move.fraction[..., None] * move.direction  # type: ignore[no-any-return]

    def outputs(self, genes: Floats) -> Floats:
        return self.allowed(self.wanted(genes))

    @property
    def instruction(self) -> str:
        return (
            self._zone_instruction
            + f"Unit {self.system.units[self.slack].name} has no gene. It gives what the others leave of the demand"
            + " and the loss" * bool(self.system.losses)
            + ", held within its limits."
        )

    def working(self, genes: Floats) -> list[str]:
        move, unit = self._move(genes), self.system.units[self.slack]
        needed, output = float(move.fraction), float(self.outputs(genes)[self.slack])
        if self.system.losses:
            found = f"Its output moves the loss, so it solves {move.equation('P')} {megawatts(needed)}"
        else:
            found = f"It must give {typed(self.system.demand)} − {megawatts(move.start.sum())} = {megawatts(needed)}"
        held = f", where it may not run, so it is held at {megawatts(output)}" * (output != needed)
        return [f"Unit {unit.name} is the slack. {found}{held}."]

    def result(self, genes: Floats) -> tuple[str, str]:
        return "Slack", megawatts(self._move(genes).fraction)

    def output_words(self, genes: Floats, at: int) -> str:
        wanted = self.wanted(genes) if at == self.slack else self.spread(genes)
        words = megawatts(wanted[at])
        if at == self.slack:
            lost = f" + {megawatts(self.system.loss(wanted))}" * bool(self.system.losses)
            words = f"{typed(self.system.demand)}{lost} − {megawatts(np.delete(wanted, at).sum())}"
        return words + ", held where it may run" * bool(wanted[at] != self.outputs(genes)[at])

    def unit_working(self, genes: Floats, at: int) -> list[str]:
        if at == self.slack:
            return self.working(genes)
        wanted = self.spread(genes)
        return self._out_of_zones(wanted, at) or [f"output = {megawatts(wanted[at])}, as it is"]
