"""Choosing elites and parents."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tracer.model.events import Weighting

Floats = NDArray[np.float64]
Places = NDArray[np.intp]

# An index that is whole on paper may come out a hair lower in floating point.
WHOLE_SLACK = 1e-9


def best_first(scores: Floats) -> Places:
    """Equal members keep the population's order."""
    return (-scores).argsort(kind="stable")


def ranks(scores: Floats) -> Floats:
    """1 for the worst up to N for the best. Equal members share the mean of their ranks."""
    ordered = np.sort(scores)
    return (ordered.searchsorted(scores, "left") + ordered.searchsorted(scores, "right") + 1) / 2


def wheel_weights(fitness: Floats, maximise: bool, ranked: bool) -> tuple[Weighting, Floats]:
    """Slot sizes for the wheel: the fitness itself wherever it can serve."""
    if ranked:
        return "rank", ranks(fitness if maximise else -fitness)
    low, high = fitness[fitness.argmin()], fitness[fitness.argmax()]  # quicker than min and max on a few dozen
    if maximise and low >= 0 and high > 0:
        return "fitness", fitness
    if low == high:
        return "equal", np.ones(len(fitness))
    return ("above-worst", fitness - low) if maximise else ("below-worst", high - fitness)


def cumulative_shares(weights: Floats) -> Floats:
    running = weights.cumsum()
    return running / running[-1]  # type: ignore[no-any-return]


def roulette(weights: Floats, spins: Floats) -> Places:
    """The first member whose cumulative share reaches the spin. An empty slot is never hit, even by 0."""
    return cumulative_shares(weights).searchsorted(np.maximum(spins, 5e-324))


def sus_pointers(spin: float, count: int) -> Floats:
    """Stochastic universal sampling: evenly spaced pointers from one spin."""
    return (spin + np.arange(count, dtype=np.float64)) / count


def tournament(scores: Floats, contestants: Places) -> Places:
    """The best of each row of contestants; the first drawn wins a tie."""
    return contestants[np.arange(len(contestants)), scores[contestants].argmax(axis=1)]  # type: ignore[no-any-return]


class Indexed(NamedTuple):
    places: Places
    f: Floats
    raw: Floats
    j: Places


def indexed(scores: Floats, weights: Floats, count: int) -> Indexed:
    """The paper's Eq. 2: j = 0.5 f(i) i N / fitsum over the members sorted best first."""
    size = len(scores)
    order = best_first(scores)
    i = np.arange(1, count + 1)
    f = weights[order[np.minimum(i, size) - 1]]
    raw = 0.5 * f / math.fsum(weights.tolist()) * i * size
    j = np.minimum(np.maximum((raw + WHOLE_SLACK).astype(np.intp), 1), size)
    return Indexed(order[j - 1], f, raw, j)
