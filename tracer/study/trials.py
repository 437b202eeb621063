"""Run methods over many seeds, on all cores."""

import multiprocessing
import os
import signal
import time
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from tracer.engine.ending import has_converged
from tracer.engine.run import Run
from tracer.errors import located
from tracer.model.arrays import Floats
from tracer.model.events import Generation
from tracer.model.scenario import Scenario
from tracer.study.comparisons import Method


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


def run_trial(job: tuple[str, Scenario, int]) -> Trial:
    name, scenario, seed = job
    with located(f"{name}, seed {seed}"):
        run = Run(replace(scenario, seed=seed))
        began = time.perf_counter()
        fitsums = np.array([batch[-1].fitsum for batch in run.batches() if isinstance(batch[-1], Generation)])
        seconds = time.perf_counter() - began
    outcome, problem = run.outcome, run.problem
    assert outcome.best_ever
    fitness = np.array([member.fitness for member in outcome.members])
    converged = outcome.stop == "known best found" or (
        len(fitsums) > 0 and has_converged(fitness, scenario.ga, problem)
    )
    best = outcome.best_ever.fitness
    # Sums that are equal on paper may differ in their last digit.
    fell = bool((problem.sign * np.diff(fitsums) < -1e-12 * np.abs(fitsums[1:])).any())
    found = bool(problem.reaches_known_best(best))
    return Trial(
        seed, outcome.stop, converged, found, outcome.generations, outcome.evaluations, seconds, best, fitsums, fell
    )


def _leave_interrupts_to_the_parent() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def run_trials(
    methods: Sequence[Method], seeds: range, workers: int | None, progress: Callable[[int], None]
) -> list[list[Trial]]:
    """For each method, a trial for each seed, in order. A trial depends on its seed alone, never on its worker."""
    jobs = [(method.name, method.scenario, seed) for method in methods for seed in seeds]
    workers = min(workers or _cores(), len(jobs))
    trials = []
    with ExitStack() as stack:
        pool = workers > 1 and stack.enter_context(multiprocessing.Pool(workers, _leave_interrupts_to_the_parent))
        for trial in pool.imap(run_trial, jobs, 1 + len(jobs) // 1000) if pool else map(run_trial, jobs):
            trials.append(trial)
            progress(len(trials))
    return [trials[at : at + len(seeds)] for at in range(0, len(trials), len(seeds))]
