"""A sheet's chromosomes and draws as a scenario, whose run is the calculation done right."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from msgspec.structs import replace

from tracer.errors import InputError, KeyProblem
from tracer.marking.book import Couple, Round
from tracer.marking.marks import Marks
from tracer.marking.members import Member
from tracer.model.scenario import Given, GivenGeneration, Scenario, Settings
from tracer.notation.figures import either
from tracer.operators.crossover.swapping import Swapping
from tracer.operators.mutation.detailed import Detailed
from tracer.operators.plan import Plan
from tracer.operators.table import CROSSOVERS, PAIRINGS, SELECTIONS
from tracer.scenario.build import build_plan


class OwnRun(NamedTuple):
    plan: Plan
    from_the_seed: list[str]  # the steps whose draws the sheet does not give


def own_run(marks: Marks) -> OwnRun:
    plan = marks.scheme.plan
    if not plan.problem.computable:
        raise InputError("a run needs the fitness as a formula. Add --fitness, or name a scenario that has one.")
    rounds = _connected(marks.rounds)
    population = [member.genes.true and str(member.genes.true) for member in rounds[0].members]
    if len(population) < 2 or None in population or rounds[0].is_partial:
        raise InputError("it lists no whole first population of chromosomes, and a run must start from one.")
    bred = [own for own in rounds if own.pool or own.couples or own.children]
    ga = _settings(marks, len(population), bred)
    scenario = replace(plan.scenario, ga=ga, sheet=None, given=Given(population))
    current, missing = _built(scenario), list[str]()
    if current is None:
        raise InputError(f"its {len(population)} members do not suit the scenario's settings. Change those with --set.")
    for number, own in enumerate(bred, 1):
        keys: dict[str, Any] = {}
        earlier = current.scenario.given.generations
        for step, choices in (("picks", _picks), ("crossover", _crossings), ("mutation", _mutations)):
            for choice in choices(own, current):
                given = Given(population, generations=[*earlier, GivenGeneration(**keys, **choice)])
                if found := _built(replace(scenario, given=given)):
                    current, keys = found, keys | choice
                    break
            else:
                missing.append(f"{step} for generation {number}")
        if len(current.scenario.given.generations) < number:
            current = (
                _built(replace(scenario, given=Given(population, generations=[*earlier, GivenGeneration()]))) or current
            )
    return OwnRun(current, missing)


def in_words(run: OwnRun) -> list[str]:
    if not run.from_the_seed:
        return []
    return [f"The sheet does not give all the draws of {either(run.from_the_seed[:6])}, so the seed does."]


def _built(scenario: Scenario) -> Plan | None:
    try:
        return build_plan(scenario)
    except KeyProblem:
        return None


def _connected(rounds: Sequence[Round]) -> list[Round]:
    """As far as each generation is bred from the one before."""
    start = next((at for at, own in enumerate(rounds) if len(own.members) > 1 and own.members[0].genes.true), 0)
    rounds = rounds[start:]
    end = next((at for at, own in enumerate(rounds[:-1], 1) if not own.children), len(rounds))
    return list(rounds[:end])


def _settings(marks: Marks, size: int, bred: Sequence[Round]) -> Settings:
    """The scenario's, but for what the sheet plainly does otherwise."""
    plan = marks.scheme.plan
    if not bred and plan.ga.start != "random":  # the sheet is of the start itself
        return replace(plan.ga, generations=0)
    ga = replace(plan.ga, population=size, start="random", generations=len(bred), stop_on_convergence=False)
    if not bred:
        return (
            ga if size == plan.ga.population else replace(ga, elitism=min(ga.elitism, size - 1), stated_children=None)
        )
    ga = _with_its_picks(_with_its_children(ga, bred), bred[0], plan)
    ga = replace(ga, crossover=_crossover(marks, ga, bred), survival=bred[0].survival or ga.survival)
    used = (operator.name for own in bred for each in own.detailed.values() for operator, at, _ in each if at)
    ga = replace(ga, mutation=next(used, ga.mutation))
    if plan.pairing.tests and not bred[0].tests:
        ga = replace(ga, pairing=next(name for name in PAIRINGS if name != ga.pairing))
    return ga


def _with_its_children(ga: Settings, bred: Sequence[Round]) -> Settings:
    first, size = bred[0], ga.population
    made = min(len(first.children) or len(first.pool), size)
    has_all = made >= size - ga.elites or first.following or len(bred) > 1
    if made and has_all and made - ga.children not in (0, ga.children % 2):
        ga = replace(ga, elitism=min(ga.elites, size - made), stated_children=made if made < size else None)
    has_one_a_pair = len(first.couples) > 1 and all(len(couple.children) == 1 for couple in first.couples)
    return replace(ga, children_per_pair=1) if has_one_a_pair else ga


def _with_its_picks(ga: Settings, first: Round, plan: Plan) -> Settings:
    if first.picks and all(pick.contestants for pick in first.picks):
        key, ga = "contestants", replace(ga, tournament_size=len(first.picks[0].contestants))
    elif first.picks and all(pick.spin is not None for pick in first.picks):
        key = "spins"
    else:
        return ga
    able = (kind.name for kind in (type(plan.selection), *SELECTIONS.values()) if key in kind.given_keys)
    return replace(ga, selection=next(able))


