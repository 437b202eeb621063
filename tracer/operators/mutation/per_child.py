"""Each child has one draw against the mutation rate. If it strikes, one of the child's genes is drawn to mutate."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from tracer.chance import fractions, passes
from tracer.errors import KeyProblem
from tracer.model.arrays import Words
from tracer.model.events import Mutated, Source, Spared
from tracer.model.generations import Round
from tracer.model.scenario import GivenGeneration
from tracer.notation.figures import counted, listed, origin, short
from tracer.notation.table import Column
from tracer.operators.auditing import expect, require
from tracer.operators.given import check_count, short_draw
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
    given_keys = ("flips", "mutation_draws")
    columns = (Column("mutation-draw", "Draw", derived=False, width=8),)

    @property
    def title(self) -> str:
        return f"rate {self.rate:g} a child, for one {self.encoding.gene}"

    @property
    def words(self) -> int:
        return 2 * self.children

    def _positions(self, words: Words) -> list[int]:
        return ((fractions(words[self.children :]) * self.length).astype(np.intp) + 1).tolist()  # type: ignore[no-any-return]

    def _events(
        self, first_id: int, draws: Sequence[float], positions: Sequence[int], source: Source | None
    ) -> list[Mutated | Spared]:
        return [
            Mutated(first_id + at, at + 1, [position], [draw], source)
            if passes(draw, self.rate)
            else Spared(first_id + at, at + 1, draw, source)
            for at, (draw, position) in enumerate(zip(draws, positions, strict=True))
        ]

    def draws(self, words: Words, first_id: int) -> list[MutationDraws]:
        rounds = []
        for at, row in enumerate(words):
            first = first_id + at * self.children
            events = self._events(first, fractions(row[: self.children]).tolist(), self._positions(row), None)
            rounds.append(MutationDraws(first, row, events))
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
        if given.flips is None:
            return
        for child, draw in enumerate(_given_draws(given), 1):
            due, found = int(passes(draw, self.rate)), sum(each == child for each, _ in given.flips)
            if found != due:
                raise KeyProblem(
                    f"{key}.flips",
                    f"child {child} drew {draw:g} at mutation_rate {self.rate:g}, so it has "
                    f"{counted(due, 'mutation')}, and this gives it {found}. Correct the flips, the draw or the rate.",
                )

    def names_outright(self, given: GivenGeneration) -> bool:
        return given.flips is not None and given.mutation_draws is None

    def give(self, draws: MutationDraws, given: GivenGeneration, source: Source) -> None:
        if self.names_outright(given):
            self._give_outright(draws, given.flips or (), source)
            return
        positions = self._positions(draws.words)
        for child, position in given.flips or ():
            positions[child - 1] = position
        draws.events, draws.places = self._events(draws.first_id, _given_draws(given), positions, source), None

    def leaves_to_chance(self, given: GivenGeneration) -> bool:
        return given.flips is None and any(passes(draw, self.rate) for draw in _given_draws(given) or [0.0])

    def audit(self, event: Mutated | Spared) -> None:
        draw = _draw_of(event)
        if draw is None:
            require(bool(event.source), "this child has no draw, and is not marked as given.")
            return
        expect("the child", event.type, "mutated" if passes(draw, self.rate) else "spared", f"draw {draw} makes it")
        if isinstance(event, Mutated):
            expect("the number of draws", len(event.draws or ()), 1, "a child has")
            expect("the number of positions", len(event.positions), 1, "one draw gives")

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

    def instructions(self) -> list[str]:
        return [f"A child whose draw is below {self.rate:g} has one {self.encoding.gene} {self.operator.participle}."]
