"""Order crossover (OX). The items that a child lacks are filled in as the mate orders them.

Books differ on where the reading of the mate, and the writing into the child, start.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import ClassVar

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from tracer.model.arrays import Flags, Genes, Places
from tracer.notation.figures import listed
from tracer.notation.table import Working, joined, marked
from tracer.operators.crossover.reordering import Reordering


def _from(first: int, length: int) -> list[int]:
    """Every position, from `first` to the end and on from the start."""
    return [*range(first, length), *range(first)]


def _filled(own: Sequence[str], mate: Sequence[str], kept: range, read_from: int, write_from: int) -> list[str]:
    child, has = list(own), {own[at] for at in kept}
    lacking = (mate[at] for at in _from(read_from, len(mate)) if mate[at] not in has)
    for at, gene in zip((at for at in _from(write_from, len(own)) if at not in kept), lacking, strict=False):
        child[at] = gene
    return child


class Order(Reordering):
    name = "order"
    other_names: ClassVar[tuple[str, ...]] = ("ox", "ox1", "ordered", "davis")
    spoken = r"\box1?\b|\border(ed|.?1)?\b.{0,6}(cross|x.?over)|(cruc?[ez]\w*|croisement) (de |d.|por )?ord|顺序交叉"
    family = "order"
    title = "order crossover"
    variant = "order crossover that reads and writes from the second cut"
    filling = (
        "reads the other parent from the second site, wrapping round. The items that it lacks fill its empty places, "
        "also from the second site"
    )
    wraps: ClassVar[bool] = True

    @cached_property
    def _positions_from(self) -> Places:
        """Row k is every position, from k to the end and on from the start."""
        length = self.encoding.length
        return sliding_window_view(np.arange(2 * length) % length, length)

    def fill(self, own: Genes, mates: Genes, is_kept: Flags, ends: Places) -> Genes:
        is_empty, lacks = ~is_kept.ravel(), np.empty(own.size, np.bool_)
        lacks[own.ravel()] = is_empty
        firsts = np.arange(0, own.size, self.encoding.length)[:, None]
        places = (firsts + self._positions_from[ends[:, 0] * self.wraps]).ravel()
        read, children = mates.take(places), own.copy()
        # On flags with no pattern, `compress` is several times as fast as indexing.
        children.ravel()[places[is_empty.take(places)]] = read.compress(lacks.take(read))
        return children

    def child(self, own: Sequence[str], mate: Sequence[str], start: int, end: int) -> list[str]:
        return _filled(own, mate, range(start, end), end * self.wraps, end * self.wraps)

    def explanation(self, own: Sequence[str], mate: Sequence[str], start: int, end: int, side: int) -> Working:
        positions, has, theirs = _from(end * self.wraps, len(own)), {*own[start:end]}, "ba"[side]
        read = [mate[at] for at in positions]
        struck = (marked(f"({gene}) ", "d") if gene in has else marked(f"{gene} ", theirs) for gene in read)
        lacking = marked(" ".join(gene for gene in read if gene not in has), theirs)
        places = listed(at + 1 for at in positions if not start <= at < end)
        where = "from the second cut" if self.wraps else "from the left"
        return [
            joined(f"  Parent {theirs.upper()} {where}, with what it has in brackets: ", *struck),
            joined("  That leaves ", lacking, f" for places {places}."),
        ]

    def other_fills(
        self, own: Sequence[str], mate: Sequence[str], start: int, end: int
    ) -> Iterator[tuple[str, list[str]]]:
        kept = range(start, end)
        yield "the mate read from the left, but written from the second cut", _filled(own, mate, kept, 0, end)
        yield "the mate read from the second cut, but written from the left", _filled(own, mate, kept, end, 0)


class OrderFromTheLeft(Order):
    name = "order-left"
    other_names = ("linear-order", "lox")
    variant = "order crossover that reads and writes from the left"
    filling = "fills its empty places from the left with the items that it lacks, in the other parent's order"
    wraps = False
