"""The students of a class."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from tracer.errors import InputError, excerpt
from tracer.files.text import guessed_encoding, is_text
from tracer.notation.figures import counted
from tracer.teaching.classes.roster.lists import of_a_list
from tracer.teaching.classes.roster.rows import roster_rows
from tracer.teaching.classes.roster.student import Student
from tracer.teaching.classes.roster.tables import of_tables, tables_in

MAX_STUDENTS = 2_000
_LONGEST_NAME = 200
_MOST_NAMED = 5


@dataclass
class Roster:
    students: list[Student]
    notes: list[str] = field(default_factory=list)  # how it was read
    is_named: bool = True


def check_class_size(count: int) -> None:
    if count > MAX_STUDENTS:
        raise InputError(f"{count:,} students are more than the limit of {MAX_STUDENTS:,}. Split the class.")


def numbered(count: int) -> Roster:
    check_class_size(count)
    return Roster([Student(f"Student {number:0{len(str(count))}}") for number in range(1, count + 1)], is_named=False)


def read_roster(data: bytes, suffix: str, name_columns: Sequence[str] = ()) -> Roster:
    """`name_columns` are headings or numbers, in place of those that would be found."""
    rows = [row for row in roster_rows(data, suffix) if any(row.cells)]
    tables = tables_in(rows, name_columns)
    read = list(of_tables(tables) if tables else of_a_list([row for row in rows if row.line], name_columns))
    students = [each for _, each in read if isinstance(each, Student)]
    if not students:
        raise InputError("no names were found. List one on each line, or say which column has them with --name-column.")
    check_class_size(len(students))
    for line, each in read:
        if isinstance(each, Student) and len(each.name) > _LONGEST_NAME:
            raise InputError(f"line {line}: '{excerpt(each.name)}' is too long for a name. List one on each line.")
    ends = " to ".join(dict.fromkeys(f"'{excerpt(each.name)}'" for each in (students[0], students[-1])))
    notes = [f"The roster has {counted(len(students), 'student')}, {'from ' * (len(students) > 1)}{ends}."]
    if is_text(data) and guessed_encoding(data):
        notes.append("Its encoding had to be guessed. If a name looks wrong, save the roster again as UTF-8 or .xlsx.")
    if left_out := [f"line {line} ({excerpt(each, 40)})" for line, each in read if isinstance(each, str)]:
        more = len(left_out) - _MOST_NAMED
        notes.append(f"Left out as no student: {', '.join(left_out[:_MOST_NAMED])}{f' and {more} more' * (more > 0)}.")
    return Roster(students, notes)
