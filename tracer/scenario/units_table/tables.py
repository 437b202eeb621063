"""The tables on a page: their headings, and the rows under them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from tracer.errors import InputError, excerpt
from tracer.files.rows import Row, cell_at, filled, margin
from tracer.model.scenario import MAX_UNITS
from tracer.scenario.units_table.cells import has_figures
from tracer.scenario.units_table.columns import LIMITS, NAME, column_name
from tracer.scenario.units_table.headings import Fit, Vocabulary
from tracer.scenario.units_table.markup import plain
from tracer.scenario.units_table.naming import Column, headed_columns, names_of, settled
from tracer.scenario.units_table.pages import MOST_HEADING_ROWS, Page

_MOST_ROWS = 10 * MAX_UNITS  # which leaves room for gaps, subtotals and a row for each zone
COMMENT = re.compile(r"#+ |% |//|[*†‡]+ ?[^\W\d][^*]*$|(?i:(?:notes?|sources?|refs?|where|key)\b(?:[:. ]|$))")
_OTHER_TITLE = re.compile(r"(?i:loss|demand|load (?:curve|profile|data))|\bB[- ]?(?:matrix|coef|ij|0)|^B ?(?:[=(:]|$)")
_MEASURE = re.compile(
    r"(?i)(?:[×x*] ?10-\d|x? ?10 ?\^\W*\d+|x? ?1e-\d+|(?<=[W^)])2|1/|\W|[kMG]W|hr?|Rs|USD|INR|EUR|M?MBtu|rad|p\.?u|"
    r"per|in)*+"
)


@dataclass
class Table:
    page: Page
    line: int  # where it begins
    columns: list[Column]  # none, where it has no headings
    titles: list[Row]  # the text between it and the figures before
    rows: list[Row] = field(default_factory=list)
    lines: Sequence[int] = ()  # of a table that has a column for each unit: the line of each heading
    follows_gap: bool = False
    lengths: Sequence[int] = ()  # of those lines, in cells
    is_numbered: bool = False  # its units go by their places, though a column has names

    @property
    def is_transposed(self) -> bool:
        return bool(self.lines)

    @property
    def heading_place(self) -> str:
        return self.place("line", self.line)

    @property
    def row_noun(self) -> str:
        return "column" if self.is_transposed else "line"

    @property
    def column_noun(self) -> str:
        return "row" if self.is_transposed else "column"

    @property
    def claimed(self) -> set[str]:
        return {column.name for column in self.columns} - {"", NAME}

    def place(self, noun: str, number: int) -> str:
        return f"{self.page.named(', ')}{noun} {number}"


def is_measures(row: Row) -> bool:
    """A row of MW, $/h and scales, perhaps after a label such as `Units`."""
    cells = [plain(cell) for cell in filled(row)]
    labelled = bool(cells) and bool(re.fullmatch(r"(?i)\W*(units?|no|scale|multiplier|factor)\W*", cells[0]))
    measures = cells[labelled:]
    return all(_MEASURE.fullmatch(cell) for cell in measures) and bool(re.search(r"[\w$]", "".join(measures)))


def known_names(cells: Sequence[str], vocabulary: Vocabulary) -> set[str]:
    claims = (vocabulary.claim(cell) for cell in cells if cell and not has_figures(cell))
    return {claim.name for claim in claims if claim}


def _is_figures(row: Row, vocabulary: Vocabulary) -> bool:
    cells = filled(row)
    figures = sum(map(has_figures, cells))
    if not figures or is_measures(row):
        return False
    # Headings may count zones or hours, and a unit may be called B.
    return len(cells) - figures < 3 or len(known_names(cells, vocabulary) - {NAME}) < 3


def upright_tables(page: Page, rows: Sequence[Row], vocabulary: Vocabulary) -> tuple[list[Table], list[Row]]:
    """Those with a row for each unit, and the text after the last."""
    tables: list[Table] = []
    words: list[Row] = []
    for row in rows:
        is_zone_numbers = bool(words) and _numbers_a_group(row, words[-1], vocabulary)
        if not _is_figures(row, vocabulary) or is_zone_numbers:
            words.append(row)
            continue
        if begun := _begun(page, words, row, tables[-1] if tables else None, vocabulary):
            tables.append(begun)
        else:
            tables[-1].rows += words
        tables[-1].rows.append(row)
        words = []
        if len(tables[-1].rows) > _MOST_ROWS and vocabulary.serves(names_of(tables[-1].columns, vocabulary)):
            raise too_many_units()
    if tables:  # a last unit may have words where its figures should be
        while words and len(filled(words[0])) > 1:
            tables[-1].rows.append(words.pop(0))
    return [block for table in tables for block in _side_by_side(table)], words


def too_many_units() -> InputError:
    return InputError(f"more than the limit of {MAX_UNITS:,} units. Use fewer.")


def _numbers_a_group(row: Row, above: Row, vocabulary: Vocabulary) -> bool:
    """Headings that only count: 1, 2, 3 under `Zones`, or (1), (2), (3) under every column."""
    cells = filled(row)
    counts = [cell.strip("()") for cell in cells] == [str(at) for at in range(1, len(cells) + 1)]
    is_marked = len(cells) > 1 and counts and (cells[0][0] == "(" or 2 * len(cells) < len(filled(above)))
    return is_marked and len(known_names(above.cells, vocabulary)) > 1


def _begun(page: Page, words: list[Row], first: Row, last: Table | None, vocabulary: Vocabulary) -> Table | None:
    """The table that the `words` above a row of figures begin, unless that row goes on with the `last` one."""
    written = [at for at, row in enumerate(words) if filled(row)]
    scores = {at: _score(words[at], vocabulary) for at in written[-MOST_HEADING_ROWS - 2 :]}
    main = max(reversed(scores), key=scores.__getitem__, default=None)
    if main is None or not scores[main]:
        main = next((at for at in reversed(scores) if _could_head(words[at], first)), None)
        follows_gap = main is not None and main > 0
        is_other = any(_titles_other_figures(words[at]) for at in written)
        if last and not follows_gap and (not is_other or counts_on(last.rows[-1], first)):
            return None
    if main is None:
        return Table(page, first.line, [], words)
    top = bottom = main
    while top and main - top < MOST_HEADING_ROWS - 1 and _is_upper(words[top - 1], words[top], vocabulary):
        top -= 1
    while bottom + 1 < len(words) and _is_lower(words[bottom + 1], words[main]):
        bottom += 1
    band = [row.cells for row in words[top : bottom + 1]]
    width = max(map(len, band))
    columns = headed_columns([cells + [""] * (width - len(cells)) for cells in band], main - top, vocabulary)
    table = Table(page, words[main].line, columns, words[:top], words[bottom + 1 :], follows_gap=top > 0)
    return replace(table, is_numbered=_suffices_without_names(words[main], vocabulary))


def _suffices_without_names(row: Row, vocabulary: Vocabulary) -> bool:
    """Earlier releases read such a row alone and numbered the units, and a scenario must keep its run."""
    names = {column_name(cell) for cell in row.cells}
    wanted = {name.lower() for name in (*LIMITS, *vocabulary.coefficients)}
    return NAME not in names and wanted <= {name.lower() for name in names}


def _score(row: Row, vocabulary: Vocabulary) -> int:
    """How much like the headings of units a row is."""
    cells = filled(row)
    claims = {claim for cell in cells if (claim := vocabulary.claim(cell))}
    close = {claim.name for claim in claims if claim.fit < Fit.LOOSE}
    is_remark = bool(cells and COMMENT.match(cells[0])) and len(close) < 2
    if len(cells) < 2 or is_remark or is_measures(row) or (len(claims) < 2 and not close):
        return 0
    return len(claims) + len(close)


def _could_head(row: Row, first: Row) -> bool:
    return len(filled(row)) >= max(len(filled(first)) - 1, 2) and not is_measures(row)


def _titles_other_figures(row: Row) -> bool:
    """As `Demand` does, and `High demand units` does not."""
    title = plain(excerpt(filled(row)[0], 200))
    return bool(_OTHER_TITLE.search(title)) and not re.search(r"(?i)(?:demand|loss) (?:units|plants)\W*$", title)


def counts_on(above: Row, row: Row) -> bool:
    before, after = (number_in_name("".join(filled(each)[:1])) for each in (above, row))
    return before is not None and after == before + 1


def number_in_name(name: str) -> int | None:
    """The 3 of `3`, `G3` and `Unit 3`."""
    found = re.fullmatch(r"\D*(\d{1,6})(?:\.0)?", name)
    return int(found[1]) if found else None


def _is_upper(row: Row, below: Row, vocabulary: Vocabulary) -> bool:
    """A row of groups, as against a title."""
    places = [at for at, cell in enumerate(row.cells) if cell]
    if not places or COMMENT.match(row.cells[places[0]]):
        return False
    left = margin(below)
    if len(places) == 1:
        return places[0] > left or known_names(row.cells, vocabulary) == {NAME}
    is_spread = places != list(range(left, left + len(places)))
    return is_spread or len(places) >= len(filled(below)) or any(not cell_at(below, at) for at in places)


def _is_lower(row: Row, main: Row) -> bool:
    """More headings, as against the title of the first few units."""
    left = margin(main)
    cells = filled(row)
    if not cells or COMMENT.match(cells[0]):
        return False
    is_a_unit = bool(cell_at(row, left)) and any(cell.lower() in ("n/a", "tbd", "?") for cell in cells)
    return (len(cells) > 1 or not cell_at(row, left)) and not is_a_unit


def _side_by_side(table: Table) -> Iterator[Table]:
    """A long table is printed in blocks, each with its own column of names."""
    named = [column for column in table.columns if column.heading]
    starts = [column.at for column in named if column.label == named[0].label and column.name in ("", NAME)]
    if len(starts) < 2 or not table.claimed:
        yield replace(table, columns=settled(table.columns))
        return
    for left, right in zip(starts, [*starts[1:], None], strict=True):
        rows = [Row(row.line, row.cells[left:right]) for row in table.rows]
        columns = [column._replace(at=column.at - left) for column in table.columns[left:right]]
        yield replace(table, columns=settled(columns), titles=table.titles if left == starts[0] else [], rows=rows)
