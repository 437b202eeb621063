"""The size of each member's slot on the wheel."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from tracer.errors import at_key, excerpt
from tracer.model.arrays import Floats
from tracer.model.events import Reason
from tracer.model.scenario import WEIGHT_NAMES
from tracer.notation.figures import fixed, term
from tracer.notation.rules import Rule
from tracer.operators.members import Members
from tracer.problems.formulas.formula import Formula
from tracer.problems.problem import BadFitness, Problem, usable


class Weighting(NamedTuple):
    name: str  # as it is logged
    why: str
    weigh: Callable[[Members], Floats]
    rule: Rule  # takes a member's fitness, a tuple of every member's, and the member's `terms`
    terms: tuple[str, ...] = ()


def equal(why: str) -> Weighting:
    return Weighting(
        "equal", why, lambda members: np.ones(len(members.fitness)), Rule("weight", lambda *_: 1.0, lambda *_: "")
    )


FITNESS = Weighting("fitness", "", lambda members: members.fitness, Rule("weight", lambda own, _: own, lambda *_: ""))
_EQUAL = equal("Every fitness is the same, and cannot size a slot, so each member gets a weight of 1.")
_ABOVE_WORST = Weighting(
    "above-worst",
    "A wheel has no negative slots, so each weight is the fitness less the worst fitness.",
    lambda members: members.fitness - members.fitness.min(),
    Rule(
        "weight",
        lambda own, everyone: own - min(everyone),
        lambda own, everyone: f"fitness − worst = {fixed(own)} − {term(fixed(min(everyone)))}",
    ),
)
_BELOW_WORST = Weighting(
    "below-worst",
    "Less is better, so each weight is the worst fitness less the member's own.",
    lambda members: members.fitness.max() - members.fitness,
    Rule(
        "weight",
        lambda own, everyone: max(everyone) - own,
        lambda own, everyone: f"worst − fitness = {fixed(max(everyone))} − {term(fixed(own))}",
    ),
)


class Weights:
    """One weighting for every generation."""

    formula_in_words = ""  # where the scenario gives one
    fallback: Weighting | None = None  # for a population to which the usual one gives no slot at all

    def __init__(self, *weightings: Weighting) -> None:
        self.by_name = {weighting.name: weighting for weighting in weightings}
        self.usual = weightings[0]

    def weighting_for(self, fitness: Floats) -> Weighting:
        return self.usual

    def weigh(self, members: Members) -> tuple[Weighting, Floats]:
        weighting = self.weighting_for(members.fitness)
        return weighting, weighting.weigh(members)


class FitnessWeights(Weights):
    """The fitness itself, wherever it can serve."""

    def __init__(self, problem: Problem) -> None:
        super().__init__(FITNESS, _EQUAL, _ABOVE_WORST, _BELOW_WORST)
        self.maximise = problem.maximise

    def weighting_for(self, fitness: Floats) -> Weighting:
        low, high = fitness[fitness.argmin()], fitness[fitness.argmax()]  # quicker than min and max on a few dozen
        if self.maximise and low >= 0 and high > 0:
            return FITNESS
        if low == high:
            return _EQUAL
        return _ABOVE_WORST if self.maximise else _BELOW_WORST


class BadWeight(BadFitness):
    reason: Reason = "bad weight"


class FormulaWeights(Weights):
    """The scenario's own `weight`."""

    def __init__(self, source: str, problem: Problem) -> None:
        self.problem = problem
        with at_key("ga.weight"):
            self.formula = Formula.parse(source, dict.fromkeys([*WEIGHT_NAMES, *problem.number_terms], ()))
        self.terms = tuple(name for name in problem.number_terms if name in self.formula.names)
        self.formula_in_words = written = self.formula.written()
        rule = Rule("weight", self._by_hand, self._words)
        self.fallback: Weighting = equal(
            f"The weight {written} gives no member a slot here, so each gets a weight of 1."
        )
        super().__init__(
            Weighting("formula", f"Each weight is {written}.", self._weigh, rule, self.terms), self.fallback
        )

    def _extremes(self, low: float, high: float) -> dict[str, Floats]:
        best, worst = (high, low) if self.problem.maximise else (low, high)
        return {"best": np.array([best]), "worst": np.array([worst])}

    def _weigh(self, members: Members) -> Floats:
        fitness = members.fitness
        terms = self.problem.term_columns(members.genes) if self.terms else {}
        return self.formula({**terms, "fitness": fitness, **self._extremes(fitness.min(), fitness.max())}, len(fitness))

    def _inputs(self, own: float, everyone: tuple[float, ...], *terms: float) -> dict[str, Floats]:
        named = zip(("fitness", *self.terms), (own, *terms), strict=True)
        return {name: np.array([float(value)]) for name, value in named} | self._extremes(min(everyone), max(everyone))

    def _by_hand(self, own: float, everyone: tuple[float, ...], *terms: float) -> float:
        return float(self.formula(self._inputs(own, everyone, *terms), 1)[0])

    def _words(self, own: float, everyone: tuple[float, ...], *terms: float) -> str:
        return f"{self.formula.written()} = {self.formula.worked(self._inputs(own, everyone, *terms), {})}"

    def weigh(self, members: Members) -> tuple[Weighting, Floats]:
        weights, fitness = self._weigh(members), members.fitness
        fit_for_use = usable(weights) & (weights >= 0)
        # (fitness − worst)/(best − worst) has no value once every fitness is the same.
        has_no_spread = {"best", "worst"} & self.formula.names and fitness.min() == fitness.max()
        if not weights.any() or (has_no_spread and not usable(weights).any()):
            return self.fallback, self.fallback.weigh(members)
        if not fit_for_use.all():
            at = int(fit_for_use.argmin())
            raise BadWeight.of(
                members.records[at].bits,
                f"ga.weight gives {weights[at]:.10g} for chromosome {excerpt(members.records[at].bits, 200)}, whose "
                f"fitness is {fitness[at]:.10g}. A slot of the wheel needs a finite weight of 0 or more. Shift the "
                'formula, as in "fitness - worst", or guard it, as in "max(0, fitness)".',
            )
        return self.usual, weights
