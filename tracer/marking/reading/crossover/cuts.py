"""How each pair is crossed, as the sheet's sites, masks, bars and draws have it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import accumulate

from tracer.chance import passes
from tracer.marking import words
from tracer.marking.book import Book
from tracer.marking.reading.crossover.couples import Mating, Pairing
from tracer.marking.reading.crossover.mixes import mix_of
from tracer.marking.reading.cues import LIKELY
from tracer.marking.reading.draws import (
    LONG_DRAW,
    Entry,
    Source,
    draw_sources,
    is_fraction,
    is_positions,
    nearby_series,
    numbers_in,
    says_none,
)
from tracer.model.events import Value
from tracer.operators.crossover.blending import Blending
from tracer.sheets.figures import Figure, Kind
from tracer.sheets.series import Series

UNCROSSED: Value = []


@dataclass
class Cut:
    """How one pair is crossed."""

    shape: Value | None  # None where nothing is written
    figures: Entry = field(default_factory=list)
    role: str = "site"
    draw: Figure | None = None  # against the crossover rate


@dataclass
class Cuts:
    each: list[Cut]
    prior: float
    is_sure: bool = False


def cut_sources(book: Book, series: Series, pairing: Pairing) -> Iterator[Cuts]:
    matings = pairing.matings
    if pairing.continues:
        last = book.round.couples[-1]
        if last.shape is not None:
            yield Cuts([Cut(last.shape)], 2, True)
            return
    found = [*_by_numbers(book, series, matings), *_by_masks(book, series, matings), *_by_mixes(book, series, matings)]
    barred = [mating.crossover(book).undrawn_shape or _bars(book, mating) for mating in matings]
    is_any_sure = any(each.is_sure for each in found)
    for each in found:
        if each.is_sure or not is_any_sure:
            each.each = [_or_bars(book, *own) for own in zip(matings, each.each, barred, strict=True)]
            yield _with_draws(book, series, pairing, each)
    if not is_any_sure:
        yield _with_draws(book, series, pairing, Cuts([Cut(bars) for bars in barred], 2 * any(barred), any(barred)))
    elif not any(barred) and _is_said_uncrossed(book, series) and len(matings) == 1:
        yield _with_draws(book, series, pairing, Cuts([Cut(None)], 0))


def _or_bars(book: Book, mating: Mating, cut: Cut, bars: Value | None) -> Cut:
    """Bars count where no site is read, or only one of the two that the operator takes."""
    if not bars or cut.shape is None:
        return Cut(bars) if bars else cut
    is_usual = mating.crossover(book).is_usual
    is_half_read = book.encoding.kind != "bit" and cut.shape and is_usual(bars) and not is_usual(cut.shape)
    return replace(cut, shape=bars) if is_half_read else cut


def _by_numbers(book: Book, series: Series, matings: Sequence[Mating]) -> Iterator[Cuts]:
    crossed = [mating for mating in matings if mating.is_crossed]
    for source in (
        draw_sources(book, series, [mating.rows for mating in crossed], "site", is_positions) if crossed else ()
    ):
        for shift, prior in _ways_of_counting(book, source):
            cuts = [_cut_at(book, *each, shift) for each in zip(crossed, source.entries, strict=True)]
            # Of 2 and 4, a two-point crossover takes both, and a one-point crossover one for each pair.
            pairs = zip(crossed, cuts, strict=True)
            is_usual = all(mating.crossover(book).is_usual(cut.shape or []) for mating, cut in pairs)
            if any(cut.shape is not None for cut in cuts):
                each = iter(cuts)
                yield Cuts(
                    [next(each) if mating.is_crossed else Cut(UNCROSSED) for mating in matings],
                    source.prior + 1.5 * is_usual + prior,
                    source.is_sure,
                )


def _words_of(entry: Entry) -> str:
    return " ".join(f"{figure.cell.heading} {figure.before[-40:]}" for figure in entry)


def _ways_of_counting(book: Book, source: Source) -> list[tuple[tuple[int, int], float]]:
    """What to add to two numbers to make sites of them, each with its prior: they may be a stretch's two ends."""
    pair = next((entry for entry in source.entries if len(entry) == 2), None)
    if not pair or book.encoding.kind == "bit" or words.mentions(words.AFTER_A_GENE, _words_of(pair)):
        return [((0, 0), 0)]
    is_a_stretch = not any("site" in words.roles(text) for text in (pair[0].cell.heading, pair[0].before))
    ends = (0, 1) if words.counts_from_zero(book.text) else (-1, 0)
    return [((0, 0), -0.5 * is_a_stretch), (ends, -3.0 * (not is_a_stretch))]


def _cut_at(book: Book, mating: Mating, entry: Entry, shift: tuple[int, int]) -> Cut:
    crossover, numbers = mating.crossover(book), numbers_in(entry, book.encoding.length)
    is_a_start = says_none(entry) or words.mentions("start|begin", _words_of(entry))
    if numbers is None or isinstance(crossover, Blending) or (crossover.undrawn_shape and not is_a_start):
        return Cut(None, entry if book.encoding.kind == "bit" else [])
    if len(numbers) == 2:
        numbers = [number + more for number, more in zip(sorted(numbers), shift, strict=True)]
    return Cut(crossover.shape_written(numbers), entry)


