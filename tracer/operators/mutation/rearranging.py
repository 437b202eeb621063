"""Mutations that only move genes about, and so keep a permutation one. The detail is a second position."""

import math
import re
from abc import abstractmethod
from collections.abc import Iterator, Sequence
from typing import Any, ClassVar, cast

import numpy as np

from tracer.chance import fractions, shuffled
from tracer.errors import InputError, KeyProblem
from tracer.genes.direct import Independent
from tracer.model.arrays import Genes, Places
from tracer.model.events import Detail
from tracer.notation.figures import listed
from tracer.notation.table import Column
from tracer.operators.mutation.base import Details
from tracer.operators.mutation.detailed import Detailed

# The first and the last change are at its two positions, or beside them.
_NEAR = (0, -1, 1)


class Rearranging(Detailed):
    suits = ("permutation", "integer", "letter")
    verb = "mutates"
    participle = "moved"
    form = "position, position"
    hint = ""
    phrase: ClassVar[str]  # takes the two positions as they are drawn, and then the lower and the higher
    rule: ClassVar[str]
    takes_pairs: ClassVar[bool] = True  # of positions; otherwise a sheet may list a whole stretch

    @abstractmethod
    def order(self, first: int, detail: Any) -> list[int]:
        """The positions from the lower to the higher, in the order in which their genes now stand."""

    def second(self, first: int, detail: Any) -> int:
        return detail  # type: ignore[no-any-return]

    def check(self) -> None:
        if self.encoding.length < 2:
            raise KeyProblem("ga.mutation", f'"{self.name}" needs 2 genes or more. Use "reset".')
        if isinstance(self.encoding, Independent) and not self.encoding.are_genes_alike:
            raise KeyProblem(
                "ga.mutation",
                f'"{self.name}" moves genes between variables, and these have different ranges. Use "reset".',
            )

    def details(self, words: Any, positions: Places) -> list[Detail]:
        others = (fractions(words) * (self.encoding.length - 1)).astype(np.intp)
        return (others + (others >= positions) + 1).tolist()  # type: ignore[no-any-return]

    def mutate(self, children: Genes, places: Places, details: Details) -> None:
        for place, detail in zip(places.tolist(), details, strict=True):
            row, at = divmod(place, self.encoding.length)
            self.rearrange(children[row], at, detail)

    @abstractmethod
    def rearrange(self, genes: Genes, at: int, detail: Any) -> None:
        """One child, in place and without `order`. `at` counts from 0, and the detail from 1."""

    def by_hand(self, chromosome: str, positions: Sequence[int], details: Details = ()) -> str:
        genes = self.encoding.split(chromosome)
        for position, detail in zip(positions, details, strict=True):
            order = self.order(position, detail)
            genes[min(order) - 1 : max(order)] = [genes[at - 1] for at in order]
        return self.encoding.join(genes)

    def touched(self, positions: Sequence[int], details: Details = ()) -> list[int]:
        orders = map(self.order, positions, details)
        return sorted({old for order in orders for new, old in enumerate(order, min(order)) if new != old})

    def detail_from(self, position: int, typed: Sequence[str]) -> Detail:
        length = self.encoding.length
        if len(typed) != 1 or not re.fullmatch("[0-9]{1,6}", typed[0]) or int(typed[0]) == position:
            raise InputError(f"A mutation by {self.name} takes two different positions, from 1 to {length}.")
        self.check_positions([int(typed[0])])
        return int(typed[0])

    @property
    def columns(self) -> list[Column]:
        return [Column("flips", "Positions", "word", derived=False)]

    @property
    def how_to_type(self) -> str:
        return "Give two positions, such as 1, 3, counted from 1 on the left; or none."

    def cells(self, positions: Sequence[int], details: Details) -> list[str]:
        pairs = (listed([at, self.second(at, detail)]) for at, detail in zip(positions, details, strict=True))
        return ["; ".join(pairs) or "none"]

    def action(self, positions: Sequence[int], details: Details = ()) -> str:
        pairs = zip(positions, map(self.second, positions, details), strict=True)
        return ", and then ".join(self.phrase.format(*pair, *sorted(pair)) for pair in pairs)

    def instructions(self) -> list[str]:
        return [self.rule]

    # On someone's sheet.

    def detail_for(self, first: int, second: int, before: str, after: str | None) -> Any:
        """For two positions that are written. Only a scramble needs to see its result."""
        return second

    def draws_that_give(self, before: str, after: str) -> tuple[tuple[int, ...], tuple[Any, ...]]:
        if not (changed := self.encoding.differences(after, before)):
            return (), ()
        lows, highs = ([end + 1 + near for near in _NEAR] for end in (changed[0], changed[-1]))
        pairs = [pair for a in lows for b in highs if 1 <= a < b <= self.encoding.length for pair in ((a, b), (b, a))]
        draws = [((a,), (self.detail_for(a, b, before, after),)) for a, b in pairs]
        return min(draws, key=lambda each: self.encoding.distance(after, self.by_hand(before, *each)), default=((), ()))

    def usual_mistakes(
        self, chromosome: str, positions: Sequence[int], details: Details = ()
    ) -> Iterator[tuple[str, str]]:
        if len(positions) == 1 and isinstance(second := details[0], int):
            for a, b in ((-1, -1), (1, 1), (1, 0), (-1, 0), (0, 1), (0, -1)):
                near = positions[0] + a, second + b
                if min(near) > 0 and max(near) <= self.encoding.length and near[0] != near[1]:
                    yield "a position off by one", self.by_hand(chromosome, near[:1], near[1:])
        yield "the genes were not moved", chromosome


