"""Tie the figures of each trial to their quantities. Their values decide, and their labels help."""

from collections import defaultdict
from collections.abc import Hashable, Sequence

from tracer.marking import words
from tracer.marking.arithmetic import is_one_of
from tracer.marking.book import Book
from tracer.marking.reading.cues import FORCED, LOOSE, SURE
from tracer.marking.reading.dispatch.iteration.fitting import BY_VALUES_ALONE, NEAR, Fitting, Placing
from tracer.marking.reading.dispatch.iteration.outputs import (
    OutputReader,
    Worked,
    is_raw,
    per_unit_scale,
    written_outputs,
)
from tracer.marking.reading.dispatch.iteration.quantities import (
    EITHER_SIGN,
    RAW_OUTPUT,
    Quantity,
    of_a_unit,
    quantities,
)
from tracer.marking.reading.dispatch.iteration.steps import Steps
from tracer.marking.reading.dispatch.iteration.trials import Entry, Trials
from tracer.marking.reading.dispatch.labels import BRACKET, COEFFICIENT, COUNTER, DEMAND, OUTPUT, STEP
from tracer.marking.reading.dispatch.lambdas import exact_optimum
from tracer.marking.reading.evidence import Fit, amount_of, sampled
from tracer.marking.scenario_figures import scenario_figures
from tracer.marking.slots import Slot, closeness, is_one_slip_of_the_pen
from tracer.notation.figures import short
from tracer.problems.dispatch.dispatch import Dispatch
from tracer.problems.dispatch.working import listed_megawatts, megawatts
from tracer.sheets.figures import Cell

# These words mean one thing only, so a column under one of them is wrong even if none of it fits.
_PLAIN_WORDS = (OUTPUT, "loss", "incremental-loss", "penalty-factor", "incremental")
_GIVEN = {COUNTER: "label", "label": "label", BRACKET: "bracket"}  # each with its role
_MAY_BE_BLANK = (STEP, "slope", "cost")  # the last trial needs no step, and only the last a cost
# Fewer digits than these are one slip of the pen from some quantity by chance.
_DIGITS_WITH_A_WORD, _DIGITS_ALONE = 3, 5
_ASTRAY = "no λ is given for these outputs, and they do not follow from any that is in sight"
_UNSETTLED = "the loss ties the units together, and this may be a pass that starts from other outputs than it shows"


def read_iteration(book: Book) -> set[Cell]:
    """The cells that it took up."""
    dispatch = book.problem.dispatch
    trials = Trials(book, dispatch.system) if dispatch and dispatch.goes_by_lambda else None
    if not dispatch or not trials or not trials.are_worked:
        return set()
    _Reader(book, dispatch, trials).read()
    for blank in trials.blanks:
        book.claim(blank, "label")
    return trials.cells


def _holds_steps(group: Sequence[Placing]) -> bool:
    _, first = group[0]
    return first.label.kind == STEP and first.is_said


