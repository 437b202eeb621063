"""Records of one shape form a series, whether they are a table's rows, a list's items or a run of equations.

The figures that stand at the same place in each record form a field. A table's column is one case of that.
"""

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from tracer.sheets.figures import Figure, Kind
from tracer.sheets.passages import Passage

Record = list[Figure]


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

    @property
    def has_strings_to_the_right(self) -> bool:
        return any(each.first.kind is Kind.STRING for each in self.to_the_right)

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

    @property
    def figures(self) -> list[Figure]:
        return [figure for record in self.records for figure in record]

    def part(self, rows: Sequence[int]) -> "Series":
        part = Series(self.passage, [self.records[at] for at in rows], [self.leads[at] for at in rows], self.titles)
        fields = (Field(part, [each.figures[at] for at in rows]) for each in self.fields)
        part.fields = [each for each in fields if each.present]
        return part


def principal(record: Record) -> Record:
    return [figure for figure in record if not figure.is_operand]


def with_fields(series: Series, keys: Sequence[Sequence[Hashable]]) -> Series:
    found: dict[Hashable, list[Figure | None]] = {}
    places: dict[Hashable, tuple[int, int]] = {}
    for row, (record, own_keys) in enumerate(zip(series.records, keys, strict=True)):
        for at, (figure, key) in enumerate(zip(principal(record), own_keys, strict=True)):
            if key not in found:
                found[key], places[key] = [None] * len(series), (figure.cell.column or 0, at)
            found[key][row] = figure
    series.fields = [Field(series, found[key]) for key in sorted(found, key=places.__getitem__)]
    return series


def with_repeats_counted(keys: Sequence[Hashable]) -> list[Hashable]:
    """Each key with the number of times that it has come before."""
    seen: Counter[Hashable] = Counter()
    numbered: list[Hashable] = []
    for key in keys:
        numbered.append((key, seen[key]))
        seen[key] += 1
    return numbered
