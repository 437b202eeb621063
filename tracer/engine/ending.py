"""When a run stops, and why."""

from tracer.model.arrays import FLOAT_NOISE, Floats
from tracer.model.events import Ended
from tracer.model.scenario import Settings
from tracer.problems.problem import Problem


def has_converged(fitness: Floats, ga: Settings, problem: Problem) -> bool:
    if ga.converge_on == "known-best":
        return bool(problem.reaches_known_best(fitness).all())
    low, high = float(fitness.min()), float(fitness.max())
    whole = low.is_integer() and high.is_integer()
    return high - low <= (0 if whole else FLOAT_NOISE * abs(high))


def ending(number: int, fitness: Floats, ga: Settings, problem: Problem) -> Ended | None:
    """The reason to stop once generation `number` is complete, if there is one."""
    if ga.start == "best-random-stop" and problem.reaches_known_best(fitness).any():
        return Ended("known best found", f"A member of generation {number} has the known best fitness.")
    if ga.stop_on_convergence and has_converged(fitness, ga, problem):
        message = f"Every member of generation {number} has fitness {fitness[0]:.7g}"
        if problem.known_best is not None:
            reached = problem.reaches_known_best(fitness[0])
            message += ", the known best" if reached else f", short of the known best {problem.known_best:.7g}"
        return Ended("converged", message + ".")
    if number >= ga.generations:
        return Ended("generation limit", f"The limit of {ga.generations:,} (ga.generations) is reached.")
    return None
