"""A folder with a page for each student."""

from collections.abc import Sequence
from pathlib import Path

from tracer.errors import InputError
from tracer.files.writing import check_target, writing
from tracer.teaching.classes.feedback_page import feedback_page
from tracer.teaching.classes.grading import Grade, Graded
from tracer.teaching.classes.record import KEYS, SHEETS, Issued, IssuedClass


def _path(folder: Path, student: Issued) -> Path:
    return folder / f"{student.stem}.html"


def check_feedback_folder(
    folder: Path, issued: IssuedClass, of_the_class: Path, handed_in: Sequence[Path], force: bool
) -> None:
    taken = {each.resolve() for each in (of_the_class / SHEETS, of_the_class / KEYS, *handed_in)}
    if folder.resolve() in taken:
        raise InputError(f"{folder}: this is one of the inputs. Give the feedback a folder of its own.")
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder}: this is a file. Name a folder for the feedback.")
    for student in issued.students if folder.is_dir() else ():
        check_target(_path(folder, student), handed_in, force)


def _page(grade: Grade) -> bytes:
    if grade.counted and len(grade.counted.owners) == 1:
        return grade.counted.page
    said = "What you handed in could not be marked. Ask your teacher." if grade.files else "Nothing was handed in."
    return feedback_page(grade.student.label, [said], None)


def feedback_files(folder: Path, graded: Graded) -> dict[Path, bytes]:
    """Makes the folder, so that they can be written."""
    with writing(folder):
        folder.mkdir(parents=True, exist_ok=True)
    return {_path(folder, grade.student): _page(grade) for grade in graded.grades}
