"""A SOURCE is a scenario or a trace. Either way it is looked at as a trace."""

from collections.abc import Iterable, Sequence
from copy import copy
from functools import cached_property
from pathlib import Path

from tracer.engine.run import Run
from tracer.engine.seeds import IDLE_SEED, seed_decides
from tracer.errors import InputError, located
from tracer.operators.plan import Plan
from tracer.scenario.bundled import find
from tracer.scenario.load import Loaded, load
from tracer.trace.reading import looks_like_trace
from tracer.trace.trace import Trace


def load_to_run(
    name: str | Path, seed: int | None, settings: Iterable[tuple[str, object]], keep_given: bool = True
) -> Loaded:
    """Like `load`, with one more warning, which only the engine can give: for a seed that decides nothing."""
    settings = list(settings)
    loaded = load(name, seed, settings, keep_given)
    is_seeded = seed is not None or any(key == "seed" for key, _ in settings)
    if is_seeded and not seed_decides(loaded.plan):
        loaded.warnings.append(f"{name}: --seed {loaded.scenario.seed}: {IDLE_SEED}")
    return loaded


class Source:
    def __init__(
        self, name: str, seed: int | None = None, settings: Sequence[tuple[str, object]] = (), keep_given: bool = True
    ) -> None:
        self.name = name
        path = find(name)
        self.is_trace = looks_like_trace(path)
        if not self.is_trace:
            self.plan, self.files, self.warnings = load_to_run(name, seed, settings, keep_given)
            return
        if seed is not None or settings:
            raise InputError(
                f"{name}: a trace is a finished run, so --seed and --set cannot change it. Name a scenario."
            )
        self.trace = Trace.open(path)
        self.plan, self.files, self.warnings = self.trace.plan, [path], []

    @classmethod
    def of_plan(cls, name: str, plan: Plan, files: Sequence[Path] | None = None) -> "Source":
        """For a scenario that is no file of its own. By default `name` is a file that holds it, like a worksheet."""
        source = cls.__new__(cls)
        source.name, source.is_trace = name, False
        source.plan, source.files, source.warnings = plan, [Path(name)] if files is None else [*files], []
        return source

    def without_sheet(self) -> "Source":
        """A trace as it was opened, before any sheet was added to its files."""
        source = copy(self)
        source.files, source.warnings = self.files[:1], []
        return source

    @cached_property
    def trace(self) -> Trace:
        """Open, but not yet read to its end. A scenario is run only as its trace is read."""
        with located(self.name):
            run = Run(self.plan)
        return Trace.record(run.batches(), self.name, self.plan)
