"""Scenarios of other genes than bits: what is refused, what gets a warning, and what they are written back as."""

import shlex
import tomllib

import pytest
from helpers import ROOT, bytes_of, one_round, scenario_of
from hypothesis import given
from strategies import integer, letters, permutation, real, runs

from tracer import InputError
from tracer.scenario.load import resolve
from tracer.scenario.writing import scenario_text

WHOLES, WORD, ORDER, REALS = integer(0, 9, count=3), letters("ab ", 3), permutation(4), real(0, 1, count=3)
PARENTS = {"integer": ["123", "456"], "letter": ["ab ", "bba"], "permutation": ["1234", "4321"], "real": ["0 0 1"] * 2}


def check_refused(data, words):
    with pytest.raises(InputError) as refusal:
        scenario_of(data)
    assert all(word in str(refusal.value) for word in words), refusal.value


@pytest.mark.parametrize(
    ("variables", "words"),
    [
        ({"x": WHOLES, "y": REALS}, ["variables.y", "one kind of gene", '"real"', '"integer"']),
        ({"x": {"bits": 3}, "y": WHOLES}, ["variables.y", "one kind of gene"]),
        ({"x": ORDER, "y": ORDER}, ["variables.y", "whole chromosome"]),
        ({"x": {"kind": "float", "min": 0, "max": 1}}, ["variables.x.kind", "real"]),
        ({"x": {"min": 0, "max": 1}}, ["'bits' is missing", "or a kind"]),
        ({"x": {"kind": "integer", "min": 0}}, ["'max' is missing"]),
        ({"x": WHOLES | {"bits": 4}}, ["variables.x.bits", "no use"]),
        ({"x": WHOLES | {"decimals": 1}}, ["variables.x.decimals", 'kind = "real"']),
        ({"x": ORDER | {"count": 4}}, ["variables.x.count", "no use"]),
        ({"x": integer(0, 2.5)}, ["whole numbers", 'kind = "real"']),
        ({"x": integer(3, 3)}, ["not below max"]),
        ({"x": real(0, 1e16)}, ["limit"]),
        ({"x": real(0, 1e9, decimals=9)}, ["variables.x.decimals", "only 6 decimals"]),
        ({"x": real(0.2, 0.4, decimals=0)}, ["variables.x.decimals", "from 0.2 to 0.4", "more decimals"]),
        ({"x": real(1e-50, 2e-50)}, ["variables.x", "no number with 30 decimals", "rescale"]),
        ({"x": letters("aba", 3)}, ["alphabet", "'a' is listed twice"]),
        ({"x": letters("a", 3)}, ["alphabet", "at least two"]),
        ({"x": letters("a\n", 3)}, ["alphabet", "cannot stand alone"]),
        ({"x": permutation(["A", "B", "A"])}, ["A is listed twice"]),
        ({"x": permutation([1, "1"])}, ["1 is listed twice"]),
        ({"x": permutation(["New York", "Boston"])}, ["of[1]", "New_York"]),
        ({"x": permutation(["A"])}, ["two items or more"]),
        ({"x": real(0, 1, count=6000), "y": real(0, 1, count=6000)}, ["12,000 genes", "10,000"]),
    ],
)
def test_variables_that_make_no_chromosome(variables, words):
    check_refused({"problem": {"fitness": "1", "variables": variables}}, words)


@pytest.mark.parametrize(
    ("variable", "chromosome", "words"),
    [
        (ORDER, "1 2 2 4", ["not a permutation", "2 is repeated", "there is no 3"]),
        (ORDER, [0, 1, 2, 3], ["not a permutation", "0 is not one of the items", "there is no 4"]),
        (ORDER, "1 2 3", ["3 genes", "has 4"]),
        (WHOLES, [1, 2, 10], ["gene 3 is 10, outside 0 to 9"]),
        (WHOLES, [1, 2, 2.5], ["'2.5'", "whole numbers"]),
        (REALS, [0, -0.1, 1], ["gene 2 is -0.1, outside 0 to 1"]),
        (REALS, "0 nan 1", ["'nan'", "real numbers"]),
        (WORD, "abc", ["letter 3 is 'c'", "not in the alphabet"]),
    ],
)
def test_a_chromosome_that_is_not_one_of_the_problem(variable, chromosome, words):
    data = one_round(variable, [PARENTS[variable["kind"]][0], chromosome], {})
    check_refused(data, ["given.population[2]", *words])
    check_refused({"problem": data["problem"] | {"known_best_bits": chromosome}}, ["known_best_bits", *words])


