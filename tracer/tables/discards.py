"""The draws of a start, accepted or not: the table of its discards, and its charts."""

from bisect import bisect_left
from itertools import accumulate
from typing import NamedTuple

from tracer.model.events import Discarded
from tracer.notation.figures import compared, fixed
from tracer.notation.table import ID, Column, Row, Table, label_column
from tracer.problems.working import FITNESS, decoding_working
from tracer.tables.charts import MOST_POINTS, Series
from tracer.trace.state import State
from tracer.trace.trace import Trace

_LESSON = "A draw that does not reach the bar is discarded, and another is drawn for its place."


class Discards:
    """Those up to one step. There may be a million, so each is found from the accepted draws around it."""

    def __init__(self, trace: Trace, state: State) -> None:
        self.trace, self.state = trace, state
        self._so_far = list(accumulate([*(each.discards for each in state.start.accepted), state.start.discards]))
        self.count = self._so_far[-1]

    def _place(self, at: int) -> int:
        """From 0, of the member that discard `at` could have been."""
        return bisect_left(self._so_far, at + 1)

    def id_of(self, at: int) -> int:
        return at + 1 + self._place(at)

    def row(self, at: int) -> Row:
        problem, member = self.state.problem, self.trace.chromosome(self.id_of(at))
        step = self.trace.find([Discarded], self.trace.index.births[member.id])
        assert step
        bar = self.trace.event_as(step, Discarded).bar or 0.0
        genes, verdict = problem.encoding.shown(member.bits), f"{compared(member.fitness, bar)}, so it is discarded."
        cells = [str(at + 1), f"#{member.id}", genes, fixed(member.fitness), fixed(bar), str(self._place(at) + 1)]
        return Row(cells, step, member, lambda: [*decoding_working(problem, member), verdict])

    def table(self) -> Table:
        genes = self.state.problem.encoding.column("chromosome", "Chromosome", derived=False)
        columns = [label_column(), ID, genes, FITNESS, Column("bar", "Bar", width=8), Column("member", "For place")]
        notes = [] if self.count else ["No draw has been discarded so far."]
        return Table("discards", "Discarded draws", columns, self.count, self.row, self.count, (), _LESSON, notes)


class StartChart(NamedTuple):
    title: str
    across: str
    up: str
    series: list[Series]


def is_start_worth_a_chart(state: State) -> bool:
    """Once it is complete: if it discarded draws, and nothing is bred yet. In some runs nothing ever is."""
    return not state.round and any(each.discards for each in state.start.accepted)


def start_charts(trace: Trace, state: State) -> tuple[StartChart, StartChart]:
    """Of many discards, the first has an even sample."""
    start, discards = state.start, Discards(trace, state)
    sample = range(0, discards.count, 1 + discards.count // MOST_POINTS)
    accepted, discarded = (
        [each.member for each in start.accepted],
        [trace.chromosome(discards.id_of(at)) for at in sample],
    )
    by_draw = [
        Series(label, [(each.id, each.fitness) for each in members], joined=False)
        for label, members in (("accepted", accepted), *[("discarded", discarded)] * bool(discarded))
    ]
    counts = [*(each.discards for each in start.accepted), *[start.discards] * bool(start.discards)]
    by_member = Series(f"{discards.count:,} in all", list(enumerate(counts, 1)), joined=False)
    return (
        StartChart("Fitness by draw", "draw", "fitness", by_draw),
        StartChart("Discards before each member", "member", "discards", [by_member]),
    )
