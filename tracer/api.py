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
from tracer.problems.problem import BadFitness
from tracer.scenario.build import build_plan
from tracer.scenario.load import usual_title
from tracer.trace import trace as stored
from tracer.trace.outcome import Outcome
from tracer.trace.writing import check_trace_target, packed_for

StrPath = str | os.PathLike[str]
_WHERE_THE_RUN_IS = "The run so far is this exception's attribute 'trace'."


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

    def __reduce__(self) -> tuple[Callable[[list[bytes], str], "Trace"], tuple[list[bytes], str]]:
        """So that an exception which carries a trace can still be copied, or sent back by a worker process."""
        return _from_lines, (list(self._source.lines()), self._source.name)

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
        """Write the trace, gzipped if the name ends in .gz. It may replace a trace, but a what-if needs `force`."""
        check_trace_target(Path(path), (), force)
        with whole_file(Path(path)) as file:
            file.writelines(packed_for(Path(path), self._source.lines()))


def _from_lines(lines: list[bytes], name: str) -> Trace:
    return Trace(stored.Trace(iter(lines), name))


def load_scenario(name: StrPath, *, seed: int | None = None, settings: Mapping[str, object] | None = None) -> Scenario:
    """A bundled scenario by name, or a TOML file. `settings` are like --set: {"ga.population": 10}."""
    return _load(name, seed, settings or {}).scenario


def _load(name: StrPath, seed: int | None, settings: Mapping[str, object]) -> Plan:
    loaded = load_to_run(name if isinstance(name, str) else Path(name), seed, settings.items())
    for warning in loaded.warnings:
        warnings.warn(warning, stacklevel=3)
    return loaded.plan


def run(scenario: Scenario | StrPath, *, fitness: Callable[..., float] | None = None) -> Trace:
    """Run a scenario. `fitness` replaces its formula, and is called with each variable's value, in their order.

    If the run fails or is interrupted, the exception has the run so far as `trace`, and any chromosome that is at fault
    as `chromosome`. An exception from `fitness` is raised as it is.
    """
    plan = build_plan(scenario) if isinstance(scenario, Scenario) else _load(scenario, None, {})
    plan, engine_plan = _with_function(plan, fitness) if fitness else (plan, plan)
    engine, failures = Run(engine_plan), list[BaseException]()

    def batches() -> Iterator[list[Event]]:
        try:
            yield from engine.batches()
        except (InputError, KeyboardInterrupt) as error:
            failures.append(error)

    trace = Trace(stored.Trace.record(batches(), plan.scenario.title, plan))
    if failures:
        raise _for_the_caller(failures[0], trace)
    return trace


def _with_function(plan: Plan, function: Callable[..., float]) -> tuple[Plan, Plan]:
    """One for the trace and one for the engine, which alone gets the function, as no file could hold it."""
    scenario = plan.scenario
    if not scenario.problem:
        raise InputError("a dispatch has its own fitness. Use a scenario with [problem] for a Python function.")
    name = f"Python function {getattr(function, '__name__', type(function).__name__)}"
    section = msgspec.structs.replace(scenario.problem, fitness=name, external=True)
    title = name if scenario.title == usual_title(scenario) else scenario.title
    scenario = msgspec.structs.replace(scenario, title=title, problem=section, sheet=None)
    problem = replace(plan.problem, formula=None)
    return Plan(scenario, problem), Plan(scenario, replace(problem, function=function))


def _for_the_caller(failure: BaseException, trace: Trace) -> BaseException:
    chromosome, raised = (failure.chromosome, failure.raised) if isinstance(failure, BadFitness) else (None, None)
    if raised is not None:
        error = raised
        vars(error)["__notes__"] = [*getattr(error, "__notes__", ()), f"ga-tracer: {failure} {_WHERE_THE_RUN_IS}"]
    elif isinstance(failure, InputError):
        error = InputError(f"{trace.scenario.title}: {failure}")
    else:
        error = failure
    # An exception of the user's may have attributes of these names, which stay, unless an earlier run set them.
    is_from_earlier_run = isinstance(getattr(error, "trace", None), Trace)
    for name, value in (("trace", trace), ("chromosome", chromosome)):
        if is_from_earlier_run or not hasattr(error, name):
            vars(error)[name] = value
    return error


def read_trace(path: StrPath) -> Trace:
    """Open a .jsonl or .jsonl.gz trace, checking every line."""
    return Trace(stored.Trace.open(Path(path)))
