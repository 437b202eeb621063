"""Commands that write reports."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from tracer.cli.inputs import loaded, open_source
from tracer.cli.options import (
    AsJson,
    Force,
    Generation,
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
    replay: Annotated[
        bool, Option("--replay", help="For .html: a page that steps through the run in any browser.")
    ] = False,
    table: Table = None,
    generation: Generation = None,
    chromosome: Annotated[
        int | None, Option("--id", metavar="N", help="For .dot: whose family. By default the best's.")
    ] = None,
    seed: Seed = None,
    settings: Settings = None,
    force: Force = False,
) -> None:
    """Write the trace, its tables, a report, a figure or a page that replays it. The suffix picks the format."""
    from tracer.cli.output import progress, say, warn
    from tracer.export.formats import suffix_of
    from tracer.export.runs import SUFFIXES, check_before_running, check_replay, export_run
    from tracer.files.writing import check_target
    from tracer.tables.summary import INCOMPLETE

    if replay:
        check_replay(output, table, chromosome)
    suffix_of(output, SUFFIXES)
    source = open_source(name, seed, settings)
    check_target(output, source.files, force)
    if not source.is_trace:  # which may have been cut short
        check_before_running(source.plan, output, table, generation, replay)
    trace = loaded(source)
    with progress("bytes") as report:
        export_run(trace, output, table, generation, chromosome, report, replay)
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