def _stretch(first: int, second: int) -> list[int]:
    return list(range(min(first, second), max(first, second) + 1))


class Swap(Rearranging):
    name = "swap"
    other_names = ("exchange", "reciprocal-exchange")
    spoken = r"swap|exchang|intercambi|echang|tausch|troca|scambi|tukar|交换"
    lesson = "Mutation swaps two genes now and then. Every item is still there once."
    phrase = "genes {2} and {3} swapped"
    rule = "A mutation swaps the genes at its two positions."

    def rearrange(self, genes: Genes, at: int, detail: int) -> None:
        genes[at], genes[detail - 1] = genes[detail - 1], genes[at]

    def order(self, first: int, detail: int) -> list[int]:
        low, *between, high = _stretch(first, detail)
        return [high, *between, low]


class Inversion(Rearranging):
    name = "inversion"
    other_names = ("invert", "reverse", "2-opt")
    spoken = r"invers|invert|revers|umkehr|umdreh|逆转|倒位"
    lesson = "Mutation reverses a stretch of genes now and then. In a tour that changes only two legs."
    phrase = "genes {2} to {3} reversed"
    takes_pairs = False
    rule = "A mutation reverses the genes from the lower of its positions to the higher, both included."

    def mutate(self, children: Genes, places: Places, details: Details) -> None:
        """All at once, unless a child has two inversions, which must be made in turn."""
        firsts = places - places % self.encoding.length
        if not (firsts[1:] > firsts[:-1]).all():
            super().mutate(children, places, details)
            return
        seconds = firsts + np.array(details, np.intp) - 1
        lows, highs = np.minimum(places, seconds), np.maximum(places, seconds)
        sizes = highs - lows + 1
        steps = np.arange(sizes.sum()) - (sizes.cumsum() - sizes).repeat(sizes)  # 0, 1, 2… along each stretch
        children.put(lows.repeat(sizes) + steps, children.take(highs.repeat(sizes) - steps))

    def rearrange(self, genes: Genes, at: int, detail: int) -> None:
        stretch = genes[min(at, detail - 1) : max(at + 1, detail)]
        stretch[:] = stretch[::-1]

    def order(self, first: int, detail: int) -> list[int]:
        return _stretch(first, detail)[::-1]

    def usual_mistakes(
        self, chromosome: str, positions: Sequence[int], details: Details = ()
    ) -> Iterator[tuple[str, str]]:
        yield (
            "only the ends of the inversion swapped",
            Swap(self.ga, self.problem).by_hand(chromosome, positions, details),
        )
        yield from super().usual_mistakes(chromosome, positions, details)


