"""Choose seeds whose exercises teach well. No draw is ever altered for that, so each is an ordinary run of its seed."""

from collections import Counter
from collections.abc import Iterator
from itertools import chain, count, islice
from statistics import median_low
from typing import NamedTuple

from msgspec.structs import replace

from tracer.engine.run import Run
from tracer.errors import InputError
from tracer.model.events import Generation
from tracer.model.scenario import Given
from tracer.operators.plan import Plan
from tracer.teaching.exercises import check_size, plan_to_work, worked_exercise
from tracer.teaching.lessons import Review, review
from tracer.trace.trace import Trace

_PERFECT = (0, 0)
_SEEDS_OF_A_CLASS, _CLASSES = 10**6, 10**12
# The search is bounded by its work and not by the clock, so that every machine makes the same choice.
_MEMBERS_TRIED, _LEAST_TRIES, _MOST_TRIES = 24_000, 40, 2_000
_ENOUGH_FOR_A_STANDARD = 8  # perfect exercises
_LABOUR_MAY_DIFFER = 0.1  # from the usual, as a share; and always by one step


class Exercise(NamedTuple):
    trace: Trace
    review: Review


class _Tried(NamedTuple):
    seed: int
    review: Review


class _Search:
    def __init__(self, plan: Plan, generations: int) -> None:
        check_size(plan, generations)
        self.scenario, self.problem = replace(plan.scenario, given=Given()), plan.problem
        self.generations = generations
        members = plan.ga.population + plan.ga.children * generations
        self.tries = min(max(_MEMBERS_TRIED // members, _LEAST_TRIES), _MOST_TRIES)

    def tried(self, seeds: Iterator[int]) -> Iterator[_Tried]:
        """A plain run tells nearly all, in a tenth of the time. A seed whose run fails is passed over."""
        failures = 0
        for seed in seeds:
            plan = plan_to_work(replace(self.scenario, seed=seed), self.problem, self.generations)
            try:
                events = list(chain.from_iterable(Run(plan, is_logged=False).batches()))
                if not any(isinstance(each, Generation) for each in events):
                    worked_exercise(plan, self.generations)  # which says why the start failed
            except InputError:
                failures += 1
                if failures == _LEAST_TRIES:
                    raise
                continue
            failures = 0
            yield _Tried(seed, review(plan, events))

    def exercise(self, seed: int) -> Exercise | None:
        """Its draws are shortened, which may change what it teaches."""
        try:
            trace = worked_exercise(Plan(replace(self.scenario, seed=seed), self.problem), self.generations)
        except InputError:
            return None
        return Exercise(trace, review(trace.plan, trace))


def better_seed(plan: Plan, generations: int, found: Review) -> int | None:
    """The next one after the plan's that teaches all that it can, or else the best of those tried."""
    search, best, bar = _Search(plan, generations), None, found.shortfall
    seeds = ((plan.scenario.seed + step) % 2**63 for step in count(1))
    for seed, plain in islice(search.tried(seeds), search.tries):
        if plain.shortfall < bar and (own := search.exercise(seed)) and own.review.shortfall < bar:
            best, bar = seed, own.review.shortfall
        if bar == _PERFECT:
            break
    return best


class _Standard(NamedTuple):
    """What a whole class can be held to."""

    shortfall: tuple[int, int]
    shape: tuple[bool, ...]
    labour: int

    @classmethod
    def of(cls, trials: list[Review]) -> "_Standard":
        """The best that is not too rare. A step that can be practised at all is insisted on."""
        fewest = min(len(each.unpractised) for each in trials)
        ordered = sorted(each.shortfall for each in trials if len(each.unpractised) == fewest)
        shortfall = ordered[: _ENOUGH_FOR_A_STANDARD // 2][-1]
        good = [each for each in trials if each.shortfall <= shortfall]
        ((shape, _),) = Counter(each.shape for each in good).most_common(1)
        return cls(shortfall, shape, median_low(each.labour for each in good if each.shape == shape))

    def miss(self, found: Review) -> tuple[int, int, bool, float]:
        """All nought if it meets the standard."""
        leeway = max(_LABOUR_MAY_DIFFER * self.labour, 1)
        steps = max(len(found.unpractised) - self.shortfall[0], 0)
        flaws = max(found.shortfall[1] - self.shortfall[1], 0)
        return steps, flaws, found.shape != self.shape, max(abs(found.labour - self.labour) - leeway, 0)


def exercises_for_a_class(plan: Plan, generations: int) -> Iterator[Exercise]:
    """As many as are taken, all different. A longer class gets the same ones first."""
    search = _Search(plan, generations)
    stream = search.tried(count(plan.scenario.seed % _CLASSES * _SEEDS_OF_A_CLASS + 1))
    pilot = _pilot(stream, search.tries)
    standard, stream = _Standard.of([each.review for each in pilot]), chain(pilot, stream)
    given: set[str] = set()
    while found := _next_exercise(search, stream, standard, given):
        yield found
    raise InputError(
        f"only {len(given) // 2:,} different exercises could be found. Use more members or longer chromosomes."
    )


def _pilot(stream: Iterator[_Tried], most: int) -> list[_Tried]:
    trials, perfect = [], 0
    for each in islice(stream, most):
        trials.append(each)
        perfect += each.review.shortfall == _PERFECT
        if perfect == _ENOUGH_FOR_A_STANDARD:
            break
    return trials


def _next_exercise(search: _Search, stream: Iterator[_Tried], standard: _Standard, given: set[str]) -> Exercise | None:
    """The first that meets the standard and has a first population of its own, or else the nearest to that.

    `given` gains its first population, and all its draws.
    """

    def keys(exercise: Exercise) -> tuple[str, str]:
        draws = exercise.trace.scenario.given
        return repr(draws.population), repr(draws)

    def candidates() -> Iterator[tuple[Exercise | None, bool]]:
        others = []
        for each in islice(stream, search.tries):
            if any(standard.miss(each.review)):
                others.append(each)
            elif (own := search.exercise(each.seed)) and not any(standard.miss(own.review)):
                yield own, False
                others.append(each)
        for each in sorted(others, key=lambda each: standard.miss(each.review)):
            yield search.exercise(each.seed), True

    for exercise, may_share_members in candidates():
        if exercise and keys(exercise)[may_share_members] not in given:
            given.update(keys(exercise))
            return exercise
    return None
