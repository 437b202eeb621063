"""Records of one shape form a series, whether they are a table's rows, a list's items or a run of equations.

The figures that stand at the same place in each record form a field. A table's column is one case of that.
"""

import re
from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import groupby

from tracer.sheets.figures import Figure, Kind, folded, stem
from tracer.sheets.passages import Passage, Row

Record = list[Figure]
LIST_GAP = re.compile(r"[\s,;&/()\[\]{}'\"]*(?:[^\W\d]{1,3}\s)?[\s()\[\]{}]*")
_LONGEST_REPEAT = 8  # in figures
_LONGEST_OPENING = 3


@dataclass(eq=False)
class Field:
    series: "Series"
    figures: list[Figure | None]  # one for each record

    @cached_property
    def present(self) -> list[Figure]:
        return [figure for figure in self.figures if figure]

    @cached_property
    def filled(self) -> list[Figure]:
        return [figure for figure in self.present if figure.kind is not Kind.BLANK]

    @cached_property
    def rows(self) -> dict[Figure, int]:
        return {figure: row for row, figure in enumerate(self.figures) if figure}

    @property
    def first(self) -> Figure:
        return (self.filled or self.present)[0]

    @property
    def to_the_left(self) -> list["Field"]:
        return self.series.fields[: self.series.fields.index(self)]

    @property
    def to_the_right(self) -> list["Field"]:
        return self.series.fields[self.series.fields.index(self) + 1 :]

    def record_of(self, figure: Figure) -> Record:
        return self.series.records[self.rows[figure]]

    @property
    def heading(self) -> str:
        """Of its column, or else the words before it."""
        return self.first.cell.heading or self.first.caption.strip(" =:,;")


@dataclass(eq=False)
class Series:
    passage: Passage
    records: list[Record]
    leads: list[str]  # for each record, the words that it opens with
    titles: tuple[str, ...] = ()  # what stands above it, the nearest first
    fields: list[Field] = field(default_factory=list)
    opens_a_later_block: bool = False

    def __len__(self) -> int:
        return len(self.records)

    def part(self, rows: Sequence[int]) -> "Series":
        part = Series(self.passage, [self.records[at] for at in rows], [self.leads[at] for at in rows], self.titles)
        fields = (Field(part, [each.figures[at] for at in rows]) for each in self.fields)
        part.fields = [each for each in fields if each.present]
        return part


def principal(record: Record) -> Record:
    return [figure for figure in record if not figure.is_operand]


def _with_fields(series: Series, keys: Sequence[Sequence[Hashable]]) -> Series:
    found: dict[Hashable, list[Figure | None]] = {}
    places: dict[Hashable, tuple[int, int]] = {}
    for row, (record, own_keys) in enumerate(zip(series.records, keys, strict=True)):
        for at, (figure, key) in enumerate(zip(principal(record), own_keys, strict=True)):
            if key not in found:
                found[key], places[key] = [None] * len(series), (figure.cell.column or 0, at)
            found[key][row] = figure
    series.fields = [Field(series, found[key]) for key in sorted(found, key=places.__getitem__)]
    return series


def _counted(keys: Sequence[Hashable]) -> list[Hashable]:
    """Each key with the number of times that it has come before."""
    seen: Counter[Hashable] = Counter()
    numbered: list[Hashable] = []
    for key in keys:
        numbered.append((key, seen[key]))
        seen[key] += 1
    return numbered


# Tables.


def table_series(table: Passage, has_a_margin: bool) -> Iterator[Series]:
    """A margin is a first column that numbers blocks of rows, as one for the generation does."""
    blocks = _blocks(table.rows)
    is_counted = all(block[0][0].figures[0].whole is not None for block in blocks)
    if has_a_margin and is_counted and len(blocks) < len(table.rows) and len(table.rows[0]) > 1:
        yield _series_of(table, [row[:1] for row in table.rows])
        blocks = [[row[1:] for row in block] for block in blocks]
    elif not is_counted or any(len(block) < 3 for block in blocks):
        blocks = [table.rows]
    for at, block in enumerate(blocks):
        for rows in _alike_rows(block):
            series = _series_of(table, rows)
            series.opens_a_later_block = at > 0 and rows[0] is block[0] and has_a_margin
            yield series


def _series_of(table: Passage, rows: list[Row]) -> Series:
    records = [[figure for cell in row for figure in cell.figures] for row in rows]
    series = Series(table, records, [_row_lead(row) for row in rows], (table.title,))
    by_column = [_column_keys([principal(row[at].figures) for row in rows]) for at in range(len(rows[0]))]
    keys = [[(at, key) for at, column in enumerate(by_column) for key in column[row]] for row in range(len(rows))]
    return _with_fields(series, keys)


