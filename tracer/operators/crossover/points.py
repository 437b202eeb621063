"""One-point and two-point crossover. A site is the number of genes to the left of a cut."""

import math
from collections.abc import Iterable, Sequence
from itertools import combinations, repeat
from typing import Any, ClassVar

import numpy as np

from tracer.chance import fractions
from tracer.errors import KeyProblem
from tracer.model.arrays import Genes, Places, Words
from tracer.model.events import Crossed, Value
from tracer.notation.figures import listed
from tracer.notation.table import Column
from tracer.operators.auditing import expect
from tracer.operators.base import parse_numbers
from tracer.operators.crossover.swapping import Swapping, is_far_from_both, swapped_positions
from tracer.operators.crossover.uniform import Uniform

_NOT_CROSSED = [0]
# With more sites than this there are too many pairs of them to try.
_MOST_SITES_PAIRED = 30


def _sites(entry: int | Sequence[int]) -> list[int]:
    return [entry] if isinstance(entry, int) else list(entry)


class _AtSites(Swapping):
    trace_format = 1
    given_keys = ("sites",)
    cuts: ClassVar[int]
    example: ClassVar[str]  # of a pair's entry under `sites`

    def check(self) -> None:
        if self.encoding.length <= self.cuts:
            needs = f"{self.cuts + 1} {self.encoding.gene}s or more"
            raise KeyProblem("ga.crossover", f'{self.name} needs {needs}. Use "{Uniform.name}".')

    @property
    def words(self) -> int:
        return self.cuts

    def logged(self, shapes: Places) -> list[Any]:
        return shapes.tolist()  # type: ignore[no-any-return]

    def fields(self, logged: list[Any]) -> tuple[Iterable[Any], ...]:
        return repeat(None), logged

    def check_entry(self, entry: int | list[int], key: str) -> None:
        sites, length = _sites(entry), self.encoding.length
        if sites == _NOT_CROSSED:
            return
        if len(sites) != self.cuts:
            raise KeyProblem(key, f"{self.name} crossover needs {self.example}.")
        if not all(1 <= site < length for site in sites):
            raise KeyProblem(
                key,
                f"{listed(sites)} is out of range. A site is the number of {self.encoding.gene}s kept on the left: "
                f"1 to {length - 1}, or 0 for no crossover.",
            )
        if sites != sorted(set(sites)):
            raise KeyProblem(
                key, f"site {sites[0]} is not left of site {sites[1]}. Give two different sites, lower first."
            )

    def shape_from(self, entry: int | list[int]) -> Any:
        return None if _sites(entry) == _NOT_CROSSED else _sites(entry)

    def entry_of(self, event: Crossed) -> list[int]:
        return event.sites or _NOT_CROSSED

    def what_if(self) -> tuple[str, str, str, str]:
        return "sites", "site", listed(range(1, self.cuts + 1)), "the crossover of a pair, or none"

    def parse(self, text: str) -> list[int]:
        sites = parse_numbers(text) or _NOT_CROSSED
        self.check_entry(sites, "site")
        return sites

    def change_in_words(self, pair: int, value: str) -> str:
        return f"pair {pair} is " + ("not crossed" if value == listed(_NOT_CROSSED) else f"cut at {value}")

    def as_typed(self, event: Crossed) -> str:
        return self.cell(event)

    def audit(self, parents: Sequence[str], event: Crossed) -> tuple[str, str]:
        if self.is_crossed(event):
            expect("the number of sites", len(event.sites or ()), self.cuts, f"{self.name} crossover has")
        return super().audit(parents, event)

    @property
    def column(self) -> Column:
        return Column("site", "Site" if self.cuts == 1 else "Sites", "word", derived=False)

    def cell(self, event: Crossed) -> str:
        return listed(event.sites or ()) or "none"

    def action(self, event: Crossed) -> str:
        sites, gene = event.sites or _NOT_CROSSED, self.encoding.gene
        if len(sites) == 1:
            return f"swaps everything after {gene} {sites[0]}"
        return f"swaps {gene}s {sites[0] + 1} to {sites[1]}"

    def freedom(self, parents: Sequence[str]) -> float:
        return math.log2(2 + 2 * math.comb(swapped_positions(*parents).count("1"), self.cuts))

    def entry_for(self, shape: Value) -> Any:
        return (shape or _NOT_CROSSED) if isinstance(shape, list) and len(shape) in (0, self.cuts) else None

    def _sites_that_matter(self, parents: Sequence[str]) -> list[int]:
        """Cuts only matter beside a position where the parents differ."""
        length = self.encoding.length
        return [1, length - 1, *(at for at in range(1, length) if parents[0][at] != parents[1][at])]


class OnePoint(_AtSites):
    name = "one-point"
    other_names = ("single-point",)
    cuts = 1
    example = "one site for each pair, like 2"

    def shapes(self, words: Words) -> Places:
        return 1 + (fractions(words) * (self.encoding.length - 1)).astype(np.intp)

    def masks(self, shapes: Places) -> Genes:
        return (np.arange(self.encoding.length) >= shapes).view(np.uint8)

    @property
    def rule(self) -> str:
        return f"swaps its {self.encoding.gene}s after the site"

    def hint(self) -> str:
        return f"after the cut. A site is the number of {self.encoding.gene}s left of the cut."

    def shapes_that_could_give(self, parents: Sequence[str], child: str) -> list[Value]:
        return (
            [] if is_far_from_both(parents, child) else [[site] for site in sorted({*self._sites_that_matter(parents)})]
        )


class TwoPoint(_AtSites):
    name = "two-point"
    cuts = 2
    example = "two sites for each pair, like [1, 2]"

    def shapes(self, words: Words) -> Places:
        length = self.encoding.length
        sites = 1 + (fractions(words) * [length - 1, length - 2]).astype(np.intp)
        # The second site is drawn from those that are left.
        sites[:, 1] += sites[:, 1] >= sites[:, 0]
        sites.sort(axis=1)
        return sites

    def masks(self, shapes: Places) -> Genes:
        positions = np.arange(self.encoding.length)
        return ((positions >= shapes[:, :1]) & (positions < shapes[:, 1:])).view(np.uint8)

    @property
    def rule(self) -> str:
        return f"swaps its {self.encoding.gene}s between the sites"

    def hint(self) -> str:
        return f"between the cuts. A site is the number of {self.encoding.gene}s left of the cut."

    def shapes_that_could_give(self, parents: Sequence[str], child: str) -> list[Value]:
        if is_far_from_both(parents, child):
            return []
        length, sites = self.encoding.length, self._sites_that_matter(parents)
        if len(sites) > _MOST_SITES_PAIRED:  # so only the ends of what was swapped
            seen = swapped_positions(parents[0], child)
            sites = [1, length - 1, max(seen.find("1"), 1), min(seen.rfind("1") + 1, length - 1) or 1]
        return [*map(list, combinations(sorted({*sites}), 2)), *([site] for site in sites)]
