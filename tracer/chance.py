"""All chance comes through here.

NumPy promises a stable stream for PCG64 but not for Generator's methods, so every draw is made from raw words.
"""

import math
from enum import IntEnum

import numpy as np

from tracer.model.arrays import Flags, Floats, Words

SHORT_PLACES = 6


class Stream(IntEnum):
    """Separate streams, so that a longer start does not shift the draws of breeding."""

    START = 0
    FILLING = 1
    BREEDING = 2


def open_stream(seed: int, stream: Stream) -> np.random.PCG64:
    return np.random.PCG64(np.random.SeedSequence(seed, spawn_key=(int(stream),)))


def fractions(words: Words) -> Floats:
    """In [0, 1), from the top 53 bits of each word."""
    return (words >> 11) * 2.0**-53


def short_fractions(words: Words) -> Floats:
    """Cut to `SHORT_PLACES`, for a draw that goes into arithmetic: then the working shows all of it."""
    return np.floor(fractions(words) * 10.0**SHORT_PLACES) / 10.0**SHORT_PLACES


def normals(words: Words) -> Floats:
    """From the standard bell curve, by Box and Muller's method on the two halves of each word."""
    radius, turn = ((words >> 32) + 1.0) * 2.0**-32, (words & 0xFFFFFFFF) * 2.0**-32
    return np.sqrt(-2 * np.log(radius)) * np.cos(2 * np.pi * turn)  # type: ignore[no-any-return]


def shuffled(items: list[int], word: int) -> list[int]:
    """One word cannot tell every order of a long list, so it seeds a stream that gives a word for each item."""
    return [items[at] for at in np.random.PCG64(word).random_raw(len(items)).argsort(kind="stable").tolist()]


def below(words: Words, rate: float) -> Flags:
    """The same as `fractions(words) < rate`, without making the fractions."""
    bound = math.ceil(rate * 2**53) << 11
    return words < bound if bound < 2**64 else np.ones(words.shape, np.bool_)


def passes(draw: float, rate: float) -> bool:
    """Whether a draw sets its operator off. A rate of 1 always does, even for a given draw of 1."""
    return draw < rate or rate == 1
