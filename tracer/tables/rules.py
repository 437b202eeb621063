"""How each cell of a hand table follows from others, and that step in words."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from tracer.model.events import Weighting
from tracer.notation.figures import fixed, listed, short, term, typed
from tracer.operators.selection import WHOLE_SLACK
from tracer.operators.variation import child_of, flipped
from tracer.problems.dispatch.system import Dispatch, Unit
from tracer.problems.encoding import Gene
from tracer.problems.problem import LAMBDA, Problem


class Rule(NamedTuple):
    name: str
    compute: Callable[..., Any]
    words: Callable[..., str]  # the right-hand side, with the numbers put in
    show: Callable[[Any], str] = fixed

    def working(self, *inputs: Any, result: Any = None) -> str:
        """`result` is the logged value, where there is one."""
        shown = self.show(self.compute(*inputs) if result is None else result)
        words = self.words(*inputs)
        return f"{self.name} = {shown}" if words in ("", shown) else f"{self.name} = {words} = {shown}"


def four_places(value: float) -> str:
    return f"{value:.4f}" if value == 0 or abs(value) >= 5e-5 else f"{value:.2e}"


def _listing(*values: float, between: str = " + ") -> str:
    texts = [term(fixed(value)) for value in (values if len(values) <= 6 else (*values[:3], values[-1]))]
    return between.join(texts if len(values) <= 6 else [*texts[:3], "…", texts[3]])


def _ratio(top: float, bottom: float) -> str:
    return f"{fixed(top)}/{term(fixed(bottom))}"


SUM = Rule("sum", lambda *values: math.fsum(values), _listing)
AVERAGE = Rule("average", lambda total, count: total / count, _ratio, short)
MAX = Rule("max", lambda *values: max(values), lambda *values: f"the largest of {_listing(*values, between=', ')}")
MIN = Rule("min", lambda *values: min(values), lambda *values: f"the least of {_listing(*values, between=', ')}")
SHARE = Rule("share", lambda weight, total: weight / total, _ratio, four_places)
RUNNING = Rule("running total", lambda before, value: before + value, _listing)
CUMULATIVE = Rule("cumulative", RUNNING.compute, lambda a, b: f"{four_places(a)} + {four_places(b)}", four_places)
EXPECTED = Rule("expected count", lambda share, size: share * size, lambda s, n: f"{short(s)} × {n}", four_places)
POINTER = Rule(
    "pointer", lambda spin, pick, count: (spin + pick - 1) / count, lambda s, i, n: f"({short(s)} + {i - 1})/{n}", short
)
EQ2 = Rule(
    "Eq. 2",
    lambda f, i, size, total: 0.5 * f * i * size / total,
    lambda f, i, size, total: f"0.5 × {fixed(f)} × {i} × {size}/{fixed(total)}",
)
INDEX = Rule(
    "j",
    lambda raw, size: min(max(int(raw + WHOLE_SLACK), 1), size),
    lambda raw, size: f"{fixed(raw)} cut to a whole number from 1 to {size}",
)
CHILD = Rule("child", child_of, lambda own, mate, mask: f"{own} with the bits of {mate} where {mask} has a 1", str)
MUTANT = Rule(
    "mutated",
    flipped,
    lambda bits, positions: f"{bits} with " + (f"bit {listed(positions)} flipped" if positions else "no bit flipped"),
    str,
)


def weight_rule(weighting: Weighting, maximise: bool) -> Rule:
    """Takes a member's fitness, then every member's."""

    def rank(own: float, *everyone: float) -> float:
        worse = sum(other < own if maximise else other > own for other in everyone)
        return worse + (everyone.count(own) + 1) / 2

    return {
        "fitness": Rule("weight", lambda own, *_: own, lambda *_: ""),
        "equal": Rule("weight", lambda *_: 1.0, lambda *_: ""),
        "rank": Rule("weight", rank, lambda own, *everyone: f"the rank of {fixed(own)}, from 1 for the worst", short),
        "above-worst": Rule(
            "weight",
            lambda own, *everyone: own - min(everyone),
            lambda own, *everyone: f"fitness − worst = {fixed(own)} − {term(fixed(min(everyone)))}",
        ),
        "below-worst": Rule(
            "weight",
            lambda own, *everyone: max(everyone) - own,
            lambda own, *everyone: f"worst − fitness = {fixed(max(everyone))} − {term(fixed(own))}",
        ),
    }[weighting]


def symbol(gene: Gene) -> str:
    return "λ" if gene.name == LAMBDA else gene.name


def integer_rule(gene: Gene) -> Rule:
    """Takes the whole chromosome."""

    def words(chromosome: str) -> str:
        binary = format(gene.integer(chromosome), f"0{gene.width}b")
        places = [str(1 << at) for at, bit in enumerate(reversed(binary)) if bit == "1"][::-1]
        steps = [f"Gray {gene.part(chromosome)} = binary {binary}" if gene.gray else binary]
        return " = ".join(steps + ([" + ".join(places)] if len(places) > 1 and gene.width <= 12 else []))

    return Rule("integer" if gene.bounds else symbol(gene), gene.integer, words)


def scale_rule(gene: Gene) -> Rule:
    low, high = gene.bounds or (0, 0)

    def words(integer: float) -> str:
        return f"{short(low)} + {short(integer)}/{gene.divisor} × {short(high - low)}"

    return Rule(symbol(gene), gene.scale, words, short)


def fitness_rule(problem: Problem) -> Rule:
    """Takes the chromosome, which only counts of ones need, and then each variable's value."""
    genes = problem.encoding.genes

    def inputs(chromosome: str | None, values: tuple[float, ...]) -> dict[str, float]:
        found = {gene.name: value for gene, value in zip(genes, values, strict=True)}
        if chromosome:
            found["ones"] = chromosome.count("1")
            found |= {f"ones({gene.name})": gene.part(chromosome).count("1") for gene in genes}
        return found

    def compute(chromosome: str | None, *values: float) -> float:
        arrays = {name: np.array([float(value)]) for name, value in inputs(chromosome, values).items()}
        return float(problem.fitness_from(arrays, 1)[0])

    def words(chromosome: str | None, *values: float) -> str:
        if problem.dispatch:
            return balance_fitness_rule(problem.dispatch).words(problem.dispatch.schedule(values[0]).error)
        if not problem.formula:
            return "the Python function's result"
        return problem.formula.written({name: short(value) for name, value in inputs(chromosome, values).items()})

    return Rule("fitness", compute, words)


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
