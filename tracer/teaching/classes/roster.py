"""The students of a class, from a list of names or from a table as a school system exports it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from tracer.errors import InputError, excerpt, suggest
from tracer.files.rows import Row
from tracer.notation.figures import counted
from tracer.teaching.classes.roster_headings import (
    OF_A_NAME,
    Holds,
    has_left,
    held_under,
    is_a_preview,
    is_no_one,
    is_staff,
)
from tracer.teaching.classes.roster_rows import roster_rows

MAX_STUDENTS = 2_000
_LONGEST_NAME = 200
_MOST_NAMED = 5
_ITEM = re.compile(r"^(?:[0-9]{1,4}[.)]\s*|[0-9]{1,3}\s+|[-*•·–]\s+|•)")
_EMAIL = re.compile(r"[<(]?([^\s<>(),;]+@[^\s<>(),;]+\.\w+)[>)]?")
_ID = re.compile(r"[(\[]?\b([A-Za-z]{0,4}[0-9][0-9A-Za-z/-]{3,}[0-9A-Za-z])\b[)\]]?")
_IS_CHINESE_OR_KOREAN = re.compile("[\u3040-\u9fff\uac00-\ud7af]")


class Student(NamedTuple):
    name: str
    id: str = ""
    aliases: tuple[str, ...] = ()  # the other numbers and logins by which a course site may name their file


@dataclass
class Roster:
    students: list[Student]
    notes: list[str] = field(default_factory=list)  # how it was read
    is_named: bool = True


def _check_size(count: int) -> None:
    if count > MAX_STUDENTS:
        raise InputError(f"{count:,} students are more than the limit of {MAX_STUDENTS:,}. Split the class.")


def numbered(count: int) -> Roster:
    _check_size(count)
    return Roster([Student(f"Student {number:0{len(str(count))}}") for number in range(1, count + 1)], is_named=False)


def read_roster(data: bytes, suffix: str, name_columns: Sequence[str] = ()) -> Roster:
    """`name_columns` are headings or numbers, in place of those that would be found."""
    rows = [row for row in roster_rows(data, suffix) if any(row.cells)]
    read = list(_of_tables(rows, name_columns))
    read = read or list(_of_a_list([row for row in rows if row.line], name_columns))
    students = [each for _, each in read if isinstance(each, Student)]
    if not students:
        raise InputError("no names were found. List one on each line, or say which column has them with --name-column.")
    _check_size(len(students))
    for line, each in read:
        if isinstance(each, Student) and len(each.name) > _LONGEST_NAME:
            raise InputError(f"line {line}: '{excerpt(each.name)}' is too long for a name. List one on each line.")
    ends = " to ".join(dict.fromkeys(f"'{excerpt(each.name)}'" for each in (students[0], students[-1])))
    notes = [f"The roster has {counted(len(students), 'student')}, {'from ' * (len(students) > 1)}{ends}."]
    if left_out := [f"line {line} ({excerpt(each, 40)})" for line, each in read if isinstance(each, str)]:
        more = len(left_out) - _MOST_NAMED
        notes.append(f"Left out as no student: {', '.join(left_out[:_MOST_NAMED])}{f' and {more} more' * (more > 0)}.")
    return Roster(students, notes)


# Each line gives a student, or the text of a row that is none.
Read = Iterator[tuple[int, Student | str]]


class _Table:
    def __init__(self, headings: Sequence[str], chosen: Sequence[int]) -> None:
        self.headings = headings
        self.holds = [held_under(each) for each in headings]
        self.name_columns = list(chosen) or self._name_columns()
        self.numbered_rows = 0  # so far

    def _columns(self, *kinds: Holds) -> list[int]:
        return [at for at, holds in enumerate(self.holds) if holds in kinds]

    def _name_columns(self) -> list[int]:
        given, family, either = (self._columns(each) for each in (Holds.GIVEN, Holds.FAMILY, Holds.NAME))
        if not (given and family) and (whole := self._columns(Holds.WHOLE)):
            # A heading may be merged over two columns, as Vietnamese rosters have it.
            return [whole[0], *[whole[0] + 1] * (self.headings[whole[0] + 1 : whole[0] + 2] == [""])]
        if not given and not family:
            return either[:1]
        given, family = given[:1] or either[:1], self._distinct(family) or either[:1]
        parts = [*given, *self._columns(Holds.MIDDLE)[:1], *family]
        # Where the headings are in another script, or Vietnamese, their own order is the one that names are said in.
        keeps_its_order = any(re.search("[\u0370-\uffff]", self.headings[at]) for at in parts)
        return sorted(parts) if keeps_its_order else parts

    def _distinct(self, columns: list[int]) -> list[int]:
        """Two family names are parts of one name only if they stand together."""
        return [at for step, at in enumerate(columns) if at == columns[0] + step]

    def _is_a_summary(self, row: Row, name: str) -> bool:
        """One word, with figures after it and no number before it, under rows that have their numbers."""
        before = row.cells[: max(min(self.name_columns, default=0), 0)]
        if any(before):
            self.numbered_rows += 1
        has_only_figures = all(cell == name or not re.search(r"[^\W\d]", cell) for cell in row.cells)
        return self.numbered_rows > 1 and not any(before) and has_only_figures and " " not in name

    def read(self, row: Row) -> Student | str:
        def cells(columns: Sequence[int]) -> list[str]:
            return [row.cells[at] for at in columns if at < len(row.cells) and row.cells[at] not in ("", "-", ".")]

        parts, filled = cells(self.name_columns), list(filter(None, row.cells))
        if len(parts) == 2 and all(_IS_CHINESE_OR_KOREAN.match(each) for each in parts):
            parts = cells(sorted(self.name_columns, key=lambda at: self.holds[at] is not Holds.FAMILY))
        name = " ".join(parts)
        # A course site puts a # before a number, and a spreadsheet may have been told ="0123" to keep its zeros.
        ids, logins = (
            [each.strip("#=\"'") for each in cells(self._columns(*kinds))]
            for kinds in ((Holds.ID,), (Holds.LOGIN, Holds.EMAIL))
        )
        is_a_remark = len(filled) == 1 < len(self.headings) and (":" in name or bool(re.search("[0-9]", name)))
        is_not_enrolled = any(map(is_staff, cells(self._columns(Holds.ROLE)))) or any(
            map(has_left, cells(self._columns(Holds.STATUS)))
        )
        if (
            not re.search(r"[^\W\d]|^=", name)
            or is_a_remark
            or self._is_a_summary(row, name)
            or is_not_enrolled
            or is_no_one(name)
            or any(map(is_a_preview, logins))
        ):
            return name or " ".join(filled)
        return Student(name, next(iter([*ids, *logins]), ""), tuple(dict.fromkeys([*ids, *logins])))


def _chosen(row: Row, name_columns: Sequence[str]) -> list[int] | None:
    """Where the user's columns stand, if this is the row of their headings."""
    headings = [cell.casefold() for cell in row.cells]
    wanted = [each.casefold().strip() for each in name_columns]
    if not all(each.isdecimal() or each in headings for each in wanted):
        return None
    if all(map(str.isdecimal, wanted)) and not _is_headings(row):
        return None
    return [headings.index(each) if each in headings else int(each[:6]) - 1 for each in wanted]


