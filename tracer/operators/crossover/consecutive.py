"""Picks 1 and 2 pair, then 3 and 4, and so on. Each pair has one draw against the crossover rate."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from tracer.chance import fractions, passes
from tracer.model.arrays import Genes, Words
from tracer.model.events import Changed, Crossed, Source, Tested
from tracer.model.generations import Round
from tracer.model.scenario import GivenGeneration
from tracer.notation.figures import short
from tracer.notation.table import Column, Marked, Row, Working, blank_row, label_column, marked
from tracer.operators.auditing import expect, require
from tracer.operators.base import parse_fraction
from tracer.operators.crossover.pairing import DRAW, PairDraws, Pairing
from tracer.operators.given import agreeing_draw, check_count, says_none, short_draw, with_entry
from tracer.operators.members import Brood


class Consecutive(Pairing):
    name = "consecutive"
    trace_format = 1

    @cached_property
    def most_pairs(self) -> int:
        """An odd number of children, two to a pair, needs a last pair whose second child is dropped."""
        return -(-self.children // self.per_pair)

    @property
    def pool(self) -> int:
        return 2 * self.most_pairs

    @cached_property
    def own_parents(self) -> slice:
        return slice(0, self.children) if self.per_pair == 2 else slice(0, None, 2)

    def couples(self, passed: Sequence[int]) -> list[tuple[int, int]]:
        return [(pick, pick + 1) for pick in range(1, self.pool, 2)]

    @property
    def title(self) -> str:
        one_child = ", with one child from each" * (self.per_pair == 1)
        return f"{self.crossover.name}, at rate {self.ga.crossover_rate:g} a pair{one_child}"

    @property
    def words(self) -> int:
        return self.most_pairs * (1 + self.crossover.words)

    def draws(self, words: Words, first_id: int) -> list[PairDraws]:
        pairs = self.most_pairs
        drawn = fractions(words[:, :pairs])
        shapes = self.crossover.shapes(words[:, pairs:].reshape(drawn.size, self.crossover.words))
        crossing = drawn.ravel() < self.ga.crossover_rate
        prepared, logged = self.crossover.prepare(shapes, crossing)
        rounds = (slice(at, at + pairs) for at in range(0, len(crossing), pairs))
        return [
            PairDraws(draws, shapes[own], crossing[own], (prepared[own], logged[own]))
            for draws, own in zip(drawn.tolist(), rounds, strict=True)
        ]

    def cross(self, pool: Genes, ids: list[int], draws: PairDraws) -> tuple[Brood, list[Any]]:
        brood, events = self._cross_pairs(pool, ids, draws, draws.draws)
        if len(brood.texts) > self.children:
            brood = Brood(brood.genes[:-1], brood.texts[:-1])
        return brood, events

    def why_pool(self) -> str:
        each = "from parents in pairs" if self.per_pair == 2 else "each from two parents"
        return f"{self._why_children()}, {each}, so it needs"

    def check_given(self, given: GivenGeneration, key: str) -> None:
        why = "one for each pair of parents makes"
        if given.crossover_draws is not None:
            is_one_each = len(given.crossover_draws) == self.children
            cure = ', or for a draw for each member set pairing = "by-draw" under [ga]' * is_one_each
            check_count(given.crossover_draws, self.most_pairs, f"{key}.crossover_draws", why, cure)
        self._check_shapes(given, self.most_pairs, key, "one for each pair of parents, crossed or not, makes")

    def give(self, draws: PairDraws, given: GivenGeneration, source: Source) -> None:
        draws.pair_sources, draws.prepared = dict.fromkeys(range(self.most_pairs), source), None
        entries = getattr(given, self.shape_key) or ()
        for pair, entry in enumerate(entries):
            self._set_shape(draws, pair, entry)
            draws.draws[pair] = None
        for pair, draw in enumerate(given.crossover_draws or ()):
            passed = passes(draw, self.ga.crossover_rate)
            # The draws now decide, except that an entry for no crossover still leaves its pair uncrossed.
            if not (passed and entries and not draws.crossing[pair]):
                draws.draws[pair], draws.crossing[pair] = draw, passed

    def leaves_to_chance(self, given: GivenGeneration) -> bool:
        rate = self.ga.crossover_rate
        if getattr(given, self.shape_key) is not None:
            return False
        if not self.crossover.words:  # only whether a pair is crossed is drawn
            return given.crossover_draws is None and 0 < rate < 1
        return rate > 0 if given.crossover_draws is None else any(passes(each, rate) for each in given.crossover_draws)

    def change(self, draws: PairDraws, change: Changed) -> None:
        super().change(draws, change)
        draws.draws[change.at - 1] = None

    def audit_draw(self, event: Crossed | Tested) -> None:
        assert isinstance(event, Crossed)
        rate = self.ga.crossover_rate
        require(event.draw is not None or bool(event.source), "this pair has no draw, and is not marked as given.")
        if event.draw is not None:
            crossed = event.is_crossed
            expect("crossing", crossed, passes(event.draw, rate), f"draw {event.draw} at rate {rate} makes it")

    def for_worksheet(self, breeding: Round) -> dict[str, Any]:
        pairs = [event for _, event in breeding.crossings]
        given = {self.shape_key: list(map(self.crossover.entry_of, pairs))}
        if any(event.draw is not None for event in pairs):
            rate = self.ga.crossover_rate
            given["crossover_draws"] = [short_draw(e.draw or 0, e.is_crossed, rate) for e in pairs]
        return given

    def retyped(self, breeding: Round, given: GivenGeneration, role: str, row: int, text: str) -> dict[str, Any]:
        pair, rate, crossover = row // self.per_pair, self.ga.crossover_rate, self.crossover
        entries, draws = [crossover.entry_of(event) for _, event in breeding.crossings], given.crossover_draws
        if role != DRAW.role:
            entry = crossover.typed_entry(text)
            if draws:
                draw = agreeing_draw(draws[pair], not says_none(text) and crossover.shape_from(entry) is not None, rate)
                # At a rate of 0 no draw lets a pair cross, so then the shapes alone decide.
                draws = with_entry(draws, pair, draw) if rate else None
            return {self.shape_key: with_entry(entries, pair, entry), "crossover_draws": draws}
        if says_none(text):
            return {"crossover_draws": None}
        draw, are_crossed = parse_fraction(text), [event.is_crossed for _, event in breeding.crossings]
        if passes(draw, rate) and not are_crossed[pair]:
            entries = with_entry(entries, pair, crossover.example_entry)
        draws = draws or [short_draw(0.5, each, rate) for each in are_crossed]
        return {self.shape_key: entries, "crossover_draws": with_entry(draws, pair, draw)}

    def instructions(self) -> list[str]:
        rate = self.ga.crossover_rate
        which = "Every pair" if rate == 1 else f"A pair whose draw is {rate:g} or more is copied. Any other"
        rule = f"{which} {self.crossover.rule}."
        one_child = ["Each pair gives one child: the one that is made from parent 1."] * (self.per_pair == 1)
        return ["Consecutive picks pair.", rule, *one_child]

    def part_of(self, pick: int) -> str:
        return f"parent {2 - pick % 2} of pair {(pick + 1) // 2}"

    # The table has a row for each child, with both parents in it if the pair has no other.

    @property
    def columns(self) -> list[Column]:
        column = self.encoding.column
        if self.per_pair == 2:
            parents = [Column("pair", "Pair", "label", derived=False), column("parent", "Parent")]
        else:
            parents = [column("parent", "Parent 1"), column("parent2", "Parent 2")]
        return [label_column(), *parents, DRAW, self.crossover.column, column("child", "Child")]

    @property
    def rows(self) -> int:
        return self.per_pair * self.most_pairs

    def filled(self, breeding: Round) -> int:
        return self.per_pair * len(breeding.crossings)

    def row_of(self, event: Crossed | Tested) -> int:
        assert isinstance(event, Crossed)
        return self.per_pair * (event.pair - 1)

    def row(self, breeding: Round, at: int) -> Row:
        pair, side = divmod(at, self.per_pair)
        sides = (side,) if self.per_pair == 2 else (0, 1)
        picked = [each for each in sides if 2 * pair + each < len(breeding.picks)]
        if not picked:
            return blank_row(at + 1)
        parent = breeding.picked(2 * pair + side + 1)
        cells: list[str | Marked] = [str(at + 1), *[str(pair + 1)] * (self.per_pair == 2)]
        cells += [marked(breeding.picked(2 * pair + each + 1).bits, "ab"[each]) for each in picked]
        if pair >= len(breeding.crossings):
            return Row(cells, None, parent)
        step, event = breeding.crossings[pair]
        cells += (
            ["", ""] if side else ["given" if event.draw is None else short(event.draw), self.crossover.cell(event)]
        )
        return Row(
            [*cells, self._child_cell(breeding, event, side)], step, parent, lambda: self._working(breeding, event)
        )

    def _working(self, breeding: Round, event: Crossed) -> Working:
        opening = "Pair" if event.draw is None else f"{self._against_the_rate(event.draw)}, so pair"
        return self._crossing_working(breeding, event, f"{opening} {event.pair}")

    def notes(self) -> list[str]:
        return ["The last child is not needed, and is dropped."] * (self.rows > self.children)
