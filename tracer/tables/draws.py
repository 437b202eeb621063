"""The draws of a start, accepted or not: the table of its discards, and its charts."""

from bisect import bisect_left
from itertools import accumulate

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


def fitness_by_draw(trace: Trace, state: State) -> list[Series]:
    """Of many discards, an even sample."""
    discards = Discards(trace, state)
    sample = range(0, discards.count, 1 + discards.count // MOST_POINTS)
    accepted = [each.member for each in state.start.accepted]
    groups = {"accepted": accepted, "discarded": [trace.chromosome(discards.id_of(at)) for at in sample]}
    return [
        Series(label, [(each.id, each.fitness) for each in members], joined=False)
        for label, members in groups.items()
        if members or label == "accepted"
    ]


def discards_by_member(state: State) -> list[Series]:
    start = state.start
    counts = [*(each.discards for each in start.accepted), *[start.discards] * bool(start.discards)]
    return [Series(f"{sum(counts):,} in all", list(enumerate(counts, 1)), joined=False)]
