"""Mutations that are listed apart from the children: by child and gene, or counted through all of them."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from tracer.genes.numeric import Numeric
from tracer.marking import words
from tracer.marking.book import Book
from tracer.marking.reading.cues import LIKELY, cues_of
from tracer.marking.reading.draws import Entry, nearby_series
from tracer.marking.reading.evidence import is_counting
from tracer.marking.reading.mutation.strike import Strike, Strikes
from tracer.marking.reading.numbers import place_fields
from tracer.marking.reading.quantity_offers import Offer
from tracer.notation.rules import Rule
from tracer.operators.mutation.rearranging import Rearranging
from tracer.sheets.figures import Figure, Kind
from tracer.sheets.line_series import LIST_GAP
from tracer.sheets.series import Field, Record, Series

_LONGEST_LIST = 100


def counted_through(book: Book, series: Series, places: Sequence[int]) -> Iterator[Strikes]:
    """`series` may list positions that run on from one child to the next."""
    length = book.encoding.length
    most = length * max(len(book.round.children), len(places))
    fields = [each for each in series.fields if _could_be_counted_through(book, each, most)]
    listed = [list(run) for _, run in groupby(fields, _opener)] if len(series) == 1 else []
    runs = [run for run in listed if 1 < len(run) < len(fields)]
    alone = ([each] for each in fields if not any(each in run for run in runs))
    for chosen in [*alone, *runs, *([fields] if len(series) == 1 < len(fields) else [])]:
        written = {figure: (figure.whole or 0) - 1 for each in chosen for figure in each.filled}
        cues = cues_of(book, chosen[0])
        if max(written.values()) < length or cues.summaries or cues.main not in (None, "count"):
            continue
        by_child = [[figure for figure, at in written.items() if at // length == place] for place in places]
        strikes = [Strike(tuple(sorted(written[each] % length + 1 for each in entry)), entry) for entry in by_child]
        is_said = cues.has("flips") and words.mentions(words.POSITION, f"{cues.caption} {chosen[0].heading}")
        yield Strikes(strikes, LIKELY * is_said - 2 + len(chosen), is_said, is_a_guess=not is_said)


def _opener(field: Field) -> Field:
    """The first of the list that it is in."""
    return (
        _opener(field.to_the_left[-1])
        if field.to_the_left and LIST_GAP.fullmatch(field.first.before) and len(field.to_the_left) < _LONGEST_LIST
        else field
    )


def _could_be_counted_through(book: Book, field: Field, most: int) -> bool:
    if not field.filled or book.marks[field.first].role not in (None, "flips"):
        return False
    is_the_total = field.first.whole == most and re.match(r" [^\W\d]{3}", field.first.after)  # among 20 bits
    are_plain = not any(each.is_name or each.working for each in field.filled)
    return all(each.whole and each.whole <= most for each in field.filled) and are_plain and not is_the_total


def addressed(book: Book, places: Sequence[int]) -> Iterator[Strikes]:
    """Records that each name a child and its positions, as `child 2, bit 4` does."""
    found: dict[int, Entry] = {}
    is_said = False
    for _, series in nearby_series(book) if book.round.children else ():
        if found and any(_is_bred_there(book, each.first) for each in series.fields):
            break
        has_strings = any(figure.kind is Kind.STRING for figure in series.records[0])
        for record in series.records if not has_strings else ():
            place, entry, is_named = _address(book, record)
            is_a_counter = any(each.first in entry and is_counting(each) for each in series.fields)
            if place is not None and entry and not is_a_counter:
                found[place] = [*found.get(place, []), *entry]
                is_said |= is_named
    if found.keys() & set(places):
        entries = [found.get(place, []) for place in places]
        numbers = [tuple(figure.whole or 0 for figure in entry) for entry in entries]
        strikes = [
            Strike(tuple(sorted({*own})), entry, in_order=own) for own, entry in zip(numbers, entries, strict=True)
        ]
        yield Strikes(strikes, LIKELY * is_said - 1, is_said)


def addressed_by_name(book: Book, places: Sequence[int]) -> Iterator[Strikes]:
    """Records under the title of mutation that each name a child and a variable, as `C2, x1: step 0.4` does."""
    encoding, found = book.encoding, dict[int, Strike]()
    if not isinstance(encoding, Numeric) or not book.round.children:
        return
    children = book.group_of(book.round.children)
    for _, series in nearby_series(book):
        if any(figure.genes for figure in series.figures):
            break
        about = " ".join([*series.titles, *series.passage.headings, series.records[0][0].cell.text])
        for record in series.records if words.mentions(words.MUTATION, about) else ():
            text = " ; ".join(cell.plain for cell in dict.fromkeys(figure.cell for figure in record))
            named = [at for at, each in enumerate(encoding.name_patterns, 1) if re.search(rf"\b({each})\b", text)]
            place = children.place_of(book.named(record[0], children)) if _could_name_a_child(record[0]) else None
            if place and len(named) == 1:
                found[place - 1] = Strike((named[0],), anchor=record[0])
    if found.keys() & set(places):
        yield Strikes([found.get(place, Strike(())) for place in places], LIKELY - 1, True)


def _is_bred_there(book: Book, figure: Figure) -> bool:
    return book.marks[figure].role in ("child", "child2") and figure not in book.references


def _address(book: Book, record: Record) -> tuple[int | None, Entry, bool]:
    """The child's place from 0, its positions, and whether words say that they are positions."""
    children = book.group_of(book.round.children)
    free = [each for each in record if book.marks[each].role in (None, "flips") and each.name and not each.is_operand]
    names = list(filter(_could_name_a_child, free))
    child = next((place for name in names if (place := children.place_of(book.named(name, children)))), None)
    numbers = [each for each in free if each not in names and each.whole and each.whole <= book.encoding.length]
    said = [f for f in numbers if "flips" in words.roles(f"{f.cell.heading} {f.before[-16:]} {f.after[:7]}")]
    if isinstance(book.plan.mutation, Rearranging):  # the word stands before the first of its two positions
        return child and child - 1, numbers if len(numbers) == 2 else [], bool(said)
    return child and child - 1, said or (numbers if len(numbers) == 1 else []), bool(said)


