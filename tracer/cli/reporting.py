"""Commands that write reports and worksheets."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from tracer.cli.inputs import loaded, open_scenario, open_source
from tracer.cli.options import (
    AsJson,
    Force,
    Generation,
    ScenarioName,
    Seed,
    Settings,
    SourceName,
    Table,
)


def export(
    name: SourceName,
    output: Annotated[
        Path,
        Option(
            "--output",
            "-o",
            metavar="FILE",
            help=".jsonl, .jsonl.gz, .csv, .md, .tex, .xlsx, .html, .svg, .png, .pdf or .dot",
        ),
    ],
    table: Table = None,
    generation: Generation = None,
    chromosome: Annotated[
        int | None, Option("--id", metavar="N", help="For .dot: whose family. By default the best's.")
    ] = None,
    seed: Seed = None,
    settings: Settings = None,
    force: Force = False,
) -> None:
    """Write the trace, its tables, a report or a figure. The suffix picks the format."""
    from tracer.cli.output import progress, say, warn
    from tracer.export.formats import suffix_of
    from tracer.export.runs import SUFFIXES, export_run
    from tracer.files.writing import check_target
    from tracer.tables.summary import INCOMPLETE

    suffix_of(output, SUFFIXES)
    source = open_source(name, seed, settings)
    check_target(output, source.files, force)
    trace = loaded(source)
    with progress("bytes") as report:
        export_run(trace, output, table, generation, chromosome, report)
    if not trace.complete:
        warn(INCOMPLETE)
    say([f"Wrote {output}."])


def compare(
    names: Annotated[
        list[str], Argument(metavar="SCENARIO...", help="Scenarios, or a comparison such as paper-table-2.")
    ],
    seeds: Annotated[int, Option(metavar="N", min=1, max=100_000, help="How many seeds.")] = 100,
    output: Annotated[
        Path | None,
        Option(
            "--output",
            "-o",
            metavar="FILE",
            help=".md, .tex, .xlsx, .html, .svg, .png, .pdf, .json, or .csv for a row a run.",
        ),
    ] = None,
    as_json: AsJson = False,
    seed: Annotated[int, Option(metavar="N", min=0, max=2**62, help="The first seed.")] = 1,
    settings: Settings = None,
    workers: Annotated[
        int | None, Option(metavar="N", min=1, max=1024, help="Processes. By default one a core.")
    ] = None,
    force: Force = False,
) -> None:
    """Run several methods on the same seeds, and compare them."""
    import shutil

    from tracer.cli.output import progress, say, say_json, say_warnings
    from tracer.export.formats import suffix_of
    from tracer.files.writing import check_target, write_whole
    from tracer.study import comparison_report
    from tracer.study.comparisons import read_comparison
    from tracer.study.statistics import Result
    from tracer.study.trials import run_trials

    comparison = read_comparison(names, settings or ())
    say_warnings(comparison.warnings)
    if output:
        suffix_of(output, comparison_report.SUFFIXES)
        check_target(output, comparison.files, force)
    with progress("runs", seeds * len(comparison.methods)) as report:
        trials = run_trials(comparison.methods, range(seed, seed + seeds), workers, report)
    results = list(map(Result, comparison.methods, trials))
    if output:
        write_whole({output: comparison_report.as_file(comparison, results, output)})
    if as_json:
        say_json(comparison_report.as_json(comparison, results))
    else:
        say(comparison_report.as_text(comparison, results, min(max(shutil.get_terminal_size().columns, 40), 110)))


def exercise(
    name: ScenarioName,
    output: Annotated[Path, Option("--output", "-o", metavar="BLANK", help="The worksheet: .md, .csv, .xlsx or .tex.")],
    answers: Annotated[Path | None, Option(metavar="FILE", help="The key, in any of the same formats.")] = None,
    generations: Annotated[int, Option(metavar="N", min=0, max=20, help="Rounds of breeding to work.")] = 1,
    seed: Annotated[int | None, Option(metavar="N", help="Draw a new exercise, in place of any given draws.")] = None,
    settings: Settings = None,
    force: Force = False,
) -> None:
    """Write a worksheet with the draws given and the rest left empty."""
    import shlex

    from tracer.cli.output import say
    from tracer.errors import InputError, located
    from tracer.export.formats import WRITERS, suffix_of
    from tracer.files.writing import check_target, write_whole
    from tracer.teaching.exercises import SUFFIXES, worked_exercise, worksheet

    plan, inputs, _ = open_scenario(name, seed, settings, keep_given=seed is None)
    if answers and answers.resolve() == output.resolve():
        raise InputError(f"{answers}: the key would replace the worksheet. Give it a name of its own.")
    writers = {path: WRITERS[suffix_of(path, SUFFIXES)] for path in (output, answers) if path}
    for path in writers:
        check_target(path, inputs, force)
    with located(name):
        trace = worked_exercise(plan, generations)
    write_whole({path: write(worksheet(trace, blank=path == output)) for path, write in writers.items()})
    same = [part for setting in settings or () for part in ("--set", setting)]
    command = shlex.join(["ga-tracer", "verify", str(output), "--scenario", name, *same])
    say([f"Wrote {' and '.join(map(str, writers))}. To mark the filled-in sheet:", f"  {command}"])
    if plan.ga.population > 12:
        say([f"{plan.ga.population} members are a lot to work by hand. For fewer, add --set ga.population=6."])
