"""What the crossovers have in common whose draws are sites. A site is the number of genes to the left of a cut."""

from collections.abc import Iterable, Sequence
from itertools import repeat
from typing import Any, ClassVar

import numpy as np

from tracer.errors import KeyProblem
from tracer.model.arrays import Floats, Places
from tracer.model.events import Crossed
from tracer.notation.figures import listed
from tracer.notation.table import Column
from tracer.operators.auditing import expect
from tracer.operators.base import parse_numbers
from tracer.operators.crossover.base import Crossover, WhatIf

NOT_CROSSED = [0]


def _sites(entry: int | Sequence[int]) -> list[int]:
    return [entry] if isinstance(entry, int) else list(entry)


def two_different(draws: Floats, count: int) -> Places:
    """From 0, lower first, for each row of two fractions. The second is drawn from those that are left."""
    chosen = (draws * [count, count - 1]).astype(np.intp)
    chosen[:, 1] += chosen[:, 1] >= chosen[:, 0]
    chosen.sort(axis=1)
    return chosen


def off_by_one(sites: Sequence[int], length: int) -> list[list[int]]:
    shifts = [[site + step for site in sites] for step in (-1, 1)]
    if len(sites) == 2:
        shifts += [[sites[0] + a, sites[1] + b] for a, b in ((-1, 0), (1, 0), (0, -1), (0, 1))]
    return [each for each in shifts if 0 <= each[0] <= each[-1] <= length]


class AtSites(Crossover):
    given_keys = ("sites",)
    cuts: ClassVar[int]
    example: ClassVar[str]  # of a pair's entry under `sites`
    may_cut_at_the_ends: ClassVar[bool] = False

    @property
    def words(self) -> int:
        return self.cuts

    @property
    def possible(self) -> range:
        return range(not self.may_cut_at_the_ends, self.encoding.length + self.may_cut_at_the_ends)

    def fields(self, logged: list[Any]) -> tuple[Iterable[Any], ...]:
        return repeat(None), logged

    def check_entry(self, entry: int | list[int], key: str) -> None:
        sites, possible = _sites(entry), self.possible
        if sites == NOT_CROSSED:
            return
        if len(sites) != self.cuts:
            raise KeyProblem(key, f"{self.name} crossover needs {self.example}.")
        if not all(site in possible for site in sites):
            raise KeyProblem(
                key,
                f"{listed(sites)} is out of range. A site is the number of {self.encoding.gene}s kept on the left: "
                f"{possible[0]:d} to {possible[-1]}, or 0 for no crossover.",
            )
        if sites != sorted(set(sites)):
            raise KeyProblem(
                key, f"site {sites[0]} is not left of site {sites[1]}. Give two different sites, lower first."
            )

    def shape_from(self, entry: int | list[int]) -> Any:
        return None if _sites(entry) == NOT_CROSSED else _sites(entry)

    def entry_of(self, event: Crossed) -> list[int]:
        return event.sites or NOT_CROSSED

    def what_if(self) -> WhatIf:
        return WhatIf("sites", "site", listed(range(1, self.cuts + 1)), "the crossover of a pair, or none")

    def parse(self, text: str) -> list[int]:
        sites = parse_numbers(text) or NOT_CROSSED
        self.check_entry(sites, "site")
        return sites

    def change_in_words(self, pair: int, value: str) -> str:
        return f"pair {pair} is " + ("not crossed" if value == listed(NOT_CROSSED) else f"cut at {value}")

    def audit(self, parents: Sequence[str], event: Crossed) -> tuple[str, str]:
        if event.is_crossed:
            expect("the number of sites", len(event.sites or ()), self.cuts, f"{self.name} crossover has")
        return super().audit(parents, event)

    @property
    def column(self) -> Column:
        return Column("site", "Site" if self.cuts == 1 else "Sites", "word", derived=False)

    def cell(self, event: Crossed) -> str:
        return listed(event.sites or ()) or "none"