def _column_keys(cells: list[Record]) -> list[list[Hashable]]:
    if all(len(cell) < 2 for cell in cells):
        return [[0] * len(cell) for cell in cells]
    usual = Counter(len(cell) for cell in cells if cell).most_common(1)[0][0]
    has_strings = any(figure.kind is Kind.STRING for cell in cells for figure in cell)

    def sort_of(figure: Figure) -> str:
        is_string = figure.kind is Kind.STRING or (has_strings and figure.kind in (Kind.BLANK, Kind.WORD))
        return "string" if is_string else "name" if figure.is_name else "number"

    def keys(cell: Record) -> list[Hashable]:
        # In −2.5 → 0 among single figures, it is the 0 that belongs with the others.
        leads_on = len(cell) > usual and re.fullmatch(r"\s*(→|->|⇒|=>)\s*", cell[-1].before)
        steps = len(cell) - usual if leads_on and not has_strings else 0
        return _counted(["step"] * steps + [sort_of(figure) for figure in cell[steps:]])

    return list(map(keys, cells))


def _row_lead(row: Row) -> str:
    return next((cell.text for cell in row if cell.figures and cell.figures[0].kind is not Kind.BLANK), "")


def _opening_word(row: Row) -> str:
    """The first word of a row that opens with words, and not with a number, a label or a string."""
    first = next((cell.figures[0] for cell in row if cell.text and cell.figures), None)
    words = first.text if first and first.kind is Kind.WORD else first.before if first else ""
    found = re.search(r"[^\W\d_]+|∑", words)
    return stem(found[0]) or found[0] if found else ""


def _alike_rows(rows: list[Row]) -> Iterator[list[Row]]:
    """Summary rows are series of their own."""
    has_string = [any(f.kind is Kind.STRING for cell in row for f in cell.figures) for row in rows]
    words = list(map(_opening_word, rows))
    filled = [[cell.figures[0].kind for cell in row[1:] if cell.figures] for row in rows]
    are_names = len(rows[0]) > 2 and all(words) and all(each == filled[0] for each in filled)
    last_numbered = max((at for at, word in enumerate(words) if not word and has_string[at]), default=len(rows))

    def kind_of(at: int) -> Hashable:
        has_words = any(f.kind is Kind.WORD and len(f.text) > 2 for cell in rows[at] for f in cell.figures)
        is_unlabelled = at > 0 and not rows[at][0].text and all(row[0].text for row in rows[max(at - 3, 0) : at])
        is_numbered = all(row[0].figures[0].whole is not None for row in (rows[0], rows[at]))
        is_lacking = any(has_string) and not has_string[at] and not is_numbered
        if are_names or (has_string[at] and not (words[at] and at > last_numbered)):
            return ""
        return words[at] or (at if is_lacking and (has_words or is_unlabelled) else "")

    for _, group in groupby(range(len(rows)), kind_of):
        yield [rows[at] for at in group]


def _blocks(rows: list[Row]) -> list[list[Row]]:
    """Runs of rows whose first cells are the same, or empty."""
    blocks: list[list[Row]] = []
    for row in rows:
        if not blocks or row[0].text not in ("", blocks[-1][0][0].text):
            blocks.append([])
        blocks[-1].append(row)
    return blocks


# Lines.


def _sort(figure: Figure) -> str:
    return "string" if figure.kind is Kind.STRING else "name" if figure.is_name else "number"


def _words(text: str) -> str:
    return " ".join(word[:4] for word in re.findall(r"[^\W\d_]+(?:_?\d+)?", folded(text))[-2:])


def _lead(record: Record) -> str:
    first = record[0]
    return first.before + (first.text if first.is_name else "")


def _lead_word(record: Record) -> str:
    first = record[0]
    label = re.sub(r"[\d']", "", first.name) if first.kind is Kind.LABEL and first.index is not None else ""
    return f"{_words(first.before)} {label}".strip()


def _are_alike(one: Record, other: Record) -> bool:
    """Remarks at the end of a line, and the words at the start of one that gives a string, make no difference."""
    left, right = principal(one), principal(other)
    sorts = [[_sort(each) for each in side] for side in (left, right)]
    shared = min(len(left), len(right))
    has_same_lead = _lead_word(one) == _lead_word(other)
    if not shared or (not has_same_lead and "string" not in sorts[0][:shared]):
        return False
    if not has_same_lead:
        return sorts[0] == sorts[1] and all(_words(a.before) == _words(b.before) for a, b in zip(left[1:], right[1:]))
    same = next((at for at in range(shared) if sorts[0][at] != sorts[1][at]), shared)
    strings = [each.count("string") for each in sorts]
    has_a_value = any(sort != "name" for sort in sorts[0][:same]) or same > 2
    return has_a_value and (same == shared or (same > 1 and strings[0] == strings[1]))


