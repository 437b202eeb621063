"""Run methods over many seeds, on all cores."""

import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor
from contextlib import ExitStack, contextmanager
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from tracer.engine.ending import has_converged
from tracer.engine.run import Run
from tracer.errors import InputError, located
from tracer.model.arrays import FLOAT_NOISE, Floats
from tracer.model.events import Generation
from tracer.model.scenario import Scenario
from tracer.operators.plan import Plan
from tracer.problems.dispatch.dispatch import ByOutputs
from tracer.scenario.build import build_plan
from tracer.study.comparisons import Method

_MOST_WORKERS = 61 if os.name == "nt" else 1024  # Windows cannot wait for more
_MOST_BATCHES = 1_000  # enough for a smooth progress bar, and few enough to cost nothing


class Trial(NamedTuple):
    seed: int
    stop: str
    converged: bool  # or ended on finding the known best, which is how that method converges
    found_known_best: bool
    generations: int
    evaluations: int
    seconds: float
    best: float
    fitsums: Floats
    fell: bool  # fitsum got worse from one generation to the next, at least once
    feasible: bool | None  # the best meets the balance; only for a dispatch by outputs


def run_trial(name: str, plan: Plan, seed: int) -> Trial:
    with located(f"{name}, seed {seed}"):
        run = Run(Plan(replace(plan.scenario, seed=seed), plan.problem), is_logged=False)
        began = time.perf_counter()
        fitsums = np.array([batch[-1].fitsum for batch in run.batches() if isinstance(batch[-1], Generation)])
        seconds = time.perf_counter() - began
    outcome, problem = run.outcome, run.problem
    assert outcome.best_ever
    fitness = np.array([member.fitness for member in outcome.members])
    converged = outcome.stop == "known best found" or (len(fitsums) > 0 and has_converged(fitness, plan.ga, problem))
    best = outcome.best_ever.fitness
    fell = bool((problem.sign * np.diff(fitsums) < -FLOAT_NOISE * np.abs(fitsums[1:])).any())
    found = bool(problem.reaches_known_best(best))
    feasible = problem.schedule(outcome.best_ever.bits).is_feasible if isinstance(problem.dispatch, ByOutputs) else None
    took = outcome.generations, outcome.evaluations, seconds
    return Trial(seed, outcome.stop, converged, found, *took, best, fitsums, fell, feasible)


# In a worker process: each method's name and plan. A plan cannot be sent to one, so each builds its own.
_methods: list[tuple[str, Plan]] = []


def _end_with_the_parent() -> None:
    """A parent that is killed outright cannot stop its workers."""
    parent = multiprocessing.parent_process()
    assert parent
    parent.join()
    os._exit(1)


def _start_worker(scenarios: Sequence[tuple[str, Scenario]]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # interrupts are left to the parent
    signal.signal(signal.SIGTERM, signal.SIG_DFL)  # a forked worker has the parent's handler
    threading.Thread(target=_end_with_the_parent, daemon=True).start()
    _methods[:] = [(name, build_plan(scenario)) for name, scenario in scenarios]


def _run_in_worker(jobs: Sequence[tuple[int, int]]) -> list[Trial]:
    return [run_trial(*_methods[method], seed) for method, seed in jobs]


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def _worker_pool(methods: Sequence[Method], workers: int) -> Iterator[ProcessPoolExecutor]:
    scenarios, others = [(method.name, method.plan.scenario) for method in methods], multiprocessing.active_children()
    with ProcessPoolExecutor(workers, initializer=_start_worker, initargs=(scenarios,)) as pool:
        try:
            yield pool
        except BrokenProcessPool:
            raise InputError(
                "a worker process was stopped from outside, most often for lack of memory. "
                "Run it again with fewer, such as --workers 1."
            ) from None
        except BaseException:
            # The pool would otherwise wait for the runs under way, however long they are.
            for worker in {*multiprocessing.active_children()} - {*others}:
                worker.terminate()
            raise


def run_trials(
    methods: Sequence[Method], seeds: range, workers: int | None, progress: Callable[[int], None]
) -> list[list[Trial]]:
    """For each method, a trial for each seed, in order. A trial depends on its seed alone, never on its worker."""
    jobs = [(at, seed) for at in range(len(methods)) for seed in seeds]
    workers = min(workers or _cores(), len(jobs), _MOST_WORKERS)
    trials = []
    with ExitStack() as stack:
        results: Iterator[Trial] = (run_trial(methods[at].name, methods[at].plan, seed) for at, seed in jobs)
        if workers > 1:
            pool = stack.enter_context(_worker_pool(methods, workers))
            # Not `pool.map`, which cancels what is left on an error: before Python 3.12 that can crash a broken pool.
            size = 1 + len(jobs) // _MOST_BATCHES
            batches = [pool.submit(_run_in_worker, jobs[at : at + size]) for at in range(0, len(jobs), size)]
            results = (trial for batch in batches for trial in batch.result())
        for trial in results:
            trials.append(trial)
            progress(len(trials))
    return [trials[at : at + len(seeds)] for at in range(0, len(trials), len(seeds))]
