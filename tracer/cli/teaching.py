"""Commands that set exercises, and mark a class."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Exit, Option

from tracer.cli.inputs import open_scenario
from tracer.cli.options import AsJson, Force, ScenarioName, Settings
from tracer.errors import InputError, located, suggest
from tracer.shell import command

if TYPE_CHECKING:
    from tracer.export.forms.form import Paper
    from tracer.operators.plan import Plan
    from tracer.teaching.classes.roster.reading import Roster
    from tracer.trace.trace import Trace

Generations = Annotated[int, Option(metavar="N", min=0, max=20, help="Rounds of breeding to work.")]
PaperName = Annotated[str, Option(metavar="SIZE", help="a4 or letter.")]
_FORMATS = "xlsx, pdf, html, md, csv or tex"
_MOST_BY_HAND = 12  # members


def _paper(name: str) -> "Paper":
    from tracer.export.forms.form import Paper

    if name.lower() not in tuple(Paper):
        raise InputError(f"--paper {name}: there is no such size. {suggest(name, Paper)}")
    return Paper(name.lower())


def _on_size(plan: "Plan") -> list[str]:
    said = f"{plan.ga.population} members are a lot to work by hand. For fewer, add --set ga.population=6."
    return [said] * (plan.ga.population > _MOST_BY_HAND)


def exercise(
    name: ScenarioName,
    output: Annotated[Path, Option("--output", "-o", metavar="BLANK", help=f"The worksheet: {_FORMATS}.")],
    answers: Annotated[Path | None, Option(metavar="FILE", help="The key, in any of the same formats.")] = None,
    generations: Generations = 1,
    seed: Annotated[int | None, Option(metavar="N", help="Draw a new exercise, in place of any given draws.")] = None,
    paper: PaperName = "a4",
    settings: Settings = None,
    force: Force = False,
) -> None:
    """Write a worksheet with the draws given and the rest left empty."""
    from tracer.cli.output import say
    from tracer.export.formats import suffix_of
    from tracer.export.forms.writers import FORM_WRITERS
    from tracer.files.writing import check_target, write_whole
    from tracer.teaching.exercises import worked_exercise
    from tracer.teaching.worksheets.worksheet import Worksheet

    size = _paper(paper)
    plan, inputs, _ = open_scenario(name, seed, settings, keep_given=seed is None)
    if answers and answers.resolve() == output.resolve():
        raise InputError(f"{answers}: the key would replace the worksheet. Give it a name of its own.")
    writers = {path: FORM_WRITERS[suffix_of(path, FORM_WRITERS)] for path in (output, answers) if path}
    for path in writers:
        check_target(path, inputs, force)
    with located(name):
        worksheet = Worksheet(worked_exercise(plan, generations))
    write_whole({path: write(worksheet.form(path != output, paper=size)) for path, write in writers.items()})
    say([f"Wrote {' and '.join(map(str, writers))}. To mark the filled-in sheet:", f"  {command('verify', output)}"])
    say([*_on_what_it_teaches(plan, worksheet.exercise, generations), *_on_size(plan)])


def _on_what_it_teaches(plan: "Plan", worked: "Trace", generations: int) -> list[str]:
    """Nothing of draws that someone has chosen."""
    from tracer.teaching.exercise_review import review
    from tracer.teaching.seed_search import better_seed

    found, given = review(worked.plan, worked), plan.scenario.given
    if given.population or given.generations or not found.in_words:
        return []
    try:
        better = better_seed(plan, generations, found)
    except InputError:  # the runs of the other seeds fail
        better = None
    cure = "No seed near it does better." if better is None else f"Seed {better} does better: use --seed {better}."
    return [f"Seed {plan.scenario.seed} teaches little: {'; '.join(found.in_words)}.", cure]


def assign(
    name: ScenarioName,
    output: Annotated[Path, Option("--output", "-o", metavar="FOLDER", help="Where to write the class.")],
    roster: Annotated[Path | None, Option(metavar="FILE", help="The students: a list, CSV or a workbook.")] = None,
    count: Annotated[int | None, Option(metavar="N", min=1, help="In place of a roster: so many, unnamed.")] = None,
    kind: Annotated[str, Option("--format", metavar="FORMAT", help=f"Of each sheet and key: {_FORMATS}.")] = "xlsx",
    generations: Generations = 1,
    paper: PaperName = "a4",
    two_sided: Annotated[bool, Option("--two-sided", help="In the printer's file, start each on a new leaf.")] = False,
    name_columns: Annotated[
        list[str] | None,
        Option("--name-column", metavar="HEADING", help="The roster's column of names, or its number. Repeatable."),
    ] = None,
    seed: Annotated[int | None, Option(metavar="N", help="Another seed gives another set of exercises.")] = None,
    settings: Settings = None,
    force: Annotated[bool, Option("--force", help="Replace a class that is in the folder already.")] = False,
) -> None:
    """Write a different worksheet and key for each student."""
    from tracer.cli.output import progress, say, say_warnings
    from tracer.export.forms.writers import FORM_WRITERS
    from tracer.teaching.classes.assigning import Printing, assign_class, check_folder

    suffix = f".{kind.lower().removeprefix('.')}"
    if suffix not in FORM_WRITERS:
        raise InputError(f"--format {kind}: there is no such format. Choose {_FORMATS}.")
    printing = Printing(suffix, _paper(paper), two_sided)
    students = _students(roster, count, name_columns or [])
    plan, inputs, _ = open_scenario(name, seed, settings, keep_given=False)
    check_folder(output, [*inputs, *filter(None, [roster])], force)
    with progress("worksheets", len(students.students)) as report:
        said, warnings = assign_class(name, plan, generations, students, output, printing, report)
    say([*students.notes, *said, *_on_size(plan)])
    say(
        [
            "To mark what is handed in:",
            f"  {command('grade', output)} HANDED_IN -o gradebook.xlsx",
        ]
    )
    say_warnings(warnings)


def _students(roster: Path | None, count: int | None, name_columns: list[str]) -> "Roster":
    from tracer.files.text import read_bytes
    from tracer.teaching.classes.roster.reading import numbered, read_roster

    if (roster is None) == (count is None):
        raise InputError("say who the class is, with either --roster FILE or --count N.")
    if roster is None:
        if name_columns:
            raise InputError("--name-column is for a roster. Add --roster FILE in place of --count.")
        with located("--count"):
            return numbered(count or 1)
    with located(str(roster)):
        return read_roster(read_bytes(roster), roster.suffix, name_columns)


def grade(
    folder: Annotated[Path, Argument(metavar="FOLDER", help="The one that 'assign' wrote.")],
    handed_in: Annotated[list[Path], Argument(metavar="HANDED_IN...", help="Files, folders or zips.")],
    output: Annotated[
        Path | None, Option("--output", "-o", metavar="GRADEBOOK", help="Write the scores as .csv or .xlsx.")
    ] = None,
    feedback: Annotated[Path | None, Option(metavar="FOLDER", help="Write each student's sheet, marked.")] = None,
    as_json: AsJson = False,
    force: Force = False,
) -> None:
    """Mark what a class handed in, against what it was set."""
    from tracer.cli.output import progress, say, say_json
    from tracer.export.formats import suffix_of
    from tracer.files.writing import check_target, write_whole
    from tracer.teaching.classes import class_report, gradebook
    from tracer.teaching.classes.feedback import check_feedback_folder, feedback_files
    from tracer.teaching.classes.grading import grade_class
    from tracer.teaching.classes.handed_in import gather
    from tracer.teaching.classes.record import read_record

    issued = read_record(folder)
    write = gradebook.WRITERS[suffix_of(output, gradebook.WRITERS)] if output else None
    files = gather(handed_in, folder, [each for each in (output, feedback) if each])
    if output:
        check_target(output, handed_in, force)
    if feedback:
        check_feedback_folder(feedback, issued, folder, handed_in, force)
    with progress("files", len(files)) as report:
        graded = grade_class(issued, files, bool(feedback), report)
    book = {output: write(graded)} if output and write else {}
    write_whole(book | (feedback_files(feedback, graded) if feedback else {}))
    written = [f"Wrote {each}." for each in (output, feedback) if each]
    say_json(class_report.as_json(graded)) if as_json else say([*class_report.as_text(graded), *written])
    raise Exit(1 if graded.needs_an_eye else 0)
