"""The draws for each round of breeding: from the seed, with given draws and what-ifs laid over them."""

from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from tracer import chance
from tracer.model.events import Changed
from tracer.model.scenario import GivenGeneration
from tracer.operators.crossover.pairing import PairDraws
from tracer.operators.mutation.scope import MutationDraws
from tracer.operators.plan import Plan
from tracer.operators.selection.base import PickDraws

# Small rounds are drawn many at a time: a few at first, since many runs are short, and then up to this many words.
_BLOCK_WORDS = 2**15
_FIRST_BLOCK_ROUNDS = 8


class Draws(NamedTuple):
    """In the order of `Plan.steps`."""

    picks: PickDraws
    pairs: PairDraws
    mutations: MutationDraws


def seeded_draws(plan: Plan, first: int, first_id: int) -> Iterator[Draws]:
    """Those of each round from `first` on, counted from 0, whose first child will have `first_id`.

    Every round takes the same number of raw words, used or not. So a given draw changes no other draw, and a run can
    be taken up at any generation.
    """
    edges = list(accumulate((step.words for step in plan.steps), initial=0))
    stream = chance.open_stream(plan.scenario.seed, chance.Stream.BREEDING)
    stream.advance(first * edges[-1])
    wanted = _FIRST_BLOCK_ROUNDS
    while True:
        rounds = max(min(wanted, _BLOCK_WORDS // edges[-1]), 1)
        words = stream.random_raw((rounds, edges[-1]))
        shares = zip(plan.steps, pairwise(edges), strict=True)
        yield from map(Draws, *(step.draws(words[:, start:end], first_id) for step, (start, end) in shares))
        wanted, first_id = 2 * rounds, first_id + rounds * plan.ga.children


def lay_given(plan: Plan, draws: Draws, given: GivenGeneration) -> None:
    for step, source, own in zip(plan.steps, plan.given_sources(given), draws, strict=True):
        if source:
            step.give(own, given, source)


def lay_changes(plan: Plan, draws: Draws, changes: Sequence[Changed]) -> None:
    for change in changes:
        for step, own in zip(plan.steps, draws, strict=True):
            if any(knob.what == change.what for knob in step.knobs()):
                step.change(own, change)