def _by_mixes(book: Book, series: Series, matings: Sequence[Mating]) -> Iterator[Cuts]:
    cuts = []
    for mating in matings:
        crossover = mating.crossover(book)
        mix = mix_of(book, series, mating, crossover) if isinstance(crossover, Blending) and mating.is_crossed else None
        cuts.append(Cut(mix.shape, [each for each in mix.figures if not each.is_operand], "mix") if mix else Cut(None))
    if any(cut.shape is not None for cut in cuts):
        yield Cuts(cuts, LIKELY, True)


def _by_masks(book: Book, series: Series, matings: Sequence[Mating]) -> Iterator[Cuts]:
    def cut(figure: Figure | None) -> Cut:
        if figure and says_none([figure]):
            return Cut(UNCROSSED, [figure], "mask")
        genes = figure and (book.genes(figure) or figure.genes * (book.encoding.kind != "bit"))
        genes = genes and genes.replace(" ", "")
        return (
            Cut(matings[0].crossover(book).shape_written_as_genes(genes), [figure], "mask")
            if figure and genes
            else Cut(None)
        )

    for each in series.fields:
        if book.marks[each.first].role == "mask":
            figures = (
                next((f for row in mating.rows if (f := each.figures[row]) and f.text), None) for mating in matings
            )
            yield Cuts(list(map(cut, figures)), LIKELY, True)
            return
    used = book.used_draws
    masks = [
        figure
        for distance, earlier in nearby_series(book)
        for figure in reversed(earlier.figures)
        if figure.kind is Kind.STRING
        and (book.marks[figure].role == "mask" or (distance == 0 and _is_unexplained(book, figure)))
    ][::-1]
    fresh = [figure for figure in masks if figure not in used]
    for chosen in (fresh[: len(matings)], fresh[-len(matings) :], masks[-1:] * len(matings)) if masks else ():
        if len(chosen) == len(matings):
            is_said = book.marks[chosen[0]].role == "mask"
            yield Cuts(list(map(cut, chosen)), 3 if is_said else 1, is_said and chosen[0] not in used)


def _is_unexplained(book: Book, figure: Figure) -> bool:
    return figure in book.member_of and book.member_of[figure].genes.rule is None


def _bars(book: Book, mating: Mating) -> Value | None:
    """Unless they only part the variables."""
    figures = [*(parent.figure for parent in mating.parents), *mating.children]
    between = tuple(accumulate(book.encoding.widths))[:-1]
    barred = [each.cuts for each in figures if each and each.cuts and each.cuts != between]
    is_habit = len(between) == 1 and any(m.figure and m.figure.cuts == between for m in book.rounds[0].members)
    barred = barred or [each.cuts for each in figures if each and each.cuts and not is_habit and len(each.cuts) < 3]
    return mating.crossover(book).shape_written(barred[0]) if barred and mating.is_crossed else None


def _is_said_uncrossed(book: Book, series: Series) -> bool:
    lines = [
        series.records[0][0].cell.text,
        *series.titles[:1],
        *(each.records[-1][0].cell.text for each in book.behind[-1:]),
    ]
    return not series.passage.is_table and any(map(words.denies, lines))


def _with_draws(book: Book, series: Series, pairing: Pairing, cuts: Cuts) -> Cuts:
    """A pair whose draw does not pass the rate, or that is said not to be crossed, is copied."""
    matings, rate = pairing.matings, book.scheme.rate("crossover_rate")
    each = [Cut(UNCROSSED) if not mating.is_crossed else cut for mating, cut in zip(matings, cuts.each, strict=True)]
    are_copies = [
        all(book.genes(c) in (None, p.written) for c, p in zip(m.children, m.parents, strict=True)) for m in matings
    ]
    for source in draw_sources(book, series, [mating.rows for mating in matings], "crossover-draw", is_fraction):
        draws = [next((f for f in entry if f.number), None) for entry in source.entries]
        if rate is None or "crossover-draw" in pairing.inputs or not any(draws):
            break
        fails = [bool(draw and not _passes(draw, rate)) for draw in draws]
        is_borne_out = all(copy or not failed for copy, failed in zip(are_copies, fails, strict=True))
        is_said = source.is_sure or (source.is_own and _is_headed_as_a_draw(source.entries))
        # At a rate of 1 any fractions would pass, so only their place or their words can show what they are.
        is_telling = rate < 1 or source.is_own or source.prior > 0
        if is_said or (is_borne_out and is_telling and source.prior > -4):
            each = [
                replace(cut, shape=UNCROSSED if failed else cut.shape, draw=draw)
                for cut, failed, draw in zip(each, fails, draws, strict=True)
            ]
            break
    has_a_copy = any(book.genes(c) == p.written for c, p in zip(matings[0].children, matings[0].parents, strict=True))
    if len(each) == 1 and each[0].shape is None and has_a_copy and _is_said_uncrossed(book, series):
        each = [replace(each[0], shape=UNCROSSED)]
    is_explained = any(new.shape == UNCROSSED and old.shape is None for new, old in zip(each, cuts.each, strict=True))
    return Cuts(each, cuts.prior + 3 * is_explained, cuts.is_sure)


def _is_headed_as_a_draw(entries: Sequence[Entry]) -> bool:
    heading = next(figure.cell.heading for entry in entries for figure in entry)
    return "spin" in words.roles(heading) and not words.mentions(f"{words.MUTATION}|spin|sele[ck]|wheel", heading)


def _passes(draw: Figure, rate: float) -> bool:
    number = draw.numbers[0]
    return passes(number.value - (number.unit / 2 if number.unit < LONG_DRAW else 0), rate)
