"""What the crossovers of real genes have in common: each gene of a child lies on the line through its parents' genes.

It is own + weight × (mate − own), rounded and held within its bounds. A pair's *mix* is the draws that give the
weights: one for the pair, or one for each gene.
"""

import re
from abc import abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from itertools import repeat
from typing import Any, ClassVar, cast

import numpy as np

from tracer.chance import short_fractions
from tracer.errors import InputError, KeyProblem
from tracer.genes.reals import Reals
from tracer.model.arrays import Flags, Floats, Genes, Words
from tracer.model.events import Crossed, Value
from tracer.model.generations import child_numbers
from tracer.notation.figures import in_full, term
from tracer.notation.table import Column, Marked, Working, joined, marked
from tracer.operators.crossover.base import Crossover, WhatIf
from tracer.operators.crossover.diagram import Diagram

_MOST_GENES_WORKED = 50
_LARGEST_ALPHA = 100
_HALVINGS = 45  # which narrow the widest range of a draw to less than 1e-11


class Blending(Crossover):
    trace_format = 3
    suits = ("real",)
    fields_used = ("mix",)
    encoding: Reals
    title: ClassVar[str]
    symbol: ClassVar[str]  # of a draw
    word: ClassVar[str]  # for it, in a what-if
    allowed: ClassVar[tuple[float, float]] = (-_LARGEST_ALPHA, _LARGEST_ALPHA)  # for a draw that is given

    @abstractmethod
    def weights(self, mix: Any, own: Any, mate: Any) -> Any:
        """The mate's part in a gene. It takes numbers or arrays."""

    @abstractmethod
    def arithmetic(self, draw: float, own: Marked, mate: Marked, side: int) -> Marked:
        """One gene of a child, as books work it."""

    @property
    @abstractmethod
    def formula(self) -> str:
        """For a worksheet and a hint."""

    def preparation(self, draw: float, first: float, second: float) -> str | None:
        """What must be worked out for a gene before either child's."""
        return None

    def from_fractions(self, drawn: Floats) -> Floats:
        return drawn

    @property
    def words(self) -> int:
        return self.encoding.length

    def shapes(self, words: Words) -> Floats:
        return self.from_fractions(short_fractions(words))

    def prepare(self, shapes: Floats, crossing: Flags) -> tuple[Floats, list[Any]]:
        mixes = iter(shapes[crossing].tolist())
        return np.where(crossing[:, None], shapes, np.nan), [
            next(mixes) if each else None for each in crossing.tolist()
        ]

    def cross(self, parents: Genes, prepared: Floats) -> Genes:
        pairs = np.flatnonzero(~np.isnan(prepared[:, 0]))
        children = parents.reshape(len(prepared), 2, -1).copy()
        crossed = children.take(pairs, axis=0)
        first, second = crossed[:, 0], crossed[:, 1]
        shift = self.weights(prepared.take(pairs, axis=0), first, second) * (second - first)
        first += shift
        second -= shift
        children[pairs] = self.encoding.held(crossed)
        return children.reshape(parents.shape)

    def fields(self, logged: list[Any]) -> tuple[Iterable[Any], ...]:
        return *[repeat(None)] * 4, logged

    def _flaw(self, mix: Sequence[float]) -> str | None:
        if len(mix) not in (0, 1, self.words):
            each = f", or a list with one for each of its {self.words} genes" * (self.words > 1)
            return f"{self.name} crossover takes one number for a pair{each}. For no crossover, give []."
        low, high = self.allowed
        return None if all(low <= draw <= high for draw in mix) else f"each {self.symbol} must be from {low} to {high}."

    def check_entry(self, entry: float | list[float], key: str) -> None:
        if flaw := self._flaw(_as_list(entry)):
            raise KeyProblem(key, flaw)

    def check_logged(self, event: Crossed) -> None:
        super().check_logged(event)
        if event.mix is not None and (len(event.mix) != self.words or self._flaw(event.mix)):
            raise InputError(f"the mix must hold {self.words} numbers from {self.allowed[0]} to {self.allowed[1]}.")

    def shape_from(self, entry: float | list[float]) -> Any:
        return _as_list(entry) or None

    def shape_of(self, event: Crossed) -> Value:
        return event.mix or []

    def shape_changed_to(self, value: Value) -> Value:
        """One number serves every gene."""
        return value * self.words if isinstance(value, list) and len(value) == 1 else value

    def entry_of(self, event: Crossed) -> list[float]:
        """To two places, unless the scenario gave it."""
        return [draw if event.source else round(draw, 2) for draw in event.mix or ()]

    def what_if(self) -> WhatIf:
        meaning = f"the {self.symbol} of a pair{', or one for each gene' * (self.words > 1)}, or none"
        return WhatIf("mix", self.word, "0.3", meaning)

    def parse(self, text: str) -> list[float]:
        typed = re.split("[ ,;]+", text.strip("[]() "))
        if text != "none" and not all(
            re.fullmatch(r"-?(\.[0-9]{1,400}|[0-9]{1,9}(\.[0-9]{0,400})?)", each) for each in typed
        ):
            raise InputError("Give numbers, or none.")
        mix = [] if text == "none" else list(map(float, typed))
        self.check_entry(mix, self.word)
        return mix

    def change_in_words(self, pair: int, value: str) -> str:
        return f"pair {pair} is not crossed" if value == "none" else f"pair {pair} has {self.symbol} = {value}"

    @property
    def column(self) -> Column:
        return Column("mix", f"Mix {self.symbol}", "word", derived=False)

    def cell(self, event: Crossed) -> str:
        return "; ".join(map(in_full, event.mix or ())) or "none"

    def sources(self, parents: Sequence[str], event: Crossed, side: int) -> str:
        own, other = "ba" if side else "ab"
        genes = zip(event.children[side].split(), parents[side].split(), parents[1 - side].split(), strict=True)
        return "".join(own if made == mine else other if made == theirs else "c" for made, mine, theirs in genes)

    def action(self, event: Crossed) -> str:
        return f"is mixed by {self.title}"

    @property
    def rule(self) -> str:
        return f"is mixed gene by gene, by {self.title}: {self.formula}"

    def hint(self, side: int) -> str:
        return f"Gene by gene, {self.formula}. This is the {('first', 'second')[side]} child."

    def _genes(self, own: str, mate: str, shape: Value) -> Iterator[tuple[float, float, float]]:
        """The draw and both parents' genes."""
        mix = cast(list[float], shape)
        draws = mix * self.encoding.length if len(mix) == 1 else mix
        return zip(draws, map(float, own.split()), map(float, mate.split()), strict=True)

    def _unheld_pair(self, parents: Sequence[str], shape: Value) -> list[tuple[float, float]]:
        genes = self._genes(parents[0], parents[1], shape)
        shifts = ((a, b, float(self.weights(draw, a, b)) * (b - a)) for draw, a, b in genes)
        return [(a + shift, b - shift) for a, b, shift in shifts]

    def _held(self, values: Iterable[float]) -> str:
        return " ".join(self.encoding.held_by_hand(value, at) for at, value in enumerate(values))

    def child_by_hand(self, parents: Sequence[str], shape: Value, side: int) -> str:
        if not shape:
            return parents[side]
        return self._held(pair[side] for pair in self._unheld_pair(parents, self._mix_of(shape, side)))

    def _mix_of(self, shape: Value, side: int) -> list[float]:
        """On a sheet, each child may have draws of its own."""
        mix, length = cast(list[float], shape), self.encoding.length
        return mix[side * length :][:length] if len(mix) > length else mix

    def diagram(self, parents: Sequence[str], event: Crossed) -> Working:
        diagram, numbers = Diagram(self.encoding, parents, event), child_numbers(event)
        lines: Working = [diagram.parent(0), diagram.parent(1)]
        lines += [diagram.child(side, self.sources(parents, event, side)) for side in range(len(numbers))]
        shape = self.shape_of(event)
        rows = list(zip(self._genes(parents[0], parents[1], shape), self._unheld_pair(parents, shape), strict=True))
        for at, ((draw, *genes), results) in enumerate(rows[:_MOST_GENES_WORKED]):
            name, painted = (
                self.encoding.gene_names[at],
                [marked(term(in_full(g)), m) for g, m in zip(genes, "ab", strict=True)],
            )
            if preparation := self.preparation(draw, *genes):
                lines.append(f"For {name}, {preparation}")
            for side, number in enumerate(numbers):
                result = self.encoding.result_in_words(results[side], at)
                worked = self.arithmetic(draw, painted[side], painted[1 - side], side)
                lines.append(joined(f"  {name} of child {number} = ", worked, f" {result}"))
        return lines + ["The other genes are worked in the same way."] * (len(rows) > _MOST_GENES_WORKED)

    # On someone's sheet.

    def draw_behind(self, step: float) -> float | None:
        """The draw that gives the step after it, such as β, which a sheet may state in its place."""
        return None

    def shape_written(self, numbers: Sequence[float]) -> Value | None:
        """One for the pair, one for each gene, or one for each gene of each child."""
        (low, high), length = self.allowed, self.encoding.length
        is_possible = len(numbers) in (1, length, 2 * length) and all(low <= draw <= high for draw in numbers)
        return list(numbers) if is_possible else None

    def shapes_written(self, numbers: Sequence[float]) -> list[Value]:
        behind = [draw for step in numbers if (draw := self.draw_behind(step)) is not None]
        return list(filter(None, (self.shape_written(numbers), self.shape_written(behind))))

    def by_hand(self, own: str, mate: str, shape: Value) -> str:
        return self.child_by_hand([own, mate], shape, 0)

    def in_words(self, own: str, mate: str, shape: Value) -> str:
        if not shape:
            return f"a copy of {own}"
        mix = ", ".join(f"{draw:.6g}" for draw in cast(list[float], shape))
        return f"({own}) and ({mate}) by {self.title} with {self.symbol} = {mix}"

    def shapes_that_could_give(self, parents: Sequence[str], child: str) -> list[Value]:
        genes = zip(*(map(float, each.split()) for each in (*parents, child)), strict=True)
        found = [(abs(mate - own), self.draw_for(own, mate, made)) for own, mate, made in genes]
        # With one draw for the pair, the gene in which the parents differ most tells it best.
        return [[draw for _, draw in found]] if self.words > 1 else [[draw] for _, draw in sorted(found)[::-1]]

    def draw_for(self, own: float, mate: float, made: float) -> float:
        """The draw that comes nearest to giving a gene, by halving its range."""
        low, high = map(float, self.allowed)

        def miss(draw: float) -> float:
            return own + float(self.weights(draw, own, mate)) * (mate - own) - made

        rises = miss(high) >= miss(low)
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            low, high = (low, middle) if (miss(middle) > 0) == rises else (middle, high)
        return low

    def freedom(self, parents: Sequence[str]) -> float:
        return self.encoding.information * self.words / self.encoding.length

    def sibling(self, own: str, mate: str, child: str) -> str | None:
        genes = zip(*(map(float, each.split()) for each in (own, mate, child)), strict=True)
        return self._held(mine + theirs - made for mine, theirs, made in genes)

    def usual_mistakes(self, own: str, mate: str, shape: Value) -> Iterator[tuple[str, str]]:
        for side in (0, 1) if shape else ():
            unheld = (pair[side] for pair in self._unheld_pair([own, mate], self._mix_of(shape, side)))
            yield "a gene not held within its bounds", " ".join(map(in_full, unheld))

    def entry_for(self, shape: Value) -> Any:
        mix = [round(draw, 9) for draw in cast(list[float], shape)]
        return None if self._flaw(mix) else mix


def _as_list(entry: float | list[float]) -> list[float]:
    return entry if isinstance(entry, list) else [entry]
