"""The draws for one round of breeding: from the seed, with given draws and what-ifs laid over them."""

from collections.abc import Iterator, Sequence

import numpy as np

from tracer import chance
from tracer.genes.bits.arrays import from_words, to_matrix, words_for
from tracer.model.arrays import Floats, Words
from tracer.model.events import Changed, Source
from tracer.model.scenario import GivenGeneration, Settings
from tracer.operators.variation import passes

_BLOCK_WORDS = 8_192


class Layout:
    """How a round's raw words are shared out.

    Every round takes the same number, used or not. So a given draw changes no other draw, and a run can be taken up
    at any generation.
    """

    def __init__(self, ga: Settings, length: int) -> None:
        self.ga = ga
        self.length = length
        self.pairs = ga.pairs
        self.children = ga.children
        self.cuts = ga.cuts
        self.per_pick = ga.tournament_size if ga.selection == "tournament" else 1
        self.selection_end = 2 * self.pairs * self.per_pick
        self.crossover_end = self.selection_end + self.pairs
        self.shape_end = self.crossover_end + self.pairs * (self.cuts or words_for(length))
        self.words = self.shape_end + self.children * length


def rounds(layout: Layout, seed: int, first: int) -> Iterator["Draws"]:
    """The draws of each round from `first` on, counted from 0. Small rounds are drawn many at a time."""
    stream = chance.open_stream(seed, chance.Stream.BREEDING)
    stream.advance(first * layout.words)
    count = max(_BLOCK_WORDS // layout.words, 1)
    while True:
        words = stream.random_raw(count * layout.words).reshape(count, layout.words)
        fractions = chance.fractions(words[:, : layout.shape_end])
        mutation_words = words[:, layout.shape_end :]
        flips = chance.below(mutation_words, layout.ga.mutation_rate).reshape(count, layout.children, layout.length)
        if layout.cuts:
            shapes: np.ndarray = _sites(fractions[:, layout.crossover_end :].reshape(-1, layout.cuts), layout.length)
        else:
            shapes = from_words(words[:, layout.crossover_end : layout.shape_end].ravel(), layout.length)
        for each in zip(fractions, shapes.reshape(count, layout.pairs, -1), flips, mutation_words, strict=True):
            yield Draws(layout, *each)


def _sites(fractions: Floats, length: int) -> np.ndarray:
    sites = 1 + (fractions * [length - 1, length - 2][: fractions.shape[1]]).astype(np.intp)
    if sites.shape[1] == 2:
        # The second site is drawn from those that are left.
        sites[:, 1] += sites[:, 1] >= sites[:, 0]
        sites.sort(axis=1)
    return sites


class Draws:
    """Indices count from 0. The dictionaries hold only the entries that did not come from the seed."""

    def __init__(self, layout: Layout, fractions: Floats, shapes: np.ndarray, flips: np.ndarray, words: Words) -> None:
        self.layout = layout
        self.spins = fractions[: layout.selection_end]
        if layout.ga.selection == "tournament":
            self.contestants = (self.spins * layout.ga.population).astype(np.intp).reshape(-1, layout.per_pick)
        self.crossover_draws = fractions[layout.selection_end : layout.crossover_end]
        self.shapes = shapes  # for each pair, its sites or its mask
        self.flips = flips
        self._mutation_words = words
        self._mutation_draws: list[list[float]] | None = None
        self.picks: dict[int, int] = {}
        self.crossing: dict[int, bool] = {}  # decided without a draw
        self.fixed_flips: set[int] = set()
        self.pick_sources: dict[int, Source] = {}
        self.pair_sources: dict[int, Source] = {}
        self.child_sources: dict[int, Source] = {}

    def mutation_draws(self, flat_positions: np.ndarray) -> list[float]:
        if self._mutation_draws is not None:
            return np.ravel(self._mutation_draws)[flat_positions].tolist()  # type: ignore[no-any-return]
        return chance.fractions(self._mutation_words[flat_positions]).tolist()  # type: ignore[no-any-return]

    def give(self, given: GivenGeneration) -> None:
        layout = self.layout

        def sources(count: int, *keys: str) -> dict[int, Source]:
            if all(getattr(given, key) is None for key in keys):
                return {}
            return dict.fromkeys(range(count), "filled" if set(keys) & set(given.filled) else "given")

        self.pick_sources = sources(2 * layout.pairs, "picks", "spins", "contestants")
        self.pair_sources = sources(layout.pairs, "crossover_draws", "sites", "masks")
        self.child_sources = sources(layout.children, "flips", "mutation_draws")
        self.picks = {at: place - 1 for at, place in enumerate(given.picks or ())}
        if given.spins is not None:
            self.spins = np.array(given.spins)
        if given.contestants is not None:
            self.contestants = np.array(given.contestants) - 1
        shapes: Sequence[str | int | list[int]] = given.masks or given.sites or ()
        for pair, shape in enumerate(shapes):
            self._set_shape(pair, [shape] if isinstance(shape, int) else shape)
        if given.crossover_draws is not None:
            self.crossover_draws = np.array(given.crossover_draws)
            # The draws now decide, except that a site of 0 still leaves its pair uncrossed.
            drawn = passes(self.crossover_draws, layout.ga.crossover_rate)
            self.crossing = {pair: False for pair, crossed in self.crossing.items() if drawn[pair] and not crossed}
        if given.mutation_draws is not None:
            self._mutation_draws = given.mutation_draws
            self.flips = passes(np.array(given.mutation_draws), layout.ga.mutation_rate)
        if given.flips is not None:
            self.flips[:] = False
            self.fixed_flips = set(range(layout.children))
            for child, bit in given.flips:
                self.flips[child - 1, bit - 1] = True

    def change(self, change: Changed) -> None:
        at, value = change.at - 1, change.value
        if change.what == "spin" and isinstance(value, float):
            self.spins[at] = value
            self.picks.pop(at, None)
            self.pick_sources[at] = "changed"
        elif change.what == "pick" and isinstance(value, list):
            self.picks[at] = value[0] - 1
            self.pick_sources[at] = "changed"
        elif change.what in ("mask", "sites") and not isinstance(value, float):
            self._set_shape(at, value)
            self.pair_sources[at] = "changed"
        elif change.what == "flips" and isinstance(value, list):
            self.flips[at] = False
            self.flips[at, [bit - 1 for bit in value]] = True
            self.fixed_flips.add(at)
            self.child_sources[at] = "changed"

    def _set_shape(self, pair: int, shape: str | list[int]) -> None:
        self.crossing[pair] = shape != [0]
        if isinstance(shape, str):
            self.shapes[pair] = to_matrix([shape], self.layout.length)[0]
        elif shape != [0]:
            self.shapes[pair] = shape