def _is_headings(row: Row) -> bool:
    holds = [held_under(cell) for cell in row.cells if cell]
    known = [each for each in holds if each]
    is_a_label = len(holds) == 2 and len(known) == 1 and row.cells[0].endswith(":")
    has_a_person = any(_EMAIL.fullmatch(cell) or re.fullmatch("[0-9]{5,}", cell) for cell in row.cells)
    return any(each in OF_A_NAME for each in known) and not is_a_label and not has_a_person


def _of_tables(rows: Sequence[Row], name_columns: Sequence[str]) -> Read:
    """Nothing if no row is of headings. A workbook may have a table for each group, and other tabs with none."""
    table: _Table | None = None
    seen: set[Student] = set()  # in earlier tables, which a later one may list again
    own: list[Student] = []
    widest = max((sum(map(bool, row.cells)) for row in rows), default=0)
    for row in rows:
        chosen = _chosen(row, name_columns)
        # Alone on its line, "Students" is a title unless the whole file is one column.
        is_wide_enough = sum(map(bool, row.cells)) > 1 or widest == 1
        if not row.line:
            table = None
        elif chosen is not None and is_wide_enough and (name_columns or _is_headings(row)):
            if table is None or row.cells == table.headings or sum(map(bool, map(held_under, row.cells))) > 1:
                table, seen, own = _Table(row.cells, chosen), seen | {*own}, []
            else:  # someone whose name is also a heading
                yield row.line, table.read(row)
        elif table:
            found = table.read(row) if widest > 1 else _on_a_line(row.cells[0])
            if isinstance(found, Student) and any(_is_the_same(found, each) for each in seen):
                continue
            own += [found] if isinstance(found, Student) else []
            yield row.line, found


