"""How well a figure of a trial fits a quantity, and its writing into that quantity's slot."""

from collections import defaultdict
from collections.abc import Hashable, Sequence

from tracer.marking.arithmetic import working_holds
from tracer.marking.book import Book
from tracer.marking.reading.dispatch.iteration.outputs import Worked
from tracer.marking.reading.dispatch.iteration.quantities import Quantity
from tracer.marking.reading.dispatch.iteration.trials import Entry, Trial
from tracer.marking.reading.dispatch.labels import STEP
from tracer.marking.reading.evidence import Fit, amount_of, column_unit, information, number_fit
from tracer.marking.slots import Amount, Slot, closeness
from tracer.sheets.figures import Figure

Placing = tuple[Worked, Entry]
# In bits. With no word for it, a figure is tried against some thirty quantities.
BY_VALUES_ALONE = 10.0
# Of a figure. Working that holds may have rounded a part, and equations solved in passes may have stopped short.
NEAR = 0.005
_MOST_FOR_A_LOOSE_FIT = 6.0
_PRICE_OF_A_MISTAKE = 3.0
_MAY_LAG = ("loss", "incremental-loss", "penalty-factor")
_OTHER_SIGN = "The sheet counts its error the other way round, as the output less the demand."


class Fitting:
    def __init__(self, book: Book, trials: Sequence[Trial]) -> None:
        self.book = book
        columns: defaultdict[Hashable, list[Figure]] = defaultdict(list)
        for entry in (entry for trial in trials if trial.is_a_row for entry in trial.entries):
            columns[entry.group].append(entry.figure)
        self._column_units = {group: column_unit(figures) for group, figures in columns.items()}

    def amount(self, entry: Entry, slot: Slot, quantity: Quantity) -> Amount | None:
        scale = self._scale(slot, quantity)
        amount = amount_of(
            entry.figure, slot.true and abs(slot.true * scale), abs(scale), self._column_units.get(entry.group)
        )
        return amount._replace(value=0 - amount.value) if amount and scale < 0 else amount

    @staticmethod
    def _scale(slot: Slot, quantity: Quantity) -> float:
        return quantity.scale or (-1 if (slot.ways()[0].value or 0) < 0 else 1)

    def _fits(self, entry: Entry, slot: Slot, quantity: Quantity) -> Fit:
        return number_fit(self.book, entry.figure, self.amount(entry, slot, quantity), slot)

    def _slot(self, own: Worked, entry: Entry, quantity: Quantity) -> Slot | None:
        """Where the penalty factors lag a trial behind, so may the loss and the incremental losses of a row."""
        slot = quantity.slot_in(own.point)
        if not (slot and own.sweep.lags and own.before and quantity.kind in _MAY_LAG):
            return slot
        earlier = quantity.slot_in(own.before)
        if earlier and not self._fits(entry, slot, quantity).fits and self._fits(entry, earlier, quantity).fits:
            return earlier
        return slot

    def _is_only_rounding(self, own: Worked, entry: Entry, quantity: Quantity, slot: Slot) -> bool:
        """Lambda may have had more digits than it is written with, and so may a part of the working."""
        amount, true, error = self.amount(entry, slot, quantity), slot.true, own.point.error.true
        if not amount or true is None:
            return False
        if quantity.kind == STEP:
            ends = [true * edge.error.true / error for edge in own.edges if error and edge.error.true is not None]
        else:
            ends = [each.true for each in map(quantity.slot_in, own.edges) if each and each.true is not None]
        is_between = bool(ends) and min(ends) - amount.unit / 2 <= amount.value <= max(ends) + amount.unit / 2
        return is_between or (abs(amount.value - true) < NEAR * abs(true) and working_holds(self.book, entry.figure))

    def fit(self, own: Worked, entry: Entry, quantity: Quantity) -> Fit:
        """A usual mistake says nearly as much about what a figure is as the right value does."""
        slot, bits = self._slot(own, entry, quantity), information(entry.figure)
        if not slot or not entry.figure.number:
            return Fit(0.0, False)
        fit, amount = self._fits(entry, slot, quantity), self.amount(entry, slot, quantity)
        if fit.fits:
            return fit
        if self._is_only_rounding(own, entry, quantity, slot):
            return Fit(min(bits, _MOST_FOR_A_LOOSE_FIT), True)
        is_a_usual_mistake = any(closeness(amount, value) == "right" for _, value in slot.mistakes())
        return Fit(max(bits - _PRICE_OF_A_MISTAKE, fit.evidence), False) if is_a_usual_mistake else fit

    def write(self, own: Worked, entry: Entry, quantity: Quantity) -> Slot | None:
        book, point, slot = self.book, own.point, self._slot(own, entry, quantity)
        if not slot:
            return None
        amount, scale = self.amount(entry, slot, quantity), self._scale(slot, quantity)
        others = []
        if own.sweep.is_lossless and quantity.kind == "error" and not point.loss.mark:
            others.append(book.graph.step(lambda total: point.system.demand - total, point.total))
        if own.sweep.lags and own.before and quantity.kind == "error":
            others.append(book.graph.slot(slot.rule, point.total, own.before.loss) if slot.rule else slot)
        if amount and not self._fits(entry, slot, quantity).fits and self._is_only_rounding(own, entry, quantity, slot):
            others.append(book.graph.input(amount.value))
        slot.other_ways = [*slot.other_ways, *others]
        written = book.write(entry.figure, quantity.role, slot, amount)
        written.scale = scale
        book.marks[entry.figure].how = "heading and values" if entry.label.kind else "values"
        if quantity.kind == "error" and quantity.scale < 0 and written.judge().verdict == "wrong":
            book.note(_OTHER_SIGN)
        return written
