"""What the crossovers have in common that swap genes between two parents, position for position."""

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from tracer.model.arrays import Flags, Genes, Places
from tracer.model.events import Crossed
from tracer.model.generations import child_numbers
from tracer.notation.question import ASKED, Question
from tracer.notation.rules import Rule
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


def opposite(mask: str) -> str:
    """The other convention, which only exchanges the two children."""
    return mask.translate(str.maketrans("01", "10"))


CHILD = Rule("child", child_of, lambda own, mate, mask: f"{own} with the bits of {mate} where {mask} has a 1", str)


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
