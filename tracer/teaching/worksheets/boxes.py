"""A worksheet's tables. Each box is given, or is asked for and has a slot that knows how its figure is worked."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from tracer.genes.encoding import Encoding
from tracer.genes.reals import Reals
from tracer.marking.members import Member
from tracer.marking.slots import Slot
from tracer.notation.figures import fixed
from tracer.notation.table import Column, Table
from tracer.teaching.skills import Skill

USUAL_PLACES = 4
SIGNIFICANT_DIGITS = 6  # are enough in a large number
_LEAST_DIGITS = 3  # that a column's largest figure must show
_NOISE = 1e-12  # a column of figures below this is one of zeros, but for floating point


@dataclass(eq=False)
class Box:
    text: str = ""  # if it is given
    slot: Slot | None = None  # if it is asked for
    skill: Skill | None = None
    member: Member | None = None  # that it is about


def asked(slot: Slot, skill: Skill, member: Member | None = None) -> Box:
    slot.true  # noqa: B018  # worked out now, so that a late slot never recurses through the whole sheet
    return Box("", slot, skill, member)


@dataclass(eq=False)
class BoxTable:
    """Its first column holds the rows' labels."""

    title: str
    columns: Sequence[Column]
    rows: list[list[Box]]
    generation: int = 0  # of the members that it is about, where a box names none
    notes: list[str] = field(default_factory=list)
    summary_rows: int = 0  # the last of `rows`

    @property
    def step(self) -> str:
        """Its title in any generation."""
        return self.title.split()[0]

    def is_summary(self, row: int) -> bool:
        return row >= len(self.rows) - self.summary_rows

    def asked_boxes(self) -> Iterator[tuple[int, int, Box]]:
        """Each after its row and column."""
        return ((row, at, box) for row, boxes in enumerate(self.rows) for at, box in enumerate(boxes) if box.slot)

    @cached_property
    def places(self) -> list[int]:
        """The decimal places that each column of numbers asks for."""
        largest = [0.0] * len(self.columns)
        for row, at, box in self.asked_boxes():
            if box.slot and isinstance(box.slot.true, float) and not self.is_summary(row):
                largest[at] = max(largest[at], abs(box.slot.true))
        needed = (_LEAST_DIGITS - 1 - math.floor(math.log10(each)) if each > _NOISE else 0 for each in largest)
        return [max(each, USUAL_PLACES) for each in needed]


def gene_places(encoding: Reals) -> int:
    """The decimal places that real genes are asked for: two more than the first population is given with."""
    return max(USUAL_PLACES, *(encoding.hand_decimals(at) + 2 for at in range(encoding.length)))


def answer_text(value: Any, places: int, encoding: Encoding, column: Column) -> str:
    """As the key gives it."""
    if isinstance(value, str):
        return encoding.shown(value) if column.kind == "genes" else value
    if isinstance(value, int) or abs(value) >= 1e15:
        return fixed(value)
    return f"{round(value, places) + 0.0:.{places}f}".rstrip("0").rstrip(".")


def from_hand_table(table: Table, generation: int, boxes_of: Callable[[int], Mapping[str, Box]]) -> BoxTable:
    """The hand table's labels and draws, with the boxes that `boxes_of` gives for each row, by their columns' roles.

    Its other columns are left out, since they only repeat a figure from elsewhere.
    """
    own = [boxes_of(at) for at in range(table.filled)]
    is_given = [not column.derived and column.role != "id" for column in table.columns]
    kept = [at for at, column in enumerate(table.columns) if is_given[at] or column.role in own[0]]
    rows = []
    for row, boxes in zip(table.rows(), own, strict=True):
        texts = table.texts(row)
        rows.append([Box(texts[at]) if is_given[at] else boxes[table.columns[at].role] for at in kept])
    return BoxTable(table.title, [table.columns[at] for at in kept], rows, generation)