def _crossover(marks: Marks, ga: Settings, bred: Sequence[Round]) -> str:
    """The first that can give every crossing: the scenario's, then those with sites, which say more than a mask."""
    shapes = [couple.shape or couple.seen or [] for own in bred for couple in own.couples]
    stated = None if "crossover" in marks.scheme.open_keys else ga.crossover
    used = next((couple.crossover for own in bred for couple in own.couples if couple.shape or couple.seen), None)
    if not isinstance(used := used or marks.scheme.plan.crossover, Swapping):
        return used.name
    swapping = (kind for kind in CROSSOVERS.values() if issubclass(kind, Swapping))
    for kind in sorted(swapping, key=lambda kind: (kind.name != stated, "masks" in kind.given_keys)):
        crossover = kind(ga, marks.scheme.plan.problem)
        if all(crossover.entry_for(shape) is not None for shape in shapes):
            return kind.name
    return ga.crossover


def _place(own: Round, member: Member) -> int | None:
    """In the run's population, whose order may not be the sheet's. It is the member that the draws call for."""
    genes = member.genes.true
    order = [each.genes.true for each in own.members]
    same = [at for at, each in enumerate(own.members, 1) if each.origin is member.origin and each.genes.true == genes]
    return same[0] if same else order.index(genes) + 1 if genes in order else None


def _picks(own: Round, plan: Plan) -> Iterator[dict[str, Any]]:
    """The ways of giving a round's picks, the most faithful first."""
    count = plan.pairing.pool
    paired = [parent for couple in own.couples for parent in couple.parents]
    parents = [child.parent or child for child in own.children] if own.tests else [*paired, *own.pool[len(paired) :]]
    places = [_place(own, member) for member in parents[:count]]
    order = [member.origin for member in own.members]
    drawn = own.picks[:count]
    is_as_drawn = len(drawn) == count and all([m.origin for m in pick.group.members] == order for pick in drawn)
    called_for = [pick.group.members[pick.place.true - 1].genes.true for pick in drawn if pick.place.true]
    is_as_drawn &= called_for == [member.genes.true for member in parents[:count]]
    if is_as_drawn and all(pick.contestants for pick in drawn):
        yield {"contestants": [list(pick.contestants) for pick in drawn]}
    if is_as_drawn and all(pick.spin is not None for pick in drawn):
        spins = [min(pick.spin or 0, 1) for pick in drawn]
        yield from ({"spins": each} for each in (spins, spins[:1]))
    if places and None not in places:
        # A sheet that stops after some pairs still gives those.
        filled = [places[at % len(places)] for at in range(count)]
        yield {"picks": filled}


def _is_by_another(couple: Couple, plan: Plan) -> bool:
    """A run has one crossover, and a sheet may use several."""
    own = couple.crossover or plan.crossover
    are_alike = own.name == plan.crossover.name or (isinstance(own, Swapping) and isinstance(plan.crossover, Swapping))
    return bool(couple.shape or couple.seen) and not are_alike


def _crossings(own: Round, plan: Plan) -> Iterator[dict[str, Any]]:
    if any(_is_by_another(couple, plan) for couple in own.couples):
        return
    entries = [
        plan.crossover.entry_for(couple.shape if couple.shape is not None else couple.seen or [])
        for couple in own.couples
    ]
    entries = [each[0] if isinstance(each, list) and len(each) == 1 else each for each in entries]
    key, uncrossed = plan.crossover.given_keys[0], plan.crossover.entry_for([])
    draws: Sequence[float | None] = [*own.tests] or [couple.draw for couple in own.couples]
    if not entries and not own.tests:
        return
    if None not in draws:
        yield {key: entries, "crossover_draws": draws}
    yield {key: [*entries, *[uncrossed] * plan.pairing.most_pairs][: plan.pairing.most_pairs]}


def _mutations(own: Round, plan: Plan) -> Iterator[dict[str, Any]]:
    """A sheet that shows children and no mutation has none."""
    order = dict(enumerate(range(len(own.children))))
    # The run lists the children pair by pair, and the sheet may not.
    for number, couple in enumerate(own.couples if not own.tests else ()):
        for child in couple.children:
            side = child.parent is not couple.parents[0] and plan.pairing.per_pair == 2
            order[own.child_at(child) or 0] = number * plan.pairing.per_pair + side
    if isinstance(plan.mutation, Detailed):
        made = [(order[at] + 1, *each) for at, own_ones in sorted(own.detailed.items()) for each in own_ones if each[1]]
        entries = [
            [child, at, *plan.mutation.parts(at, detail)]
            for child, _, *draws in made
            for at, detail in zip(*draws, strict=True)
        ]
        if all(each[1].name == plan.mutation.name for each in made) and (own.children or not plan.scope.can_mutate):
            yield {"mutations": [each for each in entries if each[0] <= plan.ga.children]}
        return
    flips = [(order[at] + 1, position) for at, positions in sorted(own.mutations.items()) for position in positions]
    if own.children or not plan.scope.can_mutate:
        yield {"flips": sorted(each for each in flips if each[0] <= plan.ga.children)}
