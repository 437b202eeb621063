"""A diagonal marked with a word, such as M. It is known by its place, since M may also be a city."""

from collections.abc import Iterator, Sequence

from tracer.files.data.cities.names import key
from tracer.files.data.cities.rows import has_figure, is_word
from tracer.files.rows import Row

_LEAST_STEPS = 3  # two are also made by the legs M, A and A, M

_Place = tuple[int, int]  # of a row and of a cell in it


def with_plain_diagonal(rows: Sequence[Row], cities: Sequence[str]) -> list[Row]:
    """With a dash for such a word."""
    plain, keys = [Row(line, list(cells)) for line, cells in rows], set(map(key, cities))
    cleared: set[tuple[int, str]] = set()
    for steps in _staircases(rows):
        if len(steps) >= _LEAST_STEPS:
            for row, column in steps:
                cells, sign = plain[row].cells, rows[row].cells[column]
                # Off the diagonal it means "no road", and is refused as a gap.
                if key(sign) not in keys and (row, sign) not in cleared:
                    cleared.add((row, sign))
                    cells[1:] = ["-" if text == sign else text for text in cells[1:]]
                cells[column] = "-"
    return plain


def _staircases(rows: Sequence[Row]) -> list[list[_Place]]:
    """The places of one word that moves a cell to the right with each row, counted from either end of the row."""
    found: list[list[_Place]] = []
    due: dict[tuple[str, str, int], list[_Place]] = {}
    for at, (_, cells) in enumerate(rows):
        if not cells:
            continue
        before, due = due, {}
        for column in _lone_words(cells):
            left, right, word = column, len(cells) - column, cells[column]
            steps = before.get((word, "left", left)) or before.get((word, "right", right)) or []
            if not steps:
                found.append(steps)
            steps.append((at, column))
            due[word, "left", left + 1] = due[word, "right", right - 1] = steps
    return found


def _lone_words(cells: Sequence[str]) -> Iterator[int]:
    """Those where a distance could stand: next to a figure, or at the tip of a triangle."""
    for at, text in enumerate(cells):
        if is_word(text) and (at == len(cells) - 1 or any(map(has_figure, cells[max(at - 1, 0) : at + 2]))):
            yield at
