"""A marked class for its teacher, in words and as JSON."""

from collections.abc import Iterator, Sequence
from statistics import mean, median
from typing import Any

from tracer.files.text import one_line
from tracer.notation import glossary
from tracer.notation.figures import counted
from tracer.notation.table import Marked, marked
from tracer.tables.text import aligned
from tracer.teaching.classes.grading import Common, Grade, Graded

_MOST_COMMON, _MOST_STRAYS = 5, 20

Lines = Iterator[str | Marked]


def _name(graded: Graded, grade: Grade) -> str:
    written = grade.counted.name_on_it if grade.counted and not graded.issued.is_named else ""
    return one_line(grade.student.label + f" ({written})" * bool(written))


def _losses(grade: Grade) -> str:
    slips, empty = (grade.counted.slips.total(), grade.counted.empty) if grade.counted else (0, 0)
    return ", ".join([counted(slips, "slip")] * bool(slips) + [f"{empty:,} empty"] * bool(empty))


def _scores(graded: Graded) -> Lines:
    rows = [[_name(graded, each), str(each.points), _losses(each)] for each in graded.grades]
    for grade, line in zip(graded.grades, aligned(rows, [False, True, False]), strict=True):
        yield line
        yield from (marked(f"    ! {one_line(flag)}", "x") for flag in grade.flags)


def _commonest(title: str, found: Sequence[Common]) -> Lines:
    if found:
        yield from ("", marked(title, "h"))
        rows = [[counted(each.students, "student"), each.what] for each in found[:_MOST_COMMON]]
        yield from (f"  {line}" for line in aligned(rows, [True, False]))


def as_text(graded: Graded) -> Lines:
    yield from _scores(graded)
    if graded.commonest_slips:
        yield marked(glossary.SLIP, "d")
    if graded.strays:
        yield from ("", marked("Files that were not marked, and are no student's", "h"))
        yield from (one_line(f"  {each.file}: {each.unmarked}") for each in graded.strays[:_MOST_STRAYS])
        yield from [f"  And {len(graded.strays) - _MOST_STRAYS:,} more."] * (len(graded.strays) > _MOST_STRAYS)
    yield from _commonest("Commonest slips", graded.commonest_slips)
    yield from _commonest("Commonest causes", graded.commonest_causes)
    flagged, scores = sum(bool(each.flags) for each in graded.grades), [each.points.share for each in graded.marked]
    yield ""
    yield marked(f"Marked {len(scores):,} of {counted(len(graded.grades), 'student')}; {flagged:,} flagged.", "h")
    if scores:
        skills = ", ".join(f"{skill} {each.percent}" for skill, each in graded.by_skill.items())
        yield f"Of those marked: mean {mean(scores):.1%}, median {median(scores):.1%}."
        yield f"By skill: {skills}."


def _student(grade: Grade) -> dict[str, Any]:
    student, sheet = grade.student, grade.counted
    return {
        "name": student.name,
        "id": student.id or None,
        "score": grade.points.share,
        "flags": grade.flags,
        "points": grade.points.earned,
        "out_of": grade.points.possible,
        "skills": {str(skill): each.share for skill, each in grade.by_skill.items()},
        "slips": sheet.slips.total() if sheet else 0,
        "empty": sheet.empty if sheet else 0,
        "first_slip": (sheet and sheet.first_slip) or None,
        "name_on_sheet": (sheet and sheet.name_on_it) or None,
        "issued": student.file,
        "code": student.code,
        "file": sheet and sheet.file,
        "other_files": [each.file for each in grade.files if each is not sheet],
    }


def as_json(graded: Graded) -> dict[str, Any]:
    return {
        "students": list(map(_student, graded.grades)),
        "commonest_slips": [each._asdict() for each in graded.commonest_slips],
        "commonest_causes": [each._asdict() for each in graded.commonest_causes],
        "unmarked": [{"file": each.file, "why": each.unmarked} for each in graded.strays],
    }
