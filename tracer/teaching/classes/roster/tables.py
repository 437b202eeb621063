"""A roster with headings. A workbook may have a table for each group, and other tabs with none."""

import re
from collections.abc import Sequence
from functools import cached_property

from tracer.files.rows import Row
from tracer.teaching.classes.roster import headings as known
from tracer.teaching.classes.roster.headings import OF_A_NAME, Holds, held_under
from tracer.teaching.classes.roster.lists import (
    LETTER,
    column_index,
    count_filled,
    has_only_figures,
    is_a_closing_summary,
    on_a_line,
)
from tracer.teaching.classes.roster.student import EMAIL, Read, Student

_EAST_ASIAN = re.compile("[\u3040-\u9fff\uac00-\ud7af]")  # Chinese, Japanese and Korean, which put the family first


class RosterTable:
    def __init__(self, headings: Sequence[str], chosen: Sequence[int]) -> None:
        self.headings, self.rows = headings, list[Row]()
        self.holds = [held_under(each) for each in headings]
        self.name_columns = list(chosen) or self._name_columns()

    def _columns(self, *kinds: Holds) -> list[int]:
        return [at for at, holds in enumerate(self.holds) if holds in kinds]

    def _name_columns(self) -> list[int]:
        given, family, either = (self._columns(each) for each in (Holds.GIVEN, Holds.FAMILY, Holds.NAME))
        if not (given and family) and (whole := self._columns(Holds.WHOLE)):
            # A heading may be merged over two columns, as Vietnamese rosters have it.
            return [whole[0], *[whole[0] + 1] * (self.headings[whole[0] + 1 : whole[0] + 2] == [""])]
        if not given and not family:
            return either[:1] or self._columns(Holds.ONE_OF_A_GROUP)
        together = [at for step, at in enumerate(family) if at == family[0] + step]  # as two Spanish surnames stand
        parts = [*(given[:1] or either[:1]), *self._columns(Holds.MIDDLE)[:1], *(together or either[:1])]
        # Where the headings are in another script, or Vietnamese, their own order is the one that names are said in.
        keeps_its_order = any(re.search("[\u0370-\uffff]", self.headings[at]) for at in parts)
        return sorted(parts) if keeps_its_order else parts

    def _is_numbered(self, row: Row) -> bool:
        return any(row.cells[: max(min(self.name_columns), 0)])

    @cached_property
    def _first_numbered(self) -> int | None:
        """The line of the first row with a number before its name, if most have one."""
        numbered = [row.line for row in self.rows if self._is_numbered(row)]
        return numbered[0] if len(numbered) > len(self.rows) / 2 else None

    def _is_a_summary(self, row: Row, name: str) -> bool:
        """A label with figures, and without the number that other rows have. A latecomer has two words, and is last."""
        if self._first_numbered is None or self._is_numbered(row):
            return is_a_closing_summary(row, name, self.rows)
        return has_only_figures(row, name) and (" " not in name or row.line < self._first_numbered)

    def _cells(self, row: Row, columns: Sequence[int]) -> list[str]:
        return [row.cells[at] for at in columns if at < len(row.cells) and row.cells[at] not in ("", "-", ".")]

    def _under(self, row: Row, *kinds: Holds) -> list[str]:
        """A course site puts a # before a number, and a spreadsheet may have been told ="0123" to keep its zeros."""
        return [each.strip("#=\"'").removesuffix(".0") for each in self._cells(row, self._columns(*kinds))]

    def _name(self, row: Row) -> str:
        parts = self._cells(row, self.name_columns)
        if len(parts) == 2 and all(map(_EAST_ASIAN.match, parts)):
            parts = self._cells(row, sorted(self.name_columns, key=lambda at: self.holds[at] is not Holds.FAMILY))
        return " ".join(parts)

    def goes_on_to(self, row: Row) -> bool:
        """Whether a row with a word such as Student in it is still one of these, with that word as its role."""
        if row.cells == self.headings or not self.name_columns:
            return False
        own = [held_under(cell) for cell in self._cells(row, self.name_columns)]
        is_after_a_gap = bool(self.rows) and row.line > self.rows[-1].line + 1
        return not (is_after_a_gap or any(own)) or sum(map(bool, map(held_under, row.cells))) < 2

    def _is_not_enrolled(self, row: Row) -> bool:
        tests = {Holds.ROLE: known.is_staff, Holds.STATUS: known.has_left, Holds.LOGIN: known.is_a_preview}
        return any(test(cell) for holds, test in tests.items() for cell in self._under(row, holds))

    def read(self, row: Row) -> list[Student | str]:
        if len(self.headings) == 1:
            return [on_a_line(row.text)]
        if self.name_columns == self._columns(Holds.ONE_OF_A_GROUP):
            return list(map(on_a_line, self._cells(row, self.name_columns)))
        return [self._student(row)]

    def _student(self, row: Row) -> Student | str:
        name = self._name(row)
        is_a_remark = name == row.text and re.search("[:0-9]", name)
        is_a_name = name.startswith("=") or (LETTER.search(name) and not is_a_remark and not known.is_no_one(name))
        if not is_a_name or self._is_a_summary(row, name) or self._is_not_enrolled(row):
            return name or row.text
        return Student.known_as(name, [*self._under(row, Holds.ID), *self._under(row, Holds.LOGIN, Holds.EMAIL)])


def _is_headings(row: Row) -> bool:
    holds = [held_under(cell) for cell in row.cells if cell]
    is_a_label = len(holds) == 2 and None in holds and row.cells[0].endswith(":")
    has_a_person = any(EMAIL.fullmatch(cell) or re.fullmatch("[0-9]{5,}", cell) for cell in row.cells)
    return any(each in OF_A_NAME for each in holds) and not is_a_label and not has_a_person


def _chosen(row: Row, name_columns: Sequence[str]) -> list[int] | None:
    """Where the user's columns stand, if this is a row of headings that has them."""
    headings, wanted = [cell.casefold() for cell in row.cells], [each.casefold().strip() for each in name_columns]
    if not all(each.isdecimal() or each in headings for each in wanted):
        return None
    if all(map(str.isdecimal, wanted)) and not _is_headings(row):
        return None
    return [headings.index(each) if each in headings else column_index(each) for each in wanted]


def tables_in(rows: Sequence[Row], name_columns: Sequence[str]) -> list[RosterTable]:
    found, is_open = list[RosterTable](), False
    widest = max((count_filled(row) for row in rows), default=0)
    for row in rows:
        chosen = _chosen(row, name_columns)
        # Alone on its line, "Students" is a title unless the whole file is one column.
        is_wide_enough = count_filled(row) > 1 or widest == 1
        if not row.line:  # a new tab
            is_open = False
        elif chosen is not None and is_wide_enough and not (is_open and found[-1].goes_on_to(row)):
            found.append(RosterTable(row.cells, chosen))
            is_open = True
        elif is_open:
            found[-1].rows.append(row)
    return [table for table in found if table.name_columns]


def of_tables(tables: Sequence[RosterTable]) -> Read:
    """A later table may list the students of an earlier one again."""
    earlier: dict[str, set[str]] = {}  # the numbers of each name
    for table in tables:
        read = [(row.line, each) for row in table.rows for each in table.read(row)]
        yield from ((line, each) for line, each in read if isinstance(each, str) or _is_new(each, earlier))
        for student in (each for _, each in read if isinstance(each, Student)):
            earlier.setdefault(student.name, set()).add(student.id)


def _is_new(student: Student, earlier: dict[str, set[str]]) -> bool:
    numbers = earlier.get(student.name)
    return numbers is None or bool(student.id and not numbers & {student.id, ""})
