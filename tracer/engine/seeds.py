"""Whether a scenario leaves anything for its seed to decide."""

from tracer.engine.run import Run
from tracer.errors import InputError
from tracer.model.events import Generated, Generation
from tracer.model.scenario import GivenGeneration
from tracer.operators.plan import Plan

IDLE_SEED = (
    "the seed has no effect, since the scenario gives every draw that decides anything. "
    'It needs draws left to chance, as with --set "given={}".'
)


def seed_decides(plan: Plan) -> bool:
    """Only the given part of the run is worked through, to see whether the run ends within it."""
    given = plan.scenario.given
    if not given.population or any(given.discards) or not plan.problem.computable:
        return True
    rounds = [*given.generations, GivenGeneration()]
    is_open = (any(step.leaves_to_chance(draws) for step in plan.steps) for draws in rounds)
    first_open = next((number for number, found in enumerate(is_open, 1) if found), None)
    try:
        for batch in Run(plan).batches():
            first, last = batch[0], batch[-1]
            if isinstance(first, Generated) and first.child is None and first.source is None:
                return True
            if isinstance(last, Generation) and (first_open is None or last.number == first_open):
                return first_open is not None
    except InputError:  # the run itself will report it
        return True
    return False
