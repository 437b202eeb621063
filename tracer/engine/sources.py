"""A SOURCE is a scenario or a trace. Either way it is looked at as a trace."""

from collections.abc import Sequence
from functools import cached_property

from tracer.engine.run import Run
from tracer.errors import InputError, located
from tracer.scenario.build import build_problem
from tracer.scenario.bundled import find
from tracer.scenario.load import load
from tracer.trace.reading import looks_like_trace
from tracer.trace.trace import Trace


class Source:
    def __init__(
        self, name: str, seed: int | None = None, settings: Sequence[tuple[str, object]] = (), keep_given: bool = True
    ) -> None:
        self.name = name
        path = find(name)
        self.is_trace = looks_like_trace(path)
        if not self.is_trace:
            self.scenario, self.files = load(name, seed, settings, keep_given)
            self.problem = build_problem(self.scenario)
            return
        if seed is not None or settings:
            raise InputError(
                f"{name}: a trace is a finished run, so --seed and --set cannot change it. Name a scenario."
            )
        self.trace = Trace.open(path)
        self.scenario, self.problem, self.files = self.trace.scenario, self.trace.problem, [path]

    @cached_property
    def trace(self) -> Trace:
        """Open, but not yet read to its end. A scenario is run only as its trace is read."""
        with located(self.name):
            run = Run(self.scenario, self.problem)
        return Trace.record(run.batches(), self.name)
