"""Why fitsum changed: a generation's change, split among its phases."""

import math
from decimal import Decimal, localcontext
from typing import NamedTuple

from tracer.model.events import Rejected
from tracer.notation.figures import counted
from tracer.trace.trace import Trace


class Split(NamedTuple):
    """Fitsum at four moments, rounded before they are subtracted, so that the parts add up exactly as printed."""

    before: Decimal
    selected: Decimal  # the elites, and the parent of each child
    varied: Decimal  # the elites and the children
    after: Decimal
    rejected: int
    counted_in: str  # who makes up `selected`, in words

    @property
    def parts(self) -> tuple[Decimal, Decimal, Decimal]:
        return self.selected - self.before, self.varied - self.selected, self.after - self.varied

    @property
    def change(self) -> Decimal:
        return self.after - self.before


def split(trace: Trace, generation: int) -> Split:
    state = trace.state_at_end_of(generation)
    breeding, population = state.round, state.population
    assert breeding and population
    children = [event.fitness for _, event in breeding.children]
    parents = [breeding.parent(number).fitness for number in range(1, len(children) + 1)]
    old, size = breeding.parents, len(population.members)
    # The places that the children cannot fill go to the best members, and too many children are scaled down to fit.
    best = [old.fitness[place - 1] for place in old.best_first[: max(size - len(children), 0)]]
    scale = min(size / len(children), 1)
    levels = [old.fitsum, scale * math.fsum(best + parents), scale * math.fsum(best + children), population.fitsum]
    stayers = "the elites and " if state.survival().child_by_child else f"the best {len(best)} and " * bool(best)
    # Eight digits of the largest, but never coarser than whole numbers while those are exact.
    magnitude = max(Decimal(level).adjusted() for level in levels if level) if any(levels) else 0
    place = min(magnitude - 7, 0) if magnitude < 15 else magnitude - 14
    with localcontext(prec=40):
        before, selected, varied, after = (Decimal(level).quantize(Decimal(1).scaleb(place)) for level in levels)
    rejected = sum(isinstance(event, Rejected) for _, event in breeding.verdicts)
    counted_in = f"{stayers}the picked parents" + f", scaled to {size} members," * (scale < 1)
    return Split(before, selected, varied, after, rejected, counted_in)


def figure(value: Decimal, signed: bool = False) -> str:
    sign, tidy = "+" * signed, value.normalize() if value == value.to_integral_value() else value
    return "0" if not value else format(tidy, sign + ("f" if -9 < tidy.adjusted() < 15 else "e"))


def in_words(found: Split, maximise: bool) -> list[str]:
    selection, variation, survival = (figure(part, signed=True) for part in found.parts)
    names = ("Selection", "Crossover and mutation", "Survival")
    gains = [part if maximise else -part for part in found.parts]
    worse = sum(gains) < 0
    verdict = "Fitsum did not change."
    if found.change:
        most = names[gains.index(min(gains) if worse else max(gains))]
        verdict = f"Fitsum got {'worse' if worse else 'better'} by {figure(abs(found.change))}. {most} did the most."
    return [
        verdict,
        f"Selection {selection}: {found.counted_in} sum to {figure(found.selected)}.",
        f"Crossover and mutation {variation}: with the children instead, {figure(found.varied)}.",
        f"Survival {survival}: with {counted(found.rejected, 'child')} rejected, {figure(found.after)}.",
    ]
