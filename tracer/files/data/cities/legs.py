"""Distances as a list of legs: from, to and how far."""

import re
from collections.abc import Collection, Sequence
from itertools import combinations, islice

from tracer.errors import InputError, excerpt
from tracer.files.data.cities.matrix import lengths_of
from tracer.files.data.cities.names import is_whole, key, listed, stem
from tracer.files.data.cities.rows import has_figure, is_blank, is_word
from tracer.files.data.cities.shapes import mirrored
from tracer.files.data.cities.tables import LEG_SIGN, Cell, Found, Table
from tracer.files.data.layouts import EQUALS
from tracer.files.rows import Row, cell_at, filled

_FROM = re.compile(r"from(city|node)?|origin|source|start|von|de|desde")
_TO = re.compile(r"to(city|node)?|destination|dest|target|end|nach|para|hasta")
_DISTANCE = re.compile(r"dist|length|km$|miles$|entfernung")


def read_legs(table: Table, cities: Sequence[str], name: str) -> Found | None:
    """None if the table is no such list."""
    table = _with_empty_legs(table)
    heading = table.above[-1].cells if table.above else []
    keys = set(map(key, cities))
    rows = [Row(row.line, _with_ends_apart(row.cells, keys)) for row in table.body]
    width = max(len(row.cells) for row in rows)
    if len(heading) == width - 1 and rows[0].cells != table.body[0].cells:
        heading = ["", *heading]  # one heading stood over A-B
    heading = heading if len(heading) == width else []
    ends = _headed_ends(heading) or ((0, 1) if _look_like_legs(rows) else None)
    if ends is None:
        return None
    figures = [at for at in range(width) if at not in ends and any(has_figure(cell_at(row, at)) for row in rows)]
    column = _distance_column(figures, heading, name, rows[0].line)
    labels, legs = _legs(rows, ends, column)
    unused = [f"column '{excerpt(heading[at])}'" for at in figures if at != column]
    return Found(labels, mirrored(len(labels), legs), unused)


def _with_empty_legs(table: Table) -> Table:
    """A first or last leg like `B, A, -` has no figure, and so was left outside the table."""
    names = {text for row in table.body for text in row.cells[:2]}

    def is_leg(row: Row) -> bool:
        return len(row.cells) > 1 and names.issuperset(filled(row)[:2]) and all(map(is_blank, row.cells[2:]))

    body = [*filter(is_leg, table.above), *table.body, *filter(is_leg, table.below)]
    return table._replace(above=[row for row in table.above if not is_leg(row)], body=body)


def _with_ends_apart(cells: list[str], keys: Collection[str]) -> list[str]:
    """`A-B, 7` and `A to B = 7` become A, B, 7. A city's name may hold a hyphen too."""
    if len(cells) > 3 and LEG_SIGN.fullmatch(cells[1]) and is_word(cells[2]):
        return [cells[0], *cells[2:]]
    first, rest = cells[0], [text for text in cells[1:] if text != EQUALS]
    if key(first) in keys and not first[:1].isdigit():
        return cells
    cuts = [(first[: sign.start()], first[sign.end() :]) for sign in islice(LEG_SIGN.finditer(first), 8)]
    cuts = [cut for cut in cuts if all(cut) and not any(map(is_word, rest[:1]))]
    return [*max(cuts, key=lambda cut: sum(key(end) in keys for end in cut)), *rest] if cuts else cells


def _headed_ends(heading: Sequence[str]) -> tuple[int, int] | None:
    starts, ends = ([at for at, text in enumerate(heading) if word.fullmatch(key(text))] for word in (_FROM, _TO))
    return (starts[0], ends[0]) if len(starts) == len(ends) == 1 and len(heading) < 10 else None


def _look_like_legs(rows: Sequence[Row]) -> bool:
    """Two columns that share their cities. Numbered cities must not be the start of a square of three."""
    starts, ends = ([cell_at(row, column) for row in rows] for column in (0, 1))
    if not set(starts) & set(ends) or not all(starts + ends):
        return False
    if all(map(is_whole, starts + ends)):
        is_square = len(rows) <= 4 and len({cell_at(row, at) for at, row in enumerate(rows[-3:])}) == 1
        cities = len({*starts, *ends})
        return not is_square and max(len(filled(row)) for row in rows) == 3 and 3 <= cities <= len(rows)
    return sum(map(is_word, ends)) > len(rows) / 2


def _distance_column(figures: Sequence[int], heading: Sequence[str], name: str, line: int) -> int:
    keys = {at: key(heading[at]) for at in figures if heading}
    named = [at for at in keys if keys[at] == key(name)] or [at for at in keys if _DISTANCE.search(keys[at])]
    if len(found := named or figures) != 1:
        raise InputError(f"line {line}: it is not clear which column holds the distances. Head that one {name}.")
    return found[0]


def _legs(rows: Sequence[Row], ends: tuple[int, int], column: int) -> tuple[list[str], dict[tuple[int, int], float]]:
    labels = _labels(rows, ends)
    place = {key(label): at for at, label in enumerate(labels)}
    given = [row for row in rows if not is_blank(cell_at(row, column))]
    lengths = lengths_of([Cell(row.line, str(column + 1), row.cells[column]) for row in given])
    legs: dict[tuple[int, int], float] = {}
    for row, length in zip(given, lengths, strict=True):
        start, end = (place[key(row.cells[at])] for at in ends)
        if start == end and length:
            raise InputError(f"line {row.line}: this leg ends where it starts. Correct one of its cities.")
        if legs.setdefault((start, end), length) != length:
            leg = excerpt(f"{labels[start]} to {labels[end]}")
            raise InputError(f"line {row.line}: {leg} has another distance further up. Keep one of them.")
    _check_complete(labels, legs)
    for row in rows:
        # A dash may mean a one-way road, so the way back must not fill it.
        start, end = (place[key(row.cells[at])] for at in ends)
        if start != end and (start, end) not in legs:
            raise InputError(f"line {row.line} has no distance. Type one, or a very large number if there is no road.")
    return labels, legs


def _labels(rows: Sequence[Row], ends: tuple[int, int]) -> list[str]:
    """In the order of their numbers if they have them, or else as they first appear."""
    labels: dict[str, str] = {}
    for row in rows:
        for at in ends:
            if not cell_at(row, at):
                raise InputError(f"line {row.line} has no city in column {at + 1}. Name both ends of each leg.")
            labels.setdefault(key(row.cells[at]), row.cells[at])
    if all(is_whole(stem(label)) for label in labels):
        return sorted(labels.values(), key=lambda label: int(stem(label)))
    return sorted(labels.values(), key=key) if all(len(each) == 1 for each in labels) else list(labels.values())


def _check_complete(labels: Sequence[str], legs: Collection[tuple[int, int]]) -> None:
    pairs = combinations(range(len(labels)), 2)
    missing = (f"{labels[a]} to {labels[b]}" for a, b in pairs if (a, b) not in legs and (b, a) not in legs)
    if some := list(islice(missing, 20)):
        raise InputError(
            f"it has no distance for {listed(some)}. Add a line for each, with a very large number if there is no road."
        )