@pytest.mark.parametrize(
    ("variable", "ga", "words"),
    [
        (ORDER, {"crossover": "one-point"}, ["ga.crossover", "does not suit permutations", "repeat", '"pmx"']),
        (ORDER, {"mutation": "reset"}, ["ga.mutation", "does not suit permutations", '"swap"']),
        (ORDER, {"crossover": "OX"}, ["Did you mean 'order'"]),
        (WHOLES, {"crossover": "pmx"}, ["does not suit whole numbers", '"uniform"']),
        (WHOLES, {"crossover": "blend"}, ["does not suit whole numbers"]),
        (WORD, {"mutation": "flip"}, ["does not suit letters", '"reset"']),
        (REALS, {"mutation": "swap"}, ["does not suit real numbers", '"gaussian"']),
        (integer(0, 9), {"mutation": "swap"}, ["needs 2 genes", '"reset"']),
        (real(0, 1, count=2), {"crossover": "two-point"}, ["needs 3 genes"]),
        (REALS, {"sigma": 0}, ["ga.sigma"]),
    ],
)
def test_an_operator_that_does_not_suit_the_genes(variable, ga, words):
    check_refused({"problem": {"fitness": "1", "variables": {"x": variable}}, "ga": ga}, words)


def test_genes_are_not_moved_between_different_ranges():
    problem = {"fitness": "x + y", "variables": {"x": integer(0, 9), "y": integer(0, 5)}}
    check_refused({"problem": problem, "ga": {"mutation": "inversion"}}, ["ga.mutation", "different ranges"])


@pytest.mark.parametrize(
    ("variable", "ga", "draws", "words"),
    [
        (WHOLES, {}, {"mutations": [[1, 1, 10]]}, ["mutations[1]", "gene 1 is 10, outside 0 to 9"]),
        (WHOLES, {}, {"mutations": [[1, 1, 2.5]]}, ["'2.5' is not one gene"]),
        (WHOLES, {}, {"mutations": [[3, 1, 1]]}, ["[child, gene, value]", "child 1 to 2"]),
        (WHOLES, {}, {"mutations": [[1, 4, 1]]}, ["positions 1 to 3"]),
        (WHOLES, {}, {"mutations": [[]]}, ["[child, gene, value]"]),
        (WHOLES, {}, {"mutations": [[1, 2, 3], [1, 2, 4]]}, ["mutations[2]", "twice"]),
        (WHOLES, {}, {"flips": [[1, 1]]}, ["flips", "takes mutations"]),
        (WORD, {}, {"mutations": [[1, 1, "z"]]}, ["'z'", "not in the alphabet"]),
        (ORDER, {}, {"mutations": [[1, 2, 2]]}, ["two different positions"]),
        (ORDER, {}, {"mutations": [[1, 2, 5]]}, ["1 to 4"]),
        (ORDER, {"mutation": "scramble"}, {"mutations": [[1, 1, 3, 3, 1, 1]]}, ["each of 1 to 3 once"]),
        (ORDER, {}, {"sites": [2]}, ["sites[1]", "two sites"]),
        (ORDER, {}, {"sites": [[1, 5]]}, ["0 to 4"]),
        (ORDER, {}, {"sites": [[3, 1]]}, ["lower first"]),
        (ORDER, {"crossover": "cycle"}, {"sites": [[1, 2]]}, ["takes cycle_starts", '"pmx"']),
        (ORDER, {"crossover": "cycle"}, {"cycle_starts": [5]}, ["1 to 4"]),
        (REALS, {}, {"alphas": [0.5]}, ["takes blend_draws", '"arithmetic"']),
        (REALS, {}, {"blend_draws": [1.5]}, ["blend_draws[1]", "at most 1"]),
        (REALS, {"crossover": "arithmetic"}, {"alphas": [[0.1, 0.2, 0.3]]}, ["one number for a pair"]),
        (REALS, {"crossover": "intermediate"}, {"alphas": [[0.1, 0.2]]}, ["each of its 3 genes"]),
        (REALS, {"crossover": "intermediate"}, {"alphas": [0.1, 0.2]}, ["alphas", "exactly 1"]),
        (REALS, {"crossover": "intermediate"}, {"alphas": [101]}, ["-100 to 100"]),
        (REALS, {"mutation": "uniform-step"}, {"mutations": [[1, 1, 1.5]]}, ["-1 to 1"]),
        (REALS, {"mutation": "polynomial"}, {"mutations": [[1, 1, -0.5]]}, ["0 to 1"]),
    ],
)
def test_given_draws_that_do_not_fit(variable, ga, draws, words):
    check_refused(one_round(variable, PARENTS[variable["kind"]], draws, **ga), ["given.generations[1]", *words])


