"""Generations with every draw given, against public worked examples or arithmetic done apart from the product."""

from collections import Counter

import pytest
from helpers import log_of, of_type, scenario_of, trace_of
from pytest import approx
from strategies import KNAPSACK

from tracer.study import what_if
from tracer.study.fitsum import in_words, split

SQUARE = {"fitness": "x^2", "variables": {"x": {"bits": 5}}}
FOUR = ["01100", "10011", "00101", "11000"]  # 144, 361, 25 and 576
SIX = ["00000", "11111", "10101", "01010", "11000", "00111"]


def one_generation(population, draws, problem=SQUARE, **ga):
    settings = {"elitism": 0, "crossover": "one-point", "mutation_rate": 0, "generations": 1} | ga
    return scenario_of(
        {"problem": problem, "ga": settings, "given": {"population": population, "generations": [draws]}}
    )


def following(*arguments, **ga):
    return [member.bits for member in trace_of(one_generation(*arguments, **ga)).state().members]


def test_one_child_a_pair():
    cubic = {"fitness": "x^3 - 60x^2 + 900x + 100", "variables": {"x": {"bits": 5}}}
    draws = {"picks": [1, 2, 5, 3, 5, 2, 4, 2, 2, 5], "sites": [4, 2, 3, 1, 4], "flips": [[4, 4]]}
    population = ["10011", "00101", "11010", "10101", "01110"]
    members = trace_of(one_generation(population, draws, cubic, children_per_pair=1)).state().members
    assert [member.bits for member in members] == ["10011", "01010", "01101", "10111", "00100"]
    assert [member.fitness for member in members] == [2399, 4100, 3857, 1227, 2804]


def test_a_knapsack_with_two_elites_and_one_mutation_draw_a_child():
    draws = {"spins": [0.74, 0.20], "sites": [1], "mutation_draws": [0.60, 0.05], "flips": [[2, 4]]}
    settings = {"elitism": 2, "mutation_per": "child", "mutation_rate": 0.1}
    members = (
        trace_of(one_generation(["00110", "01100", "11100", "01000"], draws, KNAPSACK, **settings)).state().members
    )
    assert [(each.bits, each.fitness) for each in members] == [
        ("11100", 34),
        ("01100", 30),
        ("10110", 39),
        ("01110", 39),
    ]


TWO_TOURNAMENTS = {"contestants": [[1, 3], [2, 4]], "sites": [2], "flips": [[2, 5]]}  # 01000 and 11101: 64 and 841


@pytest.mark.parametrize(
    ("survival", "expected"),
    [
        ("replace-worst", ["01000", "10011", "11101", "11000"]),
        ("best-of-all", ["11101", "11000", "10011", "01100"]),
        ("child", ["11000", "10011", "01000", "11101"]),
        ("better", ["11000", "10011", "01100", "11101"]),
    ],
)
def test_two_children_under_each_survival(survival, expected):
    assert following(FOUR, TWO_TOURNAMENTS, selection="tournament", children=2, survival=survival) == expected


def test_ties_in_survival():
    ones = {"fitness": "ones()", "variables": {"x": {"bits": 3}}}
    population, draws = ["100", "010", "111"], {"picks": [1, 2], "sites": [0], "flips": [[1, 1], [1, 3]]}
    assert following(population, draws, ones, children=1, survival="replace-worst") == ["100", "001", "111"]
    assert following(population, draws, ones, children=1, survival="best-of-all") == ["111", "001", "100"]


@pytest.mark.parametrize(
    ("per_pair", "sites", "expected"),
    [
        # Picks 1, 4 and 5 pass. In a ring they pair as 1 × 4, 4 × 5 and 5 × 1.
        (1, [1, 1, 2], ["01010", "11111", "10101", "01000", "11000", "00111"]),
        (2, [2], ["00010", "11111", "10101", "01000", "11000", "00111"]),
    ],
)
def test_pairing_by_draw(per_pair, sites, expected):
    draws = {"picks": [1, 2, 3, 4, 5, 6], "crossover_draws": [0.191, 0.259, 0.76, 0.006, 0.159, 0.34], "sites": sites}
    assert following(SIX, draws, pairing="by-draw", children_per_pair=per_pair, crossover_rate=0.25) == expected


def test_mutation_positions_count_through_the_children():
    draws = {"picks": [1, 2, 3, 4], "sites": [0, 0], "mutation_positions": [18, 12, 5]}
    assert following(FOUR, draws, mutation_per="population") == ["01101", "10011", "01101", "11100"]