def _is_the_same(one: Student, other: Student) -> bool:
    return one.name == other.name and (one.id == other.id or not one.id or not other.id)


def _on_a_line(text: str) -> Student | str:
    """As in `3. Chidi Okafor (20231234) <chidi@example.edu>`."""
    name = _ITEM.sub("", text)
    if name.startswith("="):
        return Student(name)
    aliases = [*_ID.findall(_EMAIL.sub("", name)), *_EMAIL.findall(name)]
    bare = " ".join(_ID.sub("", _EMAIL.sub("", name)).split()).strip(' ,;:-–—"') if aliases else name
    if (
        is_no_one(name)
        or name.endswith((":", "："))
        or name.startswith("#")
        or not (aliases or re.search(r"[^\W_]", name))
    ):
        return text
    return Student(bare or aliases[0], next(iter(aliases), ""), tuple(aliases))


def _of_a_list(rows: Sequence[Row], name_columns: Sequence[str]) -> Read:
    """With no headings."""
    for wanted in (each for each in name_columns if not each.isdecimal()):
        headings = [
            cell for row in sorted(rows[:20], key=lambda row: -len(row.cells))[:1] for cell in row.cells if cell
        ]
        raise InputError(f"--name-column {wanted}: no row has this heading. {suggest(wanted, headings)}")
    wide = [row for row in rows if sum(map(bool, row.cells)) > 1]
    if len(wide) <= len(rows) / 2:
        yield from _of_lines([(row.line, " ".join(filter(None, row.cells))) for row in rows])
        return
    columns = [int(each[:6]) - 1 for each in name_columns] or _columns_of_names(wide)
    unknown_headings = wide[0] if _stands_over_figures(wide[0], wide[1:]) else None
    for row in rows:
        name = " ".join(filter(None, (row.cells[at] for at in columns if 0 <= at < len(row.cells))))
        aliases = [cell for cell in row.cells if _ID.fullmatch(cell) or _EMAIL.fullmatch(cell)]
        is_student = name and row is not unknown_headings and row.line >= wide[0].line and not is_no_one(name)
        student = Student(_ITEM.sub("", name), next(iter(aliases), ""), tuple(aliases))
        yield row.line, student if is_student else " ".join(filter(None, row.cells))


def _stands_over_figures(first: Row, rest: Sequence[Row]) -> bool:
    """Whether it has words above a column of numbers, dates or addresses, and so is of headings."""
    columns = zip(first.cells, *(row.cells for row in rest), strict=False)
    has_figures = ([bool(re.search("[0-9@]", cell)) for cell in column] for column in columns if column[0])
    return bool(rest) and any(all(under) and not top for top, *under in has_figures)


def _columns_of_names(rows: Sequence[Row]) -> list[int]:
    """The first that hold words, and mostly different ones. A whole name needs no second column."""
    found: list[int] = []
    for at in range(max(len(row.cells) for row in rows)):
        cells = [row.cells[at] for row in rows if at < len(row.cells) and row.cells[at]]
        words = [each for each in cells if len(each) > 1 and not re.search("[0-9@]", _ITEM.sub("", each))]
        if len(words) > len(rows) / 2 and len({*words}) > len(words) / 2:
            found.append(at)
            if len(found) == 2 or sum(" " in each for each in words) > 0.7 * len(words):
                break
        elif found:
            break
    return found


def _of_lines(lines: Sequence[tuple[int, str]]) -> Read:
    """Where many lines are numbered or bulleted, the others are a title or the rest of a message."""
    has_items = sum(bool(_ITEM.match(text)) for _, text in lines) > len(lines) / 3
    read = [(line, text if has_items and not _ITEM.match(text) else _on_a_line(text)) for line, text in lines]
    names = [each.name for _, each in read if isinstance(each, Student)]
    with_figures = [name for name in names if re.search("[0-9]", name) and not name.startswith("=")]
    # A title, such as Year 8 Set 2, is the first line, and is unlike the names in having figures or standing apart.
    stands_apart = len(lines) > 3 and lines[1][0] > lines[0][0] + 1 and lines[-1][0] - lines[1][0] == len(lines) - 2
    has_odd_figures = len(names) > 2 and with_figures == names[:1] and " " in names[0]
    if read and not has_items and isinstance(read[0][1], Student) and (stands_apart or has_odd_figures):
        read[0] = lines[0]
    yield from read
