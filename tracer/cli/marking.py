"""The command that marks sheets."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Exit, Option

from tracer.cli.inputs import mark_scheme_of, parse_columns
from tracer.cli.options import AsJson, Columns, Force, Seed, Settings, parse_settings
from tracer.errors import InputError, located
from tracer.teaching.sheet_marking import Against, MarkedSheet, mark_sheet

if TYPE_CHECKING:
    from tracer.marking.marks import Marks

_SHEET_HELP = "Text, Markdown, CSV, a workbook, Word, HTML, LaTeX, a notebook or a PDF; - for standard input."


def verify(
    sheets: Annotated[list[str], Argument(metavar="SHEET...", help=_SHEET_HELP)],
    scenario: Annotated[
        str | None,
        Option(metavar="SOURCE", help="The scenario or trace that holds the problem. A worksheet needs none."),
    ] = None,
    fitness: Annotated[str | None, Option(metavar="FORMULA", help='In place of a scenario, as in "x^2".')] = None,
    ranges: Annotated[
        list[str] | None, Option("--range", metavar="NAME=LOW..HIGH", help="Scale a variable of --fitness. Repeatable.")
    ] = None,
    strict: Annotated[bool, Option("--strict", help="Exit with 1 if any figure is unchecked, too.")] = False,
    full: Annotated[bool, Option("--full", help="Show every figure marked, and how each column was read.")] = False,
    output: Annotated[
        Path | None, Option("--output", "-o", metavar="FILE", help="Write the sheet, marked, as .html, .md or .xlsx.")
    ] = None,
    save_scenario: Annotated[
        Path | None, Option(metavar="FILE", help="Write the sheet's chromosomes and draws as a scenario.")
    ] = None,
    columns: Columns = None,
    as_json: AsJson = False,
    seed: Seed = None,
    settings: Settings = None,
    force: Force = False,
) -> None:
    """Mark hand calculations, and say why a slip happened."""
    from tracer.cli.output import say, say_json
    from tracer.files.writing import check_target
    from tracer.marking.report import report

    against, inputs = _against(scenario, fitness, ranges or [], columns, seed, settings)
    targets = [each for each in (output, save_scenario) if each]
    if len(sheets) > 1:
        if targets:
            raise InputError("-o and --save-scenario write the results of one sheet. Name one sheet at a time.")
        raise Exit(_mark_several(sheets, against, strict, as_json))
    if len(targets) > len({each.resolve() for each in targets}):
        raise InputError(f"{output}: -o and --save-scenario name the same file. Choose another name for one.")
    for target in targets:
        check_target(target, [*inputs, Path(sheets[0])], force)
    found = mark_sheet(sheets[0], against)
    written = _write(found, sheets[0], output, save_scenario)
    say_json(_json_of(found)) if as_json else say([*report(found.marks, full), *written])
    raise Exit(_status(found.marks, strict))


def _json_of(found: MarkedSheet) -> dict[str, Any]:
    from tracer.marking.as_json import as_json

    return as_json(found.marks) | {"score": found.worksheet.points.share if found.worksheet else None}


def _status(marks: "Marks", strict: bool) -> int:
    return 1 if marks.slips or marks.faults or (strict and marks.unchecked) else 0


def _against(
    scenario: str | None,
    fitness: str | None,
    ranges: list[str],
    columns: list[str] | None,
    seed: int | None,
    settings: list[str] | None,
) -> tuple[Against, list[Path]]:
    """With the files that it was read from."""
    from tracer.cli.output import say_warnings
    from tracer.engine.seeds import IDLE_SEED
    from tracer.engine.sources import Source
    from tracer.marking.no_scenario import NoScenario

    if scenario is not None and (fitness is not None or ranges):
        raise InputError(
            "--fitness and --range stand in place of --scenario. Drop them, or change the scenario with --set."
        )
    # A sheet brings its own draws, so the scenario's need not fit a changed setting.
    source = None if scenario is None else Source(scenario, seed, parse_settings(settings), keep_given=not settings)
    # For the same reason no seed matters here, whatever the scenario leaves to chance.
    say_warnings(warning for warning in (source.warnings if source else ()) if not warning.endswith(IDLE_SEED))
    if seed is not None:
        say_warnings([f"--seed {seed}: this has no effect, since a sheet is marked by its own draws."])
    if source:
        return Against(mark_scheme_of(source, columns), bool(settings)), source.files
    return Against(NoScenario(fitness, ranges, parse_settings(settings), parse_columns(columns))), []


def _mark_several(sheets: list[str], against: Against, strict: bool, as_json: bool) -> int:
    from tracer.cli.output import say, say_json, warn
    from tracer.marking.report import one_line_report

    status, results = 0, []
    for sheet in sheets:
        try:
            found = mark_sheet(sheet, against, every_heading=False)
        except InputError as error:  # one bad file must not stop the marking of a class
            warn(f"ga-tracer: {error}")
            status, line, fields = 2, "could not be marked", {"error": str(error)}
        else:
            status, line = max(status, _status(found.marks, strict)), one_line_report(found.marks)
            fields = _json_of(found) if as_json else {}
        results.append({"sheet": sheet, **fields})
        if not as_json:
            say([f"{sheet.ljust(max(map(len, sheets)))}  {line}"])
    if as_json:
        say_json({"sheets": results})
    return status


def _write(found: MarkedSheet, name: str, output: Path | None, scenario: Path | None) -> list[str]:
    """Gives what to tell the user."""
    from tracer.files.writing import write_whole

    contents, said = {}, []
    if output:
        from tracer.export.formats import suffix_of
        from tracer.export.marked_sheet import WRITERS

        contents[output] = WRITERS[suffix_of(output, WRITERS)](found.marks, Path(name).name if name != "-" else "Sheet")
        said.append(f"Wrote {output}.")
    if scenario:
        from tracer.scenario.writing import scenario_text

        with located(f"--save-scenario: {name}"):
            plan, of_its_draws = found.run()
        contents[scenario] = scenario_text(plan.scenario).encode()
        said += [f"Wrote {scenario}.", *of_its_draws]
    write_whole(contents)
    return said
