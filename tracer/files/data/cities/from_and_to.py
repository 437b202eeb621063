"""From and To around a table of distances. They are set aside by their place, and read only for the direction."""

import re
from collections.abc import Sequence

from tracer.errors import InputError, excerpt
from tracer.files.data.cities.names import are_consecutive, key
from tracer.files.data.cities.rows import has_figure, is_word
from tracer.files.data.cities.tables import Found, Table
from tracer.files.data.tables import counts_up
from tracer.files.rows import Row, cell_at, filled

_FROM = "from origin source von de desde origen origem départ da van från fra z ze od din dari mistä из от откуда з від"
_TO = "to destination nach à a vers hasta hacia destino para arrivée naar till til do la ke mihin в до куда"
_FROM_KEYS, _TO_KEYS = (set(map(key, words.split())) for words in (_FROM, _TO))
_MOST_WORDS = 2  # as in `From city`; more make a title


def _begins(text: str, keys: set[str]) -> bool:
    words = re.findall(r"\w+", text)
    return 0 < len(words) <= _MOST_WORDS and key(words[0]) in keys


def without_side(table: Table, cities: Sequence[str], size: int) -> tuple[Table, str]:
    """Also the text that stood to the left of the rows' labels, as a merged cell does."""
    body, keys = table.body, set(map(key, cities))
    side, *others = sorted({row.cells[0] for row in body}, reverse=True)
    if len(body) < 3:
        return table, ""
    seconds = [cell_at(row, 1) for row in body[1:]]  # the first row may number the columns
    is_margin = is_word(side) and key(side) not in keys and (all(map(is_word, seconds)) or are_consecutive(seconds))
    is_empty = not side and max(len(row.cells) for row in body) > size
    if not any(others) and (is_margin or is_empty):
        return table._replace(body=[Row(line, cells[1:]) for line, cells in body]), side
    # Between spaces, the other rows have no empty cell to show the margin, so only a known word is taken for one.
    marked = [row for row in body if key(row.cells[0]) in (_FROM_KEYS | _TO_KEYS) - keys]
    if len(marked) == 1 and len(marked[0].cells) > size + 1 and not _is_heading(marked[0], size):
        body = [Row(row.line, row.cells[-size - 1 :]) if row is marked[0] else row for row in body]
        if all(map(is_word, marked[0].cells[: -size - 1])):
            return table._replace(body=body), marked[0].cells[0]
    return table, ""


def _is_heading(row: Row, size: int) -> bool:
    return counts_up(row.cells[-size:]) and not has_figure(row.cells[-size - 1])


def from_row_to_column(found: Found, table: Table, side: str) -> Found:
    """Turned over if the margins say that the columns are where the legs start."""
    turned = [list(column) for column in zip(*found.numbers, strict=True)]
    if turned == found.numbers:
        return found
    size = len(turned)
    *above, heading = [Row(0, []), *table.above, *table.body[:-size]]
    corner = " ".join(filled(heading)[:-size])
    top = above[-1].cells if above else []
    first, *rest = re.split(r"([\\/])", corner, maxsplit=1)
    is_reversed = bool(rest) and _begins(first, _TO_KEYS) and _begins(rest[1], _FROM_KEYS)
    is_from_on_top = _begins(" ".join(top), _FROM_KEYS)
    is_to_beside = _begins(side or corner, _TO_KEYS)
    if rest and _begins(first, _FROM_KEYS) and _begins(rest[1], _TO_KEYS):  # the corner has the last word
        return found
    if (is_reversed and rest[0] == "\\") or (is_from_on_top and is_to_beside):
        return found._replace(numbers=turned)
    # A slash does not point to the rows and the columns, and one word without its partner may mean something else.
    over_columns = " ".join(top).strip() if top[:1] == [""] and not corner and not side else ""
    if is_reversed or key(over_columns) in _FROM_KEYS or (side and is_to_beside):
        raise InputError(
            f"line {heading.line}: '{excerpt(corner or side or over_columns)}' does not say which way the distances "
            "run. Write From \\ To in the corner if each row is a start, or To \\ From if each column is."
        )
    return found