def test_the_number_of_mutations_is_as_on_paper():
    ga = {"population": 20, "elitism": 0, "mutation_per": "population", "mutation_rate": 0.29, "generations": 1}
    assert (
        sum(len(each["positions"]) for each in of_type(log_of(scenario_of({"problem": SQUARE, "ga": ga})), "mutated"))
        == 29
    )


def test_truncation_takes_the_best_in_order_and_then_starts_again():
    log = log_of(one_generation(FOUR, {}, selection="truncation", children=3, children_per_pair=1))
    assert [event["place"] for event in of_type(log, "selected")] == [4, 2, 1, 3, 4, 2]


@pytest.mark.parametrize(
    ("weight", "goal", "expected"),
    [
        ("1/(1 + fitness)", "min", [1 / 145, 1 / 362, 1 / 26, 1 / 577]),
        ("worst - fitness + best", "min", [457, 240, 576, 25]),
        ("root + best - worst", "max", [563, 570, 556, 575]),
        ("0*fitness", "max", [1, 1, 1, 1]),
    ],
)
def test_weights(weight, goal, expected):
    problem = SQUARE | {"goal": goal, "terms": {"root": "x"}}
    assert of_type(log_of(one_generation(FOUR, {}, problem, weight=weight)), "generation")[0]["weights"] == approx(
        expected
    )


def test_a_weight_with_no_spread_to_scale_by_is_equal():
    log = log_of(one_generation(["00011"] * 2, {}, weight="(fitness - worst)/(best - worst)"))
    assert of_type(log, "generation")[0]["weights"] == [1, 1]


@pytest.mark.parametrize(
    ("weight", "words"), [("fitness - 100", "-36 for chromosome 01000"), ("1/(fitness - 64)", "inf")]
)
def test_a_weight_that_cannot_size_a_slot_stops_the_run_and_ends_the_trace(cli, weight, words):
    result = cli("run", "x-squared", "--set", f"ga.weight={weight}", "-o", "t.jsonl")
    assert result.code == 2 and words in result.err and "ga.weight" in result.err
    assert cli("audit", "t.jsonl").code == 0 and "bad weight" in cli("show", "t.jsonl").out


@pytest.mark.parametrize(("scope", "rate", "due"), [("child", 0.3, 0.3 * 8), ("population", 0.11, 4)])
def test_random_picks_and_mutations_fall_evenly(scope, rate, due):
    ga = {"population": 8, "elitism": 0, "selection": "random", "generations": 1000, "stop_on_convergence": False}
    log = log_of(scenario_of({"problem": SQUARE, "ga": ga | {"mutation_per": scope, "mutation_rate": rate}}))
    places = Counter(event["place"] for event in of_type(log, "selected"))
    assert list(places.values()) == approx([1000] * 8, rel=0.1)
    flips = [(event["child"], position) for event in of_type(log, "mutated") for position in event["positions"]]
    assert list(Counter(child for child, _ in flips).values()) == approx([1000 * due / 8] * 8, rel=0.17)
    assert list(Counter(position for _, position in flips).values()) == approx([1000 * due / 5] * 5, rel=0.15)


def changed(trace, text):
    branched, _ = what_if.branch(trace, what_if.parse_change(text, trace.state(trace.summaries[1].step - 1)))
    return branched.load()


def test_what_if_another_survival_rule():
    trace = trace_of(scenario_of("x-squared"))
    branched = changed(trace, "survival = best-of-all")
    # Of 169, 576, 64 and 361 and the children 144, 625, 729 and 256.
    assert [member.fitness for member in branched.state().members] == [729, 625, 576, 361]
    assert (trace.event(1).format, branched.event(1).format, changed(trace, "site 1 = 1").event(1).format) == (1, 2, 1)


def test_what_if_a_draw_makes_another_pair():
    draws = {"picks": [1, 2, 3, 4, 5, 6], "crossover_draws": [0.1, 0.9, 0.9, 0.1, 0.9, 0.9], "sites": [2]}
    trace = trace_of(one_generation(SIX, draws, pairing="by-draw"))
    members = changed(trace, "draw 2 = 0.5").state().members
    assert [member.bits for member in members] == ["00111", "11000", "10101", "01010", "11000", "00111"]
    with pytest.raises(ValueError, match="has 1 pair"):
        changed(trace, "site 2 = 1")


def test_why_fitsum_changed_when_the_best_of_all_go_on():
    scenario = one_generation(FOUR, TWO_TOURNAMENTS, selection="tournament", children=2, survival="best-of-all")
    found = split(trace_of(scenario), 1)
    # 1106; then 576 + 361 with the parents 144 + 576, with the children 64 + 841, and at last 841 + 576 + 361 + 144.
    assert found.parts == (551, 185, 80) and "the best 2 and the picked parents sum to 1657" in in_words(found, True)[1]
