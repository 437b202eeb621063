"""A problem as the engine sees it: chromosomes in, fitness out."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from tracer.errors import InputError, excerpt
from tracer.problems.dispatch.system import Dispatch
from tracer.problems.encoding import Bits, Encoding, to_matrix, to_strings
from tracer.problems.formulas.formula import Floats, Formula

LAMBDA = "lambda"
# Beyond this the sum of a population's fitness could overflow.
MAX_FITNESS = 1e300


def usable(fitness: Any) -> Any:
    """For one fitness or an array of them. False for nan too."""
    return np.abs(fitness) <= MAX_FITNESS


class BadFitness(InputError):
    """A chromosome has no usable fitness."""


@dataclass(frozen=True)
class Problem:
    """One of `formula`, `dispatch` and `function` gives the fitness; a trace of a Python function has none."""

    encoding: Encoding
    maximise: bool = True
    known_best: float | None = None
    tolerance: float = 1e-6
    formula: Formula | None = None
    dispatch: Dispatch | None = None
    function: Callable[..., float] | None = None

    @property
    def sign(self) -> int:
        """Fitness times this is a score, of which more is always better."""
        return 1 if self.maximise else -1

    @property
    def computable(self) -> bool:
        return bool(self.formula or self.dispatch or self.function)

    @property
    def counts_ones(self) -> bool:
        """Whether the fitness needs the bits themselves, and not only the variables' values."""
        return self.formula is not None and any(name.partition("(")[0] == "ones" for name in self.formula.names)

    def reaches_known_best(self, fitness: Any) -> Any:
        """For one fitness or an array of them. Never true where no best is known."""
        target = np.inf if self.known_best is None else self.sign * self.known_best - self.tolerance
        return self.sign * fitness >= target

    def raw_fitness(self, population: Bits) -> Floats:
        """May hold nan and inf."""
        if self.function:
            return np.array([self._call(self.function, bits) for bits in to_strings(population)], np.float64)
        names = self.formula.names if self.formula else {LAMBDA}
        return self.fitness_from(self.encoding.inputs(population, names), len(population))

    def fitness_from(self, inputs: Mapping[str, Floats], count: int) -> Floats:
        if self.dispatch:
            return self.dispatch.fitness(inputs[LAMBDA])
        assert self.formula
        return self.formula(inputs, count)

    def require_computable(self) -> None:
        if not self.computable:
            raise InputError(
                "this fitness came from a Python function, which a file cannot hold. "
                "Pass the function to tracer.run again, or write it as a formula."
            )

    def fitness(self, population: Bits) -> Floats:
        fitness = self.raw_fitness(population)
        fit_for_use = usable(fitness)
        first = fit_for_use.argmin()
        if not fit_for_use[first]:
            raise self.unusable(to_strings(population[first : first + 1])[0], float(fitness[first]))
        return fitness

    def fitness_of(self, chromosome: str) -> float:
        return float(self.raw_fitness(to_matrix([chromosome], self.encoding.length))[0])

    def unusable(self, chromosome: str, fitness: float) -> BadFitness:
        values = ", ".join(f"{name} = {value:.10g}" for name, value in self.encoding.values(chromosome).items())
        what = "too large to add up" if np.isfinite(fitness) else "not a finite number"
        return BadFitness(
            f"the fitness of chromosome {excerpt(chromosome, 200)} ({excerpt(values, 200)}) is {fitness}, {what}. "
            "Narrow the variable's range, or guard the formula with 'A if condition else B'."
        )

    def _call(self, function: Callable[..., float], chromosome: str) -> float:
        result = function(*self.encoding.values(chromosome).values())
        try:
            return float(result)
        except (TypeError, ValueError, OverflowError):
            raise BadFitness(
                f"the fitness function gave {excerpt(repr(result))} for chromosome {chromosome}. Return a number."
            ) from None
