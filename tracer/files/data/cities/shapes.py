"""Rows of distances, without their labels, as a square: they may be a square already, or half of one."""

from collections.abc import Iterator
from itertools import dropwhile
from typing import NamedTuple

from tracer.files.data.cities.rows import is_blank
from tracer.files.numbers import read_number

Grid = list[list[str]]
_LEAST_BAR = 99  # on a diagonal, as in 99, 999 or 9999; a smaller number there may be a misplaced distance


class Shape(NamedTuple):
    cells: Grid  # square, and empty where the file has no figure
    first: int  # 1 if the first city has no row, as in a lower triangle without its diagonal
    half: str  # "upper" or "lower" if only that is filled


def find_shape(rows: Grid, is_headed: bool) -> Shape | None:
    """The size comes from the rows alone, so that a table of too few cities cannot be stretched to fit."""
    for placed, first in _placings(rows, is_headed):
        if max(map(len, placed)) <= len(placed):
            cells = squared(placed)
            if (half := _filled_half(cells)) is not None and _has_empty_diagonal(cells):
                return Shape(cells, first, half)
    return None


def squared(rows: Grid) -> Grid:
    return [["" if is_blank(text) else text for text in row] + [""] * (len(rows) - len(row)) for row in rows]


def _placings(rows: Grid, is_headed: bool) -> Iterator[tuple[Grid, int]]:
    """Each way that the rows might lie in a square. Those that take the diagonal as written come first."""
    if len(rows) > max(map(len, rows)) + 1:
        return
    tight = [list(dropwhile(lambda text: not text, row)) for row in rows]
    after_blanks = [list(dropwhile(is_blank, row)) for row in rows]
    yield rows, 0
    yield _indented(tight, 0), 0
    yield _indented(after_blanks, 1), 0
    yield [[], *rows], 1
    yield [*rows, []], 0
    yield [*_indented(tight, 0), []], 0
    yield [*_indented(after_blanks, 1), []], 0
    # Spaces leave no trace of a blank diagonal. Without headings, such rows might as well be points.
    closed = [[*row[:at], "", *row[at:]] for at, row in enumerate(rows)]
    if is_headed or (len(rows) > 3 and closed == [list(column) for column in zip(*closed, strict=False)]):
        yield closed, 0


def _indented(rows: Grid, more: int) -> Grid:
    return [[""] * (at + more) + row if row else [] for at, row in enumerate(rows)]


def _value(text: str) -> float | None:
    """Rough, for telling 0 and 9999 from distances: a unit is dropped unseen."""
    number = read_number(text) or read_number(text.rstrip("abcdefghijklmnopqrstuvwxyz. "))
    return number.value if number else None


def is_nothing(text: str) -> bool:
    return not text or _value(text) == 0


def _filled_half(cells: Grid) -> str | None:
    """Empty text if both halves are filled. None if there are gaps."""
    upper = [text for at, row in enumerate(cells) for text in row[at + 1 :]]
    lower = [text for at, row in enumerate(cells) for text in row[:at]]
    for half, own, other in (("upper", upper, lower), ("lower", lower, upper)):
        if own and all(own) and all(map(is_nothing, other)):
            return half
    return "" if upper and all(upper) and all(lower) else None


def _has_empty_diagonal(cells: Grid) -> bool:
    """Programs also bar the way from a city to itself with -1, or with one number above all distances."""
    diagonal = {row[at] for at, row in enumerate(cells)}
    if all(map(is_nothing, diagonal)):
        # A 0 in a row whose own place on the diagonal is empty has slipped there: the row lacks a cell.
        return not any(diagonal) or not any(not row[at] and "0" in row for at, row in enumerate(cells))
    bar = _value(diagonal.pop())
    if diagonal or bar is None:
        return False
    others = {text for at, row in enumerate(cells) for text in (*row[:at], *row[at + 1 :])}
    return bar == -1 or (bar >= _LEAST_BAR and all((_value(text) or 0) < bar for text in others))


def mirrored(size: int, legs: dict[tuple[int, int], float]) -> list[list[float]]:
    """A square with a diagonal of 0, where a leg given one way only is as long the other way."""
    both_ways = {(end, start): length for (start, end), length in legs.items()} | legs
    return [[0.0 if start == end else both_ways[start, end] for end in range(size)] for start in range(size)]
