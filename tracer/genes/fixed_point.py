"""A population of real genes as text, several times as fast as writing each number.

A gene is a whole number of its last decimal place, so its digits are looked up in tables, four bytes at a time. Zero
bytes stand for the digits that are left out, and are removed at the end.
"""

from collections.abc import Iterable
from functools import cache

import numpy as np

from tracer.model.arrays import Flags, Genes

_GROUP = 1_000  # three digits, which leaves a byte for a sign, a point or a space
_MOST_DIGITS = 15  # up to here, no shorter number is the same float


def _table(texts: Iterable[str]) -> Genes:
    return np.array(list(texts), "S4").view(np.uint32)


@cache
def _wholes() -> Genes:
    """A group with no digit before it: plain, and after a minus. Then one that follows a digit, and last a blank."""
    groups = range(_GROUP)
    opening = [*(f"{n}" for n in groups), *(f"-{n}" for n in groups)]
    return _table([*opening, *(f"{n:03}" for n in groups), ""])


@cache
def _fractions(before: str, after: str) -> Genes:
    """A group with no digit after it, and then one that has some."""
    groups = [f"{before}{n:03}" for n in range(_GROUP)]
    return _table([*(each.rstrip("0").rstrip(".") + after for each in groups), *groups])


def fixed_point_texts(population: Genes, decimals: int, largest: float) -> list[str] | None:
    """None if a gene has more decimals, as a given one may, or if a gene as large as `largest` has too many digits."""
    # Two groups of decimals at least, since the first has the point and the last has the space.
    wholes, fractions = -(-len(f"{largest:.0f}") // 3), max(-(-decimals // 3), 2)
    scale = float(_GROUP**fractions)
    units = np.rint(population * scale)
    if largest * scale >= 10**_MOST_DIGITS or (units / scale != population).any():
        return None
    left = np.abs(units, out=units).astype(np.int64)
    cells = np.empty((*population.shape, wholes + fractions), np.uint32)
    has_more: Flags | None = None  # digits to the right, other than 0
    for at in reversed(range(fractions)):
        above = left // _GROUP
        group, left = left - above * _GROUP, above
        table = _fractions("." * (at == 0), " " * (has_more is None))
        cells[..., wholes + at] = table.take(group if has_more is None else group + _GROUP * has_more)
        has_more = group != 0 if has_more is None else has_more | (group != 0)
    signs = _GROUP * (population < 0)
    for at in reversed(range(wholes)):
        places = left % _GROUP + np.where(left < _GROUP, signs, 2 * _GROUP) if at else left + signs
        cells[..., at] = _wholes().take(places if at == wholes - 1 else np.where(left, places, -1))
        left = left // _GROUP if at else left
    ends = cells[:, -1, -1:].view(np.uint8)
    ends[ends == ord(" ")] = ord("\n")
    return cells.tobytes().translate(None, b"\0").decode().split("\n")[:-1]
