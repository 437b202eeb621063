"""Where mutation strikes each child, as the sheet's draws have it."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from tracer.chance import passes
from tracer.genes.numeric import Numeric
from tracer.genes.permutations import Permutations
from tracer.marking import words
from tracer.marking.book import Book
from tracer.marking.reading.cues import LIKELY, LOOSE
from tracer.marking.reading.draws import (
    Entry,
    Source,
    draw_sources,
    is_fraction,
    is_positions,
    nearby_series,
    numbers_in,
)
from tracer.marking.reading.evidence import mostly
from tracer.marking.reading.mutation.addresses import addressed, addressed_by_name, counted_through
from tracer.marking.reading.mutation.strike import Positions, Strike, Strikes, positions_in_mask
from tracer.sheets.figures import Cell, Figure, Kind
from tracer.sheets.series import Series

_NO_DRAWS = ("share", "cumulative", "expected", "fitness", "weight", "value", "mix", "detail")
_FURTHEST_LIST = 8  # series back


def strike_sources(book: Book, series: Series, rows: Sequence[int], places: Sequence[int | None]) -> Iterator[Strikes]:
    """For the children in `rows` of the series, which have `places` among all the children, from 0."""
    units = [[row] for row in rows]
    chances = [each for each in draw_sources(book, series, units, "mutation-draw", is_fraction) if each.is_one_each]
    for source in draw_sources(book, series, units, "flips", is_positions):
        for found in _by_positions(book, source, places):
            yield found
            yield from (each for chance in chances if (each := _with_chances(book, found, chance)))
    yield from _by_masks(book, series, rows)
    yield from _by_names(book, series, rows)
    yield from _by_a_draw_for_each_gene(book, series, rows, places)
    if None not in places:
        for distance, earlier in nearby_series(book):
            if distance < _FURTHEST_LIST:
                yield from counted_through(book, earlier, [place or 0 for place in places])
        yield from addressed(book, [place or 0 for place in places])
        yield from addressed_by_name(book, [place or 0 for place in places])


def _by_positions(book: Book, source: Source, places: Sequence[int | None]) -> Iterator[Strikes]:
    length = book.encoding.length
    most = length * max(len(book.round.children), len(places), book.plan.ga.population)
    numbers = [numbers_in(entry, most) if entry else [] for entry in source.entries]
    if not mostly([each is not None for each in numbers]):
        return
    written = [number for each in numbers for number in each or ()]
    if max(written, default=0) > length and not source.is_own:
        return  # counted through all the children, and so not one for each

    def strikes(first: int) -> list[Strike]:
        # Positions past the end of one string are counted through all the children.
        kept = [None if each is None else [n for n in each if n >= first] for each in numbers]
        positions = [None if each is None else tuple(sorted((n - first) % length + 1 for n in each)) for each in kept]
        found = [Strike(each, entry) for each, entry in zip(positions, source.entries, strict=True)]
        for strike in found:
            parts = (
                part for figure in strike.figures for part in re.findall("[0-9]+", str(figure.whole or figure.text))
            )
            strike.in_order = tuple((int(part) - first) % length + 1 for part in parts)
        return found

    is_said = words.counts_from_zero(book.text)
    yield Strikes(strikes(1), source.prior - 2 * is_said, source.is_sure, source.is_own)
    # One position that is off by one is a slip; all of them off by one are a way of counting.
    if written and max(written) != length and (is_said or 0 in written or len(written) > 2):
        prior = source.prior - (0 if is_said else 4)
        yield Strikes(strikes(0), prior, source.is_sure and is_said, source.is_own, "Positions were counted from 0.")


def _with_chances(book: Book, found: Strikes, chances: Source) -> Strikes | None:
    """Each child also has a draw against the rate."""
    rate = book.scheme.rate("mutation_rate")
    if rate is None:
        return None
    strikes, is_binding = [], chances.is_own and (chances.is_sure or book.plan.scope.columns)
    for strike, (draw,) in zip(found.each, chances.entries, strict=True):
        is_struck = passes(draw.numbers[0].value, rate)
        if is_struck != bool(strike.positions) and not is_binding:
            return None
        strikes.append(
            Strike((strike.positions or None) if is_struck else (), strike.figures, [draw], in_order=strike.in_order)
        )
    return Strikes(strikes, found.prior + LIKELY * chances.is_own + 0.5, found.is_sure, found.is_own, found.note)


def _by_names(book: Book, series: Series, rows: Sequence[int]) -> Iterator[Strikes]:
    """Genes that a record calls by their variables' names, or the two items of a permutation that it moves."""
    encoding = book.encoding
    if isinstance(encoding, Numeric) and encoding.number_names:
        patterns = encoding.name_patterns
    elif isinstance(encoding, Permutations) and not encoding.are_numbers:
        patterns = list(map(re.escape, encoding.items))
    else:
        return
    strikes = []
    for record in (series.records[row] for row in rows):
        cells = dict.fromkeys(figure.cell for figure in record)
        text = " ; ".join(_without_strings(cell) for cell in cells)
        found = (
            (re.search(rf"(?<![\w'])({each})(?![\w(])(?! [^\W\d]{{3,}} [^\W\d]{{2}})", text), at)
            for at, each in enumerate(patterns, 1)
        )
        named = sorted((match.start(), at, match[1]) for match, at in found if match)
        if isinstance(encoding, Permutations):
            items = tuple(item for _, _, item in named)
            strikes.append(Strike((1,), items=items) if len(items) == 2 else Strike(None if items else ()))
        else:
            strikes.append(Strike(tuple(sorted(at for _, at, _ in named))))
    if any(each.positions for each in strikes):
        # In a table the name has a column to itself. In a line it may be said in passing.
        yield Strikes(strikes, LOOSE, series.passage.is_table, is_own=True)


