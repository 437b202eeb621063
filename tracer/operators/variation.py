"""Crossover and mutation."""

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

Genes = NDArray[np.uint8]


def passes(draws: NDArray[np.float64], rate: float) -> NDArray[np.bool_]:
    """Whether each draw sets its operator off. A rate of 1 always does, even for a given draw of 1."""
    return draws < (rate if rate < 1 else 2)


def site_masks(sites: NDArray[np.intp], length: int) -> Genes:
    """A mask for each row of cut sites. Swapping starts at the first cut and stops at the second."""
    positions = np.arange(length)
    masks = positions >= sites[:, :1]
    if sites.shape[1] == 2:
        masks &= positions < sites[:, 1:]
    return masks.view(np.uint8)


def cross(parents: Genes, masks: Genes) -> Genes:
    """Children of consecutive parents. A 1 in a pair's mask swaps that position."""
    swapped = (parents[::2] ^ parents[1::2]) & masks
    return parents ^ swapped.repeat(2, axis=0)


def mutate(children: Genes, flips: NDArray[np.bool_]) -> Genes:
    return children ^ flips.view(np.uint8)


# The same steps on one bit string, as they are done by hand. Positions count from 1.


def mask_of(sites: Sequence[int], length: int) -> str:
    first, second = (*sites, length)[:2]
    return "0" * first + "1" * (second - first) + "0" * (length - second)


def child_of(parent: str, mate: str, mask: str) -> str:
    return "".join(theirs if swap == "1" else own for own, theirs, swap in zip(parent, mate, mask, strict=True))


def flipped(chromosome: str, positions: Iterable[int]) -> str:
    bits = list(chromosome)
    for position in positions:
        bits[position - 1] = "0" if bits[position - 1] == "1" else "1"
    return "".join(bits)
