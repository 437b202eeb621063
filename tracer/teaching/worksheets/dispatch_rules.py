"""What a student must be told to work a dispatch by hand."""

import math
from collections.abc import Iterator

from tracer.problems.dispatch.balance import Repair
from tracer.problems.dispatch.dispatch import ByOutputs, Dispatch
from tracer.problems.dispatch.system import System
from tracer.problems.dispatch.working import per_unit_in_words


def _loss_rules(system: System) -> Iterator[str]:
    assert system.losses
    yield "P·B·P is the sum of Pi × Bij × Pj over every unit i and every unit j."
    if system.losses.linear.any():
        yield "B0·P is the sum of B0i × Pi over every unit i."
    yield from per_unit_in_words(system.losses)


def _lambda_rules(dispatch: Dispatch) -> Iterator[str]:
    yield dispatch.instruction
    if losses := dispatch.system.losses:
        linear = ", plus B0i" * bool(losses.linear.any())
        yield f"The incremental loss of unit i is the sum of (Bij + Bji) × Pj over every unit j{linear}."
    if dispatch.system.is_coupled:
        yield "The loss ties the units together: solve for each in turn, and repeat until the outputs settle."


def _balance_rules(dispatch: ByOutputs) -> Iterator[str]:
    """Those that the balance's own instruction leaves to be guessed."""
    system, is_repaired = dispatch.system, isinstance(dispatch.balance, Repair)
    if any(unit.zones for unit in system.units):
        yield "An output in the very middle of a zone moves to the lower edge."
    if is_repaired:
        yield (
            "The units rise if their genes give too little, and fall if too much. A unit's room is how far it could "
            "move that way, and it moves by its whole room at most."
        )
    yield "The balance gives the outputs, and leaves the chromosome as it is."
    if is_repaired and math.isinf(system.highs.max()):
        yield "A unit with no Pmax has room up to the top of its variable's range."
    if system.losses:
        unknown = "the fraction" if is_repaired else "the output of the unit with no gene"
        yield f"The loss is that of the final outputs, so {unknown} solves a quadratic. Take the root nearer to zero."
    if system.units[0].curve:
        yield "The cost is the sum over the units, and any angle in it is in radians."


def dispatch_rules(dispatch: Dispatch) -> Iterator[str]:
    if dispatch.system.losses:
        yield from _loss_rules(dispatch.system)
    yield from _balance_rules(dispatch) if isinstance(dispatch, ByOutputs) else _lambda_rules(dispatch)
    if dispatch.system.costing.is_incremental:
        yield "A unit's cost is the integral of its incremental cost, from no output up to its own."
