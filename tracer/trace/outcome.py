"""How a run turned out."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import msgspec

from tracer.model.events import Ended, Generated
from tracer.problems.dispatch.system import Schedule
from tracer.problems.problem import Problem
from tracer.trace.state import State


def best_of(members: Iterable[Generated], problem: Problem) -> Generated:
    """The first of equals."""
    return max(members, key=lambda member: problem.sign * member.fitness)


@dataclass(frozen=True)
class Outcome:
    problem: Problem
    ended: Ended | None  # None for a trace that was cut short
    generations: int
    evaluations: int
    members: tuple[Generated, ...]
    best_ever: Generated | None

    @classmethod
    def of(cls, state: State) -> "Outcome":
        generations = state.population.number if state.population else 0
        return cls(state.problem, state.ended, generations, state.evaluations, state.members, state.best_ever)

    @property
    def stop(self) -> str:
        return self.ended.reason if self.ended else "incomplete"

    @property
    def fitsum(self) -> float:
        return math.fsum(member.fitness for member in self.members)

    @property
    def best(self) -> Generated | None:
        """The best member; if the start accepted none, the best draw."""
        return best_of(self.members, self.problem) if self.members else self.best_ever

    def as_json(self) -> dict[str, Any]:
        fields = {
            "stop": self.stop,
            "message": self.ended.message if self.ended else "",
            "generations": self.generations,
            "evaluations": self.evaluations,
            "fitsum": self.fitsum,
            "population": [member.bits for member in self.members],
            "best": self._member_json(self.best),
            "best_ever": self._member_json(self.best_ever),
            "known_best": self.problem.known_best,
        }
        if (dispatch := self.problem.dispatch) and self.best:
            found, exact = self.problem.schedule(self.best.bits), dispatch.exact
            fields |= {
                "dispatch": _schedule_json(found),
                "exact": _schedule_json(exact) if exact else None,
                "best_known_cost": dispatch.best_known_cost,
                "includes_fixed_costs": not dispatch.system.costing.is_incremental,
            }
        return fields

    def _member_json(self, member: Generated | None) -> dict[str, Any] | None:
        if member is None:
            return None
        fields = {"bits": member.bits, "fitness": member.fitness, "values": self.problem.encoding.values(member.bits)}
        if terms := self.problem.terms_of(member.bits):
            # A term that the fitness does not need may have no value, and JSON has no word for that but null.
            fields["terms"] = msgspec.json.decode(msgspec.json.encode(terms))
        return fields


def _schedule_json(schedule: Schedule) -> dict[str, Any]:
    return {
        "lambda": schedule.lam,
        "outputs": list(schedule.outputs),
        "cost": schedule.cost,
        "error": schedule.error,
        "loss": schedule.loss,
        "feasible": schedule.is_feasible,
    }
