"""The crossing of one pair that comes nearest to its written children."""

from collections.abc import Mapping
from typing import NamedTuple

from tracer.marking.book import Book
from tracer.marking.reading.crossover.couples import Mating
from tracer.marking.reading.crossover.cuts import UNCROSSED, Cut
from tracer.marking.reading.evidence import Fit, string_fit
from tracer.marking.reading.mutation.strike import Strike
from tracer.model.events import Value
from tracer.sheets.figures import Figure


class Nearest(NamedTuple):
    fits: list[Fit]
    made: list[str]
    shape: Value
    is_exchanged: bool  # the two children are written the other way round


def _shapes(book: Book, mating: Mating, cut: Cut) -> list[Value]:
    if cut.shape is not None:
        return [cut.shape]
    first, second = (parent.written or "" for parent in mating.parents)
    written = filter(None, map(book.genes, mating.children))
    pairs = ((first, second), (second, first))
    found = [
        shape
        for child in written
        for pair in pairs
        for shape in book.plan.crossover.shapes_that_could_give(pair, child)
    ]
    return list({str(shape): shape for shape in (UNCROSSED, *found)}.values())


def nearest_crossing(book: Book, mating: Mating, cut: Cut, strikes: Mapping[Figure, Strike]) -> Nearest:
    crossover, mutation = book.plan.crossover, book.plan.mutation
    first, second = (parent.written or "" for parent in mating.parents)
    positions = [strikes[each].positions if each and each in strikes else None for each in mating.children]
    written = list(map(book.genes, mating.children))
    may_exchange = book.plan.pairing.per_pair == 2 or all(mating.children)
    found = []  # each after its distance: fewest wrong children, then unexchanged, then fewest wrong genes
    for shape in _shapes(book, mating, cut):
        both = [crossover.by_hand(first, second, shape), crossover.by_hand(second, first, shape)]
        for is_exchanged in (False, True) if may_exchange else (False,):
            ordered = zip(both[:: -1 if is_exchanged else 1], positions, strict=True)
            made = [mutation.by_hand(child, own) if own else child for child, own in ordered]
            slips = [book.encoding.distance(own, due) for own, due in zip(written, made, strict=True) if own]
            found.append(((sum(map(bool, slips)), is_exchanged, sum(slips), slips[:1]), made, shape))
    (_, is_exchanged, _, _), made, shape = min(found, key=lambda each: each[0])
    fits = [string_fit(book, figure, [each]) for figure, each in zip(mating.children, made, strict=True)]
    return Nearest(fits, made, shape, is_exchanged)
