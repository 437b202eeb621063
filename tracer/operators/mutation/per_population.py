"""A round has a fixed number of mutations, the rate times all the children's genes, at different places."""

import math
from collections.abc import Collection, Iterator, Sequence
from functools import cached_property

import numpy as np

from tracer.errors import KeyProblem
from tracer.model.arrays import Words
from tracer.model.events import Mutated, Source, Spared
from tracer.model.generations import Round
from tracer.model.scenario import GivenGeneration
from tracer.notation.figures import counted, listed, origin, short
from tracer.operators.auditing import expect, require
from tracer.operators.given import check_one_of, check_places
from tracer.operators.mutation.scope import MutationDraws, Scope


class PerPopulation(Scope):
    name = "population"
    trace_format = 2
    given_keys = ("mutation_positions",)

    @property
    def own_words(self) -> int:
        """One for each gene, whatever the rate. The genes with the lowest words mutate."""
        return self.genes

    @cached_property
    def count(self) -> int:
        # 0.29 × 100 must be 29, as on paper, and not a hair below it.
        return math.floor(float(f"{self.rate * self.genes:.15g}"))

    @property
    def can_mutate(self) -> bool:
        return self.count > 0

    @property
    def _arithmetic(self) -> str:
        genes = f"{counted(self.children, 'child')} × {counted(self.length, self.encoding.gene)}"
        return f"{self.rate:g} × {genes} is {short(self.rate * self.genes)}"

    @property
    def rate_in_words(self) -> str:
        return f"rate {self.rate:g} of all the children's {self.encoding.gene}s, so {self.count:,} a generation"

    def idle_keys(self, stated: Collection[str]) -> Iterator[KeyProblem]:
        yield from super().idle_keys(stated)
        if self.rate and not self.count:
            least = math.ceil(1e6 / self.genes) / 1e6
            yield KeyProblem(
                "ga.mutation_rate" if "mutation_rate" in stated else "ga.mutation_per",
                f"{self._arithmetic}, which is cut to no mutation. It needs a mutation_rate of {least:g} or more.",
            )

    def struck(self, words: Words, detail_words: Words, first_id: int) -> list[MutationDraws]:
        lowest = words.argpartition(max(self.count - 1, 0), axis=1)[:, : self.count]
        places = np.sort(lowest, axis=1) + self.genes * np.arange(len(words))[:, None]
        return self._rounds(words, detail_words, first_id, places.ravel(), None)

    def check_given(self, given: GivenGeneration, key: str) -> None:
        check_one_of(given, (self.outright_key, *self.given_keys), key)
        super().check_given(given, key)
        key, seen = f"{key}.mutation_positions", set()
        check_places(given.mutation_positions or (), self.genes, key, self.encoding.gene)
        for at, position in enumerate(given.mutation_positions or (), 1):
            if position in seen:
                raise KeyProblem(f"{key}[{at}]", f"{position} is listed twice. Remove one.")
            seen.add(position)

    def names_outright(self, given: GivenGeneration) -> bool:
        return super().names_outright(given) or given.mutation_positions is not None

    def give(self, draws: MutationDraws, given: GivenGeneration, source: Source) -> None:
        by_child = self.outright(given) or {}
        for row, column in (divmod(position - 1, self.length) for position in sorted(given.mutation_positions or ())):
            by_child.setdefault(row + 1, []).append((column + 1, None))
        self._give_outright(draws, by_child, source)

    def positions_left_to_chance(self, given: GivenGeneration) -> bool:
        return given.mutation_positions is None and 0 < self.count < self.genes

    def may_strike(self, given: GivenGeneration) -> bool:
        return self.can_mutate if given.mutation_positions is None else bool(given.mutation_positions)

    def audit(self, event: Mutated | Spared) -> None:
        has_no_draw = isinstance(event, Mutated) and event.draws is None
        require(has_no_draw, "no child or gene has a draw of its own when the population has a number of mutations.")

    def audit_round(self, events: Sequence[Mutated | Spared]) -> None:
        made = sum(len(event.positions) for event in events if isinstance(event, Mutated))
        expect("the number of mutations before this child", made, self.count, f"{self._arithmetic}, which gives")

    def reason(self, event: Mutated | Spared) -> str | None:
        if not isinstance(event, Mutated):
            return None
        gene, through = self.encoding.gene, [(event.child - 1) * self.length + at for at in event.positions]
        return (
            f"Counting through all the children, {gene} {listed(through)} of {self.genes:,} {self.operator.verb}"
            f"{origin(event.source)}. That is {gene} {listed(event.positions)} of child {event.child}."
        )

    def notes(self, breeding: Round | None) -> list[str]:
        note = f"The rate {self._arithmetic}, which gives {counted(self.count, 'mutation')} in all."
        if breeding and breeding.children:
            made = sum(len(event.positions) for _, event in breeding.mutations.values())
            note += f" The scenario or a what-if gives {made} instead." * (made != self.count)
        return [note]
