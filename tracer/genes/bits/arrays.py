"""Bit strings as matrices of 0 and 1. Crossover masks are held in the same way."""

from collections.abc import Sequence

import numpy as np

from tracer.errors import KeyProblem, excerpt
from tracer.model.arrays import Genes, Words

# As an array, which NumPy takes more quickly than a Python number.
_ZERO = np.array(ord("0"), np.uint8)


def to_matrix(strings: Sequence[str], length: int) -> Genes:
    return (np.frombuffer("".join(strings).encode(), np.uint8) - _ZERO).reshape(len(strings), length)


def to_strings(matrix: Genes) -> list[str]:
    # A row of code points is already a NumPy string.
    return (matrix + _ZERO).astype(np.uint32, order="C").view(f"U{matrix.shape[1]}").ravel().tolist()  # type: ignore[no-any-return]


def words_for(length: int) -> int:
    return (length + 63) // 64


def from_words(words: Words, length: int) -> Genes:
    """A row of `length` bits from each `words_for(length)` words, top bit first."""
    octets = words.astype(">u8", order="C").view(np.uint8).reshape(-1, 8 * words_for(length))
    return np.unpackbits(octets, axis=1, count=length)


def check_bits(text: str, length: int, key: str) -> None:
    if set(text) - {"0", "1"}:
        raise KeyProblem(key, f'"{excerpt(text)}" is not a bit string. Use only 0 and 1.')
    if len(text) != length:
        raise KeyProblem(key, f'"{excerpt(text)}" has {len(text)} bits, but a chromosome has {length}. Correct it.')
