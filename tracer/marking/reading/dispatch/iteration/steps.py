"""The change from one trial's lambda to the next. Any lambda may be tried, so a free choice is never a slip."""

from collections.abc import Iterator, Sequence
from functools import partial

from tracer.marking.reading.dispatch.iteration.fitting import BY_VALUES_ALONE, Fitting, Placing
from tracer.marking.reading.dispatch.iteration.outputs import Worked
from tracer.marking.reading.dispatch.iteration.quantities import EITHER_SIGN, Quantity
from tracer.marking.reading.dispatch.iteration.trials import Entry
from tracer.marking.reading.dispatch.labels import BRACKET, LAMBDA, STEP
from tracer.marking.reading.dispatch.lambdas import exact_optimum
from tracer.marking.reading.dispatch.point import Point, with_mistakes
from tracer.marking.reading.evidence import ENOUGH, amount_of, information
from tracer.marking.slots import Amount, Slot, closeness, is_one_slip_of_the_pen
from tracer.notation.figures import short, term
from tracer.notation.rules import Rule
from tracer.problems.dispatch.iteration import GRADIENT_STEP, INTERPOLATED_STEP, MOST_TRIALS, NEXT_LAMBDA
from tracer.problems.dispatch.working import TOTAL
from tracer.sheets.figures import Figure

_GRADIENT = "gradient"
_HALFWAY = Rule(
    "Δλ", lambda lam, other: (other - lam) / 2, lambda lam, other: f"({short(other)} − {term(short(lam))})/2", short
)
_MIDDLE = Rule(
    "λ", lambda low, high: (low + high) / 2, lambda low, high: f"({short(low)} + {term(short(high))})/2", short
)


def _steps_from(point: Point, earlier: Sequence[Point]) -> dict[str, Slot]:
    """Δλ by each method that books teach."""
    graph, error = point.graph, point.error
    slopes = {_GRADIENT: point.slope, "gradient over all units": point.slope_of_all}
    if point.system.losses:
        slopes["gradient without losses"] = graph.slot(TOTAL, *(1 / (2 * unit.square) for unit in point.system.units))
    found = {name: graph.slot(GRADIENT_STEP, error, slope) for name, slope in slopes.items()}
    beyond = [each for each in earlier if (each.error.as_written or 0) * (error.as_written or 0) < 0]
    others = {"interpolation": earlier[-1:], "false position": beyond[-1:], "from the first": earlier[:1]}
    for name, other in ((name, other) for name, one in others.items() for other in one):
        found[name] = graph.slot(INTERPOLATED_STEP, point.lam, error, other.lam, other.error)
    if beyond:
        found["bisection"] = graph.slot(_HALFWAY, point.lam, beyond[-1].lam)
    return found


def _is_round(figure: Figure) -> bool:
    """As 8.5 and 0.25 are. It is then as likely a guess as the result of any rule."""
    return len("".join(filter(str.isdigit, figure.text)).strip("0")) < 3 and not figure.working


def _is_miscopied(written: Amount | None, slot: Slot) -> bool:
    return written is not None and any(is_one_slip_of_the_pen(written, each) for each in slot.values())


