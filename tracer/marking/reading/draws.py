"""Where the draws of a step may stand: in its own records, or anywhere before them."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from tracer.marking import words
from tracer.marking.book import Book
from tracer.marking.reading.cues import LIKELY, LOOSE, cues_of
from tracer.marking.reading.evidence import is_a_leading_counter, mostly
from tracer.operators.mutation.in_place import InPlace
from tracer.sheets.figures import Figure, Kind
from tracer.sheets.series import Field, Series

Entry = list[Figure]  # the figures of one draw, such as two sites
LONG_DRAW = 2e-4  # one with a finer last place than this was itself rounded for printing
_NEAR = 4  # series; further back, only words can say that a figure is a draw
_FURTHEST = 40
_IN_ONE_LIST = re.compile(r"\s*[,;&/+–—-]?\s*([^\W\d]{1,4}\.?\s+){0,3}(ke-)?")
_OWN_STEP = {
    **dict.fromkeys(("site", "crossover-draw"), words.CROSSOVER),
    **dict.fromkeys(("flips", "mutation-draw"), words.MUTATION),
}
_OTHER_STEP = {role: words.MUTATION if own == words.CROSSOVER else words.CROSSOVER for role, own in _OWN_STEP.items()}
_CHANCES = ("spin", "crossover-draw", "mutation-draw")
_DRAW_ROLES = ("site", "flips", *_CHANCES)


@dataclass
class Source:
    entries: Sequence[Entry]  # one for each pair or child; empty where nothing is written
    prior: float
    is_sure: bool = False  # words say that these are the draws, so a result that they do not give is wrong
    is_own: bool = False  # it stands in the step's own records

    @property
    def is_one_each(self) -> bool:
        return all(len(entry) == 1 and entry[0].number for entry in self.entries)


def is_fraction(figure: Figure) -> bool:
    number = figure.number
    if not number or figure.is_operand or not 0 <= number.value <= 1:
        return False
    # A draw of 0.00 is often written 0, and then only its heading tells it from a count or a site.
    return number.unit < 1 or (number.value == 0 and any(role in _CHANCES for role in words.roles(figure.cell.heading)))


def is_whole(figure: Figure) -> bool:
    return figure.kind is Kind.NUMBER and figure.whole is not None


def is_a_name_of_something(figure: Figure) -> bool:
    """As the number is in `child 2` and `the second child`."""
    is_before_one = figure.is_spelled and words.mentions(words.NAMED, figure.after.split()[0])
    return figure.is_name or is_before_one or words.ends_in_a_name(figure.before)


def says_none(entry: Entry) -> bool:
    return bool(entry) and all(each.kind is Kind.WORD and words.says_nothing_happens(each.text) for each in entry)


def nearby_series(book: Book) -> Iterator[tuple[int, Series]]:
    """The series before the one being read, each with its distance; and the rest of its line."""
    yield from ((0, series) for series in book.ahead)
    yield from enumerate(book.behind[: -_FURTHEST - 1 : -1])


def _is_open(book: Book, field: Field, role: str, accepts: Callable[[Figure], bool]) -> bool:
    figures = [each for each in field.filled if book.marks[each].role in (None, role) and each.kind is not Kind.WORD]
    cues = cues_of(book, field)
    if not figures:
        return cues.is_surely(role) and book.is_free(field) and bool(field.filled)
    is_a_factor = role == "site" and not cues.has(role) and re.search(r"[×*]\s*$", field.first.before)
    is_a_new_gene = isinstance(book.plan.mutation, InPlace) and words.mentions(words.NEW_GENE, field.first.before)
    is_something_else = (
        is_a_factor or is_a_new_gene or cues.main not in (None, *_DRAW_ROLES, "count") or not cues.allows(role)
    )
    return mostly(list(map(accepts, figures))) and not is_something_else and not _is_a_label(book, field, figures, role)


def _is_a_label(book: Book, field: Field, figures: Sequence[Figure], role: str) -> bool:
    cues, is_title = cues_of(book, field), field.series.passage.is_title
    if is_title and not re.search(r"[^\W\d]", field.first.caption):
        return True  # the number of a section
    is_a_name = all(map(is_a_name_of_something, figures)) or is_a_leading_counter(field)
    return (is_a_name or (is_title and not cues.has(role, "spin"))) and not cues.is_surely(role)


def _clusters(book: Book, series: Series, role: str, accepts: Callable[[Figure], bool]) -> Iterator[list[Field]]:
    """Fields that hold the parts of one draw, as in `2 and 5`, and then each of those alone."""
    runs: list[list[Field]] = []
    for at, field in enumerate(series.fields):
        if not _is_open(book, field, role, accepts):
            continue
        last = series.fields[at - 1] if runs and runs[-1][-1] is series.fields[at - 1] else None
        is_a_bare_row = len(series) == 1 and not field.first.cell.heading and not field.first.before
        is_in_its_cell = last and last.first.cell.column == field.first.cell.column
        is_listed = last and (is_in_its_cell or is_a_bare_row) and _IN_ONE_LIST.fullmatch(field.first.before)
        are_both_said = last and all(cues_of(book, each).sure[:1] == (role,) for each in (last, field))
        if is_listed or are_both_said:
            runs[-1].append(field)
        else:
            runs.append([field])
    for run in runs:
        yield run
        yield from ([field] for field in run if len(run) > 1)


def _entry(fields: Sequence[Field], row: int) -> Entry:
    figures = (field.figures[row] for field in fields)
    return [figure for figure in figures if figure and figure.kind is not Kind.BLANK]


def _said(book: Book, fields: Sequence[Field], role: str) -> tuple[float, bool]:
    cues = cues_of(book, fields[0])
    about = f"{cues.caption} {fields[0].first.cell.heading} {fields[0].series.leads[0]}"
    others = [each for each in cues.sure if each in _DRAW_ROLES and each != role]
    is_of_another_step = (role == "flips" and cues.has("site")) or (
        words.mentions(_OTHER_STEP[role], about) and not words.mentions(_OWN_STEP[role], about)
    )
    if cues.forced or (role in cues.sure and not is_of_another_step):
        return LIKELY, True
    if is_of_another_step:
        return -LIKELY, False
    return (LOOSE if cues.has(role) else -1.0 if others else 0.0), False


def draw_sources(
    book: Book, series: Series, units: Sequence[Sequence[int]], role: str, accepts: Callable[[Figure], bool]
) -> Iterator[Source]:
    """`units` holds the records of each pair or child."""
    whole: list[Field] = []
    for fields in _clusters(book, series, role, accepts):
        is_part = len(fields) == 1 and fields[0] in whole
        whole = whole if is_part else fields
        prior, is_sure = _said(book, fields, role)
        entries = [next(filter(None, (_entry(fields, row) for row in rows)), []) for rows in units]
        if prior > -LIKELY:
            yield Source(entries, prior - 2 * is_part - 1, is_sure and not is_part, is_own=True)
    for distance, earlier in nearby_series(book):
        for source in _earlier_sources(book, earlier, len(units), role, accepts):
            if source.prior > (-LIKELY if distance < _NEAR else 0):
                yield Source(source.entries, source.prior - 2 - 0.3 * min(distance, _NEAR), source.is_sure)


def _earlier_sources(
    book: Book, series: Series, count: int, role: str, accepts: Callable[[Figure], bool]
) -> Iterator[Source]:
    clusters = list(_clusters(book, series, role, accepts))
    for fields in clusters:
        prior, is_sure = _said(book, fields, role)
        is_part = any(fields[0] in other and len(other) > len(fields) for other in clusters)
        written = [entry for row in range(len(series)) if (entry := _entry(fields, row))]
        fresh = [entry for entry in written if all(map(book.is_free, entry))]
        halves = fresh[::2]
        if len(fresh) >= 2 * count and [e[0].text for e in halves] == [e[0].text for e in fresh[1::2]]:
            yield Source([a + b for a, b in zip(halves, fresh[1::2], strict=True)][:count], prior + 0.5, is_sure)
        if len(fresh) >= count:
            yield Source(fresh[:count], prior - 2 * is_part, is_sure and not is_part)
        if len(fresh) >= 2 * count and len(fields) == 1:  # a list in a line, two to a pair
            yield Source([a + b for a, b in zip(halves, fresh[1::2], strict=False)][:count], prior - 1, is_sure)
        if len(written) == 1 and (count > 1 or not fresh) and role == "site":  # one site for every pair
            yield Source(written * count, prior - 1 - 2 * is_part, is_sure and bool(fresh) and len(clusters) == 1)
    scattered = [
        [field.first] for field in dict.fromkeys(f for fields in clusters for f in fields) if book.is_free(field)
    ]
    if len(series) == 1 and len(scattered) >= count > 1:  # 2 for the first pair and 3 for the second
        yield Source(scattered[:count], *_said(book, clusters[0], role))


def numbers_in(entry: Entry, most: int) -> list[int] | None:
    """The whole numbers of an entry. Where commas are decimal marks, 2,4 may still be two of them."""
    if says_none(entry):
        return []
    texts = [str(each.whole) if each.whole is not None else each.text for each in entry if each.kind is not Kind.WORD]
    parts = [part for text in texts for part in text.split(",")]
    if not parts or not all(part.isdecimal() and len(part) < 10 for part in parts):
        return None
    found = list(dict.fromkeys(map(int, parts)))
    return found if max(found) <= most else None


def is_positions(figure: Figure) -> bool:
    return is_whole(figure) or bool(re.fullmatch(r"[1-9]\d?,[1-9]\d?", figure.text))
