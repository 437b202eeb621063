"""Who goes on. For a child against its parent, it has the form of the paper's Table 3."""

from dataclasses import replace
from functools import partial

from tracer.model.events import Rejected
from tracer.notation.table import Row, Table, blank_row
from tracer.trace.state import State


def survival_table(state: State) -> Table:
    breeding = state.round
    evaluated = len(breeding.children) if breeding else 0
    rule = state.survival(evaluated or 1)
    first = rule.first_child_row
    filled = first + evaluated if evaluated else 0

    def row(at: int) -> Row:
        if not breeding or at >= filled:
            return blank_row(at + 1)
        return state.survival(max(at - first, 0) + 1).row(breeding, at, partial(state.plan.as_bred, breeding))

    title, size = f"Survival for generation {state.generation or 1}", first + state.scenario.ga.children
    return Table("survival", title, rule.columns, size, row, filled, (), rule.lesson)


def rejections_table(state: State) -> Table:
    """Only the children that lost, which is all that the paper prints."""
    table = survival_table(state)
    verdicts = enumerate(state.round.verdicts if state.round else [], state.survival().first_child_row)
    lost = [at for at, (_, verdict) in verdicts if isinstance(verdict, Rejected)]
    return replace(
        table,
        name="rejections",
        title=table.title.replace("Survival", "Rejected children"),
        size=len(lost),
        filled=len(lost),
        row=lambda at: table.row(lost[at]),
        notes=[] if lost else ["No child of this generation has been rejected so far."],
    )
