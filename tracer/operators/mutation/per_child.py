"""Each child has one draw against the mutation rate. If it strikes, one of the child's genes is drawn to mutate."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from tracer.chance import fractions, passes
from tracer.errors import KeyProblem
from tracer.model.arrays import Places, Words
from tracer.model.events import Mutated, Source, Spared
from tracer.model.generations import Round
from tracer.model.scenario import GivenGeneration
from tracer.notation.figures import counted, listed, origin, short
from tracer.notation.table import Column
from tracer.operators.auditing import expect, require
from tracer.operators.base import parse_fraction
from tracer.operators.given import agreeing_draw, check_count, says_none, short_draw, with_entry
from tracer.operators.mutation.scope import MutationDraws, Scope


def _draw_of(event: Mutated | Spared | None) -> float | None:
    if isinstance(event, Mutated):
        return event.draws[0] if event.draws else None
    return event.draw if event else None


def _given_draws(given: GivenGeneration) -> list[float]:
    return [entry[0] if isinstance(entry, list) else entry for entry in given.mutation_draws or ()]


class PerChild(Scope):
    name = "child"
    trace_format = 2
    given_keys = ("mutation_draws",)
    columns = (Column("mutation-draw", "Draw", derived=False, width=8),)

    @property
    def rate_in_words(self) -> str:
        return f"rate {self.rate:g} a child" + f", for one {self.encoding.gene}" * (self.encoding.kind != "permutation")

    @property
    def own_words(self) -> int:
        return 2 * self.children

    def _positions(self, words: Words) -> Places:
        """From 0, for each child."""
        return (fractions(words[..., self.children :]) * self.length).astype(np.intp)

    def struck(self, words: Words, detail_words: Words, first_id: int) -> list[MutationDraws]:
        chances, size = fractions(words[:, : self.children]).ravel(), self.children
        rows = np.flatnonzero(chances < self.rate)
        places = rows * self.length + self._positions(words).take(rows)
        rounds = self._rounds(words, detail_words, first_id, places, chances[rows].tolist())
        for draws, own in zip(rounds, chances.reshape(-1, size).tolist(), strict=True):
            ids = range(draws.first_id, draws.first_id + size)
            events: list[Mutated | Spared] = list(map(Spared, ids, range(1, size + 1), own))
            for event in draws.events:
                events[event.child - 1] = event
            draws.events = events
        return rounds

    def check_given(self, given: GivenGeneration, key: str) -> None:
        super().check_given(given, key)
        if given.mutation_draws is None:
            return
        check_count(given.mutation_draws, self.children, f"{key}.mutation_draws", "one for each child makes")
        for at, entry in enumerate(given.mutation_draws, 1):
            if isinstance(entry, list):
                cure = f', or for a draw for each {self.encoding.gene} set mutation_per = "gene" under [ga]'
                check_count(entry, 1, f"{key}.mutation_draws[{at}]", "the number of draws for a child is", cure)
        if (outright := self.outright(given)) is None:
            return
        for child, draw in enumerate(_given_draws(given), 1):
            due, found = int(passes(draw, self.rate)), len(outright.get(child, ()))
            if found != due:
                raise KeyProblem(
                    f"{key}.{self.outright_key}",
                    f"child {child} drew {draw:g} at mutation_rate {self.rate:g}, so it has "
                    f"{counted(due, 'mutation')}, and this gives it {found}. "
                    f"Correct the {self.outright_key}, the draw or the rate.",
                )

    def names_outright(self, given: GivenGeneration) -> bool:
        return super().names_outright(given) and given.mutation_draws is None

    def give(self, draws: MutationDraws, given: GivenGeneration, source: Source) -> None:
        outright = self.outright(given) or {}
        if self.names_outright(given):
            self._give_outright(draws, outright, source)
            return
        drawn = enumerate(zip(_given_draws(given), self._positions(draws.words).tolist(), strict=True), 1)
        draws.events = [
            self._event(draws, child, outright.get(child, [(at + 1, None)]), [draw], source)
            if passes(draw, self.rate)
            else Spared(draws.first_id + child - 1, child, draw, source)
            for child, (draw, at) in drawn
        ]
        draws.places = None

    def positions_left_to_chance(self, given: GivenGeneration) -> bool:
        return self.may_strike(given)

    def may_strike(self, given: GivenGeneration) -> bool:
        return any(passes(draw, self.rate) for draw in _given_draws(given) or [0.0])

    def audit(self, event: Mutated | Spared) -> None:
        draw = _draw_of(event)
        if draw is None:
            require(bool(event.source), "this child has no draw, and is not marked as given.")
            return
        expect("the child", event.type, "mutated" if passes(draw, self.rate) else "spared", f"draw {draw} makes it")
        if isinstance(event, Mutated):  # the fold has seen that it has as many positions as draws
            expect("the number of draws", len(event.draws or ()), 1, "a child has")

    def audit_round(self, events: Sequence[Mutated | Spared]) -> None:
        expect("the number of mutation draws", len(events), self.children, "one for each child makes")

    def cells(self, event: Mutated | Spared | None) -> list[str]:
        draw = _draw_of(event)
        return ["given" if draw is None else short(draw)]

    def reason(self, event: Mutated | Spared) -> str | None:
        draw = _draw_of(event)
        if draw is None:
            return None
        against = f"Draw {short(draw)} {'<' if draw < self.rate else '≥'} {self.rate:g}, the mutation rate"
        if isinstance(event, Spared):
            return f"{against}{origin(event.source)}, so child {event.child} stays as it is."
        gene = self.encoding.gene
        if self.operator.has_details:
            return f"{against}{origin(event.source)}, so child {event.child} mutates."
        return (
            f"{against}{origin(event.source)}, so one {gene} of child {event.child} is drawn: "
            f"{gene} {listed(event.positions)} {self.operator.verb}."
        )

    def for_worksheet(self, breeding: Round) -> dict[str, Any]:
        given = super().for_worksheet(breeding)
        events = [event for _, event in breeding.mutated_or_spared.values()]
        draws = [draw for draw in map(_draw_of, events) if draw is not None]
        if len(draws) == self.children:
            struck = (isinstance(event, Mutated) for event in events)
            given["mutation_draws"] = [short_draw(*each, self.rate) for each in zip(draws, struck, strict=True)]
        return given

    def retyped(self, breeding: Round, given: GivenGeneration, role: str, row: int, text: str) -> dict[str, Any]:
        draws, has_mutated = _given_draws(given), row + 1 in breeding.mutations
        if role != self.columns[0].role:
            changes = super().retyped(breeding, given, role, row, text)
            count = sum(entry[0] == row + 1 for entry in changes[self.outright_key])
            if not draws:
                return changes
            draw = agreeing_draw(draws[row], bool(count), self.rate)
            # Where no draw could give this child its mutations, they are all given outright.
            return changes | {
                "mutation_draws": with_entry(draws, row, draw) if passes(draw, self.rate) == count else None
            }
        if says_none(text):
            return {"mutation_draws": None}
        draw, children = parse_fraction(text), range(1, self.children + 1)
        draws = draws or [short_draw(0.5, child in breeding.mutations, self.rate) for child in children]
        changes = {"mutation_draws": with_entry(draws, row, draw)}
        if passes(draw, self.rate) == has_mutated:
            return changes
        return changes | self._with_mutations(given, row + 1, [] if has_mutated else [(1, None)])

    def instructions(self) -> list[str]:
        fate = (
            "mutates once" if self.operator.has_details else f"has one {self.encoding.gene} {self.operator.participle}"
        )
        return [f"A child whose draw is below {self.rate:g} {fate}.", *super().instructions()]
