"""Where mutation strikes each child, as the sheet's draws have it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby

from tracer.chance import passes
from tracer.marking import words
from tracer.marking.book import Book
from tracer.marking.reading.cues import LIKELY, LOOSE, cues_of
from tracer.marking.reading.draws import Entry, Source, is_fraction, is_positions, nearby, numbers_in, sources
from tracer.marking.reading.evidence import is_counting, mostly
from tracer.marking.slots import Slot
from tracer.notation.figures import listed, short
from tracer.notation.rules import Rule
from tracer.sheets.figures import Figure, Kind
from tracer.sheets.series import Series

Positions = tuple[int, ...]


@dataclass
class Strike:
    """One child's mutation."""

    positions: Positions | None  # None where the draws do not say
    figures: Entry = field(default_factory=list)  # that give the positions
    draws: Entry = field(default_factory=list)  # against the rate
    role: str = "flips"
    has_a_draw_for_each_gene: bool = False


@dataclass
class Strikes:
    each: Sequence[Strike]
    prior: float
    is_sure: bool = False  # words say that these are the draws
    is_own: bool = False  # they stand in the step's own records
    note: str = ""
    is_a_guess: bool = False  # nothing ties these numbers to the children but their size


def strike_sources(book: Book, series: Series, rows: Sequence[int], places: Sequence[int | None]) -> Iterator[Strikes]:
    """For the children in `rows` of the series, which have `places` among all the children, from 0."""
    units = [[row] for row in rows]
    chances = [each for each in sources(book, series, units, "mutation-draw", is_fraction) if _is_one_each(each)]
    for source in sources(book, series, units, "flips", is_positions):
        for found in _by_positions(book, source, places):
            yield found
            yield from (each for chance in chances if (each := _with_chances(book, found, chance)))
    yield from _by_masks(book, series, rows)
    yield from _by_a_draw_for_each_gene(book, series, rows, places)
    if None not in places:
        for distance, earlier in nearby(book):
            if distance < 8:
                yield from _listed_before(book, earlier, [place or 0 for place in places])
        yield from _addressed(book, [place or 0 for place in places])


def _is_one_each(source: Source) -> bool:
    return all(len(entry) == 1 and entry[0].number for entry in source.entries)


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
        return [Strike(each, entry) for each, entry in zip(positions, source.entries, strict=True)]

    is_said = words.counts_from_zero(book.text)
    yield Strikes(strikes(1), source.prior - 2 * is_said, source.is_sure, source.is_own)
    # One position that is off by one is a slip; all of them off by one are a way of counting.
    if written and max(written) != length and (is_said or 0 in written or len(written) > 2):
        prior = source.prior - (0 if is_said else 4)
        yield Strikes(strikes(0), prior, source.is_sure and is_said, source.is_own, "Positions were counted from 0.")


def _with_chances(book: Book, found: Strikes, chances: Source) -> Strikes | None:
    """Each child also has a draw against the rate."""
    rate = book.setting.rate("mutation_rate")
    if rate is None:
        return None
    strikes = []
    for strike, (draw,) in zip(found.each, chances.entries, strict=True):
        is_struck = passes(draw.numbers[0].value, rate)
        if is_struck != bool(strike.positions) and not (
            chances.is_own and (chances.is_sure or book.plan.scope.columns)
        ):
            return None
        strikes.append(Strike((strike.positions or None) if is_struck else (), strike.figures, [draw]))
    return Strikes(strikes, found.prior + LIKELY * chances.is_own + 0.5, found.is_sure, found.is_own, found.note)


def _by_masks(book: Book, series: Series, rows: Sequence[int]) -> Iterator[Strikes]:
    for each in series.fields:
        figures = [each.figures[row] for row in rows]
        if book.marks[each.first].role == "flip-mask":
            masks = list(map(book.genes, figures))
            positions = [book.plan.mutation.positions_in_mask(mask) if mask else None for mask in masks]
            yield Strikes([Strike(each) for each in positions], LIKELY, True, True)
    for _, earlier in list(nearby(book))[:2]:
        for each in earlier.fields:
            if book.marks[each.first].role in ("flip-mask", "mask") and len(each.filled) == len(rows):
                positions = [book.plan.mutation.positions_in_mask(book.genes(mask) or "") for mask in each.filled]
                is_said = book.marks[each.first].role == "flip-mask"
                yield Strikes([Strike(each) for each in positions], LOOSE if is_said else -2, is_said)


