"""The public Python API. Everything else in the package may change between releases."""

import os
import warnings
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import msgspec

from tracer.engine.run import Run
from tracer.engine.sources import load_to_run
from tracer.errors import InputError
from tracer.files.writing import whole_file
from tracer.model.events import Event, Generated
from tracer.model.scenario import Scenario
from tracer.operators.plan import Plan
from tracer.scenario.build import build_plan
from tracer.trace import trace as stored
from tracer.trace.outcome import Outcome
from tracer.trace.writing import check_trace_target, packed_for

StrPath = str | os.PathLike[str]


@dataclass(frozen=True)
class Member:
    id: int
    bits: str  # the chromosome as text, whatever its kind of gene
    fitness: float
    values: dict[str, Any]  # a number, or a list for a row; text for letters, and a list of its items for a permutation


@dataclass(frozen=True)
class State:
    """What is known after `step` events."""

    step: int
    event: Event
    generation: int  # of `population`
    population: tuple[Member, ...]  # the last complete one, or the draws accepted so far
    fitsum: float
    best: Member | None
    evaluations: int
    stop: str | None  # why the run ended, once it has


class Trace:
    """The events of one run. Get one from `run` or `read_trace`."""

    def __init__(self, source: stored.Trace) -> None:
        self._source = source.load()

    @property
    def scenario(self) -> Scenario:
        return self._source.scenario

    @property
    def complete(self) -> bool:
        """False if the run was cut short."""
        return self._source.complete

    def __len__(self) -> int:
        return len(self._source)

    def __iter__(self) -> Iterator[Event]:
        return iter(self._source)

    def state(self, step: int | None = None) -> State:
        """The state after the first `step` events; by default after all of them."""
        state = self._source.state(step)
        outcome = Outcome.of(state)

        def member(event: Generated) -> Member:
            return Member(event.id, event.bits, event.fitness, state.problem.encoding.values(event.bits))

        return State(
            state.step,
            state.event,
            outcome.generations,
            tuple(map(member, outcome.members)),
            outcome.fitsum,
            member(outcome.best) if outcome.best else None,
            outcome.evaluations,
            outcome.ended.reason if outcome.ended else None,
        )

    def save(self, path: StrPath, *, force: bool = False) -> None:
        """Write the trace, gzipped if the name ends in .gz. Only `force` replaces a file that is not a trace."""
        check_trace_target(Path(path), (), force)
        with whole_file(Path(path)) as file:
            file.writelines(packed_for(Path(path), self._source.lines()))


def load_scenario(name: StrPath, *, seed: int | None = None, settings: Mapping[str, object] | None = None) -> Scenario:
    """A bundled scenario by name, or a TOML file. `settings` are like --set: {"ga.population": 10}."""
    return _load(name, seed, settings or {}).scenario


def _load(name: StrPath, seed: int | None, settings: Mapping[str, object]) -> Plan:
    loaded = load_to_run(name if isinstance(name, str) else Path(name), seed, settings.items())
    for warning in loaded.warnings:
        warnings.warn(warning, stacklevel=3)
    return loaded.plan


def run(scenario: Scenario | StrPath, *, fitness: Callable[..., float] | None = None) -> Trace:
    """Run a scenario. `fitness` replaces its formula, and is called with each variable's value, in their order."""
    plan = build_plan(scenario) if isinstance(scenario, Scenario) else _load(scenario, None, {})
    engine_plan = plan
    if fitness:
        if not plan.scenario.problem:
            raise InputError("a dispatch has its own fitness. Use a scenario with [problem] for a Python function.")
        name = f"Python function {getattr(fitness, '__name__', type(fitness).__name__)}"
        section = msgspec.structs.replace(plan.scenario.problem, fitness=name, external=True)
        scenario = msgspec.structs.replace(plan.scenario, problem=section, sheet=None)
        # Only the engine gets the function, so that the trace is the same as one read from a file.
        plan = Plan(scenario, replace(plan.problem, formula=None))
        engine_plan = Plan(scenario, replace(plan.problem, function=fitness))
    return Trace(stored.Trace.record(Run(engine_plan).batches(), plan.scenario.title, plan))


def read_trace(path: StrPath) -> Trace:
    """Open a .jsonl or .jsonl.gz trace, checking every line."""
    return Trace(stored.Trace.open(Path(path)))
