"""A dispatch as a GA meets it: what a chromosome's values make the units do, and the fitness of that."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from tracer.model.arrays import Floats
from tracer.model.scenario import IterationSection
from tracer.notation.figures import short, typed
from tracer.notation.rules import Rule
from tracer.problems.dispatch import coordination
from tracer.problems.dispatch.balance import Balance
from tracer.problems.dispatch.iteration import Trial, iterate
from tracer.problems.dispatch.system import BALANCED, Schedule, System
from tracer.problems.dispatch.working import (
    balance_fitness_rule,
    error_rule,
    listed_megawatts,
    megawatts,
    money,
    penalised_cost_rule,
)

LAMBDA = "lambda"
Values = Mapping[str, Any]  # of one chromosome, by name
_MOST_REMEMBERED = 2**16


@dataclass(frozen=True)
class Dispatch(ABC):
    system: System
    exact: Schedule | None  # only where it is proved
    why_unproved: str
    best_known_cost: float | None
    iteration: IterationSection

    @property
    def goes_by_lambda(self) -> bool:
        """Whether equal incremental cost solves it, whatever the chromosome is."""
        return bool(self.exact) and not self.system.against_lambda

    @cached_property
    def trials(self) -> list[Trial]:
        """Of the classical iteration, if it `goes_by_lambda`."""
        return iterate(self.system, self.iteration)

    @abstractmethod
    def fitness(self, inputs: Mapping[str, Floats]) -> Floats: ...

    @abstractmethod
    def schedule(self, values: Values) -> Schedule: ...

    @property
    @abstractmethod
    def fitness_formula(self) -> str: ...

    @property
    @abstractmethod
    def fitness_rule(self) -> Rule:
        """Takes the error, after the cost if that counts."""

    @property
    @abstractmethod
    def instruction(self) -> str:
        """How outputs follow from a chromosome's values."""

    @abstractmethod
    def working(self, values: Values) -> list[str]:
        """From the values to all that the fitness takes."""

    @abstractmethod
    def fitness_words(self, values: Values) -> str: ...

    @abstractmethod
    def in_brief(self, values: Values) -> str:
        """All that the fitness takes, without its working."""

    def _balance_in_words(self, found: Schedule) -> str:
        lost = f", of which {megawatts(found.loss)} is lost" * bool(self.system.losses)
        error = error_rule(self.system).working(found.total, found.loss)
        return f"The units give {megawatts(found.total)} MW{lost}; {error}"


@dataclass(frozen=True)
class ByLambda(Dispatch):
    """The chromosome is the incremental cost at which every unit runs, and the GA looks for the balance."""

    k: float
    lambda_range: tuple[float, float]
    why_this_range: str

    @cached_property
    def _error_with_losses(self) -> Callable[[float], float]:
        """Each lambda takes a system of equations, and a run meets the same ones again and again."""
        system = self.system
        return lru_cache(_MOST_REMEMBERED)(lambda lam: float(system.errors(coordination.outputs_at(system, lam))))

    def fitness(self, inputs: Mapping[str, Floats]) -> Floats:
        lambdas = inputs[LAMBDA]
        if self.system.losses:
            return 1 / (1 + self.k * np.abs(list(map(self._error_with_losses, lambdas.tolist()))))
        total = np.zeros(len(lambdas))
        for unit in self.system.units:
            total += np.minimum(np.maximum((lambdas - unit.linear) / (2 * unit.square), unit.low), unit.high)
        return 1 / (1 + self.k * np.abs(self.system.demand - total))

    def schedule(self, values: Values) -> Schedule:
        return coordination.schedule_at(self.system, values[LAMBDA])

    @property
    def fitness_formula(self) -> str:
        return f"1/(1 + {typed(self.k)} × |demand{' + loss' * bool(self.system.losses)} − total output|)"

    @property
    def fitness_rule(self) -> Rule:
        return balance_fitness_rule(self.k)

    @property
    def instruction(self) -> str:
        penalised = ", times its penalty factor 1/(1 − incremental loss)," * bool(self.system.losses)
        return f"Each unit runs where the slope of its cost{penalised} equals λ, held within its limits."

    def working(self, values: Values) -> list[str]:
        return [self._balance_in_words(self.schedule(values))]

    def fitness_words(self, values: Values) -> str:
        return self.fitness_rule.words(self.schedule(values).error)

    def in_brief(self, values: Values) -> str:
        found = self.schedule(values)
        lost = f" and a loss of {short(found.loss)}" * bool(self.system.losses)
        return f"the units give {short(found.total)} MW of {typed(self.system.demand)}{lost}"


@dataclass(frozen=True)
class ByOutputs(Dispatch):
    """The chromosome is the units' outputs, and the GA looks for the least cost."""

    balance: Balance
    penalty: float  # for each MW by which the balance is missed

    @property
    def gene_names(self) -> list[str]:
        return [f"P{at + 1}" for at in self.balance.coded]

    def genes(self, values: Values) -> Floats:
        """The last axis runs over the genes."""
        return np.stack([np.asarray(values[name], np.float64) for name in self.gene_names], axis=-1)

    @cached_property
    def outputs_of(self) -> Callable[[tuple[float, ...]], list[float]]:
        """For one member's genes. Marking asks once for each unit."""
        return lru_cache(maxsize=256)(lambda genes: self.balance.outputs(np.array(genes, np.float64)).tolist())

    def balanced(self, inputs: Mapping[str, Floats]) -> tuple[Floats, Floats]:
        """For each member its outputs, and the error that is left."""
        outputs = self.balance.outputs(self.genes(inputs))
        errors = self.system.errors(outputs)
        return outputs, np.where(np.abs(errors) > BALANCED, errors, 0.0)

    @np.errstate(all="ignore")
    def fitness(self, inputs: Mapping[str, Floats]) -> Floats:
        outputs, errors = self.balanced(inputs)
        return self.system.costs(outputs).sum(axis=-1) + self.penalty * np.abs(errors)  # type: ignore[no-any-return]

    def schedule(self, values: Values) -> Schedule:
        return self.system.schedule(self.balance.outputs(self.genes(values)))

    @property
    def fitness_formula(self) -> str:
        return f"cost + {typed(self.penalty)} × |demand{' + loss' * bool(self.system.losses)} − total output|"

    @property
    def fitness_rule(self) -> Rule:
        return penalised_cost_rule(self.penalty)

    @property
    def instruction(self) -> str:
        return self.balance.instruction

    def working(self, values: Values) -> list[str]:
        found = self.schedule(values)
        outputs = f"The outputs are {listed_megawatts(found.outputs)}, and cost {money(found.cost)}."
        return [*self.balance.working(self.genes(values)), outputs, self._balance_in_words(found)]

    def fitness_words(self, values: Values) -> str:
        found = self.schedule(values)
        return self.fitness_rule.words(found.cost, found.error)

    def in_brief(self, values: Values) -> str:
        found = self.schedule(values)
        return f"its outputs cost {short(found.cost)} and miss the balance by {short(round(abs(found.error), 6))} MW"
