"""Every gene of every child has a draw against the mutation rate. Only the draws that strike are logged."""

import numpy as np

from tracer.chance import below, fractions, passes
from tracer.errors import KeyProblem
from tracer.model.arrays import Words
from tracer.model.events import Mutated, Source, Spared
from tracer.model.scenario import GivenGeneration
from tracer.notation.figures import short
from tracer.operators.auditing import expect, require
from tracer.operators.given import check_count, check_one_of
from tracer.operators.mutation.scope import MutationDraws, Scope


class PerGene(Scope):
    name = "gene"
    trace_format = 1
    given_keys = ("mutation_draws",)

    @property
    def rate_in_words(self) -> str:
        return f"rate {self.rate:g} a {self.encoding.gene}"

    @property
    def own_words(self) -> int:
        return self.genes

    def struck(self, words: Words, detail_words: Words, first_id: int) -> list[MutationDraws]:
        places = np.flatnonzero(below(words, self.rate))
        return self._rounds(
            words, detail_words, first_id, places, fractions(words[np.divmod(places, self.genes)]).tolist()
        )

    def check_given(self, given: GivenGeneration, key: str) -> None:
        check_one_of(given, (self.outright_key, *self.given_keys), key)
        super().check_given(given, key)
        if given.mutation_draws is None:
            return
        key, gene = f"{key}.mutation_draws", self.encoding.gene
        for at, row in enumerate(given.mutation_draws, 1):
            if not isinstance(row, list):
                raise KeyProblem(
                    f"{key}[{at}]",
                    f"each child needs a list with a draw for each {gene}. For one draw a child, set "
                    'mutation_per = "child" under [ga].',
                )
            check_count(row, self.length, f"{key}[{at}]", f"one draw for each {gene} makes")
        check_count(given.mutation_draws, self.children, key, "one list for each child makes")

    def give(self, draws: MutationDraws, given: GivenGeneration, source: Source) -> None:
        if (outright := self.outright(given)) is not None:
            self._give_outright(draws, outright, source)
            return
        events = []
        for child, row in enumerate(given.mutation_draws or (), 1):
            assert isinstance(row, list)
            if struck := {position: draw for position, draw in enumerate(row, 1) if passes(draw, self.rate)}:
                events.append(self._event(draws, child, [(at, None) for at in struck], list(struck.values()), source))
        draws.events, draws.places = events, None

    def positions_left_to_chance(self, given: GivenGeneration) -> bool:
        return given.mutation_draws is None and 0 < self.rate < 1

    def may_strike(self, given: GivenGeneration) -> bool:
        return passes(float(np.min(given.mutation_draws or 0)), self.rate)

    def audit(self, event: Mutated | Spared) -> None:
        require(isinstance(event, Mutated), "a child has no draw of its own when each gene has one.")
        assert isinstance(event, Mutated)
        if not event.source:  # a given mutation may have no draws
            expect("the number of draws", len(event.draws or ()), len(event.positions), "the positions need")
        for draw in event.draws or ():
            strikes = f"yet its {self.encoding.gene} {self.operator.verb}"
            require(passes(draw, self.rate), f"draw {draw} is not below the mutation rate {self.rate}, {strikes}.")

    def reason(self, event: Mutated | Spared) -> str | None:
        if not isinstance(event, Mutated) or not event.draws:
            return None
        gene = self.encoding.gene
        struck = zip(event.positions, event.draws, strict=False)
        draws = "; ".join(f"{gene} {position} drew {short(draw)}" for position, draw in struck)
        rule = f"gets a draw, and {self.operator.verb} if that is below {self.rate:g}"
        return f"Each {gene} of child {event.child} {rule}: {draws}."
