"""What the screen says about one box of someone's own working. It tells the answer only when asked to."""

from tracer.marking.marks import Mark
from tracer.marking.quantities import kind_of
from tracer.marking.report import explanation
from tracer.marking.slots import Slot
from tracer.marking.verdicts import EMPTY, UNREADABLE
from tracer.notation.table import Column, Working, marked
from tracer.teaching.working.marking import hint_for, said_of_a_slip
from tracer.teaching.working.own import OwnWorking
from tracer.teaching.worksheets import wording
from tracer.teaching.worksheets.boxes import BoxTable

_SETTLED = ("right", "rounding", "input")
# By role; and where a role means something else in one table, by that table and the role.
_ASKED_FOR = {
    "integer": "The variable's bits, read as a whole number.",
    "value": "The value that its bits stand for.",
    "share": "This member's part of the wheel: its fitness over the sum, or its weight if it has one.",
    "cumulative": "Its share, added to the shares above it.",
    "expected": "Its share times the number of members.",
    "member": "The number of the member, in the table of the population.",
    "elite": "That member's chromosome.",
    "chromosome": "The chromosome that takes this place, from the tables before.",
    "Selection parent": "The chromosome of the member that is picked.",
    "parent": "Copy it from the picks, in their order.",
    "parent2": "Copy it from the picks, in their order.",
    "mate": "The number of the mate's row, or none.",
    "Crossover child": "The child that starts from this row's parent.",
    "child": "Copy it from the table before.",
    "mutated": "The child with the mutations of its row, counted from 1 on the left. With none, copy it.",
    "Survival parent": "The child's own parent, from its row of the crossover.",
    "verdict": "Write kept or rejected.",
    "error": "The demand and any loss, less the total output, with its sign.",
}


def _asked_for(table: BoxTable, row: int, at: int) -> list[str]:
    kind = kind_of(table.columns[at].role)
    if table.is_summary(row):
        return [f"The {table.rows[row][0].text.lower()} of this column."]
    if kind == "weight":
        return [*table.notes]
    return list(filter(None, [_ASKED_FOR.get(f"{table.step} {kind}") or _ASKED_FOR.get(kind)]))


def rules(working: OwnWorking) -> list[str]:
    """The problem, and all that the tables call for."""
    return [*wording.statement(working.plan), "", *wording.rules_of_the_work(working.plan, working.worksheet.to_work)]


def _rules_of(working: OwnWorking, table: BoxTable) -> list[str]:
    plan = working.plan
    if step := working.step_of(table):
        has_sites = step is plan.pairing and "sites" in plan.crossover.given_keys
        return [*step.instructions(), *["A site counts the genes to the left of a cut."] * has_sites, *table.notes]
    if table.step == "Survival":
        return [plan.survival.instruction]
    return [wording.ELITES] if table.step == "Elites" else [*wording.statement(plan), *table.notes]


def _verdict(mark: Mark, column: Column) -> Working:
    wanted = (
        "kept or rejected" if column.role == "verdict" else "a chromosome" if column.kind == "genes" else "a number"
    )
    if mark.verdict == "wrong":
        return [marked(said_of_a_slip(mark.text, mark), "x")]
    if mark.verdict == "carried" and mark.source:
        return [marked(f"↳ This follows rightly from your figure in {mark.source.place}. Mend that one first.", "b")]
    if mark.verdict == "unchecked":
        why = f"it cannot be read as {wanted}" if mark.cause == UNREADABLE else mark.cause
        return [] if mark.cause == EMPTY and not mark.text else [marked(f"? Not marked: {why}.", "h")]
    return [marked("✓ Right." if mark.verdict == "right" else "≈ Right, but for rounding.", "g")]


def about(working: OwnWorking, table: BoxTable, row: int, at: int) -> Working:
    if mark := working.mark_at(table, row, at):
        said = _verdict(mark, table.columns[at])
        if mark.verdict not in _SETTLED:
            return [*said, *_asked_for(table, row, at), *_rules_of(working, table)]
        # Its working would show the right figures of the cells that it follows from.
        slot = table.rows[row][at].slot
        sources = (each.mark for each in (slot.inputs if slot else ()) if isinstance(each, Slot) and each.mark)
        return [*said, *mark.working()] if all(each.verdict in _SETTLED for each in sources) else said
    if not working.is_input(table, row, at):
        return [*_rules_of(working, table)]
    if step := working.step_of(table):
        invitation = f"Type a draw of your own over this one. {step.how_to_type(table.columns[at].role)}"
    else:
        invitation = "Type a chromosome of your own over this one, or move right to work it out."
    return [marked(invitation, "h"), *_rules_of(working, table)]


def hint(working: OwnWorking, table: BoxTable, row: int, at: int) -> Working:
    slot = table.rows[row][at].slot
    words = hint_for(slot) if slot else ""
    return [marked(f"Hint: {words}." if words else "Hint: F1 has every rule.", "h"), *_rules_of(working, table)]


def answer(mark: Mark) -> Working:
    if mark.verdict in ("wrong", "carried"):
        return explanation(mark)
    return [marked(f"It is {mark.shown}.", "h"), *mark.working()]
