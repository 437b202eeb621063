"""The steps of a dispatch, as they are worked by hand."""

import math
from collections.abc import Sequence

from tracer.notation.figures import either, short, term, typed, written_row
from tracer.notation.rules import SUM, Rule
from tracer.problems.dispatch import coordination
from tracer.problems.dispatch.losses import Losses
from tracer.problems.dispatch.polynomials import OUTPUT
from tracer.problems.dispatch.system import System
from tracer.problems.dispatch.units import Costing, Unit, ramp_limits

_MOST_TERMS = 6  # of a sum that is written out


def megawatts(value: float) -> str:
    return short(round(float(value), 4) + 0.0, 4)


def listed_megawatts(outputs: Sequence[float]) -> str:
    return written_row(list(outputs), megawatts, 12).strip("[]")


def money(value: float) -> str:
    return f"{value:.3f}" if abs(value) < 1e5 else f"{value:.1f}"


def _added(parts: Sequence[str]) -> str:
    shown = parts if len(parts) <= _MOST_TERMS else [*parts[:3], "…", parts[-1]]
    return " + ".join(shown) or "0"


def _times(coefficient: float, figure: str) -> str:
    return f"{term(typed(coefficient))} × {figure}"


def _span_in_words(low: float, high: float) -> str:
    return f"{typed(low)} to {typed(high)}" if math.isfinite(high) else f"{typed(low)} or more"


def limits_in_words(unit: Unit) -> str:
    return _span_in_words(unit.low, unit.high)


def spans_in_words(unit: Unit) -> str:
    return either(_span_in_words(*span) for span in unit.spans)


def limits_working(costing: Costing, unit: Unit) -> list[str]:
    """Nothing where the limits are simply Pmin and Pmax."""
    lowest, highest = ramp_limits(unit.columns, costing)
    ramps = [
        f"{way} to {typed(unit.columns['P0'])} {sign} {typed(unit.columns[name])} = {typed(end)}"
        for way, sign, name, end in (("fall", "−", "DR", lowest), ("rise", "+", "UR", highest))
        if math.isfinite(end)
    ]
    if not ramps and not unit.zones and unit.keeps_its_limits:
        return []
    return [
        f"It can {' or '.join(ramps)}. " * bool(ramps)
        + f"With its limits and any zones, it may run at {spans_in_words(unit)}."
    ]


def raw_output_rule(system: System, at: int) -> Rule:
    """Takes lambda, and then every unit's output if the loss ties the units together."""
    unit, losses = system.units[at], system.losses

    def words(lam: float, *outputs: float) -> str:
        if not losses:
            return f"({short(lam)} − {term(typed(unit.linear))})/{typed(2 * unit.square)}"
        others = losses.from_others(at, outputs)
        price = f"{short(lam)} × (1 − {term(short(others))})" if others else short(lam)
        slope = f"{typed(2 * unit.square)} + 2 × {_times(losses.own(at), short(lam))}"
        return f"({price} − {term(typed(unit.linear))})/({slope})"

    return Rule("raw output", lambda lam, *outputs: coordination.raw_output(system, at, lam, outputs), words, megawatts)


def solved_raw_output_rule(system: System, at: int) -> Rule:
    """Takes lambda alone."""
    rule = raw_output_rule(system, at)

    def words(lam: float) -> str:
        return rule.words(lam, *(coordination.outputs_at(system, lam).tolist() if system.is_coupled else ()))

    return rule._replace(compute=lambda lam: coordination.solved_raw_output(system, at, lam), words=words)


def output_rule(unit: Unit) -> Rule:
    return Rule("output", unit.clamp, lambda raw: f"{megawatts(raw)} held within {limits_in_words(unit)}", megawatts)


def allowed_output_rule(unit: Unit) -> Rule:
    def nearest(wanted: float) -> float:
        return min((min(max(wanted, low), high) for low, high in unit.spans), key=lambda each: abs(each - wanted))

    return Rule("output", nearest, lambda wanted: f"{megawatts(wanted)} held within {spans_in_words(unit)}", megawatts)


def limit_rule(unit: Unit) -> Rule:
    def compute(raw: float) -> str:
        return "free" if raw == unit.clamp(raw) else unit.end_name(raw < unit.low)

    return Rule("limit", compute, lambda raw: f"{megawatts(raw)} against {limits_in_words(unit)}", str)