class Insert(Rearranging):
    name = "insert"
    other_names: ClassVar[tuple[str, ...]] = ("insertion",)
    spoken = r"inser[tcz]|einfug|verschieb|sisip|\bmov(e[sd]?|ing)\b|插入"
    family = "insert"
    variant = "insertion that moves the second gene to just after the first"
    lesson = "Mutation moves one gene to just after another now and then, and the genes between shift along."
    phrase = "gene {1} moved to just after gene {0}"
    rule = "A mutation moves the gene at its second position to just after the gene at its first."

    def rearrange(self, genes: Genes, at: int, detail: int) -> None:
        stretch, turn = (genes[at + 1 : detail], 1) if detail > at else (genes[detail - 1 : at + 1], -1)
        stretch[:] = np.roll(stretch, turn)

    def order(self, first: int, detail: int) -> list[int]:
        order = [at for at in _stretch(first, detail) if at != detail]
        order.insert(order.index(first) + 1, detail)
        return order


class InsertAt(Insert):
    name = "insert-at"
    other_names = ("move", "shift")
    variant = "insertion that moves the gene at the first position to the second"
    lesson = "Mutation takes one gene out now and then, and puts it back at another position."
    phrase = "gene {0} moved to position {1}"
    rule = "A mutation takes out the gene at its first position, and puts it back so that it stands at the second."

    def rearrange(self, genes: Genes, at: int, detail: int) -> None:
        stretch, turn = (genes[at:detail], -1) if detail > at else (genes[detail - 1 : at + 1], 1)
        stretch[:] = np.roll(stretch, turn)

    def order(self, first: int, detail: int) -> list[int]:
        others = [at for at in _stretch(first, detail) if at != first]
        return [*others, first] if detail > first else [first, *others]


class Scramble(Rearranging):
    """Its detail is the new order of all the positions from the first to the second."""

    name = "scramble"
    other_names = ("shuffle",)
    spoken = r"scrambl|shuffl|mezcl|melang|misch"
    lesson = "Mutation shuffles a stretch of genes now and then."
    phrase = "genes {2} to {3} shuffled"
    takes_pairs = False
    rule = "A mutation shuffles the genes between its positions. The new order lists the position that each comes from."

    def details(self, words: Any, positions: Places) -> list[Detail]:
        drawn = zip((positions + 1).tolist(), super().details(words, positions), words.tolist(), strict=True)
        return [shuffled(_stretch(first, cast(int, second)), word) for first, second, word in drawn]

    def completed(self, position: int, detail: Detail | None, word: Any) -> Detail:
        if isinstance(detail, int):
            return shuffled(_stretch(position, detail), int(word[0]))
        return super().completed(position, detail, word)

    def rearrange(self, genes: Genes, at: int, detail: list[int]) -> None:
        genes[min(detail) - 1 : max(detail)] = genes.take(np.array(detail) - 1)

    def order(self, first: int, detail: list[int]) -> list[int]:
        return detail

    def second(self, first: int, detail: list[int]) -> int:
        return min(detail) + max(detail) - first

    def parts(self, position: int, detail: Any) -> list[Any]:
        return [self.second(position, detail), *detail] if isinstance(detail, list) and detail else [detail]

    def detail_from(self, position: int, typed: Sequence[str]) -> Detail:
        second = super().detail_from(position, typed[:1])
        stretch = _stretch(position, cast(int, second))
        if typed[1:] and sorted(typed[1:]) != sorted(map(str, stretch)):
            raise InputError(
                f"After its two positions, give each of {stretch[0]} to {stretch[-1]} once, in their new order."
            )
        return list(map(int, typed[1:])) or second

    def is_whole_detail(self, position: int, detail: Detail) -> bool:
        return isinstance(detail, list) and super().is_whole_detail(position, detail)

    @property
    def columns(self) -> list[Column]:
        return [*super().columns, Column("detail", "New order of positions", "word", derived=False)]

    def cells(self, positions: Sequence[int], details: Details) -> list[str]:
        return [*super().cells(positions, details), "; ".join(map(listed, details))]

    def action(self, positions: Sequence[int], details: Details = ()) -> str:
        return ", and then ".join(f"genes {min(d)} to {max(d)} shuffled into the order {listed(d)}" for d in details)

    def freedom(self, details: Details) -> float:
        return super().freedom(details) + sum(math.lgamma(len(order) + 1) for order in details) / math.log(2)

    def detail_for(self, first: int, second: int, before: str, after: str | None) -> list[int]:
        old, new = self.encoding.split(before), self.encoding.split(after or before)
        left, order = _stretch(first, second), list[int | None]()
        for at in _stretch(first, second):
            order.append(next((each for each in left if old[each - 1] == new[at - 1]), None))
            left = [each for each in left if each != order[-1]]
        return [each or left.pop(0) for each in order]
