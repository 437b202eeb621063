"""The draws of other genes than bits: how the seeded ones fall, and that a given one leaves the others alone."""

import math
import statistics
from collections import Counter
from itertools import combinations, permutations, product

import naive
import pytest
from helpers import children_of, log_of, mutant_of, of_type, scenario_of
from hypothesis import given, settings
from hypothesis import strategies as st
from strategies import KINDS, integer, letters, numbers, permutation, real, runs

from tracer.operators.table import OPERATORS

EVERY_OPERATOR = [(key, name) for key in ("crossover", "mutation") for name in OPERATORS[key]]


@pytest.mark.parametrize(("key", "name"), EVERY_OPERATOR)
@settings(max_examples=settings().max_examples // 4)
@given(data=st.data())
def test_children_follow_the_textbook_stay_permutations_and_keep_their_bounds(key, name, data):
    busy = {"population": 8, "generations": 3, "crossover_rate": 0.9, "mutation_rate": 0.4, key: name}
    plain, function = data.draw(runs(start="random", selection="random", stop_on_convergence=False, **busy))
    naive.check_log(log_of(scenario_of(plain)), plain, function)


def test_a_gene_is_rounded_and_then_held_at_its_bound():
    variable = real(-1.25, 2.25, count=3, decimals=1)
    children = children_of(variable, [[0, 0, 0], [2, 0.1, -1]], {"alphas": [[2, 0.4, 2]]}, crossover="intermediate")
    assert children == ["2.25 0 -1.25", "-1.25 0.1 1"]
    assert mutant_of(variable, [2, 0.2, -1], [[1, 9], [2, -0.24], [3, -9]], "gaussian") == "2.25 0 -1.25"


def seeded(variable, **ga):
    ga = {"population": 3000, "generations": 1, "elitism": 0, "stop_on_convergence": False, **ga}
    return log_of(scenario_of({"problem": {"fitness": "1", "variables": {"x": variable}}, "ga": ga}))


def check_even(drawn, possible):
    """Each turns up, nothing else does, and χ² is within four standard deviations of its mean."""
    counts = Counter(drawn)
    due, freedom = counts.total() / len(possible), len(possible) - 1
    assert counts.keys() == set(possible)
    assert sum((count - due) ** 2 / due for count in counts.values()) < freedom + 4 * math.sqrt(2 * freedom)


def struck(variable, mutation, **ga):
    log = seeded(variable, mutation=mutation, mutation_per="child", mutation_rate=1, **ga)
    return [(event["positions"][0], event["details"][0]) for event in of_type(log, "mutated")]


@pytest.mark.parametrize(
    ("variable", "possible"),
    [
        (integer(-2, 2, count=2), [f"{a} {b}" for a, b in product(range(-2, 3), repeat=2)]),
        (letters("a é", 3), list(map("".join, product("a é", repeat=3)))),
        (permutation(list("ABCD")), list(map(" ".join, permutations("ABCD")))),
    ],
)
def test_every_chromosome_is_as_likely_at_the_start(variable, possible):
    check_even((event["bits"] for event in of_type(seeded(variable, generations=0), "generated")), possible)


def test_real_genes_start_and_are_reset_evenly():
    born = of_type(seeded(real(-3, 2, count=2), generations=0), "generated")
    check_even((tuple(map(math.floor, numbers(event["bits"]))) for event in born), [*product(range(-3, 2), repeat=2)])
    check_even((math.floor(value) for _, value in struck(real(-3, 2), "reset")), range(-3, 2))


def test_a_reset_may_give_any_value_at_any_position():
    check_even(struck(integer(-1, 2, count=3), "reset"), [*product(range(1, 4), range(-1, 3))])
    check_even(struck(letters("ab ", 2), "reset"), [*product((1, 2), "ab ")])


@pytest.mark.parametrize("crossover", ["pmx", "order"])
def test_any_two_sites_are_as_likely_even_at_the_ends(crossover):
    pairs = of_type(seeded(permutation(5), crossover=crossover, crossover_rate=1), "crossed")
    check_even((tuple(event["sites"]) for event in pairs), [*combinations(range(6), 2)])


def test_any_two_positions_and_any_scramble_of_them_are_as_likely():
    check_even(struck(permutation(5), "insert"), [*permutations(range(1, 6), 2)])
    orders = [tuple(order) for _, order in struck(permutation(4), "scramble")]
    check_even(((min(order), max(order)) for order in orders), [*combinations(range(1, 5), 2)])
    check_even((order for order in orders if len(order) == 4), [*permutations(range(1, 5))])


@pytest.mark.parametrize(
    ("crossover", "low", "high"), [("arithmetic", 0, 1), ("intermediate", -0.25, 1.25), ("blend", 0, 1), ("sbx", 0, 1)]
)
def test_a_mix_falls_evenly_in_its_range(crossover, low, high):
    pairs = of_type(seeded(real(0, 1, count=2), crossover=crossover, crossover_rate=1), "crossed")
    check_even((math.floor(10 * (draw - low) / (high - low)) for event in pairs for draw in event["mix"]), range(10))


def test_steps_fall_evenly_in_their_range():
    check_even((math.floor(20 * r) for _, r in struck(real(0, 7), "uniform-step", step_size=0.25)), range(-5, 5))
    check_even((math.floor(10 * u) for _, u in struck(real(0, 7), "polynomial")), range(10))


@pytest.mark.parametrize(("setting", "sigma"), [({"sigma": 0.5}, 0.5), ({}, 3)])
def test_gaussian_steps_follow_the_bell_curve_of_sigma_or_a_tenth_of_the_range(setting, sigma):
    steps = [step for _, step in struck(real(-10, 20), "gaussian", **setting)]
    assert statistics.stdev(steps) == pytest.approx(sigma, rel=0.05)
    check_even((math.floor(20 * statistics.NormalDist(0, sigma).cdf(step)) for step in steps), range(20))


DRAWN = ("draw", "draws", "contestants", "sites", "mask", "mix", "start", "positions", "details")


def draws_by_step(data):
    """For each generation and each step of it, what was drawn."""
    found, generation = {}, 0
    steps = {"selected": "selection", "crossed": "crossover", "mutated": "mutation", "spared": "mutation"}
    for event in log_of(scenario_of(data)):
        generation += event["type"] == "generation"
        if step := steps.get(event["type"]):
            found.setdefault((generation, step), []).append({key: event[key] for key in DRAWN if key in event})
    return found


@given(
    runs(KINDS[1:], start="random", generations=3, stop_on_convergence=False, pairing="consecutive"),
    st.sampled_from(["selection", "crossover", "mutation"]),
)
def test_a_given_draw_changes_no_other(run, step):
    data = run[0]
    before = draws_by_step(data)
    pairs, key = len(before[1, "crossover"]), OPERATORS["crossover"][data["ga"]["crossover"]].given_keys[0]
    length = len(before[1, "crossover"][0].get("mask", ""))
    uncrossed = {"sites": 0, "cycle_starts": 0, "masks": "0" * length}.get(key, [])
    draws = {
        "selection": {"picks": [1] * 2 * pairs},
        "crossover": {key: [uncrossed] * pairs} if uncrossed != "" else {"crossover_draws": [0.5] * pairs},
        "mutation": {"mutations": [[1, 2]]},
    }
    after = draws_by_step(data | {"given": {"generations": [draws[step]]}})
    assert after == before | {(1, step): after[1, step]}


@pytest.mark.parametrize(
    ("variable", "mutation"),
    [(integer(0, 999, count=4), "reset"), (permutation(9), "scramble"), (real(0, 1), "gaussian")],
)
def test_a_mutation_given_without_its_detail_takes_the_one_that_the_seed_had_for_it(variable, mutation):
    ga = {"population": 6, "generations": 1, "stop_on_convergence": False, "mutation": mutation, "mutation_rate": 0.8}
    data = {"problem": {"fitness": "1", "variables": {"x": variable}}, "ga": ga}
    drawn = of_type(log_of(scenario_of(data)), "mutated")
    entries = [[event["child"], position] for event in drawn for position in event["positions"]]
    again = of_type(log_of(scenario_of(data | {"given": {"generations": [{"mutations": entries}]}})), "mutated")
    assert [event["details"] for event in again] == [event["details"] for event in drawn] != []