def _by_a_draw_for_each_gene(
    book: Book, series: Series, rows: Sequence[int], places: Sequence[int | None]
) -> Iterator[Strikes]:
    length, rate = book.encoding.length, book.setting.rate("mutation_rate")
    if rate is None:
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
        is_for_all = len(chunks) == len(book.round.children) and None not in places
        chosen = [chunks[place or 0] for place in places] if is_for_all else chunks[-len(rows) :]
        # As many fractions as there are members may be spins.
        is_said = len(chunks) > 1 or length != len(book.round.members)
        if all(book.is_free(figure) for chunk in chosen for figure in chunk):
            yield Strikes(strikes(chosen), 2 + 2 * is_said, is_said)


def _is_something_else(figure: Figure) -> bool:
    is_headed_so = {"share", "cumulative", "expected", "fitness", "weight", "value"} & {
        *words.roles(figure.cell.heading)
    }
    return (
        bool(is_headed_so)
        or "rate" in words.roles(figure.caption)
        or figure.before.strip() in ("<", "≤", ">", "≥", "<=", ">=")
    )


def _struck(draws: Sequence[float], rate: float) -> Positions:
    return tuple(position for position, draw in enumerate(draws, 1) if passes(draw, rate))


def _listed_before(book: Book, series: Series, places: Sequence[int]) -> Iterator[Strikes]:
    """Positions counted through all the children."""
    length, count = book.encoding.length, max(len(book.round.children), len(places))
    fields = [each for each in series.fields if book.marks[each.first].role in (None, "flips") and each.filled]
    fields = [
        each
        for each in fields
        if all(f.whole and f.whole <= length * count and not f.is_name and not f.working for f in each.filled)
    ]
    # The 20 of `positions among 20 bits` is none of them.
    fields = [
        each
        for each in fields
        if not (each.first.whole == length * count and re.match(r" [^\W\d]{3}", each.first.after))
    ]
    for chosen in [*([each] for each in fields), *([fields] if len(series) == 1 < len(fields) else [])]:
        figures = [figure for each in chosen for figure in each.filled]
        cues = cues_of(book, chosen[0])
        if max(figure.whole or 0 for figure in figures) <= length or cues.summaries or cues.main not in (None, "count"):
            continue
        by_child = [[figure for figure in figures if ((figure.whole or 0) - 1) // length == place] for place in places]
        each = [Strike(tuple(sorted(((f.whole or 0) - 1) % length + 1 for f in entry)), entry) for entry in by_child]
        is_said = cues.has("flips") and words.mentions(words.POSITION, f"{cues.caption} {chosen[0].heading}")
        yield Strikes(each, (LIKELY if is_said else 0) - 2 + len(chosen), is_said, is_a_guess=not is_said)


def _addressed(book: Book, places: Sequence[int]) -> Iterator[Strikes]:
    """Records that each name a child and its positions, as `child 2, bit 4` does."""
    own, length = book.round, book.encoding.length
    if not own.children:
        return
    children = book.group_of(own.children)
    found: dict[int, Entry] = {}
    is_said = False
    for _, series in nearby(book):
        if (
            any(
                book.marks[each.first].role in ("child", "child2") and each.first not in book.references
                for each in series.fields
            )
            and found
        ):
            break
        for record in series.records if not any(f.kind is Kind.STRING for f in series.records[0]) else ():
            free = [f for f in record if book.marks[f].role in (None, "flips") and f.name and not f.is_operand]
            names = [
                f
                for f in free
                if f.kind is Kind.LABEL
                or words.string_role(f.cell.heading or f.before[-14:]) in ("child", "chromosome")
            ]
            child = next((place for name in names if (place := children.place_of(book.named(name, children)))), None)
            entry = [f for f in free if f not in names and f.whole and f.whole <= length]
            said = [f for f in entry if "flips" in words.roles(f"{f.cell.heading} {f.before[-16:]} {f.after[:7]}")]
            if (
                child
                and (said or len(entry) == 1)
                and not any(is_counting(each) and each.first in (said or entry) for each in series.fields)
            ):
                found[child - 1] = [*found.get(child - 1, []), *(said or entry)]
                is_said |= bool(said)
    if found.keys() & set(places):
        each = [
            Strike(tuple(sorted({f.whole or 0 for f in found.get(place, ())})), found.get(place, []))
            for place in places
        ]
        yield Strikes(each, (LIKELY if is_said else 0) - 1, is_said)


def positions_slot(book: Book, strike: Strike) -> Slot:
    """Takes the strike's figures as inputs."""
    book.take_as_input(strike.figures, strike.role)
    book.take_as_input(strike.draws, "mutation-draw")
    if not strike.has_a_draw_for_each_gene:
        return book.graph.input(strike.positions)
    rate = short(book.plan.ga.mutation_rate)
    rule = Rule(
        "positions",
        lambda: strike.positions,
        lambda: f"those whose draws are below {rate}",
        lambda each: listed(each) or "none",
    )
    return book.graph.slot(rule)
