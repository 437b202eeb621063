"""The steps of a dispatch, as they are worked by hand."""

from tracer.notation.figures import short, term, typed
from tracer.notation.rules import Rule
from tracer.problems.dispatch.system import Dispatch, Unit


def megawatts(value: float) -> str:
    return short(round(value, 4) + 0.0, 4)


def money(value: float) -> str:
    return f"{value:.3f}" if abs(value) < 1e5 else f"{value:.1f}"


def raw_output_rule(unit: Unit) -> Rule:
    def words(lam: float) -> str:
        return f"({short(lam)} − {term(typed(unit.linear))})/{typed(2 * unit.square)}"

    return Rule("raw output", unit.raw_output, words, megawatts)


def output_rule(unit: Unit) -> Rule:
    def words(raw: float) -> str:
        return f"{megawatts(raw)} held within {typed(unit.low)} to {typed(unit.high)}"

    return Rule("output", unit.clamp, words, megawatts)


def limit_rule(unit: Unit) -> Rule:
    def compute(raw: float) -> str:
        return "Pmin" if raw < unit.low else "Pmax" if raw > unit.high else "free"

    return Rule("limit", compute, lambda raw: f"{megawatts(raw)} against {typed(unit.low)} to {typed(unit.high)}", str)


def cost_rule(dispatch: Dispatch, unit: Unit) -> Rule:
    def words(output: float) -> str:
        return dispatch.cost.written({name: typed(v) for name, v in unit.columns.items()} | {"P": megawatts(output)})

    return Rule("cost", unit.cost, words, money)


def incremental_rule(unit: Unit) -> Rule:
    def words(output: float) -> str:
        return f"{typed(unit.linear)} + {typed(2 * unit.square)} × {megawatts(output)}"

    return Rule("incremental cost", unit.incremental_cost, words, short)


def error_rule(dispatch: Dispatch) -> Rule:
    def words(total: float) -> str:
        return f"demand − total = {typed(dispatch.demand)} − {megawatts(total)}"

    return Rule("error", lambda total: dispatch.demand - total, words, megawatts)


def balance_fitness_rule(dispatch: Dispatch) -> Rule:
    def words(error: float) -> str:
        return f"1/(1 + {typed(dispatch.k)} × |{short(error)}|)"

    return Rule("fitness", lambda error: 1 / (1 + dispatch.k * abs(error)), words)
