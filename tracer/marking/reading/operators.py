"""The operators that a sheet names. A row that says PMX is marked as PMX, whatever the scenario's crossover."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from typing import TypeVar, cast

from tracer.errors import KeyProblem
from tracer.marking import words
from tracer.marking.book import Book
from tracer.operators.base import Operator
from tracer.operators.crossover.base import Crossover
from tracer.operators.crossover.swapping import Swapping
from tracer.operators.mutation.base import Mutation
from tracer.operators.table import OPERATORS
from tracer.sheets.figures import Figure, folded

T = TypeVar("T", Crossover, Mutation)
# A name this few lines above some work is its title. From further up it may be an aside.
_LINES_UNDER_A_NAME = 6
# Parents swap their tails too.
_OF_CROSSING = rf"{words.CROSSOVER}|parents|cycle|tails|segments"


def _key(operator: Operator) -> str:
    return "crossover" if isinstance(operator, Crossover) else "mutation"


def _usable(book: Book, key: str) -> Iterator[Operator]:
    for kind in OPERATORS[key].values():
        # Notes often show what goes wrong when a tour is simply cut and joined.
        if book.encoding.kind in kind.suits or issubclass(kind, Swapping):
            operator = kind(book.plan.ga, book.problem)
            try:
                operator.check()
            except KeyProblem:
                continue
            yield operator


def usable(book: Book, like: T) -> list[T]:
    key = _key(like)
    return cast(list[T], book.remembered(("usable", key), lambda: list(_usable(book, key))))


def variants_of(book: Book, operator: T) -> list[T]:
    """What other books mean by its name."""
    family = (each for each in usable(book, operator) if operator.family and each.family == operator.family)
    return [each for each in family if each.name != operator.name]


def _named_in(book: Book, planned: T, text: str) -> list[T]:
    """Of a family, the scenario's member, or else the first; with no scenario, all of it."""
    found: dict[str, T] = {}
    if isinstance(planned, Mutation) and words.mentions(_OF_CROSSING, text) and not words.mentions("mut", text):
        return []
    for each in sorted(usable(book, planned), key=lambda each: each.name != planned.name):
        if each.spoken and re.search(each.spoken, folded(text)):
            found.setdefault(each.name if _key(planned) in book.scheme.open_keys else each.family or each.name, each)
    return [each for each in usable(book, planned) if each in found.values()]


def _by_line(book: Book, planned: T) -> list[tuple[int, list[T]]]:
    """Each line or row that names some."""
    found = []
    for passage in (each for each in book.sheet.passages if not each.note_on):
        rows = [(passage.line, " ".join(passage.headings))]
        rows += [(row[0].line, " ".join(cell.text for cell in row)) for row in passage.rows]
        found += [(line, named) for line, text in rows if (named := _named_in(book, planned, text))]
    return sorted(found, key=lambda each: each[0])


def _latest(book: Book, planned: T, line: int, since: int) -> tuple[int, list[T]]:
    names: list[tuple[int, list[T]]] = book.remembered(("named", _key(planned)), lambda: _by_line(book, planned))
    at = bisect_right(names, line, key=lambda each: each[0])
    return names[at - 1] if at and names[at - 1][0] >= since else (0, [])


def names_a_crossover(book: Book, since: int, until: int) -> bool:
    """Between two lines."""
    return book.encoding.kind != "bit" and bool(_latest(book, book.plan.crossover, until, since)[1])


def operators_for(book: Book, planned: T, result: Figure | None, since: int = 0) -> list[T]:
    """Those that may have made a result, the likeliest first. Names above line `since` are of another step."""
    if result is None or book.encoding.kind == "bit":
        return [planned]
    if in_heading := _named_in(book, planned, result.cell.heading):
        return in_heading
    named: list[T]
    line, named = _latest(book, planned, result.line, since)
    # Words like `move` and `exchange` are used of a reset too, but a tour has no other mutations.
    is_binding = book.encoding.kind in ("permutation", "real") or isinstance(planned, Crossover)
    if named and result.line - line <= _LINES_UNDER_A_NAME and is_binding:
        return named
    if _key(planned) not in book.scheme.open_keys:
        return [planned] + [each for each in named if each.name != planned.name]
    if named and is_binding:
        return named
    return [each for each in usable(book, planned) if book.encoding.kind in each.suits]
