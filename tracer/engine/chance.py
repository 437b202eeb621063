"""All chance comes through here.

NumPy promises a stable stream for PCG64 but not for Generator's methods, so every draw is made from raw words.
"""

import math
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from tracer.problems.encoding import Bits

Words = NDArray[np.uint64]


class Stream(IntEnum):
    """Separate streams, so that a longer start does not shift the draws of breeding."""

    START = 0
    FILLING = 1
    BREEDING = 2


def open_stream(seed: int, stream: Stream) -> np.random.PCG64:
    return np.random.PCG64(np.random.SeedSequence(seed, spawn_key=(int(stream),)))


def fractions(words: Words) -> NDArray[np.float64]:
    """In [0, 1), from the top 53 bits of each word."""
    return (words >> 11) * 2.0**-53


def below(words: Words, rate: float) -> NDArray[np.bool_]:
    """The same as `fractions(words) < rate`, without making the fractions."""
    bound = math.ceil(rate * 2**53) << 11
    return words < bound if bound < 2**64 else np.ones(words.shape, np.bool_)


def words_for(length: int) -> int:
    return (length + 63) // 64


def bit_rows(words: Words, length: int) -> Bits:
    """A row of `length` bits from each `words_for(length)` words, top bit first."""
    octets = words.astype(">u8").view(np.uint8).reshape(-1, 8 * words_for(length))
    return np.unpackbits(octets, axis=1, count=length)


def chromosomes(stream: np.random.PCG64, count: int, length: int) -> Bits:
    return bit_rows(stream.random_raw(count * words_for(length)), length)