def _line_keys(records: Sequence[Record]) -> list[list[Hashable]]:
    """Places decide between lines of the very same shape. Otherwise the words before a figure do too."""
    figures = list(map(principal, records))
    sorts = [[_sort(each) for each in record] for record in figures]
    shortest = min(sorts, key=len)
    if all(each[: len(shortest)] == shortest for each in sorts) and len({*map(len, sorts)}) == 1:
        return [_counted(each) for each in sorts]
    same = next((at for at, sort in enumerate(shortest) if any(each[at] != sort for each in sorts)), len(shortest))
    agreed = next((at for at in range(1, same) if len({_words(r[at].before) for r in figures}) > 1), same)

    def key(at: int, figure: Figure) -> Hashable:
        return _sort(figure) if at < agreed or figure.kind is Kind.STRING else (_sort(figure), _words(figure.before))

    return [_counted([key(at, figure) for at, figure in enumerate(record)]) for record in figures]


def _joint(figure: Figure) -> str:
    """The letters and arrows that part it from the figure before."""
    return "".join(re.findall(r"[^\W\d_]|[→⇒]|->", figure.before))


def _repeats(figures: Record, start: int, period: int) -> int:
    """How many times the `period` figures from `start` come in a row."""

    def shape(at: int) -> list[tuple[str, str]]:
        unit = figures[at : at + period]
        sorts = [(each.kind.name, _joint(each) if place else "") for place, each in enumerate(unit)]
        return [*sorts, (re.sub(r"[\d']", "", unit[0].name) * (period > 1 and unit[0].index is not None), "")]

    def is_parted(at: int) -> bool:
        """By no more than a comma and the words that the first one opens with."""
        gap, words = figures[at].before, _words(figures[at].before).split()
        is_list = LIST_GAP.fullmatch(gap) and not re.search(r"\b(vs?|x|to)\b", gap)
        has_same_words = words and words[-1:] == _words(figures[start].before).split()[-1:]
        return bool(is_list or (has_same_words and not re.search("→|->", gap) and re.search(r"[,;]|\s{2}|^\s", gap)))

    count = 1
    while (at := start + count * period) + period <= len(figures) and shape(at) == shape(start) and is_parted(at):
        count += 1
    return count


def _pieces(record: Record, is_alone: bool) -> list[list[Record]]:
    """A line that says the same thing several times holds a series of its own."""
    figures = principal(record)
    for start in range(min(len(figures), _LONGEST_OPENING + 1)):
        for period in range(1, min(_LONGEST_REPEAT, (len(figures) - start) // 2) + 1):
            count = _repeats(figures, start, period)
            end = start + count * period
            is_all = end == len(figures) and (is_alone or start == 0)
            is_plain_pair = count == 2 and period == 1 and not (is_alone and end == len(figures) and start == 0)
            if (count > 2 and (end == len(figures) or is_alone)) or (count == 2 and is_all and not is_plain_pair):
                # Working stands before its result, so each piece runs on from the end of the one before.
                cuts = [record.index(figures[at - 1]) + 1 if at else 0 for at in range(start, end + 1, period)]
                repeats = [record[a:b] for a, b in zip(cuts, cuts[1:], strict=False)]
                rest = _pieces(record[cuts[-1] :], True) if record[cuts[-1] :] else []
                return [*([[record[: cuts[0]]]] if start else []), repeats, *rest]
    pairs = [_repeats(figures, at, 1) == 2 for at in range(0, len(figures), 2)]
    if is_alone and len(figures) == len(record) == 4 and all(pairs):  # Spins 0.56 and 0.38 give A and B.
        return [[record[::2], record[1::2]]]
    return [[record]]


def line_series(passage: Passage, titles: tuple[str, ...]) -> Iterator[Series]:
    lines = [row[0] for row in passage.rows]
    groups: list[tuple[list[Record], tuple[str, ...]]] = []
    may_go_on, above = False, ""
    for at, line in enumerate(lines):
        if not line.figures:
            may_go_on, above = False, line.text
            continue
        neighbours = (each.figures for each in (*lines[max(at - 1, 0) : at], *lines[at + 1 : at + 2]) if each.figures)
        pieces = _pieces(line.figures, not any(_are_alike(line.figures, each) for each in neighbours))
        for records in pieces:
            is_whole_line = len(pieces) == 1 and (len(records) == 1 or not _opens_a_list(records))
            if may_go_on and is_whole_line and _are_alike(groups[-1][0][-1], records[0]):
                groups[-1][0].extend(records)
            else:
                groups.append((list(records), (above, *titles)))
            may_go_on = is_whole_line
        if not any(_sort(figure) != "name" for figure in line.figures) or line.text.endswith(":"):
            above = line.text
    for records, own_titles in groups:
        series = Series(passage, records, list(map(_lead, records)), tuple(filter(None, own_titles)))
        yield _with_fields(series, _line_keys(records))


def note_series(note: Passage) -> Iterator[Series]:
    """Each line of a note stands alone."""
    for (line,) in note.rows:
        if line.figures:
            yield _with_fields(Series(note, [line.figures], [_lead(line.figures)]), _line_keys([line.figures]))


def _opens_a_list(records: list[Record]) -> bool:
    """Whether the first has words that the others lack, as in `Shares: 0.1, 0.4, 0.5`."""
    return _words(records[0][0].before) != _words(records[1][0].before)
