"""Choose seeds whose exercises teach well. No draw is ever altered for that, so each is an ordinary run of its seed."""

from collections import Counter
from collections.abc import Iterator
from itertools import chain, count
from statistics import median_low
from typing import NamedTuple

from msgspec.structs import replace

from tracer.engine.run import Run
from tracer.errors import InputError
from tracer.model.events import Generation
from tracer.model.scenario import Given
from tracer.operators.plan import Plan
from tracer.teaching.exercise_review import Review, Shortfall, review
from tracer.teaching.exercises import check_size, plan_to_work, worked_exercise
from tracer.trace.trace import Trace

_PERFECT = Shortfall(0, 0)
_SEEDS_OF_A_CLASS, _CLASSES = 10**6, 10**12
# The search is bounded by its work and not by the clock, so that every machine makes the same choice.
# Work is counted in events, of which setting up a run costs as much as a few hundred.
_WORK_OF_A_SEARCH, _WORK_OF_A_RUN = 600_000, 300
_SEARCHES_FOR_A_STEP = 8  # before a student goes without a step that the class's standard has
_MOST_FAILURES = 40  # of runs, in a row
_MOST_SET_ASIDE = 40  # exercises that lack a step, before one of them has to do
_ENOUGH_FOR_A_STANDARD = 8  # perfect exercises
_RARITY_OF_THE_BEST = 20  # where none is perfect, the standard is that of one exercise in so many
_LABOUR_MAY_DIFFER = 0.1  # from the usual, as a share; and always by one step


class Exercise(NamedTuple):
    trace: Trace
    review: Review


class _Tried(NamedTuple):
    seed: int
    review: Review
    work: int


def _one_search(stream: Iterator[_Tried]) -> Iterator[_Tried]:
    done = 0
    while done < _WORK_OF_A_SEARCH:
        yield (each := next(stream))
        done += each.work


class _Search:
    def __init__(self, plan: Plan, generations: int) -> None:
        check_size(plan, max(generations, 1))
        self.scenario, self.problem = replace(plan.scenario, given=Given()), plan.problem
        self.generations = generations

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
                if failures == _MOST_FAILURES:
                    raise
                continue
            failures = 0
            yield _Tried(seed, review(plan, events), _WORK_OF_A_RUN + len(events))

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
    for seed, plain, _ in _one_search(search.tried(seeds)):
        if plain.shortfall < bar and (own := search.exercise(seed)) and own.review.shortfall < bar:
            best, bar = seed, own.review.shortfall
        if bar == _PERFECT:
            break
    return best


class _Standard(NamedTuple):
    """What a whole class can be held to."""

    shortfall: Shortfall
    shape: tuple[bool, ...]
    labour: int

    @classmethod
    def of(cls, trials: list[Review]) -> "_Standard":
        """The best that is not too rare. A step that can be practised at all is insisted on."""
        fewest = min(len(each.unpractised) for each in trials)
        ordered = sorted(each.shortfall for each in trials if len(each.unpractised) == fewest)
        shortfall = ordered[: _ENOUGH_FOR_A_STANDARD // 2][-1]
        if shortfall.flaws:
            shortfall = max(shortfall, ordered[len(ordered) // _RARITY_OF_THE_BEST])
        good = [each for each in trials if each.shortfall <= shortfall]
        ((shape, _),) = Counter(each.shape for each in good).most_common(1)
        return cls(shortfall, shape, median_low(each.labour for each in good if each.shape == shape))

    def has_every_step(self, found: Review) -> bool:
        return len(found.unpractised) <= self.shortfall.steps

    def miss(self, found: Review) -> tuple[int, int, bool, float]:
        """All nought if it meets the standard."""
        leeway = max(_LABOUR_MAY_DIFFER * self.labour, 1)
        steps = max(len(found.unpractised) - self.shortfall.steps, 0)
        flaws = max(found.shortfall.flaws - self.shortfall.flaws, 0)
        return steps, flaws, found.shape != self.shape, max(abs(found.labour - self.labour) - leeway, 0)


def exercises_for_a_class(plan: Plan, generations: int) -> Iterator[Exercise]:
    """As many as are taken, all different. A longer class gets the same ones first."""
    search = _Search(plan, generations)
    stream = search.tried(count(plan.scenario.seed % _CLASSES * _SEEDS_OF_A_CLASS + 1))
    pilot = _pilot(stream)
    standard, stream = _Standard.of([each.review for each in pilot]), chain(pilot, stream)
    given: list[Given] = []
    while found := _next_exercise(search, stream, standard, given):
        given.append(found.trace.scenario.given)
        yield found
    raise InputError(f"only {len(given):,} different exercises could be found. Use more members or longer chromosomes.")


def _pilot(stream: Iterator[_Tried]) -> list[_Tried]:
    """The first seeds, from which the class's standard is set."""
    trials, perfect = [], 0
    for each in _one_search(stream):
        trials.append(each)
        perfect += each.review.shortfall == _PERFECT
        if perfect == _ENOUGH_FOR_A_STANDARD:
            break
    return trials


def _candidates(search: _Search, stream: Iterator[_Tried], standard: _Standard) -> Iterator[tuple[Exercise, bool]]:
    """Those that meet the standard, and then the nearest to it, each with whether it is such a last resort."""
    others: list[_Tried] = []
    for _ in range(_SEARCHES_FOR_A_STEP):
        for each in _one_search(stream):
            others.append(each)
            if not any(standard.miss(each.review)) and (own := search.exercise(each.seed)):
                yield from [(own, False)] * (not any(standard.miss(own.review)))
        if any(standard.has_every_step(each.review) for each in others):
            break
    nearest = (search.exercise(each.seed) for each in sorted(others, key=lambda each: standard.miss(each.review)))
    set_aside = []  # shortening their draws has cost them a step
    for own in filter(None, nearest):
        if standard.has_every_step(own.review):
            yield own, True
        else:
            set_aside.append(own)
            if len(set_aside) == _MOST_SET_ASIDE:
                break
    yield from ((own, True) for own in set_aside)


def _next_exercise(
    search: _Search, stream: Iterator[_Tried], standard: _Standard, given: list[Given]
) -> Exercise | None:
    """With a first population of its own, or as a last resort with draws of its own."""
    for exercise, is_a_last_resort in _candidates(search, stream, standard):
        own = exercise.trace.scenario.given
        if all(own != each if is_a_last_resort else own.population != each.population for each in given):
            return exercise
    return None
