"""The crossing of one pair that comes nearest to its written children."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from tracer.marking.book import Book
from tracer.marking.reading.crossover.couples import Mating
from tracer.marking.reading.crossover.cuts import UNCROSSED, Cut
from tracer.marking.reading.evidence import Fit, string_fit, usual_mistake_fit
from tracer.marking.reading.mutation.details import struck
from tracer.marking.reading.mutation.strike import Strike
from tracer.marking.reading.operators import variants_of
from tracer.model.events import Value
from tracer.operators.crossover.swapping import Swapping
from tracer.sheets.figures import Figure


class Nearest(NamedTuple):
    fits: list[Fit]
    made: list[str]
    shape: Value
    is_exchanged: bool  # the two children are written the other way round


def _shapes(book: Book, mating: Mating, cut: Cut) -> list[Value]:
    if cut.shape is not None:
        return [cut.shape]
    first, second = mating.parents_genes
    written = filter(None, map(book.genes, mating.children))
    pairs = ((first, second), (second, first))
    found = [
        shape
        for child in written
        for pair in pairs
        for shape in mating.crossover(book).shapes_that_could_give(pair, child)
    ]
    return list({str(shape): shape for shape in (UNCROSSED, *found)}.values())


def _mutated(book: Book, child: str, figure: Figure | None, strikes: Mapping[Figure, Strike]) -> str:
    strike = strikes.get(figure) if figure else None
    return struck(book, strike, child, figure).applied_to(child) if strike and strike.positions else child


def by_other_books(book: Book, mating: Mating, shape: Value) -> Iterator[tuple[str, str, str]]:
    """The children under each other meaning of the crossover's name, after its setting and its cause."""
    parents = mating.parents_genes
    for other in variants_of(book, mating.crossover(book)):
        for side in (0, 1):
            child = other.child_by_hand(parents, shape, side)
            yield f"ga.crossover={other.name}", f"another book's {other.variant}", child


def nearest_crossing(book: Book, mating: Mating, cut: Cut, strikes: Mapping[Figure, Strike]) -> Nearest:
    crossover = mating.crossover(book)
    first, second = mating.parents_genes
    written = list(map(book.genes, mating.children))
    may_exchange = book.plan.pairing.per_pair == 2 or all(mating.children) or not isinstance(crossover, Swapping)
    found = []  # each after its distance: fewest wrong children, then unexchanged, then fewest wrong genes
    for shape in _shapes(book, mating, cut):
        both = [crossover.child_by_hand((first, second), shape, side) for side in (0, 1)]
        for is_exchanged in (False, True) if may_exchange else (False,):
            ordered = zip(both[:: -1 if is_exchanged else 1], mating.children, strict=True)
            made = [_mutated(book, child, figure, strikes) for child, figure in ordered]
            slips = [book.encoding.distance(own, due) for own, due in zip(written, made, strict=True) if own]
            found.append(((sum(map(bool, slips)), is_exchanged, sum(slips), slips[:1]), made, shape))
    (_, is_exchanged, _, _), made, shape = min(found, key=lambda each: each[0])
    fits = [string_fit(book, figure, [each]) for figure, each in zip(mating.children, made, strict=True)]

    def mistaken() -> Iterator[str]:
        if cut.shape:
            yield from (child for _, _, child in by_other_books(book, mating, shape))
            for pair in ((first, second), (second, first)):
                yield from (child for _, child in crossover.usual_mistakes(*pair, shape))

    fits = [usual_mistake_fit(book, figure, fit, mistaken) for figure, fit in zip(mating.children, fits, strict=True)]
    return Nearest(fits, made, shape, is_exchanged)
