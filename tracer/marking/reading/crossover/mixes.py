"""The draws of a blend, as a sheet has them: one α for a pair, or a number for each gene."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from tracer.marking import words
from tracer.marking.book import Book
from tracer.marking.reading.crossover.couples import Mating
from tracer.marking.reading.draws import Entry, nearby_series, says_none
from tracer.model.events import Value
from tracer.operators.crossover.blending import Blending
from tracer.sheets.figures import Figure, Kind
from tracer.sheets.line_series import LIST_GAP
from tracer.sheets.series import Series

_NEAR = 10  # series; further back, only words can say that a figure is a mix
_MOST_TRIED = 60


class Mix(NamedTuple):
    shape: Value
    figures: Entry
    is_said: bool  # words or its place say that it is this pair's, so children that it does not give are wrong


def _is_said(figure: Figure) -> bool:
    return words.is_a_mix(figure.cell.heading if not figure.before.strip(" ([") else figure.before)


def _could_be_a_draw(book: Book, figure: Figure) -> bool:
    is_a_limit = figure.before.rstrip().endswith((*"<>≤≥", "<=", ">="))
    return (
        figure.kind is Kind.NUMBER and not (figure.is_name or is_a_limit) and book.marks[figure].role in (None, "mix")
    )


def _lists(book: Book, figures: Sequence[Figure]) -> Iterator[tuple[Entry, bool]]:
    """Runs of numbers, each with whether it is called a mix; and then all that are so called, taken together."""
    runs: list[tuple[Entry, bool]] = []
    for before, figure in zip((None, *figures), figures, strict=False):
        if not _could_be_a_draw(book, figure) or (figure.whole or 0) > 1:
            continue
        goes_on = runs and runs[-1][0][-1] is before and figure.cell is runs[-1][0][-1].cell
        if goes_on and LIST_GAP.fullmatch(figure.before) and not figure.is_operand:
            runs[-1][0].append(figure)
        elif figure.whole is None or _is_said(figure):
            runs.append(([figure], not figure.is_operand and _is_said(figure)))
    yield from reversed(runs)
    said = [figure for run, is_said in runs if is_said for figure in run]
    for count in (book.encoding.length, 2 * book.encoding.length):
        yield from [(said[-count:], True)] * (len(said) >= count > 1)


def _mixes(book: Book, crossover: Blending, figures: Sequence[Figure], is_own: bool) -> Iterator[Mix]:
    length = book.encoding.length
    for run, is_said in _lists(book, figures):
        parts = [run[at : at + size] for size in dict.fromkeys((length, 1)) for at in range(0, len(run), size)]
        for part in [run, *parts * (len(run) > 1)]:
            numbers = [figure.numbers[0].value for figure in part]
            for shape in (
                crossover.shapes_written(numbers) if is_said else filter(None, [crossover.shape_written(numbers)])
            ):
                yield Mix(shape, part, is_said and is_own and part is run)


def mix_of(book: Book, series: Series, mating: Mating, crossover: Blending) -> Mix | None:
    """The one that explains most of the children's genes. Only a mix in their own records need explain none."""
    own = [figure for row in mating.rows for figure in series.records[row]]
    if nothing := [figure for figure in own if says_none([figure]) and _is_said(figure)]:
        return Mix([], nothing, True)
    behind = list(nearby_series(book))
    near = [f for distance, each in reversed(behind) if distance < _NEAR for f in each.figures]
    near.sort(key=lambda figure: (figure.cell.line, figure.cell.column or 0, figure.start))
    stated = book.remembered("mixes", lambda: [f for f in book.marks if f.kind is Kind.NUMBER and _is_said(f)])
    mixes = [*_mixes(book, crossover, own, True), *_mixes(book, crossover, near, False)][:_MOST_TRIED]
    mixes += list(_mixes(book, crossover, [f for f in stated if f.line <= own[0].line], False))[:_MOST_TRIED]
    parents, children = mating.parents_genes, list(map(book.genes, mating.children))

    def fitting(mix: Mix) -> int:
        """Genes in which the parents agree fit any mix."""
        made = [crossover.child_by_hand(parents, mix.shape, side) for side in (0, 1)]
        telling = {*book.encoding.differences(*parents)}
        orders = (zip(children, order, strict=True) for order in (made, made[::-1]))
        return max(sum(len(telling - {*book.encoding.differences(c, m)}) for c, m in order if c) for order in orders)

    scored = [(fitting(mix), mix) for mix in mixes]
    most, best = max(scored, key=lambda each: (each[0], each[1].is_said), default=(0, None))
    written = len(book.encoding.differences(*parents)) * sum(map(bool, children))
    if best and most >= max(written / 2, 1):
        # One draw that fits half of the genes may be the first of several, each for a gene or a child of its own.
        is_whole_and_said = len(best.figures) >= crossover.words and (best.is_said or _is_said(best.figures[0]))
        return best if most > written / 2 or is_whole_and_said else None
    return next((mix for mix in mixes if mix.is_said and len(mix.figures) == crossover.words), None)
