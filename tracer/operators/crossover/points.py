"""One-point and two-point crossover."""

import math
from collections.abc import Sequence
from itertools import combinations
from typing import Any

import numpy as np

from tracer.chance import fractions
from tracer.errors import KeyProblem
from tracer.model.arrays import Genes, Places, Words
from tracer.model.events import Crossed, Value
from tracer.operators.crossover.sites import NOT_CROSSED, AtSites, two_different
from tracer.operators.crossover.swapping import Swapping
from tracer.operators.crossover.uniform import Uniform

# With more sites than this there are too many pairs of them to try.
_MOST_SITES_PAIRED = 30


class _Points(AtSites, Swapping):
    trace_format = 1
    fields_used = ("sites",)

    def check(self) -> None:
        if self.encoding.length <= self.cuts:
            needs = f"{self.cuts + 1} {self.encoding.gene}s or more"
            raise KeyProblem("ga.crossover", f'{self.name} needs {needs}. Use "{Uniform.name}".')

    def logged(self, shapes: Places) -> list[Any]:
        return shapes.tolist()  # type: ignore[no-any-return]

    def action(self, event: Crossed) -> str:
        sites, gene = event.sites or NOT_CROSSED, self.encoding.gene
        if len(sites) == 1:
            return f"swaps everything after {gene} {sites[0]}"
        return f"swaps {gene}s {sites[0] + 1} to {sites[1]}"

    def freedom(self, parents: Sequence[str]) -> float:
        return math.log2(2 + 2 * math.comb(self.swapped_positions(*parents).count("1"), self.cuts))

    def entry_for(self, shape: Value) -> Any:
        return (shape or NOT_CROSSED) if isinstance(shape, list) and len(shape) in (0, self.cuts) else None

    def _sites_that_matter(self, parents: Sequence[str]) -> list[int]:
        """Cuts only matter beside a position where the parents differ."""
        length = self.encoding.length
        return [1, length - 1, *filter(None, self.encoding.differences(*parents))]


class OnePoint(_Points):
    name = "one-point"
    other_names = ("single-point",)
    spoken = r"\b(one|single|1).point|\bun (solo )?p(oint|unto)|ein.?punkt|satu titik|one.cut|单点"
    cuts = 1
    example = "one site for each pair, like 2"

    def shapes(self, words: Words) -> Places:
        return 1 + (fractions(words) * (self.encoding.length - 1)).astype(np.intp)

    def masks(self, shapes: Places) -> Genes:
        return (np.arange(self.encoding.length) >= shapes).view(np.uint8)

    @property
    def rule(self) -> str:
        return f"swaps its {self.encoding.gene}s after the site"

    def from_the_mate(self) -> str:
        return f"after the cut. A site is the number of {self.encoding.gene}s left of the cut."

    def shapes_that_could_give(self, parents: Sequence[str], child: str) -> list[Value]:
        return (
            []
            if self.is_far_from_both(parents, child)
            else [[site] for site in sorted({*self._sites_that_matter(parents)})]
        )


class TwoPoint(_Points):
    name = "two-point"
    spoken = r"\b(two|2).point|(dos|deux) p(oint|unto)|zwei.?punkt|dua titik|两点"
    cuts = 2
    example = "two sites for each pair, like [1, 2]"

    def shapes(self, words: Words) -> Places:
        return 1 + two_different(fractions(words), self.encoding.length - 1)

    def masks(self, shapes: Places) -> Genes:
        positions = np.arange(self.encoding.length)
        return ((positions >= shapes[:, :1]) & (positions < shapes[:, 1:])).view(np.uint8)

    @property
    def rule(self) -> str:
        return f"swaps its {self.encoding.gene}s between the sites"

    def from_the_mate(self) -> str:
        return f"between the cuts. A site is the number of {self.encoding.gene}s left of the cut."

    def shapes_that_could_give(self, parents: Sequence[str], child: str) -> list[Value]:
        if self.is_far_from_both(parents, child):
            return []
        length, sites = self.encoding.length, self._sites_that_matter(parents)
        if len(sites) > _MOST_SITES_PAIRED:  # so only the ends of what was swapped
            seen = self.swapped_positions(parents[0], child)
            sites = [1, length - 1, max(seen.find("1"), 1), min(seen.rfind("1") + 1, length - 1) or 1]
        return [*map(list, combinations(sorted({*sites}), 2)), *([site] for site in sites)]
