"""What a marked worksheet earns, and what is amiss with it as a whole.

Every box that is asked for is worth the same. It earns its point if it is right, or follows rightly from an earlier
slip. Work that follows from a changed given, or from one figure written all down a column, is no such slip.
"""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain
from typing import NamedTuple

from tracer.marking.marks import Mark, Marks
from tracer.marking.verdicts import EMPTY
from tracer.notation.figures import counted
from tracer.notation.table import Column
from tracer.teaching.skills import Skill
from tracer.teaching.worksheets.boxes import Box, BoxTable
from tracer.teaching.worksheets.finding import FoundTable
from tracer.teaching.worksheets.worksheet import Worksheet

CHANGED = "this was given, and has been changed"
TOO_FEW_PLACES = "fewer decimal places than the worksheet asks for"
_LEAST_FOR_A_FILLER = 3  # slips in one column
_MOST_NAMED = 3


@dataclass(eq=False)
class Entry:
    """A box that the file has."""

    table: BoxTable
    row: int
    at: int
    mark: Mark

    @property
    def box(self) -> Box:
        return self.table.rows[self.row][self.at]

    @property
    def column(self) -> Column:
        return self.table.columns[self.at]

    @property
    def heading(self) -> str:
        """With its row's label, if that is a sum or the like."""
        return self.column.heading + f" ({self.table.rows[self.row][0].text})" * self.is_a_summary

    @property
    def is_a_summary(self) -> bool:
        return self.table.is_summary(self.row)


class Points(NamedTuple):
    earned: int
    possible: int

    @classmethod
    def total(cls, parts: Collection["Points"]) -> "Points":
        return cls(sum(each.earned for each in parts), sum(each.possible for each in parts))

    @property
    def share(self) -> float:
        return self.earned / self.possible

    @property
    def percent(self) -> str:
        """Only full marks round to 100%."""
        return f"{min(round(100 * self.share), 100 - (self.earned < self.possible))}%"

    def __str__(self) -> str:
        return f"{self.earned:,} of {self.possible:,} ({self.percent})"


def _some(names: Sequence[str]) -> str:
    more = len(names) - _MOST_NAMED
    return "; ".join(names[:_MOST_NAMED]) + f"; and {more:,} more" * (more > 0)


def _is_a_filler(column: Sequence[Entry]) -> bool:
    """It is not if the answers are alike, or are all that figure when rounded, or are all carried."""
    marks = [entry.mark for entry in column]
    missed = [mark for mark in marks if mark.verdict in ("wrong", "carried") and mark.cause != TOO_FEW_PLACES]
    has_a_slip = any(mark.verdict == "wrong" for mark in missed)
    is_one_figure_for_several = len({mark.text for mark in marks}) == 1 < len({mark.shown for mark in missed})
    return len(missed) >= _LEAST_FOR_A_FILLER and has_a_slip and is_one_figure_for_several


class Result:
    def __init__(
        self,
        worksheet: Worksheet,
        marks: Marks,
        entries: Sequence[Entry],
        found: dict[BoxTable, list[FoundTable]],
        reworded: Sequence[str],
    ) -> None:
        """`reworded` are the labels of the problem's lines that now say something else."""
        self.worksheet, self.marks, self.found, self.reworded = worksheet, marks, found, reworded
        self.answers = [entry for entry in entries if entry.box.slot]
        self.changed = [entry for entry in entries if entry.mark.cause == CHANGED]
        self.empty = sum(entry.mark.cause == EMPTY for entry in self.answers)
        for mark in (entry.mark for entry in self.answers if entry.mark.source in self._unearned):
            mark.cause = f"{mark.cause}, and earns nothing, since that is a changed given or a mere filler"
        marks.faults = [f"{flag[0].upper()}{flag[1:]}." for flag in self.flags]
        marks.faults += [f"{counted(self.empty, 'box')} left empty."] * bool(self.empty)
        marks.scheme = replace(marks.scheme, stated=[f"Marked against the worksheet's own exercise: {self.points}."])

    @property
    def is_blank(self) -> bool:
        return self.empty == len(self.answers)

    @cached_property
    def _fillers(self) -> list[list[Entry]]:
        """The columns in which one figure stands all the way down."""
        columns: dict[tuple[BoxTable, int], list[Entry]] = {}
        for entry in (entry for entry in self.answers if not entry.is_a_summary):
            columns.setdefault((entry.table, entry.at), []).append(entry)
        return list(filter(_is_a_filler, columns.values()))

    @cached_property
    def _unearned(self) -> set[Mark]:
        """The wrong figures from which nothing can be carried."""
        rows = {(entry.table, entry.row) for entry in self.changed if entry.at}
        is_all = bool(self.reworded) or any(table in self.worksheet.given for table, _ in rows)
        beside = (entry for entry in self.answers if is_all or (entry.table, entry.row) in rows)
        return {entry.mark for entry in chain(self.changed, beside, *self._fillers)}

    def earns(self, mark: Mark) -> bool:
        return mark.verdict in ("right", "rounding") or (
            mark.verdict == "carried" and mark.source not in self._unearned
        )

    @cached_property
    def by_skill(self) -> dict[Skill, Points]:
        earned = Counter(entry.box.skill for entry in self.answers if self.earns(entry.mark))
        return {skill: Points(earned[skill], count) for skill, count in self.worksheet.boxes_by_skill.items()}

    @property
    def points(self) -> Points:
        return Points.total(self.by_skill.values())

    @cached_property
    def flags(self) -> list[str]:
        """What needs a teacher's eye. Slips and empty boxes do not."""
        return list(self._flags())

    def _flags(self) -> Iterator[str]:
        if self.reworded:
            yield f"the problem's statement changed: {_some([f'{label!r}' for label in self.reworded])}"
        if self.changed:
            said = [f"{each.mark.place}, is {each.mark.text or 'empty'} for {each.box.text}" for each in self.changed]
            yield f"{counted(len(said), 'given')} changed: {_some(said)}"
        to_work = self.worksheet.to_work
        if missing := [f"'{table.title}'" for table in to_work if table not in self.found]:
            yield f"{counted(len(missing), 'table')} missing: {_some(missing)}"
        if cut := [f"'{table.title}'" for table in to_work if table in self.found and self._is_cut(table)]:
            yield f"rows or columns missing from {_some(cut)}"
        if twice := [f"'{table.title}'" for table in to_work if self._is_worked_twice(table)]:
            yield f"worked twice, and the fuller one marked: {_some(twice)}"
        for first, *_ in self._fillers:
            yield f"one figure all down column '{first.column.heading}' of '{first.table.title}'"
        unread = [each.mark for each in self.answers if each.mark.verdict == "unchecked" and each.mark.cause != EMPTY]
        if unread:
            yield f"{counted(len(unread), 'answer')} could not be marked: {_some([mark.place for mark in unread])}"

    def _is_cut(self, table: BoxTable) -> bool:
        rows = self.found[table][0].rows
        return any(not row or None in row.cells for row in rows)

    def _is_worked_twice(self, table: BoxTable) -> bool:
        def answers(copy: FoundTable) -> tuple[str | None, ...]:
            return tuple(found.cells[at] if (found := copy.rows[row]) else "" for row, at, _ in table.asked_boxes())

        return len({each for each in map(answers, self.found.get(table, ())) if any(each)}) > 1
