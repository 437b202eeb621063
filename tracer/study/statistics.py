"""What a method's trials add up to. Every run counts, converged or not."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from tracer.model.arrays import Floats
from tracer.problems.dispatch.dispatch import ByOutputs
from tracer.study.comparisons import Method
from tracer.study.trials import Trial

_Z_95 = 1.959964


class Spread(NamedTuple):
    median: float
    q1: float
    q3: float


def spread(values: Sequence[float]) -> Spread:
    return Spread(*np.percentile(values, [50, 25, 75]).tolist())


def wilson_interval(count: int, runs: int) -> tuple[float, float]:
    """A 95% interval for a share, which stays sensible at 0 and at 100%."""
    centre = (count + _Z_95**2 / 2) / (runs + _Z_95**2)
    half = _Z_95 * math.sqrt(count * (runs - count) / runs + _Z_95**2 / 4) / (runs + _Z_95**2)
    return centre - half if count else 0.0, centre + half if count < runs else 1.0


@dataclass
class Result:
    method: Method
    trials: list[Trial]

    def __post_init__(self) -> None:
        self.problem = self.method.plan.problem

    def count(self, field: str) -> int:
        return sum(getattr(trial, field) for trial in self.trials)

    def spread(self, field: str) -> Spread:
        return spread([getattr(trial, field) for trial in self.trials])

    @property
    def best(self) -> float:
        return max((trial.best for trial in self.trials), key=lambda best: self.problem.sign * best)

    @property
    def is_by_outputs(self) -> bool:
        """A dispatch whose fitness is its cost."""
        return isinstance(self.problem.dispatch, ByOutputs)

    @property
    def known_cost(self) -> float | None:
        return self.problem.known_best if self.is_by_outputs else None

    def gap(self, cost: float) -> float | None:
        """In percent of the known cost, of which there is none if that is 0."""
        return 100 * (cost - self.known_cost) / abs(self.known_cost) if self.known_cost else None

    @property
    def median_gap(self) -> float | None:
        """A run that misses the balance counts with its penalty."""
        return self.gap(self.spread("best").median)

    @property
    def best_gap(self) -> float | None:
        """Of the feasible runs, since under a light penalty it is cheapest to miss the demand."""
        costs = [trial.best for trial in self.trials if trial.feasible]
        return self.gap(min(costs)) if costs else None

    @property
    def unfilled(self) -> int:
        """Runs whose start gave up before it had a population."""
        return sum(trial.stop == "draw limit" for trial in self.trials)

    @property
    def unconverged(self) -> Counter[str]:
        return Counter(trial.stop for trial in self.trials if not trial.converged)

    @property
    def typical(self) -> Trial:
        """The run nearest the median of evaluations."""
        median = self.spread("evaluations").median
        return min(self.trials, key=lambda trial: abs(trial.evaluations - median))

    @property
    def worst(self) -> Trial:
        """The poorest best fitness; among equals, one that did not converge, and then the most evaluations."""
        return min(self.trials, key=lambda trial: (self.problem.sign * trial.best, trial.converged, -trial.evaluations))

    def fitsum_band(self) -> Floats:
        """Rows of the median and quartiles of fitsum by generation. A run that has ended keeps its last value."""
        curves = [trial.fitsums for trial in self.trials if len(trial.fitsums)]
        if not curves:
            return np.empty((3, 0))
        longest = max(map(len, curves))
        return np.percentile([np.pad(each, (0, longest - len(each)), "edge") for each in curves], [50, 25, 75], axis=0)

    def as_json(self) -> dict[str, Any]:
        runs = len(self.trials)
        return {
            "name": self.method.name,
            "runs": runs,
            "converged": self.count("converged"),
            "converged_interval": wilson_interval(self.count("converged"), runs),
            "stops": dict(Counter(trial.stop for trial in self.trials)),
            "found_known_best": None if self.problem.known_best is None else self.count("found_known_best"),
            **{field: self.spread(field)._asdict() for field in ("generations", "evaluations", "seconds")},
            "best_fitness": {"best": self.best, **self.spread("best")._asdict()},
            "fitsum_fell": self.count("fell"),
            "typical": {"seed": self.typical.seed, "command": self.method.replay_command(self.typical.seed)},
            "worst": {"seed": self.worst.seed, "command": self.method.replay_command(self.worst.seed)},
            "claim": self.method.claim or None,
            **(self._dispatch_json() if self.is_by_outputs else {}),
        }

    def _dispatch_json(self) -> dict[str, Any]:
        return {
            "known_cost": self.known_cost,
            "gap_percent": {"median": self.median_gap, "best": self.best_gap},
            "feasible": self.count("feasible"),
        }
