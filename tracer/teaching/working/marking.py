"""Mark what is typed into boxes on the screen. Unlike a worksheet, the screen asks for no set number of places."""

import math
import re
from collections.abc import Callable, Sequence

from tracer.marking.marks import Mark
from tracer.marking.quantities import kind_of
from tracer.marking.slots import Amount, Slot
from tracer.notation.table import Column
from tracer.teaching.working.typed import fewest_places, plain_figure
from tracer.teaching.worksheets import answers
from tracer.teaching.worksheets.boxes import SIGNIFICANT_DIGITS, USUAL_PLACES, BoxTable
from tracer.teaching.worksheets.calculation import Calculation
from tracer.teaching.worksheets.finding import FoundRow, FoundTable
from tracer.teaching.worksheets.marking import BoxMarker, Written
from tracer.teaching.worksheets.result import TOO_FEW_PLACES

TOO_ROUGH = "it is right as far as it goes, but needs more digits"
NEAR = "it is near, but not right to its last digit. If you rounded on the way, keep more digits until the end"
# These take several steps within one box, such as a tour's legs, which people round one by one.
_OF_SEVERAL_STEPS = ("value", "term", "fitness", "weight", "loss", "unit-cost", "output", "raw-output")
# Near is within a few of the last digit, if that is no more than a hundredth; or else within a thousandth.
_NEAR_UNITS, _NEVER_NEAR, _ALWAYS_NEAR = 3, 0.01, 0.001


class TypedMarker(BoxMarker):
    """A figure is judged to the places that it is typed with. With too few it gets neither a tick nor a cross."""

    def text_to_read(self, text: str, slot: Slot, column: Column) -> str:
        is_a_figure = column.kind == "number" and isinstance(slot.true, int | float) and column.role != "member"
        return plain_figure(text, column.role) if text and is_a_figure else text

    def places_for(self, written: Written) -> int:
        due, on_a_worksheet = written.slot.true, super().places_for(written)
        if not isinstance(due, float):
            return on_a_worksheet
        return max(
            answers.places_in(written.text),
            min(USUAL_PLACES if due.is_integer() else fewest_places(due), on_a_worksheet),
        )

    def mark_typed(self, tables: Sequence[BoxTable], typed: Callable[[BoxTable, int, int], str]) -> None:
        """`typed` gives the text of a box that is asked for, by its row and column."""
        found, line = {}, 1
        for table in tables:
            rows: list[FoundRow | None] = [
                FoundRow(
                    line + 1 + row, [typed(table, row, at) if box.slot else box.text for at, box in enumerate(boxes)]
                )
                for row, boxes in enumerate(table.rows)
            ]
            found[table], line = FoundTable(line, rows), line + len(rows) + 2
        self.mark(found)
        rough = {each.entry.mark for each in self.written if _is_too_rough(each)}
        near = {each.entry.mark for each in self.written if _may_be_rounded_on_the_way(each)}
        for mark in (each.entry.mark for each in self.written):
            if mark in rough:
                mark.verdict, mark.cause = "unchecked", TOO_ROUGH
            elif mark in near:
                mark.verdict, mark.cause = "unchecked", NEAR
            elif mark.source in rough:
                mark.verdict, mark.cause, mark.source = "rounding", None, None


def _is_too_rough(written: Written) -> bool:
    mark, slot = written.entry.mark, written.slot
    if mark.verdict != "wrong":
        return False
    unit = 10.0 ** -min(max(answers.places_in(written.text), 0), SIGNIFICANT_DIGITS)
    is_a_fraction = isinstance(slot.true, float) and not slot.true.is_integer() and isinstance(slot.written, Amount)
    is_cut_short = is_a_fraction and math.isclose(math.trunc(slot.true / unit) * unit, slot.written.value)
    return mark.cause == TOO_FEW_PLACES or is_cut_short


def _may_be_rounded_on_the_way(written: Written) -> bool:
    mark, slot, typed = written.entry.mark, written.slot, written.slot.written
    if mark.verdict != "wrong" or mark.cause or kind_of(written.entry.column.role) not in _OF_SEVERAL_STEPS:
        return False
    values = (way.value for way in slot.ways() if isinstance(way.value, float) and not way.value.is_integer())
    return isinstance(typed, Amount) and any(
        abs(typed.value - value)
        <= max(min(_NEAR_UNITS * typed.unit, _NEVER_NEAR * abs(value)), _ALWAYS_NEAR * abs(value))
        for value in values
    )


def mark_one(work: Calculation, table: BoxTable, text: str) -> Mark:
    """`table` asks for one box."""
    marker = TypedMarker(work)
    marker.mark_typed([table], lambda *_: text)
    return marker.written[0].entry.mark


def said_of_a_slip(typed: str, mark: Mark) -> str:
    """Why it may be wrong, without the right answer, which a cause such as `swapped digits: 196 for 169` would tell."""
    cause = re.sub(r": \S+ for \S+?(?=,? |$)", "", mark.cause or "")
    return f"✗ Not {typed}." + f" Likely cause: {cause}." * bool(cause)


def hint_for(slot: Slot) -> str:
    """Its step with the numbers put in, but not worked out. Empty if that would be the answer itself."""
    values = [each.as_written if isinstance(each, Slot) else each for each in slot.inputs]
    if not slot.rule or not slot.rule.name:
        return ""
    if slot.true is None or any(each is None for each in values):
        return ""
    answer = {slot.rule.show(slot.true), str(slot.true), f"{slot.true:g}" if isinstance(slot.true, float) else ""}
    steps = [step for step in slot.rule.words(*values).split(" = ") if step not in answer]
    first, _, rest = " = ".join(steps).partition(" ")
    is_of_one_figure = len(values) == 1 and isinstance(values[0], float)
    if rest and first in answer and is_of_one_figure:
        # As in "248.6 held within 120 to 272", where all the work lies in the step before.
        return f"{hint_for(slot.inputs[0])}, {rest}".lstrip(", ")
    return " = ".join(steps)