class _Reader:
    def __init__(self, book: Book, dispatch: Dispatch, trials: Trials) -> None:
        self.book, self.dispatch, self.system, self.trials = book, dispatch, dispatch.system, trials
        self.fitting, self.constants = Fitting(book, trials.found), scenario_figures(book.plan)

    def read(self) -> None:
        book, outputs = self.book, OutputReader(self.book, self.dispatch, self.trials)
        groups: defaultdict[Hashable, list[Placing]] = defaultdict(list)
        for trial in self.trials.found:
            self._place_outputs(own := outputs.add(trial))
            for entry in (each for each in trial.entries if book.is_free(each.figure)):
                groups[entry.group].append((own, entry))
            book.graph.settle()
        for group in (each for each in groups.values() if not _holds_steps(each)):
            self._place_group(group)
        # These need the errors of several trials.
        steps = Steps(self.fitting, outputs.worked)
        for group in (each for each in groups.values() if _holds_steps(each)):
            steps.place(group)
        steps.mark_lambdas()
        self._say_how_it_ends(outputs.worked)
        book.tried = [(each.point.lam.true, each.point.outputs) for each in outputs.worked if each.trial.outputs]

    def _place_outputs(self, own: Worked) -> None:
        book, system = self.book, self.system
        if own.sweep.note:
            book.note(own.sweep.note)
        if own.point.system is not system:
            book.note("Some trials let an output pass its limit, as books do until the iteration has settled.")
        misfits: dict[Entry, Slot] = {}
        for entry in own.trial.entries:
            if entry.output_of is not None:
                kind = RAW_OUTPUT if is_raw(system, entry, own.trial) else OUTPUT
                slot = self.fitting.write(own, entry, of_a_unit(kind, entry.output_of, per_unit_scale(system, entry)))
                misfits |= {entry: slot} if slot and slot.written and slot.judge().verdict == "wrong" else {}
        for entry, slot in misfits.items():
            if why := self._doubt_of(own, slot, len(misfits)):
                book.doubt(entry.figure, why)

    def _doubt_of(self, own: Worked, slot: Slot, misfits: int) -> str | None:
        if own.is_astray:
            return _ASTRAY
        if not self.system.is_coupled or any(closeness(slot.written, value) for _, value in slot.mistakes()):
            return None
        is_near = abs(slot.written.value - slot.true) < NEAR * abs(slot.true) and misfits > 1
        return _UNSETTLED if is_near or 2 * misfits > len(self.system.units) else None

    def _by_words(self, entry: Entry, quantity: Quantity) -> float:
        label, figure = entry.label, entry.figure
        if abs(quantity.scale) not in (EITHER_SIGN, 1) and words.mentions("mw", figure.cell.heading + figure.after[:4]):
            return -FORCED
        # Of readings that are otherwise as good, the plainest.
        unusual = 0.1 * (quantity.scale != 1) + 0.1 * (quantity.scale == EITHER_SIGN)
        if label.kind != quantity.kind:
            return -LOOSE * bool(label.kind) - unusual
        return SURE - unusual - (label.unit != quantity.unit)

    def _weighed(self, group: Sequence[Placing]) -> tuple[Quantity, list[Fit]]:
        """The quantity with the most evidence, and how a sample of the figures fit it."""
        first, filled = group[0][1], [each for each in group if each[1].figure.number]
        sample = [filled[at] for at in sampled(len(filled))]
        weighed = (
            (each, [self.fitting.fit(own, entry, each) for own, entry in sample])
            for each in quantities(self.system, first.label)
        )
        return max(weighed, key=lambda each: sum(fit.evidence for fit in each[1]) + self._by_words(first, each[0]))

    def _role_as_given(self, group: Sequence[Placing]) -> str | None:
        kind, demand = group[0][1].label.kind, self.system.demand
        if kind == DEMAND and all(closeness(amount_of(entry.figure, demand), demand) for _, entry in group):
            return "scenario"
        return _GIVEN.get(kind or "") if group[0][1].is_said else None

    def _place_group(self, group: Sequence[Placing]) -> None:
        first = group[0][1]
        if role := self._role_as_given(group):
            self.book.take_as_input((entry.figure for _, entry in group), role)
            return
        if first.label.kind in ("ignore", COEFFICIENT):
            return
        quantity, fits = self._weighed(group)
        is_named, mostly_fits = quantity.kind == first.label.kind, 2 * sum(fit.fits for fit in fits) >= len(fits)
        is_borne_out = mostly_fits and sum(fit.evidence for fit in fits) >= BY_VALUES_ALONE
        may_cross = is_borne_out or (is_named and self._may_be_trusted(first, quantity, fits))
        for own, entry in (each for each in group if each[1].figure.number or quantity.kind not in _MAY_BE_BLANK):
            fits_it = self.fitting.fit(own, entry, quantity).fits
            if not fits_it and len(group) > 1 and not own.trial.is_a_row and self._place_alone(own, entry):
                continue
            if fits_it:
                is_placed = is_named or is_borne_out
            else:
                is_a_slip = (may_cross and entry.is_said) or self._is_a_near_miss(own, entry, quantity)
                is_placed = is_a_slip and not own.is_astray
            if is_placed:
                self.fitting.write(own, entry, quantity)

    def _is_a_near_miss(self, own: Worked, entry: Entry, quantity: Quantity) -> bool:
        """In a sentence, only a figure's likeness to a quantity that is still due can say what it is."""
        slot, figure = quantity.slot_in(own.point), entry.figure
        amount = self.fitting.amount(entry, slot, quantity) if slot and not slot.mark else None
        if not slot or not amount or figure.whole is not None or is_one_of(figure, self.constants):
            return False
        digits = sum(map(str.isdigit, figure.text.lstrip("-−0.,")))
        is_long = digits >= (_DIGITS_WITH_A_WORD if entry.label.kind == quantity.kind else _DIGITS_ALONE)
        return is_long and any(is_one_slip_of_the_pen(amount, each) for each in slot.values())

    def _place_alone(self, own: Worked, entry: Entry) -> bool:
        """In lines, one word may serve twice, as Total does for the output and for the cost."""
        quantity, (fit,) = self._weighed([(own, entry)])
        return fit.fits and fit.evidence >= BY_VALUES_ALONE and bool(self.fitting.write(own, entry, quantity))

    def _may_be_trusted(self, first: Entry, quantity: Quantity, fits: Sequence[Fit]) -> bool:
        """Whether its label is enough to cross the figures that do not fit."""
        if quantity.kind == "cost" and self.system.costing.is_incremental:
            return False  # the sheet may know the fixed costs
        if any(fit.evidence > 0 for fit in fits):
            return True
        if first.label.unit != quantity.unit or "%" in first.figure.text + first.label.name:
            return False
        return quantity.kind in _PLAIN_WORDS or (len(fits) <= 1 and quantity.kind != "slope")

    def _say_how_it_ends(self, worked: Sequence[Worked]) -> None:
        """Any lambda may be tried, so only this can show that the iteration stopped too soon."""
        last = next((each for each in reversed(worked) if each.trial.outputs and not each.is_astray), None)
        if not last:
            return
        (exact, lam), written = exact_optimum(self.dispatch), written_outputs(self.system, last.trial)
        outputs = [written[at].value if at in written else slot.true for at, slot in enumerate(last.point.outputs)]
        if None not in outputs:
            self.book.note(
                f"The last outputs miss the balance by {megawatts(abs(self.system.schedule(outputs).error))} MW. "
                f"The exact optimum has λ = {short(lam)} and outputs {listed_megawatts(exact.outputs)}."
            )
