"""An exercise as its full hand tables, with no small print: a sheet for the reader that has to work out a layout."""

from tracer.export.document import Document, Grid, Section, labelled
from tracer.tables import steps, summary


def _grid(table, blank):
    kept = [at for at, column in enumerate(table.columns) if column.role != "id"]

    def cells(row):
        return ["" if blank and table.columns[at].derived else row[at] for at in kept]

    columns = [table.columns[at] for at in kept]
    return Grid(table.title, columns, list(map(cells, table.rows)), list(map(cells, table.summary)), table.notes)


def hand_tables(trace, blank=False):
    grids = [
        _grid(Grid.of(table), blank)
        for number in steps.generations_of(trace)
        for table in steps.finished_tables(trace, number)
        if table.name not in ("start", "dispatch")
    ]
    problem = [pair for pair in summary.problem_settings(trace.scenario, trace.problem) if pair[0] != "Known best"]
    return Document(trace.scenario.title, "", [Section("Problem", labelled(problem)), Section("Tables", (), grids)])
