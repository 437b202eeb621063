"""Each member of the pool has its own crossover draw, and those that pass pair in order.

With one child a pair they stand in a ring, and each is crossed with the next. Children take their parents' places in
the pool, and the others pass on uncrossed.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from msgspec.structs import replace

from tracer.chance import fractions, passes
from tracer.errors import InputError, KeyProblem
from tracer.model.arrays import Genes, Words
from tracer.model.events import Changed, Crossed, Event, Source, Tested
from tracer.model.generations import Round, child_numbers
from tracer.model.scenario import GivenGeneration
from tracer.notation.figures import listed, origin, short
from tracer.notation.table import Column, Marked, Row, Working, blank_row, label_column, marked
from tracer.operators.auditing import BY_THE_WHAT_IF, expect
from tracer.operators.base import Knob, parse_fraction
from tracer.operators.crossover.pairing import DRAW, PairDraws, Pairing
from tracer.operators.given import check_count, short_draw, with_entry
from tracer.operators.members import Brood

_MOST_PICKS_NAMED = 12


class ByDraw(Pairing):
    name = "by-draw"
    trace_format = 2

    def check(self) -> None:
        if self.children < 2:
            raise KeyProblem(
                "ga.pairing",
                f'"{self.name}" has a pool of one member for each child, and {self._why_children()}, so no pair could '
                "form. Breed 2 children or more, or remove this key.",
            )

    @property
    def pool(self) -> int:
        return self.children

    @property
    def tests(self) -> int:
        return self.children

    @property
    def most_pairs(self) -> int:
        return self.children // self.per_pair

    @property
    def own_parents(self) -> slice:
        return slice(None)

    def couples(self, passed: Sequence[int]) -> list[tuple[int, int]]:
        if self.per_pair == 2:
            return list(zip(passed[::2], passed[1::2], strict=False))
        return list(zip(passed, [*passed[1:], *passed[:1]], strict=True)) if len(passed) > 1 else []

    def _passed(self, draws: Sequence[float]) -> list[int]:
        return [pick for pick, draw in enumerate(draws, 1) if passes(draw, self.ga.crossover_rate)]

    @property
    def title(self) -> str:
        pairs = "in a ring, with one child a pair" if self.per_pair == 1 else "in order"
        return f"{self.crossover.name}, at rate {self.ga.crossover_rate:g} a member; those that pass pair {pairs}"

    @property
    def words(self) -> int:
        return self.pool + self.most_pairs * self.crossover.words

    def draws(self, words: Words, first_id: int) -> list[PairDraws]:
        shapes = self.crossover.shapes(
            words[:, self.pool :].reshape(len(words) * self.most_pairs, self.crossover.words)
        )
        return [
            PairDraws(draws, own, np.ones(self.most_pairs, np.bool_), None)
            for draws, own in zip(fractions(words[:, : self.pool]).tolist(), np.split(shapes, len(words)), strict=True)
        ]

    def cross(self, pool: Genes, ids: list[int], draws: PairDraws) -> tuple[Brood, list[Event]]:
        rate = self.ga.crossover_rate
        events: list[Event] = [
            Tested(ids[at], at + 1, draw, passes(draw, rate), draws.draw_sources.get(at))
            for at, draw in enumerate(draws.draws)
        ]
        if couples := self.couples(self._passed(draws.draws)):
            places = np.array(couples) - 1
            parents = places.ravel()
            brood, crossings = self._cross_pairs(pool[parents], [ids[at] for at in parents.tolist()], draws, None)
            pool[places[:, : self.per_pair].ravel()] = brood.genes
            events += [replace(event, picks=picks) for event, picks in zip(crossings, couples, strict=True)]
        return Brood(pool, self.encoding.to_strings(pool)), events

    def why_pool(self) -> str:
        return f"{self._why_children()}, each from one member of the pool, so it needs"

    def check_given(self, given: GivenGeneration, key: str) -> None:
        rate, draws = self.ga.crossover_rate, given.crossover_draws
        if draws is not None:
            check_count(draws, self.pool, f"{key}.crossover_draws", "one for each member of the pool makes")
        if getattr(given, self.shape_key) is None:
            return
        if draws is None and 0 < rate < 1:
            raise KeyProblem(
                f"{key}.{self.shape_key}",
                "the crossover draws decide how many pairs there are. Give crossover_draws too, one for each member.",
            )
        passed = self._passed(draws or [0.0] * self.pool)
        who = f"picks {_named(passed)} pass" if len(passed) > 1 else "fewer than two picks pass"
        why = f"{who} at crossover_rate {rate:g}, and one for each of their pairs makes"
        self._check_shapes(given, len(self.couples(passed)), key, why)

    def give(self, draws: PairDraws, given: GivenGeneration, source: Source) -> None:
        if given.crossover_draws is not None:
            draws.draws, draws.draw_sources = list(given.crossover_draws), dict.fromkeys(range(self.pool), source)
        for pair, entry in enumerate(getattr(given, self.shape_key) or ()):
            self._set_shape(draws, pair, entry)
            draws.pair_sources[pair] = source

    def leaves_to_chance(self, given: GivenGeneration) -> bool:
        if not self.crossover.words:  # only who is crossed is drawn
            return given.crossover_draws is None and 0 < self.ga.crossover_rate < 1
        could_pass = self._passed(given.crossover_draws or [0.0] * self.pool)
        return getattr(given, self.shape_key) is None and bool(self.couples(could_pass))

    def knobs(self) -> list[Knob]:
        meaning, sentence = "the crossover draw of a pick", "the crossover draw of pick {} is {}".format
        draw = Knob(
            "draw", "draw", "crossover", Tested, self.pool, "0.1", meaning, parse_fraction, sentence, _step_of_test
        )
        return [draw, *super().knobs()]

    def change(self, draws: PairDraws, change: Changed) -> None:
        if change.what != "draw":
            super().change(draws, change)
            return
        draws.draws[change.at - 1], draws.draw_sources[change.at - 1] = change.value, "changed"

    def audit_change(self, change: Changed, event: Event) -> None:
        if isinstance(event, Tested):
            expect("the draw", event.draw, change.value, BY_THE_WHAT_IF)
        else:
            super().audit_change(change, event)

    def suggestion(self, event: Event) -> str | None:
        return f"draw {event.pick} = {short(event.draw)}" if isinstance(event, Tested) else super().suggestion(event)

    def audit_draw(self, event: Crossed | Tested) -> None:
        rate = self.ga.crossover_rate
        if isinstance(event, Tested):
            expect("passing", event.passed, passes(event.draw, rate), f"draw {event.draw} at rate {rate} makes it")
            return
        expect("the pair's own draw", event.draw, None, "its parents had the draws, so it should be")
        if not event.source:
            expect("crossing", event.is_crossed, True, "both parents passed, which makes it")

    def for_worksheet(self, breeding: Round) -> dict[str, Any]:
        rate = self.ga.crossover_rate
        return {
            "crossover_draws": [short_draw(event.draw, event.passed, rate) for _, event in breeding.tests],
            self.shape_key: [self.crossover.entry_of(event) for _, event in breeding.crossings],
        }

    def retyped(self, breeding: Round, given: GivenGeneration, role: str, row: int, text: str) -> dict[str, Any]:
        entries = getattr(given, self.shape_key)
        if role == DRAW.role:
            draws = with_entry(given.crossover_draws or [], row, parse_fraction(text))
            pairs = len(self.couples(self._passed(draws)))
            return {
                "crossover_draws": draws,
                self.shape_key: [*entries, *[self.crossover.example_entry] * pairs][:pairs],
            }
        if row + 1 not in breeding.crossing_of:
            raise InputError(f"This row has no mate. Two rows or more need a draw below {self.ga.crossover_rate:g}.")
        pair = breeding.crossing_of[row + 1][0].event.pair
        return {self.shape_key: with_entry(entries, pair - 1, self.crossover.typed_entry(text))}

    def instructions(self) -> list[str]:
        if self.per_pair == 2:
            mates = "Those that pass pair in order, and one that is left over has no mate."
        else:
            mates = "The mate of each that passes is the next that passes, and the last one's is the first."
        return [
            "The picks make the pool.",
            f"A member of the pool passes if its draw is below {self.ga.crossover_rate:g}. {mates}",
            f"A pair {self.crossover.rule}. Each child takes its own parent's row. A member with no mate is copied.",
        ]

    def part_of(self, pick: int) -> str:
        return f"number {pick} in the pool"

    # The table has a row for each member of the pool.

    @property
    def columns(self) -> list[Column]:
        parent, child = self.encoding.column("parent", "Parent"), self.encoding.column("child", "Child")
        return [label_column(), parent, DRAW, Column("mate", "Mate", "word"), self.crossover.column, child]

    @property
    def rows(self) -> int:
        return self.pool

    def filled(self, breeding: Round) -> int:
        return len(breeding.tests)

    def row_of(self, event: Crossed | Tested) -> int:
        return (event.pick if isinstance(event, Tested) else child_numbers(event)[0]) - 1

    def row(self, breeding: Round, at: int) -> Row:
        if at >= len(breeding.picks):
            return blank_row(at + 1)
        parent = breeding.picked(at + 1)
        if at >= len(breeding.tests):
            return Row([str(at + 1), parent.bits], None, parent)
        step, test = breeding.tests[at]
        tested = f"{self._against_the_rate(test.draw)}{origin(test.source)}, so pick {test.pick}"
        if at + 1 in breeding.crossing_of:
            (step, event), side = breeding.crossing_of[at + 1]
            assert event.picks
            cells: list[str | Marked] = [str(at + 1), marked(parent.bits, "ab"[side]), short(test.draw)]
            cells += [str(event.picks[1 - side]), "" if side else self.crossover.cell(event)]
            opening = f"Pair {event.pair}, of picks {event.picks[0]} and {event.picks[1]},"

            def working() -> Working:
                return [f"{tested} passes.", *self._crossing_working(breeding, event, opening)]

            return Row([*cells, self._child_cell(breeding, event, side)], step, parent, working)
        cells = [str(at + 1), parent.bits, short(test.draw)]
        if not test.passed:
            words = f"{tested} is not crossed, and goes on as child {test.pick}."
        elif self._is_left_over(breeding, test.pick):
            words = f"{tested} passes. But no other is left to be its mate, so it goes on as child {test.pick}."
        else:
            return Row(cells, step, parent, lambda: [f"{tested} passes, and waits for a mate."])
        return Row([*cells, "none", "none", parent.bits], step, parent, lambda: [words])

    def step_that_made(self, breeding: Round, child: int) -> int | None:
        if child > len(breeding.tests) or child in breeding.crossing_of:
            return super().step_that_made(breeding, child)
        step, test = breeding.tests[child - 1]
        return step if not test.passed or self._is_left_over(breeding, child) else None

    def _is_left_over(self, breeding: Round, pick: int) -> bool:
        if len(breeding.tests) < self.pool:
            return False
        couples = self.couples([test.pick for _, test in breeding.tests if test.passed])
        return not any(pick in couple for couple in couples)


def _named(picks: Sequence[int]) -> str:
    return listed(picks[:_MOST_PICKS_NAMED]) + ", …" * (len(picks) > _MOST_PICKS_NAMED)


def _step_of_test(breeding: Round, pick: int) -> int:
    return breeding.tests[pick - 1].step