def _without_strings(cell: Cell) -> str:
    text = cell.plain
    for figure in (each for each in cell.figures if each.kind is Kind.STRING):
        text = text[: figure.start] + " " * (figure.end - figure.start) + text[figure.end :]
    return text


def _by_masks(book: Book, series: Series, rows: Sequence[int]) -> Iterator[Strikes]:
    for each in series.fields:
        figures = [each.figures[row] for row in rows]
        if book.marks[each.first].role == "flip-mask":
            masks = list(map(book.genes, figures))
            positions = [positions_in_mask(book, mask) if mask else None for mask in masks]
            yield Strikes([Strike(each) for each in positions], LIKELY, True, True)
    for _, earlier in list(nearby_series(book))[:2]:
        for each in earlier.fields:
            if book.marks[each.first].role in ("flip-mask", "mask") and len(each.filled) == len(rows):
                positions = [positions_in_mask(book, book.genes(mask) or "") for mask in each.filled]
                is_said = book.marks[each.first].role == "flip-mask"
                yield Strikes([Strike(each) for each in positions], LOOSE if is_said else -2, is_said)


def _by_a_draw_for_each_gene(
    book: Book, series: Series, rows: Sequence[int], places: Sequence[int | None]
) -> Iterator[Strikes]:
    length, rate = book.encoding.length, book.scheme.rate("mutation_rate")
    if rate is None or (length == 1 and book.plan.mutation.has_details):
        return

    def free(record: Sequence[Figure], taken_as: str | None = None) -> Entry:
        fractions = (each for each in record if is_fraction(each) and book.marks[each].role in (None, taken_as))
        return [each for each in fractions if not _is_something_else(each)]

    def strikes(draws: Sequence[Entry]) -> list[Strike]:
        struck = (_struck([figure.numbers[0].value for figure in row], rate) for row in draws)
        return [
            Strike(each if row else None, [], row, has_a_draw_for_each_gene=True)
            for each, row in zip(struck, draws, strict=True)
        ]

    own = [free(series.records[row]) for row in rows]
    if mostly([len(row) == length for row in own]):
        yield Strikes(strikes([row if len(row) == length else [] for row in own]), LIKELY + 2, True, True)
    earlier = [*book.behind[book.round.crossed_at :], *book.ahead]
    figures = [f for each in earlier for record in each.records for f in free(record, "mutation-draw")]
    figures.sort(key=lambda figure: (figure.line, figure.cell.column or 0, figure.start))
    lines = [row for _, line in groupby(figures, lambda figure: figure.line) if len(row := list(line)) % length == 0]
    chunks = [line[at : at + length] for line in lines for at in range(0, len(line), length)]
    if len(chunks) >= len(rows) > 0:
        is_for_all = len(chunks) == len(book.round.children) and all(place in range(len(chunks)) for place in places)
        chosen = [chunks[place or 0] for place in places] if is_for_all else chunks[-len(rows) :]
        # As many fractions as there are members may be spins.
        is_said = len(chunks) > 1 or length != len(book.round.members)
        if all(book.is_free(figure) for chunk in chosen for figure in chunk):
            yield Strikes(strikes(chosen), 2 + 2 * is_said, is_said)


def _is_something_else(figure: Figure) -> bool:
    is_headed_so = any(role in _NO_DRAWS for role in words.roles(figure.cell.heading))
    is_a_rate = "rate" in words.roles(figure.caption) or figure.before.strip() in ("<", "≤", ">", "≥", "<=", ">=")
    return is_headed_so or is_a_rate


def _struck(draws: Sequence[float], rate: float) -> Positions:
    return tuple(position for position, draw in enumerate(draws, 1) if passes(draw, rate))
