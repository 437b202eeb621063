"""Commands that show a run."""

import gc
import sys
from itertools import chain
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from tracer.cli.inputs import loaded, open_source, parse_columns
from tracer.cli.options import Columns, Generation, Seed, Settings, SourceName, Table, parse_settings

if TYPE_CHECKING:
    from tracer.engine.sources import Source
    from tracer.marking.marks import Marks
    from tracer.tui.app.opening import Opened


def has_screen() -> bool:
    return sys.stdout.isatty() and sys.stdin.isatty()


def open_screen(opened: "Opened | None" = None) -> None:
    from tracer.cli.output import warn
    from tracer.tui.app.main import TracerApp

    app = TracerApp(opened)
    gc.freeze()  # spares later collections a walk through every imported module, which would stall a key press
    try:
        app.run()
    finally:
        for message in app.rescue():
            warn(message)
    if app.damage:
        raise app.damage
    sys.exit(app.return_code)


def replay(
    name: Annotated[
        str, Argument(metavar="SOURCE", help="A bundled name, a TOML file, a trace, a worksheet or saved working.")
    ],
    sheet: Annotated[
        str | None, Option(metavar="SHEET", help="Your own working. Its run is replayed, with it marked beside.")
    ] = None,
    columns: Columns = None,
    seed: Seed = None,
    settings: Settings = None,
) -> None:
    """Step through a run on screen. In a pipe it prints the run as text."""
    from tracer.cli.output import say_warnings
    from tracer.tui.app.opening import Opening

    opened = Opening(name, seed, parse_settings(settings), sheet, parse_columns(columns)).open()
    say_warnings(opened.source.warnings)
    if has_screen():
        open_screen(opened)
    else:
        _print_run(opened.source, None, None, True, opened.marks)


def show(
    name: SourceName,
    generation: Generation = None,
    table: Table = None,
    working: Annotated[bool, Option(help="Print the working under each table.")] = True,
    seed: Seed = None,
    settings: Settings = None,
) -> None:
    """Print the tables and their working as plain text."""

    _print_run(open_source(name, seed, settings), generation, table, working, None)


def _print_run(
    source: "Source", generation: int | None, only: str | None, working: bool, marks: "Marks | None"
) -> None:
    from tracer.cli.output import say, say_pairs
    from tracer.marking.files import mark_printed
    from tracer.marking.report import report
    from tracer.model.scenario import heading_of
    from tracer.pictures.choice import picture_of
    from tracer.pictures.sketch import run_sketch
    from tracer.tables import steps, summary
    from tracer.tables.new_words import words_of_a_run
    from tracer.tables.text import table_lines
    from tracer.trace.outcome import Outcome

    trace = loaded(source)
    scenario, generations = trace.scenario, steps.generations_of(trace, generation)
    if only:
        steps.check_table_name(trace, only)
    say(filter(None, [heading_of(scenario), scenario.description]))
    say([""])
    say_pairs(summary.settings(trace.plan))
    say(["", *words_of_a_run(trace.plan)])
    by_generation = (table for number in generations for table in steps.finished_tables(trace, number, only))
    for table in chain(by_generation, steps.closing_tables(trace, generation, only)):
        say(["", *table_lines(table, working)])
    say([""])
    say_pairs(summary.result(scenario, Outcome.of(trace.state())))
    if not only and (picture := picture_of(trace.problem)):
        say(["", *run_sketch(picture, trace)])
    printed = marks or (mark_printed(trace.plan) if generation is None and not only else None)
    if printed and printed.cells:
        say(["", "Your sheet, marked" if marks else "The printed sheet, marked", *report(printed, is_full=True)])
