"""Tables with a column for each unit, turned so that each unit has a row."""

from collections.abc import Iterator, Sequence

from tracer.files.rows import Row, cell_at, filled
from tracer.scenario.units_table.cells import has_figures, is_nothing
from tracer.scenario.units_table.columns import NAME
from tracer.scenario.units_table.headings import Claim, Fit, Vocabulary
from tracer.scenario.units_table.naming import Column, headed_columns, settled
from tracer.scenario.units_table.pages import MOST_HEADING_ROWS, Page
from tracer.scenario.units_table.tables import COMMENT, Table, is_measures, known_names


def transposed_tables(page: Page, vocabulary: Vocabulary) -> tuple[list[Table], list[Row]]:
    """Those of a page, and its rows with theirs blanked."""
    tables = []
    for run in _runs(page.rows, vocabulary):
        if table := _turned(page, run, vocabulary):
            tables.append(table)
    taken = {line for table in tables for line in table.lines}
    return tables, [Row(row.line, []) if row.line in taken else row for row in page.rows]


def _names_in(row: Row, vocabulary: Vocabulary) -> set[str]:
    return known_names(filled(row)[:MOST_HEADING_ROWS], vocabulary) - {NAME}


def _runs(rows: Sequence[Row], vocabulary: Vocabulary) -> Iterator[list[Row]]:
    """Rows that belong together. A gap or a subheading does not part them where a new heading follows it."""
    run: list[Row] = []
    seen: set[str] = set()
    follows_gap = False
    for row in rows:
        cells = filled(row)
        names = _names_in(row, vocabulary)
        is_empty_heading = len(cells) == 1 and bool(names) and bool(run) and not follows_gap
        if (len(cells) < 2 and not is_empty_heading) or COMMENT.match(cells[0]):
            follows_gap = True
            continue
        begins_again = bool(seen) and cells[0] == filled(run[0])[0]
        if run and (begins_again or (follows_gap and not names - seen)):
            yield run
            run, seen = [], set()
        run.append(row)
        seen |= names
        follows_gap = False
    if run:
        yield run


def _turned(page: Page, run: list[Row], vocabulary: Vocabulary) -> Table | None:
    def is_parameter(row: Row) -> bool:
        return len(_names_in(row, vocabulary)) == 1 and any(map(has_figures, row.cells))

    parameters = [at for at, row in enumerate(run) if is_parameter(row)]
    if len({name for at in parameters for name in _names_in(run[at], vocabulary)}) < 2:
        return None
    # Under true headings, rows that begin a, b and c are units with those names.
    if any(_heads_columns(row, vocabulary) for row in run[: parameters[0]]):
        return None
    start = min(next(at for at, cell in enumerate(run[each].cells) if has_figures(cell)) for each in parameters)
    across = [at for at in range(parameters[0]) if len(filled(run[at])) >= len(filled(run[parameters[0]])) - start]
    run = run[across[0] if across else parameters[0] :]
    width = max(len(row.cells) for row in run)
    turned = [Row(at + 1, [cell_at(row, at) for row in run]) for at in range(width)]
    has_names = bool(across)
    beside = [row for row in turned[start:] if is_measures(Row(0, row.cells[has_names:]))]
    band = [row.cells for row in (*turned[:start], *beside) if filled(row)]
    if not band:
        return None
    main = max(range(len(band)), key=lambda at: len(known_names(band[at], vocabulary)))
    columns = headed_columns(band, main, vocabulary)
    units = [row for row in turned[start:] if row not in beside]
    if has_names and not any(column.name == NAME for column in columns[1:]):
        columns[0] = Column(0, columns[0].heading, columns[0].label, Claim(Fit.EXACT, NAME))
    lines, lengths = [row.line for row in run], [len(row.cells) for row in run]
    return Table(page, run[0].line, settled(columns), [], units, lines, follows_gap=True, lengths=lengths)


def _heads_columns(row: Row, vocabulary: Vocabulary) -> bool:
    claims = [claim for cell in row.cells if not is_nothing(cell) and (claim := vocabulary.claim(cell))]
    # Units too may be called A, B and C.
    return len({claim.name for claim in claims if claim.fit < Fit.CASE} - {NAME}) > 1
