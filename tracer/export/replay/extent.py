"""Which steps a page holds, and how large it may be."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, pairwise

import numpy as np

from tracer.errors import InputError
from tracer.model.events import CODES, Accepted, Discarded
from tracer.operators.plan import Plan
from tracer.trace.trace import Trace

# Room for 100 generations at the paper's settings, in a file that can be mailed and that a phone can open.
MAX_STEPS = 20_000
MAX_MEGABYTES = 25
# Every step of a generation goes through all of it, so the time grows with the square of this.
MAX_MEMBERS = 1_000
# A start with more discards than this shows only the ends of each long run of them.
MAX_DISCARDS = 1_000
_FIRST_SHOWN, _LONG_RUN = 2, 5

_OTHER_WAYS = "drop --replay for its tables, or step through it with 'ga-tracer replay'"


@dataclass(frozen=True)
class Extent:
    trace: Trace
    generation: int | None  # if it is the only one
    stretches: list[range]
    left_out: dict[int, int]  # by the step that follows them, how many discards

    @property
    def steps(self) -> list[int]:
        return list(chain(*self.stretches))

    def too_large(self, how: str) -> InputError:
        last = self.trace.generation_of(len(self.trace))
        if self.generation is None and last:
            return InputError(f"--replay: this run {how}. Add --generation N (0 to {last}) for one generation.")
        cure = f"Use a smaller population or shorter chromosomes, {_OTHER_WAYS}."
        return InputError(f"--replay: generation {self.generation or 0} alone {how}. {cure}")

    def check_bytes(self, count: int) -> None:
        if count > MAX_MEGABYTES * 10**6:
            raise self.too_large(f"would pass a page's limit of {MAX_MEGABYTES} MB")


def _long_runs_of_discards(trace: Trace) -> Iterator[tuple[int, int, int]]:
    """For each: the last step to show before its middle, the first after, and how many discards lie between."""
    kinds = np.frombuffer(trace.index.kinds[: trace.span(0)[1] + 1], np.uint8)
    discards = np.flatnonzero(kinds == CODES[Discarded])
    if len(discards) > MAX_DISCARDS:
        for run in np.split(discards, discards.searchsorted(np.flatnonzero(kinds == CODES[Accepted]))):
            if len(run) >= _LONG_RUN:
                yield int(run[_FIRST_SHOWN - 1]), int(run[-2]) + 1, len(run) - _FIRST_SHOWN - 1


def check_members(plan: Plan) -> None:
    if (members := max(plan.ga.population, plan.ga.children)) > MAX_MEMBERS:
        raise InputError(
            f"--replay: this run's tables have {members:,} rows, and a page's limit is {MAX_MEMBERS:,}, even with "
            f"--generation. Use a smaller population, {_OTHER_WAYS}."
        )


def extent_of(trace: Trace, generation: int | None) -> Extent:
    """One generation opens on the population that it is bred from."""
    first, last = 1, len(trace)
    if generation is not None:
        first = max(trace.span(generation)[0] - 1, 1)
        last = last if generation == trace.generation_of(last) else trace.span(generation)[1]
    check_members(trace.plan)
    gaps = [] if generation else list(_long_runs_of_discards(trace))
    stretches = [range(one[1], other[0] + 1) for one, other in pairwise([(0, first, 0), *gaps, (last, 0, 0)])]
    extent = Extent(trace, generation, stretches, {after: count for _, after, count in gaps})
    if (count := sum(map(len, stretches))) > MAX_STEPS:
        raise extent.too_large(f"has {count:,} steps to show, and a page's limit is {MAX_STEPS:,}")
    return extent
