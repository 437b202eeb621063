"""A hand table as markup, and how it fills in from step to step."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from tracer.export.markup import GENE_MARKS, Markup
from tracer.export.replay.tracks import EMPTY, Pool, Track
from tracer.export.replay.working import working_markup
from tracer.export.webpage import text
from tracer.export.wheels import wheel_of_row
from tracer.notation.table import Column, Row, Table
from tracer.operators.crossover.blending import Blending
from tracer.operators.plan import Plan
from tracer.tables import steps
from tracer.trace.state import State

# A longer chromosome, held in view, would cover the rest of its row.
_WIDEST_PINNED = 48
_SURROUND = -1  # in place of a row's index: all that is not a row


def _classes(columns: Sequence[Column]) -> list[str]:
    first = next((column for column in columns if column.kind == "genes"), None)
    kinds = [column.kind + " pinned" * (column is first and column.width <= _WIDEST_PINNED) for column in columns]
    return [f" class='{kind}'" * (kind != "number") for kind in kinds]


def gene_key(marks: str) -> str:
    entries = "".join(f"<li><span class='{mark}'>{GENE_MARKS[mark]}</span>" for mark in marks)
    return f"<ul class='key'><li class='d'>Genes:{entries}</ul>" if marks else ""


def _marks_in(table: Table, plan: Plan) -> str:
    inherited = "abc" if isinstance(plan.crossover, Blending) else "ab"
    return {"crossover": inherited, "mutation": "m", "survival": f"{inherited}m"}.get(table.name, "")


def _opening(table: Table, plan: Plan) -> Markup:
    headings = "".join(
        f"<th{kind} style='--width:{column.width}'>{text(column.heading)}"
        for kind, column in zip(_classes(table.columns), table.columns, strict=True)
    )
    return (
        f"<div class='title'><h2>{text(table.title)}</h2>",
        f"{gene_key(_marks_in(table, plan))}</div><p class='lesson'>{text(table.lesson)}</p>",
        f"<div class='scroll'><table><thead><tr>{headings}<tbody>",
    )


def _row(pool: Pool, table: Table, row: Row, step: int | None, wheel: Markup = "") -> Markup:
    """It names its working, and the `step` that completed it."""
    working = pool.add(working_markup(row.working(), wheel))
    cells = [*row.cells, *[""] * (len(table.columns) - len(row.cells))]
    written = "".join(f"<td{kind}>{text(cell)}" for kind, cell in zip(_classes(table.columns), cells, strict=True))
    return "<tr" + f" data-working={working}" * bool(working) + f" data-step={step}" * bool(step) + ">", written


def _closing(pool: Pool, table: Table) -> Markup:
    sums = tuple(_row(pool, table, row, None) for row in table.summary)
    return "<tfoot>", sums, "</table></div>", *(f"<p class='note'>{text(note)}</p>" for note in table.notes)


def whole_table(pool: Pool, table: Table, plan: Plan) -> Markup:
    """For one that stands beside the phases, and does not fill in."""
    return _opening(table, plan), tuple(_row(pool, table, row, None) for row in table.rows()), _closing(pool, table)


def _look(table: Table, at: int) -> Any:
    """Cheap to compare, and it changes whenever the markup would."""
    if at == _SURROUND:
        return table.title, table.columns, table.lesson, table.notes, [row[:2] for row in table.summary]
    return (table.row(at)[:2], table.columns) if at < table.size else None


class FillingTable:
    """Building every row at every step would be too slow. But within a generation no row returns to an earlier look,
    so one that is the same at two steps is the same between them, and its changes are found by bisection.
    """

    def __init__(self, name: str, pool: Pool) -> None:
        self.name, self._pool = name, pool
        self._opening, self._closing = Track(), Track()
        self._rows: dict[int, Track] = defaultdict(Track)
        self._looks: dict[int, Any] = {}

    @property
    def tracks(self) -> list[Track]:
        return [self._opening, *(self._rows[at] for at in sorted(self._rows)), self._closing]

    def follow(self, states: Sequence[State]) -> None:
        """The next states in order, all of one generation."""
        built: dict[int, Table] = {}

        def table(index: int) -> Table:
            if index not in built:
                built[index] = steps.table(self.name, states[index])
            return built[index]

        def bisect(at: int, low: int, high: int, look: Any) -> None:
            if look == self._looks.get(at):
                return
            if high - low <= 1:
                self._show(table(high), at, states[high], look)
                return
            middle = (low + high) // 2
            bisect(at, low, middle, _look(table(middle), at))
            bisect(at, middle, high, look)

        last = len(states) - 1
        for at in range(_SURROUND, max(table(0).size, table(last).size, len(self._rows))):
            bisect(at, 0, 0, _look(table(0), at))
            bisect(at, 0, last, _look(table(last), at))

    def _show(self, table: Table, at: int, state: State, look: Any) -> None:
        pool, self._looks[at] = self._pool, look
        if at == _SURROUND:
            self._opening.set(state.step, pool.add(_opening(table, state.plan)))
            self._closing.set(state.step, pool.add(_closing(pool, table)))
        elif at < table.size:
            row = table.row(at)
            markup = _row(pool, table, row, row.step, wheel_of_row(self.name, state, at))
            self._rows[at].set(state.step, pool.add(markup))
        else:
            self._rows[at].set(state.step, EMPTY)