@pytest.mark.parametrize(
    ("name", "settings", "key", "needs"),
    [
        ("real-surface", "ga.blend_alpha=0.3", "ga.blend_alpha", 'crossover = "blend"'),
        ("real-surface", "ga.crossover_eta=3", "ga.crossover_eta", 'crossover = "sbx"'),
        ("real-surface", "ga.sigma=1", "ga.sigma", 'mutation = "gaussian"'),
        ("real-surface", "ga.mutation_eta=3", "ga.mutation_eta", 'mutation = "polynomial"'),
        ("real-surface", "ga.mutation=reset ga.step_size=0.2", "ga.step_size", 'mutation = "uniform-step"'),
        ("real-surface", "problem.divisor=2^n", "problem.divisor", "in bits"),
        ("target-word", "problem.coding=gray", "problem.coding", "2 bits"),
        ("tour", "ga.mutation=swap ga.mutation_rate=0", "ga.mutation", "mutation_rate"),
        ("tour", "problem.data.d=[1,2]", "problem.data.d", "to use d"),
    ],
)
def test_a_key_with_no_effect_gets_one_warning(cli, name, settings, key, needs):
    result = cli("run", name, *(part for setting in shlex.split(settings) for part in ("--set", setting)))
    (line,) = result.err.splitlines()
    assert result.code == 0 and "warning" in line and f" {key}" in line and needs in line


@pytest.mark.parametrize(
    ("variable", "ga", "draws", "idle"),
    [
        (WHOLES, {}, {"masks": ["010"], "mutations": [[1, 2, 3]]}, True),
        (WHOLES, {}, {"masks": ["010"], "mutations": [[1, 2]]}, False),
        (ORDER, {"mutation": "scramble"}, {"sites": [[1, 2]], "mutations": [[1, 1, 3]]}, False),
        (ORDER, {"mutation": "scramble"}, {"sites": [[1, 2]], "mutations": [[1, 1, 3, 2, 3, 1]]}, True),
        (ORDER, {"crossover": "cycle", "crossover_rate": 0.5}, {}, False),
        (ORDER, {"crossover": "cycle", "crossover_rate": 1}, {}, True),
        (ORDER, {"crossover": "cycle"}, {"crossover_draws": [0.1]}, True),
        (ORDER, {"crossover": "cycle", "crossover_rate": 1, "pairing": "by-draw"}, {}, True),
    ],
)
def test_a_seed_that_decides_nothing(cli, tmp_path, variable, ga, draws, idle):
    scenario = scenario_of(one_round(variable, PARENTS[variable["kind"]], draws, **ga))
    (tmp_path / "mine.toml").write_text(scenario_text(scenario), "utf-8")
    result = cli("run", "mine.toml", "--seed", 9)
    assert result.code == 0 and ["--seed 9" in line for line in result.err.splitlines()] == [True] * idle


@pytest.mark.parametrize(
    ("variable", "ga", "expected"),
    [
        (WHOLES | {"count": 8}, {}, ("uniform", "reset", "gene", 0.05)),
        (WORD, {"mutation_per": "child"}, ("uniform", "reset", "child", 0.4)),
        (ORDER, {}, ("order", "inversion", "child", 0.4)),
        (ORDER, {"mutation_per": "gene", "crossover": "pmx"}, ("pmx", "inversion", "gene", 0.1)),
        (REALS, {"mutation_rate": 0.005}, ("blend", "gaussian", "gene", 0.005)),
    ],
)
def test_the_default_operators_suit_the_genes(variable, ga, expected):
    found = scenario_of({"problem": {"fitness": "1", "variables": {"x": variable}}, "ga": ga}).ga
    assert (found.crossover, found.mutation, found.mutation_per, found.mutation_rate) == expected


def read_back(scenario):
    return resolve(tomllib.loads(scenario_text(scenario)), ROOT)


@given(runs())
def test_a_scenario_written_as_text_reads_back_the_same(run):
    scenario = scenario_of(run[0])
    assert read_back(scenario).plan.scenario == scenario


@pytest.mark.parametrize(
    "source",
    [
        *("equation", "queens", "target-word", "tour", "real-surface"),
        one_round(letters("\"\\' _", 3), ["\"\\'", " _ "], {"mutations": [[1, 1, " "], [2, 3, '"']]}),
        one_round(REALS, [[1e-7, 0, 1], [0.5] * 3], {"blend_draws": [[]], "mutations": [[1, 1, -1e-7]]}),
        # These are the defaults for bits, and not for reals.
        one_round(REALS, PARENTS["real"], {}, crossover="uniform", mutation_rate=0.005),
    ],
)
def test_given_draws_and_awkward_letters_survive_being_written(source):
    scenario = scenario_of(source)
    assert bytes_of(read_back(scenario).plan.scenario) == bytes_of(scenario)
