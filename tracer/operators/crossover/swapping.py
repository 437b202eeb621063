"""What the crossovers have in common that swap genes between two parents, position for position."""

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any, cast

import numpy as np

from tracer.model.arrays import Flags, Genes, Places
from tracer.model.events import Crossed, Value
from tracer.model.generations import child_numbers
from tracer.notation.question import ASKED, Question
from tracer.notation.table import Marked, Working, joined
from tracer.operators.crossover.base import Crossover

# Longer chromosomes would not fit 80 columns beside their children.
_SIDE_BY_SIDE_GENES = 14


def mask_of(sites: Sequence[int], length: int) -> str:
    """Swapping starts at the first site and stops at the second."""
    first, second = (*sites, length, length)[:2]
    return "0" * first + "1" * (second - first) + "0" * (length - second)


def child_of(parent: str, mate: str, mask: str) -> str:
    return "".join(theirs if swap == "1" else own for own, theirs, swap in zip(parent, mate, mask, strict=True))


def swapped_positions(parent: str, child: str) -> str:
    """As a mask."""
    return "".join("01"[own != made] for own, made in zip(parent, child, strict=True))


def is_far_from_both(parents: Sequence[str], child: str) -> bool:
    """Whether it has more genes from neither parent than a slip or two would explain."""
    return sum(made not in genes for made, *genes in zip(child, *parents, strict=True)) > 2


def _mistakes_at_sites(own: str, mate: str, sites: Sequence[int]) -> Iterator[tuple[str, str]]:
    length = len(own)
    shifts = [[site + step for site in sites] for step in (-1, 1)]
    if len(sites) == 2:
        shifts += [[sites[0] + a, sites[1] + b] for a, b in ((-1, 0), (1, 0), (0, -1), (0, 1))]
    near = [child_of(own, mate, mask_of(s, length)) for s in shifts if 0 <= s[0] <= s[-1] <= length]
    yield from (("the cut off by one", child) for child in near)
    mirrored = child_of(own, mate, mask_of(sorted(length - site for site in sites), length))
    if mirrored not in near:
        yield "the cut counted from the right", mirrored


class Swapping(Crossover):
    @abstractmethod
    def masks(self, shapes: Any) -> Genes:
        """A row for each pair, with 1 where it swaps."""

    @abstractmethod
    def logged(self, shapes: Any) -> list[Any]: ...

    @abstractmethod
    def hint(self) -> str:
        """Which genes a child takes from the mate."""

    @cached_property
    def _mates(self) -> Places:
        """1, 0, 3, 2 and so on, for the largest pool that these children could need."""
        return np.arange(2 * self.ga.children) ^ 1

    def prepare(self, shapes: Any, crossing: Flags) -> tuple[Genes, list[Any]]:
        logged = self.logged(shapes)
        for pair in (~crossing).nonzero()[0].tolist():
            logged[pair] = None
        return (self.masks(shapes) * crossing[:, None])[:, None].repeat(2, axis=1), logged  # once for each parent

    def cross(self, parents: Genes, prepared: Genes) -> Genes:
        mates = parents.take(self._mates[: len(parents)], axis=0)
        # Bitwise, as np.where is several times slower on bytes. It needs genes that are whole numbers.
        return parents ^ ((parents ^ mates) * prepared.reshape(parents.shape))

    def from_mate(self, event: Crossed) -> str:
        return event.mask or mask_of(event.sites or (), self.encoding.length)

    def audit(self, parents: Sequence[str], event: Crossed) -> tuple[str, str]:
        mask = self.from_mate(event)
        return child_of(parents[0], parents[1], mask), child_of(parents[1], parents[0], mask)

    # A sheet is marked by the draw that it shows, so each of these crossovers takes sites and masks alike.

    def shape_written(self, numbers: Sequence[int]) -> Value | None:
        sites = sorted({site for site in numbers if 0 < site < self.encoding.length})
        is_possible = len(numbers) <= 2 and all(0 <= site <= self.encoding.length for site in numbers)
        return sites if is_possible else None

    def shape_written_as_genes(self, genes: str) -> Value | None:
        return None if genes.strip("01") else genes

    def by_hand(self, own: str, mate: str, shape: Value) -> str:
        if isinstance(shape, str):
            return child_of(own, mate, shape)
        first, second = (*cast(list[int], shape), len(own), len(own))[:2]
        return own[:first] + mate[first:second] + own[second:]

    def in_words(self, own: str, mate: str, shape: Value) -> str:
        gene = self.encoding.gene
        if not isinstance(shape, list):
            return f"{own} with the {gene}s of {mate} where {shape} has a 1"
        if not shape:
            return f"a copy of {own}"
        cut = f"after {gene} {shape[0]}" if len(shape) == 1 else f"from {gene} {shape[0] + 1} to {gene} {shape[1]}"
        return f"{own} with the {gene}s of {mate} {cut}"

    def sibling(self, own: str, mate: str, child: str) -> str:
        genes = zip(own, mate, child, strict=True)
        return "".join(theirs if made == mine else mine for mine, theirs, made in genes)

    def usual_mistakes(self, own: str, mate: str, shape: Value) -> Iterator[tuple[str, str]]:
        if isinstance(shape, str):
            yield "the mask read from the right", child_of(own, mate, shape[::-1])
        elif isinstance(shape, list) and shape:
            yield from _mistakes_at_sites(own, mate, shape)

    def diagram(self, parents: Sequence[str], event: Crossed) -> Working:
        def cut(genes: str, marks: str) -> Marked:
            for site in reversed(event.sites or ()):
                genes, marks = f"{genes[:site]}|{genes[site:]}", f"{marks[:site]}d{marks[site:]}"
            return Marked(genes, marks)

        lines = [
            joined(f"parent {name} ", cut(genes, name.lower() * len(genes)))
            for name, genes in zip("AB", parents, strict=True)
        ]
        numbers = child_numbers(event)
        width = max(len(str(max(numbers))), 2)
        for side, number in enumerate(numbers):
            sources = self.sources(event, side)
            child = joined(f"child {number:<{width}} ", cut(event.children[side], sources))
            if self.encoding.length <= _SIDE_BY_SIDE_GENES:
                lines[side] = joined(lines[side], "  →  ", child, "  from ", cut(sources.upper(), sources))
            else:
                lines.append(child)
        return [*lines]

    def questions(self, parents: Sequence[str], event: Crossed) -> Iterator[Question]:
        heading, shape, mask = self.column.role.capitalize(), self.cell(event), self.from_mate(event)
        for side, number in enumerate(child_numbers(event)):
            children = [ASKED if at == side else child_of(parents[at], parents[1 - at], mask) for at in (0, 1)]
            text = [f"parent A {parents[0]}", f"parent B {parents[1]}", f"{heading.lower():<8} {shape}"]
            yield Question(
                [*text, f"What is child {number}?"],
                f"Copy parent {'AB'[side]}, but take the {self.encoding.gene}s of parent {'BA'[side]} {self.hint()}",
                [["Parent", heading, "Child"], [parents[0], shape, children[0]], [parents[1], "", children[1]]],
            )
