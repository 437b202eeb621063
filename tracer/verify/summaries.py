"""Sums, averages and extremes, under a column or anywhere else."""

import math
from collections.abc import Iterator, Sequence
from functools import partial

from tracer.files.numbers import Number
from tracer.notation import rules
from tracer.verify.book import Book
from tracer.verify.cells import Cell
from tracer.verify.headings import is_about_fitness
from tracer.verify.offers import Offer, written_value
from tracer.verify.sheet import Statement
from tracer.verify.slots import Slot

# A figure under one of these is that column's own, and never the fitness's.
_WITHOUT_TOTALS = (None, "ignore", "spin", "discards", "site", "crossover-draw")


def _sum_mistakes(slots: Sequence[Slot]) -> Iterator[tuple[str, float]]:
    values = [slot.as_written for slot in slots]
    if None not in values and len(values) <= 12:
        total = math.fsum(values)
        yield from (("a row left out of the sum", total - value) for value in values if value)


class Totals:
    """The summary slots of each column, made once so that an average follows from the sum as written."""

    def __init__(self, book: Book) -> None:
        self.book = book
        self.placed: set[Cell] = set()
        self.made: dict[tuple[Offer, str], Slot] = {}

    def slot(self, offer: Offer, kind: str) -> Slot:
        if kind == "best":
            kind = "max" if self.book.problem.maximise else "min"
        if (offer, kind) not in self.made:
            self.made[offer, kind] = self._make(offer, kind)
        return self.made[offer, kind]

    def _make(self, offer: Offer, kind: str) -> Slot:
        graph, group, slots = self.book.graph, offer.group, offer.taken or offer.slots()
        if group and group.partial:
            return (
                {"sum": group.total, "average": group.average}.get(kind, graph.input())
                if offer.role == "fitness"
                else graph.input()
            )
        if kind in ("max", "min"):
            return graph.slot(rules.MAX if kind == "max" else rules.MIN, *slots)
        if kind == "average":
            own = group.average if group and offer.role == "fitness" else None
            return own or graph.slot(rules.AVERAGE, self.slot(offer, "sum"), len(slots))
        shared = group and (
            group.total if offer.role == "fitness" else group.total_weight if offer.kind == "weight" else None
        )
        slot = shared or graph.slot(rules.SUM, *slots)
        slot.mistakes = partial(_sum_mistakes, slots)
        return slot


def place_statements(statements: Sequence[Statement], offers: Sequence[Offer], totals: Totals) -> None:
    numeric = [o for o in offers if (o.column and o.kind != "part") or (o.role == "fitness" and o.group)]
    for statement in sorted(statements, key=lambda statement: statement.kind != "sum"):
        if statement.kind in (None, "sum", "average", "max", "min", "best") and statement.cell not in totals.placed:
            _place(statement, numeric, totals)


def _place(statement: Statement, offers: Sequence[Offer], totals: Totals) -> None:
    cell = statement.cell
    own = [offer for offer in offers if offer.column and offer.column is statement.column]
    fitness = sorted((offer for offer in offers if offer.role == "fitness"), key=lambda offer: not offer.column)
    kinds = [statement.kind] if statement.kind else ["sum", "average", "max"]
    candidates = [(offer, totals.slot(offer, kind)) for offer in (*own, *fitness, *offers) for kind in kinds]
    candidates = [(offer, slot) for offer, slot in candidates if slot.true is not None or slot.may_be_input]

    def fits(offer: Offer, slot: Slot) -> bool:
        written = written_value(cell, slot, offer.scale)
        if not isinstance(written, Number) or slot.judgement_of(written).verdict in ("wrong", "unchecked"):
            return False
        # Away from its own column, a figure must be too exact to fit by chance.
        return offer in own or (offer in fitness and not own) or abs(written.value) >= 30 * written.unit

    found = next((candidate for candidate in candidates if fits(*candidate)), None)
    under_unread = statement.column and statement.column.role in _WITHOUT_TOTALS and statement.column.is_numeric
    if own:
        is_clear = bool(statement.kind or not statement.label)
    else:
        is_chromosome = len(cell.digits or "") == totals.book.length > 2
        is_clear = bool(statement.kind) and is_about_fitness(statement.label) and not under_unread and not is_chromosome
    if not found and is_clear and (cell.numbers or not cell.text):
        usual = [candidate for candidate in candidates if candidate[0] in (own or fitness)]
        # A lone figure stands wherever its label leaves room, so it goes to the nearer of its column and the fitness.
        usual += [candidate for candidate in candidates if candidate[0] in fitness and not candidate[1].cell][:1]
        value = cell.number.value if cell.number else 0
        found = min(usual, key=lambda c: abs(value - (c[1].true or 0) * c[0].scale), default=None)
    if found:
        offer, slot = found
        totals.placed.add(cell)
        if slot.cell:  # stated twice
            slot = slot.again()
        slot.scale = 100 if cell.text.endswith("%") else offer.scale
        slot.write(cell, written_value(cell, slot, offer.scale))
