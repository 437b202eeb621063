"""Each child against its parent, in the form of the paper's Table 3."""

from dataclasses import replace

from tracer.model.events import Rejected
from tracer.notation.figures import compared, fixed
from tracer.notation.table import Column, Marked, Row, Table, Working, blank_row, label_column, marked
from tracer.problems.working import decoding_working
from tracer.tables.variation import child_bits
from tracer.trace.state import Round, State

_LESSONS = {
    "child": "Each child is evaluated and takes its parent's place, even if it is worse.",
    "better": "Each child is evaluated and compared with its parent. The better goes on, and a tie keeps the child.",
}


def survival_table(state: State) -> Table:
    problem, breeding = state.problem, state.round
    children = breeding.children if breeding else []

    def row(at: int) -> Row:
        if not breeding or at >= len(children):
            return blank_row(at + 1)
        step, child = children[at]
        parent = breeding.parent(at + 1)
        cells: list[str | Marked] = [str(at + 1), Marked(child.bits, child_bits(breeding, at + 1).marks)]
        cells += [fixed(child.fitness), parent.bits, fixed(parent.fitness)]
        if at < len(breeding.verdicts):
            step, verdict = breeding.verdicts[at]
            lost = isinstance(verdict, Rejected)
            cells += [marked("rejected", "x"), parent.bits] if lost else [marked("kept", "g"), child.bits]
        return Row(cells, step, child, lambda: _working(state, breeding, at))

    columns = [
        label_column(),
        problem.encoding.column("child", "Child"),
        Column("fitness", "Child fitness"),
        problem.encoding.column("parent", "Parent"),
        Column("fitness", "Parent fitness"),
        Column("verdict", "Verdict", "word", width=8),
        problem.encoding.column("survivor", "Goes on"),
    ]
    title = f"Survival for generation {state.generation or 1}"
    lesson = _LESSONS[state.survival(len(children) or 1)]
    return Table("survival", title, columns, state.scenario.ga.children, row, len(children), (), lesson)


def rejections_table(state: State) -> Table:
    """Only the children that lost, which is all that the paper prints."""
    table = survival_table(state)
    verdicts = state.round.verdicts if state.round else []
    lost = [at for at, (_, verdict) in enumerate(verdicts) if isinstance(verdict, Rejected)]
    return replace(
        table,
        name="rejections",
        title=table.title.replace("Survival", "Rejected children"),
        size=len(lost),
        filled=len(lost),
        row=lambda at: table.row(lost[at]),
    )


def _working(state: State, breeding: Round, at: int) -> Working:
    child, parent = breeding.children[at].event, breeding.parent(at + 1)
    lines = decoding_working(state.problem, child)
    if at >= len(breeding.verdicts):
        return [f"Child {at + 1} is {child.bits}. Its fitness is worked out:", *lines]
    against = f"Child against parent: {compared(child.fitness, parent.fitness)}"
    if not state.problem.maximise:
        against += " and less is better"
    if isinstance(breeding.verdicts[at].event, Rejected):
        return [*lines, f"{against}, so the child is rejected and parent {parent.bits} goes on."]
    if state.survival(at + 1) == "child":
        return [*lines, f"{against}. Children always go on in this run, so {child.bits} is kept."]
    return [*lines, f"{against}, so the child {child.bits} is kept and goes on."]