def _could_name_a_child(figure: Figure) -> bool:
    role = words.string_role(figure.before[-14:]) or words.string_role(figure.cell.heading)
    return figure.kind is Kind.LABEL or role in ("child", "chromosome")


def read_table_of_positions(book: Book, series: Series) -> None:
    """Positions counted through all the children, each with the child and the gene that it falls on."""
    length, gene = book.encoding.length, book.encoding.gene
    free = (each for each in series.fields if book.is_free(each) and each.filled)
    fields = [each for each in free if all(f.whole and f.kind is Kind.NUMBER and not f.is_name for f in each.filled)]
    through = next((each for each in fields if max(figure.whole or 0 for figure in each.filled) > length), None)
    if not book.round.children or not through:
        return
    if len(series) < 2 and not cues_of(book, through).has("flips", "spin"):
        return

    def offer(role: str, rule: Rule) -> Offer:
        slots = [book.graph.slot(rule, figure.whole) if figure else None for figure in through.figures]
        return Offer(role, slots.__getitem__, prior=LIKELY + 1, may_be_trusted=False)

    child = Rule("child", lambda at: (at - 1) // length + 1, f"the one that holds {gene} {{}}, at {length} each".format)
    within = Rule(gene, lambda at: (at - 1) % length + 1, lambda at: f"{at} − {(at - 1) // length} × {length}")
    offers = [offer("struck-child", child), offer("struck-gene", within)]
    positions = [figure.whole for figure in through.filled]
    others = [each for each in fields if [figure.whole for figure in each.filled] != positions]
    others = [each for each in others if not words.is_a_detail(_opener(each).first.before.rstrip("→-> "))]
    place_fields(book, others, offers.copy, trust_words=False)