class Steps:
    def __init__(self, fitting: Fitting, worked: Sequence[Worked]) -> None:
        self.fitting, self.book, self.worked = fitting, fitting.book, worked
        self.tried = list(dict.fromkeys(each.point for each in worked if each.trial.entries))
        self.options = {
            point: _steps_from(point, self.tried[max(at - MOST_TRIALS, 0) : at]) for at, point in enumerate(self.tried)
        }
        self.written: dict[Point, Slot] = {}

    def _by(self, method: str, point: Point) -> Slot | None:
        return self.options.get(point, {}).get(method)

    def _quantities(self, scale: float) -> list[Quantity]:
        methods = dict.fromkeys(name for each in self.options.values() for name in each)
        return [Quantity(STEP, partial(self._by, method), None, scale) for method in methods]

    def place(self, group: Sequence[Placing]) -> None:
        """A step that fits no method is a slip only where the sheet shows which method it follows."""
        fitting, filled = self.fitting, [each for each in group if each[1].figure.number]

        def evidence(quantity: Quantity) -> float:
            return sum(fit.evidence for fit in (fitting.fit(*each, quantity) for each in filled) if fit.fits)

        usual = max((each for scale in (1, -1, EITHER_SIGN) for each in self._quantities(scale)), key=evidence)
        methods, is_a_habit = self._quantities(usual.scale), evidence(usual) >= ENOUGH
        for own, entry in filled:
            # A written Σ∂P/∂λ says that the method is the gradient.
            due = methods[0] if own.point.slope.mark else usual
            # A digit or two would fit one of so many methods by chance.
            tried = [due] if _is_round(entry.figure) else [due, *methods]
            quantity = next((each for each in tried if fitting.fit(own, entry, each).fits), None)
            if not quantity and (is_a_habit or own.point.slope.mark) and self._is_a_slip(own, entry, due):
                quantity = due
            if slot := fitting.write(own, entry, quantity) if quantity else self._as_a_choice(own, entry, due):
                self.written[own.point] = slot

    def _is_a_slip(self, own: Worked, entry: Entry, due: Quantity) -> bool:
        slot = due.slot_in(own.point)
        if not slot or slot.true is None:
            return False
        return not _is_round(entry.figure) or _is_miscopied(self.fitting.amount(entry, slot, due), slot)

    def _as_a_choice(self, own: Worked, entry: Entry, due: Quantity) -> Slot | None:
        """Any other step stays unchecked."""
        slot = due.slot_in(own.point)
        if _is_round(entry.figure) or not slot or slot.true is None:
            return self.book.write(entry.figure, STEP, self.book.graph.input(), amount_of(entry.figure, None))
        return None

    def mark_lambdas(self) -> None:
        last, seen = None, set()
        for own in self.worked:
            written = amount_of(own.trial.lam.figure, own.point.lam.true) if own.trial.lam else None
            if own.trial.lam and written:
                figure = own.trial.lam.figure
                slot = self._lambda_slot(own, figure, written, None if own.point in seen else last)
                self.book.write(figure, LAMBDA, slot or self.book.graph.input(written.value), written)
            seen.add(own.point)
            last = own.point if own.trial.entries else last

    def _lambda_slot(self, own: Worked, figure: Figure, written: Amount, last: Point | None) -> Slot | None:
        """None for a free choice. `last` is the trial that it is a step from."""
        graph, lam = self.book.graph, own.point.lam.true
        if not closeness(written, lam):
            return graph.slot(Rule("λ", lambda: lam, lambda: "the one that its outputs follow from", short))
        step = self.written.get(last) if last else None
        stepped = graph.slot(NEXT_LAMBDA, last.lam, step) if last and step else None
        rules = (*filter(None, [stepped]), *self._rules(own, figure, last))
        fitting = next((each for each in rules if any(closeness(written, value) for value in each.values())), None)
        if fitting or not (last and step and stepped) or _is_round(figure):
            return fitting
        with_mistakes(stepped, lambda lam, step: [("Δλ taken the wrong way", lam - step)], last.lam, step)
        is_a_usual_mistake = any(closeness(written, value) for _, value in stepped.mistakes())
        return stepped if is_a_usual_mistake or _is_miscopied(written, stepped) else None

    def _rules(self, own: Worked, figure: Figure, last: Point | None) -> Iterator[Slot]:
        graph, dispatch = self.book.graph, self.book.problem.dispatch
        ends = [each.figure.number for each in own.trial.entries if each.label.kind == BRACKET]
        if len(ends) == 2 and all(ends):
            yield graph.slot(_MIDDLE, *(each.value for each in ends if each))
        if dispatch and (figure.working or information(figure) >= BY_VALUES_ALONE - 1):
            yield from (graph.slot(NEXT_LAMBDA, last.lam, each) for each in self.options[last].values()) if last else ()
            yield graph.slot(
                Rule("λ", lambda: exact_optimum(dispatch)[1], lambda: "the one that meets the demand", short)
            )
