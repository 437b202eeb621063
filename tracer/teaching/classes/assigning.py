"""Set a class its exercises: a sheet and a key for each student, one file of each for the printer, and the record."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from tracer.errors import InputError, located
from tracer.export.forms.form import Form, Paper
from tracer.export.forms.webpage import forms_webpage
from tracer.export.forms.writers import FORM_WRITERS
from tracer.files.writing import write_whole, writing
from tracer.notation.figures import counted
from tracer.operators.plan import Plan
from tracer.teaching.classes.names import file_stems
from tracer.teaching.classes.record import KEYS, RECORD, SHEETS, Issued, IssuedClass, read_record, without_draws
from tracer.teaching.classes.roster.reading import Roster
from tracer.teaching.classes.roster.student import Student
from tracer.teaching.exercise_review import Review
from tracer.teaching.seed_search import exercises_for_a_class
from tracer.teaching.worksheets.wording import statement
from tracer.teaching.worksheets.worksheet import Worksheet

_FOR_THE_PRINTER = [f"all-{kind}{suffix}" for kind in (SHEETS, KEYS) for suffix in (".pdf", ".html")]


class Printing(NamedTuple):
    suffix: str  # of each sheet and key
    paper: Paper
    is_two_sided: bool


def _written_before(folder: Path) -> list[Path]:
    """By an earlier `assign`. Nothing else in the folder is ever removed."""
    found = [folder / name for name in (RECORD, *_FOR_THE_PRINTER)]
    with suppress(InputError):
        found += [
            folder / kind / Path(each.file).name for each in read_record(folder).students for kind in (SHEETS, KEYS)
        ]
    return [path for path in found if path.is_file()]


def check_folder(folder: Path, inputs: Sequence[Path], force: bool) -> None:
    with writing(folder):
        for path in (folder, folder / SHEETS, folder / KEYS):
            if path.exists() and not path.is_dir():
                raise InputError(f"{path}: this is a file, and a folder of that name is needed. Choose another folder.")
        held = [*_written_before(folder), *(path for kind in (SHEETS, KEYS) for path in (folder / kind).glob("*"))]
        for path in (
            path for path in held if any(each.exists() and path.exists() and path.samefile(each) for each in inputs)
        ):
            raise InputError(f"{path}: this is one of the inputs, and is never written over. Choose another folder.")
    if held and not force:
        raise InputError(
            f"{folder}: it holds {held[0].relative_to(folder)} already. Choose another folder, or add --force to "
            "replace the class. Sheets that were handed out can be graded only with their own record."
        )


def _labels(students: Sequence[Student]) -> Iterator[str]:
    """Namesakes get their numbers too."""
    names, numbered = Counter(each.name for each in students), Counter((each.name, each.id) for each in students)
    so_far = Counter[str]()
    for each in students:
        so_far[each.name] += 1
        number = each.id if each.id and numbered[each.name, each.id] == 1 else so_far[each.name]
        yield each.name if names[each.name] == 1 else f"{each.name} ({number})"


def assign_class(
    source: str,
    plan: Plan,
    generations: int,
    roster: Roster,
    folder: Path,
    printing: Printing,
    progress: Callable[[int], None],
) -> tuple[list[str], list[str]]:
    """Gives what to tell the user, and what to warn them of. `source` names the plan's scenario."""
    labels, students = list(_labels(roster.students)), list[Issued]()
    forms: dict[str, list[Form]] = {SHEETS: [], KEYS: []}
    files: dict[str, bytes] = {}
    reviews, exercises = [], exercises_for_a_class(plan, generations)
    for number, (student, label, stem) in enumerate(zip(roster.students, labels, file_stems(labels), strict=True), 1):
        with located(source):
            trace, review = next(exercises)
        sheet, file = Worksheet(trace), stem + printing.suffix
        for kind, own in forms.items():
            own.append(sheet.form(kind == KEYS, label * roster.is_named, printing.paper, number))
            files[f"{kind}/{file}"] = FORM_WRITERS[printing.suffix](own[-1])
        own_draws = trace.scenario.seed, trace.scenario.given
        students.append(Issued(student.name, label, student.id, [*student.aliases], file, sheet.code, *own_draws))
        reviews.append(review)
        progress(number)
    files |= _for_the_printer(forms, printing)
    files[RECORD] = IssuedClass(
        without_draws(trace.plan), plan.problem, statement(plan), students, roster.is_named
    ).as_bytes()
    _write(folder, files)
    said = [
        f"Wrote {counted(len(students), 'worksheet')} in {folder / SHEETS}, and the keys in {folder / KEYS}.",
        f"For the printer: {folder / f'all-{SHEETS}.pdf'}. Keep {folder / RECORD}, which marking needs.",
    ]
    return said, [*_unmet(reviews), *_without_a_font(labels)]


def _for_the_printer(forms: dict[str, list[Form]], printing: Printing) -> dict[str, bytes]:
    from tracer.export.forms.pdf import forms_pdf

    files = {f"all-{kind}.pdf": forms_pdf(own, printing.is_two_sided) for kind, own in forms.items()}
    if printing.suffix == ".html":
        files |= {f"all-{kind}.html": forms_webpage(own) for kind, own in forms.items()}
    return files


def _without_a_font(names: Sequence[str]) -> Iterator[str]:
    from tracer.export.forms.pdf import has_fonts_for

    if lacking := [name for name in names if not name.isascii() and not has_fonts_for(name)]:
        yield (
            f"this computer has no font for {counted(len(lacking), 'name')}, such as '{lacking[0]}', so the PDFs show "
            "boxes there. Install a font for that script, such as Noto's, and run this again with --force."
        )


def _unmet(reviews: Sequence[Review]) -> Iterator[str]:
    unpractised = Counter(what for each in reviews for what in each.unpractised)
    flaws = Counter(what for each in reviews if each.shortfall.flaws for what, count in each.flaws.items() if count)
    for what, count in (unpractised + flaws).items():
        yield f"in {count:,} of {counted(len(reviews), 'exercise')} {what}."
    if unpractised or flaws:
        yield "no better seeds were found. Try higher rates, ga.selection=tournament or ga.start=random, with --set."


def _write(folder: Path, files: dict[str, bytes]) -> None:
    """An earlier class stays whole unless this one takes its place whole."""
    with writing(folder):
        for kind in (SHEETS, KEYS):
            (folder / kind).mkdir(parents=True, exist_ok=True)
    write_whole({folder / name: content for name, content in files.items()}, outdated=_written_before(folder))