def _powers(coefficients: Sequence[float], output: str) -> str:
    raised = ("", f" × {output}", *(f" × {output}^{power}" for power in range(2, len(coefficients))))
    return _added([term(typed(each)) + power for each, power in zip(coefficients, raised, strict=False) if each])


def cost_rule(costing: Costing, unit: Unit) -> Rule:
    def words(output: float) -> str:
        if costing.is_incremental:
            return _powers(unit.terms, term(megawatts(output)))
        return costing.formula.written(
            {name: typed(v) for name, v in unit.columns.items()} | {OUTPUT: megawatts(output)}
        )

    return Rule("cost", unit.cost, words, money)


def slope_in_words(unit: Unit, output: str = OUTPUT) -> str:
    return _powers([power * each for power, each in enumerate(unit.terms)][1:], output)


def incremental_rule(unit: Unit) -> Rule:
    return Rule(
        "incremental cost", unit.incremental_cost, lambda output: slope_in_words(unit, megawatts(output)), short
    )


def loss_rule(losses: Losses) -> Rule:
    """Takes every unit's output."""

    def words(*outputs: float) -> str:
        texts = [term(megawatts(each)) for each in outputs]
        parts = [
            _times(each, f"{texts[i]}^2") if i == j else f"2 × {_times(each, texts[i])} × {texts[j]}"
            for i, row in enumerate(losses.matrix.tolist())
            for j, each in enumerate(row[i:], i)
            if each
        ]
        parts += [_times(each, text) for each, text in zip(losses.linear.tolist(), texts, strict=True) if each]
        return _added(parts + [term(typed(losses.constant))] * bool(losses.constant))

    return Rule("loss", lambda *outputs: float(losses.loss(outputs)), words, megawatts)


def incremental_loss_rule(losses: Losses, at: int) -> Rule:
    """Takes every unit's output."""

    def words(*outputs: float) -> str:
        row = zip(losses.matrix[at].tolist(), outputs, strict=True)
        parts = [_times(each, term(megawatts(output))) for each, output in row if each]
        doubled = [f"2 × ({_added(parts)})"] if len(parts) > 1 else [f"2 × {each}" for each in parts]
        return _added(doubled + [term(typed(losses.linear[at]))] * bool(losses.linear[at]))

    return Rule("incremental loss", lambda *outputs: float(losses.slopes(outputs)[at]), words, short)


def per_unit_in_words(losses: Losses) -> list[str]:
    if not losses.base:
        return []
    base = typed(losses.base)
    times = f", and B00 multiplied by {base}" * bool(losses.constant)
    return [f"B is per unit on {base} MVA, so for outputs in MW it is divided by {base}{times}."]


TOTAL = Rule("total", SUM.compute, lambda *each: _added([term(megawatts(one)) for one in each]), megawatts)
PENALTY_FACTOR = Rule(
    "penalty factor",
    lambda slope: 1 / (1 - slope) if slope != 1 else math.inf,
    lambda slope: f"1/(1 − {term(short(slope))})",
    short,
)
PENALISED = Rule(
    "incremental cost × penalty factor",
    lambda slope, factor: slope * factor,
    lambda a, b: f"{short(a)} × {short(b)}",
    short,
)


def error_rule(system: System) -> Rule:
    """Takes the total output and the loss."""

    def words(total: float, loss: float = 0.0) -> str:
        if not system.losses:
            return f"demand − total = {typed(system.demand)} − {megawatts(total)}"
        return f"demand + loss − total = {typed(system.demand)} + {term(megawatts(loss))} − {megawatts(total)}"

    return Rule("error", lambda total, loss=0.0: system.demand + loss - total, words, megawatts)


def balance_fitness_rule(k: float) -> Rule:
    return Rule(
        "fitness", lambda error: 1 / (1 + k * abs(error)), lambda error: f"1/(1 + {typed(k)} × |{short(error)}|)"
    )


def penalised_cost_rule(penalty: float) -> Rule:
    def words(cost: float, error: float) -> str:
        return f"{short(cost)} + {typed(penalty)} × |{short(round(error, 6) + 0.0)}|"

    return Rule("fitness", lambda cost, error: cost + penalty * abs(error), words)
