"""What a mutation does where it strikes: the operator that the sheet names, and its new values, steps or positions."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from tracer.errors import InputError
from tracer.genes.direct import as_text
from tracer.marking import words
from tracer.marking.book import Book
from tracer.marking.reading.draws import Entry, is_a_name_of_something
from tracer.marking.reading.mutation.strike import Positions, Strike
from tracer.marking.reading.operators import operators_for
from tracer.operators.mutation.base import Mutation
from tracer.operators.mutation.in_place import InPlace
from tracer.operators.mutation.rearranging import Rearranging, Scramble
from tracer.sheets.figures import Cell, Figure, Kind

# A value is looked for this many lines after its position.
_LINES_AFTER = 3


class Struck(NamedTuple):
    operator: Mutation
    positions: Positions
    details: tuple[Any, ...] = ()
    figures: Entry = []  # noqa: RUF012  # that give the details
    is_drawn: bool = True  # the sheet gives all of it; otherwise the rest is whatever comes nearest to the result

    def applied_to(self, chromosome: str) -> str:
        return self.operator.by_hand(chromosome, self.positions, self.details)


class _Written(NamedTuple):
    """Something that could be a detail."""

    text: str
    figure: Figure | None  # a letter is none
    is_said: bool


def struck(book: Book, strike: Strike, before: str, result: Figure | None) -> Struck:
    """Of the ways of reading a strike, the first that gives the result, or else the first."""
    planned, written = book.plan.mutation, book.genes(result)
    if strike.positions == () or (not planned.has_details and strike.positions):
        return Struck(planned, strike.positions or ())

    def work() -> Struck:
        crossed = (child.figure.line for couple in book.round.couples[-1:] for child in couple.children if child.figure)
        anchor = next(iter(strike.figures), result) if not result or not result.cell.heading else result
        operators = operators_for(book, planned, anchor, since=min(crossed, default=0))
        ways = [way for each in operators for way in _ways(book, each, strike, before, result)]
        # A draw that is written binds, although some other draw would give the result.
        ways = [way for way in ways if way.is_drawn] or ways
        fitting = (way for way in ways if written and not book.encoding.distance(written, way.applied_to(before)))
        return next(fitting, ways[0])

    return book.remembered(
        ("struck", strike.positions, *strike.figures, strike.items, strike.anchor, before, result), work
    )


def _ways(book: Book, operator: Mutation, strike: Strike, before: str, result: Figure | None) -> list[Struck]:
    written, found = book.genes(result), list[Struck]()
    if isinstance(operator, Rearranging) and strike.positions:
        found = list(_rearrangements(book, operator, strike, before, result))
    elif isinstance(operator, InPlace) and strike.positions and not strike.items:
        found = [_with_values(book, operator, strike, before, result)]
    return found or [Struck(operator, *operator.draws_that_give(before, written or before), is_drawn=False)]


def _rearrangements(
    book: Book, operator: Rearranging, strike: Strike, before: str, result: Figure | None
) -> Iterator[Struck]:
    genes, written = book.encoding.split(before), book.genes(result)
    around = " ".join(f"{each.cell.heading} {each.before[-20:]}" for each in strike.figures)
    # In `swap 3 and 7` they may be the items, and not their positions.
    may_be_items = book.encoding.kind == "permutation" and not words.mentions(f"{words.POSITION}|ind[ei]", around)
    items = strike.items or [str(each.whole) for each in strike.figures if may_be_items]
    by_item = tuple(genes.index(item) + 1 for item in items if item in genes)
    readings = [] if strike.items else [strike.in_order or strike.positions or ()]
    if len(by_item) == len(items) > 0:
        readings.append(by_item)
    for numbers in readings:
        pairs = list(zip(numbers[::2], numbers[1::2], strict=False))
        if len(numbers) > 2 and all(b == a + 1 for a, b in pairwise(numbers)) and not operator.takes_pairs:
            pairs = [(numbers[0], numbers[-1])]  # the whole stretch is listed
        elif len(numbers) % 2 or any(first == second for first, second in pairs):
            continue
        firsts = tuple(first for first, _ in pairs)
        if isinstance(operator, Scramble) and (orders := _orders(book, operator, pairs, strike)):
            yield Struck(operator, firsts, *orders)
        else:
            details = tuple(operator.detail_for(*pair, before, written) for pair in pairs)
            yield Struck(operator, firsts, details, is_drawn=not isinstance(operator, Scramble))


def _orders(
    book: Book, operator: Scramble, pairs: Sequence[tuple[int, int]], strike: Strike
) -> tuple[tuple[Any, ...], Entry] | None:
    """The new order of each stretch, where a column lists its positions."""
    figures = [
        f for cell in _cells_with(book, strike.figures[:1]) if words.is_a_detail(cell.heading) for f in cell.figures
    ]
    numbers, orders = [str(each.whole) for each in figures], []
    for first, second in pairs:
        own, numbers = numbers[: abs(second - first) + 1], numbers[abs(second - first) + 1 :]
        orders.append(_detail(operator, first, [str(second), *own]) if own else None)
    return None if None in orders else (tuple(orders), figures)


def _detail(operator: InPlace | Rearranging, position: int, typed: Sequence[str]) -> Any:
    try:
        return operator.detail_from(position, typed)
    except InputError:
        return None


def _cells_with(book: Book, figures: Sequence[Figure], more_lines: int = 0) -> list[Cell]:
    """The rows or lines that they stand in."""
    lines = {figure.cell.line + more for figure in figures for more in range(more_lines + 1)}
    return [cell for line in sorted(lines) for cell in book.cells_on.get(line, ())]


def _values_in(book: Book, cells: Sequence[Cell], strike: Strike) -> Iterator[_Written]:
    for cell in cells:
        if book.encoding.kind == "letter":
            yield from _letters_in(cell)
            continue
        is_said = False
        for figure in cell.figures:
            is_listed = is_said and re.fullmatch(r"\s*[,;&]?\s*([^\W\d]{1,3} )?", figure.before)
            is_said = bool(is_listed) or words.is_a_detail(figure.before if figure.before.strip() else cell.heading)
            is_taken = book.marks[figure].role not in (None, "detail") or figure in (*strike.figures, *strike.draws)
            if figure.kind is Kind.NUMBER and not is_taken and (is_said or not is_a_name_of_something(figure)):
                yield _Written(as_text(figure.numbers[0].value), figure, is_said)


def _letters_in(cell: Cell) -> Iterator[_Written]:
    text = list(cell.plain)
    for figure in (each for each in cell.figures if each.kind is Kind.STRING or each.index is not None):
        text[figure.start : figure.end] = "#" * (figure.end - figure.start)
    for found in re.finditer(r"(?<![\w#])(?:([^\W\d]|␣)(?![\w#'’]\w)(?![\w#])|['\"“]( )['\"”])", "".join(text)):
        before = cell.plain[: found.start()]
        is_said = words.is_a_detail(before.rstrip("'\"“ ") if re.search(r"\w\w", before) else cell.heading)
        yield _Written(found[1] or found[2], None, is_said)


def _with_values(book: Book, operator: InPlace, strike: Strike, before: str, result: Figure | None) -> Struck:
    """Each position takes the value in its own record that gives the result, or else the one that words point to."""
    encoding, positions, written = book.encoding, strike.positions or (), book.genes(result)
    old, new = encoding.split(before), encoding.split(written or before)
    details, figures, is_drawn = [], [], True
    for position in positions:
        own = [each for each in strike.figures if ((each.whole or 0) - 1) % encoding.length + 1 == position]
        anchors = own or strike.figures or [each for each in [strike.anchor or result] if each]
        values = list(_values_in(book, _cells_with(book, anchors), strike))
        if not values and anchors and not anchors[0].is_in_table:
            later = [
                cell for cell in _cells_with(book, anchors, _LINES_AFTER) if not result or cell.line <= result.line
            ]
            values = [each for each in _values_in(book, later, strike) if each.is_said]
        values = _its_own(values, anchors[0], position, positions) if anchors else []
        options = [(each, detail) for each in values for detail in _details_for(book, operator, position, each)]
        if len({each.text for each, _ in options}) > 1:  # then one that only repeats the old gene is no new value
            options = [(each, detail) for each, detail in options if each.text != old[position - 1]]

        def gives(detail: Any, position: int = position) -> bool:
            made = operator.by_hand(before, [position], [detail])
            return bool(written) and position - 1 not in encoding.differences(written or "", made)

        said = [option for option in options if option[0].is_said]
        is_sole = len({id(each) for each, _ in options}) == 1 and operator.takes_the_gene_itself
        chosen = next((each for each in options if gives(each[1])), None) or next(
            iter(said[-1:] or options[:is_sole]), None
        )
        if chosen and not gives(chosen[1]):  # its plainest reading
            chosen = next(each for each in options if each[0] is chosen[0])
        is_drawn &= chosen is not None
        details.append(
            chosen[1] if chosen else operator.detail_that_gives(old[position - 1], new[position - 1], position - 1)
        )
        figures += [chosen[0].figure] if chosen and chosen[0].figure and not chosen[0].figure.is_operand else []
    return Struck(operator, positions, tuple(details), figures, is_drawn)


def _its_own(values: list[_Written], anchor: Figure, position: int, positions: Positions) -> list[_Written]:
    """Where a record lists some positions and then as many values, they go together in order."""
    said = [each for each in values if each.is_said]
    listed = [each for each in anchor.cell.figures if each.whole is not None]
    at = listed.index(anchor) if anchor in listed else -1
    if len(said) == len(listed) > 1 and at >= 0:
        return [said[at]]
    return [said[positions.index(position)]] if len(said) == len(positions) > 1 else values


def _details_for(book: Book, operator: InPlace, position: int, value: _Written) -> Iterator[Any]:
    """A step may be written after a minus sign that stands apart, or as a multiple of σ."""
    texts = [value.text]
    if value.figure and not operator.takes_the_gene_itself:
        number = value.figure.numbers[0].value
        texts += [as_text(-number)] * bool(re.search(r"-\s+\(?$", value.figure.before))
        texts += [as_text(round(number * sigma, 12)) for sigma in _sigmas(book)]
    yield from (detail for text in texts if (detail := _detail(operator, position, [text])) is not None)


def _sigmas(book: Book) -> list[float]:
    def work() -> list[float]:
        stated = (f.numbers[0].value for f in book.marks if f.numbers and words.mentions(words.SIGMA, f.before[-25:]))
        return list(dict.fromkeys(filter(None, (book.plan.ga.sigma, *stated))))[:4]

    return book.remembered("sigmas", work)
