"""Export one run."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path

from tracer.errors import InputError
from tracer.export.document import Document, Grid, Section, labelled
from tracer.export.figures import fitsum_figure, report_figure
from tracer.export.formats import FIGURES, WRITERS, suffix_of
from tracer.export.graphviz import family_dot
from tracer.export.markup import flat
from tracer.export.replay.extent import check_members
from tracer.export.replay.page import replay_page
from tracer.export.size import check_size
from tracer.export.spreadsheets import csv_lines, harmless
from tracer.export.tidy_csv import event_csv, table_csv
from tracer.export.wheels import wheel_of_picks
from tracer.files.writing import whole_file, write_whole
from tracer.model.scenario import heading_of
from tracer.notation.table import Table
from tracer.operators.plan import Plan
from tracer.pictures.choice import picture_of
from tracer.pictures.sketch import run_sketch
from tracer.tables import steps, summary
from tracer.tables.new_words import words_of_a_run
from tracer.trace.outcome import Outcome
from tracer.trace.trace import Trace
from tracer.trace.writing import packed_for

TRACES = (".jsonl", ".jsonl.gz")
SUFFIXES = (*TRACES, *WRITERS, ".dot")
TABLE_SUFFIXES = tuple(suffix for suffix in WRITERS if suffix not in FIGURES)


def export_run(
    trace: Trace,
    path: Path,
    table: str | None = None,
    generation: int | None = None,
    chromosome: int | None = None,
    progress: Callable[[int], None] = lambda written: None,
    replay: bool = False,
) -> None:
    """Whole or not at all. The caller has checked that `path` may be written."""
    if replay:
        steps.generations_of(trace, generation)
        write_whole({path: replay_page(trace, generation, progress)})
        return
    chunks = _chunks(trace, path, table, generation, chromosome)
    with whole_file(path) as file:
        written = 0
        for chunk in chunks:
            written += file.write(chunk)
            progress(written)


def check_replay(path: Path, table: str | None, chromosome: int | None) -> None:
    if not path.name.lower().endswith(".html"):
        raise InputError(f"{path}: --replay writes a web page. End the name with .html, or drop --replay.")
    for option, value in (("--table", table), ("--id", chromosome)):
        if value is not None:
            raise InputError(f"{path}: {option} has no meaning with --replay, which shows every table. Drop either.")


def check_before_running(plan: Plan, path: Path, table: str | None, generation: int | None, replay: bool) -> None:
    """Refuses what is sure to be too large, so that nobody waits for a long run to hear it."""
    suffix = suffix_of(path, SUFFIXES)
    if replay:
        check_members(plan)
    elif suffix in TABLE_SUFFIXES and (table or suffix != ".csv"):
        may_end_early = plan.ga.stop_on_convergence or plan.ga.start != "random"
        last = 0 if may_end_early else plan.ga.generations
        generations = range(last + 1) if generation is None else range(generation, generation + 1)
        check_size(plan, generations, table, is_csv=suffix == ".csv")


def _grid(trace: Trace, table: Table, for_html: bool) -> Grid:
    grid = Grid.of(table, with_working=for_html)
    if for_html and table.name == "selection":
        grid.wheel = flat(wheel_of_picks(trace.state(table.row(table.filled - 1).step)))
    return grid


def _plain_csv(grid: Grid) -> bytes:
    return csv_lines(map(harmless, row) for row in (grid.headings, *grid.all_rows))


def export_table(trace: Trace, table: Table, path: Path) -> None:
    """One table as it stands, which may be half filled."""
    if not table.filled:
        raise InputError("This table has no rows yet. Step on, and export it again.")
    suffix = suffix_of(path, TABLE_SUFFIXES)
    check_size(trace.plan, range(1), table.name, is_csv=suffix == ".csv")
    grid = _grid(trace, table, for_html=suffix == ".html")
    if suffix == ".csv":
        write_whole({path: _plain_csv(grid)})
    else:
        write_whole({path: WRITERS[suffix](Document(heading_of(trace.scenario), "", [Section("Table", (), [grid])]))})


def _chunks(
    trace: Trace, path: Path, table: str | None, generation: int | None, chromosome: int | None
) -> Iterable[bytes]:
    suffix = suffix_of(path, SUFFIXES)
    has_tables = suffix in TABLE_SUFFIXES
    for option, value, fits in (
        ("--table", table, has_tables),
        ("--generation", generation, has_tables or suffix == ".dot"),
        ("--id", chromosome, suffix == ".dot"),
    ):
        if value is not None and not fits:
            raise InputError(f"{path}: {option} has no meaning for a {suffix} file. Drop it, or choose another format.")
    generations = steps.generations_of(trace, generation)
    if table:
        steps.check_table_name(trace, table)
    if suffix in TRACES:
        return packed_for(path, trace.lines())
    if suffix == ".dot":
        best = Outcome.of(trace.state_at_end_of(generations[-1])).best
        return family_dot(trace, chromosome if chromosome is not None else best.id if best else 0)
    if suffix in FIGURES:
        return [WRITERS[suffix](Document("", "", [], partial(fitsum_figure, trace, picture_of(trace.problem))))]
    if suffix == ".csv" and not table:
        return event_csv(trace, generations)
    check_size(trace.plan, generations, table, is_csv=suffix == ".csv")
    grids = list(_grids(trace, generations, table, for_html=suffix == ".html"))
    closing = [Grid.of(each, suffix == ".html") for each in steps.closing_tables(trace, generation, table)]
    if table and not grids and not closing:
        where = "this run" if generation is None else f"generation {generation}"
        raise InputError(f"--table {table}: {where} has no rows for this table. Choose another table or generation.")
    if suffix == ".csv":
        return table_csv(grids) if grids else [_plain_csv(closing[0])]
    document, picture = _report(trace, grids), picture_of(trace.problem)
    document.sections += [Section("Without a GA", (), closing)] * bool(closing)
    if suffix == ".html" or (picture and not table):
        document.figure = partial(report_figure, trace, picture)
    if picture and document.figure:
        document.drawings, document.caption = picture.of_run(trace), picture.note
        # `verify` would take a ruler, or a row of numbered cities, for working.
        document.sketch = [line.text for line in run_sketch(picture, trace, with_figures=False)]
    return [WRITERS[suffix](document)]


def _grids(trace: Trace, generations: range, only: str | None, for_html: bool) -> Iterator[tuple[int, Grid]]:
    if generations[0] and not only:  # a generation cannot be followed without the population that it is bred from
        for table in steps.finished_tables(trace, generations[0] - 1, "population"):
            yield generations[0] - 1, _grid(trace, table, for_html)
    for number in generations[:1] if only in ("start", "iteration") else generations:
        for table in steps.finished_tables(trace, number, only):
            yield number, _grid(trace, table, for_html)


def _report(trace: Trace, grids: list[tuple[int, Grid]]) -> Document:
    scenario = trace.scenario
    generations: dict[int, Section] = {}
    for number, grid in grids:
        generations.setdefault(number, Section(f"Generation {number}")).grids.append(grid)
    sections = [
        Section("Settings", labelled(summary.settings(trace.plan))),
        Section("Words", words_of_a_run(trace.plan)),
        Section("Result", labelled(summary.result(scenario, Outcome.of(trace.state())))),
        *generations.values(),
    ]
    return Document(heading_of(scenario), scenario.description, sections)
