"""Commands that look for something wrong, and exit with 1 if they find it."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from tracer.cli.inputs import marked_sheet
from tracer.cli.options import AsJson, Columns, Seed, Settings, parse_settings
from tracer.errors import InputError


def verify(
    sheets: Annotated[
        list[str], Argument(metavar="SHEET...", help="CSV, TSV, XLSX, Markdown or text; - for standard input.")
    ],
    scenario: Annotated[str, Option(metavar="SOURCE", help="The scenario or trace that holds the problem.")],
    columns: Columns = None,
    as_json: AsJson = False,
    seed: Seed = None,
    settings: Settings = None,
) -> None:
    """Mark hand calculations, and say why a slip happened."""
    from tracer.cli.output import say, say_json, say_warnings, warn
    from tracer.engine.seeds import IDLE_SEED
    from tracer.engine.sources import Source
    from tracer.verify import report

    # A sheet brings its own draws, so the scenario's need not fit a changed setting.
    source = Source(scenario, seed, parse_settings(settings), keep_given=not settings)
    # For the same reason no seed matters here, whatever the scenario leaves to chance.
    say_warnings(warning for warning in source.warnings if not warning.endswith(IDLE_SEED))
    if seed is not None:
        say_warnings([f"--seed {seed}: this has no effect, since a sheet is marked by its own draws."])
    if len(sheets) == 1:
        marks = marked_sheet(sheets[0], source, columns)
        say_json(report.as_json(marks)) if as_json else say(report.report(marks))
        raise Exit(1 if marks.slips else 0)
    status, results = 0, []
    for sheet in sheets:
        try:
            marks = marked_sheet(sheet, source, columns, every_heading=False)
        except InputError as error:  # one bad file must not stop the marking of a class
            warn(f"ga-tracer: {error}")
            status, line, fields = 2, "could not be marked", {"error": str(error)}
        else:
            status, line = max(status, bool(marks.slips)), report.one_line_report(marks)
            fields = report.as_json(marks) if as_json else {}
        results.append({"sheet": sheet, **fields})
        if not as_json:
            say([f"{sheet.ljust(max(map(len, sheets)))}  {line}"])
    if as_json:
        say_json({"sheets": results})
    raise Exit(int(status))


def audit(file: Annotated[Path, Argument(metavar="TRACE", help="A .jsonl or .jsonl.gz trace.")]) -> None:
    """Recompute every logged step from the logged draws."""
    from tracer.cli.output import progress, say
    from tracer.study.audit import audit as find_fault
    from tracer.tables.summary import INCOMPLETE
    from tracer.trace.trace import Trace

    trace = Trace.open(file)
    with progress("events") as report:
        finding = find_fault(trace, report)
    if finding:
        say([f"{file}: step {finding.step} (line {finding.line}, {finding.type}) does not follow: {finding.problem}"])
        raise Exit(1)
    say([f"{file}: all {len(trace):,} steps follow from the logged draws."])
    if not trace.problem.computable:
        say(["The fitness came from a Python function, so it was taken as logged."])
    if not trace.complete:
        say([INCOMPLETE])
