"""Columns of figures, placed by what their values agree with."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from tracer.files.numbers import Number
from tracer.genes.bits.strings import as_bit_strings
from tracer.notation.rules import Rule
from tracer.verify.cells import Cell, folded
from tracer.verify.conventions import decoded_variants
from tracer.verify.headings import bit_hint
from tracer.verify.members import Group, Member
from tracer.verify.sheet import SheetColumn, SheetTable
from tracer.verify.slots import Slot, closeness

_SAMPLE_ROWS = 16
_HEADING_WEIGHT = 0.35
# A heading suggests the key; the values then choose among these.
_ALSO = {
    "cumulative": ("running", "cumulative-from", "running-from"),
    "value": ("integer",),
    "integer": ("value",),
    "fitness": ("sorted-fitness", "weight"),
}


@dataclass(eq=False)
class Offer:
    """A quantity that a column of this table could hold, with a slot for each row."""

    role: str
    slots: Callable[[], Sequence[Slot]]
    anchor: SheetColumn | None = None  # the bit strings that it follows from
    group: Group | None = None
    scales: tuple[float, ...] = (1,)
    on_taken: Callable[[Sequence[Slot]], None] | None = None
    column: SheetColumn | None = None
    taken: Sequence[Slot] = ()
    scale: float = 1

    @property
    def kind(self) -> str:
        return self.role.partition(":")[0]


def member_offers(group: Group, anchor: SheetColumn | None) -> Iterator[Offer]:
    problem = group.problem
    roles = []
    for segment in as_bit_strings(problem.encoding).listed:
        roles += [f"part:{segment.name}"] * (len(as_bit_strings(problem.encoding).listed) > 1 and segment.width > 1)
        roles += [f"integer:{segment.name}"] * bool(segment.bounds) + [f"value:{segment.name}"]
    if problem.dispatch:
        roles += [*(f"output:{n}" for n in range(1, len(problem.dispatch.units) + 1)), "total", "error", "cost"]
    for role in (*roles, *(f"term:{name}" for name in problem.number_terms), "fitness", "ones"):
        yield Offer(role, partial(_member_slots, group.members, role), anchor, group)


def _member_slots(members: Sequence[Member], role: str) -> list[Slot]:
    return [member.slot(role) for member in members]


def wheel_offers(group: Group, anchor: SheetColumn | None) -> Iterator[Offer]:
    graph = group.graph
    offer = partial(Offer, anchor=anchor, group=group)

    def lower_ends(ends: Sequence[Slot]) -> list[Slot]:
        rule = Rule("start of the slot", lambda end: end, lambda end: "the end of the slot before")
        slots = [graph.slot(rule, end) for end in (0.0, *ends[:-1])]
        for slot in slots:  # 0.15 to 0.63 after 0.00 to 0.14
            slot.other_ways = [graph.step(lambda end, gap: end + gap, *slot.inputs, 10.0**-n) for n in range(5)]
        return slots

    def inverse(words: str, offset: float) -> list[Slot]:
        rule = Rule("weight", lambda fitness: 1 / (offset + fitness), lambda fitness: words.format(fitness))
        return [graph.slot(rule, fitness) for fitness in group.fitness]

    yield offer("weight", lambda: () if group.weights is group.fitness else group.weights)
    if not group.problem.maximise:
        yield offer("weight:1/(1+f)", partial(inverse, "1/(1 + {:g})", 1), on_taken=lambda s: group.reweigh(list(s)))
        yield offer("weight:1/f", partial(inverse, "1/{:g}", 0), on_taken=lambda s: group.reweigh(list(s)))
    yield offer("share", lambda: group.shares, scales=(1, 100, 360))
    yield offer("cumulative", lambda: group.cumulative, scales=(1, 100, 360))
    # Many tables give these twice: as a fraction and as a percentage.
    yield offer("share", lambda: [each.again() for each in group.shares if each.cell], scales=(100, 1, 360))
    yield offer("cumulative", lambda: [each.again() for each in group.cumulative if each.cell], scales=(100, 1, 360))
    yield offer("running", lambda: group.running)
    yield offer("expected", lambda: group.expected)
    yield offer("cumulative-from", lambda: lower_ends(group.cumulative), scales=(1, 100, 360))
    yield offer("running-from", lambda: lower_ends(group.running))


def eq2_offers(group: Group) -> Iterator[Offer]:
    yield Offer("sorted-fitness", lambda: group.sorted_weights)
    yield Offer("j", lambda: group.j)
    yield Offer("eq2", lambda: group.eq2)


def written_value(cell: Cell, slot: Slot, scale: float = 1) -> Number | str | None:
    """The cell as a value for `slot`. Where 1,170 can be read two ways, the one that fits counts."""
    true = slot.true
    if isinstance(true, str):
        return cell.bits(len(true)) if not true.strip("01") else cell.text or None
    numbers = [n if n.percent else Number(n.value / scale, n.unit / scale) for n in cell.numbers]
    if len(numbers) > 1 and numbers[0] != numbers[1] and true:
        return min(numbers, key=lambda number: abs(abs(number.value / true) - 1) > 0.5)
    return next(iter(numbers), None)


def _steps_on(column: SheetColumn, at: int, slots: Sequence[Slot], scale: float) -> bool:
    """Whether a running total adds the right amount, though to a wrong total."""
    before, now = (written_value(column.cells[row], slots[row], scale) for row in (at - 1, at))
    if not at or not isinstance(before, Number) or not isinstance(now, Number):
        return False
    due = (slots[at].as_written or 0) - (slots[at - 1].as_written or 0)
    return bool(abs(now.value - before.value - due) < 2 * now.unit < 0.1 * now.value)


def _agreement(column: SheetColumn, offer: Offer, slots: Sequence[Slot], scale: float) -> float:
    """From 0 to 1: how well the column's cells fit these slots, allowing for slips and other conventions."""
    scores = []
    rows = [(at, cell) for at, cell in enumerate(column.cells) if cell.text and not cell.is_nothing]
    for at, cell in rows[:: 1 + len(rows) // _SAMPLE_ROWS]:
        slot = slots[at] if at < len(slots) else None
        written = written_value(cell, slot, scale) if slot else None
        if not slot or written is None or slot.true is None:
            scores.append(0.0)
            continue
        verdict = slot.judgement_of(written).verdict
        score = {"right": 1.0, "rounding": 0.9, "carried": 0.9}.get(verdict, 0.0)
        if isinstance(written, Number):
            if not score and offer.kind in ("cumulative", "running") and _steps_on(column, at, slots, scale):
                score = 0.9
            elif not score and abs(written.value - slot.true) <= 0.02 * abs(slot.true):
                score = 0.55
            elif not score and offer.group and offer.kind in ("integer", "value", "fitness"):
                variants = decoded_variants(offer.group.members[at], offer.role, most_changes=1)
                score = 0.7 * any(closeness(written, value) == "right" for _, value in variants)
            # Almost anything small is 0 or 1 to the nearest unit.
            if written.value != slot.true and abs(slot.true) < 3 * written.unit and written.unit * scale >= 1:
                score *= 0.4
        scores.append(score)
    return sum(scores) / len(scores) if scores else 0.0


def heading_fit(column: SheetColumn, offer: Offer, table: SheetTable) -> float:
    """From 0 to a little over 1. The fractions only break ties: between variables, and between bit strings."""
    kind, _, name = offer.role.partition(":")
    words = re.findall(r"[^\W_]+", folded(column.heading).replace("λ", "lambda"))
    if kind == "output":
        words = re.findall(r"^(?:p|u|g|out)\D*(\d+)", folded(column.heading))
    # The name of an element of a row, like x[2], is two words.
    named = folded(name) in words or ("[" in name and folded(name) in folded(column.heading))
    hints = list(column.hints)
    if (
        named
        and not (column.forced or column.term)
        and not {"fitness", "integer", "share", "expected", "cumulative"} & set(hints)
    ):
        hints.insert(0, kind if kind in ("output", "term") else "value")
    if column.forced in (offer.role, name) or column.hints == (offer.role,):
        hints = [kind]
    fits = [1 - 0.1 * at for at, hint in enumerate(hints) if hint == kind]
    fits += [0.6 for hint in hints if kind in _ALSO.get(hint, ()) and not column.forced]
    if not fits:
        return 0.0
    fit = max(fits) + 0.1 * named
    if offer.anchor:
        gap = table.columns.index(column) - table.columns.index(offer.anchor)
        fit += 0.2 * (bit_hint(column.heading) == (offer.anchor.role or "").rstrip("2")) + (
            0.05 / gap if gap > 0 else 0
        )
    return fit


def take(column: SheetColumn, offer: Offer, how: str, slots: Sequence[Slot], scale: float = 1) -> None:
    column.read_as(offer.role, how)
    column.of = offer.anchor.heading if offer.anchor else ""
    offer.column, offer.taken, offer.scale = column, slots, scale
    values = [written_value(cell, slot, scale) for cell, slot in zip(column.cells, slots, strict=False)]
    for cell, slot, written in zip(column.cells, slots, values, strict=False):
        slot.scale = 100 if cell.text.endswith("%") else scale
        slot.write(cell, written)
    if offer.on_taken:
        offer.on_taken(slots)


def _claimed(offer: Offer, slots: Sequence[Slot], scale: float, table: SheetTable, agreement: float) -> bool:
    """Whether a column that is headed for this offer fits it no worse. Small whole numbers often agree by chance."""
    claimants = [column for column in table.unread if heading_fit(column, offer, table) > 0.85]
    return any(not column.filled or _agreement(column, offer, slots, scale) >= agreement for column in claimants)


def _best_offer(
    column: SheetColumn, offers: Sequence[Offer], table: SheetTable, trust_heading: bool
) -> tuple[Offer, str, Sequence[Slot], float] | None:
    fits = {offer: heading_fit(column, offer, table) for offer in offers if not offer.column}
    best, best_score = None, 0.0
    for offer in sorted(fits, key=lambda offer: -fits[offer]):
        if best_score >= 1 + _HEADING_WEIGHT * fits[offer] or (column.forced and not fits[offer]):
            break
        slots = offer.slots()
        if not slots or slots[0].cell or all(slot.true is None for slot in slots[:_SAMPLE_ROWS]):
            continue
        for scale in offer.scales:
            agreement = _agreement(column, offer, slots, scale)
            if not fits[offer] and agreement and _claimed(offer, slots, scale, table, agreement):
                continue
            enough = 0.45 if fits[offer] else 0.6 if len(column.filled) > 2 else 0.85
            score = agreement + _HEADING_WEIGHT * fits[offer]
            if (agreement >= enough or (trust_heading and fits[offer] > 0.85)) and score > best_score:
                how = "values" if not fits[offer] else "heading and values" if agreement >= enough else "heading"
                best, best_score = (offer, how, slots, scale), score
    return best


def place_columns(
    table: SheetTable, offers: Sequence[Offer], trust_headings: bool, leaving: Sequence[SheetColumn] = ()
) -> None:
    """Give each unread column the offer that fits it best. With `trust_headings`, a heading alone will do at last."""
    order = {offer.kind: at for at, offer in reversed(list(enumerate(offers)))}

    def place_one(trust_heading: bool) -> bool:
        # Earlier quantities first, since later ones may follow from them as written.
        waiting = [
            column for column in table.unread if column not in leaving and (trust_heading or column not in passed)
        ]
        for column in sorted(waiting, key=lambda column: order.get((*column.hints, "")[0], 0)):
            if found := _best_offer(column, offers, table, trust_heading):
                take(column, *found)
                return True
            passed.add(column)
        return False

    passed: set[SheetColumn] = set()
    while table.unread:
        placed = 0
        while place_one(False):
            placed += 1
        if not (placed and passed) and not (trust_headings and place_one(True)):
            return
        passed.clear()
