"""What the crossovers have in common that swap genes between two parents, position for position."""

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from typing import Any, cast

import numpy as np

from tracer.errors import InputError, excerpt
from tracer.model.arrays import Flags, Genes
from tracer.model.events import Crossed, Value
from tracer.operators.base import is_rising
from tracer.operators.crossover.base import Crossover
from tracer.operators.crossover.sites import off_by_one


def mask_of(sites: Sequence[int], length: int) -> str:
    """Swapping starts at the first site and stops at the second."""
    first, second = (*sites, length, length)[:2]
    return "0" * first + "1" * (second - first) + "0" * (length - second)


class Swapping(Crossover):
    suits = ("bit", "integer", "letter", "real")

    @abstractmethod
    def masks(self, shapes: Any) -> Genes:
        """A row for each pair, with 1 where it swaps."""

    @abstractmethod
    def logged(self, shapes: Any) -> list[Any]: ...

    @abstractmethod
    def from_the_mate(self) -> str:
        """Which genes a child takes from the mate."""

    def prepare(self, shapes: Any, crossing: Flags) -> tuple[Genes, list[Any]]:
        masks = (self.masks(shapes) * crossing[:, None])[:, None].repeat(2, axis=1)  # once for each parent
        return masks, self.logged_where(self.logged(shapes), crossing)

    def cross(self, parents: Genes, prepared: Genes) -> Genes:
        mates, masks = self.mates_of(parents), prepared.reshape(parents.shape)
        if parents.dtype.kind == "f":
            return np.where(masks, mates, parents)
        return parents ^ ((parents ^ mates) * masks)  # np.where is several times slower on bytes

    def check_logged(self, event: Crossed) -> None:
        super().check_logged(event)
        length = self.encoding.length
        if event.mask is not None and (len(event.mask) != length or event.mask.strip("01")):
            raise InputError(f"'{excerpt(event.mask)}' is not a string of {length} bits.")
        if event.sites is not None and not (0 < len(event.sites) < 3 and is_rising(event.sites, 1, length - 1)):
            raise InputError(f"sites must be one or two rising numbers from 1 to {length - 1}.")

    def from_mate(self, event: Crossed) -> str:
        """For each gene of a child, 1 if it came from the mate and 0 if from its own parent."""
        return event.mask or mask_of(event.sites or (), self.encoding.length)

    def shape_of(self, event: Crossed) -> Value:
        return event.mask or event.sites or []

    def sources(self, parents: Sequence[str], event: Crossed, side: int) -> str:
        return self.from_mate(event).translate(str.maketrans("01", "ba" if side else "ab"))

    def hint(self, side: int) -> str:
        own, mate = "BA" if side else "AB"
        return f"Copy parent {own}, but take the {self.encoding.gene}s of parent {mate} {self.from_the_mate()}"

    # A sheet is marked by the draw that it shows, so each of these crossovers takes sites and masks alike.

    def shape_written(self, numbers: Sequence[int]) -> Value | None:
        sites = sorted({site for site in numbers if 0 < site < self.encoding.length})
        is_possible = len(numbers) <= 2 and all(0 <= site <= self.encoding.length for site in numbers)
        return sites if is_possible else None

    def shape_written_as_genes(self, genes: str) -> Value | None:
        mask = "".join(self.encoding.split(genes))
        return None if mask.strip("01") or len(mask) != self.encoding.length else mask

    def swapped_positions(self, parent: str, child: str) -> str:
        """As a mask."""
        differing = {*self.encoding.differences(child, parent)}
        return "".join("01"[at in differing] for at in range(self.encoding.length))

    def is_far_from_both(self, parents: Sequence[str], child: str) -> bool:
        """Whether it has more genes from neither parent than a slip or two would explain."""
        first, second = ({*self.encoding.differences(child, parent)} for parent in parents)
        return len(first & second) > 2

    def by_hand(self, own: str, mate: str, shape: Value) -> str:
        mine, theirs = self.encoding.split(own), self.encoding.split(mate)
        if isinstance(shape, str):
            return self.encoding.join(b if swap == "1" else a for a, b, swap in zip(mine, theirs, shape, strict=True))
        first, second = (*cast(list[int], shape), len(mine), len(mine))[:2]
        return self.encoding.join(mine[:first] + theirs[first:second] + mine[second:])

    def in_words(self, own: str, mate: str, shape: Value) -> str:
        gene = self.encoding.gene
        if not isinstance(shape, list):
            return f"{own} with the {gene}s of {mate} where {shape} has a 1"
        if not shape:
            return f"a copy of {own}"
        cut = f"after {gene} {shape[0]}" if len(shape) == 1 else f"from {gene} {shape[0] + 1} to {gene} {shape[1]}"
        return f"{own} with the {gene}s of {mate} {cut}"

    def sibling(self, own: str, mate: str, child: str) -> str:
        return self.by_hand(mate, own, self.swapped_positions(own, child))

    def usual_mistakes(self, own: str, mate: str, shape: Value) -> Iterator[tuple[str, str]]:
        if isinstance(shape, str):
            yield "the mask read from the right", self.by_hand(own, mate, shape[::-1])
        elif isinstance(shape, list) and shape:
            length = self.encoding.length
            near = [self.by_hand(own, mate, sites) for sites in off_by_one(shape, length)]
            yield from (("the cut off by one", child) for child in near)
            mirrored = self.by_hand(own, mate, sorted(length - site for site in shape))
            if mirrored not in near:
                yield "the cut counted from the right", mirrored
