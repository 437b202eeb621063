"""A problem as the engine sees it: chromosomes in, fitness out."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Self

import numpy as np

from tracer.errors import InputError, excerpt
from tracer.genes.encoding import Encoding
from tracer.model.arrays import Floats, Genes
from tracer.model.events import Reason
from tracer.notation.figures import written_row
from tracer.problems.dispatch.dispatch import Dispatch
from tracer.problems.dispatch.system import Schedule
from tracer.problems.formulas.formula import Formula

# Beyond this the sum of a population's fitness could overflow.
MAX_FITNESS = 1e300
# Members are evaluated in batches, so that a matrix times a population stays within this many numbers.
_MOST_NUMBERS_AT_ONCE = 2**22


def usable(fitness: Any) -> Any:
    """For one fitness or an array of them. False for nan too."""
    return np.abs(fitness) <= MAX_FITNESS


class BadFitness(InputError):
    """A chromosome has no usable fitness."""

    reason: Reason = "bad fitness"
    chromosome: str | None = None
    raised: BaseException | None = None  # by a Python function, whose caller must get that very exception

    @classmethod
    def of(cls, chromosome: str, message: str, raised: BaseException | None = None) -> Self:
        error = cls(message)
        error.chromosome, error.raised = chromosome, raised
        return error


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
    terms: Mapping[str, Formula] = field(default_factory=dict)  # each may use those before it
    # With a last axis of 1, which spreads over the members.
    data: Mapping[str, Floats] = field(default_factory=dict, compare=False)

    @property
    def sign(self) -> int:
        """Fitness times this is a score, of which more is always better."""
        return 1 if self.maximise else -1

    @property
    def computable(self) -> bool:
        return bool(self.formula or self.dispatch or self.function)

    @cached_property
    def used(self) -> set[str]:
        """The names that the fitness and the terms mention. Without a formula, any variable may matter."""
        names = self.formula.names if self.formula else set(self.encoding.shapes)
        return names.union(*(term.names for term in self.terms.values()))

    @cached_property
    def number_terms(self) -> list[str]:
        """The terms that are single numbers, and not rows."""
        return [name for name, term in self.terms.items() if not term.shape]

    @cached_property
    def _batch(self) -> int:
        formulas = filter(None, (self.formula, *self.terms.values()))
        spread = set().union(*(formula.spread_names for formula in formulas))
        sizes = [*map(math.prod, self.encoding.shapes.values()), *(self.data[n].size for n in spread & {*self.data})]
        held = max(sizes) + sum(math.prod(term.shape) for term in self.terms.values())
        return max(_MOST_NUMBERS_AT_ONCE // held, 1)

    def reaches_known_best(self, fitness: Any) -> Any:
        """For one fitness or an array of them. Never true where no best is known."""
        target = np.inf if self.known_best is None else self.sign * self.known_best - self.tolerance
        return self.sign * fitness >= target

    def raw_fitness(self, population: Genes) -> Floats:
        """May hold nan and inf."""
        if self.function:
            return np.array(
                [self._call(self.function, bits) for bits in self.encoding.to_strings(population)], np.float64
            )
        if len(population) > self._batch:
            return np.concatenate([self.raw_fitness(batch) for batch in self._batches(population)])
        return self.fitness_from(self.encoding.inputs(population, self.used), len(population))

    def _batches(self, population: Genes) -> list[Genes]:
        return [population[at : at + self._batch] for at in range(0, len(population), self._batch)]

    def fitness_from(self, inputs: Mapping[str, Floats], count: int) -> Floats:
        if self.dispatch:
            return self.dispatch.fitness(inputs)
        assert self.formula
        return self.formula(self.with_terms(inputs, count), count)

    def with_terms(self, inputs: Mapping[str, Floats], count: int) -> dict[str, Floats]:
        """`inputs`, the data, and each term that is not among the inputs already."""
        values = {**self.data, **inputs}
        for name, term in self.terms.items():
            if name not in values:
                values[name] = term(values, count)
        return values

    def term_columns(self, population: Genes) -> dict[str, Floats]:
        """Every member's value of each of `number_terms`, of which there must be one."""
        found = []
        for batch in self._batches(population):
            values = self.with_terms(self.encoding.inputs(batch, self.used), len(batch))
            found.append([values[name] for name in self.number_terms])
        return dict(zip(self.number_terms, np.concatenate(found, axis=1), strict=True))

    def terms_of(self, chromosome: str) -> dict[str, Any]:
        """Each term's value; a list for a row."""
        if not self.terms:
            return {}
        values = self.with_terms(self.encoding.inputs(self.encoding.to_matrix([chromosome]), self.used), 1)
        return {name: values[name][..., 0].tolist() for name in self.terms}

    def schedule(self, chromosome: str) -> Schedule:
        """What the units of a dispatch do for it."""
        assert self.dispatch
        return self.dispatch.schedule(self.encoding.values(chromosome))

    def require_computable(self) -> None:
        if not self.computable:
            raise InputError(
                "this fitness came from a Python function, which a file cannot hold. "
                "Pass the function to tracer.run again, or write it as a formula."
            )

    def fitness(self, population: Genes) -> Floats:
        fitness = self.raw_fitness(population)
        size = np.abs(fitness)
        if not size[size.argmax()] <= MAX_FITNESS:  # the largest is a nan, if there is one
            first = usable(fitness).argmin()
            raise self.unusable(self.encoding.to_strings(population[first : first + 1])[0], float(fitness[first]))
        return fitness

    def fitness_of(self, chromosome: str) -> float:
        return float(self.raw_fitness(self.encoding.to_matrix([chromosome]))[0])

    def _named(self, chromosome: str) -> str:
        found = self.encoding.values(chromosome).items()
        values = ", ".join(f"{name} = {written_row(value, '{:.10g}'.format)}" for name, value in found)
        return f"chromosome {excerpt(chromosome, 200)} ({excerpt(values, 200)})"

    def unusable(self, chromosome: str, fitness: float) -> BadFitness:
        what = "too large to add up" if np.isfinite(fitness) else "not a finite number"
        if self.function:
            cure = "make the function return a finite penalty for such values."
        else:
            cure = "guard the formula with 'A if condition else B'."
            if any(formula and formula.has_index for formula in (self.formula, *self.terms.values())):
                cure += " An index must be a whole number from 1 to the length of its row."
        fault = f"the fitness of {self._named(chromosome)} is {fitness}, {what}."
        return BadFitness.of(chromosome, f"{fault} Narrow the variable's range, or {cure}")

    def _call(self, function: Callable[..., float], chromosome: str) -> float:
        try:
            result = function(*self.encoding.values(chromosome).values())
        except KeyboardInterrupt:
            raise  # no fault of this chromosome
        except BaseException as error:
            # Only its type goes into the log: its text may hold a path or a secret, and a trace gets passed round.
            fault = f"the fitness function raised {type(error).__name__} for {self._named(chromosome)}."
            raise BadFitness.of(chromosome, fault, error) from error
        try:
            return float(result)
        except (TypeError, ValueError, OverflowError):
            fault = f"the fitness function gave {excerpt(repr(result))} for {self._named(chromosome)}."
            raise BadFitness.of(chromosome, f"{fault} Return a number.") from None
